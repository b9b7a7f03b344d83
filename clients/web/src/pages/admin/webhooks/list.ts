import { hint } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { h } from "../../../ui/dom.ts";
import type { Screen } from "../context.ts";
import { empty, heading, named, relative, tag, tags } from "../parts.ts";
import type { Webhook } from "./fields.ts";

const MOST_WEBHOOKS = 20;

function row({ id, url, events, created_at, old_secrets_until }: Webhook): HTMLElement {
  const link = h("a", { class: "title", href: `#webhooks/${id}` }, named(url));
  return h(
    "li",
    {},
    h(
      "div",
      { class: "what" },
      tags(link, old_secrets_until && tag("Changing secret", "plain")),
      hint(events.join(", ")),
    ),
    h("span", { class: "hint end" }, "Added ", relative(created_at)),
  );
}

export async function webhooksScreen(): Promise<Screen> {
  const { webhooks } = await api("GET", "/api/zeq-auth/admin/webhooks");
  const full = webhooks.length >= MOST_WEBHOOKS;
  const add = h("a", { class: "button primary", href: "#webhooks/new" }, "Add a webhook");
  return {
    title: "Webhooks",
    content: [
      heading("Webhooks", "Tell your own systems when someone joins, changes or leaves.", !full && add),
      webhooks.length > 0
        ? h("ul", { class: "rows", "aria-label": "Webhooks" }, ...webhooks.map(row))
        : empty(
            "No webhooks yet",
            "A webhook is an address of yours that gets a signed message about each such event, so that it can erase a leaver's data, for example. To sign people out of an application, give that application a back-channel logout URI instead.",
          ),
      full && hint(`There can be ${MOST_WEBHOOKS} at most. To add one, delete another.`),
    ],
  };
}
