/** A webhook's address and events, for adding one and for changing one. */

import type { Schemas } from "../../../sdk/described.ts";
import { h } from "../../../ui/dom.ts";
import { PLAIN, textField } from "../../../ui/fields.ts";
import { option } from "../parts.ts";

export type Webhook = Schemas["Webhook"];
type Event = Webhook["events"][number];

const EVENTS: Record<Event, string> = {
  "person.created": "Someone got an account.",
  "person.updated": "Their name, email, username, groups or role changed, or a successor took over.",
  "person.suspended": "An admin suspended them.",
  "person.restored": "Their suspension was lifted.",
  "person.deleted": "Their account was deleted.",
};

export function webhookFields(webhook?: Webhook) {
  const url = textField("URL", {
    ...PLAIN,
    class: "mono",
    inputmode: "url",
    required: true,
    placeholder: "https://app.example.com/webhooks/zeq",
    value: webhook?.url ?? "",
    hint: "Where each event is posted: https, at a public address.",
  });
  const boxes = (Object.keys(EVENTS) as Event[]).map((event) => ({
    event,
    ...option(event, webhook?.events.includes(event) ?? true, EVENTS[event]),
  }));
  const events = h(
    "fieldset",
    { class: "options" },
    h("legend", {}, "Events"),
    ...boxes.map(({ element }) => element),
  );
  const value = () => {
    const chosen = boxes.filter(({ input }) => input.checked).map(({ event }) => event);
    if (chosen.length === 0) throw new Error("Choose at least one event.");
    return { url: url.input.value.trim(), events: chosen };
  };
  return { elements: [url.element, events], value };
}
