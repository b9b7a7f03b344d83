/** Columns that no known exporter has, judged by their last word: `CurrentPassword` is one, `Password hint` is not. */

import { type Field, looksLikeAddress, type Mapping, namedFields, simplify } from "./columns.ts";
import type { Sheet } from "./sheet.ts";

const ENDINGS: Partial<Record<Field, RegExp>> = {
  site: /\btitle$|^(site|web ?site|service|entry|item|app|display) ?name$/,
  username: /(user ?name|\b(user|login|logon)( ?(name|id))?|\be ?mail( ?address)?)$/,
  password: /(pass ?word|passwd|pass ?phrase|\bpwd|\bpw|\bpass)$/,
  url: /(\burls?|\buris?|web ?site|\b(web|site) ?address|\bhost ?name|\bdomain)$/,
};
/** A word that makes the column about the thing, or about another one. */
const OTHER =
  /\b(old|prev|previous|last|former|confirm|repeat|has|is|use|show|require[sd]?|hash(ed)?|encrypted|master|time|date|change[ds]?|recovery|backup|icon|favicon|image|logo|otp|totp)\b/;
const SWITCH = /^(yes|no|true|false)$/i;
const PREFERRED = /\b(current|origin)|user ?name/;

/** "LoginPassword_value1" gives "login password". */
function words(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return spaced
    .replace(/[^\p{L}]+/gu, " ")
    .trim()
    .replace(/ ?(value|(plain ?)?text)$/, "");
}

function likelyField(name: string): Field | undefined {
  const text = words(name);
  if (OTHER.test(text)) return undefined;
  return (Object.keys(ENDINGS) as Field[]).find((field) => ENDINGS[field]?.test(text));
}

/** Whether a row reads as column names, though too few of them are the usual ones. */
export function isLikelyHeader(cells: readonly string[]): boolean {
  if (cells.some((cell) => looksLikeAddress(cell.trim()) || cell.includes("@"))) return false;
  // "user1" and "password1" are values.
  const names = cells.filter((cell) => !/\d/.test(cell));
  const fields = new Set([...namedFields(names), ...names.flatMap((name) => likelyField(name) ?? [])]);
  // Two such words in a wider row are as likely to be someone's username and password.
  return fields.has("password") && fields.size >= Math.max(2, Math.min(cells.length, 3));
}

/** Gives one likely column to each field whose usual columns are missing or empty, and says which. */
export function withLikely(
  { columns, items }: Sheet,
  usual: Mapping,
): { mapping: Mapping; guesses: string[] } {
  const filled = (column: string) => items.some(({ values }) => values.has(column));
  const isSwitch = (column: string) => items.every(({ values }) => SWITCH.test(values.get(column) ?? "no"));
  const taken = Object.values(usual).flat();
  const free = columns.filter((column) => !taken.includes(column) && filled(column) && !isSwitch(column));
  const mapping = { ...usual };
  const guesses: string[] = [];
  for (const field of Object.keys(ENDINGS) as Field[]) {
    const likely = free.filter((column) => likelyField(column) === field);
    const preferred = likely.find((column) => PREFERRED.test(words(column)));
    // An email only stands in for a username.
    const settles = (column: string) => filled(column) && !(preferred && simplify(column) === "email");
    const best = preferred ?? likely[0];
    if (!best || usual[field].some(settles)) continue;
    mapping[field] = [best, ...usual[field].filter(filled)];
    const others = likely.filter((column) => column !== best).map((column) => `, not “${column}”`);
    guesses.push(
      `The ${field === "url" ? "web address" : field} is taken from “${best}”${others.slice(0, 3).join("")}.`,
    );
  }
  return { mapping, guesses };
}
