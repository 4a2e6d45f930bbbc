// From sRGB to the tones of plates and back, by what the host has from its profiles. Each table is fetched on first use.
//
// Four tones are packed with cyan in the lowest byte.
import { readProofs, readSeparations, readSpot, separateOnHost } from "../host";
import { MAX_SPOTS, PROOF_SIDE, SEPARATION_SIDE, Setting } from "../layout";
import { integer, Region } from "../memory";
import { settings } from "../page";
import { grayOf, isNeutral } from "../paint/pixel";

const KNOWN_BITS = 12;
/** A colour whose channels differ by less than this is drawn towards black ink alone. */
const NEAR_GRAY = 8;

const separationSpace = new Region();
const proofSpace = new Region();
/** Colours that the host has separated: each with full alpha, and then its tones. */
const knownSpace = new Region();
const spotSpace = new Region();
/** For each row of the separations, whether it has been fetched, and whether the three after it have too. */
const rowStates = memory.data(SEPARATION_SIDE * SEPARATION_SIDE);
const FETCHED: u8 = 1;
const READY: u8 = 2;
let press = -1;
let separationTable: usize = 0;
let proofTable: usize = 0;
let loadedSpots: u32 = 0;

export function readPress(): void {
  loadedSpots = 0;
  if (press == integer(settings, Setting.Press)) return;
  press = integer(settings, Setting.Press);
  separationTable = 0;
  proofTable = 0;
  memory.fill(knownSpace.start, 0, knownSpace.capacity);
}

@inline
export function blackAlone(tone: u32): u32 {
  return tone << 24 | 0xffffff;
}

/** Exactly, for one flat colour. A grey takes black ink alone. */
export function separateColor(color: u32): u32 {
  if (isNeutral(color)) return blackAlone(color & 255);
  const key = color | 0xff000000;
  const slot = knownSpace.reserve(8 << KNOWN_BITS) + (key * 0x9e3779b1 >> 32 - KNOWN_BITS << 3);
  if (load<u32>(slot) != key) {
    store<u32>(slot, separateOnHost(color & 0xffffff), 4);
    store<u32>(slot, key);
  }
  return load<u32>(slot, 4);
}

/** For `separatePixel`. */
export function separations(): usize {
  if (separationTable) return separationTable;
  memory.fill(rowStates, 0, SEPARATION_SIDE * SEPARATION_SIDE);
  separationTable = roomFor(separationSpace, SEPARATION_SIDE, SEPARATION_SIDE);
  return separationTable;
}

/** The last node has no share in any colour after it, but those places are read. */
function roomFor(space: Region, slices: i32, side: i32): usize {
  return space.reserve(<usize> (2 * slices * side * side) << 2);
}

/** Most pages need few rows, and each takes the host some time. */
function fetchRows(red: i32, green: i32): void {
  for (let x = red; x < min(red + 2, SEPARATION_SIDE); x++) {
    for (let y = green; y < min(green + 2, SEPARATION_SIDE); y++) {
      const row = x * SEPARATION_SIDE + y;
      if (load<u8>(rowStates + row)) continue;
      readSeparations(x, y, separationTable + (row * SEPARATION_SIDE << 2));
      store<u8>(rowStates + row, FETCHED);
    }
  }
  store<u8>(rowStates + red * SEPARATION_SIDE + green, READY);
}

@inline
export function separatePixel(table: usize, red: u32, green: u32, blue: u32): u32 {
  const x = placeOf(red, SEPARATION_SIDE) >> 8;
  const y = placeOf(green, SEPARATION_SIDE) >> 8;
  if (load<u8>(rowStates + x * SEPARATION_SIDE + y) != READY) fetchRows(x, y);
  return toBytes(interpolate(table, SEPARATION_SIDE, red, green, blue));
}

