// Turns grey into bits. A tile of thresholds gives the same dots however the page is cut into bands.
//
//   screen   | SCREEN_SIZE x SCREEN_SIZE thresholds, from 1 to 255 |   blue noise, from the host
import { SCREEN_SIZE } from "../layout";
import { screened, WHITE, width } from "../page";
import { Surface } from "../paint/surface";
import { grayOfCell } from "./pack";

export const screen = memory.data(SCREEN_SIZE * SCREEN_SIZE, 16);

/** Writes the cells from `first` to `end` of the page's row `y` into a clear row of bits. */
export function halftoneRow(bits: usize, y: i32, surface: Surface, row: i32, first: i32, end: i32): void {
  const thresholds = screen + (y % SCREEN_SIZE) * SCREEN_SIZE;
  for (let cell = first; cell < end; cell++) {
    if (surface.colorAt(row + cell) == WHITE) continue;
    const limits = screened ? v128.load(thresholds + ((cell << 4) & (SCREEN_SIZE - 1))) : i8x16.splat(-128);
    store<u16>(bits + (cell << 1), <u16> i8x16.bitmask(i8x16.lt_u(grayOfCell(surface, row + cell), limits)));
  }
  // The pad at the end of a row is white.
  const last = bits + ((width >> 4) << 1);
  store<u16>(last, load<u16>(last) & <u16> ~(<u32> 0xffff << (width & 15)));
}
