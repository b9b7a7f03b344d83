import type { Page } from "@playwright/test";
import { ZeqAuthClient } from "../../src/sdk/index.ts";
import { turnOnTotp } from "./account-steps.ts";
import { colleague, follow, openConsole, region, rowsOf } from "./admin-steps.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";
import { adminOf, expectHeading, newAccount, press, signIn, type, visit } from "./support/steps.ts";

const FIREFOX = "Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0";
const HOSTILE = `evil/1 <img src=x onerror=alert(1)> Call 555-0100\u00ad${"W".repeat(120)}`;
const entriesOf = (page: Page) => rowsOf(page, "Sign-ins");

const device = (url: string, name: string) =>
  new ZeqAuthClient(url, {
    fetch: (to, init) => fetch(to, { ...init, headers: { ...init.headers, "User-Agent": name } }),
  });

test("an admin sees who signed in to what, and who was refused", async ({ page, service }) => {
  const { url } = service;
  const { admin } = (await adminOf(url)).client;
  const ida = await colleague(url, "Ida <b>Berg</b>", { username: "ida" });
  const redirect_uri = "https://app.example/cb";
  const application = async (name: string, allowed_groups: string[]) => {
    const made = await admin.createClient({
      name,
      redirect_uris: [redirect_uri],
      trusted: true,
      allowed_groups,
    });
    const query = new URLSearchParams({
      client_id: made.client_id,
      redirect_uri,
      response_type: "code",
      scope: "openid",
    });
    const headers = { Cookie: `zeq_auth_token=${ida.token}` };
    await fetch(`${url}/oidc/authorize?${query}`, { headers, redirect: "manual" });
  };
  await application("Almanac", []);
  await application("Payroll", ["finance"]);
  const { codes } = await turnOnTotp(ida);
  await expect(device(url, FIREFOX).signIn(ida.held)).rejects.toMatchObject({
    code: "SECOND_FACTOR_REQUIRED",
  });
  await device(url, FIREFOX).signIn(ida.held, { otp: codes[0] });
  await expect(device(url, HOSTILE).signIn({ ...ida.held, equation: "x + 1" })).rejects.toThrow();
  await expect(
    device(url, FIREFOX).signIn({ email: "ida@example.com", password: "w".repeat(24) }),
  ).rejects.toThrow();

  await openConsole(page, url, "#sign-ins?outcome=refused", "Sign-ins");
  const entries = entriesOf(page);
  await expect(entries.first()).toContainText(/Refused No known account.*was wrong.*Firefox on Windows/);
  await expect(page.getByText("kept for 30 days. A wrong Simple password")).toBeVisible();
  await type(page, "Person", "ida");
  await page.keyboard.press("Enter");
  await page.getByLabel("Outcome").selectOption("Any");
  await page.reload();
  await expect(entries).toHaveText([
    /Refused Ida <b>Berg<\/b> \(ZEQ07\d+\).*The password or equation was wrong/,
    /Signed in Ida.*Password or equation \+ code · Firefox on Windows · 127\.0\.0\.1/,
    /Second step asked Ida/,
    /Refused Ida .* to Payroll.*none of the application's groups/,
    /Signed in Ida .* to Almanac/,
    /Signed in Ida/,
  ]);
  const raw = entries.first().getByText("<img src=x onerror=alert(1)> Call 555-0100?W");
  await expect(raw).toBeHidden();
  await page.getByText("Password or equation · evil/1 · 127.0.0.1").click();
  await expect(raw).toBeVisible();
  await expectAccessible(page);

  await follow(page, "Almanac");
  await expectHeading(page, "Almanac");
  await expect(entries).toHaveText([/Signed in Ida/]);
  await follow(page, "See all sign-ins");
  await expect(page.getByLabel("Application").locator(":checked")).toHaveText("Almanac");
  await follow(page, "Ida <b>Berg</b>");
  await expect(region(page, "Recent sign-ins").getByRole("listitem")).toHaveCount(5);
  await follow(page, "See all sign-ins");
  await expect(entries).toHaveCount(6);
  await type(page, "Person", "id");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("button", { name: "Try again" })).toBeVisible();
  await expect(entries).toHaveCount(0);
});

test("a person sees their own, however the pages fall", async ({ page, service }) => {
  const ann = await newAccount(service.url);
  await expect(device(service.url, FIREFOX).signIn({ ...ann.held, equation: "x + 1" })).rejects.toThrow();
  await newAccount(service.url, "Someone else");
  await signIn(page, ann.held);
  await visit(page, "Activity");
  const [entries, part] = [entriesOf(page), region(page, "Sign-ins")];
  await expect(entries).toHaveText([/Signed in.*Chrome on/, /Refused.*Firefox on Windows/, /Signed in/]);
  await expect(part).toContainText("belongs to nobody");

  // Twelve empty pages, a failure, and then one with more than a press shows.
  const real = await (await page.request.get("/api/zeq-auth/sign-ins")).json();
  const many = Array(51).fill({ ...real.sign_ins[1], reason: "NEWER_REASON" });
  const asked: number[] = [];
  let days = 30;
  await page.route("**/zeq-auth/sign-ins*", (route) => {
    const after = Number(new URL(route.request().url()).searchParams.get("after"));
    if (asked.push(after) === 13) return route.abort();
    const [sign_ins, next] = after < 12 ? [[], days ? String(after + 1) : null] : [many, null];
    return route.fulfill({ json: { ok: true, sign_ins, next, days } });
  });
  await page.reload();
  await expect(part).toContainText("No sign-ins so far. Older ones have not been searched yet.");
  expect(asked).toHaveLength(10);
  await press(part, "Show more");
  await press(part, "Try again");
  await expect(part).toContainText("The newest 50 entries.");
  await press(part, "Show more");
  await expect(entries).toHaveCount(51);
  await expect(entries.last()).toContainText("NEWER_REASON");
  await expect(entries.last().locator("summary")).toBeFocused();
  await expect(part.getByRole("button")).toHaveCount(0);
  expect(asked.slice(10)).toEqual([10, 11, 12, 12]);

  days = 0;
  await page.reload();
  await expect(part).toHaveText(/^Sign-insThis service does not record/);
});
