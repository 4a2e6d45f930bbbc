// Reads attributes by the kind of their values. Printers disagree about tags, so a value of another kind is skipped.
import type { Resolution } from "../../base/page/resolution.ts";
import type { Attributes, IppValue } from "./message.ts";

/** Whole numbers from `low` to `high`, both included. */
export interface Span {
  /** The minimum. */
  readonly low: number;
  /** The maximum. */
  readonly high: number;
}

const DOTS_PER_CM = 4;

export class AttributeReader {
  readonly #attributes: Attributes;

  constructor(attributes: Attributes) {
    this.#attributes = attributes;
  }

  values(name: string): readonly IppValue[] {
    return this.#attributes.get(name) ?? [];
  }

  /** A text for each value, even an empty one, so that lists that run side by side stay in step. */
  column(name: string): string[] {
    return this.values(name).map(({ tag, value }) => {
      if (tag < 0x20) return "";
      if (value instanceof Uint8Array) return new TextDecoder().decode(value).trim();
      return typeof value === "string" ? value.trim() : "";
    });
  }

  /** Each text once, in the printer's spelling. */
  texts(name: string): string[] {
    return [...new Set(this.column(name))].filter((text) => text !== "");
  }

  text(name: string): string | undefined {
    return this.texts(name)[0];
  }

  /** In lower case, since some printers put capitals in keywords. */
  keywords(name: string): string[] {
    return this.texts(name).map((text) => text.toLowerCase());
  }

  numbers(name: string): number[] {
    return this.values(name).flatMap(({ value }) => typeof value === "number" ? [value] : []);
  }

  /** A single number is a span too. */
  spans(name: string): Span[] {
    return this.values(name).flatMap(({ value }) => {
      if (typeof value === "number") return [{ low: value, high: value }];
      return value && typeof value === "object" && "low" in value ? [value] : [];
    });
  }

  resolutions(name: string): Resolution[] {
    return this.values(name).flatMap(({ value }) => {
      if (!value || typeof value !== "object" || !("x" in value) || value.x <= 0 || value.y <= 0) return [];
      const scale = value.unit === DOTS_PER_CM ? 2.54 : 1;
      return [{ x: Math.round(value.x * scale), y: Math.round(value.y * scale) }];
    });
  }

  collections(name: string): AttributeReader[] {
    return this.values(name).flatMap(({ value }) => value instanceof Map ? [new AttributeReader(value)] : []);
  }
}

/** The item of a list that is a text but for letter case. */
export function spelledAs(list: readonly string[], text: string): string | undefined {
  return list.find((item) => item.toLowerCase() === text.toLowerCase());
}
