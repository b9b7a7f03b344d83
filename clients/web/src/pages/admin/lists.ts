/** For lists that the page holds whole: searching them, and drawing only as much as is asked for. */

import { number } from "../../ui/count.ts";
import { button, fill, h } from "../../ui/dom.ts";
import { labelled, PLAIN, textField } from "../../ui/fields.ts";

export function selectField<Value extends string>(
  label: string,
  options: Record<Value, string>,
  initial?: string | null,
  hint?: string,
) {
  const choices = Object.entries<string>(options).map(([value, text]) =>
    h("option", { value, selected: value === initial }, text),
  );
  const field = labelled(label, h("select", {}, ...choices), hint);
  return { ...field, value: () => field.input.value as Value };
}

export const searchField = (label: string, placeholder: string, value: string | null) =>
  textField(label, { ...PLAIN, type: "search", maxlength: 254, placeholder, value: value ?? "" });

/** So that Back, or drawing the screen again, returns to the same list. */
export function keepInAddress(tab: string, filter: Record<string, string | undefined>): void {
  const given = new URLSearchParams();
  for (const [name, value] of Object.entries(filter)) if (value) given.set(name, value);
  history.replaceState(null, "", `#${tab}?${given}`.replace(/\?$/, ""));
}

const fold = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Wants every word, in any order, whatever its case and accents. */
export function matcher(query: string): (texts: (string | null | undefined)[]) => boolean {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return (texts) => {
    const whole = words.length > 0 ? fold(texts.join("\n")) : "";
    return words.every((word) => whole.includes(word));
  };
}

/** For a list that is read again and again. A row that has not changed keeps its focus, and stays open. */
export function liveList<Item>(label: string, rowOf: (item: Item) => HTMLElement) {
  const element = h("ul", { class: "rows", "aria-label": label });
  let rows = new Map<string, HTMLElement>();
  const show = (items: Item[]) => {
    const before = rows;
    rows = new Map();
    for (const item of items) {
      const key = JSON.stringify(item);
      rows.set(key, before.get(key) ?? rowOf(item));
    }
    for (const [key, row] of before) if (!rows.has(key)) row.remove();
    for (const [at, row] of [...rows.values()].entries())
      if (element.children[at] !== row) element.insertBefore(row, element.children[at] ?? null);
  };
  return { element, show };
}

export function pagedList<Item>(label: string, rowOf: (item: Item) => HTMLElement, size = 50) {
  const list = h("ul", { class: "rows", "aria-label": label });
  const extent = h("p", { class: "hint" });
  let items: Item[] = [];
  const reveal = () => {
    const first = list.childElementCount;
    const rows = items.slice(first, first + size).map(rowOf);
    list.append(...rows);
    extent.textContent = `The first ${number(list.childElementCount)} of ${number(items.length)}`;
    end.hidden = list.childElementCount === items.length;
    return rows[0];
  };
  const showMore = () => {
    const row = reveal();
    row?.setAttribute("tabindex", "-1");
    row?.focus();
  };
  const end = h("div", { class: "row spread" }, extent, button("Show more", showMore, { class: "small" }));
  const element = h("div", { class: "stack" }, list, end);
  const show = (all: Item[]) => {
    items = all;
    element.hidden = all.length === 0;
    fill(list);
    reveal();
    return element;
  };
  return { element, show };
}
