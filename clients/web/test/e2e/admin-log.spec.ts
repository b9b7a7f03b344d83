import { readFileSync } from "node:fs";
import { rowHash } from "../../src/sdk/chain.ts";
import { type ChainRow, checkChain, ZeqAuthClient } from "../../src/sdk/index.ts";
import { request } from "../../src/sdk/transport.ts";
import { colleague, dialogOf, follow, openConsole, region, rowsOf } from "./admin-steps.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";
import { adminOf, expectAlert, press, type } from "./support/steps.ts";

const edit = (row: ChainRow) => ({ ...row, detail: "not even JSON" });
const rehash = (row: ChainRow) => ({ ...row, hash: rowHash(row) });

const TAMPERING: Record<string, (rows: ChainRow[]) => ChainRow[]> = {
  "was edited": (rows) => rows.map((row) => (row.seq === 1 ? edit(row) : row)),
  "does not bear this service's signature": (rows) =>
    rows.map((row) => (row.seq === 1 ? rehash(edit(row)) : row)),
  "stands where row 1 belongs": (rows) => rows.filter(({ seq }) => seq !== 1),
  "has no rows": () => [],
  "was cut": (rows) => rows.slice(0, -1),
};

test("the log is checked in the browser, and each kind of tampering shows", async ({ page, service }) => {
  const { admin } = (await adminOf(service.url)).client;
  for (const display_name of ["One", "Two", "Three"]) await admin.invite({ display_name });
  await openConsole(page, service.url, "#log", "Log");
  await expect(page.getByText("linked and signed")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save a copy")]);
  const copy = JSON.parse(readFileSync(await download.path(), "utf8"));
  expect(await checkChain(copy)).toEqual(await checkChain(await admin.log()));

  for (const [finding, tamper] of Object.entries(TAMPERING)) {
    await page.route("**/admin/log?*", async (route) => {
      const response = await route.fetch();
      const json = await response.json();
      await route.fulfill({ response, json: { ...json, rows: tamper(json.rows) } });
    });
    await page.reload();
    await expectAlert(page, finding);
    await expect(page.getByText("linked and signed")).toHaveCount(0);
    await expect(page.getByRole("button", { name: "Start checking afresh" })).toHaveCount(
      /has no rows|was cut/.test(finding) ? 1 : 0,
    );
  }
  await press(page, "Start checking afresh");
  await press(page, "Forget it");
  await expect(page.getByText("linked and signed")).toBeVisible();
});

test("people are counted and filtered, one session ends, and the log is searched", async ({
  page,
  service,
}) => {
  const zoe = await colleague(service.url, "Zoë Marsh", { email: "zoe@example.com", groups: ["before"] });
  const laptop = new ZeqAuthClient(service.url, {
    fetch: (url, init) =>
      fetch(url, { ...init, headers: { ...init.headers, "User-Agent": "Firefox/140 (Windows NT)" } }),
  });
  await laptop.signIn(zoe.held);
  const { client } = await openConsole(page, service.url);
  const roles = [];
  for await (const { role } of client.admin.people()) roles.push(role);
  await page.getByLabel("Role").selectOption("Admins");
  await expect(page.getByText(`${roles.length} accounts in all.`)).toBeVisible();
  await expect(rowsOf(page, "People")).toHaveCount(roles.filter((role) => role === "admin").length);
  await page.getByLabel("Role").selectOption("Users");
  await page.getByRole("searchbox", { name: "Search" }).fill("marsh");
  await follow(page, "Zoë Marsh");

  await page.getByRole("button", { name: /End session on Firefox/ }).click();
  await press(dialogOf(page), "End session");
  await expect(region(page, "Sessions").getByRole("button", { name: "End session" })).toHaveCount(1);
  await expect(laptop.account()).rejects.toMatchObject({ status: 401 });
  await zoe.client.account();
  await press(page, "Edit profile");
  await type(page, "Groups", "after");
  await expect(dialogOf(page)).not.toContainText("Simple");
  await type(page, "Email", "z.marsh@example.com");
  await expect(dialogOf(page)).toContainText("still goes with the email that it was made with");
  await press(page, "Save");

  await follow(page, "See their entries in the log");
  const entries = rowsOf(page, "Entries");
  const hers = [
    /Admin changed Zoë Marsh.*z\.marsh@example\.com \(was zoe@example\.com\).*groups: after \(was before\)/,
    /Admin ended a session of Zoë Marsh/,
    /Admin invited zoe@example\.com/,
  ];
  await expect(entries).toHaveText(hers);
  await expectAccessible(page);
  await type(page, "Person", "nobody of that name");
  await expect(page.getByText("Found 0 entries.")).toBeVisible();
  await type(page, "Person", "MARSH zoe");
  await expect(entries).toHaveText(hers);
  await page.getByLabel("Action").selectOption("Signed out");
  await page.reload();
  await expect(entries).toHaveText(hers.slice(1, 2));
  await page.goto("/admin/#log?q=before+changed");
  await expect(entries).toHaveText(hers.slice(0, 1));

  await client.admin.updatePerson(zoe.zid, { suspended: true, groups: [] });
  const { client_id } = await client.admin.createClient({ name: "Atlas", redirect_uris: [service.url] });
  await client.admin.updateClient(client_id, { token_minutes: 2 });
  // It is gone before it has anything to deliver.
  const [hooks, bearer] = [`${service.url}/api/zeq-auth/admin/webhooks`, client.token];
  const body = { url: `${service.url}/old-hook`, events: ["person.deleted"] };
  const { id } = await request<{ id: string }>("POST", hooks, { bearer, body });
  await request("POST", `${hooks}/${id}`, {
    bearer,
    body: { url: `${service.url}/new-hook`, rotate_secret: true },
  });
  await request("DELETE", `${hooks}/${id}`, { bearer });
  await page.goto("/admin/#log");
  await expect(entries).toContainText([
    /deleted the webhook http\S+new-hook/,
    /changed the webhook .*\(was http\S+old-hook\)/,
    /added the webhook http\S+old-hook.*events: person\.deleted/,
    /changed the application Atlas.*minutes that tokens last: 2 \(was 10\)/,
  ]);
  await type(page, "Search", "old-hook");
  await expect(entries).toHaveCount(3);
  await page.goto("/admin/#log?person=marsh&action=Suspended");
  await expect(entries).toHaveText([/suspended: yes \(was no\).*groups: none \(was after\)/]);
  await client.admin.deletePerson(zoe.zid);
  await page.goto("/admin/#log?action=Account+deleted");
  await expect(entries.locator(`a[href="#people/${zoe.zid}"]`)).toHaveText("z.marsh@example.com");
});
