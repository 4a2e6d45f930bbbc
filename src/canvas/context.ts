// The drawing calls of a 2D context.
import { checkChoice, checkNumber, optionError } from "../base/check.ts";
import { show } from "../base/errors.ts";
import { parseColor } from "../base/color/color.ts";
import { dataOf, type FillRule, type Path } from "../base/geometry/path.ts";
import { checkPoint, inflate, intersect, isEmpty, type Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Brush } from "../paint/brush.ts";
import type { Painter } from "../paint/painter.ts";
import { type Pen, toLineStyle } from "../paint/pen.ts";
import { strokeOutline } from "../raster/stroke-outline.ts";
import { Image } from "../image/image.ts";
import { FILL_RULES } from "../record/values.ts";
import type { Font } from "../text/font.ts";
import type { Bitmap } from "../devices/bitmap.ts";
import type { Picture } from "../devices/picture.ts";
import type { Canvas } from "./canvas.ts";
import { FontResolver, parseFont } from "./css-font.ts";
import { noPixels } from "./error.ts";
import { blankImageData, type CanvasImageData, snapshotOf } from "./images.ts";
import { areFinite } from "./matrix.ts";
import { containsPoint } from "./outline.ts";
import { CanvasGradient, CanvasPattern, type CanvasStyle, inkOf } from "./paints.ts";
import { outlineOf, type Path2D, rectPath, tracingOf } from "./path.ts";
import { ContextState, OPERATIONS } from "./state.ts";
import type { Surface } from "./surface.ts";
import { type CanvasTextMetrics, TextLine } from "./text.ts";

/** What `drawImage` and `createPattern` take. A picture's extent is its page, or else its bounding rectangle. */
export type CanvasImageSource = Image | Bitmap | Picture | Canvas;

type PathAndRule = [rule?: FillRule] | [path: Path2D, rule?: FillRule];
type Draw = (painter: Painter, brush: Brush, isShadow: boolean) => void;

/** A browser's `CanvasRenderingContext2D`, from `canvas.getContext("2d")`. */
export class CanvasContext extends ContextState {
  /** The canvas that it draws on. */
  readonly canvas: Canvas;
  readonly #surface: Surface;
  readonly #fonts: FontResolver;

