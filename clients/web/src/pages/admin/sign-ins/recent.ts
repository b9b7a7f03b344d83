import { section } from "../../../ui/account/parts.ts";
import { h } from "../../../ui/dom.ts";
import type { Context } from "../context.ts";
import { historyOf } from "./source.ts";

const ROWS = 5;

/** For a person's or an application's page. */
export function recentSignIns(_: Context, whose: { zid: string } | { client_id: string }): HTMLElement {
  const link = h("a", { href: `#sign-ins?${new URLSearchParams(whose)}` }, "See all sign-ins");
  return section("Recent sign-ins", historyOf(whose, ROWS, link));
}
