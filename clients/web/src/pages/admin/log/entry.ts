/** One row of the admin log, in words. */

import type { ChainRow } from "../../../sdk/chain.ts";
import { unixMsAt } from "../../../sdk/clock.ts";
import { when } from "../../../ui/account/parts.ts";
import { h } from "../../../ui/dom.ts";
import { named } from "../parts.ts";

type Subject = "people" | "invitations" | "applications" | "providers" | "webhooks";
/** `then` is the name that it had at the time. */
export type NameOf = (subject: Subject, id: string, then?: string) => HTMLElement;

/** What the filter calls it, what the sentence says, and what its target is. */
type Wording = [action: string, verb: string, target?: Subject];

const EVENTS: Record<string, Wording> = {
  account_updated: ["Person changed", "changed", "people"],
  account_deleted: ["Account deleted", "deleted the account", "people"],
  invitation_created: ["Invitation made", "invited", "invitations"],
  invitation_revoked: ["Invitation revoked", "revoked the invitation for", "invitations"],
  admin_joined: ["Admin joined", "became an admin by the invitation for", "invitations"],
  successor_joined: ["Successor joined", "took the place of", "people"],
  subject_joined: [
    "Joined with a former sub",
    "joined with a former sub, by the invitation for",
    "invitations",
  ],
  client_created: ["Application added", "added the application", "applications"],
  client_updated: ["Application changed", "changed the application", "applications"],
  client_deleted: ["Application deleted", "deleted the application", "applications"],
  provider_created: ["Provider added", "added the provider", "providers"],
  provider_updated: ["Provider changed", "changed the provider", "providers"],
  provider_deleted: ["Provider deleted", "deleted the provider", "providers"],
  webhook_created: ["Webhook added", "added the webhook", "webhooks"],
  webhook_updated: ["Webhook changed", "changed the webhook", "webhooks"],
  webhook_deleted: ["Webhook deleted", "deleted the webhook", "webhooks"],
  webhook_tested: ["Webhook tested", "sent a test to the webhook", "webhooks"],
  mail_tested: ["Test message sent", "sent a test message"],
  message_retried: ["Message tried again", "had a message tried again"],
  message_dismissed: ["Failed message dismissed", "dismissed a failed message"],
  rescue: ["Rescue code used", "became an admin with the rescue code"],
};

// A change that is one deed reads better as its own verb.
const DEEDS: Record<string, Wording> = {
  '{"suspended":true}': ["Suspended", "suspended", "people"],
  '{"suspended":false}': ["Restored", "restored", "people"],
  '{"sign_out":true}': ["Signed out", "signed out", "people"],
  '{"end_session":true}': ["Signed out", "ended a session of", "people"],
  '{"clear_second_factors":true}': ["Second factor removed", "cleared the second factors of", "people"],
  '{"remove_passkey":true}': ["Second factor removed", "removed a passkey of", "people"],
  '{"remove_totp":true}': ["Second factor removed", "removed the authenticator app of", "people"],
  '{"remove_link":true}': ["Provider unlinked", "removed a provider's link from", "people"],
  '{"role":"admin"}': ["Role changed", "gave the admin role to", "people"],
  '{"role":"user"}': ["Role changed", "took the admin role from", "people"],
};

const FIELDS: Record<string, string> = {
  remove_totp: "remove authenticator app",
  send: "by mail",
  subject: "sub",
  launch_url: "launch URL",
  backchannel_logout_uri: "back-channel logout URI",
  token_minutes: "minutes that tokens last",
  url: "URL",
  rotate_secret: "new secret",
  keep_old_hours: "hours that the old secret still signs",
  client_id: "client ID",
  client_secret: "new secret",
  join: "who may join",
  exclusive: "only way in",
  keep_subject: "keep sub",
};

export interface Entry {
  row: ChainRow;
  /** A change that does several things is found under each. */
  actions: string[];
  by: string;
  verb: string;
  subject: Subject | undefined;
  target: string;
  /** Where a webhook pointed at the time. */
  url: string | undefined;
  tail: string;
  changes: { label: string; now: string; was: string | undefined }[];
}

const own = <Value>(table: Record<string, Value>, key: string) =>
  Object.hasOwn(table, key) ? table[key] : undefined;

function deedOf({ allow_lockout: _, ...deed }: Record<string, unknown>): Wording | undefined {
  for (const name of ["remove_passkey", "remove_link", "end_session"]) deed[name] &&= true;
  return DEEDS[JSON.stringify(deed)];
}

export function detailOf({ detail }: ChainRow): Record<string, unknown> {
  try {
    return { ...JSON.parse(detail) };
  } catch {
    return { detail };
  }
}

function wordsFor(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value && typeof value === "object" && !Array.isArray(value))
    return wordsFor(Object.entries(value).map((pair) => pair.join(" → ")));
  return [value ?? []].flat().join(", ") || "none";
}

export function readEntry(row: ChainRow): Entry {
  const { by, target, was, succeeds, replaces, ...fields } = detailOf(row);
  const deed = row.event === "account_updated" ? deedOf(fields) : undefined;
  let wording: Wording = deed ?? own(EVENTS, row.event) ?? [row.event, row.event];
  if (row.event === "invitation_created" && succeeds)
    wording = ["Successor invited", "invited a successor for", "people"];
  else if (row.event === "invitation_created" && replaces)
    wording = ["Invitation sent again", "made a new link for", "invitations"];
  const [action, verb, subject] = wording;
  const parts = row.event === "account_updated" ? Object.entries(fields) : [];
  const actions = [action, ...parts.flatMap(([name, value]) => deedOf({ [name]: value })?.[0] ?? [])];
  const earlier: Record<string, unknown> = { ...(was as object) };
  const changes = Object.entries(deed ? {} : fields)
    // Every entry of a webhook repeats its URL, and the sentence has it already.
    .filter(([name]) => name !== "url" || "url" in earlier)
    .map(([name, value]) => ({
      label: own(FIELDS, name) ?? name.replaceAll("_", " "),
      now: wordsFor(value),
      was: Object.hasOwn(earlier, name) ? wordsFor(earlier[name]) : undefined,
    }))
    // What was left blank at the start is no news.
    .filter(({ now }) => !row.event.endsWith("_created") || !["no", "none"].includes(now));
  const tail = deed && fields.allow_lockout === true ? ", even if that locked them out" : "";
  return {
    row,
    actions,
    by: String(by ?? target),
    verb,
    subject,
    target: String(succeeds ?? target),
    url: subject === "webhooks" && typeof fields.url === "string" ? fields.url : undefined,
    tail,
    changes,
  };
}

export function entryRow(
  { row, by, verb, subject, target, url, tail, changes }: Entry,
  nameOf: NameOf,
): HTMLElement {
  const told = changes.map(({ label, now, was }) =>
    h("span", {}, `${label}: `, named(now), was && h("span", {}, " (was ", named(was), ")")),
  );
  return h(
    "li",
    {},
    h(
      "div",
      { class: "what" },
      h("p", {}, nameOf("people", by), ` ${verb} `, subject && nameOf(subject, target, url), tail),
      told.length > 0 && h("p", { class: "hint changes" }, ...told),
    ),
    h("span", { class: "hint end" }, Number.isSafeInteger(row.zeqond) && when(unixMsAt(row.zeqond))),
  );
}
