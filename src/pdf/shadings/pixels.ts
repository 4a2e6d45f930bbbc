// The pixels of a function of place. Browsers write stripes and pie charts so, which need fine pixels at their edges.
// So the function is probed in each block of pixels, and is worked out in full only where it is not smooth.
import type { Colorant } from "../../base/color/inks.ts";
import type { Channels } from "../color/channels.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import type { ImageInks, Pixels } from "../../image/content.ts";

const BLOCK = 16;
/** It has no factor in common with the block's side, so each row and each column has a probe. */
const PROBE_STEP = 7;
const UNSEEN = 1.5 / 255;
/** In operators: a call of the function, and a pixel. */
const CALL_COST = 2;
const PIXEL_COST = 1 / 4;

type ColorAt = (column: number, row: number) => Channels;

export function pixelsOfFunction(
  { width, height }: Size,
  exact: ColorAt,
  colorants: readonly Colorant[] | undefined,
  spend: (operators: number) => void,
): Pixels & { inks?: ImageInks } {
  spend(width * height * PIXEL_COST);
  const data = new Uint8Array(3 * width * height);
  const count = colorants?.length ?? 0;
  const tints = new Uint8Array(count * width * height);
  for (let y = 0; y < height; y += BLOCK) {
    for (let x = 0; x < width; x += BLOCK) {
      const block = { x, y, width: Math.min(BLOCK, width - x), height: Math.min(BLOCK, height - y) };
      const smooth = interpolation(block, exact);
      spend(CALL_COST * (BLOCK + (smooth ? 0 : block.width * block.height)));
      for (let row = y; row < y + block.height; row++) {
        for (let column = x, at = row * width + x; column < x + block.width; column++, at++) {
          const channels = (smooth ?? exact)(column, row);
          for (let index = 0; index < 3; index++) data[3 * at + index] = 255 * channels[index] + 0.5;
          for (let ink = 0; ink < count; ink++) tints[count * at + ink] = 255 * channels[3 + ink] + 0.5;
        }
      }
    }
  }
  return { width, height, channels: 3, data, inks: colorants && { colorants, tints } };
}

/** Between the block's corners. It is undefined if that misses a probe. */
function interpolation({ x, y, width, height }: Rect, exact: ColorAt): ColorAt | undefined {
  const [a, b, c, d] = [y, y + height - 1].flatMap((row) => [exact(x, row), exact(x + width - 1, row)]);
  const between: ColorAt = (column, row) => {
    const across = (column - x) / (width - 1) || 0;
    const down = (row - y) / (height - 1) || 0;
    return a.map((_, at) =>
      (1 - down) * (a[at] + across * (b[at] - a[at])) + down * (c[at] + across * (d[at] - c[at]))
    );
  };
  for (let probe = 0; probe < BLOCK; probe++) {
    const column = x + probe % width;
    const row = y + probe * PROBE_STEP % BLOCK % height;
    const guess = between(column, row);
    if (exact(column, row).some((channel, at) => Math.abs(channel - guess[at]) > UNSEEN)) return undefined;
  }
  return between;
}
