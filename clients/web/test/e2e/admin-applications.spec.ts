import { confirm, dialogOf, follow, openConsole } from "./admin-steps.ts";
import { test } from "./interop-support.ts";
import { expect, expectAccessible } from "./support/fixtures.ts";
import { choose, expectAlert, expectHeading, press, shown, type } from "./support/steps.ts";

test("every field of an application is set, shown again and cleared", async ({ page, service, host }) => {
  const { client } = await openConsole(page, service.url, "#applications", "Applications");
  await follow(page, "Add an application");
  await type(page, "Name", "Wiki");
  await type(page, "Redirect URIs", "javascript:alert(1)");
  await type(page, "Sign-out redirect URIs", "https://wiki.example/bye");
  await type(page, "Back-channel logout URI", "javascript:alert(1)");
  await type(page, "Token minutes", "3");
  await type(page, "Launch URL", " https://wiki.example/home ");
  await type(page, "Allowed groups", "staff, Ops team,");
  await page.getByText("Scopes, audiences and grant types").click();
  await type(page, "Scopes", "openid  email wiki:read");
  await type(page, "Audiences", "https://api.example");
  const options = ["Skip the consent step", "Require a second factor", "Require PKCE", "Client credentials"];
  for (const label of options) await page.getByLabel(label).check();
  await press(page, "Add application");
  await expectAlert(page, "Item 1 of Redirect URIs must be https");
  await expectAccessible(page);
  await type(page, "Redirect URIs", " https://wiki.example/cb\n\nhttp://localhost:3000/cb\n");
  await press(page, "Add application");
  await expectAlert(page, "Back-channel logout URI must");
  // Nobody signs in, so it is never called.
  const backchannel_logout_uri = `${await host(() => {})}/logout`;
  await type(page, "Back-channel logout URI", ` ${backchannel_logout_uri} `);
  await press(page, "Add application");

  const id = await shown(page, "Client ID");
  const stored = async () => (await client.admin.clients()).find(({ client_id }) => client_id === id);
  expect(await stored()).toMatchObject({
    name: "Wiki",
    public: false,
    launch_url: "https://wiki.example/home",
    redirect_uris: ["https://wiki.example/cb", "http://localhost:3000/cb"],
    post_logout_redirect_uris: ["https://wiki.example/bye"],
    backchannel_logout_uri,
    token_minutes: 3,
    allowed_groups: ["staff", "Ops team"],
    scopes: ["openid", "email", "wiki:read"],
    audiences: ["https://api.example"],
    trusted: true,
    require_pkce: true,
    require_second_factor: true,
    grant_types: ["authorization_code", "refresh_token", "client_credentials"],
  });
  expect(await shown(page, "Issuer")).toBe(service.url);
  await press(page, "Copy Client secret");

  await page.reload();
  await expectHeading(page, "Wiki");
  await expect(page.getByRole("main")).not.toContainText("zeq_cs_");
  await page.getByText("Scopes, audiences and grant types").click();
  await expect(page.getByLabel("Launch URL")).toHaveValue("https://wiki.example/home");
  await expect(page.getByLabel("Back-channel logout URI")).toHaveValue(backchannel_logout_uri);
  await expect(page.getByLabel("Token minutes")).toHaveValue("3");
  await type(page, "Token minutes", "10");
  for (const label of [
    "Sign-out redirect URIs",
    "Back-channel logout URI",
    "Launch URL",
    "Allowed groups",
    "Audiences",
  ])
    await type(page, label, "");
  for (const label of options) await page.getByLabel(label).uncheck();
  await type(page, "Name", "Docs");
  await press(page, "Save changes");
  await expectHeading(page, "Docs");
  expect(await stored()).toMatchObject({
    launch_url: null,
    backchannel_logout_uri: null,
    token_minutes: 10,
    post_logout_redirect_uris: [],
    allowed_groups: [],
    audiences: [],
    scopes: ["openid", "email", "wiki:read"],
    trusted: false,
    require_pkce: false,
    require_second_factor: false,
    grant_types: ["authorization_code", "refresh_token"],
  });
  await confirm(page, "Delete application");
  await expectHeading(page, "Applications");
  expect(await stored()).toBeUndefined();
});

test("a machine's settings work as pasted, and its secret is not lost by a stray click", async ({
  page,
  service,
}) => {
  await openConsole(page, service.url, "#applications/new", "Add an application");
  await type(page, "Name", "Nightly job");
  await choose(page, "Machine");
  await type(page, "Scopes", "reports:read");
  await follow(page, "Log");
  await press(dialogOf(page), "Cancel");
  await press(page, "Add application");
  const [client_id, first] = [await shown(page, "Client ID"), await shown(page, "Client secret")];
  await follow(page, "People");
  await expect(dialogOf(page)).toContainText("has not been copied");
  await press(dialogOf(page), "Cancel");
  await expect(page).toHaveURL(new RegExp(client_id));

  await page.getByText("Each address").click();
  const tokenUrl = await shown(page, "Token URL");
  const statusWith = async (client_secret: string) => {
    const body = new URLSearchParams({ grant_type: "client_credentials", client_id, client_secret });
    return (await fetch(tokenUrl, { method: "POST", body })).status;
  };
  expect(await statusWith(first)).toBe(200);
  await press(page, "Copy Client secret");
  await page.reload();
  await confirm(page, "Replace secret");
  expect([await statusWith(first), await statusWith(await shown(page, "Client secret"))]).toEqual([401, 200]);
});

test("a public application has no secret to show or replace", async ({ page, service }) => {
  await openConsole(page, service.url, "#applications/new", "Add an application");
  await type(page, "Name", "Phone app");
  await choose(page, "Browser or app");
  await type(page, "Redirect URIs", "com.example.app:/callback");
  await press(page, "Add application");
  await expect(page.getByText("None. Leave it blank")).toBeVisible();
  await expect(page.getByRole("button", { name: /secret/ })).toHaveCount(0);
});
