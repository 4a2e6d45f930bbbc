// Turns rows of a surface, or of bits, into the packed pixels that formats use.
import { Pixels } from "../layout";
import { background, width } from "../page";
import { bitsToBytes, joinFour, luminance, planeOf, unscaled, zipHigh, zipLow } from "../paint/pixel";
import { detailedLanes, detailOf, loadPlane, planesOf, readPlane, Surface } from "../paint/surface";

/** Picks the first twelve of four four-byte pixels. */
@inline
function withoutFourthBytes(): v128 {
  return i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, -128, -128, -128, -128);
}

/** Stores three planes as 48 bytes of red, green, blue, and spoils the next four. `order` is `withoutFourthBytes()`. */
@inline
function storeRgb(at: usize, red: v128, green: v128, blue: v128, order: v128): void {
  const frontLow = zipLow(red, green);
  const frontHigh = zipHigh(red, green);
  const backLow = zipLow(blue, blue);
  const backHigh = zipHigh(blue, blue);
  v128.store(at, i8x16.swizzle(i16x8.shuffle(frontLow, backLow, 0, 8, 1, 9, 2, 10, 3, 11), order));
  v128.store(at, i8x16.swizzle(i16x8.shuffle(frontLow, backLow, 4, 12, 5, 13, 6, 14, 7, 15), order), 12, 1);
  v128.store(at, i8x16.swizzle(i16x8.shuffle(frontHigh, backHigh, 0, 8, 1, 9, 2, 10, 3, 11), order), 24, 1);
  v128.store(at, i8x16.swizzle(i16x8.shuffle(frontHigh, backHigh, 4, 12, 5, 13, 6, 14, 7, 15), order), 36, 1);
}

@inline
function storeGrayAsRgb(at: usize, gray: v128): void {
  v128.store(at, i8x16.swizzle(gray, i8x16(0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5)));
  v128.store(at, i8x16.swizzle(gray, i8x16(5, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 9, 10, 10)), 16);
  v128.store(at, i8x16.swizzle(gray, i8x16(10, 11, 11, 11, 12, 12, 12, 13, 13, 13, 14, 14, 14, 15, 15, 15)), 32);
}

/** Stores four premultiplied planes as 64 bytes with straight alpha. */
function storeRgba(at: usize, red: v128, green: v128, blue: v128, alpha: v128): void {
  joinFour(at, red, green, blue, alpha);
  const isPlain = v128.or(i8x16.eq(alpha, i8x16.splat(0)), i8x16.eq(alpha, i8x16.splat(-1)));
  for (let lanes = ~i8x16.bitmask(isPlain) & 0xffff; lanes; lanes &= lanes - 1) {
    const pixel = at + (ctz(lanes) << 2);
    const opacity = <u32> load<u8>(pixel, 3);
    for (let place = pixel; place < pixel + 3; place++) {
      store<u8>(place, <u8> unscaled(load<u8>(place), opacity));
    }
  }
}

