// Clips by path. Each is painted into a mask, at most once a band while it stays in force, and thins the coverage of
// what it clips. A clip by an upright rectangle needs none of this: it only narrows boxes.
import { Shape } from "../outline/edges";
import { cellsPerRow } from "../page";
import { scale } from "../paint/pixel";
import { paintSolid } from "../paint/solid";
import { DETAILED, Surface } from "../paint/surface";
import { addPartial, addSpan, cellOfPartial, Coverage, coverage, PARTIAL_BYTES, Span, SPAN_BYTES } from "./coverage";
import { scan } from "./scan";

@unmanaged
export class Clip {
  shape: Shape;
  /** The clip that this one lies within. Its box holds this one's. */
  outer: Clip | null;
  depth: i32;
}

@unmanaged
class Mask extends Surface {
  /** The clip that it holds for the current band. */
  clip: Clip | null = null;
}

/** Clips nested deeper than this take turns in the last two masks. */
const MASKS = 10;
const masks = memory.data(MASKS * 4, 4);
for (let index = 0; index < MASKS; index++) store<Mask>(masks + (index << 2), new Mask());
const clipped = new Coverage();

export function forgetMasks(): void {
  for (let index = 0; index < MASKS; index++) load<Mask>(masks + (index << 2)).clip = null;
}

/** Gives a clip's mask for a band. It uses `coverage`, so it comes before the scan of what is clipped. */
export function maskOf(clip: Clip, top: i32, bottom: i32): Surface {
  const depth = clip.depth;
  const mask = load<Mask>(masks + ((depth < MASKS ? depth : MASKS - 2 + (depth & 1)) << 2));
  if (mask.clip == clip) return mask;
  const outer = clip.outer;
  const outerMask = outer ? maskOf(outer, top, bottom) : null;
  mask.clip = clip;
  mask.reset(1, clip.shape, top, bottom, 0);
  scan(clip.shape, top, bottom, cellsPerRow, true);
  if (outerMask) applyMask(outerMask);
  paintSolid(mask, 0xffffffff);
  return mask;
}

/** Thins `coverage` by a mask. */
export function applyMask(mask: Surface): void {
  let cells = <i32> ((coverage.partialsEnd - coverage.partials) / PARTIAL_BYTES);
  for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) cells += changetype<Span>(at).count;
  clipped.reserve(cells);
  let partial = clipped.partials;
  let span = clipped.spans;
  for (let at = coverage.partials; at < coverage.partialsEnd; at += PARTIAL_BYTES) {
    const cell = cellOfPartial(at);
    const color = mask.colorAt(cell);
    const pixels = color == DETAILED ? v128.load(mask.pixels + (cell << 4)) : i8x16.splat(<i8> color);
    partial = addPartial(partial, cell, scale(pixels, v128.load(at)));
  }
  for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) {
    const whole = changetype<Span>(at);
    const amount = i8x16.splat(<i8> whole.coverage);
    for (let cell = whole.cell, end = cell + whole.count; cell < end;) {
      const color = mask.colorAt(cell);
      const first = cell++;
      if (color == DETAILED) partial = addPartial(partial, first, scale(v128.load(mask.pixels + (first << 4)), amount));
      else {
        while (cell < end && mask.colorAt(cell) == color) cell++;
        span = addSpan(span, first, cell - first, i8x16.extract_lane_u(scale(i8x16.splat(<i8> color), amount), 0));
      }
    }
  }
  coverage.partials = clipped.partials;
  coverage.partialsEnd = partial;
  coverage.spans = clipped.spans;
  coverage.spansEnd = span;
  coverage.isSharp = false;
}
