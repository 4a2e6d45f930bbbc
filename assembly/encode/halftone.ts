// Turns grey into bits. A tile of thresholds gives the same dots however the page is cut into bands.
//
//   screen   | SCREEN_SIZE x SCREEN_SIZE thresholds, from 1 to 255 |   blue noise, from the host
import { SCREEN_SIZE } from "../layout";
import { screened, WHITE, width } from "../page";
import { detailedLanes, detailOf, loadPlane, Surface } from "../paint/surface";
import { grayOfCell } from "./pack";

export const screen = memory.data(SCREEN_SIZE * SCREEN_SIZE, 16);

/** Writes the cells from `first` to `end` of the page's row `y` into a clear row of bits. */
export function halftoneRow(bits: usize, y: i32, surface: Surface, row: i32, first: i32, end: i32): void {
  const thresholds = screen + (y % SCREEN_SIZE) * SCREEN_SIZE;
  const colors = surface.colors + (row << 2);
  const pixels = surface.pixels + (row << 4);
  const isGray = surface.planes == 1;
  const detailed = detailedLanes();
  const half = i8x16.splat(-128);
  // The screen's width is four cells, so a flat stretch repeats the same 64 bits.
  let flatColor = WHITE;
  let flatBits: u64 = 0;
  for (let cell = first; cell < end;) {
    const color = colors + (cell << 2);
    if ((cell & 3) == 0 && cell + 4 <= end && isFlat(color, detailed)) {
      if (load<u32>(color) != flatColor) flatBits = screenFlat(grayOfCell(surface, row + cell), thresholds);
      flatColor = load<u32>(color);
      store<u64>(bits + (cell << 1), flatBits);
      cell += 4;
      continue;
    }
    const gray = isGray ? loadPlane(pixels + (cell << 4), color, detailOf(color), 0) : grayOfCell(surface, row + cell);
    const limits = screened ? v128.load(thresholds + ((cell << 4) & (SCREEN_SIZE - 1))) : half;
    store<u16>(bits + (cell << 1), <u16> i8x16.bitmask(i8x16.lt_u(gray, limits)));
    cell++;
  }
  // The pad at the end of a row is white.
  const last = bits + ((width >> 4) << 1);
  store<u16>(last, load<u16>(last) & <u16> ~(<u32> 0xffff << (width & 15)));
}

/** Whether four cells have one colour. */
@inline
function isFlat(color: usize, detailed: v128): bool {
  const colors = v128.load(color);
  return i32x4.all_true(v128.andnot(i32x4.eq(colors, v128.load32_splat(color)), i32x4.eq(colors, detailed)));
}

function screenFlat(gray: v128, thresholds: usize): u64 {
  let bits: u64 = 0;
  for (let x = 0; x < SCREEN_SIZE; x += 16) {
    bits |= <u64> i8x16.bitmask(i8x16.lt_u(gray, screened ? v128.load(thresholds + x) : i8x16.splat(-128))) << <u64> x;
  }
  return bits;
}
