/** The console as it is by default: no mail, and no succession. */

import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import Papa from "papaparse";
import { ZeqAuthClient } from "../../src/sdk/index.ts";
import { colleague, dialogOf, follow, openConsole, region, rowsOf, uploadList } from "./admin-steps.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";
import { expectAlert, expectHeading, press, shown } from "./support/steps.ts";

async function savedBy(page: Page, name: string): Promise<Record<string, string>[]> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const text = readFileSync(await download.path(), "utf8");
  return Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
}

test("a list's links come as a file, and no slip loses one", async ({ page, service }) => {
  const { zid } = await colleague(service.url, "Lou");
  const { client } = await openConsole(page, service.url, `#people/${zid}`, "Lou");
  await region(page, "Access").getByRole("link", { name: "Succession" }).click();
  expect(await shown(page, "Option")).toBe("--set Succession=true");
  await follow(page, "Outbox");
  await expect(page.getByRole("heading", { name: /^Failed/ })).toBeVisible();
  await expect(region(page, "Mail is off").getByRole("link", { name: "MailFrom" })).toBeVisible();

  await uploadList(
    page,
    ["email", ...Array.from({ length: 5000 }, (_, at) => `many${at}@example.com`)].join("\n"),
  );
  await expect(rowsOf(page, "Rows")).toHaveCount(20);
  expect(await savedBy(page, "Save all rows as CSV")).toHaveLength(5000);
  const drop = async (text: string) => {
    const dataTransfer = await page.evaluateHandle((contents) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([contents], "dropped.csv"));
      return transfer;
    }, text);
    await page.getByText("drop it here").dispatchEvent("drop", { dataTransfer });
  };
  await drop('email\n"open@example.com\nnext@example.com');
  await expectAlert(page.locator(".card").first(), "quote");
  await expect(region(page, "Preview")).toHaveCount(0);
  await drop(
    'name,email,username\n"=1+1;@A1, ""x""",la@example.com,\n<b>Bo</b>,,lb\nCy,lc@example.com,\nDi,ld@example.com,\nEd,le@example.com,',
  );
  await expect(rowsOf(page, "Rows")).toContainText(["=1+1", "<b>Bo</b>"]);

  // Since the preview, one person has been invited from elsewhere, and another has joined.
  await client.admin.invite({ email: "ld@example.com" });
  await colleague(service.url, "Ed", { email: "le@example.com" });
  let posts = 0;
  await page.route("**/admin/invitations", async (route) => {
    const turn = route.request().method() === "POST" && ++posts;
    if (turn === 2) return route.fetch().then(() => route.abort());
    if (turn !== 4) return route.continue();
    return route.fulfill({ status: 403, json: { ok: false, code: "FORBIDDEN", error: "Not you." } });
  });
  await press(page, "Invite 5 people");
  await expectAlert(region(page, "Inviting"), "At row 4: Not you.");
  await follow(page, "Invitations");
  await press(dialogOf(page), "Leave");
  await expectHeading(page, "Invitations");
  const [warning] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  await warning.dismiss();
  await follow(page, "Go back to the list");
  await press(page, "Go on");
  await expect(region(page, "Inviting")).toContainText("3 of 5 people invited.Finished");
  await expect(rowsOf(page, "Not invited")).toHaveText([/Di.*since the preview/, /Ed.*email/]);
  await expectAccessible(page);

  const links = await savedBy(page, "Save the links as CSV");
  expect(links.map((link) => link.display_name)).toEqual(["'=1+1;'@A1, \"x\"", "<b>Bo</b>", "Cy"]);
  const offers = await Promise.all(
    links.map(({ url = "" }) => new ZeqAuthClient(service.url).invitation(url)),
  );
  expect(offers.map(({ email, username }) => email ?? username)).toEqual([
    "la@example.com",
    "lb",
    "lc@example.com",
  ]);
  const bos = (await client.admin.invitations()).filter(({ username }) => username === "lb");
  expect(bos.map(({ state }) => state).sort()).toEqual(["live", "revoked"]);
  await press(page, "Upload another list");
  await expect(page.getByLabel("List of people")).toBeVisible();
});
