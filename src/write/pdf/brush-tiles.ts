// Image and picture brushes as tiling patterns. A tile is stored once, and each placing of it is a small pattern.
import { edgesOf, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { playOptionsFor, playPicture } from "../../devices/engine/play.ts";
import type { Picture } from "../../devices/picture.ts";
import type { Hint, ImagePaint, PicturePaint } from "../../record/values.ts";
import type { JobSettings } from "../../options/format.ts";
import { Content } from "./content.ts";
import { PdfEngine, type Shared } from "./engine.ts";
import { placement } from "./images.ts";
import type { Painted } from "./store.ts";

export type TilePaint = ImagePaint | PicturePaint<Picture>;

export class Tiles {
  readonly #settings: JobSettings;
  /** The last form of each picture, with the part and size that it shows. */
  readonly #forms = new WeakMap<Picture, { readonly key: string; readonly form: Painted }>();

  constructor(settings: JobSettings) {
    this.#settings = settings;
  }

  /** `base` is that of the content that the pattern is for. */
  async add(shared: Shared, paint: TilePaint, toPage: Transform, base: Transform, smooth: Hint): Promise<Painted> {
    const tile = paint.type === "image"
      ? { x: 0, y: 0, width: paint.image.width, height: paint.image.height }
      : paint.tile;
    // At its size on the page, hairlines and whatever must be rasterized come out right.
    const width = tile.width * Math.hypot(toPage.a, toPage.b);
    const height = tile.height * Math.hypot(toPage.c, toPage.d);
    const cell = { x: 0, y: 0, width, height };
    const content = new Content(shared.store);
    if (paint.type === "picture") content.place(await this.#formOf(shared, paint, cell));
    else {
      const image = await shared.images.add(paint.image, smooth);
      content.place(image, placement(image, cell));
    }
    const id = shared.store.shareStream({
      PatternType: 1,
      PaintType: 1,
      // The spacing may vary by a pixel, and in return errors do not add up from tile to tile.
      TilingType: 2,
      BBox: edgesOf(cell),
      XStep: width,
      YStep: height,
      Matrix: base.multiply(toPage).multiply(Transform.between(cell, tile)).toArray(),
      Resources: content.finish(),
    }, content.out.bytes);
    return { id, hasColor: content.hasColor };
  }

  async #formOf(shared: Shared, { picture, tile }: PicturePaint<Picture>, cell: Rect): Promise<Painted> {
    const key = [...edgesOf(tile), cell.width, cell.height].join();
    const known = this.#forms.get(picture);
    if (known?.key === key) return known.form;
    const content = new Content(shared.store);
    const options = playOptionsFor(this.#settings, cell);
    const engine = new PdfEngine(shared, content, cell);
    const { blends } = await playPicture(picture, Transform.between(tile, cell), engine, options);
    // A tile's blend modes act within the tile.
    const form = content.toForm(cell, blends ? "layer" : "plain");
    this.#forms.set(picture, { key, form });
    return form;
  }
}
