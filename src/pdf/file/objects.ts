// A PDF's objects. A name is a string, and a string is its bytes.
import { type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { spend, STEPS } from "./meter.ts";

export type Value = null | boolean | number | string | Uint8Array | Entry[] | Dict;
/** What an array or a dictionary holds. */
export type Entry = Value | Ref;

export interface ObjectSource {
  object(number: number): Value;
}

export class Ref {
  constructor(readonly number: number, readonly source: ObjectSource) {}
}

export class Dict {
  /** `id` is the same each time that this dictionary is read from its file. One that is not from a file has 0. */
  constructor(readonly entries: Map<string, Entry> = new Map(), readonly id: number = 0) {}

  /** It is null if the key is absent. */
  get(key: string): Value {
    return resolve(this.entries.get(key));
  }

  number(key: string): number | undefined {
    const value = this.get(key);
    return typeof value === "number" ? value : undefined;
  }

  name(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === "string" ? value : undefined;
  }

  string(key: string): Uint8Array | undefined {
    const value = this.get(key);
    return value instanceof Uint8Array ? value : undefined;
  }

  dict(key: string): Dict | undefined {
    const value = this.get(key);
    return value instanceof Dict ? value : undefined;
  }

  stream(key: string): Stream | undefined {
    const value = this.get(key);
    return value instanceof Stream ? value : undefined;
  }

  /** With its items resolved. */
  array(key: string): Value[] | undefined {
    const value = this.get(key);
    return Array.isArray(value) ? value.map(resolve) : undefined;
  }

  /** The items of an array, or a lone value as a list of one. */
  list(key: string): Value[] {
    const value = this.get(key);
    if (value === null) return [];
    return Array.isArray(value) ? value.map(resolve) : [value];
  }

  numbers(key: string): number[] | undefined {
    return numbersOf(this.get(key));
  }

  /** Between any two opposite corners. */
  rect(key: string): Rect | undefined {
    const edges = this.numbers(key);
    if (!edges || edges.length < 4) return undefined;
    const [x0, y0, x1, y1] = edges;
    return rectFromEdges(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  }

  matrix(key: string): Transform {
    const values = this.numbers(key);
    if (!values || values.length < 6) return Transform.identity;
    const [a, b, c, d, e, f] = values;
    return new Transform(a, b, c, d, e, f);
  }
}

export class Stream extends Dict {
  /** `raw` gives the data decrypted, but still filtered. It must not be changed. */
  constructor(entries: Map<string, Entry>, id: number, readonly raw: () => Uint8Array) {
    super(entries, id);
  }
}

export function resolve(entry: Entry | undefined): Value {
  const value = entry instanceof Ref ? entry.source.object(entry.number) : entry ?? null;
  spend(value instanceof Uint8Array ? 1 + value.length * STEPS.stringByte : 1);
  return value;
}

/** It is undefined unless the value is an array of numbers alone. */
export function numbersOf(value: Value): number[] | undefined {
  if (!Array.isArray(value)) return undefined;
  const items = value.map(resolve);
  return items.every((item) => typeof item === "number") ? items : undefined;
}

export function dictOf(entries: Readonly<Record<string, Entry>>): Dict {
  return new Dict(new Map(Object.entries(entries)));
}

/** A changed copy, which is from no file. An entry that is null is as good as absent. */
export function withEntries<Kind extends Dict>(dict: Kind, changes: Readonly<Record<string, Entry>>): Kind {
  const entries = new Map([...dict.entries, ...Object.entries(changes)]);
  return (dict instanceof Stream ? new Stream(entries, 0, dict.raw) : new Dict(entries)) as Kind;
}

/** Each byte as the character of that code. */
export function charactersOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = "";
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
  return text;
}
