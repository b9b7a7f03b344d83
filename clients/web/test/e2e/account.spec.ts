/** The account page, /vault/. */

import { readFile } from "node:fs/promises";
import { openCredential, ownCredential, ZeqAuthClient } from "../../src/sdk/index.ts";
import { open, region } from "./account-steps.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";
import { zeq } from "./support/python.ts";
import {
  adminOf,
  downloadFile,
  expectAlert,
  expectHeading,
  newAccount,
  PIN,
  present,
  press,
  RECOVERY,
  shown,
  signIn,
  type,
  visit,
} from "./support/steps.ts";

test("shows the account, with what was typed as text", async ({ page, service }) => {
  const { zid, machine } = await open(page, service.url, `<img src=x onerror=alert(1)>${"W".repeat(36)}`);
  await expect(page.locator("main img")).toHaveCount(0);
  const id = await shown(page, "Zeq ID");
  await expect(page.locator('a[href="/admin/"]:visible')).toHaveCount(0);
  await expectAccessible(page);
  await visit(page, "Activity");
  await expect(page.getByText("all 2 entries are linked and signed")).toBeVisible();
  await visit(page, "Access");
  await expect(page.getByText("will be listed here")).toBeVisible();
  await visit(page, "Developers");
  expect([id, await shown(page, "Publish key")]).toEqual([zid, machine?.publish_key]);
  await expect(region(page, "For developers")).toContainText("1,287");
  await expect(page.getByRole("heading", { level: 2 }).last()).toHaveText("For developers");
  await expectAccessible(page);
});

test("gives a fresh .ZEQ only for this account's credential", async ({ page, service, traffic }) => {
  const { held, credential, dialog } = await open(page, service.url);
  const other = await newAccount(service.url);
  await visit(page, "Recovery");
  await press(page, "Download a fresh .ZEQ");
  await present(dialog, other.held);
  await press(dialog, "Continue");
  await expectAlert(dialog, "not this account's current credential");
  await expectAccessible(page);
  await present(dialog, held);
  await press(dialog, "Continue");
  expect(await openCredential(await readFile(await downloadFile(page)), PIN)).toEqual(credential);
  traffic.expectNoneHolds(held.equation, PIN);
});

test("a stranger's lock does not stop a known browser from checking an own equation", async ({
  page,
  service,
}) => {
  const equation = "lanterns over the drowned orchard, 41";
  const { zid } = await new ZeqAuthClient(service.url).signUp("Ann", () => ownCredential(equation));
  await signIn(page, { zid, equation });
  await expectHeading(page, "Ann");
  const guess = { method: "POST", body: JSON.stringify({ zid, candidate_hash: "0".repeat(128) }) };
  for (const status of [401, 401, 401, 401, 401, 429]) {
    expect((await fetch(`${service.url}/api/zeq-auth/login-v3`, guess)).status).toBe(status);
  }
  await visit(page, "Recovery");
  await press(page, "Download a fresh .ZEQ");
  await present(page.getByRole("dialog"), { zid, equation });
  await press(page.getByRole("dialog"), "Continue");
  await expect(page.getByLabel("PIN again")).toBeVisible();
  await page.reload();
  await visit(page, "Access");
  await expect(page.getByRole("region", { name: "Sessions" }).getByRole("heading", { level: 3 })).toHaveText([
    /This device$/,
    "node",
  ]);
});

test("ends another session, or all of them", async ({ page, service }) => {
  const { client, token, credential } = await open(page, service.url);
  await visit(page, "Access");
  const sessions = page.getByRole("region", { name: "Sessions" });
  await expect(sessions.getByRole("heading", { level: 3 })).toHaveText([
    /^Chrome on \w+ This device$/,
    "node",
  ]);
  await press(sessions, "Sign out node");
  await expect(sessions.getByRole("heading", { level: 3 })).toHaveCount(1);
  await expect(sessions.getByRole("heading", { name: "Sessions" })).toBeFocused();
  expect((await client.verifySession(token)).valid).toBe(false);

  const later = await client.signIn(credential);
  await press(sessions, "Sign out everywhere");
  await press(page.getByRole("dialog"), "Sign out everywhere");
  await expectHeading(page, "Sign in");
  expect((await client.verifySession(later.token)).valid).toBe(false);
});

