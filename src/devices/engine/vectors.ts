// Gives an engine one command as vectors, in the nearest form that it has a method for.
import { type FillRule, Path, visitData } from "../../base/geometry/path.ts";
import { inflate, intersect, isEmpty, type Point, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { strokeOutline } from "../../raster/stroke-outline.ts";
import { Op, type Reader } from "../../record/reader.ts";
import type { GlyphRun, RecordedRun } from "../../record/recorder.ts";
import { DEFAULT_STYLE, type LineStyle, type Shape, type Style } from "../../record/values.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf, OutlineFont } from "../../text/glyph-source.ts";
import type { Drawn, Paint, PaintEngine, PaintState } from "./engine.ts";

const IDENTITY = Transform.identity;

/** An engine whose `drawGlyphs` also takes fonts that are only outlines. Any other gets those as paths. */
export interface OutlineFontTaker {
  readonly takesOutlineFonts: boolean;
}

export class VectorOutput {
  readonly #engine: PaintEngine;
  readonly #transforms: boolean;
  /** The parts of a style that the engine is not told of. */
  readonly #unknown: readonly (keyof Style)[];
  readonly #page: Rect;
  /** The width of one of the device's pixels, in points. */
  readonly #hairline: number;
  #transform = IDENTITY;
  #style = DEFAULT_STYLE;

  constructor(engine: PaintEngine, can: { transform: boolean; overprints: boolean }, page: Rect, hairline: number) {
    this.#engine = engine;
    this.#transforms = can.transform;
    this.#unknown = can.overprints ? ["blendSpace"] : ["blendSpace", "overprint"];
    this.#page = page;
    this.#hairline = hairline;
  }

  /** Tells the engine what differs from the state that it is in. */
  setState(transform: Transform, style: Style): void {
    if (transform === this.#transform && style === this.#style) return;
    const changes: Record<string, unknown> = transform.equals(this.#transform) ? {} : { transform };
    for (const key of Object.keys(style) as (keyof Style)[]) {
      if (style[key] !== this.#style[key] && !this.#unknown.includes(key)) changes[key] = style[key];
    }
    this.#transform = transform;
    this.#style = style;
    if (Object.keys(changes).length > 0) this.#engine.updateState?.(changes as Partial<PaintState>);
  }

  /** Draws a fill, a barcode, a stroke or a run of glyphs. */
  draw(reader: Reader, paint: Paint): Drawn {
    const { op, transform, style } = reader;
    if (op === Op.Text) return this.drawText(reader.run, paint, transform, style);
    if (op !== Op.Stroke) return this.#drawShape(reader, paint, this.#transforms ? undefined : transform);

    const { line } = reader;
    const scale = Math.hypot(transform.a, transform.b);
    if (this.#engine.strokePath) {
      if (this.#transforms && !line.cosmetic && line.width > 0) return this.#drawShape(reader, paint, undefined, line);
      if (line.cosmetic || isSimilarity(transform) || (line.width === 0 && line.dash.length === 0)) {
        return this.#drawShape(reader, paint, transform, this.#scaleLine(line, line.cosmetic ? 1 : scale));
      }
    }
    const view = intersect(inflate(reader.box, 1), this.#page);
    if (isEmpty(view)) return;
    const outline = strokeOutline(reader.pathData, line, transform, view);
    this.setState(IDENTITY, style);
    return this.#engine.fillPath(outline, transformPaint(paint, transform), "nonzero");
  }

  takesAsText(run: RecordedRun): run is GlyphRun {
    const engine: PaintEngine & Partial<OutlineFontTaker> = this.#engine;
    return Boolean(engine.drawGlyphs && (engine.takesOutlineFonts || !(run.font instanceof OutlineFont)));
  }

  drawText(run: RecordedRun, paint: Paint, transform: Transform, style: Style): Drawn {
    const engine = this.#engine;
    const { a, b, c, d } = transform;
    if (this.#transforms) {
      this.setState(transform, style);
      if (this.takesAsText(run)) return engine.drawGlyphs!(run, paint);
      return engine.fillPath(glyphsToPath(run), paint, "nonzero");
    }
    this.setState(IDENTITY, style);
    const placed = transformPaint(paint, transform);
    if (this.takesAsText(run) && a === 1 && b === 0 && c === 0 && d === 1) {
      return engine.drawGlyphs!({ ...run, origin: transform.mapPoint(run.origin) }, placed);
    }
    return engine.fillPath(glyphsToPath(run).transformed(transform), placed, "nonzero");
  }

  #scaleLine(line: LineStyle, scale: number): LineStyle {
    const dash = line.dash.map((length) => length * scale);
    const width = line.width * scale || this.#hairline;
    return { ...line, width, dash, dashOffset: line.dashOffset * scale, cosmetic: false };
  }

  /** With `applied`, that transform is applied here and the engine is given none. */
  #drawShape(reader: Reader, given: Paint, applied: Transform | undefined, line?: LineStyle): Drawn {
    const engine = this.#engine;
    const path = applied ? reader.path.transformed(applied) : reader.path;
    const paint = applied ? transformPaint(given, applied) : given;
    const rule = reader.fillRule;
    this.setState(applied ? IDENTITY : reader.transform, reader.style);
    const isBoxy = reader.shape === "rects" || reader.shape === "ellipse";
    // A box does not say where its outline starts or which way it runs, and dashes show both.
    const call = isBoxy && applied && !(line?.dash.length ? isUnturned(applied) : applied.isUpright)
      ? undefined
      : shapeCall(engine, reader.shape, path, paint, rule, line);
    if (call) return call();
    return line ? engine.strokePath!(path, paint, line) : engine.fillPath(path, paint, rule);
  }
}

/** The engine's own call for a shape, if it has one. */
function shapeCall(
  engine: PaintEngine,
  shape: Shape,
  path: Path,
  paint: Paint,
  rule: FillRule,
  line: LineStyle | undefined,
): (() => Drawn) | undefined {
  switch (shape) {
    case "path":
      return undefined;
    case "rects":
      if (engine.drawTiledImage && !line && paint.type === "image" && isUnturned(paint.transform)) {
        const { image, transform } = paint;
        const tile = transform.mapRect({ x: 0, y: 0, width: image.width, height: image.height });
        return () => engine.drawTiledImage!(path.boundingRect, image, tile);
      }
      return engine.drawRects && (() => engine.drawRects!([path.boundingRect], paint, line));
    case "ellipse":
      return engine.drawEllipse && (() => engine.drawEllipse!(path.boundingRect, paint, line));
    case "points":
      return line && engine.drawPoints &&
        (() => engine.drawPoints!(cornersOf(path).map(([point]) => point), paint, line));
    case "lines":
      return line && engine.drawLines &&
        (() => engine.drawLines!(cornersOf(path).map((ends) => [ends[0], ends.at(-1)!]), paint, line));
    default:
      return engine.drawPolygon &&
        (() => engine.drawPolygon!(cornersOf(path).flat(), shape === "polygon" ? rule : shape, paint, line));
  }
}

function cornersOf(path: Path): Point[][] {
  const subpaths: Point[][] = [];
  const add = (x: number, y: number): number => subpaths.at(-1)!.push({ x, y });
  path.visit({ moveTo: (x, y) => subpaths.push([{ x, y }]), lineTo: add, cubicTo() {}, close() {} });
  return subpaths;
}

/** The outlines of a run's glyphs, to fill by the non-zero rule. */
export function glyphsToPath({ font, size, origin, glyphs, count }: RecordedRun): Path {
  const path = new Path();
  const face = glyphsOf(font);
  for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) {
    const outline = face.outline(glyphs[at]);
    const glyph = new Path();
    visitData(outline, 0, outline.length, glyph);
    path.addPath(glyph, new Transform(size, 0, 0, size, origin.x + glyphs[at + 1], origin.y + glyphs[at + 2]));
  }
  return path;
}

function transformPaint(paint: Paint, transform: Transform): Paint {
  return paint.type === "solid" ? paint : { ...paint, transform: transform.multiply(paint.transform) };
}

/** Whether it only moves and stretches. */
export function isUnturned({ a, b, c, d }: Transform): boolean {
  return b === 0 && c === 0 && a > 0 && d > 0;
}

/** Whether circles stay circles. */
function isSimilarity({ a, b, c, d }: Transform): boolean {
  const slack = 1e-9 * (a * a + b * b);
  return Math.abs(a * c + b * d) <= slack && Math.abs(a * a + b * b - c * c - d * d) <= slack;
}
