/** What the console shows of telling applications: logouts, webhooks and the outbox. */

import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders, RequestListener } from "node:http";
import { text } from "node:stream/consumers";
import { colleague, confirm, dialogOf, follow, openConsole, region, rowsOf } from "./admin-steps.ts";
import { test } from "./interop-support.ts";
import { expect, expectAccessible } from "./support/fixtures.ts";
import { expectAlert, expectHeading, press, shown, type } from "./support/steps.ts";

/** Keeps what it is sent, and answers with `status` once `held` is over. */
function receiver(status: number) {
  const state = {
    status,
    held: Promise.resolve(),
    got: [] as { headers: IncomingHttpHeaders; body: string }[],
  };
  const listener: RequestListener = async (request, response) => {
    state.got.push({ headers: request.headers, body: await text(request) });
    await state.held;
    response.writeHead(state.status).end("<b>No</b>");
  };
  return Object.assign(state, { listener });
}

test("a person's page follows who is told that they left, even once they are deleted", async ({
  page,
  service,
  host,
}) => {
  const { admin } = (await openConsole(page, service.url)).client;
  const odile = await colleague(service.url, "Odile <b>F</b>", {
    email: "odile@example.com",
    groups: ["staff"],
  });
  const [wiki, chat, shop] = [receiver(200), receiver(503), receiver(410)];
  const redirect_uri = `${await host(() => {})}/callback`;
  const add = (name: string, fields: object) =>
    admin.createClient({ name, redirect_uris: [redirect_uri], trusted: true, ...fields });
  const clients = [
    await add("Wiki <b>W</b>", {
      backchannel_logout_uri: await host(wiki.listener),
      allowed_groups: ["staff"],
    }),
    await add("Chat", { backchannel_logout_uri: await host(chat.listener) }),
    await add("Shop", { backchannel_logout_uri: await host(shop.listener) }),
    await add("Proxy", { token_minutes: 2 }),
  ];
  const enter = async (some: typeof clients) => {
    const headers = { cookie: `zeq_auth_token=${(await odile.client.signIn(odile.held)).token}` };
    for (const { client_id } of some) {
      const query = new URLSearchParams({ client_id, redirect_uri, response_type: "code", scope: "openid" });
      const answer = await fetch(`${service.url}/oidc/authorize?${query}`, { headers, redirect: "manual" });
      expect(answer.headers.get("location")).toContain("code=");
    }
  };
  await enter(clients);

  await page.goto("/admin/#people/odile@example.com");
  await expect(page.getByText("No application has been told anything")).toBeVisible();
  await expect(page.getByText("Cannot be told", { exact: true })).toHaveCount(1);
  await expect(region(page, "Connected applications")).toContainText(/ProxyCannot be told.*up to 2 minutes/);
  await expect(region(page, "Recent sign-ins")).toContainText("Proxy");

  const logoutsTo = (name: string) => rowsOf(page, "Logouts").filter({ hasText: name });
  let answer = () => {};
  wiki.held = new Promise((resolve) => (answer = resolve));
  await press(page, "Edit profile");
  await type(page, "Groups", "");
  // As if the worker had not yet seen the change when the page is drawn again.
  await page.route("**/logouts", (route) => route.fulfill({ json: { ok: true, logouts: [] } }));
  await press(page, "Save");
  await expect(page.getByText("Profile saved.")).toBeVisible();
  await expect(page.getByText("No application has been told anything")).toBeVisible();
  await page.unrouteAll({ behavior: "wait" });
  await expect(rowsOf(page, "Logouts")).toHaveText([/Wiki <b>W<\/b>Sending.*allowed group/]);
  answer();
  await expect(rowsOf(page, "Logouts")).toHaveText([/Wiki <b>W<\/b>Told/]);

  await press(page, "Suspend");
  await expect(dialogOf(page)).toContainText(
    /Chat.*will be told to end any session of theirs. .Proxy. cannot be told/,
  );
  await press(dialogOf(page), "Suspend");
  await expect(logoutsTo("Chat")).toHaveText([/Will be tried again.*Suspended.*503/]);
  await expect(logoutsTo("Shop")).toHaveText([/Failed.*Suspended.*410/]);
  await expect(page.locator("main b")).toHaveCount(0);
  await expectAccessible(page);

  await follow(page, "Outbox");
  await expect(rowsOf(page, "Failed").filter({ hasText: odile.zid })).toHaveText([
    /127\.0\.0\.1.*Logout.*410/,
  ]);
  await expect(rowsOf(page, "Waiting").filter({ hasText: odile.zid })).toHaveText([
    /127\.0\.0\.1.*Logout.*503/,
  ]);
  await expectAccessible(page);
  await page.goBack();
  shop.status = 200;
  await press(page, "Try again: Shop");
  await press(dialogOf(page), "Try again");
  await expect(logoutsTo("Shop")).toHaveText([/^ShopToldSuspended/]);
  expect([wiki.got.length, shop.got.length]).toEqual([1, 2]);

  await confirm(page, "Restore");
  await enter(clients.slice(2));
  await confirm(page, "Delete account");
  await expectHeading(page, "Deleted account");
  const expectOutcomes = async () => {
    for (const words of [/^ShopTold/, /^ProxyFailed.*End their session there yourself/])
      await expect(logoutsTo("Account deleted").filter({ hasText: words })).toHaveCount(1);
  };
  await expectOutcomes();
  await expect(page.locator("main b")).toHaveCount(0);
  await expectAccessible(page);
  await page.reload();
  await expectOutcomes();
  // The service outlives these receivers, and would go on trying one.
  for (const { client_id } of clients) {
    await admin.updateClient(client_id, { backchannel_logout_uri: "" });
    await admin.deleteClient(client_id);
  }
});

