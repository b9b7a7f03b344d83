/** Which applications were told that a person's access ended, and which could not be reached. */

import { hint, loaded, section } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { count, number } from "../../../ui/count.ts";
import { button, h } from "../../../ui/dom.ts";
import { muted } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { liveList } from "../lists.ts";
import { settle } from "../outbox/settle.ts";
import { asking, deliveryTag, isolated, relative, tags } from "../parts.ts";
import { watch } from "../watch.ts";
import { applicationLink, type Connected } from "./connected.ts";

const FIRST_ROWS = 5;
/** Half a minute's worth. The worker finds whom to tell after the change, so at first there is no sign of it. */
const LOOKS_FOR_NEWS = 10;

export const logoutsOf = async (zid: string) =>
  (await api("GET", "/api/zeq-auth/admin/accounts/{zid}/logouts", { path: { zid } })).logouts;
type Logout = Awaited<ReturnType<typeof logoutsOf>>[number];

const WHY: Record<Logout["why"], string> = {
  signed_out: "Signed out",
  suspended: "Suspended",
  deleted: "Account deleted",
  succeeded: "A successor took over",
  consent_withdrawn: "Consent withdrawn",
  groups: "No longer in an allowed group",
  application_changed: "The application was changed or deleted",
  sign_in_again: "Their sign-in no longer counts",
};

function retrying(context: Context, { name, failed_ids }: Logout): HTMLElement {
  const left = [...failed_ids];
  const element = asking(context, "Try again", () => ({
    title: "Try again?",
    text: `The logout will be sent to ${isolated(name)} again. Mend the cause first.`,
    submit: "Try again",
    run: () => settle(context, "POST", left).then(() => "Queued again."),
  }));
  element.ariaLabel = `Try again: ${name}`;
  return element;
}

function row(context: Context, logout: Logout): HTMLElement {
  const { why, at, sessions, told, state, cause, failed_ids } = logout;
  return h(
    "li",
    {},
    h(
      "div",
      { class: "what" },
      tags(h("strong", {}, applicationLink(logout)), deliveryTag(logout, "Told")),
      hint(
        `${WHY[why] ?? why} · `,
        relative(at),
        sessions > 1 &&
          ` · Told of ${told < sessions ? `${number(told)} of ` : ""}${count(sessions, "session")}`,
      ),
      state !== "sent" && cause && h("p", { class: "hint cause" }, cause),
    ),
    failed_ids.length > 0 && h("div", { class: "actions" }, retrying(context, logout)),
  );
}

/** `zids` are the account's and any earlier one's, which has no page of its own. */
export function logoutsSection(context: Context, zids: string[], connected: Connected[]): HTMLElement {
  const list = liveList("Logouts", (logout: Logout) => row(context, logout));
  const none = muted("No application has been told anything in the last 30 days.");
  let logouts: Logout[] = [];
  let whole = false;
  const showAll = () => {
    whole = true;
    draw();
    list.element.children[FIRST_ROWS]?.querySelector("a")?.focus();
  };
  const more = h("div", {}, button("Show all", showAll, { class: "small" }));

  function draw(): void {
    // What still needs attention is never folded away.
    const shown = logouts.filter(({ state }, at) => whole || at < FIRST_ROWS || state !== "sent");
    list.show(shown);
    none.hidden = logouts.length > 0;
    more.hidden = shown.length === logouts.length;
  }

  let looksLeft = connected.length > 0 ? LOOKS_FOR_NEWS : 0;
  async function look(): Promise<boolean> {
    logouts = (await Promise.all(zids.map(logoutsOf))).flat();
    draw();
    return --looksLeft < 0 && logouts.every(({ state }) => state !== "queued");
  }

  return section(
    "Logouts sent to applications",
    loaded(async () => {
      if (!(await look())) void watch(list.element, look);
      return [list.element, none, more];
    }),
  );
}
