/** Works out how a CSV file is laid out. The person can overrule each finding. */

import { looksLikeAddress, namedFields, simplify } from "./columns.ts";
import { exporterOf } from "./exporters.ts";
import { isLikelyHeader } from "./likely.ts";
import { DELIMITERS, type Delimiter, glance, isBlank } from "./rows.ts";

export const LAYOUTS = {
  header: "Column names, then rows",
  bare: "Rows with no column names",
  keeper: "Keeper: folder, title, login, password…",
  enpass: "Enpass: labels and values in turn",
} as const;
export type Layout = keyof typeof LAYOUTS;

interface Start {
  readonly delimiter: Delimiter;
  readonly layout: Layout;
  /** The lines before the table. */
  readonly above: readonly string[];
  /** Where in the text the table starts. */
  readonly offset: number;
}

type Cells = readonly string[];

const HEADER_SEARCH_LINES = 20;

export function findStart(text: string, chosen: { delimiter?: Delimiter; layout?: Layout }): Start {
  const delimiters = chosen.delimiter ? [chosen.delimiter] : (Object.keys(DELIMITERS) as Delimiter[]);
  const header =
    (chosen.layout ?? "header") === "header" &&
    (findHeader(text, delimiters, (cells) => namedFields(cells).length > 1) ??
      findHeader(text, delimiters, isLikelyHeader));
  if (header && (chosen.layout || !isEnpass(glance(text.slice(header.offset), header.delimiter))))
    return header;

  const [hint = ""] = /^"?sep=.?"?[,;\t|]*(\r*\n|\r)/i.exec(text) ?? [];
  const table = text.slice(hint.length);
  const [delimiter = ","] = delimiters.toSorted((a, b) => evenness(table, b) - evenness(table, a));
  const rows = glance(table, delimiter);
  const layout = chosen.layout ?? (isEnpass(rows) ? "enpass" : isKeeper(rows) ? "keeper" : "bare");
  return { delimiter, layout, above: hint ? [hint] : [], offset: hint.length };
}

/** Older versions of Enpass start with this line, which names no real column. */
export function isEnpassLegend(cells: Cells): boolean {
  return cells.slice(0, 3).map(simplify).join() === "title,field,value";
}

/** The header settles the delimiter. Counting characters would not: passwords are full of them. */
function findHeader(
  text: string,
  delimiters: readonly Delimiter[],
  isHeader: (cells: Cells) => boolean,
): Start | undefined {
  const above: string[] = [];
  for (const { 1: line = "", index } of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    for (const delimiter of delimiters) {
      const [cells = []] = glance(line, delimiter);
      if (isEnpassLegend(cells)) return { delimiter, layout: "enpass", above, offset: index };
      const found = { delimiter, layout: "header", above, offset: index } as const;
      if (exporterOf(cells)) return found;
      // Below other rows, "user" and "password" are more likely someone's poor choice than column names.
      const isRow = (earlier: string) => (glance(earlier, delimiter)[0] ?? []).filter(Boolean).length > 2;
      if (isHeader(cells) && !above.some(isRow)) return found;
    }
    if (above.push(line) === HEADER_SEARCH_LINES) break;
  }
  return undefined;
}

/** A delimiter that splits every row is likely, and more so if it splits them alike. */
function evenness(text: string, delimiter: Delimiter): number {
  const widths = glance(text, delimiter).map(({ length }) => length);
  const split = widths.filter((width) => width > 1);
  const alike = Math.max(0, ...split.map((width) => split.filter((other) => other === width).length));
  return (2 * split.length + alike) / (widths.length || 1) + Math.min(...widths, 9) / 100;
}

function isEnpass(rows: readonly Cells[]): boolean {
  const [first = []] = rows;
  if (isEnpassLegend(first)) return true;
  if (exporterOf(first)) return false;
  const named = (cells: Cells, parity: number) => namedFields(cells.filter((_, at) => at % 2 === parity));
  const labelled = rows.filter((cells) => named(cells, 1).length > 1 && named(cells, 0).length < 2);
  // A header can pass for one such row, but not for two different ones, nor for most of the file.
  const different = new Set(labelled.map((cells) => simplify(cells.join()))).size;
  return different > 1 || 2 * different > rows.filter((cells) => !isBlank(cells.slice(2))).length;
}

function isKeeper(rows: readonly Cells[]): boolean {
  const addresses = (at: number) => rows.filter((cells) => looksLikeAddress(cells[at] ?? "")).length;
  return rows.every(({ length }) => length >= 7) && [0, 1, 2, 3].every((at) => addresses(at) <= addresses(4));
}
