// Makes the output's pixels of a band's painted surfaces.
import { Item } from "../bin/items";
import { Box } from "../geometry";
import { Plates } from "../layout";
import { cellsPerRow, fastPaths, plateUse, WHITE } from "../page";
import { highFractions, joinFour, lowFractions, mix, scale, splitFour, unscaled } from "../paint/pixel";
import { DETAILED } from "../paint/surface";
import { FOREIGN, LOOK, painted, surfaceOf, toneOf } from "./paint";
import { FIRST_SPOT, MAX_PLATES, PROCESS } from "./plates";
import { blackAlone, proofPixel, rampOfSpot, separateMixed } from "./press";

const SPOTS: u32 = (1 << MAX_PLATES) - 1 & ~PROCESS;
/** Sixteen pixels of four bytes, and the same as planes. */
const packed = memory.data(64, 16);
const planes = memory.data(64, 16);
const BLACK: u32 = 0xff000000;
/** The last pixel that was converted, since neighbours are often the same. */
let lastFrom: u32 = 0;
let lastTo: u32 = 0;

/** Afterwards a proof is in the look, and any other output in the plates. */
export function finishPlates(box: Box, top: i32): void {
  const spots = plateUse == Plates.Composite ? painted & SPOTS : 0;
  const hasForeign = (painted >> FOREIGN & 1) != 0;
  if (!spots && !hasForeign) return;
  const foreign = surfaceOf(FOREIGN);
  const look = surfaceOf(LOOK);
  lastFrom = -1;
  lastTo = plateUse == Plates.Proof ? 0xffffff : -1;
  for (let y = box.top; y < box.bottom; y++) {
    const row = (y - top) * cellsPerRow;
    for (let cell = row + (box.left >> 4), end = row + ((box.right + 15) >> 4); cell < end; cell++) {
      if (hasForeign && foreign.colorAt(cell) != WHITE) {
        if (plateUse == Plates.Proof) proofCell(cell, v128.not(foreign.planeAt(cell, 0)));
        else if (fastPaths && foreign.colorAt(cell) == BLACK && look.colorAt(cell) >= BLACK) separateFlat(cell, look.colorAt(cell));
        else separateCell(cell, v128.not(foreign.planeAt(cell, 0)));
      }
      for (let left = spots; left; left &= left - 1) if (spotAt(ctz(left), cell)) foldSpot(cell);
    }
  }
}

/** What an item in one opaque colour gives the four plates, as amounts of ink. */
export function inksOf(item: Item): u32 {
  let tones = i32x4.splat(toneOf(item, 0) | toneOf(item, 1) << 8 | toneOf(item, 2) << 16 | toneOf(item, 3) << 24);
  for (let left = item.inked & SPOTS; left; left &= left - 1) {
    tones = scale(tones, v128.load32_splat(rampOfSpot(ctz(left) - FIRST_SPOT) + (toneOf(item, ctz(left)) << 2)));
  }
  return ~i32x4.extract_lane(tones, 0);
}

/** Puts what stands for a spot's cell in `planes`, unless the cell is blank. */
function spotAt(plate: i32, cell: u32): bool {
  const surface = surfaceOf(plate);
  if (surface.colorAt(cell) == WHITE) return false;
  const ramp = rampOfSpot(plate - FIRST_SPOT);
  v128.store(planes, surface.planeAt(cell, 0));
  for (let lane = 0; lane < 16; lane++) store<u32>(packed + (lane << 2), load<u32>(ramp + (<usize> load<u8>(planes + lane) << 2)));
  splitFour(packed, planes, 16);
  return true;
}

/** Inks over one another multiply their tones. */
function foldSpot(cell: u32): void {
  for (let plate = 0; plate < 4; plate++) {
    const surface = surfaceOf(plate);
    surface.setGrays(cell, scale(surface.planeAt(cell, 0), v128.load(planes + (plate << 4))), i8x16.splat(-1));
  }
}

@inline
function converted(pixel: u32, isProof: bool): u32 {
  // Black text must not push the colour around it out.
  if (!isProof && pixel == BLACK) return blackAlone(0);
  if (pixel != lastFrom) {
    lastFrom = pixel;
    lastTo = isProof ? proofPixel(pixel) : separateMixed(straight(pixel));
  }
  return lastTo;
}

/** Converts `packed` into `planes`. */
@inline
function convert(isProof: bool): void {
  for (let at = packed; at < packed + 64; at += 4) store<u32>(at, converted(load<u32>(at), isProof));
  splitFour(packed, planes, 16);
}

@inline
function straight(color: u32): u32 {
  const alpha = color >> 24;
  if (alpha == 255) return color;
  return unscaled(color & 255, alpha) | unscaled(color >> 8 & 255, alpha) << 8 | unscaled(color >> 16 & 255, alpha) << 16;
}

@inline
function toward(from: v128, to: v128, shares: v128): v128 {
  return mix(from, to, lowFractions(shares), highFractions(shares));
}

function separateFlat(cell: u32, color: u32): void {
  const tones = converted(color, false);
  for (let left = painted & PROCESS; left; left &= left - 1) {
    surfaceOf(ctz(left)).setColor(cell, (tones >> (ctz(left) << 3) & 255) * 0x010101 | BLACK);
  }
}

function separateCell(cell: u32, shares: v128): void {
  const look = surfaceOf(LOOK);
  const alpha = look.planeAt(cell, 3);
  joinFour(packed, look.planeAt(cell, 0), look.planeAt(cell, 1), look.planeAt(cell, 2), alpha);
  convert(false);
  for (let left = painted & PROCESS; left; left &= left - 1) {
    const surface = surfaceOf(ctz(left));
    const tones = toward(surface.planeAt(cell, 0), scale(v128.load(planes + (ctz(left) << 4)), alpha), shares);
    surface.setGrays(cell, tones, toward(surface.planeAt(cell, 3), alpha, shares));
  }
}

function proofCell(cell: u32, shares: v128): void {
  joinFour(packed, tonesAt(0, cell), tonesAt(1, cell), tonesAt(2, cell), tonesAt(3, cell));
  convert(true);
  let red = v128.load(planes);
  let green = v128.load(planes, 16);
  let blue = v128.load(planes, 32);
  for (let left = painted & SPOTS; left; left &= left - 1) {
    if (!spotAt(ctz(left), cell)) continue;
    red = scale(red, v128.load(planes));
    green = scale(green, v128.load(planes, 16));
    blue = scale(blue, v128.load(planes, 32));
  }
  const look = surfaceOf(LOOK);
  const alpha = look.planeAt(cell, 3);
  // The plates lie on white, which a clear look must not take on.
  const paper = v128.not(alpha);
  const place = look.pixelsAt(cell);
  if (look.planes == 4) v128.store(place, alpha, 48);
  v128.store(place, toward(look.planeAt(cell, 0), i8x16.sub_sat_u(red, paper), shares));
  v128.store(place, toward(look.planeAt(cell, 1), i8x16.sub_sat_u(green, paper), shares), 16);
  v128.store(place, toward(look.planeAt(cell, 2), i8x16.sub_sat_u(blue, paper), shares), 32);
  look.setColor(cell, DETAILED);
}

@inline
function tonesAt(plate: i32, cell: u32): v128 {
  return surfaceOf(plate).planeAt(cell, 0);
}
