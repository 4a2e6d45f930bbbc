// Totals the ink in the output, where a pixel of solid ink counts 255. One plate counts as the first of four.
import { Pixels } from "../layout";
import { pixelFormat, width } from "../page";

/** Four 64-bit floats. */
export const totals = memory.data(32, 16);

export function clearTotals(): void {
  memory.fill(totals, 0, 32);
}

function add(sums: v128, times: i32): void {
  const factor = f64x2.splat(<f64> times);
  const low = f64x2.convert_low_i32x4_u(sums);
  const high = f64x2.convert_low_i32x4_u(i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  v128.store(totals, f64x2.add(v128.load(totals), f64x2.mul(low, factor)));
  v128.store(totals, f64x2.add(v128.load(totals, 16), f64x2.mul(high, factor)), 16);
}

@inline
function inksAt(at: usize): v128 {
  return i32x4.extend_low_i16x8_u(v128.load8x8_u(at));
}

/** Of up to 128 pixels of CMYK, whose sums fit sixteen bits. */
@inline
function sumOfFew(at: usize, count: i32): v128 {
  let pairs = i32x4.splat(0);
  for (const end = at + (count >> 2 << 4); at < end; at += 16) {
    pairs = i16x8.add(pairs, i16x8.add(v128.load8x8_u(at), v128.load8x8_u(at, 8)));
  }
  let sums = i32x4.add(i32x4.extend_low_i16x8_u(pairs), i32x4.extend_high_i16x8_u(pairs));
  for (const end = at + ((count & 3) << 2); at < end; at += 4) sums = i32x4.add(sums, inksAt(at));
  return sums;
}

@inline
function inkOfByte(byte: u32): v128 {
  if (pixelFormat == Pixels.Gray8) return i32x4(255 - byte, 0, 0, 0);
  if (pixelFormat == Pixels.Black1) return i32x4(255 * popcnt(byte), 0, 0, 0);
  return i32x4(255 * popcnt(byte & 0x88), 255 * popcnt(byte & 0x44), 255 * popcnt(byte & 0x22), 255 * popcnt(byte & 0x11));
}

export function measurePixels(at: usize, bytes: i32): void {
  let sums = i32x4.splat(0);
  const end = at + bytes;
  if (pixelFormat == Pixels.Cmyk8) {
    for (; at < end; at += 512) sums = i32x4.add(sums, sumOfFew(at, <i32> min<usize>(512, end - at) >> 2));
  } else if (pixelFormat == Pixels.Gray8) {
    for (; at + 16 <= end; at += 16) {
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(v128.not(v128.load(at)))));
    }
    sums = i32x4(i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3), 0, 0, 0);
  } else {
    for (; at + 8 <= end; at += 8) {
      const bits = load<u64>(at);
      const each: u64 = 0x1111111111111111;
      const counts = pixelFormat == Pixels.Black1
        ? i32x4(<i32> popcnt(bits), 0, 0, 0)
        : i32x4(<i32> popcnt(bits >> 3 & each), <i32> popcnt(bits >> 2 & each), <i32> popcnt(bits >> 1 & each), <i32> popcnt(bits & each));
      sums = i32x4.add(sums, i32x4.mul(counts, i32x4.splat(255)));
    }
  }
  for (; at < end; at++) sums = i32x4.add(sums, inkOfByte(load<u8>(at)));
  add(sums, 1);
}

/** For whole rows of runs. */
export function measureRuns(at: usize, end: usize): void {
  const isCmyk = pixelFormat == Pixels.Cmyk8;
  const units = pixelFormat == Pixels.Black1 ? (width + 7) >> 3 : width;
  while (at < end) {
    const times = <i32> load<u8>(at++) + 1;
    let sums = i32x4.splat(0);
    for (let left = units; left > 0;) {
      const code = <i32> load<u8>(at++);
      if (code < 128) {
        sums = i32x4.add(sums, i32x4.mul(isCmyk ? inksAt(at) : inkOfByte(load<u8>(at)), i32x4.splat(code + 1)));
        at += isCmyk ? 4 : 1;
        left -= code + 1;
        continue;
      }
      left -= 257 - code;
      if (isCmyk) sums = i32x4.add(sums, sumOfFew(at, 257 - code));
      else for (let index = 0; index < 257 - code; index++) sums = i32x4.add(sums, inkOfByte(load<u8>(at + index)));
      at += 257 - code << (isCmyk ? 2 : 0);
    }
    add(sums, times);
  }
}
