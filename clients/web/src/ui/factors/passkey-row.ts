import "./factors.css";
import type { Passkey } from "../../sdk/replies.ts";
import { hint, when } from "../account/parts.ts";
import { type Child, h } from "../dom.ts";

export function passkeyRow({ name, created_at, last_used_at }: Passkey, ...controls: Child[]): HTMLElement {
  const used = last_used_at ? `Last used ${when(last_used_at)}` : "Not used yet";
  return h(
    "li",
    {},
    h("div", {}, h("strong", {}, h("bdi", {}, name)), hint(`Added ${when(created_at)} · ${used}`)),
    h("div", { class: "row" }, ...controls),
  );
}
