import { checkKeys } from "../check.ts";
import { type Length, toPoints } from "../geometry/length.ts";

/** The distances from the edges of a page, as it is read. They are in points unless a unit was asked for. */
export interface Margins {
  /** The distance from the top edge. */
  readonly top: number;
  /** The distance from the right edge. */
  readonly right: number;
  /** The distance from the bottom edge. */
  readonly bottom: number;
  /** The distance from the left edge. */
  readonly left: number;
}

/** One length for all four sides, or a length for each of some. */
export type MarginsLike = Length | Partial<Readonly<Record<keyof Margins, Length>>>;

export const SIDES: readonly (keyof Margins)[] = ["top", "right", "bottom", "left"];
export const NO_MARGINS: Margins = Object.freeze({ top: 0, right: 0, bottom: 0, left: 0 });

/**
 * Converts a caller's margins to points. Sides that are left out come from `defaults`.
 *
 * @throws {ArgumentError} If a side is unknown or is not a length.
 */
export function toMargins(like: MarginsLike, defaults: Margins = NO_MARGINS): Margins {
  if (typeof like !== "object" || like === null) return eachSide(() => toPoints(like));
  checkKeys("margins", like, SIDES);
  return eachSide((side) => like[side] === undefined ? defaults[side] : toPoints(like[side]));
}

/** Margins with each side worked out by a function. */
export function eachSide(valueOf: (side: keyof Margins) => number): Margins {
  return Object.freeze({
    top: valueOf("top"),
    right: valueOf("right"),
    bottom: valueOf("bottom"),
    left: valueOf("left"),
  });
}
