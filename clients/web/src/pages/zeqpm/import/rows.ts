/** Splits CSV text into rows of values. */

import Papa from "papaparse";
import { VaultError } from "../model/errors.ts";

export const DELIMITERS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" } as const;
export type Delimiter = keyof typeof DELIMITERS;

export interface Row {
  /** Where the row starts in the file, counting from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

const quotedWith = (plain: string, escaped: string) =>
  new RegExp(`"${plain}*(?:(?:${escaped})${plain}*)*"(?=[,;\\t|\\r\\n]|$)`, "g");
const DOUBLED = quotedWith('[^"]', '""');
const BACKSLASHED = quotedWith('[^"\\\\]', String.raw`\\["\\]|\\r\\n`);
const MIXED = quotedWith('[^"\\\\]', String.raw`\\[^]|""`);

const allAre = (value: RegExp, text: string) => /^[\s,;|]*$/.test(text.replace(value, ""));

/** Whether every value is as KeePass writes it: in quotes, with `\"`, `\\`, and perhaps `\r\n` for a line break. */
export const isBackslashed = (text: string): boolean => allAre(BACKSLASHED, text);

/** Also where `""` or a lone backslash has crept in, as long as the text cannot be read as plain CSV. */
export function fitsBackslashes(text: string): boolean {
  return isBackslashed(text) || (allAre(MIXED, text) && !allAre(DOUBLED, text));
}

export function readRows(text: string, delimiter: Delimiter, firstLine: number, backslashes: boolean): Row[] {
  const unified = unifyRowEndings(backslashes ? doubleEscapedQuotes(text) : text, delimiter);
  const rows: Row[] = [];
  let line = firstLine;
  let start = 0;
  Papa.parse<string[]>(unified, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      // Past a stray quote there is no telling where one password ends and the next row begins.
      if (errors.length > 0) {
        throw new VaultError(
          `The row on line ${line} has a quotation mark (") that is not closed or not doubled. Correct that row or export the file again.`,
        );
      }
      const cells = backslashes ? data.map(unescaped) : data;
      if (start < unified.length) rows.push({ line, cells });
      line += unified.slice(start, meta.cursor).match(/\r*\n|\r/g)?.length ?? 0;
      start = meta.cursor;
    },
  });
  return rows;
}

/** The first rows as well as they can be read, to judge a delimiter by. */
export function glance(text: string, delimiter: Delimiter): string[][] {
  const start = text.slice(0, 100_000).replace(/\r+\n?/g, "\n");
  return Papa.parse<string[]>(start, { delimiter, newline: "\n", preview: 50, skipEmptyLines: "greedy" })
    .data;
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => !cell.trim());
}

function unescaped(cell: string): string {
  return cell.replace(/\\r\\n|\\(["\\])/g, (_, character?: string) => character ?? "\r\n");
}

/** Papa Parse has no escape for the escape itself. A spreadsheet that saved the file has doubled the quotes already. */
function doubleEscapedQuotes(text: string): string {
  return fitsBackslashes(text) ? text.replace(/\\["\\]/g, (pair) => (pair === '\\"' ? '""' : pair)) : text;
}

/**
 * Papa Parse expects one kind of line ending, and with a mix it leaves a CR on a row's last value.
 * Line breaks inside quoted values are data, and stay as they are.
 */
function unifyRowEndings(text: string, delimiter: Delimiter): string {
  const quotedValueOrEnding = new RegExp(`(?<=^|[${delimiter}\r\n])("[^"]*(?:""[^"]*)*")|\r*\n|\r`, "g");
  return text.replace(quotedValueOrEnding, (_, quoted?: string) => quoted ?? "\n");
}