/** Each lane's left neighbour, given the sixteen lanes before. */
@inline
export function leftOf(before: v128, lanes: v128): v128 {
  return i8x16.shuffle(before, lanes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

/**
 * Prepares the cells from `first` to `end` of an opaque row for `writeUnits`. A flat cell with the colour of the one
 * before it starts no run, so it is passed over unread.
 */
export function findRuns<Planes, Unit>(
  surface: Surface,
  row: i32,
  first: i32,
  end: i32,
  line: usize,
  starts: usize,
): void {
  const planes = planesOf<Planes>();
  const isRgb = sizeof<Unit>() != 1;
  const colors = surface.colors + (row << 2);
  const pixels = surface.pixels + (row << 4) * planes;
  const paper = i32x4.splat(background);
  const order = withoutFourthBytes();
  const detailed = detailedLanes();
  let lastRed = planeOf(paper, 0);
  let lastGreen = planeOf(paper, 1);
  let lastBlue = planeOf(paper, 2);
  if (!isRgb) lastRed = luminance(lastRed, lastGreen, lastBlue);
  store<u32>(line, isRgb ? background : i8x16.extract_lane_u(lastRed, 0));
  for (let base = first; base < end; base += 32) {
    for (let changed = changedCells(colors, base, first, end, detailed); changed; changed &= changed - 1) {
      const cell = base + ctz(changed);
      const place = pixels + (cell << 4) * planes;
      const color = colors + (cell << 2);
      const detail = detailOf(color);
      let red = loadPlane(place, color, detail, 0);
      let same: v128;
      if (planes == 1) {
        same = i8x16.eq(red, leftOf(lastRed, red));
        if (isRgb) storeGrayAsRgb(line + cell * 48, red);
      } else {
        const green = loadPlane(place, color, detail, 1);
        const blue = loadPlane(place, color, detail, 2);
        if (!isRgb) red = luminance(red, green, blue);
        same = i8x16.eq(red, leftOf(lastRed, red));
        if (isRgb) {
          same = v128.and(
            same,
            v128.and(i8x16.eq(green, leftOf(lastGreen, green)), i8x16.eq(blue, leftOf(lastBlue, blue))),
          );
          storeRgb(line + cell * 48, red, green, blue, order);
          lastGreen = green;
          lastBlue = blue;
        }
      }
      if (!isRgb) v128.store(line + (cell << 4), red);
      store<u16>(starts + (cell << 1), <u16> ~i8x16.bitmask(same));
      lastRed = red;
    }
  }
}

/** A bit for each of the 32 cells from `base` that may start a run. `detailed` is DETAILED, splatted. */
@inline
export function changedCells(colors: usize, base: i32, first: i32, end: i32, detailed: v128): u32 {
  const at = colors + (base << 2);
  const changed = <u32> (base == first) | ~(steadyBits(at, detailed) | steadyBits(at + 64, detailed) << 16);
  return end - base < 32 ? changed & (1 << (end - base)) - 1 : changed;
}

@inline
function steadyBits(at: usize, detailed: v128): u32 {
  const low = i16x8.narrow_i32x4_s(isSteady(at, detailed), isSteady(at + 16, detailed));
  const high = i16x8.narrow_i32x4_s(isSteady(at + 32, detailed), isSteady(at + 48, detailed));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** Whether each of four cells is flat, and has the colour of the one before it. */
@inline
function isSteady(at: usize, detailed: v128): v128 {
  const colors = v128.load(at);
  return v128.andnot(i32x4.eq(colors, v128.load(at - 4)), i32x4.eq(colors, detailed));
}

@inline
export function grayOfCell(surface: Surface, cell: u32): v128 {
  const place = surface.pixelsAt(cell);
  const color = i32x4.splat(surface.colorAt(cell));
  const red = readPlane(place, color, 0);
  return surface.planes == 1 ? red : luminance(red, readPlane(place, color, 1), readPlane(place, color, 2));
}

@inline
function storeCell(out: usize, format: Pixels, cell: i32, red: v128, green: v128, blue: v128, alpha: v128): void {
  if (format == Pixels.Rgb8) storeRgb(out + cell * 48, red, green, blue, withoutFourthBytes());
  else storeRgba(out + (cell << 6), red, green, blue, alpha);
}

/** Packs a whole row. Cells outside `first` to `end` are background. */
export function packSurfaceRow(out: usize, format: Pixels, surface: Surface, row: i32, first: i32, end: i32): void {
  packBackground(out, format, 0, first);
  for (let cell = first; cell < end; cell++) {
    if (format == Pixels.Gray8) {
      v128.store(out + (cell << 4), grayOfCell(surface, row + cell));
      continue;
    }
    const place = surface.pixelsAt(row + cell);
    const color = i32x4.splat(surface.colorAt(row + cell));
    const red = readPlane(place, color, 0);
    const opaque = i8x16.splat(-1);
    if (surface.planes == 1) storeCell(out, format, cell, red, red, red, opaque);
    else {
      const alpha = surface.planes == 4 ? readPlane(place, color, 3) : opaque;
      storeCell(out, format, cell, red, readPlane(place, color, 1), readPlane(place, color, 2), alpha);
    }
  }
  packBackground(out, format, end, (width + 15) >> 4);
}

export function packBackground(out: usize, format: Pixels, first: i32, end: i32): void {
  const paper = i32x4.splat(background);
  const red = planeOf(paper, 0);
  const green = planeOf(paper, 1);
  const blue = planeOf(paper, 2);
  const gray = luminance(red, green, blue);
  for (let cell = first; cell < end; cell++) {
    if (format == Pixels.Gray8) v128.store(out + (cell << 4), gray);
    else storeCell(out, format, cell, red, green, blue, planeOf(paper, 3));
  }
}

/** Each nibble mirrored into a high one and into a low one, and a mask. V8 rebuilds a constant vector at each use. */
const MIRROR = memory.data<u8>([
  0, 128, 64, 192, 32, 160, 96, 224, 16, 144, 80, 208, 48, 176, 112, 240,
  0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15,
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
], 16);

/** Reverses the bits of each byte. The other vectors are the rows of `MIRROR`. */
@inline
function mirrored(bits: v128, toHigh: v128, toLow: v128, nibble: v128): v128 {
  const high = i8x16.swizzle(toHigh, v128.and(bits, nibble));
  return v128.or(high, i8x16.swizzle(toLow, v128.and(i16x8.shr_u(bits, 4), nibble)));
}

/** Prepares a row of bits for `writeUnits`, as the bytes of `Black1`, and clears it. */
export function findBitRuns(row: usize, line: usize, starts: usize): void {
  const toHigh = v128.load(MIRROR);
  const toLow = v128.load(MIRROR, 16);
  const nibble = v128.load(MIRROR, 32);
  const blank = i32x4.splat(0);
  let before = blank;
  for (const end = row + ((width + 7) >> 3); row < end; row += 16, line += 16, starts += 2) {
    const bits = v128.load(row);
    v128.store(row, blank);
    v128.store(line, mirrored(bits, toHigh, toLow, nibble));
    store<u16>(starts, <u16> ~i8x16.bitmask(i8x16.eq(bits, leftOf(before, bits))));
    before = bits;
  }
}

/** Packs a row of bits. As `Black1`, the leftmost pixel goes to the highest bit. */
export function packBitRow(out: usize, format: Pixels, row: usize): void {
  if (format == Pixels.Black1) {
    const toHigh = v128.load(MIRROR);
    const toLow = v128.load(MIRROR, 16);
    const nibble = v128.load(MIRROR, 32);
    for (let index = 0, bytes = (width + 7) >> 3; index < bytes; index += 16) {
      v128.store(out + index, mirrored(v128.load(row + index), toHigh, toLow, nibble));
    }
    return;
  }
  for (let cell = 0, cells = (width + 15) >> 4; cell < cells; cell++) {
    const gray = bitsToBytes(~load<u16>(row + (cell << 1)));
    if (format == Pixels.Gray8) v128.store(out + (cell << 4), gray);
    else if (format == Pixels.Rgb8) storeGrayAsRgb(out + cell * 48, gray);
    else storeRgba(out + (cell << 6), gray, gray, gray, i8x16.splat(-1));
  }
}
