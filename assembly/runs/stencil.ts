// Adds an image of one bit, such as a scan, to rows of runs that have nothing else.
import { Item } from "../bin/items";
import { fillVectors } from "../memory";
import { sourceRow, sourceRowAt, wordOf } from "../paint/stencil";
import { colorOffset, placeOf, rowAt, RunRow } from "./row";

/** Gives a bit for each row that is the same as the one above. The image runs from left to right. */
export function addStencilRuns(item: Item, bandTop: i32, bandBottom: i32, color: i32, gap: i32): u64 {
  let repeats: u64 = 0;
  for (let y = max(bandTop, item.top), last = -1; y < min(bandBottom, item.bottom); y++) {
    const source = sourceRowAt(item.stencil, y);
    if (source == last) repeats |= <u64> 1 << <u64> (y - bandTop);
    else listEdges(rowAt(y - bandTop), item, source, color, gap);
    last = source;
  }
  return repeats;
}

function listEdges(row: RunRow, item: Item, source: i32, color: i32, gap: i32): void {
  const stencil = item.stencil;
  const places = stencil.places;
  const width = stencil.width;
  const start = row.start;
  let end = row.end;
  let from = sourceRow(stencil, source);
  let carry: u64 = 0;
  for (let x = 0; x <= width; x += 64, from += 8) {
    const bits = wordOf(from, width - x);
    for (let edges = bits ^ (bits >> 1 | carry); edges;) {
      const first = clz(edges);
      edges ^= <u64> 1 << 63 >> first;
      const place = load<i32>(places + ((x + <i32> first) << 2));
      // A run that is shrunk or cut to nothing takes back the edge before it.
      if (place == placeOf(end - 2) && end > start + 2) end -= 2;
      else {
        store<u16>(end, <u16> place);
        end += 2;
      }
    }
    carry = bits << 63;
  }
  const startsInked = end > start + 2 && placeOf(start + 2) == 0;
  if (startsInked) {
    end -= 2;
    memory.copy(start, start + 2, end - start);
  }
  const colors = i16x8.splat(<i16> (startsInked ? color | gap << 8 : gap | color << 8));
  fillVectors((start >> 1) + colorOffset, (end >> 1) + colorOffset, colors);
  row.end = end;
}
