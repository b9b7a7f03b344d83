/** The SDK's passkey calls, run in a page of the service with a virtual authenticator. */

import { join } from "node:path";
import type { Page } from "@playwright/test";
import { buildSync } from "esbuild";
import { expect, test } from "./support/fixtures.ts";
import { addAuthenticator } from "./support/steps.ts";

declare const sdk: typeof import("../../src/sdk/index.ts");

async function loadSdk(page: Page, hasPrf: boolean) {
  const passkeys = await addAuthenticator(page, hasPrf);
  await page.goto("/apps/zeqpm/");
  const entryPoints = [join(import.meta.dirname, "../../src/sdk/index.ts")];
  const { outputFiles } = buildSync({
    entryPoints,
    bundle: true,
    globalName: "sdk",
    external: ["@zxcvbn-ts/*"],
    write: false,
  });
  await page.evaluate(`${outputFiles[0]?.text}; globalThis.sdk = sdk; undefined`);
  return passkeys;
}

test("a refused sign-up reuses its passkey, which then signs in and confirms by itself", async ({ page }) => {
  const passkeys = await loadSdk(page, false);
  const result = await page.evaluate(async () => {
    const auth = new sdk.ZeqAuthClient();
    const refusal = await auth
      .signUpWithPasskey("Ann", { invitation: `zeq_inv_${"a".repeat(32)}` })
      .catch(({ code }) => code);
    const { zid, credential } = await auth.signUpWithPasskey("Ann", { passkeyName: "Laptop" });
    const same = (await auth.signInWithPasskey()).zid === zid;
    const again = await auth.factors.addPasskey({ passkey: true }).catch(({ code }) => code);
    const [made] = (await auth.account()).factors.passkeys;
    const last = await auth.factors
      .removePasskey(made?.id ?? "", { passkey: true })
      .catch(({ code }) => code);
    await auth.factors.removePasskey(made?.id ?? "", { login: credential });
    const removed = await auth.signInWithPasskey().catch(({ code }) => code);
    return [refusal, same, again, made?.name, last, removed];
  });
  expect(result).toEqual([
    "REGISTRATION_CLOSED",
    true,
    "PASSKEY_EXISTS",
    "Laptop",
    "LAST_WAY_IN",
    "UNKNOWN_PASSKEY",
  ]);
  expect(await passkeys()).toHaveLength(1);
});

test("the same calls serve a passkey that derives its credential, and its PRF output is never sent", async ({
  page,
  traffic,
}) => {
  await loadSdk(page, true);
  const { outcome, outputs } = await page.evaluate(async () => {
    const outputs: number[][] = [];
    const get = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = async (options) => {
      const passkey = (await get(options)) as PublicKeyCredential;
      outputs.push([
        ...new Uint8Array(passkey.getClientExtensionResults().prf?.results?.first as ArrayBuffer),
      ]);
      return passkey;
    };
    const auth = new sdk.ZeqAuthClient();
    const { zid } = await auth.signUp("Bo", () => sdk.passkeyCredential("Bo"));
    const outcome = [(await auth.signInWithPasskey()).zid === zid, await auth.rotateKey({ passkey: true })];
    return { outcome, outputs };
  });
  expect(outcome).toEqual([true, expect.stringMatching(/^zeq_ak_/)]);
  const output = Buffer.from(outputs[0] ?? []);
  expect(output).toHaveLength(32);
  traffic.expectNoneHolds(output.toString("base64url"), output.toString("hex"));
});

test("autofill renews its challenge, and ends at a signal or another prompt", async ({ page }) => {
  await page.clock.install();
  await loadSdk(page, false);
  const state = await page.evaluateHandle(async () => {
    const auth = new sdk.ZeqAuthClient();
    await auth.signUpWithPasskey("Cy");
    const challenges = new Set<string>();
    const get = navigator.credentials.get.bind(navigator.credentials);
    // A person who has not picked yet. The virtual authenticator would pick at once.
    navigator.credentials.get = (options) => {
      if (options?.mediation !== "conditional") return get(options);
      challenges.add(String(options.publicKey?.challenge));
      return new Promise((_, reject) => options.signal?.addEventListener("abort", reject));
    };
    const wait = (signal?: AbortSignal) =>
      auth.signInWithPasskey({ autofill: true, signal }).catch(({ code }) => code);
    return { auth, challenges, wait, first: wait() };
  });
  const asked = () => state.evaluate(({ challenges }) => challenges.size);
  await expect.poll(asked).toBe(1);
  await page.clock.fastForward("04:30");
  await expect.poll(asked).toBe(2);
  const byButton = state.evaluate(async ({ auth, first }) => [
    (await auth.signInWithPasskey()).display_name,
    await first,
  ]);
  expect(await byButton).toEqual(["Cy", "PASSKEY_CANCELLED"]);
  expect(await state.evaluate(({ wait }) => wait(AbortSignal.timeout(500)))).toBe("PASSKEY_CANCELLED");
});
