// Finds where rectangles crowd together, as those of a two-dimensional code do.
import { type Rect, unite } from "../../base/geometry/rect.ts";

/** In dots. At one of these, a code's parts join one another, and nothing beyond its quiet zone does. */
const REACHES = [2, 4, 8];
/** In dots: no code of small modules has a thicker or a longer part. */
const THICKEST = 50;
const LONGEST = 1200;
/** In dots. Within PDF417, white of up to three modules runs from top to bottom. */
const WIDEST_GAP = 20;
const ROW_CELLS = 2 ** 16;

/** The boxes that may each be a code, some within others. Lengths are in dots. */
export function* clustersOf(rects: readonly Rect[]): Generator<Rect> {
  const parts = rects.filter(({ width, height }) =>
    Math.min(width, height) <= THICKEST && Math.max(width, height) <= LONGEST
  );
  for (const reach of REACHES) {
    const boxes = joined(parts, reach);
    yield* boxes;
    if (reach !== REACHES[0]) continue;
    yield* rowsOf(boxes);
    yield* rowsOf(boxes.map(transposed)).map(transposed);
  }
}

/** The boxes of the groups whose rectangles lie in cells that touch. */
function joined(rects: readonly Rect[], cell: number): Rect[] {
  const leaders = Int32Array.from(rects.keys());
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) {
      leaders[index] = leaders[leaders[index]];
      index = leaders[index];
    }
    return index;
  };
  const owners = new Map<number, number>();
  rects.forEach(({ x, y, width, height }, index) => {
    for (let row = Math.floor(y / cell); row <= Math.ceil((y + height) / cell); row++) {
      for (let column = Math.floor(x / cell); column <= Math.ceil((x + width) / cell); column++) {
        const owner = owners.get(row * ROW_CELLS + column);
        if (owner === undefined) owners.set(row * ROW_CELLS + column, index);
        else leaders[leaderOf(index)] = leaderOf(owner);
      }
    }
  });
  const boxes = new Map<number, Rect>();
  rects.forEach((rect, index) => boxes.set(leaderOf(index), unite(boxes.get(leaderOf(index)) ?? rect, rect)));
  return [...boxes.values()];
}

/** Joins the boxes that stand side by side, with one top and one bottom. */
function rowsOf(boxes: readonly Rect[]): Rect[] {
  const rows: Rect[] = [];
  const open = new Map<string, number>();
  for (const box of boxes.toSorted((a, b) => a.x - b.x)) {
    const key = `${Math.round(box.y)} ${Math.round(box.y + box.height)}`;
    const last = rows[open.get(key) ?? -1];
    if (last && box.x - last.x - last.width <= WIDEST_GAP) rows[open.get(key)!] = unite(last, box);
    else open.set(key, rows.push(box) - 1);
  }
  const given = new Set(boxes);
  return rows.filter((row) => !given.has(row));
}

function transposed({ x, y, width, height }: Rect): Rect {
  return { x: y, y: x, width: height, height: width };
}
