// Arithmetic on sixteen bytes at once. Every way of painting rounds through these, so all give the same pixels.
import { ColorField, TintField } from "../layout";
import { field, integer, word } from "../memory";
import { paintGray } from "../page";

/** Eight amounts from 0 to 255 as fractions of 32768. */
@inline
export function toFractions(amounts: v128): v128 {
  return i16x8.add(i16x8.shl(amounts, 7), i16x8.shr_u(amounts, 1));
}

@inline
export function lowFractions(amounts: v128): v128 {
  return toFractions(i16x8.extend_low_i8x16_u(amounts));
}

@inline
export function highFractions(amounts: v128): v128 {
  return toFractions(i16x8.extend_high_i8x16_u(amounts));
}

/** Moves each byte of `from` toward `to` by a fraction. The fractions come as two halves. */
@inline
export function mix(from: v128, to: v128, low: v128, high: v128): v128 {
  const a = i16x8.extend_low_i8x16_u(from);
  const b = i16x8.extend_high_i8x16_u(from);
  return i8x16.narrow_i16x8_u(
    i16x8.add(a, i16x8.q15mulr_sat_s(i16x8.sub(i16x8.extend_low_i8x16_u(to), a), low)),
    i16x8.add(b, i16x8.q15mulr_sat_s(i16x8.sub(i16x8.extend_high_i8x16_u(to), b), high)),
  );
}

/** As `mix`, for two rows and one share out of 256. Odd and even bytes take turns, so that none need be widened. */
export function mixRows(into: usize, from: usize, to: usize, bytes: usize, share: i32): void {
  const taken = i16x8.splat(<i16> share);
  const kept = i16x8.splat(<i16> (256 - share));
  const evens = i16x8.shr_u(i16x8.eq(taken, taken), 8);
  const half = i16x8.avgr_u(evens, i16x8.splat(0));
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(from + at);
    const b = v128.load(to + at);
    const even = i16x8.add(i16x8.add(i16x8.mul(v128.and(a, evens), kept), i16x8.mul(v128.and(b, evens), taken)), half);
    const odd = i16x8.add(i16x8.add(i16x8.mul(i16x8.shr_u(a, 8), kept), i16x8.mul(i16x8.shr_u(b, 8), taken)), half);
    v128.store(into + at, v128.or(i16x8.shr_u(even, 8), v128.andnot(odd, evens)));
  }
}

/** Multiplies bytes, taking 255 as 1. */
@inline
export function scale(values: v128, amounts: v128): v128 {
  return i8x16.narrow_i16x8_u(
    i16x8.q15mulr_sat_s(i16x8.extend_low_i8x16_u(values), lowFractions(amounts)),
    i16x8.q15mulr_sat_s(i16x8.extend_high_i8x16_u(values), highFractions(amounts)),
  );
}

/** Takes alpha out of a premultiplied byte. */
@inline
export function unscaled(value: u32, alpha: u32): u32 {
  return alpha ? min<u32>(255, (value * 255 + (alpha >> 1)) / alpha) : 255;
}

// The weights of sRGB's primaries, out of 256.
const RED = 54;
const GREEN = 183;
const BLUE = 19;

@inline
export function luminance(red: v128, green: v128, blue: v128): v128 {
  return weighAll(red, green, blue, <i16> RED, <i16> GREEN, <i16> BLUE);
}

/** By the weights that PDF gives a soft mask: 0.30, 0.59 and 0.11. */
@inline
export function luminosity(red: v128, green: v128, blue: v128): v128 {
  return weighAll(red, green, blue, 77, 151, 28);
}

@inline
function weighAll(red: v128, green: v128, blue: v128, ofRed: i16, ofGreen: i16, ofBlue: i16): v128 {
  const reds = i16x8.splat(ofRed);
  const greens = i16x8.splat(ofGreen);
  const blues = i16x8.splat(ofBlue);
  return i8x16.narrow_i16x8_u(
    meanOf(
      i16x8.mul(i16x8.extend_low_i8x16_u(red), reds),
      i16x8.mul(i16x8.extend_low_i8x16_u(green), greens),
      i16x8.mul(i16x8.extend_low_i8x16_u(blue), blues),
    ),
    meanOf(
      i16x8.mul(i16x8.extend_high_i8x16_u(red), reds),
      i16x8.mul(i16x8.extend_high_i8x16_u(green), greens),
      i16x8.mul(i16x8.extend_high_i8x16_u(blue), blues),
    ),
  );
}

