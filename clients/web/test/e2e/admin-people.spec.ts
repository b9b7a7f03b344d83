import type { Page } from "@playwright/test";
import { ZeqAuthClient } from "../../src/sdk/index.ts";
import { colleague, confirm, dialogOf, follow, openConsole, region, rowsOf } from "./admin-steps.ts";
import { expect, expectAccessible, GENESIS_CODE, test } from "./support/fixtures.ts";
import {
  adminOf,
  expectAlert,
  expectHeading,
  newAccount,
  present,
  press,
  shown,
  signIn,
  totp,
  type,
} from "./support/steps.ts";

const search = (page: Page, text: string) => page.getByRole("searchbox", { name: "Search" }).fill(text);

test("search follows short pages to the end, and Back returns to the same list", async ({
  page,
  service,
}) => {
  for (const name of ["Quill One", "Quill Two", "Quill Three"])
    await colleague(service.url, name, { groups: [name.endsWith("Two") ? "R&D #2" : "quills"] });
  await openConsole(page, service.url);
  await page.route("**/admin/accounts?*", (route) =>
    route.continue({
      url: route
        .request()
        .url()
        .replace(/limit=\d+/, "limit=1"),
    }),
  );
  await search(page, "quill");
  await expect(rowsOf(page, "People")).toContainText(["Quill One", "Quill Three", "Quill Two"]);
  await expect(page.getByText("3 people")).toBeVisible();
  await follow(page, "Quill Two");
  await expectHeading(page, "Quill Two");
  await page.goBack();
  await expect(page.getByRole("searchbox", { name: "Search" })).toHaveValue("quill");
  await follow(page, "R&D #2");
  await expect(rowsOf(page, "People")).toHaveText([/Quill Two/]);
  await search(page, "nobody of that name");
  await expect(page.getByText("Nobody matches.")).toBeVisible();
});

test("a long list comes fifty at a time, and focus moves to the first of the rest", async ({
  page,
  serve,
}) => {
  const { url } = await serve(`GenesisCode=${GENESIS_CODE}`);
  await openConsole(page, url);
  for (let number = 10; number < 61; number++) await newAccount(url, `Person ${number}`);
  await page.reload();
  await expect(page.getByText("The first 50 people")).toBeVisible();
  await press(page, "Show more");
  await expect(rowsOf(page, "People")).toHaveCount(52);
  await expect(page.getByRole("link", { name: "Person 59" })).toBeFocused();
  await expect(page.getByRole("button", { name: "Show more" })).toBeHidden();
});

test("every action on a person does what it says", async ({ page, service }) => {
  const dee = await colleague(service.url, "Dee", { email: "dee@example.com", groups: ["staff"] });
  await dee.client.factors.confirmTotp(
    totp((await dee.client.factors.startTotp({ login: dee.held })).secret),
  );
  const { client } = await openConsole(page, service.url, `#people/${dee.zid}`, "Dee");
  await expect(region(page, "Access")).toContainText("10 backup codes left");
  await expectAccessible(page);

  await press(page, "Edit profile");
  await type(page, "Username", "not valid!");
  await press(page, "Save");
  await expectAlert(dialogOf(page), "username");
  await expectAccessible(page);
  await client.admin.updatePerson(dee.zid, { groups: ["set meanwhile"] });
  await type(page, "Username", "Dee.K");
  await type(page, "Email", "");
  await press(page, "Save");
  await expect(region(page, "Profile")).toContainText("dee.k");
  expect(await dee.client.account()).toMatchObject({ email: null, groups: ["set meanwhile"] });

  await press(page, "Add credits");
  await type(page, "Credits to add", "13");
  await press(dialogOf(page), "Add credits");
  await expect(region(page, "Access")).toContainText("1,300 credits");
  await confirm(page, "Clear second factors");
  await dee.client.signIn(dee.held);
  await confirm(page, "Sign out everywhere");
  await expect(region(page, "Sessions")).toContainText("Not signed in anywhere");
  await confirm(page, "Suspend");
  await expect(dee.client.signIn(dee.held)).rejects.toMatchObject({ status: 403 });
  await confirm(page, "Restore");
  await confirm(page, "Make admin");
  expect((await dee.client.signIn(dee.held)).role).toBe("admin");
  await confirm(page, "Remove admin role");

  await press(page, "Delete account");
  await press(page, "Cancel");
  expect((await dee.client.account()).role).toBe("user");
  await confirm(page, "Delete account");
  await page.goto(`/admin/#people/${dee.zid}`);
  await expectHeading(page, "Not found");
});

