/** What is left to see of a deleted account: whether its applications know. */

import type { PersonDetails } from "../../../sdk/admin-replies.ts";
import { h } from "../../../ui/dom.ts";
import type { Context, Screen } from "../context.ts";
import { backTo, heading, named } from "../parts.ts";
import type { Connected } from "./connected.ts";
import { logoutsOf, logoutsSection } from "./logouts.ts";

/** The service forgets the name, so only the page that deleted the account can still show it. */
let justDeleted: { person: PersonDetails; connected: Connected[] } | undefined;

export async function afterDeleting(context: Context, person: PersonDetails, connected: Connected[]) {
  if (connected.length === 0) return location.replace("#people");
  justDeleted = { person, connected };
  // The address may have named them by email.
  history.replaceState(null, "", `#people/${person.zid}`);
  await context.refresh();
  scrollTo(0, 0);
}

/** Gives nothing if there is no trace of such an account. */
export async function deletedScreen(context: Context, zid: string): Promise<Screen | undefined> {
  const known = justDeleted?.person.zid === zid ? justDeleted : undefined;
  if (!known && !(/^ZEQ\d+$/.test(zid) && (await logoutsOf(zid)).length > 0)) return undefined;
  const connected = known?.connected ?? [];
  const who = known ? h("span", {}, named(known.person.display_name), ` · ${zid}`) : zid;
  return {
    title: "Deleted account",
    content: [
      backTo("#people", "All people"),
      heading("Deleted account", who),
      logoutsSection(context, [zid], connected),
    ],
  };
}