@inline
function meanOf(red: v128, green: v128, blue: v128): v128 {
  return i16x8.shr_u(i16x8.add(i16x8.add(i16x8.add(red, green), blue), i16x8.splat(128)), 8);
}

/** Colours are packed with red in the lowest byte and alpha in the highest. */
@inline
export function grayOf(color: u32): u32 {
  return ((color & 255) * RED + (color >> 8 & 255) * GREEN + (color >> 16 & 255) * BLUE + 128) >> 8;
}

@inline
export function isNeutral(color: u32): bool {
  return ((color ^ color >> 8) & 0xffff) == 0;
}

@inline
export function toByte(fraction: f64): u32 {
  return <u32> (fraction * 255 + 0.5);
}

/** Reads a recorded colour as it is to be painted. It is not premultiplied. */
export function readColor(at: usize, opacity: f64): u32 {
  const color = toByte(word(at, ColorField.Red)) | toByte(word(at, ColorField.Green)) << 8 |
    toByte(word(at, ColorField.Blue)) << 16;
  return (paintGray ? grayOf(color) * 0x010101 : color) | toByte(word(at, ColorField.Alpha) * opacity) << 24;
}

@inline
export function endOfColor(color: usize): usize {
  return field(color, ColorField.Inks + TintField.End * integer(color, ColorField.InkCount));
}

/** One byte of a packed colour, in all sixteen lanes. `colors` is the colour, splatted. */
@inline
export function planeOf(colors: v128, plane: i8): v128 {
  return i8x16.swizzle(colors, i8x16.splat(plane));
}

/** The bit of its byte that each lane stands for. */
@inline
export function bitPlaces(): v128 {
  return i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
}

/** Sixteen bits as bytes of 0 or 255, the lowest bit first. */
@inline
export function bitsToBytes(bits: u32, places: v128 = bitPlaces()): v128 {
  const spread = i64x2.shuffle(i8x16.splat(<i8> bits), i8x16.splat(<i8> (bits >> 8)), 0, 2);
  return i8x16.eq(v128.and(spread, places), places);
}

const byteMasks = memory.data(256 * 8, 16);
for (let bits = 0; bits < 256; bits++) v128.store64_lane(byteMasks + (bits << 3), bitsToBytes(bits), 0);

/** As `bitsToBytes`, from a table. */
@inline
export function lookUpBytes(bits: u32): v128 {
  return v128.load64_lane(byteMasks + ((bits >> 8) << 3), v128.load64_zero(byteMasks + ((bits & 255) << 3)), 1);
}

/** Splits sixteen packed four-byte pixels into planes, `step` bytes apart. */
@inline
export function splitFour(from: usize, to: usize, step: usize): void {
  const order = i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
  const a = i8x16.swizzle(v128.load(from), order);
  const b = i8x16.swizzle(v128.load(from, 16), order);
  const c = i8x16.swizzle(v128.load(from, 32), order);
  const d = i8x16.swizzle(v128.load(from, 48), order);
  const frontLow = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const frontHigh = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const backLow = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const backHigh = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(frontLow, backLow, 0, 2));
  v128.store(to + step, i64x2.shuffle(frontLow, backLow, 1, 3));
  v128.store(to + 2 * step, i64x2.shuffle(frontHigh, backHigh, 0, 2));
  v128.store(to + 3 * step, i64x2.shuffle(frontHigh, backHigh, 1, 3));
}

@inline
export function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

@inline
export function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** Stores four planes as sixteen packed pixels. */
@inline
export function joinFour(at: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  const frontLow = zipLow(first, second);
  const frontHigh = zipHigh(first, second);
  const backLow = zipLow(third, fourth);
  const backHigh = zipHigh(third, fourth);
  v128.store(at, i16x8.shuffle(frontLow, backLow, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(at, i16x8.shuffle(frontLow, backLow, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  v128.store(at, i16x8.shuffle(frontHigh, backHigh, 0, 8, 1, 9, 2, 10, 3, 11), 32);
  v128.store(at, i16x8.shuffle(frontHigh, backHigh, 4, 12, 5, 13, 6, 14, 7, 15), 48);
}

/** Every third of 48 bytes. A swizzle gives 0 for a place outside its own vector. */
@inline
export function gather(a: v128, b: v128, c: v128, first: i8): v128 {
  const places = i8x16.add(i8x16(0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 42, 45), i8x16.splat(first));
  const later = v128.or(
    i8x16.swizzle(b, i8x16.sub(places, i8x16.splat(16))),
    i8x16.swizzle(c, i8x16.sub(places, i8x16.splat(32))),
  );
  return v128.or(i8x16.swizzle(a, places), later);
}
