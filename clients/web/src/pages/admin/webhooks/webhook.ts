import { section, setting, when } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { fill, h } from "../../../ui/dom.ts";
import { form } from "../../../ui/form.ts";
import { toast } from "../../../ui/messages.ts";
import { card } from "../../../ui/view.ts";
import type { Context, Screen } from "../context.ts";
import { asking, backTo, guarded, heading, isolated, leaveFor, named } from "../parts.ts";
import { edited } from "../profile-fields.ts";
import { deliveriesSection } from "./deliveries.ts";
import { type Webhook, webhookFields } from "./fields.ts";
import { secretSection } from "./secret.ts";

const ROUTE = "/api/zeq-auth/admin/webhooks/{id}";

/** Carries a new webhook's secret to its page, which then needs no request that could fail. */
let justAdded: (Webhook & { secret: string | null }) | undefined;

const back = () => backTo("#webhooks", "All webhooks");

export function newWebhookScreen(context: Context): Screen {
  const fields = webhookFields();
  const onSubmit = async () => {
    const body = fields.value();
    justAdded = await context.change(() => api("POST", "/api/zeq-auth/admin/webhooks", { body }));
    leaveFor(`#webhooks/${justAdded.id}`);
  };
  const cancel = h("a", { class: "button", href: "#webhooks" }, "Cancel");
  const element = guarded(form({ submit: "Add webhook", actions: [cancel], onSubmit }, ...fields.elements));
  return { title: "Add a webhook", content: [back(), heading("Add a webhook"), card(element)] };
}

export async function webhookScreen(context: Context, id: string): Promise<Screen> {
  const path = { id };
  const added = justAdded?.id === id ? justAdded : undefined;
  justAdded = undefined;
  const webhook = added ?? (await api("GET", ROUTE, { path }));

  const address = named(webhook.url);
  const fields = webhookFields(webhook);
  let saved = fields.value();
  // Nothing here draws the screen again, since it may be showing a secret.
  const onSubmit = async () => {
    const typed = fields.value();
    const body = edited(saved, typed);
    const changed = Object.keys(body).length > 0;
    if (changed) fill(address, (await context.change(() => api("POST", ROUTE, { path, body }))).url);
    saved = typed;
    delete element.dataset.unsaved;
    toast(changed ? "Webhook saved." : "Nothing was changed.");
  };
  const element = guarded(form({ submit: "Save changes", onSubmit }, ...fields.elements));

  const question = () => ({
    title: "Delete this webhook?",
    text: `Nothing more will be sent to ${isolated(saved.url)}, not even what is waiting.`,
    submit: "Delete webhook",
    run: () => context.change(() => api("DELETE", ROUTE, { path })).then(() => "Webhook deleted."),
    after: () => leaveFor("#webhooks"),
  });
  const deletion = asking(context, "Delete webhook", question, true);
  return {
    title: "Webhook",
    content: [
      back(),
      heading("Webhook", h("span", {}, address, ` · Added ${when(webhook.created_at)}`)),
      secretSection(context, webhook, added?.secret),
      section("Settings", element),
      deliveriesSection(context, id),
      section("Delete", setting(["Delete this webhook"], "This cannot be undone.", deletion)),
    ],
  };
}
