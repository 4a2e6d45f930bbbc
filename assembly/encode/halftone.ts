// Turns grey into bits. A tile of thresholds gives the same dots however the page is cut into bands.
//
//   screens   | SCREEN_SIZE x SCREEN_SIZE thresholds, from 1 to 255 | ...   one for each plate, from the host
import { Halftone, SCREEN_SIZE, Setting } from "../layout";
import { integer, Region } from "../memory";
import { halftone, settings, WHITE, width } from "../page";
import { detailedLanes, detailOf, loadPlane, Surface } from "../paint/surface";
import { diffuseRow } from "./diffusion";
import { grayOfCell } from "./pack";

const screens = new Region();
/** A row of thresholds for no screen. */
const halves = memory.data(SCREEN_SIZE, 16);
memory.fill(halves, 128, SCREEN_SIZE);

export function screenSpace(count: i32): usize {
  return screens.reserve(count * SCREEN_SIZE * SCREEN_SIZE);
}

/** Writes the cells from `first` to `end` of the page's row `y` into a clear row of bits. */
export function halftoneRow(bits: usize, y: i32, plate: i32, surface: Surface, row: i32, first: i32, end: i32): void {
  if (halftone == Halftone.Diffusion) return diffuseRow(bits, y, plate, surface, row, first, end);
  const line = halftone == Halftone.Screen ? screens.start + (plate * SCREEN_SIZE + y % SCREEN_SIZE) * SCREEN_SIZE : halves;
  const wrap = integer(settings, Setting.ScreenPeriod) - 1;
  const colors = surface.colors + (row << 2);
  const pixels = surface.pixels + (row << 4);
  const detailed = detailedLanes();
  // Where the screen's period is four cells, a flat stretch repeats the same 64 bits.
  let flatColor = WHITE;
  let flatBits: u64 = 0;
  let cell = first;
  for (; (cell & 3) != 0 && cell < end; cell++) screenCell(bits, cell, grayOfCell(surface, row + cell), line);
  for (const isGray = surface.planes == 1; cell + 4 <= end; cell += 4) {
    const color = colors + (cell << 2);
    const thresholds = line + (cell << 4 & wrap);
    if (isFlat(color, detailed)) {
      if (load<u32>(color) != flatColor || (wrap > 63 && flatColor != WHITE)) flatBits = screenFlat(grayOfCell(surface, row + cell), thresholds);
      flatColor = load<u32>(color);
      store<u64>(bits + (cell << 1), flatBits);
    } else if (isGray) {
      const place = pixels + (cell << 4);
      const out = bits + (cell << 1);
      store<u16>(out, dotsOf(loadPlane(place, color, detailOf(color), 0), thresholds));
      store<u16>(out, dotsOf(loadPlane(place + 16, color + 4, detailOf(color + 4), 0), thresholds + 16), 2);
      store<u16>(out, dotsOf(loadPlane(place + 32, color + 8, detailOf(color + 8), 0), thresholds + 32), 4);
      store<u16>(out, dotsOf(loadPlane(place + 48, color + 12, detailOf(color + 12), 0), thresholds + 48), 6);
    } else for (let at = cell; at < cell + 4; at++) screenCell(bits, at, grayOfCell(surface, row + at), line);
  }
  for (; cell < end; cell++) screenCell(bits, cell, grayOfCell(surface, row + cell), line);
  // The pad at the end of a row is white.
  const last = bits + ((width >> 4) << 1);
  store<u16>(last, load<u16>(last) & <u16> ~(<u32> 0xffff << (width & 15)));
}

@inline
function dotsOf(gray: v128, thresholds: usize): i32 {
  return i8x16.bitmask(i8x16.lt_u(gray, v128.load(thresholds)));
}

@inline
function screenCell(bits: usize, cell: i32, gray: v128, thresholds: usize): void {
  store<u16>(bits + (cell << 1), dotsOf(gray, thresholds + ((cell << 4) & (SCREEN_SIZE - 1))));
}

/** Whether four cells have one colour. */
@inline
function isFlat(color: usize, detailed: v128): bool {
  const colors = v128.load(color);
  return i32x4.all_true(v128.andnot(i32x4.eq(colors, v128.load32_splat(color)), i32x4.eq(colors, detailed)));
}

function screenFlat(gray: v128, thresholds: usize): u64 {
  let bits: u64 = 0;
  for (let x = 0; x < 64; x += 16) bits |= <u64> dotsOf(gray, thresholds + x) << <u64> x;
  return bits;
}
