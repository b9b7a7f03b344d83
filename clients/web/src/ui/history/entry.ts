/** One sign-in or attempt, in words. */

import type { Reply } from "../../sdk/described.ts";
import { describeBrowser } from "../account/device.ts";
import { hint, when } from "../account/parts.ts";
import { capital, SECRET } from "../credential/ways.ts";
import { type Child, h } from "../dom.ts";
import type { Provider } from "../providers.ts";

export type HistoryPage = Reply<"listSignIns">;
export type SignIn = HistoryPage["sign_ins"][number];

/** The console names the person, and links to what it has pages for. */
export interface Naming {
  person?(entry: SignIn): Child;
  application?(id: string, name: HTMLElement): HTMLElement;
}

const OUTCOMES: Record<string, string> = {
  signed_in: "Signed in",
  refused: "Refused",
  interrupted: "Second step asked",
};
const WAYS: Record<string, string> = {
  credential: SECRET,
  passkey: "passkey",
  code: "code",
  provider: "a provider",
  recovery: "recovery password",
  command: "approval of the zeq command",
};
const REASONS: Record<string, string> = {
  INVALID_CREDENTIALS: `The ${SECRET} was wrong.`,
  ACCOUNT_LOCKED: "The account was locked for a while, after too many wrong tries.",
  ACCOUNT_SUSPENDED: "The account was suspended.",
  SUCCEEDED: "The account had been replaced by a new one.",
  INVALID_OTP: "The code was wrong, or had been used.",
  INVALID_PASSKEY: "The passkey could not be verified.",
  UNKNOWN_PASSKEY: "The passkey is not known here.",
  SECOND_FACTOR_REQUIRED: "The first step was right. If the second was too, that is a later entry.",
  PROVIDER_REQUIRED: "This account may sign in only through its provider.",
  PROVIDER_REFUSED: "The provider refused, or its answer was not accepted.",
  PROVIDER_UNAVAILABLE: "The provider could not be reached.",
  REGISTRATION_CLOSED: "They have no account here, and were not invited.",
  EMAIL_TAKEN: "Their email belongs to an account that is not linked to this provider.",
  INVALID_TICKET: "The sign-in at the provider had expired, or had been used.",
  NOT_IN_GROUPS: "The account was in none of the application's groups.",
  V1_ACCOUNT: "The application needs a second factor, which no v1 account has.",
};

function reasonOf({ reason, how }: SignIn): string | null {
  if (reason === "INVALID_CREDENTIALS" && how.includes("recovery")) return "The recovery password was wrong.";
  return reason && (REASONS[reason] ?? reason);
}

function waysOf({ how, provider }: SignIn, providers: Provider[]): string {
  const name = providers.find(({ id }) => id === provider)?.name;
  const ways = how.map((way) => (way === "provider" && name ? `\u2068${name}\u2069` : (WAYS[way] ?? way)));
  return capital(ways.join(" + "));
}

/** Whoever tries a Zeq ID writes the user agent, so only a name for it stands beside our own words. */
function source(entry: SignIn, providers: Provider[]): HTMLElement {
  const raw = entry.user_agent ?? "";
  const device = describeBrowser(raw) ?? /^\w[\w./-]{0,29}/.exec(raw)?.[0] ?? "Unknown device";
  return h(
    "details",
    {},
    h("summary", {}, [waysOf(entry, providers), device, entry.address].filter(Boolean).join(" · ")),
    raw ? hint("What the device called itself, which may be untrue:") : hint("The device gave no name."),
    raw && h("code", {}, raw),
  );
}

export function signInRow(entry: SignIn, providers: Provider[], naming: Naming): HTMLElement {
  const { outcome, client_id, client_name, at } = entry;
  let application: Child = client_id && (client_name ? h("bdi", {}, client_name) : "a deleted application");
  if (client_id && application instanceof HTMLElement)
    application = naming.application?.(client_id, application) ?? application;
  const [person, reason] = [naming.person?.(entry), reasonOf(entry)];
  return h(
    "li",
    { "data-outcome": outcome },
    h(
      "p",
      {},
      h("span", { class: "badge" }, OUTCOMES[outcome] ?? outcome),
      " ",
      person,
      application && (person ? " to " : "to "),
      application,
    ),
    h("time", { class: "hint", datetime: at }, when(at)),
    reason && hint(reason),
    source(entry, providers),
  );
}
