/** The browser's side of WebAuthn, between the service's JSON and the platform's buffers. */

import { ZeqError } from "./errors.ts";

/** Whether this browser, on this host, can use passkeys at all. */
export function passkeysSupported(): boolean {
  // A passkey belongs to a host name; an IP address cannot have one.
  return typeof PublicKeyCredential !== "undefined" && !/^[\d.]+$|:/.test(location.hostname);
}

export function requirePasskeys(): void {
  if (!passkeysSupported()) throw new ZeqError("PASSKEY_UNSUPPORTED", "Passkeys are not available here.");
}

export const cancelled = (cause?: unknown): ZeqError =>
  new ZeqError("PASSKEY_CANCELLED", "No passkey was used: it was cancelled, or none was found.", { cause });

let autofill: AbortController | undefined;

/** A browser runs one ceremony at a time, so the next one ends the autofill request that this begins. */
export function beginAutofill(): AbortSignal {
  autofill?.abort();
  autofill = new AbortController();
  return autofill.signal;
}

export async function ceremony(
  run: () => Promise<unknown>,
  isAutofill = false,
): Promise<PublicKeyCredential> {
  if (!isAutofill) autofill?.abort();
  const passkey = await run().catch((cause) => {
    if (cause?.name === "InvalidStateError") {
      throw new ZeqError("PASSKEY_EXISTS", "This device already has a passkey for this account.", { cause });
    }
    if (cause?.name === "SecurityError") {
      throw new ZeqError("PASSKEY_UNSUPPORTED", "Passkeys work only on the service's own host name.", {
        cause,
      });
    }
    throw cancelled(cause);
  });
  if (!passkey) throw cancelled();
  return passkey as PublicKeyCredential;
}

// The platform's own JSON helpers are missing from older browsers and from some password managers' passkeys.
const decode = (text: string) =>
  Uint8Array.from(atob(text.replace(/-/g, "+").replace(/_/g, "/")), (character) => character.charCodeAt(0));
const encode = (buffer: ArrayBuffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replace(/\+/g, "-")
    .replace(/\//g, "_")
    .replace(/=+$/, "");
const descriptors = (list: { id: string }[] = []) => list.map((each) => ({ ...each, id: decode(each.id) }));

/** Creation or request options, as the service sends them. */
export interface OptionsJson {
  challenge: string;
  user?: { id: string };
  allowCredentials?: { id: string }[];
  excludeCredentials?: { id: string }[];
}

export function optionsFrom<Options>(json: OptionsJson): Options {
  return {
    ...json,
    challenge: decode(json.challenge),
    ...(json.user
      ? {
          user: { ...json.user, id: decode(json.user.id) },
          excludeCredentials: descriptors(json.excludeCredentials),
        }
      : { allowCredentials: descriptors(json.allowCredentials) }),
  } as Options;
}

/** A password manager's credential may only pose as the platform's, whose getters then throw "Illegal invocation". */
export function optional<Value>(read: () => Value): Value | undefined {
  try {
    return read() ?? undefined;
  } catch {
    return undefined;
  }
}

/** Leaves out every extension's result: a PRF output is a secret. */
export function toJson(passkey: PublicKeyCredential): object {
  const made = passkey.response as AuthenticatorAttestationResponse;
  const signed = passkey.response as AuthenticatorAssertionResponse;
  const attestation = optional(() => made.attestationObject);
  const response = attestation
    ? { attestationObject: encode(attestation), transports: optional(() => [...made.getTransports()]) ?? [] }
    : {
        authenticatorData: encode(signed.authenticatorData),
        signature: encode(signed.signature),
        userHandle: optional(() => signed.userHandle && encode(signed.userHandle)) || undefined,
      };
  return {
    id: encode(passkey.rawId),
    rawId: encode(passkey.rawId),
    type: "public-key",
    authenticatorAttachment: optional(() => passkey.authenticatorAttachment) || undefined,
    response: { clientDataJSON: encode(passkey.response.clientDataJSON), ...response },
    clientExtensionResults: {},
  };
}
