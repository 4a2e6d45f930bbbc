// The tiles of hatch brushes.
import type { Color } from "../base/color/color.ts";
import { dataOf, Path } from "../base/geometry/path.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { BoundedCache } from "../base/cache.ts";

/** Lines, or dots that cover from 94% (`dense-1`) to 6% (`dense-7`) of the area. */
// deno-fmt-ignore
export type HatchPattern =
  | "horizontal" | "vertical" | "cross" | "rising" | "falling" | "diagonal-cross"
  | "dense-1" | "dense-2" | "dense-3" | "dense-4" | "dense-5" | "dense-6" | "dense-7";

/** How many of a tile's sixteen squares each dense pattern fills. */
const DENSITIES = [15, 14, 10, 8, 6, 2, 1];
/** The order in which the squares are filled, which keeps them spread out. */
const SQUARE_RANKS = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

export const HATCH_PATTERNS = [
  ...["horizontal", "vertical", "cross", "rising", "falling", "diagonal-cross"],
  ...DENSITIES.map((_, index) => `dense-${index + 1}`),
] as readonly HatchPattern[];

/** The same hatch is then the same resource, stored and rasterized once. */
const tiles = new BoundedCache<string, Recording>(2 ** 20);

export function hatchTile(pattern: HatchPattern, color: Color, spacing: number, lineWidth: number): Recording {
  const key = JSON.stringify([pattern, color, spacing, lineWidth]);
  const known = tiles.get(key);
  if (known) return known;
  const recorder = new Recorder();
  recorder.fill(dataOf(outline(pattern, spacing, lineWidth)), { type: "solid", color }, "nonzero", "path");
  const tile = recorder.finish();
  return tiles.set(key, tile, tile.words.byteLength + 1024);
}

function outline(pattern: HatchPattern, size: number, lineWidth: number): Path {
  const path = new Path();
  const start = (size - lineWidth) / 2;
  if (pattern.startsWith("dense")) {
    const side = size / 4;
    const count = DENSITIES[Number(pattern.at(-1)) - 1];
    SQUARE_RANKS.forEach((rank, square) => {
      if (rank < count) path.addRect({ x: square % 4 * side, y: (square >> 2) * side, width: side, height: side });
    });
  }
  if (pattern === "horizontal" || pattern === "cross") path.addRect({ x: 0, y: start, width: size, height: lineWidth });
  if (pattern === "vertical" || pattern === "cross") path.addRect({ x: start, y: 0, width: lineWidth, height: size });
  const slopes = pattern === "diagonal-cross"
    ? [1, -1]
    : pattern === "falling"
    ? [1]
    : pattern === "rising"
    ? [-1]
    : [];
  const half = lineWidth / Math.SQRT2;
  for (const slope of slopes) {
    // The neighbouring lines reach into the tile's corners.
    for (const shift of [-size, 0, size]) {
      const top = shift + (slope > 0 ? 0 : size);
      const bottom = top + slope * size;
      path.moveTo(top - half, 0).lineTo(top + half, 0).lineTo(bottom + half, size).lineTo(bottom - half, size).close();
    }
  }
  return path;
}
