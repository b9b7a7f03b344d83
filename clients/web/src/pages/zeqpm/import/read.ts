/** From a password manager's export to entries, in two steps, so that the person can step in between. */

import { BLANK_ENTRY, type Entry } from "../model/entry.ts";
import { VaultError } from "../model/errors.ts";
import { readBitwarden } from "./bitwarden.ts";
import { FIELDS, looksLikeAddress, type Mapping, namedFields } from "./columns.ts";
import { type Dialect, type Reading, readCsv } from "./csv.ts";
import { CODE_PAGES, type Decoded, decode } from "./decode.ts";
import { note, type Remarks } from "./remarks.ts";
import { claim, type Item } from "./sheet.ts";

/** What the person has set. The rest is worked out from the file. */
export type Choices = Partial<Dialect> & { readonly codePage?: string };

export type Export = Reading & Omit<Decoded, "text">;

// Not after a delimiter on its line, where it would be a value. In a quoted value its own quotes would be escaped.
const JSON_START = /^[^",;\t|{\r\n]*\{\s*"\w+"\s*:/m;
const DAMAGED = /^#(NAME\?|VALUE!|REF!|DIV\/0!|NUM!|N\/A)$|^\d([.,]\d+)?E\+\d+$|\uFFFD/;

export function readExport(bytes: Uint8Array, choices: Choices = {}): Export {
  const { text, ...decoded } = decode(bytes, choices.codePage ?? CODE_PAGES[0][0]);
  if (!text.trim()) throw new VaultError("This file is empty.");
  if (/^\s*<[?!\w]/.test(text) || /^[^",;\t|]*<\?xml /.test(text)) {
    throw new VaultError(
      "This looks like XML or a web page. Export your passwords as CSV and choose that file.",
    );
  }
  const isJson = /^\s*(\{\s*["}]|\[\s*[{"\]])/.test(text);
  return { ...decoded, ...(isJson ? readBitwarden(text) : (amidText(text) ?? readCsv(text, choices))) };
}

/** JSON that was pasted under a title, or saved with a command's prompt. */
function amidText(text: string): Reading | undefined {
  const found = JSON_START.exec(text.slice(0, 4096));
  if (!found) return undefined;
  const start = found.index + found[0].indexOf("{");
  const reading = readBitwarden(text.slice(start, text.lastIndexOf("}") + 1));
  const line = text.slice(0, start).split(/\r*\n|\r/).length;
  return {
    ...reading,
    guesses: [`Bitwarden’s JSON starts on line ${line}. The text around it is left out.`],
  };
}

/** Values are never trimmed or converted, and one that goes to no field is kept under its column's name. */
export function toEntries(file: Reading, mapping = file.mapping): { entries: Entry[]; remarks: Remarks } {
  const remarks = structuredClone(file.remarks);
  const entries = file.sheet.items.map((item) => {
    const entry = toEntry(item, mapping);
    const { password } = entry;
    if (!password) note(remarks, "noPassword", item.line);
    if (looksLikeAddress(password) || namedFields([password]).length > 0)
      note(remarks, "misplaced", item.line);
    if (password !== password.trim()) note(remarks, "spaces", item.line);
    if (DAMAGED.test(password)) note(remarks, "damaged", item.line);
    return entry;
  });
  return { entries, remarks };
}

// Empty values are not stored: at 10,000 entries their names alone would fill the browser's quota.
function toEntry({ values }: Item, mapping: Mapping): Entry {
  const fieldOf = new Map(
    FIELDS.map((field) => [mapping[field].find((column) => values.has(column)), field]),
  );
  const taken = new Set<string>(FIELDS);
  const fields = new Map(
    [...values].map(([column, value]) => [fieldOf.get(column) ?? claim(taken, column), value]),
  );
  const url = fields.get("url");
  if (url && !fields.has("site")) {
    fields.set("site", url);
    fields.delete("url");
  }
  return { ...BLANK_ENTRY, ...Object.fromEntries(fields) };
}
