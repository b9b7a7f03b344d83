/** A new credential that its owner has walked away from. */

import type { Page } from "@playwright/test";
import { expect } from "./support/fixtures.ts";
import { expectHeading, press, shown, startSignUp } from "./support/steps.ts";

/** Signs up in another tab, and closes that without saving. */
export async function leaveUnsaved(page: Page) {
  const tab = await page.context().newPage();
  await startSignUp(tab, "Ann", "Expert");
  await press(tab, "Create account");
  await expectHeading(tab, "Save your equation");
  const held = { equation: await shown(tab, "Equation"), zid: await shown(tab, "Zeq ID") };
  await tab.close();
  return held;
}

export const isStored = (page: Page, secret: string) =>
  page.evaluate((text) => Object.values(localStorage).join().includes(JSON.stringify(text)), secret);

/** Not shown on any page, and not lost. */
export async function expectWithheld(page: Page, secret: string): Promise<void> {
  for (const path of ["/vault/", "/admin/", "/auth/"]) {
    await page.goto(path);
    await expectHeading(page, "Sign in");
  }
  await expect(page.getByText("holds a credential that was never saved")).toBeVisible();
  expect(await isStored(page, secret)).toBe(true);
}
