// Takes out of a path what lies outside a box, so that it looks the same within the box and says little of the rest.
import { CLOSE, LINE, MOVE, roughBounds, VERB_LENGTHS } from "./path-data.ts";
import { inflate, type Rect } from "./rect.ts";
import type { Region } from "./region.ts";

/**
 * Leaves out each subpath that comes no nearer to a region than `reach`. Of the others, each stretch that stays beyond
 * one side of the region's box becomes a straight line, which winds the same way. That would move the dashes of a
 * stroke, so `isDashed` forbids it. It gives undefined if nothing changes.
 */
export function cutPath(
  data: ArrayLike<number>,
  region: Region,
  reach: number,
  isDashed = false,
): number[] | undefined {
  const all = Array.from(data);
  const box = inflate(region.box, reach);
  const kept: number[] = [];
  for (let start = 0, end = 0; start < all.length; start = end) {
    do end += VERB_LENGTHS[all[end]]; while (end < all.length && all[end] !== MOVE);
    const subpath = all.slice(start, end);
    if (!region.meets(inflate(roughBounds(subpath), reach))) continue;
    for (const number of isDashed ? subpath : straightened(subpath, box)) kept.push(number);
  }
  return kept.length === all.length ? undefined : kept;
}

function straightened(subpath: readonly number[], { x, y, width, height }: Rect): number[] {
  const sidesAt = (at: number): number =>
    +(subpath[at] < x) | +(subpath[at] > x + width) << 1 | +(subpath[at + 1] < y) << 2 |
    +(subpath[at + 1] > y + height) << 3;
  const kept = subpath.slice(0, VERB_LENGTHS[MOVE]);
  /** The sides that the whole of the last line lies beyond. */
  let beyond = 0;
  for (let verb = kept.length; verb < subpath.length; verb += VERB_LENGTHS[subpath[verb]]) {
    const end = verb + VERB_LENGTHS[subpath[verb]];
    let sides = subpath[verb] === CLOSE ? 0 : sidesAt(verb - 2);
    for (let at = verb + 1; at < end; at += 2) sides &= sidesAt(at);
    const goesOn = (sides & beyond) !== 0;
    if (goesOn) kept.length -= VERB_LENGTHS[LINE];
    beyond = goesOn ? sides & beyond : sides;
    kept.push(...sides === 0 ? subpath.slice(verb, end) : [LINE, subpath[end - 2], subpath[end - 1]]);
  }
  return kept;
}
