// Replays the tile of an image brush or a picture brush, for a format's patterns.
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Paint, PaintEngine } from "../../devices/engine/engine.ts";
import { playOptionsFor, playPicture } from "../../devices/engine/play.ts";
import type { Hint } from "../../record/values.ts";
import type { JobSettings } from "../../options/format.ts";

export type TilePaint = Extract<Paint, { type: "image" | "picture" }>;

/** A tile at its size on the page, at which hairlines and whatever must be rasterized come out right. */
export class Tile {
  /** Its corner is at the origin. */
  readonly cell: Rect;
  /** From the cell to the brush's coordinates. */
  readonly fromCell: Transform;
  readonly paint: TilePaint;
  readonly #part: Rect;

  constructor(paint: TilePaint, { a, b, c, d }: Transform) {
    const part = paint.type === "picture"
      ? paint.tile
      : { x: 0, y: 0, width: paint.image.width, height: paint.image.height };
    this.paint = paint;
    this.#part = part;
    this.cell = { x: 0, y: 0, width: part.width * Math.hypot(a, b), height: part.height * Math.hypot(c, d) };
    this.fromCell = Transform.between(this.cell, part);
  }

  /** Draws it in its cell, on an engine that has drawn nothing yet. */
  async play(
    engine: PaintEngine,
    smoothImages: Hint,
    settings: JobSettings,
  ): Promise<void> {
    const { paint, cell } = this;
    if (paint.type === "image") {
      engine.updateState?.({ smoothImages });
      return await engine.drawImage(cell, paint.image);
    }
    await playPicture(paint.picture, Transform.between(this.#part, cell), engine, playOptionsFor(settings, cell));
  }
}

/** Knows the tiles that have been stored, by the name that their format gave them. */
export class StoredTiles {
  readonly #names = new Map<object, Map<string, string>>();

  async nameOf({ paint, fromCell, cell }: Tile, smoothImages: Hint, store: () => Promise<string>): Promise<string> {
    const source = paint.type === "image" ? paint.image : paint.picture;
    const key = [cell.width, cell.height, ...fromCell.toArray(), smoothImages].join();
    const names = this.#names.get(source) ?? new Map<string, string>();
    this.#names.set(source, names);
    if (!names.has(key)) names.set(key, await store());
    return names.get(key)!;
  }
}
