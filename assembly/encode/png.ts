// What PNG needs before deflate: filtered rows, and their checksum.
import { Pixels } from "../layout";
import { Region } from "../memory";
import { pixelFormat } from "../page";

const NO_FILTER: u8 = 0;
const UP: u8 = 2;
const aboveSpace = new Region();

/** Writes a row as its difference from the one above. A strip's first row stands alone, so strips are independent. */
export function filterRow(out: usize, line: usize, bytes: i32, isFirst: bool): usize {
  const above = aboveSpace.reserve(bytes);
  // In PNG, 1 is white.
  const flip = i8x16.splat(pixelFormat == Pixels.Black1 ? -1 : 0);
  const kept = i8x16.splat(isFirst ? 0 : -1);
  store<u8>(out, isFirst ? NO_FILTER : UP);
  for (let index = 0; index < bytes; index += 16) {
    const pixels = v128.xor(v128.load(line + index), flip);
    v128.store(out + index, i8x16.sub(pixels, v128.and(v128.load(above + index), kept)), 1);
    v128.store(above + index, pixels);
  }
  return out + 1 + bytes;
}

const MODULUS: u64 = 65521;
/** The sums of a block this long cannot overflow. */
const BLOCK: usize = 4096;

export function adler32(start: usize, length: usize): u32 {
  const end = start + length;
  let sum: u64 = 1;
  let total: u64 = 0;
  let at = start;
  while (end - at >= 16) {
    const bytes = min(BLOCK, (end - at) & ~15);
    let sums = i32x4.splat(0);
    let earlier = sums;
    let weighted = sums;
    for (const stop = at + bytes; at < stop; at += 16) {
      const data = v128.load(at);
      const low = i16x8.extend_low_i8x16_u(data);
      const high = i16x8.extend_high_i8x16_u(data);
      earlier = i32x4.add(earlier, sums);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(low, high), i16x8.splat(1)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(low, i16x8(16, 15, 14, 13, 12, 11, 10, 9)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(high, i16x8(8, 7, 6, 5, 4, 3, 2, 1)));
    }
    total = (total + sum * bytes + 16 * addLanes(earlier) + addLanes(weighted)) % MODULUS;
    sum = (sum + addLanes(sums)) % MODULUS;
  }
  for (; at < end; at++) {
    sum += load<u8>(at);
    total += sum;
  }
  return <u32> (total % MODULUS << 16 | sum % MODULUS);
}

@inline
function addLanes(lanes: v128): u64 {
  return <u64> i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1) + i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3);
}
