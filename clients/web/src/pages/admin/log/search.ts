/** Searches the log in the browser, which holds all of it. */

import { count, number } from "../../../ui/count.ts";
import { type Child, h } from "../../../ui/dom.ts";
import { messageOf } from "../../../ui/messages.ts";
import { keepInAddress, matcher, pagedList, searchField, selectField } from "../lists.ts";
import { type Entry, entryRow } from "./entry.ts";
import { MOST_PEOPLE, type Names } from "./names.ts";

const PAGE = 30;

export function searchableLog(entries: Entry[], names: Names, query: URLSearchParams): Child[] {
  const actions = [...new Set(entries.flatMap(({ actions }) => actions))].sort();
  const text = searchField("Search", "Any words", query.get("q"));
  const person = searchField("Person", "Name or email", query.get("person"));
  const options = { "": "Any", ...Object.fromEntries(actions.map((action) => [action, action])) };
  const action = selectField<string>("Action", options, query.get("action"));
  const list = pagedList("Entries, newest first", (entry: Entry) => entryRow(entry, names.nameOf), PAGE);
  const status = h("p", { class: "hint", role: "status" });
  const filter = () => ({
    q: text.input.value.trim(),
    person: person.input.value.trim(),
    action: action.value(),
  });

  async function draw(): Promise<void> {
    let caveat = "";
    if (filter().q || filter().person) {
      status.textContent = "Searching…";
      caveat = await names.readDirectory().then(
        (whole) =>
          whole
            ? ""
            : ` Only the first ${number(MOST_PEOPLE)} people were searched by name. A Zeq ID always works.`,
        (error) => ` Today's names could not be searched: ${messageOf(error)}`,
      );
    }
    const wanted = filter();
    const [hasText, hasPerson] = [matcher(wanted.q), matcher(wanted.person)];
    const found = entries.filter(({ actions, by, verb, subject, target, changes }) => {
      if (wanted.action && !actions.includes(wanted.action)) return false;
      const [doer, other] = [names.wordsFor(by), subject ? names.wordsFor(target) : []];
      return (
        (hasPerson(doer) || ((subject === "people" || subject === "invitations") && hasPerson(other))) &&
        hasText([...doer, verb, ...actions, ...other, ...changes.flatMap(Object.values)])
      );
    });
    list.show(found);
    const filtered = Object.values(wanted).some(Boolean);
    status.textContent = filtered ? `Found ${count(found.length, "entry", "entries")}.${caveat}` : "";
  }
  const oninput = () => {
    keepInAddress("log", filter());
    void draw();
  };
  list.show([]);
  void draw();
  const filters = h(
    "div",
    { class: "filters", role: "search", oninput },
    text.element,
    person.element,
    action.element,
  );
  return [filters, status, list.element];
}
