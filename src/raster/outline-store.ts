// The outlines that a worker has been sent.
import type { Outlines } from "./page-data.ts";

export interface OutlineDelivery {
  /** All that came before is dropped. */
  readonly startsAfresh: boolean;
  /** Three numbers a glyph: its font's id, its own, and where it starts in `data`. */
  readonly places: Int32Array;
  readonly data: Float64Array;
}

const NO_OUTLINE = new Float64Array(0);
const fonts = new Map<number, Map<number, Float64Array>>();

export function storeOutlines({ startsAfresh, places, data }: OutlineDelivery): void {
  if (startsAfresh) fonts.clear();
  for (let at = 0; at < places.length; at += 3) {
    if (!fonts.has(places[at])) fonts.set(places[at], new Map());
    fonts.get(places[at])!.set(places[at + 1], data.subarray(places[at + 2], places[at + 5]));
  }
}

export function storedOutlines(id: number): Outlines {
  return { id, outline: (glyph) => fonts.get(id)?.get(glyph) ?? NO_OUTLINE };
}
