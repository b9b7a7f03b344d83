/** What a webhook was sent, a page at a time. It follows whatever is still on its way. */

import { hint, loaded, section } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { count } from "../../../ui/count.ts";
import { button, h } from "../../../ui/dom.ts";
import { messageOf, toast } from "../../../ui/messages.ts";
import { muted } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { liveList } from "../lists.ts";
import { deliveryTag, personLink, relative, tags } from "../parts.ts";
import { watch } from "../watch.ts";

const ROUTE = "/api/zeq-auth/admin/webhooks/{id}/deliveries";

const pageOf = (id: string, after?: string) => api("GET", ROUTE, { path: { id }, query: { after } });
type Delivery = Awaited<ReturnType<typeof pageOf>>["deliveries"][number];

/** One press at a time, so that a double click sends nothing twice. */
function control(label: string, run: () => Promise<unknown>, name = label): HTMLElement {
  const onClick = async () => {
    if (element.ariaDisabled) return;
    element.ariaDisabled = "true";
    await run().catch((error) => toast(messageOf(error)));
    element.ariaDisabled = null;
  };
  const element = button(label, onClick, { class: "small", "aria-label": name });
  return element;
}

function row(delivery: Delivery, sendAgain: () => Promise<void>): HTMLElement {
  const { payload, state, cause, attempts, created_at } = delivery;
  const again = control("Send again", sendAgain, `Send again: ${payload.type}, ${payload.data.zid}`);
  return h(
    "li",
    {},
    h(
      "div",
      { class: "what" },
      tags(h("span", { class: "title" }, payload.type), deliveryTag(delivery, "Delivered")),
      hint(
        personLink(payload.data.zid),
        " · ",
        relative(created_at),
        attempts > 1 && ` · Tried ${count(attempts, "time")}`,
      ),
      state !== "sent" && cause && h("p", { class: "hint cause" }, cause),
      h(
        "details",
        {},
        h("summary", {}, "Payload"),
        h("code", { class: "value" }, JSON.stringify(payload, null, 2)),
      ),
    ),
    state !== "queued" && h("div", { class: "actions" }, again),
  );
}

export function deliveriesSection(context: Context, id: string): HTMLElement {
  const list = liveList("Deliveries", (delivery: Delivery) =>
    row(delivery, () => send({ again: delivery.id })),
  );
  const none = muted("Nothing has been sent in the last 30 days.");
  const newest = control("Newest", () => show().then(toTop));
  const older = control("Older", () => show(next).then(toTop));
  const paging = h("div", { class: "row" }, newest, older);
  const toTop = () => element.querySelector("h2")?.focus();
  let current: string | undefined;
  let next: string | undefined;
  let turns = 0;

  async function show(after?: string): Promise<void> {
    const turn = ++turns;
    current = after;
    const look = async () => {
      const page = turn === turns && (await pageOf(id, after));
      if (!page || turn !== turns) return true;
      list.show(page.deliveries);
      next = page.next ?? undefined;
      none.hidden = page.deliveries.length > 0 || Boolean(after);
      newest.hidden = !after;
      older.hidden = !next;
      paging.hidden = !after && !next;
      return page.deliveries.every(({ state }) => state !== "queued");
    };
    if (!(await look())) void watch(list.element, look);
  }

  async function send(body: { again?: string }): Promise<void> {
    await context.change(() => api("POST", ROUTE, { path: { id }, body }));
    toast(body.again ? "Queued again." : "Test queued.");
    // One that is sent again keeps its place, but its button goes.
    await show(body.again && current);
    if (body.again) element.querySelector("h2")?.focus({ preventScroll: true });
  }

  const element = section(
    "Recent deliveries",
    loaded(async () => {
      await show();
      const controls = h(
        "div",
        { class: "row" },
        control("Send a test", () => send({})),
        control("Refresh", () => show()),
      );
      return [controls, list.element, none, paging];
    }),
  );
  return element;
}
