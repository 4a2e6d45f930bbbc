import { BoundedCache } from "../cache.ts";
import { ArgumentError, show } from "../errors.ts";
import { parseColorFunction, parseDeviceCmyk } from "./functions.ts";
import { type Ink, mixedColor, PROCESS } from "./inks.ts";
import { hexOfName } from "./names.ts";

/** A colour. Each channel runs from 0 to 1. In a colour of inks, red, green and blue say how it looks. */
export interface Color {
  /** "cmyk" has the four process inks in their order, and "spot" has any others. */
  readonly space: "srgb" | "cmyk" | "spot";
  /** The red channel. */
  readonly red: number;
  /** The green channel. */
  readonly green: number;
  /** The blue channel. */
  readonly blue: number;
  /** The opacity. The other channels are not multiplied by it. */
  readonly alpha: number;
  /** What it is printed with, unless it is in sRGB. */
  readonly inks?: readonly Ink[];
}

export const TRANSPARENT: Color = Object.freeze(srgb(0, 0, 0, 0));

const HASH = 35;
const ZERO = 48;
const LOWER_A = 97;
const LOWER_CASE = 32;
const cache = new BoundedCache<string, Color>(2 ** 19);

/**
 * Reads a CSS colour: a name, hexadecimal digits, `rgb()`, `hsl()`, `hwb()`, `lab()`, `lch()`, `oklab()`, `oklch()` or
 * `device-cmyk()`. Channels beyond sRGB are clipped to it, as browsers do.
 *
 * @throws {ArgumentError} If it is none of these.
 */
export function parseColor(css: string): Color {
  if (typeof css === "string") {
    // Digits are read faster than they are looked up, and a page of distinct ones would only churn the cache.
    const color = (css.charCodeAt(0) === HASH ? parseHex(css) : cache.get(css)) ?? parseAndCache(css);
    if (color) return color;
  }
  throw new ArgumentError(
    "invalid-color",
    `${show(css)} is not a colour. Give a CSS colour, such as "tomato", "#0a58ca" or "rgb(10 88 202 / 50%)".`,
  );
}

/** Whether a colour is black, white or a grey between them. */
export function isNeutral(color: Color): boolean {
  return color.red === color.green && color.green === color.blue;
}

/** The grey that stands for a colour, from 0 (black) to 1. Alpha plays no part. */
export function luminance(color: Color): number {
  return isNeutral(color) ? color.red : (54 * color.red + 183 * color.green + 19 * color.blue) / 256;
}

/** A colour's look as CSS, with channels rounded to 8 bits: `#rrggbb` if it is opaque, else `rgba(r, g, b, alpha)`. */
export function toCss(color: Color): string {
  const [red, green, blue] = [color.red, color.green, color.blue].map((channel) => Math.round(channel * 255));
  if (color.alpha < 1) return `rgba(${red}, ${green}, ${blue}, ${+color.alpha.toFixed(4)})`;
  return `#${(red << 16 | green << 8 | blue).toString(16).padStart(6, "0")}`;
}

function parseAndCache(css: string): Color | undefined {
  const text = css.trim().toLowerCase();
  const hex = text.startsWith("#") ? text : hexOfName(text);
  const channels = hex ? undefined : parseColorFunction(text);
  const tints = hex || channels ? undefined : parseDeviceCmyk(text);
  const color = hex ? parseHex(hex) : tints ? mixedColor(PROCESS, tints, tints[4]) : channels && srgb(...channels);
  return color && cache.set(css, color, 2 * css.length);
}

function parseHex(text: string): Color | undefined {
  const digits = text.length - 1;
  const isShort = digits === 3 || digits === 4;
  if (!isShort && digits !== 6 && digits !== 8) return undefined;
  let bits = 0;
  for (let at = 1; at <= digits; at++) {
    const code = text.charCodeAt(at);
    const letter = (code | LOWER_CASE) - LOWER_A;
    const digit = code >= ZERO && code <= ZERO + 9 ? code - ZERO : letter >= 0 && letter < 6 ? letter + 10 : -1;
    if (digit < 0) return undefined;
    bits = isShort ? bits << 8 | digit * 17 : bits << 4 | digit;
  }
  if (digits % 3 === 0) bits = bits << 8 | 255;
  return srgb((bits >>> 24) / 255, (bits >> 16 & 255) / 255, (bits >> 8 & 255) / 255, (bits & 255) / 255);
}

function srgb(red: number, green: number, blue: number, alpha: number): Color {
  return { space: "srgb", red, green, blue, alpha };
}
