// What an SVG file stores once and refers to by id.
import { Path, visitData } from "../../base/geometry/path.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { contentOf, type Image } from "../../image/image.ts";
import type { GradientPaint } from "../../record/values.ts";
import type { GlyphSource } from "../../text/glyph-source.ts";
import { StoredTiles } from "../vector/brush-tile.ts";
import { embedImage } from "./images.ts";
import { type Attributes, element, hexColor, matrix, opacityValue } from "./xml.ts";

export const GLYPH_UNITS_PER_EM = 1000;

export interface DefinedImage {
  readonly id: string;
  /** From the element to the upright unit square. */
  readonly toUnit: Transform;
  readonly isBlackAndWhite: boolean;
}

export class Definitions {
  readonly elements: string[] = [];
  readonly storedTiles: StoredTiles = new StoredTiles();
  readonly #ids = new Map<string, string>();
  readonly #glyphs = new Map<string, string | undefined>();
  readonly #images = new Map<string, DefinedImage>();

  /** Gives the id of an element, which is added unless its like is there. */
  share(name: string, attributes: Attributes, content?: string): string {
    const key = element(name, attributes, content);
    if (!this.#ids.has(key)) this.#ids.set(key, this.add(name, attributes, content));
    return this.#ids.get(key)!;
  }

  add(name: string, attributes: Attributes, content?: string): string {
    const id = name[0] + this.elements.length;
    this.elements.push(element(name, { id, ...attributes }, content));
    return id;
  }

  /** A glyph with no outline has no id. */
  glyph(face: GlyphSource, glyph: number): string | undefined {
    const key = `${face.id} ${glyph}`;
    if (!this.#glyphs.has(key)) {
      const outline = face.outline(glyph);
      const path = new Path();
      visitData(outline, 0, outline.length, path);
      const d = path.transformed(Transform.identity.scale(GLYPH_UNITS_PER_EM)).toSvg(1);
      this.#glyphs.set(key, d ? this.add("path", { d }) : undefined);
    }
    return this.#glyphs.get(key);
  }

  async image(image: Image): Promise<DefinedImage> {
    const { digest } = contentOf(image);
    if (!this.#images.has(digest)) {
      const { uri, width, height, upright, isBlackAndWhite } = await embedImage(image);
      const id = this.add("image", { width, height, preserveAspectRatio: "none", "xlink:href": uri });
      this.#images.set(digest, { id, toUnit: upright.scale(1 / width, 1 / height), isBlackAndWhite });
    }
    return this.#images.get(digest)!;
  }

  gradient(paint: GradientPaint, transform: Transform): string {
    const stops = paint.stops.map(({ offset, color }) =>
      element("stop", { offset, "stop-color": hexColor(color), "stop-opacity": opacityValue(color.alpha) })
    ).join("");
    const common = {
      gradientUnits: "userSpaceOnUse",
      gradientTransform: matrix(transform),
      spreadMethod: paint.spread,
    };
    if (paint.type === "linear") {
      const { from, to } = paint;
      return this.share("linearGradient", { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...common }, stops);
    }
    const { center, radius, focus, focusRadius } = paint as Extract<GradientPaint, { type: "radial" }>;
    const circles = { cx: center.x, cy: center.y, r: radius, fx: focus.x, fy: focus.y, fr: focusRadius || undefined };
    return this.share("radialGradient", { ...circles, ...common }, stops);
  }
}
