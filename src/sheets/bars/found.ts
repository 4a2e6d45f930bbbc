// A barcode that was found among a file's shapes or pixels.
import { pushRect } from "../../base/geometry/path-data.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Modules } from "../../record/values.ts";
import type { Bars } from "./measure.ts";

/** Its bars stand upright, once x and y have changed places in one that `isTurned`. */
export interface Found extends Bars {
  readonly isTurned: boolean;
  readonly left: number;
  /** The top and the bottom of each bar. */
  readonly ends: readonly (readonly [number, number])[];
}

export interface Placed {
  readonly modules: Modules;
  /** From its modules to the coordinates that it was found in. */
  readonly transform: Transform;
  /** Where it was drawn. */
  readonly area: Rect;
}

/** In modules. The digits of EAN and UPC lie this far beside the bars, start this near to their ends, and end by then. */
export const DIGITS_REACH = { beside: 12, gap: 4, beyond: 16 };
/** EAN-13 and UPC-A, EAN-8, UPC-E, and a book's price, by their modules and bars. Some print a ">" after the digits. */
const RETAIL_DIGITS = new Map([
  ["95 30", { min: 12, max: 14 }],
  ["67 22", { min: 8, max: 10 }],
  ["51 17", { min: 6, max: 8 }],
  ["47 16", { min: 5, max: 6 }],
]);
const SWAP = new Transform(0, 1, 1, 0, 0, 0);

/** How many characters stand by it, if it is of a type whose digits belong under certain bars. */
export function digitCountOf({ edges }: Bars): { min: number; max: number } | undefined {
  return RETAIL_DIGITS.get(`${edges.at(-1)} ${edges.length / 2}`);
}

export function wayOf({ isTurned }: Found): Transform {
  return isTurned ? SWAP : Transform.identity;
}

export function symbolOf(found: Found): Placed {
  const { left, module, edges, ends } = found;
  const top = ends.reduce((min, [start]) => Math.min(min, start), Infinity);
  const height = ends.reduce((max, [, end]) => Math.max(max, end), -Infinity) - top;
  const columns = edges.at(-1)!;
  const data: number[] = [];
  ends.forEach(([start, end], bar) => {
    pushRect(data, edges[2 * bar], (start - top) / height, edges[2 * bar + 1], (end - top) / height);
  });
  return {
    modules: { columns, rows: 0, data },
    transform: wayOf(found).translate(left, top).scale(module, height),
    area: wayOf(found).mapRect({ x: left, y: top, width: module * columns, height }),
  };
}
