// Rolls: paper that has a width, and pages as long as their content.
import { POINTS_PER_UNIT } from "../geometry/length.ts";

const MM = POINTS_PER_UNIT.mm;
/** What flows goes on to another page after this many points, which is the longest that a PDF's page may be. */
export const ROLL_LENGTH = 14_400;

/** The strip at each side that a receipt printer does not reach. It prints 48 mm of 58, and 72 mm of 80. */
export function receiptMargin(width: number): number {
  const millimetres = width / MM;
  const printable = millimetres <= 60 ? 48 : millimetres <= 83 ? 72 : millimetres - 8;
  return Math.max(0, width - printable * MM) / 2;
}
