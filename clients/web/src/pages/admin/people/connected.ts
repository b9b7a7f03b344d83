/** The applications that a person has allowed, and whether each can be told that their access has ended. */

import type { OidcClient, PersonDetails } from "../../../sdk/admin-replies.ts";
import { hint, section, when } from "../../../ui/account/parts.ts";
import { count } from "../../../ui/count.ts";
import { h } from "../../../ui/dom.ts";
import { muted } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { listed, named, tag, tags } from "../parts.ts";

const MOST_NAMED = 5;

export type Connected = PersonDetails["grants"][number] & { client: OidcClient };

export async function connectedTo({ admin }: Context, { grants }: PersonDetails): Promise<Connected[]> {
  const clients = grants.length > 0 ? await admin.clients() : [];
  return grants.flatMap((grant) => {
    const client = clients.find(({ client_id }) => client_id === grant.client_id);
    return client ? [{ ...grant, client }] : [];
  });
}

const canBeTold = ({ client }: Connected): boolean => Boolean(client.backchannel_logout_uri);

export const applicationLink = ({ client_id, name }: { client_id: string; name: string }): HTMLElement =>
  h("a", { href: `#applications/${client_id}` }, named(name));

/** Sentences to follow others, in a question that would end all of a person's access. */
export function whoIsTold(connected: Connected[]): string {
  const say = (some: Connected[], words: string) => {
    if (some.length === 0) return "";
    const names = some.map(({ name }) => name);
    return ` ${some.length > MOST_NAMED ? count(some.length, "application") : listed(names)} ${words}.`;
  };
  const untold = connected.filter((each) => !canBeTold(each));
  return (
    say(connected.filter(canBeTold), "will be told to end any session of theirs") +
    say(untold, "cannot be told, and may keep them signed in")
  );
}

function connectedRow(each: Connected): HTMLElement {
  const told = canBeTold(each);
  const about = h(
    "div",
    {},
    tags(h("h3", {}, applicationLink(each)), !told && tag("Cannot be told", "risky")),
    hint(`${each.scopes.join(", ")} · Allowed ${when(each.granted_at)}`),
    hint(
      told
        ? "It is told when their access ends."
        : `It has no back-channel logout URI. When access ends, its tokens last up to ${count(each.client.token_minutes ?? 10, "minute")} more, and its own session may last longer.`,
    ),
  );
  return h("div", { class: "setting" }, about);
}

export const connectedSection = (connected: Connected[]): HTMLElement =>
  section(
    "Connected applications",
    ...connected.map(connectedRow),
    connected.length === 0 && muted("They have allowed none."),
  );
