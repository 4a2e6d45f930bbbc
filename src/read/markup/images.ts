// The images of a document.
import { BoundedCache } from "../../base/cache.ts";
import { InputError, show } from "../../base/errors.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { latin1Text } from "../../base/bytes.ts";
import type { Picture } from "../../devices/picture.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { Image } from "../../image/image.ts";
import { type Art, PIXEL } from "../../layout/box/style.ts";
import { fitted } from "../../layout/painting/backgrounds.ts";
import { areaOf, drawArt, naturalSize } from "../../paint/art.ts";
import { isDrawing } from "../svg/sniff.ts";
import type { Loading } from "../document/markup.ts";
import { loadReference, type Origin } from "../references.ts";

export class ImageLoader {
  readonly #recent = new BoundedCache<string, Art | null>(32 * 2 ** 20);

  /** With `isByPixel`, an image's own resolution counts for nothing, as in a browser. */
  constructor(
    private readonly origin: Origin,
    private readonly loading: Loading,
    private readonly isByPixel: boolean,
  ) {}

  /** One that cannot be had gives a warning. */
  load(url: string): Promise<Art | undefined> {
    return this.#cached(url, show(url), () => loadReference(url.trim(), this.origin));
  }

  /** For an SVG within the page. */
  loadSource(source: string): Promise<Art | undefined> {
    return this.#cached(source, `within ${this.origin.name}`, () => Promise.resolve(new TextEncoder().encode(source)));
  }

  async #cached(key: string, name: string, read: () => Promise<Uint8Array | undefined>): Promise<Art | undefined> {
    let art = this.#recent.get(key);
    if (art === undefined) {
      const bytes = key === "" ? undefined : await read();
      art = this.#recent.set(key, bytes ? await this.#decode(bytes, name) : null, key.length + (bytes?.length ?? 0));
      await yieldIfBusy();
      this.loading.signal?.throwIfAborted();
      checkNotStopped();
    }
    return art ?? undefined;
  }

  async #decode(bytes: Uint8Array, name: string): Promise<Art | null> {
    try {
      return isDrawing(bytes)
        ? this.#ofDrawing(await this.origin.drawingOf!(bytes, name), bytes)
        : this.#ofImage(await Image.load(bytes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `The document ${this.origin.name} is printed without ${name}. ${error.message}`;
      this.origin.warn("damaged-image", message);
      return null;
    }
  }

  /** Many files say 72 dots to the inch and mean nothing by it. */
  #ofImage(image: Image): Art {
    const own = naturalSize(image);
    const size = !this.isByPixel && own.width < image.width * PIXEL
      ? own
      : { width: image.width * PIXEL, height: image.height * PIXEL };
    return {
      ...sized(size),
      paint: (painter, rect) => drawArt(painter, rect, image),
      tile: (painter, area, tile) => painter.drawTiledImage(area, image, tile),
    };
  }

  /** A drawing keeps its aspect in any box, and may have no size but that. */
  #ofDrawing(picture: Picture, bytes: Uint8Array): Art {
    const opening = /<svg\b[^>]*>/.exec(latin1Text(bytes.subarray(0, 2 ** 14)))?.[0] ?? "";
    const own = sized(naturalSize(picture));
    const hasSize = !this.isByPixel || /\s(width|height)\s*=\s*["'][^%"']+["']/.test(opening);
    const stretches = /preserveAspectRatio\s*=\s*["']none/.test(opening);
    const placed = (rect: Rect): Rect => {
      const size = stretches ? rect : fitted(own.ratio, rect, false);
      return {
        x: rect.x + (rect.width - size.width) / 2,
        y: rect.y + (rect.height - size.height) / 2,
        width: size.width,
        height: size.height,
      };
    };
    const tile = areaOf(picture);
    return {
      ...hasSize ? own : { width: NaN, height: NaN, ratio: /\sviewBox\s*=/.test(opening) ? own.ratio : NaN },
      paint: (painter, rect) => drawArt(painter, placed(rect), picture),
      tile: (painter, area, rect) =>
        painter.fillRect(area, { type: "picture", picture, tile, transform: Transform.between(tile, rect) }),
    };
  }
}

function sized({ width, height }: Size): Size & { ratio: number } {
  return { width, height, ratio: width > 0 && height > 0 ? width / height : NaN };
}
