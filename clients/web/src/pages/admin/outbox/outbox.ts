/** What has not gone out, of whatever topic. */

import { hint } from "../../../ui/account/parts.ts";
import { api } from "../../../ui/api.ts";
import { count, number } from "../../../ui/count.ts";
import { button, type Child, h } from "../../../ui/dom.ts";
import { muted } from "../../../ui/view.ts";
import type { Context, Screen } from "../context.ts";
import { pagedList } from "../lists.ts";
import { asking, heading, isolated, named, relative, tag, tags } from "../parts.ts";
import { mailSections } from "./mail.ts";
import { settle } from "./settle.ts";

const MOST_FAILED = 1000;
const TOPICS: Record<string, string> = {
  mail: "Mail",
  logout: "Logout",
  webhook: "Webhook",
  job: "Background work",
};

const outboxPage = (after?: string) => api("GET", "/api/zeq-auth/admin/outbox", { query: { after } });
type Message = Awaited<ReturnType<typeof outboxPage>>["failed"][number];

async function readOutbox() {
  const outbox = await outboxPage();
  while (outbox.next && outbox.failed.length < MOST_FAILED) {
    const { failed, next } = await outboxPage(outbox.next);
    outbox.failed.push(...failed);
    outbox.next = next;
  }
  return outbox;
}

function settling(context: Context, method: "POST" | "DELETE", messages: Message[]): HTMLElement {
  const [only] = messages.length === 1 ? messages : [];
  const which = only ? `The message to ${isolated(only.to)}` : `These ${number(messages.length)} messages`;
  const retry = method === "POST";
  const label = retry ? (only ? "Try again" : "Try all again") : only ? "Dismiss" : "Dismiss all";
  const left = messages.map(({ id }) => id);
  const element = asking(context, label, () => ({
    title: `${label}?`,
    text: retry ? `${which} will be queued again. Mend the cause first.` : `${which} will never be sent.`,
    submit: label,
    danger: !retry,
    async run() {
      await settle(context, method, left);
      return `${count(messages.length, "message")} ${retry ? "queued again" : "dismissed"}.`;
    },
  }));
  if (only) element.ariaLabel = `${label}: ${only.what}, to ${only.to}`;
  return element;
}

const choices = (context: Context, messages: Message[]) =>
  h("div", { class: "actions" }, settling(context, "POST", messages), settling(context, "DELETE", messages));

function row(context: Context, message: Message): HTMLElement {
  const { topic, what, to, state, cause, attempts, created_at, next_attempt_at } = message;
  const dueAt = Date.parse(next_attempt_at ?? "");
  const waitMs = dueAt - Date.now();
  return h(
    "li",
    {},
    h(
      "div",
      { class: "what" },
      tags(h("span", { class: "title" }, named(to)), tag(TOPICS[topic] ?? topic, "plain")),
      hint(
        `${what} · Queued `,
        relative(created_at),
        attempts > 0 ? ` · Tried ${count(attempts, "time")}` : " · Not tried yet",
        waitMs > 0 && h("span", {}, " · Next try ", waitMs < 60_000 ? "within a minute" : relative(dueAt)),
      ),
      cause && h("p", { class: "hint cause" }, cause),
    ),
    state === "failed" && choices(context, [message]),
  );
}

function part(
  context: Context,
  title: string,
  messages: Message[],
  more: boolean,
  none: string,
  all?: Child,
) {
  const total = `${more ? "the first " : ""}${number(messages.length)}`;
  return h(
    "div",
    { class: "stack" },
    h("div", { class: "row spread" }, h("h2", { tabindex: -1 }, `${title} (${total})`), all),
    messages.length === 0 && muted(none),
    pagedList(title, (message: Message) => row(context, message), 20).show(messages),
  );
}

export async function outboxScreen(context: Context): Promise<Screen> {
  const [mail, { failed, next, waiting, more_waiting }] = await Promise.all([
    mailSections(context),
    readOutbox(),
  ]);
  const all = failed.length > 1 && choices(context, failed);
  return {
    title: "Outbox",
    content: [
      heading(
        "Outbox",
        "Mail, logouts and webhooks that have not gone out.",
        button("Refresh", context.refresh),
      ),
      part(context, "Failed", failed, next !== null, "Nothing has failed.", all),
      part(context, "Waiting", waiting, more_waiting, "Nothing is waiting to go out."),
      ...mail,
    ],
  };
}
