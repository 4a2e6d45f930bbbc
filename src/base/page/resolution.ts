import { checkNumber, optionError } from "../check.ts";

/** Dots per inch along each axis. */
export interface Resolution {
  /** Dots per inch from left to right. */
  readonly x: number;
  /** Dots per inch from top to bottom. */
  readonly y: number;
}

const MIN_DPI = 1;
const MAX_DPI = 100_000;

/**
 * Checks a caller's resolution. One number serves both axes.
 *
 * @throws {ArgumentError} Unless each axis has from 1 to 100,000 dpi.
 */
export function toResolution(value: number | Resolution): Resolution {
  if (typeof value === "object" && value !== null) {
    return {
      x: checkNumber("resolution.x", value.x, MIN_DPI, MAX_DPI),
      y: checkNumber("resolution.y", value.y, MIN_DPI, MAX_DPI),
    };
  }
  if (!isDpi(value)) throw optionError("resolution", value, `dots per inch from ${MIN_DPI} to ${MAX_DPI}, or { x, y }`);
  return { x: value, y: value };
}

/** Whether a value is a number of dots per inch that `toResolution` accepts. */
export function isDpi(value: unknown): value is number {
  return typeof value === "number" && value >= MIN_DPI && value <= MAX_DPI;
}
