// Adds sharp glyphs to rows of runs. Most lie to the right of all that their rows have, so their runs are only copied.
//
// A glyph's runs are listed from its mask on first use:
//
//   | where each row's list starts, and the last ends | ink starts, ink ends, ink starts, ... |     sixteen bits each
import { Item } from "../bin/items";
import { allocateForGlyph, Glyph } from "../text/cache";
import { Stamp, STAMP_BYTES } from "../text/stamp";
import { Region } from "../memory";
import { colorOffset, placeOf, ROW_BYTES, rowAt, RunRow } from "./row";

/** The lists are found by sixteen bits. */
const MAX_LISTED: usize = 0xffff;
const scratch = new Region();

/** A glyph with too many runs has none. */
function listRuns(glyph: Glyph): void {
  const start = scratch.reserve(<usize> ((glyph.width + 2) * (glyph.height + 1)) << 1);
  let at = start + ((glyph.height + 1) << 1);
  for (let y = 0; y < glyph.height; y++) {
    store<u16>(start + (y << 1), <u16> (at - start));
    const row = glyph.mask + y * glyph.rowBytes;
    for (let x = 0, carry: u32 = 0; x <= glyph.width; x += 16) {
      const bits = <u32> load<u16>(row + (x >> 3));
      for (let edges = (bits ^ (bits << 1 | carry)) & 0xffff; edges; edges &= edges - 1, at += 2) {
        store<u16>(at, <u16> (x + ctz(edges)));
      }
      carry = bits >> 15;
    }
  }
  store<u16>(start + (glyph.height << 1), <u16> (at - start));
  if (at - start > MAX_LISTED) return;
  glyph.runs = allocateForGlyph(at - start);
  memory.copy(glyph.runs, start, at - start);
}

/**
 * Gives how many of its glyphs' rows had to be painted in among others, or -1 if a glyph cannot be added. Between
 * glyphs, the rows have the colour `gap`.
 */
export function addGlyphRuns(item: Item, bandTop: i32, bandBottom: i32, color: i32, gap: i32): i32 {
  const colors = <u64> (color | gap << 8) * 0x0001000100010001;
  const top = max(bandTop, item.top);
  const bottom = min(bandBottom, item.bottom);
  let slow = 0;
  for (let at = item.stamps; at < item.stampsEnd; at += STAMP_BYTES) {
    const stamp = changetype<Stamp>(at);
    const glyph = stamp.glyph;
    const end = min(bottom, stamp.y + glyph.height);
    let y = max(top, stamp.y);
    if (y >= end) continue;
    if (!glyph.runs) listRuns(glyph);
    if (!glyph.runs || stamp.x < item.left || stamp.x + glyph.width > item.right) return -1;
    for (; y < end; y++) {
      const index = glyph.runs + ((y - stamp.y) << 1);
      const appended = append(rowAt(y - bandTop), end - y, index, glyph.runs, stamp.x, colors);
      y += appended;
      if (y == end) break;
      paintAmong(rowAt(y - bandTop), index + (appended << 1), glyph.runs, stamp.x, color);
      slow++;
    }
  }
  return slow;
}

/**
 * Stops at a row that has ink as far right as the glyph's, and gives how many rows it did. It calls nothing, so that
 * its values stay in registers.
 */
function append(first: RunRow, rows: i32, index: usize, runs: usize, x: i32, colors: u64): i32 {
  const offset = colorOffset;
  const shift = i16x8.splat(<i16> x);
  const stop = changetype<usize>(first) + rows * ROW_BYTES;
  let row = changetype<usize>(first);
  for (let from = runs + load<u16>(index); row < stop; row += ROW_BYTES, index += 2) {
    const until = runs + load<u16>(index, 2);
    let to = changetype<RunRow>(row).end;
    if (x + placeOf(from) <= placeOf(to - 2) && from < until) break;
    changetype<RunRow>(row).end = to + until - from;
    v128.store(to, i16x8.add(v128.load(from), shift));
    store<u64>((to >> 1) + offset, colors);
    while (until - from > 16) {
      from += 16;
      to += 16;
      v128.store(to, i16x8.add(v128.load(from), shift));
      store<u64>((to >> 1) + offset, colors);
    }
    from = until;
  }
  return <i32> (row - changetype<usize>(first)) / ROW_BYTES;
}

function paintAmong(row: RunRow, index: usize, runs: usize, x: i32, color: i32): void {
  for (let from = runs + load<u16>(index); from < runs + load<u16>(index, 2); from += 4) {
    row.paint(x + placeOf(from), x + placeOf(from + 2), color);
  }
}