test("the genesis admin and a v1 account are offered only what is allowed", async ({ page, service }) => {
  const old = await new ZeqAuthClient(service.url).register("Old Hand", "x^3 + 41*y");
  const { zid } = await openConsole(page, service.url, `#people/${old.zid}`, "Old Hand");
  const buttons = page.locator("main > :not(nav)").getByRole("button");
  await expect(buttons).toHaveText([
    "Edit",
    "End session",
    "Sign out everywhere",
    "Suspend",
    "Delete account",
  ]);
  await page.goto(`/admin/#people/${zid}`);
  await expect(buttons).toHaveText(["Edit", "Add credits", "Sign out everywhere"]);
});

test("an email moves to a new account only after a question that names its holder", async ({
  page,
  service,
}) => {
  const lost = await colleague(service.url, "Eve before", { email: "eve@example.com" });
  const fresh = await newAccount(service.url, "Eve");
  await openConsole(page, service.url, `#people/${fresh.zid}`, "Eve");
  await press(page, "Edit profile");
  await type(page, "Email", "EVE@example.com");
  await press(page, "Save");
  await expect(dialogOf(page)).toContainText(lost.zid);
  await press(dialogOf(page), "Cancel");
  await expectAlert(dialogOf(page), "email");
  expect((await lost.client.account()).email).toBe("eve@example.com");
  await press(page, "Save");
  await press(page, "Move email");
  await expect(region(page, "Profile")).toContainText("eve@example.com");
  expect((await lost.client.account()).email).toBeNull();
});

