// Adds sharp shapes whose edges are upright to a row of runs. Their rows change only where an edge starts or ends.
import { Edge, EDGE_BYTES, Shape } from "../outline/edges";
import { RunRow } from "./row";

const MAX_EDGES: usize = 64;
/** Twice the pixel that an edge passes before, plus 1 if it winds up. */
const crossings = memory.data(<i32> MAX_EDGES * 4, 16);

/** The first pixel whose centre is at or after a place in fixed point. */
@inline
function pixelOf(place: i32): i32 {
  return (place + 127) >> 8;
}

/** Gives a bit for each row of the band where the shape changes, the first among them. It is 0 if an edge there slants. */
export function changesOf(shape: Shape, top: i32, bottom: i32): u64 {
  if (shape.end - shape.live > MAX_EDGES * EDGE_BYTES) return 0;
  let changes = 1 | bitOf(shape.top, top, bottom) | bitOf(shape.bottom, top, bottom);
  for (let at = shape.live; at < shape.end; at += EDGE_BYTES) {
    const edge = changetype<Edge>(at);
    if (pixelOf(edge.bottom) <= top || pixelOf(edge.top) >= bottom) continue;
    if (edge.slope != 0) return 0;
    changes |= bitOf(pixelOf(edge.top), top, bottom) | bitOf(pixelOf(edge.bottom), top, bottom);
  }
  return changes;
}

@inline
function bitOf(y: i32, top: i32, bottom: i32): u64 {
  return y > top && y < bottom ? <u64> 1 << <u64> (y - top) : 0;
}

export function addBoxRuns(row: RunRow, shape: Shape, y: i32, color: i32): void {
  if (y < shape.top || y >= shape.bottom) return;
  let end = crossings;
  for (let at = shape.live; at < shape.end; at += EDGE_BYTES) {
    const edge = changetype<Edge>(at);
    if (y < pixelOf(edge.top) || y >= pixelOf(edge.bottom)) continue;
    const crossing = max(shape.left, min(shape.right, pixelOf(edge.x))) << 1 | <i32> (edge.winding > 0);
    let place = end;
    for (; place > crossings && load<i32>(place - 4) > crossing; place -= 4) store<i32>(place, load<i32>(place - 4));
    store<i32>(place, crossing);
    end += 4;
  }
  const rule = shape.evenOdd ? 1 : -1;
  for (let at = crossings, winding = 0; at + 4 < end; at += 4) {
    winding += (load<i32>(at) & 1) * 2 - 1;
    const left = load<i32>(at) >> 1;
    const right = load<i32>(at, 4) >> 1;
    if ((winding & rule) != 0 && left < right) row.paint(left, right, color);
  }
}
