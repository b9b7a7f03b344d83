/** One row of the admin log, in words. */

import type { ChainRow } from "../../../sdk/chain.ts";
import { unixMsAt } from "../../../sdk/clock.ts";
import { when } from "../../../ui/account/parts.ts";
import { h } from "../../../ui/dom.ts";
import { named } from "../parts.ts";

type Subject = "people" | "invitations" | "applications";
export type NameOf = (subject: Subject, id: string) => HTMLElement;

const EVENTS: Record<string, [verb: string, target?: Subject]> = {
  account_updated: ["changed", "people"],
  account_deleted: ["deleted the account", "people"],
  invitation_created: ["invited", "invitations"],
  invitation_revoked: ["revoked the invitation for", "invitations"],
  admin_joined: ["became an admin by the invitation for", "invitations"],
  client_created: ["added the application", "applications"],
  client_updated: ["changed the application", "applications"],
  client_deleted: ["deleted the application", "applications"],
  rescue: ["became an admin with the rescue code"],
};

// A change that is one deed reads better as its own verb.
const DEEDS: Record<string, string> = {
  '{"suspended":true}': "suspended",
  '{"suspended":false}': "restored",
  '{"sign_out":true}': "signed out",
  '{"clear_second_factors":true}': "cleared the second factors of",
  '{"remove_passkey":true}': "removed a passkey of",
  '{"remove_totp":true}': "removed the authenticator app of",
  '{"role":"admin"}': "gave the admin role to",
  '{"role":"user"}': "took the admin role from",
};

const FIELDS: Record<string, string> = { remove_totp: "remove authenticator app" };

function deedOf(fields: Record<string, unknown>): string | undefined {
  const { allow_lockout: _, ...deed } = fields;
  return DEEDS[JSON.stringify(deed.remove_passkey ? { ...deed, remove_passkey: true } : deed)];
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
  return [value ?? []].flat().join(", ") || "none";
}

export function entry(row: ChainRow, nameOf: NameOf): HTMLElement {
  const { by, target, ...fields } = detailOf(row);
  const [verb, subject] = (Object.hasOwn(EVENTS, row.event) && EVENTS[row.event]) || [row.event];
  const deed = row.event === "account_updated" ? deedOf(fields) : undefined;
  // What was left blank at the start is no news.
  const news = Object.entries(fields).filter(
    ([, value]) => !row.event.endsWith("_created") || !["no", "none"].includes(wordsFor(value)),
  );
  const changes = news.map(([name, value]) =>
    h(
      "span",
      {},
      `${Object.hasOwn(FIELDS, name) ? FIELDS[name] : name.replaceAll("_", " ")}: `,
      named(wordsFor(value)),
    ),
  );
  return h(
    "li",
    {},
    h(
      "div",
      { class: "what" },
      h(
        "p",
        {},
        nameOf("people", String(by ?? target)),
        ` ${deed ?? verb} `,
        subject && nameOf(subject, String(target)),
        deed && fields.allow_lockout === true && ", even if that locked them out",
      ),
      !deed && changes.length > 0 && h("p", { class: "hint changes" }, ...changes),
    ),
    h("span", { class: "hint end" }, Number.isSafeInteger(row.zeqond) && when(unixMsAt(row.zeqond))),
  );
}
