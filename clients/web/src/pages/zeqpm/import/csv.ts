/** Reads CSV text into a sheet, and suggests which column goes to which field. */

import { VaultError } from "../model/errors.ts";
import { type Mapping, mapByLooks, mapByName, simplify } from "./columns.ts";
import { byPlace, ENPASS, type Escapes, type Exporter, exporterOf, KEEPER } from "./exporters.ts";
import { findStart, isEnpassLegend, type Layout } from "./layout.ts";
import { withLikely } from "./likely.ts";
import { note, type Remarks } from "./remarks.ts";
import { type Delimiter, fitsBackslashes, isBackslashed, isBlank, type Row, readRows } from "./rows.ts";
import { type Sheet, toSheet } from "./sheet.ts";

export interface Dialect {
  readonly delimiter: Delimiter;
  readonly layout: Layout;
  readonly escapes: Escapes;
}

export interface Reading {
  readonly sheet: Sheet;
  readonly mapping: Mapping;
  readonly remarks: Remarks;
  /** The program that the file came from, or seems to have. */
  readonly exporter?: string;
  /** What had to be guessed, in sentences for the person. */
  readonly guesses: readonly string[];
  /** Absent for JSON. */
  readonly dialect?: Dialect;
}

const ESCAPING_APOSTROPHE = /^'(?=[=+@'-])/;

export function readCsv(text: string, chosen: Partial<Dialect>): Reading {
  const { delimiter, layout, above, offset } = findStart(text, chosen);
  const table = text.slice(offset);
  const split = (part: string, backslashes: boolean) =>
    readRows(part, delimiter, above.length + 1, backslashes);
  const header =
    layout === "header" ? (split(/^\s*.*/.exec(table)?.[0] ?? "", false).at(-1)?.cells ?? []) : [];
  const exporter = { header: exporterOf(header), bare: undefined, keeper: KEEPER, enpass: ENPASS }[layout];
  const escapes = chosen.escapes ?? likelyEscapes(table, exporter);

  const remarks: Remarks = {};
  for (const [at, line] of above.entries()) {
    // "sep=;" is Excel's note of the delimiter.
    if (!/^("?sep=.?"?)?[\s,;|"]*$/i.test(line.trim())) note(remarks, "above", at + 1);
  }
  const all = split(table, escapes === "backslash");
  if (!chosen.delimiter && all.every(({ cells }) => cells.length < 2)) {
    throw new VaultError(
      "This file has no columns: nothing in it is set apart by commas, semicolons, tabs or bars.",
    );
  }
  const rows = dataRows(all, header, remarks);
  const width = header.length || commonestWidth(rows);
  const records = rows.map((row) => {
    const cells = escapes === "apostrophe" ? withoutApostrophes(row, remarks) : row.cells;
    if (!exporter?.unfold && cells.length !== width)
      note(remarks, cells.length < width ? "short" : "long", row.line);
    return { line: row.line, pairs: (exporter?.unfold ?? byPlace)(cells, header) };
  });

  const sheet = toSheet(records, layout === "bare" ? Array(width).fill("") : header);
  const usual = layout === "bare" ? mapByLooks(sheet, width) : mapByName(sheet.columns, exporter?.aliases);
  const { mapping, guesses: columnGuesses } = exporter
    ? { mapping: usual, guesses: [] }
    : withLikely(sheet, usual);
  const guesses = [
    spacesGuess(header),
    layoutGuess(layout, exporter),
    ...columnGuesses,
    !chosen.escapes && escapesGuess(table, escapes, exporter),
  ];
  const dialect = { delimiter, layout, escapes };
  return {
    sheet,
    mapping,
    remarks,
    dialect,
    exporter: exporter?.name,
    guesses: guesses.filter((g) => g !== false),
  };
}

function dataRows(rows: readonly Row[], header: readonly string[], remarks: Remarks): Row[] {
  const first = rows.find(({ cells }) => !isBlank(cells));
  const isHeader = (cells: readonly string[]) =>
    header.length > 0
      ? header.every((name, at) => simplify(name) === simplify(cells[at] ?? ""))
      : isEnpassLegend(cells);
  return rows.filter((row) => {
    if (row === first && (header.length > 0 || isHeader(row.cells))) return false;
    const skipped = isBlank(row.cells) ? "blank" : isHeader(row.cells) ? "header" : undefined;
    if (skipped) note(remarks, skipped, row.line);
    return !skipped;
  });
}

function commonestWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort(([narrow, a], [wide, b]) => b - a || wide - narrow)[0]?.[0] ?? 0;
}

function withoutApostrophes({ line, cells }: Row, remarks: Remarks): string[] {
  if (cells.some((cell) => ESCAPING_APOSTROPHE.test(cell))) note(remarks, "apostrophe", line);
  return cells.map((cell) => cell.replace(ESCAPING_APOSTROPHE, ""));
}

function likelyEscapes(text: string, exporter: Exporter | undefined): Escapes {
  if (exporter && exporter.escapes !== "backslash") return exporter.escapes ?? "none";
  return (exporter || text.includes('\\"')) && fitsBackslashes(text) ? "backslash" : "none";
}

function escapesGuess(text: string, escapes: Escapes, exporter: Exporter | undefined): string | false {
  if (escapes === "backslash" && !isBackslashed(text))
    return 'It keeps to KeePass’s escapes only in part. Both \\" and "" are read as ", and \\\\ as \\. Any other backslash is kept.';
  const doubtful = exporter ? exporter.escapes === "backslash" && escapes === "none" : true;
  if (!doubtful || !/\\["\\]/.test(text)) return false;
  return escapes === "backslash"
    ? 'Its backslashes seem to be escapes, so \\\\ is read as \\ and \\" as ".'
    : "Its backslashes may be escapes, which KeePass adds. They are kept as they stand.";
}

function layoutGuess(layout: Layout, exporter: Exporter | undefined): string | false {
  if (layout === "bare")
    return "This file does not name its columns, so they are taken by their looks and order.";
  if (!exporter)
    return "This is no export that ZeqPM knows, so its first row is taken for column names, and those for what they say.";
  if (layout === "header" && !exporter.unnamed) return false;
  return `This file does not name all its columns. It looks like an export from ${exporter.name}, and is read as one.`;
}

function spacesGuess(header: readonly string[]): string | false {
  const padded = header.length > 1 && header.slice(1).every((name) => name.startsWith(" "));
  return padded && "A space follows each separator. It is kept as part of the value, passwords included.";
}
