// Adds sharp glyphs to rows of runs. Most lie to the right of all that their rows have, so their runs are only copied.
//
// A glyph's runs are listed from its mask on first use:
//
//   | where each row's list starts, and the last ends | ink starts, ink ends, ink starts, ... |     sixteen bits each
import { Item } from "../bin/items";
import { allocateForGlyph, Glyph } from "../text/cache";
import { Stamp, STAMP_BYTES } from "../text/stamp";
import { Region } from "../memory";
import { rowAt, RunRow } from "./row";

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
    const first = max(top, stamp.y);
    const end = min(bottom, stamp.y + glyph.height);
    if (first >= end) continue;
    if (!glyph.runs) listRuns(glyph);
    const x = stamp.x;
    const runs = glyph.runs;
    if (!runs || x < item.left || x + glyph.width > item.right) return -1;
    const shift = i16x8.splat(<i16> x);
    let row = rowAt(first - bandTop);
    for (let index = runs + ((first - stamp.y) << 1), stop = index + ((end - first) << 1); index < stop; index += 2) {
      const from = runs + load<u16>(index);
      const until = runs + load<u16>(index, 2);
      if (from < until) {
        if (x + <i32> load<u16>(from) > row.last) append(row, from, until, shift, colors, x);
        else slow += paintAmong(row, from, until, x, color);
      }
      row = changetype<RunRow>(changetype<usize>(row) + offsetof<RunRow>());
    }
  }
  return slow;
}

@inline
function append(row: RunRow, from: usize, until: usize, shift: v128, colors: u64, x: i32): void {
  let count = row.count;
  row.count = count + <i32> ((until - from) >> 1);
  row.last = x + <i32> load<u16>(until - 2);
  do {
    v128.store(row.places + (count << 1), i16x8.add(v128.load(from), shift));
    store<u64>(row.colors + count, colors);
    count += 8;
    from += 16;
  } while (from < until);
}

function paintAmong(row: RunRow, from: usize, until: usize, x: i32, color: i32): i32 {
  for (; from < until; from += 4) row.paint(x + <i32> load<u16>(from), x + <i32> load<u16>(from, 2), color);
  return 1;
}
