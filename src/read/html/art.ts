// The images of a page.
import { InputError, show } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { Image } from "../../image/image.ts";
import { naturalSize, sizeWithin } from "../../paint/art.ts";
import type { Picture } from "../../devices/picture.ts";
import { BoundedCache } from "../../base/cache.ts";
import type { Element } from "../../base/xml/element.ts";
import { type Origin, readReference } from "../references.ts";
import { isDrawing, loadDrawing } from "../document/drawing.ts";
import type { Loading } from "../document/markup.ts";
import type { Computed } from "./style.ts";
import { SVG_SOURCE } from "./tags.ts";
import { lengthOf, PIXEL, pointsOf, type Scale } from "./values.ts";
import { utf8 } from "../../base/bytes.ts";

export type Art = Image | Picture;

export interface SizedArt extends Size {
  readonly source: Art;
  /** Of the room, if its width is given so. */
  readonly share: `${number}%` | undefined;
}

const NAMESPACES = { "xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };

export class ImageLoader {
  readonly #arts = new WeakMap<Element, Art>();
  readonly #recent = new BoundedCache<string, Art | null>(32 * 2 ** 20);

  /** With `isByPixel`, an image's own resolution counts for nothing, as in a browser. */
  constructor(
    private readonly origin: Origin,
    private readonly loading: Loading,
    private readonly isByPixel: boolean,
  ) {}

  /** One that cannot be had gives a warning. */
  async load(element: Element): Promise<void> {
    const { src = "", [SVG_SOURCE]: source } = element.attributes;
    const key = source ?? src;
    let art = this.#recent.get(key);
    if (art === undefined) {
      const bytes = source ? utf8(asXml(source)) : src ? readReference(src.trim(), this.origin) : undefined;
      const name = source ? `within ${this.origin.name}` : show(src);
      art = this.#recent.set(key, bytes ? await this.#decode(bytes, name) : null, key.length + (bytes?.length ?? 0));
    }
    if (art) this.#arts.set(element, art);
  }

  sized(element: Element, { longhands }: Computed, scale: Scale): SizedArt | undefined {
    const source = this.#arts.get(element);
    if (!source) return undefined;
    const [width, height, maxWidth, maxHeight] = ["width", "height", "max-width", "max-height"].map((property) => {
      const points = pointsOf(longhands?.get(property), scale);
      return points !== undefined && points > 0 ? points : undefined;
    });
    const length = lengthOf(longhands?.get("width"), scale);
    const share = typeof length === "string" && parseFloat(length) > 0 ? length : undefined;
    const max = { width: maxWidth ?? Infinity, height: maxHeight ?? Infinity };
    const size = sizeWithin(this.#naturalSize(source), { width: share ? maxWidth : width, height }, max);
    return size.width > 0 && size.height > 0 ? { source, ...size, share: maxWidth ? undefined : share } : undefined;
  }

  /** Many files say 72 dots to the inch and mean nothing by it. */
  #naturalSize(art: Art): Size {
    const own = naturalSize(art);
    if (!(art instanceof Image) || (!this.isByPixel && own.width < art.width * PIXEL)) return own;
    return { width: art.width * PIXEL, height: art.height * PIXEL };
  }

  async #decode(bytes: Uint8Array, name: string): Promise<Art | null> {
    try {
      return isDrawing(bytes) ? await loadDrawing(bytes, { name }, this.loading) : await Image.load(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `The document ${this.origin.name} is printed without ${name}. ${error.message}`;
      this.origin.warn("damaged-image", message);
      return null;
    }
  }
}

/** In HTML, an SVG need not name its namespaces, and has one more entity. */
function asXml(source: string): string {
  const opening = source.slice(0, source.indexOf(">"));
  const lacking = Object.entries(NAMESPACES).filter(([name]) => !opening.includes(` ${name}=`));
  const added = lacking.map(([name, url]) => ` ${name}="${url}"`).join("");
  return source.replace("<svg", `<svg${added}`).replaceAll("&nbsp;", "\u00a0");
}
