// CCITT Group 4 (ITU-T T.6). Each strip is a block of its own, which starts from a white row.
//
// A row is the list of the places where its colour changes, the first to black, and then its width thrice.
import { BLACK, HORIZONTAL, LONG_RUN, LONGEST, MODES, PASS, readCodes, UPRIGHT, WHITE } from "../fax-codes";
import { Region } from "../memory";
import { width } from "../page";
import { wordOf } from "../paint/stencil";

const LONGEST_RUN = 2560;
const END_OF_LINE = 1 << 4 | 12;
/** For white runs, black runs and modes. An entry is sixteen times its code, plus its length. */
const codes = memory.data(3 * 128 * 4, 16);
const modes = codes + 2 * 128 * 4;

let aboveSpace = new Region();
let rowSpace = new Region();
/** The bits that have not been stored, in the low end. */
let waiting: u64 = 0;
let count = 0;
let out: usize = 0;

function addCode(table: usize, index: i32, code: i32, length: i32): void {
  store<u32>(table + (index << 2), code << 4 | length);
}

export function beginBlock(): void {
  if (load<u32>(modes) == 0) {
    readCodes(LONGEST, readCodes(WHITE, 0, codes, addCode), codes, addCode);
    readCodes(LONGEST, readCodes(BLACK, 0, codes + 512, addCode), codes + 512, addCode);
    readCodes(MODES, 0, modes, addCode);
  }
  v128.store(aboveSpace.reserve(16), i32x4.splat(width));
  count = 0;
}

@inline
function put(entry: u32): void {
  waiting = waiting << (entry & 15) | entry >> 4;
  count += entry & 15;
  store<u64>(out, bswap<u64>(waiting << 64 - count));
  out += count >> 3;
  count &= 7;
}

@inline
function putMode(mode: i32): void {
  put(load<u32>(modes + (mode << 2)));
}

function putRun(run: i32, color: i32): void {
  const table = codes + (color << 9);
  while (run >= LONG_RUN) {
    const part = min(run, LONGEST_RUN) >> 6;
    put(load<u32>(table + (LONG_RUN - 1 + part << 2)));
    run -= part << 6;
  }
  put(load<u32>(table + (run << 2)));
}

/** `line` has one bit a pixel, or is 0 for a white row. */
export function writeGroup4Row(start: usize, line: usize): usize {
  const row = rowSpace.reserve(<usize> (width + 8) << 2);
  let end = row;
  let carry: u64 = 0;
  for (let x = 0; line && x < width; x += 64, line += 8) {
    const bits = wordOf(line, width - x);
    let edges = bits ^ (bits >> 1 | carry);
    carry = bits << 63;
    end += <usize> popcnt(edges) << 2;
    for (let at = end - 4; edges; edges &= edges - 1, at -= 4) store<i32>(at, x + 63 - <i32> ctz(edges));
  }
  v128.store(end, i32x4.splat(width));

  out = start;
  // `over` is a change in the row above to the colour that `next` changes to.
  let over = aboveSpace.start;
  for (let place = -1, next = row; place < width;) {
    while (load<i32>(over) <= place) over += 8;
    const change = load<i32>(next);
    const distance = change - load<i32>(over);
    if (load<i32>(over, 4) < change) {
      putMode(PASS);
      place = load<i32>(over, 4);
    } else if (<u32> (distance + 3) <= 6) {
      putMode(UPRIGHT + distance);
      place = change;
      next += 4;
      over = over == aboveSpace.start ? over + 4 : over - 4;
    } else {
      const color = <i32> (next - row >> 2) & 1;
      putMode(HORIZONTAL);
      putRun(change - max(0, place), color);
      place = load<i32>(next, 4);
      putRun(place - change, color ^ 1);
      next += 8;
    }
  }
  const spare = aboveSpace;
  aboveSpace = rowSpace;
  rowSpace = spare;
  return out;
}

export function endBlock(start: usize): usize {
  out = start;
  put(END_OF_LINE);
  put(END_OF_LINE);
  return out + <usize> (count != 0);
}
