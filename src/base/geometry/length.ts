import { ArgumentError, show } from "../errors.ts";
import { checkChoice } from "../check.ts";

/** A number of points (1/72 inch), or a string with a unit, such as `"15mm"`. */
export type Length = number | string;

/** Points, millimetres, centimetres, inches, picas, didots, ciceros, and CSS pixels (1/96 inch). */
export type Unit = "pt" | "mm" | "cm" | "in" | "pc" | "dd" | "cc" | "px";

export const POINTS_PER_UNIT: Readonly<Record<Unit, number>> = {
  pt: 1,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  in: 72,
  pc: 12,
  dd: 0.375 * 72 / 25.4,
  cc: 4.5 * 72 / 25.4,
  px: 0.75,
};
const LENGTH = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)([a-z]*|%)$/i;

/**
 * Converts a length to points (1/72 inch). A number, or a string with no unit, is already in points.
 *
 * @throws {ArgumentError} If it is not finite or has an unknown unit.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { toPoints } from "platen";
 *
 * assert.equal(toPoints("0.5in"), 36);
 * ```
 */
export function toPoints(length: Length): number {
  const points = typeof length === "string"
    ? parseLength(length.replace(/(?<=[\d.]) (?=[a-z])/i, ""), { "": 1 })
    : length;
  if (Number.isFinite(points)) return points;
  const units = Object.keys(POINTS_PER_UNIT).join(", ");
  throw new ArgumentError(
    "invalid-length",
    `${show(length)} is not a length. Give a number with one of the units ${units}, such as "15mm".`,
  );
}

/** The whole pixels in a length of points. Printers round down; the nudge keeps an exact size from losing one. */
export function toPixels(points: number, dpi: number): number {
  return Math.floor(points * dpi / 72 + 1e-6);
}

/** A length's number, and its unit in lower case, which may be "%" or "". The number is NaN if it is no length. */
export function splitLength(text: string): [number: number, unit: string] {
  const [, number, unit = ""] = LENGTH.exec(text.trim()) ?? [];
  return [Number(number), unit.toLowerCase()];
}

/** A length in the unit `into`, or NaN. `units` has the size of the caller's own, such as "em", or "" for none. */
export function parseLength(text: string, units: Readonly<Record<string, number>>, into: Unit = "pt"): number {
  const [number, unit] = splitLength(text);
  return number * (units[unit] ?? POINTS_PER_UNIT[unit as Unit] / POINTS_PER_UNIT[into]);
}

/** Converts points to a caller's unit. Rounding to 12 digits gives back 210 mm, and not 209.99999999999997. */
export function fromPoints(points: number, unit: Unit): number {
  if (unit === "pt") return points;
  checkChoice("unit", unit, Object.keys(POINTS_PER_UNIT));
  return Number((points / POINTS_PER_UNIT[unit]).toPrecision(12));
}