test("a webhook is added, tested, given a new secret without a gap, changed and deleted", async ({
  page,
  service,
  host,
}) => {
  const hook = receiver(204);
  const url = `${await host(hook.listener)}/hooks/${"w".repeat(80)}?a=1&amp;b=2`;
  const { client } = await openConsole(page, service.url, "#webhooks", "Webhooks");
  await follow(page, "Add a webhook");
  await type(page, "URL", "javascript:alert(1)");
  await press(page, "Add webhook");
  await expectAlert(page, "https");
  await type(page, "URL", ` ${url} `);
  for (const box of await page.getByRole("checkbox").all()) await box.uncheck();
  await press(page, "Add webhook");
  await expectAlert(page, "at least one event");
  await page.getByLabel("person.created").check();
  await press(page, "Add webhook");
  const first = await shown(page, "Signing secret");
  await follow(page, "People");
  await expect(dialogOf(page)).toContainText("signing secret has not been copied");
  await press(dialogOf(page), "Cancel");

  const deliveries = rowsOf(page, "Deliveries");
  /** Sends a test, and says which of these secrets it was signed with. */
  const testedWith = async (...secrets: string[]) => {
    const before = hook.got.length;
    await press(page, "Send a test");
    await expect(deliveries.filter({ hasText: /webhook\.testDelivered/ })).toHaveCount(before + 1);
    const { headers = {}, body } = hook.got[before] ?? {};
    const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
    return secrets.map((secret) => {
      const key = Buffer.from(secret.replace("whsec_", ""), "base64");
      return headers["webhook-signature"]?.includes(
        createHmac("sha256", key).update(signed).digest("base64"),
      );
    });
  };
  expect(await testedWith(first)).toEqual([true]);
  await press(page, "Copy Signing secret");
  await page.reload();
  await confirm(page, "Replace secret");
  const second = await shown(page, "Signing secret");
  expect(await testedWith(first, second)).toEqual([true, true]);
  await expectAccessible(page);
  await confirm(page, "End old secret now");
  expect(await testedWith(first, await shown(page, "Signing secret"))).toEqual([false, true]);
  await press(page, "Copy Signing secret");

  const moved = receiver(410);
  const movedUrl = await host(moved.listener);
  await type(page, "URL", movedUrl);
  await page.getByLabel("person.created").uncheck();
  await page.getByLabel("person.suspended").check();
  await press(page, "Save changes");
  await expect(page.getByText("Webhook saved.")).toBeVisible();
  const { zid } = await colleague(service.url, "Ulric");
  await client.admin.updatePerson(zid, { suspended: true });
  await expect.poll(() => moved.got.length).toBe(1);
  await press(page, "Refresh");
  await expect(deliveries.first()).toContainText(/person\.suspendedFailed.*410/);
  await deliveries.first().getByText("Payload").click();
  expect(JSON.parse(await deliveries.first().locator("code").innerText())).toEqual(
    JSON.parse(moved.got[0]?.body ?? ""),
  );
  moved.status = 200;
  await press(page, `Send again: person.suspended, ${zid}`);
  await expect(deliveries.first()).toContainText("person.suspendedDelivered");
  expect(moved.got.map(({ headers }) => headers["webhook-id"])).toEqual(
    Array(2).fill(moved.got[0]?.headers["webhook-id"]),
  );

  const id = page.url().split("/").pop();
  const headers = { authorization: `Bearer ${client.token}` };
  for (let sent = 0; sent < 50; sent++)
    await fetch(`${service.url}/api/zeq-auth/admin/webhooks/${id}/deliveries`, { method: "POST", headers });
  await press(page, "Refresh");
  await expect(deliveries).toHaveCount(50);
  await press(page, "Older");
  await expect(deliveries.first()).toContainText("person.suspended");
  moved.status = 410;
  await press(page, `Send again: person.suspended, ${zid}`);
  await expect(deliveries.first()).toContainText("person.suspendedFailed");
  await press(page, "Newest");
  await expect(deliveries).toHaveCount(50);

  await follow(page, "All webhooks");
  const listed = rowsOf(page, "Webhooks").filter({ hasText: movedUrl });
  await expect(listed).toContainText("person.suspended");
  await listed.click();
  await confirm(page, "Delete webhook");
  await expectHeading(page, "Webhooks");
  await expect(listed).toHaveCount(0);
});
