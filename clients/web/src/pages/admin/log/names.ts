/** Names for the ids in the log. */

import type { ChainRow } from "../../../sdk/chain.ts";
import { unixMsAt } from "../../../sdk/clock.ts";
import { h } from "../../../ui/dom.ts";
import type { Context } from "../context.ts";
import { named } from "../parts.ts";
import { livePerson } from "../people/succession.ts";
import { detailOf, type NameOf } from "./entry.ts";

export const MOST_PEOPLE = 5000;
/** For so long, a deleted account's page shows which applications were told. */
const TRACE_MS = 30 * 86_400_000;

export interface Names {
  nameOf: NameOf;
  /** All that an id can be searched by. */
  wordsFor(id: string): string[];
  /** Adds today's names to those words, once. Resolves to whether that was everyone. */
  readDirectory(): Promise<boolean>;
}

/** People go by today's name. For what is gone, the log's own words and the invitations serve. */
export async function namer({ admin }: Context, rows: ChainRow[]): Promise<Names> {
  const known = new Map<unknown, string>();
  const words = new Map<unknown, Set<string>>();
  /** From an invitation to its account, and from an account to its successor. */
  const became = new Map<unknown, unknown>();
  const deletedAt = new Map<unknown, number>();
  const note = (id: unknown, ...names: unknown[]) => {
    const given = names.filter((name) => typeof name === "string" && name !== "") as string[];
    if (given[0]) known.set(id, given[0]);
    words.set(id, new Set([...(words.get(id) ?? []), ...given]));
  };
  for (const row of rows) {
    const { by, target, name, email, url, username, succeeds } = detailOf(row);
    note(target, name, email, url, known.get(target), username);
    if (row.event.endsWith("_joined")) became.set(succeeds ?? target, by);
    if (row.event.endsWith("_deleted"))
      deletedAt.set(target, unixMsAt(Number.isSafeInteger(row.zeqond) ? row.zeqond : 0));
  }
  const [invitations, clients] = await Promise.all([
    admin.invitations().catch(() => []),
    admin.clients().catch(() => []),
  ]);
  for (const { client_id, name } of clients) note(client_id, name);
  for (const { id, used_by, display_name, email } of invitations) {
    note(id, display_name);
    if (!used_by) continue;
    became.set(id, used_by);
    note(used_by, known.get(used_by), email, display_name);
  }

  const people = new Map<string, Promise<HTMLElement | undefined>>();
  const lookUp = async (zid: string) => {
    const { person, closed } = await livePerson(admin, zid);
    const link = h("a", { href: `#people/${zid}` }, person.display_name);
    return h("span", {}, link, closed && " (earlier account)");
  };
  // One at a time: a new AWS account may run only ten functions at once.
  let queue: Promise<HTMLElement | undefined> = Promise.resolve(undefined);
  const currentName = (zid: string) => {
    if (!people.has(zid)) {
      queue = queue.then(() => lookUp(zid)).catch(() => undefined);
      people.set(zid, queue);
    }
    return people.get(zid);
  };

  let directory: Promise<boolean> | undefined;
  async function readAll(): Promise<boolean> {
    let read = 0;
    for await (const { zid, display_name, email, username } of admin.people()) {
      if (++read > MOST_PEOPLE) return false;
      note(zid, display_name, email, username);
    }
    return true;
  }

  return {
    nameOf(subject, id, then) {
      const element = named(
        then ?? known.get(id) ?? (subject === "invitations" ? "anyone with the link" : id),
      );
      element.title = id;
      const gone = deletedAt.get(id);
      const hasPage =
        subject === "webhooks" ? !gone : subject === "people" && gone && Date.now() - gone < TRACE_MS;
      if (hasPage) return h("a", { href: `#${subject}/${id}` }, element);
      if (subject === "people")
        void currentName(id)?.then((name) => name && element.replaceChildren(name.cloneNode(true)));
      return element;
    },
    wordsFor(id) {
      // A set, so that even a log that was tampered with cannot send this round in a circle.
      const line = new Set<unknown>([id]);
      for (const each of line) if (became.has(each)) line.add(became.get(each));
      // An invitation's id is hex that nobody is shown, and short words would be found in it.
      return [...line].flatMap((each) => [
        String(each).replace(/^[0-9a-f]{32}$/, ""),
        ...(words.get(each) ?? []),
      ]);
    },
    readDirectory() {
      directory ??= readAll().catch((error) => {
        directory = undefined;
        throw error;
      });
      return directory;
    },
  };
}
