// Dictionaries and arrays, from plain values.
import { formatNumber } from "./operators.ts";
import { checkCount, type Standard } from "./standard.ts";

/** A string is a name of our own, which needs no escapes. Whatever comes from a document goes through `verbatim`. */
export type Value = number | boolean | string | Verbatim | readonly Value[] | Entries;
/** An entry that is `undefined` is left out. */
export type Entries = { readonly [key: string]: Value | undefined };

class Verbatim {
  readonly #syntax: string;

  constructor(syntax: string) {
    this.#syntax = syntax;
  }

  toString(): string {
    return this.#syntax;
  }
}

/** A value that is already in PDF's syntax. */
export function verbatim(syntax: string): Verbatim {
  return new Verbatim(syntax);
}

export function ref(id: number): Verbatim {
  return new Verbatim(`${id} 0 R`);
}

/** @throws {OutputError} If an array is longer than the standard allows. */
export function serialize(value: Value, standard: Standard): string {
  if (typeof value === "string") return `/${value}`;
  if (typeof value === "number") return formatNumber(value, standard.maxReal);
  if (typeof value === "boolean" || value instanceof Verbatim) return value.toString();
  if (Array.isArray(value)) {
    checkCount(standard, value.length, "maxItems", "a gradient, or another of its lists,");
    return `[ ${value.map((item) => `${serialize(item, standard)} `).join("")}]`;
  }
  let entries = "";
  for (const key in value) {
    const item = (value as Entries)[key];
    if (item !== undefined) entries += `/${key} ${serialize(item, standard)}\n`;
  }
  return `<<\n${entries}>>`;
}
