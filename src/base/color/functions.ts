// Reads the functional forms of CSS colours, such as "rgb(0 0 0 / 50%)". Whatever is malformed comes out NaN.
import { fromHsl, fromHwb, fromLab, fromOklab, type Triple } from "./spaces.ts";

const DEGREES = new Map([["", 1], ["deg", 1], ["grad", 0.9], ["rad", 180 / Math.PI], ["turn", 360]]);

/** Red, green, blue and alpha, from 0 to 1, of a colour function in lower case. */
export function parseColorFunction(text: string): [number, number, number, number] | undefined {
  const [, name, inside] = /^([a-z]+)\(([^()]*)\)$/.exec(text) ?? [];
  const values = name === undefined ? undefined : splitValues(inside, 3);
  const channels = values && toChannels(name, values);
  if (!channels) return undefined;
  const alpha = values.length === 4 ? amount(values[3], 1) : 1;
  if (Number.isNaN(channels[0] + channels[1] + channels[2] + alpha)) return undefined;
  return [clamp(channels[0]), clamp(channels[1]), clamp(channels[2]), clamp(alpha)];
}

/** Cyan, magenta, yellow, black and alpha, from 0 to 1. */
export function parseDeviceCmyk(text: string): number[] | undefined {
  const [, inside] = /^device-cmyk\(([^()]*)\)$/.exec(text) ?? [];
  const values = inside === undefined ? undefined : splitValues(inside, 4)?.map((value) => amount(value, 1));
  return !values || values.some(Number.isNaN) ? undefined : [...values, 1].slice(0, 5).map(clamp);
}

/** So many values and perhaps an alpha, from "a, b, c, alpha" or "a b c / alpha". */
function splitValues(inside: string, count: number): string[] | undefined {
  if (inside.includes(",")) {
    const values = inside.split(",").map((value) => value.trim());
    return values.length === count || values.length === count + 1 ? values : undefined;
  }
  const [channels, ...alpha] = inside.split("/").map((part) => part.trim());
  const values = channels.split(/\s+/);
  return values.length === count && alpha.length <= 1 ? [...values, ...alpha] : undefined;
}

function toChannels(name: string, [first, second, third]: string[]): Triple | undefined {
  switch (name) {
    case "rgb":
    case "rgba":
      return [amount(first, 255) / 255, amount(second, 255) / 255, amount(third, 255) / 255];
    case "hsl":
    case "hsla":
      return fromHsl(angle(first), fraction(second), fraction(third));
    case "hwb":
      return fromHwb(angle(first), fraction(second), fraction(third));
    case "lab":
      return fromLab(100 * fraction(first), amount(second, 125), amount(third, 125));
    case "lch":
      return fromLab(100 * fraction(first), ...fromPolar(amount(second, 150), angle(third)));
    case "oklab":
      return fromOklab(clamp(amount(first, 1)), amount(second, 0.4), amount(third, 0.4));
    case "oklch":
      return fromOklab(clamp(amount(first, 1)), ...fromPolar(amount(second, 0.4), angle(third)));
  }
}

function fromPolar(chroma: number, degrees: number): [number, number] {
  const radius = Math.max(0, chroma);
  const radians = degrees * Math.PI / 180;
  return [radius * Math.cos(radians), radius * Math.sin(radians)];
}

/** A number, or a percentage of `full`. */
function amount(text: string, full: number): number {
  const [value, unit] = measure(text);
  return unit === "%" ? value / 100 * full : unit === "" ? value : NaN;
}

/** A percentage, whose sign may be left out, from 0 to 1. */
function fraction(text: string): number {
  return clamp(amount(text, 100) / 100);
}

function angle(text: string): number {
  const [value, unit] = measure(text);
  return value * (DEGREES.get(unit) ?? NaN);
}

function measure(text: string): [value: number, unit: string] {
  if (text === "none") return [0, ""];
  const match = /^([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)(%|[a-z]*)$/.exec(text);
  return match ? [Number(match[1]), match[2]] : [NaN, ""];
}

function clamp(value: number): number {
  return Math.min(1, Math.max(0, value));
}