test("sets a recovery password, which a new API key then needs", async ({ page, service, request }) => {
  const { held, machine, dialog } = await open(page, service.url);
  await visit(page, "Recovery");
  await press(page, "Set recovery password");
  await type(dialog, "New recovery password", RECOVERY);
  await type(dialog, "New recovery password again", `${RECOVERY}.`);
  await present(dialog, held);
  await press(dialog, "Save");
  await expectAlert(dialog, "differ");
  await type(dialog, "New recovery password again", RECOVERY);
  await press(dialog, "Save");
  await expect(page.getByRole("button", { name: "Change recovery password" })).toBeVisible();

  await visit(page, "Developers");
  await press(page, "Make a new API key");
  await present(dialog, held);
  await type(dialog, "Current recovery password", RECOVERY);
  await press(dialog, "Make new key");
  const key = await shown(dialog, "API key");
  await expectAccessible(page);
  const prove = async (apiKey?: string) => {
    const options = {
      headers: { Authorization: `Bearer ${apiKey}` },
      data: { operators: ["KO42"], masterSum: 1 },
    };
    return (await request.post("/api/zeq/prove", options)).status();
  };
  expect([await prove(machine?.api_key), await prove(key)]).toEqual([401, 200]);
  await press(dialog, "Done");
  await expect(region(page, "For developers")).toContainText("1,286");
  await expect(page.getByText(key)).toHaveCount(0);
});

test("notices an edited or cut chain, and saves a copy that zeq checks", async ({ page, service }, info) => {
  await open(page, service.url);
  await visit(page, "Activity");
  const [copy] = await Promise.all([page.waitForEvent("download"), press(page, "Save a copy")]);
  const chain = JSON.parse(await readFile(await copy.path(), "utf8"));
  const checked = zeq(service.url, info.outputPath("home"), ["chain", "check", await copy.path()]);
  expect(JSON.stringify(checked)).toContain(chain.rows[1].hash);

  const [first, second] = chain.rows;
  const forgeries = {
    "Row 1 was edited": [first, { ...second, event: "logout" }],
    "The chain was cut": [first],
  };
  for (const [finding, rows] of Object.entries(forgeries)) {
    await page.route("**/api/zeq/chain/**", (route) =>
      route.fulfill({ json: { ...chain, rows, next: null } }),
    );
    await page.reload();
    await expect(page.getByText(`This record cannot be trusted. ${finding}`)).toBeVisible();
  }
});

test("deletes the account, given its credential", async ({ page, service }) => {
  const { held, dialog } = await open(page, service.url);
  await page.getByRole("link", { name: "Delete this account" }).click();
  await press(page, "Delete account");
  await dialog.getByRole("checkbox").check();
  await present(dialog, { ...held, equation: "not the equation" });
  await press(dialog, "Delete for good");
  await expect(dialog.getByRole("alert")).not.toBeEmpty();
  await expectAccessible(page);
  await present(dialog, held);
  await press(dialog, "Delete for good");
  await expectHeading(page, "Account deleted");
  await signIn(page, held);
  await expectAlert(page, "do not match");
});

test("a signed-out visit goes to sign-in, and nothing is refused on the way", async ({ page }) => {
  const refused: string[] = [];
  page.on("response", (response) => response.status() >= 400 && refused.push(response.url()));
  await page.goto("/vault/");
  await expectHeading(page, "Sign in");
  expect(refused).toEqual([]);
});

test("shows what an admin vouches for, changes the name, and names each event", async ({ page, service }) => {
  const { zid, dialog, client } = await open(page, service.url);
  await expect(region(page, "Profile")).toContainText("No admin has given you");
  const profile = { email: "ann@vault.example", username: "ann.vault", groups: ["<b>ops</b>", "staff"] };
  await (await adminOf(service.url)).client.admin.updatePerson(zid, profile);

  await press(page, "Change name");
  await type(dialog, "Display name", "n".repeat(65));
  await press(dialog, "Save");
  await expectAlert(dialog, "1 to 64 characters");
  await type(dialog, "Display name", "Ánn 李");
  await press(dialog, "Save");
  await expectHeading(page, "Ánn 李");
  expect((await client.account()).display_name).toBe("Ánn 李");
  await expect(region(page, "Profile").getByRole("definition")).toHaveText([
    "ann@vault.example",
    "ann.vault",
    "<b>ops</b>, staff",
  ]);
  await visit(page, "Activity");
  await expect(region(page, "Activity").getByRole("listitem")).toContainText([
    "Display name changed",
    "changed by an admin",
  ]);
  await expectAccessible(page);
});

