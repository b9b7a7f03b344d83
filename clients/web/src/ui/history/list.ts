/** Sign-in history, newest first, fetched as more is asked for. */

import "./history.css";
import { count } from "../count.ts";
import { button, type Child, fill, h } from "../dom.ts";
import { messageOf } from "../messages.ts";
import { listProviders, type Provider } from "../providers.ts";
import { type HistoryPage, type Naming, type SignIn, signInRow } from "./entry.ts";

const MORE_ROWS = 50;
/** For one press. A page can be short or empty, and still have a next one. */
const MOST_REQUESTS = 10;

interface Options extends Naming {
  read(after: string | undefined): Promise<HistoryPage>;
  first: number;
  /** What is said while the service keeps no history. */
  off: Child[];
  /** Says where a wrong Simple password goes. */
  nobody: string;
  /** In place of "Show more". */
  link?: HTMLElement;
}

export function signInList(options: Options): HTMLElement {
  const list = h("ul", { class: "history", "aria-label": "Sign-ins, newest first" });
  const status = h("p", { class: "hint", role: "status" });
  const about = h("p", { class: "hint" });
  const more = button("Show more", () => attempt(MORE_ROWS), { class: "small" });
  const onward = options.link ?? more;
  const waiting: SignIn[] = [];
  let last: HistoryPage | undefined;
  let providers: Provider[] | undefined;
  let busy = false;

  const unread = () => !last || last.next !== null;

  async function reveal(wanted: number): Promise<void> {
    for (let made = 0; made < MOST_REQUESTS && waiting.length < wanted && unread(); made++) {
      last = await options.read(last?.next ?? undefined);
      waiting.push(...last.sign_ins);
    }
    if (!last?.days) {
      onward.hidden = true;
      return fill(status, ...options.off);
    }
    if (waiting.some(({ provider }) => provider)) providers ??= await listProviders().catch(() => []);
    const rows = waiting.splice(0, wanted).map((entry) => signInRow(entry, providers ?? [], options));
    list.append(...rows);
    if (document.activeElement === more) rows[0]?.querySelector("summary")?.focus();
    const [shown, older] = [list.childElementCount, waiting.length > 0 || unread()];
    onward.hidden = !older && !(options.link && shown > 0);
    const extent = `${shown > 0 ? count(shown, "entry", "entries") : "No sign-ins"}`;
    if (!older) fill(status, `${extent}.`);
    else if (rows.length < wanted) fill(status, `${extent} so far. Older ones have not been searched yet.`);
    else fill(status, `The newest ${extent}.`);
    fill(about, `Sign-ins are kept for ${count(last.days, "day")}. ${options.nobody}`);
  }

  async function attempt(wanted: number): Promise<void> {
    if (busy) return;
    busy = true;
    fill(status, "Loading…");
    try {
      await reveal(wanted);
    } catch (error) {
      onward.hidden = true;
      fill(
        status,
        messageOf(error),
        " ",
        button("Try again", () => attempt(wanted), { class: "link" }),
      );
    } finally {
      busy = false;
    }
  }

  onward.hidden = true;
  void attempt(options.first);
  return h(
    "div",
    { class: "stack sign-ins" },
    list,
    h("div", { class: "row spread" }, status, onward),
    about,
  );
}
