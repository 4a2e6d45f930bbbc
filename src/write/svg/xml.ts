// SVG's notation.
import type { Color } from "../../base/color/color.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { floats } from "../vector/rounding.ts";

/** An attribute that is undefined is left out. Values are Platen's own, so they need no escaping. */
export type Attributes = Readonly<Record<string, string | number | undefined>>;

export function startTag(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) tag += ` ${key}="${typeof value === "number" ? floats(value) : value}"`;
  }
  return `${tag}>`;
}

export function element(name: string, attributes: Attributes, content = ""): string {
  const start = startTag(name, attributes);
  return content ? `${start}${content}</${name}>\n` : `${start.slice(0, -1)}/>\n`;
}

export function matrix(transform: Transform): string | undefined {
  const numbers = floats(...transform.toArray());
  return numbers === "1 0 0 1 0 0" ? undefined : `matrix(${numbers})`;
}

export function hexColor({ red, green, blue }: Color): string {
  return `#${[red, green, blue].map((value) => Math.round(255 * value).toString(16).padStart(2, "0")).join("")}`;
}

/** Leaves out the default. */
export function opacityValue(opacity: number): number | undefined {
  return opacity < 1 ? Number(opacity.toFixed(4)) : undefined;
}