test("links an admin to the console, and offers deletion to all but the first", async ({ page, service }) => {
  const first = await adminOf(service.url);
  const { zid, held } = await newAccount(service.url);
  await first.client.admin.updatePerson(zid, { role: "admin" });
  await signIn(page, { zid, equation: "not the equation" });
  await expectAlert(page, "do not match");
  await signIn(page, held);
  await visit(page, "Activity");
  await expect(region(page, "Activity").getByRole("listitem")).toHaveText([
    /^Signed in \(after 1 failed attempt\)/,
    /^Made an admin/,
    /^Account created/,
  ]);
  await expect(page.getByRole("link", { name: "Open the admin console" })).toHaveAttribute("href", "/admin/");
  await visit(page, "Profile");
  await page.getByRole("link", { name: "Delete this account" }).click();
  await expect(page.getByRole("button", { name: "Delete account" })).toBeVisible();
  await signIn(page, first.held);
  await page.getByRole("link", { name: "Delete this account" }).click();
  await expect(region(page, "Delete account")).toContainText("cannot be deleted");
});

test("prompts for a way back in until there is one, and warns what forgetting it costs", async ({
  page,
  service,
  traffic,
}) => {
  await page.setViewportSize({ width: 375, height: 667 });
  const { held, dialog } = await open(page, service.url);
  const prompt = region(page, "Set up a way back in");
  await expect(prompt).toBeInViewport({ ratio: 1 });
  await press(prompt, "Set up recovery");
  await expect(dialog.getByRole("button", { name: "Save" })).toBeInViewport({ ratio: 1 });
  await expect(dialog.getByText("If you forget it, you can still sign in, but")).toBeInViewport();
  await expect(dialog).toContainText(held.zid);

  await present(dialog, held);
  const attempts = [
    ["too short", "6 more characters", "15 to 256"],
    ["passwordpassword", "Weak. ", /common|repeat/i],
    [held.equation, "Strong", "lose both at once"],
  ] as const;
  for (const [password, advice, refusal] of attempts) {
    await type(dialog, "New recovery password", password);
    await type(dialog, "New recovery password again", password);
    await expect(dialog.getByRole("status")).toContainText(advice);
    await press(dialog, "Save");
    await expect(dialog.getByRole("alert")).toContainText(refusal);
    await expect(dialog.getByRole("alert")).toBeInViewport();
  }
  await expectAccessible(page);
  await type(dialog, "New recovery password", RECOVERY);
  await type(dialog, "New recovery password again", RECOVERY);
  await press(dialog, "Save");
  await expect(prompt).toHaveCount(0);
  await visit(page, "Recovery");
  await expect(region(page, "Ways back in")).toContainText("forgetting it would block them");
  traffic.expectNoneHolds(held.equation);
});

test("says to keep a recovery password whose answer was lost, and asks for it on the next try", async ({
  page,
  service,
}) => {
  const { held, dialog } = await open(page, service.url);
  await page.route("**/recovery-password", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await visit(page, "Recovery");
  await press(page, "Set recovery password");
  await type(dialog, "New recovery password", RECOVERY);
  await type(dialog, "New recovery password again", RECOVERY);
  await present(dialog, held);
  await press(dialog, "Save");
  await expectAlert(dialog, "Keep this recovery password");
  await press(dialog, "Save");
  await type(dialog, "Current recovery password", RECOVERY);
  await press(dialog, "Save");
  await expect(page.getByRole("button", { name: "Change recovery password" })).toBeVisible();
});

test("shows an account that is described as before an upgrade", async ({ page, service }) => {
  await page.route("**/zeq-auth/account", async (route) => {
    const { email, username, groups, factors, genesis, ...json } = await (await route.fetch()).json();
    await route.fulfill({ json });
  });
  await open(page, service.url);
  await visit(page, "Security");
  await expect(region(page, "Security")).toBeVisible();
});

test("a v1 account is shown only what it has", async ({ page, service }) => {
  const { token } = await new ZeqAuthClient(service.url).register("Old", "sin(x) * 41.7 + 903");
  await page.context().addCookies([{ name: "zeq_auth_token", value: token, url: service.url }]);
  await page.goto("/vault/");
  await expect(page.getByRole("heading", { level: 2 })).toHaveText(["Profile", "Sessions", "Sign-ins"]);
});

test("the page works when its applications cannot be listed, and Back keeps a step that is under way", async ({
  page,
  service,
}) => {
  await page.route("**/zeq-auth/applications", (route) => route.abort(), { times: 1 });
  await open(page, service.url);
  await expect(page.getByText("Your applications could not be listed")).toBeVisible();
  await press(page, "Try again");
  await expect(page.getByText("could not be listed")).toHaveCount(0);
  await visit(page, "Security");
  await expect(page.getByRole("link", { name: "Security" })).toBeFocused();
  await press(page, "Change credential");
  await page.goBack();
  await expect(page).toHaveURL("/vault/");
  await press(page, "Cancel");
  await expect(region(page, "Profile")).toBeVisible();
});
