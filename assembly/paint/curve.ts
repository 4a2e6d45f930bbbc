// Lightens tones by as much as the dots will spread on paper. The host gives the curve, which keeps 0 and 255.
import { Box } from "../geometry";
import { cellsPerRow, WHITE } from "../page";
import { DETAILED, Surface } from "./surface";

export const curve = memory.data(256, 16);

/** The surface is opaque, and holds the band from `top` on. */
export function applyCurve(surface: Surface, box: Box, top: i32): void {
  for (let y = box.top; y < box.bottom; y++) {
    const row = (y - top) * cellsPerRow;
    for (let cell = row + (box.left >> 4), end = row + ((box.right + 15) >> 4); cell < end; cell++) {
      const color = surface.colorAt(cell);
      if (color == WHITE) continue;
      const start: usize = color == DETAILED ? surface.pixelsAt(cell) : surface.colors + (cell << 2);
      const bytes = color == DETAILED ? surface.planes << 4 : 3;
      for (let at = 0; at < bytes; at++) store<u8>(start + at, load<u8>(curve + load<u8>(start + at)));
    }
  }
}
