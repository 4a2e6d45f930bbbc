import { checkKeys, optionError } from "../base/check.ts";
import { checkRect, isEmpty, type Rect } from "../base/geometry/rect.ts";
import { Painter } from "../paint/painter.ts";
import { reserve } from "../paint/reservation.ts";
import { Font } from "../text/font.ts";
import { CanvasContext } from "./context.ts";
import { noPixels } from "./error.ts";
import { surfaces } from "./images.ts";
import { Surface } from "./surface.ts";

/** `HTMLCanvasElement` in a program that has the browser's types. In any other, no library can ask for one. */
export type CanvasElement = typeof globalThis extends { HTMLCanvasElement: { prototype: infer Element } } ? Element
  : Canvas;

/** What a canvas may be given. */
export interface CanvasOptions {
  /** Fonts that `context.font` can name by their family, ahead of the package's and the system's. */
  readonly fonts?: readonly Font[];
}

/**
 * A rectangle of a page that is drawn on as an HTML canvas is, a pixel being a point. What it shows when the page is
 * finished goes over what was painted before it was made, and under what was painted after.
 */
export class Canvas {
  readonly #surface: Surface;
  readonly #context: CanvasContext;

  /** It takes the transform, clip, opacity and blend mode that the painter has now, and changes none of them. */
  constructor(painter: Painter, rect: Rect, options: CanvasOptions = {}) {
    if (!(painter instanceof Painter)) throw optionError("painter", painter, "a Painter, from a device's begin()");
    checkKeys("Canvas", options, ["fonts"]);
    const { x, y, width, height } = checkRect(rect);
    const { fonts = [] } = options;
    if (!Array.isArray(fonts) || !fonts.every((font) => font instanceof Font)) {
      throw optionError("fonts", fonts, "a list of Fonts, from await Font.load()");
    }
    const surface = new Surface(width, height);
    this.#surface = surface;
    this.#context = new CanvasContext(this, surface, [...fonts]);
    surfaces.set(this, surface);
    reserve(painter, (painter) => place(surface, painter, { x, y, width, height }));
  }

  /** Its width in pixels. Setting it resets the canvas, whose new size is then scaled to fit its rectangle. */
  get width(): number {
    return this.#surface.width;
  }

  set width(width: number) {
    this.#resize("width", +width);
  }

  /** Its height in pixels. Setting it resets the canvas, as setting `width` does. */
  get height(): number {
    return this.#surface.height;
  }

  set height(height: number) {
    this.#resize("height", +height);
  }

  /** Its one 2D context. */
  getContext(kind: "2d", attributes?: unknown): CanvasContext;
  /** There is no other kind of context. */
  getContext(kind: string, attributes?: unknown): CanvasContext | null;
  getContext(kind: string): CanvasContext | null {
    return kind === "2d" ? this.#context : null;
  }

  /** The canvas itself, typed as the browser's element, for a library that asks for one, as Chart.js does. */
  asElement(): CanvasElement {
    return this as unknown as CanvasElement;
  }

  /** Always throws a `CanvasError`, as there are no pixels to read. */
  toDataURL(): never {
    throw noPixels("toDataURL()");
  }

  /** Always throws a `CanvasError`, as there are no pixels to read. */
  toBlob(): never {
    throw noPixels("toBlob()");
  }

  #resize(side: "width" | "height", length: number): void {
    if (length >= 0 && length < Infinity) this.#surface[side] = length;
    this.#context.reset();
  }
}

function place(surface: Surface, painter: Painter, rect: Rect): void {
  surface.isFinished = true;
  if (surface.isWiped) {
    surface.warn(
      "canvas-cleared",
      "A canvas was cleared and left blank. Destroy a chart only after its page is finished.",
    );
  }
  if (isEmpty(surface) || isEmpty(rect)) return;
  const scale = Math.min(rect.width / surface.width, rect.height / surface.height);
  painter.translate(
    rect.x + (rect.width - surface.width * scale) / 2,
    rect.y + (rect.height - surface.height * scale) / 2,
  );
  painter.scale(scale);
  surface.paint(painter);
}
