// Writes a row of places in the palette as runs of three-byte pixels. Sharp edges make few lone pixels, so it lists
// where every run starts, and reads each run's colour once.
import { cellsPerRow, width } from "../page";
import { colorOfIndex, PAPER } from "../paint/palette";
import { detailedLanes, detailOf, loadPlane, Surface } from "../paint/surface";
import { changedCells, leftOf } from "./pack";
import { LONGEST, writeRun } from "./runs";

/** For each byte, the places of its set bits, as eight lanes. */
const placesOfBits = memory.data(256 * 16, 16);
for (let byte = 0; byte < 256; byte++) {
  for (let bits = byte, at = placesOfBits + (byte << 4); bits; bits &= bits - 1, at += 2) {
    store<u16>(at, <u16> ctz(bits));
  }
}

/** Cells outside `first` to `end` are paper. `line` has room for four bytes a pixel. */
export function writeIndexedRow(out: usize, surface: Surface, row: i32, first: i32, end: i32, line: usize): usize {
  const marks = line + (cellsPerRow << 4);
  const places = marks + (cellsPerRow << 2);
  let listed = listStarts(marks, markStarts(surface, row, first, end, line, marks), places + 2);
  store<u16>(places, 0);
  while (<i32> load<u16>(listed - 2) >= width) listed -= 2;
  store<u16>(listed, <u16> width);
  // Ink in the first pixel has listed that place a second time.
  return writeListed(out, line, load<u16>(places, 2) == 0 ? places + 2 : places, listed);
}

/** Copies each cell that may start a run into `line`, and adds a mark: a bit for each start, then the cell's x. */
function markStarts(surface: Surface, row: i32, first: i32, end: i32, line: usize, mark: usize): usize {
  const colors = surface.colors + (row << 2);
  const pixels = surface.pixels + (row << 4);
  const detailed = detailedLanes();
  let last = i8x16.splat(<i8> PAPER);
  store<u8>(line, <u8> PAPER);
  for (let base = first; base < end; base += 32) {
    for (let changed = changedCells(colors, base, first, end, detailed); changed; changed &= changed - 1, mark += 4) {
      const cell = base + ctz(changed);
      const color = colors + (cell << 2);
      const indices = loadPlane(pixels + (cell << 4), color, detailOf(color), 0);
      v128.store(line + (cell << 4), indices);
      store<u32>(mark, i8x16.bitmask(i8x16.eq(indices, leftOf(last, indices))) ^ 0xffff | cell << 20);
      last = indices;
    }
  }
  return mark;
}

/** Each mark is read a turn ahead, so that no load waits to learn where a store goes. */
function listStarts(at: usize, end: usize, listed: usize): usize {
  for (let mark = load<u32>(at); at < end;) {
    const low = mark & 255;
    const high = mark >> 8 & 255;
    const x = mark >> 16;
    const lows = i16x8.add(v128.load(placesOfBits + (low << 4)), i16x8.splat(<i16> x));
    const highs = i16x8.add(v128.load(placesOfBits + (high << 4)), i16x8.splat(<i16> (x + 8)));
    at += 4;
    mark = load<u32>(at);
    v128.store(listed, lows);
    listed += popcnt(low) << 1;
    v128.store(listed, highs);
    listed += popcnt(high) << 1;
  }
  return listed;
}

@inline
function writeListed(out: usize, line: usize, at: usize, end: usize): usize {
  for (let first = 0; at < end;) {
    at += 2;
    let next = <i32> load<u16>(at);
    if (<u32> (next - first - 2) < <u32> LONGEST - 1) {
      store<u32>(out, (next - first - 1) | colorOfIndex(line + first) << 8);
      out += 4;
    } else if (next - first > 1) out = writeRun<u32>(out, colorOfIndex(line + first), next - first);
    else {
      for (; at < end && <i32> load<u16>(at, 2) == next + 1; at += 2) next++;
      out = writeLiterals(out, line + first, next - first);
    }
    first = next;
  }
  return out;
}

@inline
function writeLiterals(out: usize, from: usize, count: i32): usize {
  for (; count > 0; count -= LONGEST) {
    store<u8>(out++, <u8> (257 - min(count, LONGEST)));
    for (const end = from + min(count, LONGEST); from < end; from++, out += 3) store<u32>(out, colorOfIndex(from));
  }
  return out;
}