  /** Use `canvas.getContext("2d")`. */
  constructor(canvas: Canvas, surface: Surface, fonts: readonly Font[]) {
    super();
    this.canvas = canvas;
    this.#surface = surface;
    this.#fonts = new FontResolver(
      fonts,
      (families) =>
        surface.warn(
          "font-not-found",
          `No font ${families.map(show).join(" or ")} was found, so Arimo stands in. Give it in the Canvas's fonts.`,
        ),
    );
  }

  /** Clears the canvas, and goes back to the first state. */
  override reset(): void {
    super.reset();
    this.#surface.clear();
  }

  /** Takes away what the canvas has in a rectangle, so that the page shows there. */
  clearRect(x: number, y: number, width: number, height: number): void {
    const area = [x, y, width, height] as const;
    if (areFinite(...area)) this.#surface.erase(rectPath(...area), this.getTransform(), tracingOf(this).clips);
  }

  /** Fills a rectangle. */
  fillRect(x: number, y: number, width: number, height: number): void {
    const area = [x, y, width, height] as const;
    if (areFinite(...area) && area[2] * area[3] !== 0) this.#fill(rectPath(...area), "nonzero");
  }

  /** Outlines a rectangle. */
  strokeRect(x: number, y: number, width: number, height: number): void {
    const area = [x, y, width, height] as const;
    if (areFinite(...area) && (area[2] || area[3])) this.#stroke(rectPath(...area));
  }

  /** Fills the current path, or the one given. */
  fill(...pathAndRule: [rule?: FillRule] | [path: Path2D, rule?: FillRule]): void {
    const { path, rule } = this.#region(pathAndRule);
    const inverse = this.getTransform().invert();
    if (inverse && !path.isEmpty) this.#fill(path.transformed(inverse), rule);
  }

  /** Draws a line along the current path, or the one given. */
  stroke(given?: Path2D): void {
    const { path } = this.#region(given ? [given] : []);
    const inverse = this.getTransform().invert();
    if (inverse && !path.isEmpty) this.#stroke(path.transformed(inverse));
  }

  /** Narrows the clip to the current path, or the one given. */
  clip(...pathAndRule: [rule?: FillRule] | [path: Path2D, rule?: FillRule]): void {
    const { path, rule } = this.#region(pathAndRule);
    const tracing = tracingOf(this);
    tracing.clips = [...tracing.clips, { path: path.transformed(Transform.identity), rule }];
  }

  /** Whether a fill would cover a point, which the transform does not move. */
  isPointInPath(
    ...values: [x: number, y: number, rule?: FillRule] | [path: Path2D, x: number, y: number, rule?: FillRule]
  ): boolean {
    const given = typeof values[0] === "object" ? values.shift() as Path2D : undefined;
    const [x, y, wanted] = values as [x: number, y: number, rule?: FillRule];
    const { path, rule } = this.#region(given ? [given, wanted] : [wanted]);
    return areFinite(x, y) && containsPoint(path, { x, y }, rule);
  }

  /** Whether a stroke would cover a point, which the transform does not move. */
  isPointInStroke(...values: [x: number, y: number] | [path: Path2D, x: number, y: number]): boolean {
    const [x, y] = values.slice(-2) as number[];
    const { path } = this.#region(values.slice(0, -2) as PathAndRule);
    const transform = this.getTransform();
    const inverse = transform.invert();
    if (!inverse || path.isEmpty || !areFinite(x, y)) return false;
    const data = Float64Array.from(dataOf(path.transformed(inverse)));
    const view = inflate({ x, y, width: 0, height: 0 }, 4);
    return containsPoint(strokeOutline(data, toLineStyle(this.#pen()), transform, view), { x, y }, "nonzero");
  }

  /** Makes a gradient along a line. */
  createLinearGradient(x0: number, y0: number, x1: number, y1: number): CanvasGradient {
    const from = checkPoint({ x: +x0, y: +y0 });
    const to = checkPoint({ x: +x1, y: +y1 });
    return new CanvasGradient(x0 === x1 && y0 === y1 ? undefined : { type: "linear", from, to });
  }

  /** Makes a gradient from one circle to another. */
  createRadialGradient(x0: number, y0: number, r0: number, x1: number, y1: number, r1: number): CanvasGradient {
    const start = { focus: checkPoint({ x: +x0, y: +y0 }), focusRadius: checkNumber("A radius", +r0, 0) };
    const end = { center: checkPoint({ x: +x1, y: +y1 }), radius: checkNumber("A radius", +r1, 0) };
    return new CanvasGradient(x0 === x1 && y0 === y1 && r0 === r1 ? undefined : { type: "radial", ...start, ...end });
  }

  /** Makes a gradient around a point. */
  createConicGradient(startAngle: number, x: number, y: number): CanvasGradient {
    const angle = checkNumber("startAngle", +startAngle) / Math.PI * 180;
    return new CanvasGradient({ type: "conical", center: checkPoint({ x: +x, y: +y }), angle });
  }

  /** Makes a pattern, with "repeat", "repeat-x", "repeat-y" or "no-repeat". */
  createPattern(image: CanvasImageSource, repetition?: string | null): CanvasPattern {
    return new CanvasPattern(snapshotOf(image), repetition || "repeat");
  }

  /** Draws a line of text, squeezed to `maxWidth` if it is wider. */
  fillText(text: string, x: number, y: number, maxWidth?: number): void {
    const line = this.#line(text);
    const place = placeOf(line, x, y, maxWidth);
    const back = place?.invert();
    if (!place || !back) return;
    this.#draw(this.fillStyle, (painter, brush, isShadow) => {
      // A shadow is outlines, so that a search finds the text once.
      if (isShadow) return painter.fillPath(line.outline().transformed(place), brush);
      painter.transform = painter.transform.multiply(place);
      line.fill(
        painter,
        typeof brush === "string" || "spot" in brush
          ? brush
          : { ...brush, transform: back.multiply(brush.transform ?? Transform.identity) },
      );
    });
  }

  /** Outlines a line of text. */
  strokeText(text: string, x: number, y: number, maxWidth?: number): void {
    const line = this.#line(text);
    const place = placeOf(line, x, y, maxWidth);
    const pen = this.#pen();
    if (!place) return;
    this.#draw(this.strokeStyle, (painter, color) => {
      line.warnOfMissingGlyphs(painter);
      painter.strokePath(line.outline().transformed(place), { ...pen, color });
    });
  }

  /** Measures a line of text. */
  measureText(text: string): CanvasTextMetrics {
    return this.#line(text).metrics();
  }

  /** Draws an image at a point, in a rectangle, or from one rectangle of it into another. */
  drawImage(
    image: CanvasImageSource,
    ...values: [x: number, y: number] | [x: number, y: number, width: number, height: number] | [
      sx: number,
      sy: number,
      sw: number,
      sh: number,
      x: number,
      y: number,
      width: number,
      height: number,
    ]
  ): void {
    if (![2, 4, 8].includes(values.length)) {
      throw optionError("drawImage's count of numbers", values.length, "2, 4 or 8");
    }
    const { content, extent } = snapshotOf(image);
    const whole = { ...extent, x: 0, y: 0 };
    if (!areFinite(...values)) return;
    const source = values.length === 8 ? toRect(values) : whole;
    const part = intersect(source, whole);
    const target = toRect(values.length === 2 ? [...values, whole.width, whole.height] : values.slice(-4));
    if (isEmpty(part) || isEmpty(target)) return;
    this.#draw(undefined, (painter) => {
      if (content instanceof Image) return painter.drawImage(target, content, source);
      painter.transform = painter.transform.multiply(Transform.between(source, target));
      painter.clipRect(part);
      painter.drawPicture({ x: -extent.x, y: -extent.y }, content);
    });
  }

  /** Makes clear pixels, of a size or as many as other image data has. */
  createImageData(...size: [width: number, height: number] | [like: CanvasImageData]): CanvasImageData {
    return size.length === 2 ? blankImageData(...size) : blankImageData(size[0]?.width, size[0]?.height);
  }

  /** Replaces pixels, or those in the `dirty` rectangle of the data, whatever the state. */
  putImageData(
    pixels: CanvasImageData,
    x: number,
    y: number,
    ...dirty: [] | [x: number, y: number, width: number, height: number]
  ): void {
    const { width, height, data } = pixels;
    const whole = { x: 0, y: 0, width, height };
    const image = Image.fromPixels({ width, height, pixelFormat: "rgba8", data: new Uint8Array(data) });
    if (!areFinite(x, y, ...dirty)) return;
    const part = dirty.length ? intersect(whole, toRect(dirty.map(Math.trunc))) : whole;
    if (isEmpty(part)) return;
    const target = { ...part, x: part.x + Math.trunc(x), y: part.y + Math.trunc(y) };
    this.#surface.erase(rectPath(target.x, target.y, target.width, target.height), Transform.identity, []);
    const paint = (painter: Painter): void => {
      painter.smoothImages = false;
      painter.drawImage(target, image, part);
    };
    this.#surface.add({ clips: [], blendMode: "normal", paint });
  }

  /** Always throws a `CanvasError`, as there are no pixels to read. */
  getImageData(_x: number, _y: number, _width: number, _height: number): never {
    throw noPixels("getImageData()");
  }

  /** Always false. */
  isContextLost(): boolean {
    return false;
  }

  /** Always the defaults. */
  getContextAttributes(): { alpha: true; colorSpace: "srgb"; desynchronized: false; willReadFrequently: false } {
    return { alpha: true, colorSpace: "srgb", desynchronized: false, willReadFrequently: false };
  }

  /** Does nothing, as nothing on paper has the focus. */
  drawFocusIfNeeded(..._pathAndElement: unknown[]): void {}

  /** The path is in the canvas's pixels, and may be the current path itself. */
  #region([first, second]: PathAndRule): { path: Path; rule: FillRule } {
    const isGiven = typeof first === "object";
    const path = isGiven ? outlineOf(first).transformed(this.getTransform()) : tracingOf(this).path;
    return { path, rule: checkChoice("fillRule", (isGiven ? second : first) ?? "nonzero", FILL_RULES) };
  }

  #pen(): Pen {
    const { lineWidth: width, lineCap: cap, lineJoin: join, miterLimit, lineDashOffset } = this;
    const dash = this.getLineDash();
    return { width, cap, join, miterLimit: Math.max(1, miterLimit), dash, dashOffset: lineDashOffset };
  }

  #line(text: string): TextLine {
    const css = parseFont(this.font)!;
    if (css.stretch || this.fontStretch !== "normal") {
      this.#surface.warn("canvas-font-stretch", "A canvas does not apply fontStretch. Name the narrow or wide family.");
    }
    return new TextLine(text, this, css, this.#fonts);
  }

  #fill(path: Path, rule: FillRule): void {
    this.#draw(this.fillStyle, (painter, brush) => painter.fillPath(path, brush, rule));
  }

  #stroke(path: Path): void {
    const pen = this.#pen();
    this.#draw(this.strokeStyle, (painter, color) => painter.strokePath(path, { ...pen, color }));
  }

  /** Adds a mark, after its shadow. An image has no style. */
  #draw(style: CanvasStyle | undefined, draw: Draw): void {
    const { clips } = tracingOf(this);
    const { globalAlpha, imageSmoothingEnabled, shadowColor, shadowOffsetX, shadowOffsetY } = this;
    const surface = this.#surface;
    const { bounds } = surface;
    const transform = this.getTransform();
    const view = transform.invert()?.mapRect(inflate(bounds, Math.abs(shadowOffsetX), Math.abs(shadowOffsetY)));
    if (!view) return;
    const ink = inkOf(style ?? "black", view);
    const blendMode = OPERATIONS.get(this.globalCompositeOperation)!;
    const add = (paint: (painter: Painter) => void): void => surface.add({ clips, blendMode, paint });
    const paint = (painter: Painter, brush: Brush, opacity: number, isShadow: boolean): void => {
      if (isShadow) painter.translate(shadowOffsetX, shadowOffsetY);
      painter.transform = painter.transform.multiply(transform);
      painter.opacity = opacity;
      if (!imageSmoothingEnabled) painter.smoothImages = false;
      if (ink.limit) painter.clipPath(ink.limit);
      draw(painter, brush, isShadow);
    };
    if (this.filter !== "none") {
      surface.warn(
        "canvas-filter",
        `The canvas filter ${show(this.filter)} is left out. Draw a filtered image instead.`,
      );
    }
    if (parseColor(shadowColor).alpha > 0 && (shadowOffsetX || shadowOffsetY || this.shadowBlur)) {
      if (this.shadowBlur) {
        surface.warn("canvas-shadow-blur", "A canvas's shadows are drawn sharp. Set shadowBlur to 0.");
      }
      add((painter) => {
        if (typeof style === "string") return paint(painter, shadowColor, globalAlpha * parseColor(style).alpha, true);
        painter.beginLayer();
        painter.fillRect(bounds, shadowColor);
        painter.beginMask("alpha");
        paint(painter, ink.brush, globalAlpha, true);
        painter.endLayer();
      });
    }
    add((painter) => paint(painter, ink.brush, globalAlpha, false));
  }
}

function placeOf({ start, width }: TextLine, x: number, y: number, maxWidth?: number): Transform | undefined {
  if (!areFinite(x, y, maxWidth ?? 1) || (maxWidth ?? 1) <= 0) return undefined;
  const squeeze = maxWidth && width > maxWidth ? maxWidth / width : 1;
  return new Transform(squeeze, 0, 0, 1, +x + start.x * squeeze, +y + start.y);
}

/** A negative side reaches the other way, and does not mirror. */
function toRect(values: readonly number[]): Rect {
  const [x, y, width, height] = values.map(Number);
  return { x: Math.min(x, x + width), y: Math.min(y, y + height), width: Math.abs(width), height: Math.abs(height) };
}
