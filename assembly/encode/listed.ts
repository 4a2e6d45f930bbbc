// Writes a row that is already a list of runs. Its colours are numbers in a palette of sixteen, which is one vector for
// each byte of a pixel.
import { Pixels } from "../layout";
import { pixelFormat } from "../page";
import { grayOf, zipLow } from "../paint/pixel";
import { colorOf, colorOffset, placeOf, RunRow } from "../runs/row";
import { LONGEST, writeRun } from "./runs";

const MAX_COLORS = 16;
const units = memory.data(MAX_COLORS * 4, 16);
const planes = memory.data(MAX_COLORS * 4, 16);
/** V8 rebuilds a constant vector at each use, and keeps one that comes from memory. */
const ONE_AND_LONGEST = memory.data<u16>([1, 128]);
let count = 0;

export function beginPalette(): void {
  count = 0;
}

/** Colours that come out alike have one number. It is -1 if the palette is full. In CMYK, a colour is its inks. */
export function numberOf(color: u32): i32 {
  const unit = pixelFormat == Pixels.Gray8 ? grayOf(color) : pixelFormat == Pixels.Rgb8 ? color & 0xffffff : color;
  for (let index = 0; index < count; index++) if (unitOf(index) == unit) return index;
  if (count == MAX_COLORS) return -1;
  store<u32>(units + (count << 2), unit);
  for (let plane = 0; plane < 4; plane++) store<u8>(planes + plane * MAX_COLORS + count, <u8> (unit >> (plane << 3)));
  return count++;
}

@inline
function unitOf(index: i32): u32 {
  return load<u32>(units + (index << 2));
}

/** The row is closed. */
export function writeListedRow<Unit>(out: usize, row: RunRow): usize {
  const runBytes = sizeof<Unit>() == 1 ? 2 : sizeof<Unit>() == 4 ? 4 : 5;
  const offset = colorOffset;
  const end = row.end;
  const red = v128.load(planes);
  const green = v128.load(planes, MAX_COLORS);
  const blue = v128.load(planes, 2 * MAX_COLORS);
  const fourth = v128.load(planes, 3 * MAX_COLORS);
  const one = v128.load16_splat(ONE_AND_LONGEST);
  const longest = v128.load16_splat(ONE_AND_LONGEST, 2);
  for (let at = row.start; at < end;) {
    // Eight runs are written at once, and those count that come before the first which needs more thought. A lone
    // pixel has the code of a run of one, unless another follows it.
    const colors = (at >> 1) + offset;
    const codes = i16x8.sub(i16x8.sub(v128.load(at, 2), v128.load(at)), one);
    const isPair = i16x8.eq(i16x8.sub(v128.load(at, 4), v128.load(at)), i16x8.add(one, one));
    const numbers = v128.load64_zero(colors);
    const unusual = i16x8.bitmask(v128.or(isPair, i16x8.ge_u(codes, longest))) |
      i8x16.bitmask(i8x16.eq(numbers, v128.load64_zero(colors, 1)));
    const front = zipLow(i8x16.narrow_i16x8_u(codes, codes), i8x16.swizzle(red, numbers));
    if (sizeof<Unit>() == 1) v128.store(out, front);
    else {
      const back = zipLow(i8x16.swizzle(green, numbers), i8x16.swizzle(blue, numbers));
      const low = i16x8.shuffle(front, back, 0, 8, 1, 9, 2, 10, 3, 11);
      const high = i16x8.shuffle(front, back, 4, 12, 5, 13, 6, 14, 7, 15);
      if (sizeof<Unit>() == 8) storeWithFifths(out, low, high, i8x16.swizzle(fourth, numbers));
      else {
        v128.store(out, low);
        v128.store(out, high, 16);
      }
    }
    // The upper lanes of the numbers are all zero, and so are equal.
    if ((unusual & 0xff) == 0) {
      out += 8 * runBytes;
      at += 16;
      continue;
    }
    out += ctz(unusual) * runBytes;
    at += ctz(unusual) << 1;
    if (at >= end) break;

    const color = colorOf(at);
    let next = at + 2;
    while (colorOf(next) == color) next += 2;
    const length = placeOf(next) - placeOf(at);
    if (length > 1) {
      out = writeRun<Unit>(out, unitOf(color), length);
      at = next;
      continue;
    }
    const code = out++;
    let literals = 0;
    for (; literals < LONGEST && isLone(at); at += 2, literals++, out += runBytes - 1) {
      store<u32>(out, unitOf(colorOf(at)));
    }
    store<u8>(code, <u8> (257 - literals));
  }
  return out;
}

/** Stores eight words, each followed by one of eight bytes. */
@inline
function storeWithFifths(out: usize, low: v128, high: v128, fifths: v128): void {
  v128.store(out, i8x16.shuffle(low, fifths, 0, 1, 2, 3, 16, 4, 5, 6, 7, 17, 8, 9, 10, 11, 18, 12));
  v128.store(out, i8x16.shuffle(low, fifths, 13, 14, 15, 19, 13, 14, 15, 19, 13, 14, 15, 19, 13, 14, 15, 19), 16);
  v128.store(out, i8x16.shuffle(high, fifths, 0, 1, 2, 3, 20, 4, 5, 6, 7, 21, 8, 9, 10, 11, 22, 12), 20, 1);
  v128.store(out, i8x16.shuffle(high, fifths, 13, 14, 15, 23, 13, 14, 15, 23, 13, 14, 15, 23, 13, 14, 15, 23), 36, 1);
}

@inline
function isLone(at: usize): bool {
  return placeOf(at + 2) - placeOf(at) == 1 && colorOf(at + 2) != colorOf(at);
}
