// The loops over a run's glyphs, as it is recorded.
import { GlyphField } from "../../assembly/layout.ts";

const VIEWED_WORDS = 64;

/** Writes the left, top, right and bottom of where some glyphs start. */
export function measureOrigins(glyphs: Float64Array, length: number, edges: Float64Array): void {
  const stride = GlyphField.End;
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (let at = GlyphField.X; at < length; at += stride) {
    const x = glyphs[at];
    const y = glyphs[at + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  }
  edges[0] = left;
  edges[1] = top;
  edges[2] = right;
  edges[3] = bottom;
}

/** A view to copy from takes as long to make as a short loop takes to run. */
export function copyWords(from: Float64Array, length: number, to: Float64Array, at: number): void {
  if (length >= VIEWED_WORDS) return to.set(from.subarray(0, length), at);
  for (let index = 0; index < length; index++) to[at + index] = from[index];
}
