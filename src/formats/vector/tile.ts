// Replays the tile of an image brush or a picture brush, for a format's patterns.
import type { Rect } from "../../geometry/rect.ts";
import type { Paint, PaintEngine } from "../../paint/engine/engine.ts";
import { play } from "../../paint/engine/play.ts";
import { recordingOf } from "../../paint/recorded.ts";
import type { Transform } from "../../geometry/transform.ts";
import type { JobSettings } from "../format.ts";

export type TilePaint = Extract<Paint, { type: "image" | "picture" }>;

/** Bounds the cost of what must be rasterized in a tile that is much enlarged. */
const MOST_PIXELS_A_SIDE = 4096;

export function tileRect(paint: TilePaint): Rect {
  return paint.type === "picture" ? paint.tile : { x: 0, y: 0, width: paint.image.width, height: paint.image.height };
}

/** Draws one tile in its own coordinates. `toPage` says how large it will be shown. */
export async function playTile(
  paint: TilePaint,
  toPage: Transform,
  engine: PaintEngine,
  { resolution, antialias, colorMode }: JobSettings,
): Promise<void> {
  const page = tileRect(paint), { a, b, c, d } = toPage;
  if (paint.type === "image") return await engine.drawImage(page, paint.image);
  const x = Math.min(resolution.x * Math.hypot(a, b), 72 * MOST_PIXELS_A_SIDE / page.width);
  const y = Math.min(resolution.y * Math.hypot(c, d), 72 * MOST_PIXELS_A_SIDE / page.height);
  await play(recordingOf(paint.picture), engine, {
    page,
    resolution: { x, y },
    antialias,
    gray: colorMode !== "color",
  });
}

/** Gives the same key to tiles that `playTile` draws alike. */
export class TileKeys {
  readonly #ids = new Map<object, number>();

  of(paint: TilePaint, { a, b, c, d }: Transform): string {
    const source = paint.type === "image" ? paint.image : paint.picture;
    if (!this.#ids.has(source)) this.#ids.set(source, this.#ids.size);
    const scale = paint.type === "image" ? [] : [Math.hypot(a, b).toPrecision(3), Math.hypot(c, d).toPrecision(3)];
    return JSON.stringify([this.#ids.get(source), tileRect(paint), scale]);
  }
}