/** For a pixel that may be text, a line or a photograph. Greys take black ink alone, with no step to their neighbours. */
export function separateMixed(color: u32): u32 {
  const red = color & 255;
  const green = color >> 8 & 255;
  const blue = color >> 16 & 255;
  const chroma = max(red, max(green, blue)) - min(red, min(green, blue));
  if (chroma == 0) return blackAlone(red);
  const tones = separatePixel(separations(), red, green, blue);
  if (chroma >= <u32> NEAR_GRAY) return tones;
  return toBytes(between(fromBytes(blackAlone(grayOf(color))), fromBytes(tones), chroma * (256 / NEAR_GRAY)));
}

/** How the tones of the four plates look. Black ink alone is neutral. */
export function proofPixel(tones: u32): u32 {
  const black = tones >> 24;
  if (tones << 8 == 0xffffff00) return black * 0x010101;
  const sliceBytes = PROOF_SIDE * PROOF_SIDE * PROOF_SIDE << 2;
  if (!proofTable) {
    proofTable = roomFor(proofSpace, PROOF_SIDE * PROOF_SIDE, PROOF_SIDE);
    readProofs(proofTable);
  }
  const place = placeOf(black, PROOF_SIDE);
  const slice = proofTable + (place >> 8) * sliceBytes;
  const cyan = tones & 255;
  const magenta = tones >> 8 & 255;
  const yellow = tones >> 16 & 255;
  const near = fromBytes(toBytes(interpolate(slice, PROOF_SIDE, cyan, magenta, yellow)));
  const far = fromBytes(toBytes(interpolate(slice + sliceBytes, PROOF_SIDE, cyan, magenta, yellow)));
  return toBytes(between(near, far, place & 255));
}

/** Four bytes for each of its tones. */
export function rampOfSpot(place: i32): usize {
  const ramp = spotSpace.reserve(MAX_SPOTS << 10) + (place << 10);
  if ((loadedSpots >> place & 1) == 0) readSpot(place, ramp);
  loadedSpots |= 1 << place;
  return ramp;
}

/** Along an axis of a table, in 256ths of a step. */
@inline
function placeOf(value: u32, side: i32): u32 {
  return value * (<u32> (side - 1 << 24) / 255) + 0x8000 >> 16;
}

/** Within the tetrahedron that holds the colour. The four bytes come as lanes, times 256. */
@inline
function interpolate(table: usize, side: i32, first: u32, second: u32, third: u32): v128 {
  const x = placeOf(first, side);
  const y = placeOf(second, side);
  const z = placeOf(third, side);
  const stepX = <u32> (side * side) << 2;
  const stepY = <u32> side << 2;
  const node = table + (x >> 8) * stepX + (y >> 8) * stepY + (z >> 8 << 2);
  // Each axis's share is sorted with its step beneath it.
  const a = (x & 255) << 16 | stepX;
  const b = (y & 255) << 16 | stepY;
  const c = (z & 255) << 16 | 4;
  const high = max(a, max(b, c));
  const low = min(a, min(b, c));
  const middle = (a ^ b ^ c ^ high ^ low) >> 16;
  const last = node + stepX + stepY + 4;
  return i16x8.add(
    i16x8.add(weighted(node, 256 - (high >> 16)), weighted(node + (high & 0xffff), (high >> 16) - middle)),
    i16x8.add(weighted(last - (low & 0xffff), middle - (low >> 16)), weighted(last, low >> 16)),
  );
}

@inline
function weighted(node: usize, share: u32): v128 {
  return i16x8.mul(v128.load8x8_u(node), i16x8.splat(<i16> share));
}

@inline
function between(from: v128, to: v128, share: u32): v128 {
  return i16x8.add(i16x8.mul(from, i16x8.splat(<i16> (256 - share))), i16x8.mul(to, i16x8.splat(<i16> share)));
}

@inline
function fromBytes(bytes: u32): v128 {
  return i16x8.extend_low_i8x16_u(i32x4.splat(bytes));
}

@inline
function toBytes(lanes: v128): u32 {
  const rounded = i16x8.avgr_u(i16x8.shr_u(lanes, 7), i16x8.splat(0));
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(rounded, rounded), 0);
}
