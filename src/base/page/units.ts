import { checkChoice } from "../check.ts";
import { POINTS_PER_UNIT, type Unit } from "../geometry/length.ts";

/** Converts points to a caller's unit. Rounding to 12 digits gives back 210 mm, and not 209.99999999999997. */
export function fromPoints(points: number, unit: Unit): number {
  if (unit === "pt") return points;
  checkChoice("unit", unit, Object.keys(POINTS_PER_UNIT));
  return Number((points / POINTS_PER_UNIT[unit]).toPrecision(12));
}
