/** The history as the console shows it: anyone's, with links to people and applications. */

import { hasCode } from "../../../sdk/errors.ts";
import { api } from "../../../ui/api.ts";
import { h } from "../../../ui/dom.ts";
import type { SignIn } from "../../../ui/history/entry.ts";
import { signInList } from "../../../ui/history/list.ts";
import { goToSignIn } from "../context.ts";
import { named, parameterLink } from "../parts.ts";

export interface Filter {
  zid?: string;
  client_id?: string;
  outcome?: SignIn["outcome"];
}

const NOBODY =
  "A wrong Simple password or a mistyped email gives another Zeq ID, so that attempt belongs to nobody. It is listed under “No known account”, and in no person's history.";

/** People choose their own names, so a name alone does not say who it was. */
const person = ({ zid, display_name, email }: SignIn) =>
  zid
    ? h(
        "span",
        {},
        h("a", { href: `#people/${zid}` }, named(display_name ?? zid)),
        h("span", { class: "hint" }, " (", named(email ?? zid), ")"),
      )
    : h("span", { class: "muted" }, "No known account");

export function historyOf(filter: Filter, first: number, link?: HTMLElement): HTMLElement {
  const read = (after: string | undefined) =>
    api("GET", "/api/zeq-auth/admin/sign-ins", { query: { ...filter, after } }).catch((error) => {
      if (hasCode(error, "INVALID_SESSION")) goToSignIn();
      throw error;
    });
  return signInList({
    read,
    first,
    link,
    // On a person's own page, every entry is theirs.
    person: link && filter.zid ? undefined : person,
    application: (id, name) => h("a", { href: `#applications/${id}` }, name),
    off: ["Sign-in history is off. To keep it, set ", parameterLink("SignInHistoryDays"), " above 0."],
    nobody: NOBODY,
  });
}
