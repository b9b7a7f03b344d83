/** A webhook's secret. While it is being replaced, each delivery is signed with the old one too. */

import { hint, section, setting, when } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { fill, h } from "../../../ui/dom.ts";
import { textField } from "../../../ui/fields.ts";
import type { Context } from "../context.ts";
import { asking, relabelled, shownOnce } from "../parts.ts";
import type { Webhook } from "./fields.ts";

export function secretSection(context: Context, webhook: Webhook, fresh?: string | null): HTMLElement {
  const current = h("div", { class: "stack", tabindex: -1 });
  const old = h("div");
  const after = () => current.focus();

  async function change(body: { rotate_secret?: true; keep_old_hours: number }): Promise<void> {
    const { secret, old_secrets_until } = await context
      .change(() => api("POST", "/api/zeq-auth/admin/webhooks/{id}", { path: { id: webhook.id }, body }))
      .catch(relabelled({ keep_old_hours: "the hours set to" }));
    draw(secret, old_secrets_until);
  }

  const replace = asking(context, "Replace secret", () => {
    const hours = textField("Hours to keep the old secret", {
      type: "number",
      min: 0,
      max: 168,
      required: true,
      value: 24,
      hint: "Up to 168, which is a week. With 0 it ends at once.",
    });
    return {
      title: "Replace the signing secret?",
      text: "For a while each delivery is signed with both secrets, so none is refused while you give the receiver the new one.",
      fields: [hours.element],
      submit: "Replace secret",
      run: () =>
        change({ rotate_secret: true, keep_old_hours: hours.input.valueAsNumber }).then(
          () => "Secret replaced.",
        ),
      after,
    };
  });
  const end = asking(context, "End old secret now", () => ({
    title: "End the old secret now?",
    text: "A receiver that does not have the newest secret will refuse every delivery until it does.",
    submit: "End old secret now",
    danger: true,
    run: () => change({ keep_old_hours: 0 }).then(() => "The old secret has ended."),
    after,
  }));

  function draw(secret: string | null | undefined, until: string | null): void {
    if (secret) fill(current, shownOnce("Signing secret", secret));
    old.hidden = !until;
    fill(
      old,
      until && setting(["Old secret"], `Deliveries are signed with it too, until ${when(until)}.`, end),
    );
  }

  fill(current, setting(["Signing secret"], "Shown only when it is made.", replace));
  draw(fresh, webhook.old_secrets_until);
  return section(
    "Secret",
    hint("With this and any Standard Webhooks library, the receiver checks who sent a delivery."),
    current,
    old,
  );
}
