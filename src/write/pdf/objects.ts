// Dictionaries and arrays, from plain values.
import { formatNumber } from "./operators.ts";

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

export function serialize(value: Value): string {
  if (typeof value === "string") return `/${value}`;
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "boolean" || value instanceof Verbatim) return value.toString();
  if (Array.isArray(value)) return `[ ${value.map((item) => `${serialize(item)} `).join("")}]`;
  let entries = "";
  for (const key in value) {
    const item = (value as Entries)[key];
    if (item !== undefined) entries += `/${key} ${serialize(item)}\n`;
  }
  return `<<\n${entries}>>`;
}
