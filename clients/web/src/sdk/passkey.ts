/** A passkey as a credential. The service sees no assertion, only the hash of what the PRF output derives. */

import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { randomBytes, toHex, utf8 } from "./bytes.ts";
import type { Credential } from "./credential.ts";
import { ZeqError } from "./errors.ts";
import { ceremony, optional, passkeysSupported } from "./webauthn.ts";

export const PRF = { prf: { eval: { first: utf8("zeq-auth.passkey.v1") } } };
// A security key gives another PRF output without verification, so it is never optional.
const userVerification = "required";

const noPrf = () =>
  new ZeqError(
    "PASSKEY_UNSUPPORTED",
    "This passkey provider cannot derive keys (it lacks PRF). Use another provider, or another way.",
  );

/** Whether this browser, on this host, can derive a credential from a passkey. */
export async function passkeysAvailable(): Promise<boolean> {
  if (!passkeysSupported()) return false;
  const capabilities = await PublicKeyCredential.getClientCapabilities?.().catch(() => undefined);
  return capabilities?.["extension:prf"] === true;
}

async function prfCeremony(run: () => Promise<unknown>): Promise<PublicKeyCredential> {
  if (!(await passkeysAvailable())) {
    throw new ZeqError("PASSKEY_UNSUPPORTED", "Passkeys with PRF are not available here.");
  }
  return ceremony(run);
}

const prfOf = (passkey: PublicKeyCredential) => optional(() => passkey.getClientExtensionResults().prf);

export function derive(passkey: PublicKeyCredential): Credential | undefined {
  const output = prfOf(passkey)?.results?.first;
  if (!output) return undefined;
  const part = (label: string) => toHex(hmac(sha256, new Uint8Array(output as ArrayBuffer), utf8(label)));
  return { equation: part("equation"), salt: part("salt"), hashVersion: 2 };
}

async function ask(allowCredentials: PublicKeyCredentialDescriptor[]): Promise<Credential> {
  const publicKey = {
    challenge: randomBytes(32),
    allowCredentials,
    userVerification,
    extensions: PRF,
  } as const;
  const credential = derive(await prfCeremony(() => navigator.credentials.get({ publicKey })));
  if (!credential) throw noPrf();
  return credential;
}

/** Asks for one of this host's passkeys. */
export function openPasskey(): Promise<Credential> {
  return ask([]);
}

/** Makes a passkey, which the person's passkey provider lists under `name`. */
export async function passkeyCredential(name: string): Promise<Credential> {
  const publicKey: PublicKeyCredentialCreationOptions = {
    challenge: randomBytes(32),
    rp: { name: "Zeq Auth" },
    // A repeated user id would overwrite a passkey that some account still depends on.
    user: { id: randomBytes(16), name, displayName: name },
    pubKeyCredParams: [-7, -8, -257].map((alg) => ({ type: "public-key", alg })),
    authenticatorSelection: { residentKey: "required", userVerification },
    extensions: PRF,
  };
  const passkey = await prfCeremony(() => navigator.credentials.create({ publicKey }));
  const credential = derive(passkey);
  if (credential) return credential;
  if (!prfOf(passkey)?.enabled) throw noPrf();
  // Some authenticators give PRF output only when signing in.
  return ask([{ type: "public-key", id: passkey.rawId }]);
}
