// Dictionaries, built from plain values on pdf-lib's objects. Only their modules are imported, for start-up's sake.
import arrays from "pdf-lib/cjs/core/objects/PDFArray.js";
import dicts from "pdf-lib/cjs/core/objects/PDFDict.js";
import names from "pdf-lib/cjs/core/objects/PDFName.js";
import objects from "pdf-lib/cjs/core/objects/PDFObject.js";
import { formatNumber } from "./operators.ts";

const PDFArray = arrays.default;
const PDFDict = dicts.default;
const PDFName = names.default;
const PDFObject = objects.default;
/** A context only looks references up, and a streamed file has nothing to look them up in. */
const NO_CONTEXT = undefined as never;

/** A string is a name. pdf-lib keeps each name for ever, so those that differ by document go through `verbatim`. */
export type Value = number | boolean | string | Verbatim | readonly Value[] | Entries;
/** An entry that is `undefined` is left out. */
export type Entries = { readonly [key: string]: Value | undefined };

class Verbatim extends PDFObject {
  readonly #syntax: string;

  constructor(syntax: string) {
    super();
    this.#syntax = syntax;
  }

  override toString(): string {
    return this.#syntax;
  }
}

/** A value that is already in PDF's syntax. */
export function verbatim(syntax: string): Verbatim {
  return new Verbatim(syntax);
}

/** pdf-lib's own references are pooled for ever, so memory would grow with the pages. */
export function ref(id: number): Verbatim {
  return new Verbatim(`${id} 0 R`);
}

export function serialize(value: Value): string {
  return toObject(value).toString();
}

function toObject(value: Value): InstanceType<typeof PDFObject> {
  if (value instanceof Verbatim) return value;
  if (typeof value === "string") return PDFName.of(value);
  if (typeof value === "number") return new Verbatim(formatNumber(value));
  if (typeof value === "boolean") return new Verbatim(`${value}`);
  if (Array.isArray(value)) {
    const array = PDFArray.withContext(NO_CONTEXT);
    for (const item of value) array.push(toObject(item));
    return array;
  }
  const dictionary = PDFDict.withContext(NO_CONTEXT);
  for (const [key, item] of Object.entries(value)) {
    if (item !== undefined) dictionary.set(PDFName.of(key), toObject(item));
  }
  return dictionary;
}
