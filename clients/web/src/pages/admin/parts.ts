/** What the console's screens are made of. */

import { when } from "../../ui/account/parts.ts";
import { openDialog } from "../../ui/dialog.ts";
import { button, type Child, h, uniqueId } from "../../ui/dom.ts";
import { checkbox } from "../../ui/fields.ts";
import { form } from "../../ui/form.ts";
import { messageOf, toast } from "../../ui/messages.ts";
import { copyable } from "../../ui/transfer.ts";
import { muted, notice, stack } from "../../ui/view.ts";
import type { Context } from "./context.ts";

/** Someone's own text. A right-to-left name must not reorder the words around it. */
export const named = (text: string): HTMLElement => h("bdi", {}, text);

/** As `named`, inside a plain string. */
export const isolated = (text: string): string => `\u2068${text}\u2069`;

/** As in "Wiki, Chat, and Grafana". */
export const listed = (names: string[], type?: "disjunction"): string =>
  new Intl.ListFormat("en", { type }).format(names.map(isolated));

export function heading(title: Child, about?: Child, ...actions: Child[]): HTMLElement {
  const text = h("div", {}, h("h1", { tabindex: -1 }, title), about && muted(about));
  return h("div", { class: "heading" }, text, ...actions);
}

export const backTo = (href: string, label: string): HTMLElement => h("a", { href, class: "back" }, label);

/** Leads to the command that changes a parameter. */
export const parameterLink = (name: string): HTMLElement => h("a", { href: `#settings/${name}` }, name);

export const personLink = (zid: string): HTMLElement => h("a", { href: `#people/${zid}` }, zid);

export const tag = (text: string, tone = ""): HTMLElement => h("span", { class: `badge ${tone}` }, text);

/** How a logout or a webhook's delivery stands. One that waits and has a cause has been tried already. */
export function deliveryTag(
  { state, cause }: { state: string; cause: string | null },
  sent: string,
): HTMLElement {
  if (state === "sent") return tag(sent, "good");
  if (state === "failed") return tag("Failed", "bad");
  return cause ? tag("Will be tried again", "risky") : tag("Sending", "plain");
}

export const tags = (...children: Child[]): HTMLElement => h("span", { class: "tags" }, ...children);

export const avatar = (name: string): HTMLElement =>
  h("span", { class: "initial", "aria-hidden": "true" }, [...name.trim()][0]?.toUpperCase());

export function empty(title: string, text: string, action?: Child): HTMLElement {
  return h("div", { class: "card empty" }, h("h2", {}, title), muted(text), action);
}

/** Labelled values. */
export function facts(entries: Record<string, Child>): HTMLElement {
  const pairs = Object.entries(entries).map(([label, value]) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value || h("span", { class: "muted" }, "None"))),
  );
  return h("dl", { class: "facts" }, ...pairs);
}

/** A checkbox, and what it does. */
export function option(label: string, checked: boolean, ...hint: Child[]) {
  const id = uniqueId();
  const { element, input } = checkbox(label, { checked, "aria-describedby": id });
  return { input, element: h("div", { class: "option" }, element, h("p", { class: "hint", id }, ...hint)) };
}

/** Once something is typed, leaving the screen asks first. */
export function guarded(element: HTMLFormElement): HTMLFormElement {
  element.addEventListener("input", () => {
    element.dataset.unsaved = "What you typed has not been saved.";
  });
  return element;
}

/** A secret that the service gives once. Until it is copied, leaving the screen asks first. */
export function shownOnce(label: string, secret: string): HTMLElement {
  const value = copyable(label, secret);
  const element = stack(value, notice("warning", "Copy the secret now: it is not shown again."));
  element.dataset.unsaved = `The ${label.toLowerCase()} has not been copied, and it is not shown again.`;
  for (const event of ["click", "copy"]) value.addEventListener(event, () => delete element.dataset.unsaved);
  return element;
}

/** Leaves the screen of something that was deleted, where nothing is left to save. */
export function leaveFor(place: string): void {
  for (const part of document.querySelectorAll("[data-unsaved]")) part.removeAttribute("data-unsaved");
  location.replace(place);
}

/** The service names a field as its API does, and a form has other labels. */
export function relabelled(labels: Record<string, string>): (error: Error) => never {
  return (error) => {
    throw new Error(messageOf(error).replace(/\b[a-z]+(_[a-z]+)+\b/g, (name) => labels[name] ?? name));
  };
}

const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

/** "3 hours ago" or "in 7 days", and a date for what is further off. */
export function relative(time: string | number): HTMLElement {
  const date = new Date(time);
  const seconds = (date.getTime() - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= size * 0.98) ?? [];
  let text =
    unit && size ? new Intl.RelativeTimeFormat("en").format(Math.round(seconds / size), unit) : "just now";
  if (Math.abs(seconds) > 30 * 86_400) text = date.toLocaleDateString(undefined, { dateStyle: "medium" });
  return h("time", { datetime: date.toISOString(), title: when(time) }, text);
}

interface Question {
  title: string;
  text: Child;
  submit: string;
  danger?: boolean;
  fields?: Child[];
  /** Returns the words that say it is done. If it throws, the dialog stays and shows why. */
  run(): Promise<string>;
  /** In place of drawing the screen again. */
  after?(): unknown;
}

/** Says what a change will do, and makes it only when told to. */
export function ask(
  context: Context,
  { title, text, submit, danger, fields = [], run, after }: Question,
): void {
  openDialog(title, (close) => {
    const onSubmit = async () => {
      const done = await run();
      close();
      await (after ?? context.refresh)();
      toast(done);
    };
    const cancel = button("Cancel", close, { autofocus: danger || fields.length === 0 });
    return [form({ submit, danger, actions: [cancel], onSubmit }, h("p", {}, text), ...fields)];
  });
}

/** The button that opens a question. */
export function asking(
  context: Context,
  label: string,
  question: () => Question,
  danger = false,
): HTMLElement {
  return button(label, () => ask(context, { danger, ...question() }), {
    class: danger ? "small destructive" : "small",
  });
}
