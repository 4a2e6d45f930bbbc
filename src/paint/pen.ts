// Pens as callers give them, and their checking.
import { checkBoolean, checkChoice, checkKeys, checkNumber, optionError } from "../base/check.ts";
import { CAPS, JOINS, type LineCap, type LineJoin, type LineStyle } from "../record/values.ts";
import type { Brush } from "./brush.ts";

/** Dashes that grow with the pen's width. */
export type DashName = "solid" | "dash" | "dot" | "dash-dot" | "dash-dot-dot";

/** How a line is drawn. */
export interface Pen {
  /** A CSS colour, or any other brush. The default is black. */
  readonly color?: Brush;
  /** The default is 1. A width of 0 is the thinnest line that the device can draw. */
  readonly width?: number;
  /** The default is "butt". */
  readonly cap?: LineCap;
  /** The default is "miter". */
  readonly join?: LineJoin;
  /** The longest miter, as a multiple of the width. Sharper corners are bevelled. The default is 4. */
  readonly miterLimit?: number;
  /** Lengths of dashes and gaps in turn, in the same units as the width, or a pattern's name. */
  readonly dash?: readonly number[] | DashName;
  /** How far into the pattern the line starts. */
  readonly dashOffset?: number;
  /** Keeps the width and the dashes in points on the page, whatever the transform. */
  readonly cosmetic?: boolean;
}

const KEYS = ["color", "width", "cap", "join", "miterLimit", "dash", "dashOffset", "cosmetic"];
const SOLID: readonly number[] = [];
/** In pen widths, caps included. */
const NAMED_DASHES: Readonly<Record<DashName, readonly number[]>> = {
  "solid": SOLID,
  "dash": [4, 2],
  "dot": [1, 2],
  "dash-dot": [4, 2, 1, 2],
  "dash-dot-dot": [4, 2, 1, 2, 1, 2],
};

export function toLineStyle(pen: Pen): LineStyle {
  checkKeys("A pen", pen, KEYS);
  const { width = 1, cap = "butt", join = "miter", miterLimit = 4, dash, dashOffset = 0, cosmetic = false } = pen;
  return {
    width: checkNumber("width", width, 0),
    cap: checkChoice("cap", cap, CAPS),
    join: checkChoice("join", join, JOINS),
    miterLimit: checkNumber("miterLimit", miterLimit, 1),
    dash: dash === undefined ? SOLID : toDashes(dash, width || 1, cap),
    dashOffset: checkNumber("dashOffset", dashOffset),
    cosmetic: checkBoolean("cosmetic", cosmetic),
  };
}

function toDashes(dash: readonly number[] | DashName, width: number, cap: LineCap): readonly number[] {
  if (typeof dash === "string") {
    const pattern = NAMED_DASHES[checkChoice("dash", dash, Object.keys(NAMED_DASHES) as DashName[])];
    const caps = cap === "butt" ? 0 : 1;
    return pattern.map((length, index) => (index % 2 === 0 ? length - caps : length + caps) * width);
  }
  if (!Array.isArray(dash)) throw optionError("dash", dash, "a list of lengths, such as [4, 2], or a pattern's name");
  const lengths = Array.from(dash, (length) => checkNumber("A dash's length", length, 0, 1e12));
  if (lengths.every((length) => length === 0)) return SOLID;
  return lengths.length % 2 === 0 ? lengths : lengths.concat(lengths);
}