test("an invitation is made, copied and revoked by keyboard alone", async ({ page, service }) => {
  const reach = async (name: string) => {
    const target = page
      .getByRole("button", { name, exact: true })
      .or(page.getByRole("link", { name, exact: true }));
    for (let tabs = 0; !(await target.evaluate((element) => element === document.activeElement)); tabs++) {
      expect(tabs).toBeLessThan(80);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await openConsole(page, service.url, "#invitations", "Invitations");
  await expect(page.getByRole("heading", { level: 1 })).toBeFocused();
  await reach("Invite someone");
  await page.keyboard.type("Fay\n");
  await reach("Copy Invitation link");
  const link = await shown(page, "Invitation link");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await reach("Revoke the invitation for Fay");
  await expect(page.getByRole("button", { name: "Cancel" })).toBeFocused();
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await expect(rowsOf(page, "Finished").filter({ hasText: "Fay" })).toContainText("Revoked");
  await expect(page.locator("main :focus")).toHaveCount(1);
  await expect(new ZeqAuthClient(service.url).invitation(link)).rejects.toMatchObject({ reason: "revoked" });
});

for (const cause of ["too old", "ended"]) {
  test(`a session that is ${cause} is renewed in place, and nothing typed is lost`, async ({
    page,
    service,
  }) => {
    const admin = await openConsole(page, service.url, "#invitations", "Invitations");
    await press(page, "Invite someone");
    await type(page, "Name", `Gil ${cause}`);
    await type(page, "Groups", "staff, ops");
    if (cause === "ended") await admin.client.signOut({ all: true });
    else {
      // The service's own answer after 15 minutes, which a test cannot wait for.
      const json = { ok: false, code: "SIGN_IN_AGAIN", error: "Sign in again." };
      await page.route("**/admin/invitations", (route) => route.fulfill({ status: 401, json }), { times: 2 });
    }
    await press(page, "Create invitation");
    await expect(dialogOf(page)).toHaveAccessibleName("Sign in again");
    await press(dialogOf(page), "Cancel");
    await expectAlert(dialogOf(page), "Nothing was changed");
    await press(page, "Create invitation");
    await expect(dialogOf(page)).toHaveAccessibleName("Sign in again");
    await present(dialogOf(page), admin.held);
    await press(dialogOf(page), "Sign in");
    const offer = await new ZeqAuthClient(service.url).invitation(await shown(page, "Invitation link"));
    expect(offer.display_name).toBe(`Gil ${cause}`);
    expect(offer.groups.toSorted()).toEqual(["ops", "staff"]);
  });
}

test("nothing is written under the name of an admin who signed in from another tab", async ({
  page,
  context,
  service,
}) => {
  const hal = await newAccount(service.url, "Hal");
  const { client } = await openConsole(page, service.url, `#people/${hal.zid}`, "Hal");
  const ivy = await newAccount(service.url, "Ivy", {
    invitation: (await client.admin.invite({ role: "admin" })).url,
  });
  await context.clearCookies();
  const tab = await context.newPage();
  await signIn(tab, ivy.held);
  await expectHeading(tab, "Ivy");
  await press(page, "Suspend");
  await press(dialogOf(page), "Suspend");
  await expectAlert(dialogOf(page), "Another account");
  expect((await client.admin.person(hal.zid)).suspended).toBe(false);
});

test("markup in names is text on every screen, and long names fit a phone", async ({ page, service }) => {
  const [name, group] = [`<img src=x onerror=alert(1)>${"W".repeat(36)}`, `<b>"'&${"W".repeat(58)}`];
  const { admin } = (await adminOf(service.url)).client;
  const { zid } = await colleague(service.url, name, {
    email: `${"w".repeat(60)}@example.com`,
    groups: [group],
  });
  await admin.invite({ display_name: name, groups: [group] });
  const { client_id } = await admin.createClient({
    name,
    redirect_uris: [`https://app.example/${"w".repeat(200)}`],
    allowed_groups: [group],
  });
  await openConsole(page, service.url);
  const places = {
    "people?q=img": "People",
    [`people/${zid}`]: name,
    invitations: "Invitations",
    applications: "Applications",
    [`applications/${client_id}`]: name,
    log: "Log",
  };
  for (const [place, heading] of Object.entries(places)) {
    await page.goto(`/admin/#${place}`);
    await expectHeading(page, heading);
    await expect(page.getByRole("main")).toContainText(name);
    await expect(page.locator("main :is(img, b)")).toHaveCount(0);
    await expectAccessible(page);
  }
});

test("signing out is in view on every tab and on the account page (ASVS 7.4.4)", async ({
  page,
  service,
}) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await openConsole(page, service.url);
  const signOut = page.getByRole("button", { name: "Sign out", exact: true });
  for (const path of [
    "/vault/",
    "/admin/#invitations",
    "/admin/#applications",
    "/admin/#log",
    "/admin/#people",
  ]) {
    await page.goto(service.url + path);
    await expect(signOut).toBeInViewport();
  }
  for (const tab of await page.getByRole("navigation", { name: "Admin" }).getByRole("link").all())
    await expect(tab).toBeInViewport({ ratio: 1 });
  const cookie = (await page.context().cookies()).find(({ name }) => name === "zeq_auth_token");
  await signOut.click();
  await expect(page).toHaveURL(/\/auth\/$/);
  const check = await fetch(`${service.url}/api/zeq-auth/verify-v3`, {
    method: "POST",
    body: JSON.stringify({ token: cookie?.value }),
  });
  expect([Boolean(cookie), check.status]).toEqual([true, 401]);
});
