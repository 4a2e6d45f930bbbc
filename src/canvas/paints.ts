// Gradients and patterns, and the brushes that they stand for.
import { checkChoice, checkNumber } from "../base/check.ts";
import { parseColor } from "../base/color/color.ts";
import { Path } from "../base/geometry/path.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Brush, ConicalGradient, LinearGradient, RadialGradient } from "../paint/brush.ts";
import { Image } from "../image/image.ts";
import type { Snapshot } from "./images.ts";
import { type CanvasMatrix, toTransform } from "./matrix.ts";

export type CanvasStyle = string | CanvasGradient | CanvasPattern;
type Geometry = Omit<LinearGradient, "stops"> | Omit<RadialGradient, "stops"> | Omit<ConicalGradient, "stops">;

/** A style as it was at one moment. `limit` holds a pattern that does not repeat both ways. */
export interface Ink {
  readonly brush: Brush;
  readonly limit?: Path;
}

let gradientInk: (gradient: CanvasGradient) => Ink;
let patternInk: (pattern: CanvasPattern, view: Rect) => Ink;

/** A gradient for `fillStyle` or `strokeStyle`. */
export class CanvasGradient {
  /** Chart.js tells a gradient from its options by this. */
  readonly [Symbol.toStringTag] = "CanvasGradient";
  readonly #geometry: Geometry | undefined;
  readonly #stops: { offset: number; color: string }[] = [];

  static {
    gradientInk = (gradient) => {
      const geometry = gradient.#geometry;
      const stops = [...gradient.#stops];
      return { brush: geometry && stops.length > 0 ? { ...geometry, stops } : "transparent" };
    };
  }

  /** One with no length has no geometry, and paints nothing. */
  constructor(geometry: Geometry | undefined) {
    this.#geometry = geometry;
  }

  /** Adds a CSS colour at an offset from 0 to 1. */
  addColorStop(offset: number, color: string): void {
    parseColor(color);
    this.#stops.push({ offset: checkNumber("A stop's offset", +offset, 0, 1), color });
  }
}

/** A repeated image for `fillStyle` or `strokeStyle`. */
export class CanvasPattern {
  /** Chart.js tells a pattern from its options by this. */
  readonly [Symbol.toStringTag] = "CanvasPattern";
  readonly #tile: Snapshot;
  readonly #repetition: string;
  #transform = Transform.identity;

  static {
    patternInk = (pattern, view) => pattern.#ink(view);
  }

  /** Use a context's `createPattern`. */
  constructor(tile: Snapshot, repetition: string) {
    this.#tile = tile;
    this.#repetition = checkChoice("repetition", repetition, ["repeat", "repeat-x", "repeat-y", "no-repeat"]);
  }

  /** Places the pattern, within the context's transform. */
  setTransform(matrix?: CanvasMatrix): void {
    this.#transform = toTransform(matrix) ?? this.#transform;
  }

  #ink(view: Rect): Ink {
    const { content, extent } = this.#tile;
    const seen = this.#transform.invert()?.mapRect(view);
    if (!seen) return { brush: "transparent" };
    const transform = this.#transform.translate(-extent.x, -extent.y);
    const brush: Brush = content instanceof Image
      ? { type: "image", image: content, transform }
      : { type: "picture", picture: content, tile: extent, transform };
    if (this.#repetition === "repeat") return { brush };
    const tile = { ...extent, x: 0, y: 0 };
    const { x, width } = this.#repetition === "repeat-x" ? seen : tile;
    const { y, height } = this.#repetition === "repeat-y" ? seen : tile;
    return { brush, limit: new Path().addRect({ x, y, width, height }).transformed(this.#transform) };
  }
}

/** `view` holds all that is to be painted. */
export function inkOf(style: CanvasStyle, view: Rect): Ink {
  if (typeof style === "string") return { brush: style };
  return style instanceof CanvasGradient ? gradientInk(style) : patternInk(style, view);
}
