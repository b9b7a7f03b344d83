/** The console with mail and succession on. */

import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createInterface } from "node:readline";
import { ZeqAuthClient } from "../../src/sdk/index.ts";
import {
  confirm,
  dialogOf,
  follow,
  inviteList,
  inviteSuccessor,
  openConsole,
  openPerson,
  region,
  rowsOf,
  uploadList,
} from "./admin-steps.ts";
import { expect, expectAccessible, GENESIS_CODE, testWith } from "./support/fixtures.ts";
import { keptMail, mailTo } from "./support/mail.ts";
import { newAccount, present, press, shown, type } from "./support/steps.ts";

const test = testWith("MailFrom=auth@example.com", "Succession=true");

test("an invitation is mailed and sent again, and a successor takes the account's place", async ({
  page,
  service,
}) => {
  const { client } = await openConsole(page, service.url, "#invitations", "Invitations");
  await press(page, "Invite someone");
  await type(page, "Name", "Kim");
  await type(page, "Email", "kim@example.com");
  await page.getByText("former sub and expiry").click();
  await type(page, "Former sub", "pool-user-17");
  await press(page, "Create invitation");
  await expect(rowsOf(page, "Waiting").filter({ hasText: "Kim" })).toContainText(/Mailed.*pool-user-17/);
  const first = (await mailTo(service, "kim@example.com")).link;
  await press(page, "Send again to Kim");
  await press(dialogOf(page), "Send again");
  await expect(rowsOf(page, "Finished").filter({ hasText: "Kim" })).toContainText(/Revoked.*sent again/);
  await expect.poll(async () => (await mailTo(service, "kim@example.com")).link).not.toBe(first);
  await expectAccessible(page);
  const old = await newAccount(service.url, "Kim", {
    invitation: (await mailTo(service, "kim@example.com")).link,
  });

  await client.admin.updatePerson(old.zid, { role: "admin" });
  await openPerson(page, "Kim");
  await expect(region(page, "Access")).toContainText("remove the admin role first");
  await confirm(page, "Remove admin role");
  await press(page, "Invite a successor");
  await expect(dialogOf(page)).toContainText(/What moves.*What does not.*new sign-in.*could be you/);
  await expectAccessible(page);
  await page.getByLabel("Mail the link").uncheck();
  await press(dialogOf(page), "Invite a successor");
  const shownLink = await shown(page, "Invitation link");
  await press(page, "Done");
  await confirm(page, "Revoke successor");
  await expect(new ZeqAuthClient(service.url).invitation(shownLink)).rejects.toMatchObject({
    reason: "revoked",
  });

  const mailed = () =>
    keptMail(service).filter(({ to, link }) => to.includes("kim@") && link.includes("#invitation="));
  await inviteSuccessor(page);
  await follow(page, "See the invitation");
  await expect(rowsOf(page, "Waiting")).toHaveText([/Successor.*Mailed/]);
  expect(mailed()).toHaveLength(3);
  const fresh = await newAccount(service.url, "Kim", { invitation: mailed()[2]?.link });
  await page.goto(`/admin/#people/${old.zid}`);
  await expect(page.getByText(`${old.zid} is closed`)).toBeVisible();
  await expect(region(page, "Profile")).toContainText(new RegExp(`${fresh.zid}.*pool-user-17.*${old.zid}`));
  await follow(page, "See their entries in the log");
  await expect(rowsOf(page, "Entries")).toContainText([
    "Kim took the place of Kim (earlier account)",
    "Admin invited a successor for Kim (earlier account)",
    "Kim (earlier account) joined with a former sub",
    "Admin made a new link for Kim",
  ]);
});

