import { fill, h } from "../../../ui/dom.ts";
import type { Context, Screen } from "../context.ts";
import { keepInAddress, searchField, selectField } from "../lists.ts";
import { heading } from "../parts.ts";
import { historyOf } from "./source.ts";

const ROWS = 50;
const OUTCOMES = { "": "Any", signed_in: "Signed in", refused: "Refused", interrupted: "Second step asked" };

export async function signInsScreen({ admin }: Context, query: URLSearchParams): Promise<Screen> {
  const clients = (await admin.clients()).toSorted((a, b) => a.name.localeCompare(b.name));
  const names = new Map([["", "Any"], ...clients.map(({ client_id, name }) => [client_id, name] as const)]);
  const linked = query.get("client_id") ?? "";
  if (!names.has(linked)) names.set(linked, "A deleted application");

  const person = searchField("Person", "Email, username or Zeq ID, then Enter", query.get("zid"));
  const application = selectField<string>("Application", Object.fromEntries(names), linked);
  const outcome = selectField("Outcome", OUTCOMES, query.get("outcome"));
  const results = h("div", { class: "card" });
  const filter = () => ({
    zid: person.input.value.trim(),
    client_id: application.value(),
    outcome: outcome.value() || undefined,
  });

  let drawn = "";
  const draw = () => {
    drawn = JSON.stringify(filter());
    fill(results, historyOf(filter(), ROWS));
  };
  const onchange = () => {
    if (JSON.stringify(filter()) === drawn) return;
    keepInAddress("sign-ins", filter());
    draw();
  };
  // Only a whole name finds someone, so typing waits for Enter. Clearing need not.
  person.input.addEventListener("input", () => person.input.value || onchange());
  draw();
  return {
    title: "Sign-ins",
    content: [
      heading("Sign-ins", "Who signed in to what, and who was refused."),
      h(
        "div",
        { class: "filters", role: "search", onchange },
        person.element,
        application.element,
        outcome.element,
      ),
      results,
    ],
  };
}
