// The attributes that a caller gives by name. Each gets the type that the printer itself uses for it.
import { optionError } from "../../../base/check.ts";
import { ArgumentError } from "../../../base/errors.ts";
import type { AttributeReader } from "../attribute-reader.ts";
import { replyOf } from "../capabilities.ts";
import { type IppValue, Tag } from "../message.ts";
import type { AttributeValue } from "../../../options/office.ts";
import type { Decisions } from "./decisions.ts";

/** The pages are made to match these, or they are checked with care, so each has its option. */
const OPTIONS: Readonly<Record<string, string>> = {
  "copies": "copies",
  "document-format": "format",
  "finishings": "finishings",
  "job-hold-until": "hold",
  "job-name": "title",
  "job-password": "pin",
  "job-password-encryption": "pin",
  "media": "pageSize",
  "media-col": "pageSize, paperSource or paperType",
  "output-bin": "outputBin",
  "page-ranges": "pages",
  "printer-resolution": "resolution",
  "requesting-user-name": "user",
  "sides": "duplex",
};
/** The standard's types, for a printer that gives no example. Any other word is a name, as it is from `lp`. */
const TAGS: Readonly<Record<string, number>> = {
  "job-account-id": Tag.name,
  "job-accounting-user-id": Tag.name,
  "job-recipient-name": Tag.name,
  "job-sheets": Tag.name,
  "job-message-to-operator": Tag.text,
  "job-sheet-message": Tag.text,
  "job-phone-number": Tag.uri,
  "orientation-requested": Tag.enum,
  "print-quality": Tag.enum,
};
const ENUMS: Readonly<Record<string, readonly string[]>> = {
  "orientation-requested": ["portrait", "landscape", "reverse-landscape", "reverse-portrait", "none"],
  "print-quality": ["draft", "normal", "high"],
};
const FIRST_ENUM = 3;
const MAX_TEXT = 1023;
const MAX_DEPTH = 8;

export function addFurther(job: Decisions): void {
  for (const [name, value] of Object.entries(job.requested.attributes ?? {})) {
    if (Object.hasOwn(OPTIONS, name.toLowerCase())) {
      const message = `The attribute ${name} has an option of its own. Give ${OPTIONS[name.toLowerCase()]} instead.`;
      throw new ArgumentError("invalid-option", message);
    }
    job.attributes.set(name, valuesOf(name, value, replyOf(job.printer), 0));
  }
}

function valuesOf(name: string, given: AttributeValue, printer: AttributeReader, depth: number): IppValue[] {
  const list: readonly AttributeValue[] = Array.isArray(given) ? given : [given];
  if (list.length === 0 || depth > MAX_DEPTH) throw valueError(name, given);
  return list.map((value): IppValue => {
    if (typeof value !== "object") return plainValue(name, value, printer);
    if (value === null || Array.isArray(value)) throw valueError(name, value);
    const members = Object.entries(value).map(([key, inner]) =>
      [key, valuesOf(key, inner, printer, depth + 1)] as const
    );
    return { tag: Tag.collection, value: new Map(members) };
  });
}

function plainValue(name: string, value: string | number | boolean, printer: AttributeReader): IppValue {
  const text = `${value}`;
  if (!/^(string|number|boolean)$/.test(typeof value) || text.length > MAX_TEXT) throw valueError(name, value);
  const offers = [...printer.values(`${name}-supported`), ...printer.values(`${name}-default`)];
  const same = offers.find((offer) => typeof offer.value === "string" && offer.value === text && offer.tag >= Tag.text);
  if (same) return same;
  const example = offers.findLast(({ tag }) => tag === Tag.enum || tag >= Tag.text);
  const tag = Object.hasOwn(TAGS, name) ? TAGS[name] : example?.tag;
  const named = Object.hasOwn(ENUMS, name) ? ENUMS[name].indexOf(text) : -1;
  if (named >= 0) return { tag: Tag.enum, value: FIRST_ENUM + named };
  if (tag !== undefined && tag !== Tag.enum) return { tag, value: text };
  if (/^-?\d{1,9}$/.test(text)) return { tag: tag ?? Tag.integer, value: Number(text) };
  if (tag === Tag.enum || typeof value === "number") throw valueError(name, value);
  if (text === "true" || text === "false") return { tag: Tag.boolean, value: text === "true" };
  return { tag: Tag.name, value: text };
}

function valueError(name: string, value: unknown): ArgumentError {
  return optionError(
    `The attribute ${name}`,
    value,
    "a word, a whole number, true or false, or a list or an object of them",
  );
}
