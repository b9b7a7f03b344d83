import { section } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { fill, h } from "../../../ui/dom.ts";
import { PLAIN, textField } from "../../../ui/fields.ts";
import { form } from "../../../ui/form.ts";
import { notice } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { named } from "../parts.ts";
import { watch } from "../watch.ts";

export function testSection(context: Context): HTMLElement {
  const to = textField("To", { ...PLAIN, inputmode: "email", required: true, value: context.me.email ?? "" });
  const result = h("div", { role: "status" });
  const onSubmit = async () => {
    fill(result);
    const body = { to: to.input.value.trim() };
    const { id } = await context.change(() => api("POST", "/api/zeq-auth/admin/mail/test", { body }));
    const waiting = notice("info", "Waiting for the mail server's answer…");
    fill(result, waiting);
    void watch(waiting, async () => {
      const { state, cause } = await api("GET", "/api/zeq-auth/admin/outbox/{id}", { path: { id } });
      if (state === "queued" || !waiting.isConnected) return false;
      fill(
        result,
        state === "sent"
          ? notice(
              "success",
              "The message to ",
              named(body.to),
              " was accepted. Check that it arrives, and not as spam.",
            )
          : notice("error", h("strong", {}, "It was not sent. "), cause),
      );
      return true;
    }).then(() => fill(waiting, "There was no answer. The service's worker may not be running."));
  };
  return section("Test", form({ submit: "Send a test message", onSubmit }, to.element), result);
}