test("a list is invited through every kind of interruption, and nobody is mailed twice", async ({
  page,
  service,
}) => {
  test.slow();
  const admin = await openConsole(page, service.url);
  const emails = Array.from({ length: 60 }, (_, at) => `listed${at}@example.com`);
  const list = [
    "email,role,Desk",
    ...emails.map((email, at) => `${email},${at === 59 ? "admin" : ""},4`),
    "not an email,,",
  ].join("\n");
  await uploadList(page, list);
  await expect(region(page, "How it was read")).toContainText("Columns ignoredDesk");
  await type(page, "Add everyone to these groups", "staff, ops");
  await expect(rowsOf(page, "Rows").first()).toContainText(/Admin.*staff.*listed59@/);
  await expect(page.getByRole("radio", { name: "Bad (1)" })).toBeAttached();
  await expectAccessible(page);

  const refusal = (status: number, code: string) => ({
    status,
    headers: { "Retry-After": "1" },
    json: { ok: false, code, error: "Not now." },
  });
  let posts = 0;
  await page.route("**/admin/invitations", async (route) => {
    if (route.request().method() !== "POST") return route.continue();
    const turn = ++posts;
    if (turn === 2) return route.fulfill(refusal(429, "RATE_LIMITED"));
    if (turn === 4) return route.fulfill(refusal(503, "UNAVAILABLE"));
    if (turn === 6) return route.fulfill(refusal(401, "SIGN_IN_AGAIN"));
    if (turn === 8) return route.fetch().then(() => route.abort());
    if (turn === 10) {
      // The connection breaks first, and the request takes effect after the page has looked for it.
      await route.abort();
      await page.waitForResponse(/admin\/invitations/);
      return admin.client.admin.invite(route.request().postDataJSON());
    }
    if (turn === 12) await press(page, "Stop");
    return route.continue();
  });
  await page.getByLabel("Yes, make 1 admin").check();
  await press(page, "Invite 60 people");
  await expect(dialogOf(page)).toHaveAccessibleName("Sign in again");
  const tab = await page.context().newPage();
  await tab.goto("/admin/");
  await uploadList(tab, "email\nlisted58@example.com");
  await press(tab, "Invite 1 person");
  await expect(region(tab, "Inviting")).toContainText("Another tab is inviting a list");
  await tab.close();
  await present(dialogOf(page), admin.held);
  await press(dialogOf(page), "Sign in");
  await expect(region(page, "Inviting")).toContainText("9 of 60 people invited.Stopped");
  await expectAccessible(page);

  await page.reload();
  await uploadList(page, list);
  await expect(page.getByRole("radio", { name: "Skipped (9)" })).toBeAttached();
  await page.getByLabel("Yes, make 1 admin").check();
  await inviteList(page, 51);
  await expect(region(page, "Mail")).toContainText("51 sent, 0 waiting, 0 failed");
  const sentTo = keptMail(service).flatMap(({ to }) => /listed\d+@example\.com/.exec(to) ?? []);
  expect(sentTo.toSorted()).toEqual(emails.toSorted());

  await follow(page, "Invitations");
  await expect(rowsOf(page, "Waiting")).toHaveCount(50);
  await page.getByRole("searchbox", { name: "Search" }).fill("listed ops");
  await expect(rowsOf(page, "Waiting")).toHaveCount(9);
});

test("a mail server's refusal is shown, and what failed is tried again or dismissed", async ({
  page,
  serve,
}) => {
  let refusing = true;
  const smtp = createServer((socket) => {
    let inBody = false;
    socket.on("error", () => {}).write("220 ready\r\n");
    createInterface(socket)
      .on("error", () => {})
      .on("line", (line) => {
        if (inBody && line !== ".") return;
        inBody = /^DATA$/i.test(line);
        const no =
          refusing &&
          /^RCPT/i.test(line) &&
          (line.includes("slow@") ? "451 Come back later" : "550 No <b>such</b> user");
        socket.write(`${no || (inBody ? "354 go on" : /^QUIT/i.test(line) ? "221 bye" : "250 ok")}\r\n`);
      });
  })
    .listen(0, "127.0.0.1")
    .unref();
  await once(smtp, "listening");
  const { port } = smtp.address() as AddressInfo;
  const { url } = await serve(
    `GenesisCode=${GENESIS_CODE}`,
    "MailFrom=auth@example.com",
    `SmtpUrl=smtp://127.0.0.1:${port}`,
  );
  const { client } = await openConsole(page, url, "#mail", "Outbox");
  await expect(region(page, "Mail is on")).toContainText("Your SMTP server");
  await type(page, "To", "me@example.com");
  await press(page, "Send a test message");
  await expect(region(page, "Test")).toContainText("No <b>such</b> user");

  for (const name of ["one", "two", "slow"])
    await client.admin.invite({ email: `${name}@example.com`, send: true });
  await page.goto(`${url}/admin/#invitations?show=undelivered`);
  await expect(rowsOf(page, "Waiting").filter({ hasText: /Mail failed.*such/ })).toHaveCount(2);
  await expect(rowsOf(page, "Waiting").filter({ hasText: "slow@" })).toContainText("Come back later");
  await follow(page, "Outbox");
  await expect(rowsOf(page, "Failed")).toHaveText([/such/, /such/]);
  await expect(rowsOf(page, "Waiting")).toHaveText([/slow@.*Come back later/]);
  await expectAccessible(page);

  refusing = false;
  for (const [name, label] of [
    ["one", "Try again"],
    ["two", "Dismiss"],
  ] as const) {
    await rowsOf(page, "Failed")
      .filter({ hasText: `${name}@` })
      .getByRole("button", { name: label })
      .click();
    await press(dialogOf(page), label);
  }
  await expect(page.getByText("Nothing has failed.")).toBeVisible();
  await type(page, "To", "me@example.com");
  await press(page, "Send a test message");
  await expect(region(page, "Test")).toContainText("was accepted");
  await follow(page, "Invitations");
  await expect(rowsOf(page, "Waiting").filter({ hasText: "one@" })).toContainText("Mailed");
  await follow(page, "Log");
  await expect(rowsOf(page, "Entries")).toContainText([
    "sent a test message",
    "dismissed a failed",
    "tried again",
  ]);
  smtp.close();
});
