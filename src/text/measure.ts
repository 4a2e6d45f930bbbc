// The height and shape of text, without drawing it.
import { Path, visitData } from "../base/geometry/path.ts";
import { checkPoint, type Point, type Rect } from "../base/geometry/rect.ts";
import { isBold, MADE_UP } from "./faces.ts";
import type { Font } from "./font.ts";
import { faceOf } from "./face-of.ts";
import { GLYPH_STRIDE } from "./glyph-buffer.ts";
import { shapeLine } from "./line.ts";
import { type LineMetrics, metricsOf } from "./line-metrics.ts";
import { checkBoxStyle, resolveStyle, type TextBoxStyle, type TextStyle } from "./style.ts";

export type { LineMetrics };

export function lineMetrics(style: TextBoxStyle): LineMetrics {
  const resolved = resolveStyle(style);
  checkBoxStyle(style);
  return metricsOf(resolved, style.lineHeight);
}

/** The underline and strike-out that a style asks for, from the start of the baseline of a line `width` wide. */
export function decorationRects(style: TextStyle, width: number): Rect[] {
  if (!(style.underline || style.strikeOut) || width <= 0) return [];
  const { font, size } = resolveStyle(style);
  const face = faceOf(font);
  const rects = [];
  if (style.underline) {
    rects.push({ x: 0, y: face.underlinePosition * size, width, height: face.underlineThickness * size });
  }
  if (style.strikeOut) {
    rects.push({ x: 0, y: face.strikeOutPosition * size, width, height: face.strikeOutThickness * size });
  }
  return rects;
}

/**
 * The outlines of a line of text whose baseline starts at `point`, with its underline and strike-out. Fill it by the
 * nonzero rule.
 *
 * @throws {ArgumentError} If the point or a value of the style makes no sense.
 */
export function textToPath(point: Point, text: string, style: TextStyle = {}): Path {
  const { x, y } = checkPoint(point);
  const { font: firstFont, size } = resolveStyle(style);
  const path = new Path();
  const width = shapeLine(text, style, {
    run(font, _text, glyphs, count) {
      const slant = style.italic && font.style !== "italic" ? MADE_UP.slant : 0;
      // A path has no stroke, so made-up bold is each glyph twice.
      const reach = MADE_UP.thickness * size / 2;
      for (const shift of style.bold && !isBold(font) ? [-reach, reach] : [0]) {
        addGlyphs(path, { font, size, origin: { x: x + shift, y }, glyphs, count }, slant);
      }
    },
    missing() {},
  });
  for (const rect of decorationRects(style, width)) {
    const left = x + rect.x;
    const top = y + rect.y;
    const right = left + rect.width;
    const bottom = top + rect.height;
    // A rule must wind as the glyphs do, or it would cut holes in them. CFF outlines wind against TrueType's.
    const [from, to] = faceOf(firstFont).isCff ? [right, left] : [left, right];
    path.moveTo(from, top).lineTo(to, top).lineTo(to, bottom).lineTo(from, bottom).close();
  }
  return path;
}

interface Glyphs {
  readonly font: Font;
  readonly size: number;
  readonly origin: Point;
  readonly glyphs: Float64Array;
  readonly count: number;
}

/** Adds the outlines of a run, each point of them moved right by `slant` times its height. */
export function addGlyphs(path: Path, { font, size, origin, glyphs, count }: Glyphs, slant: number): void {
  for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) {
    const outline = faceOf(font).outline(glyphs[at]);
    const x = (u: number, v: number): number => origin.x + glyphs[at + 1] + (u - slant * v) * size;
    const y = (v: number): number => origin.y + glyphs[at + 2] + v * size;
    visitData(outline, 0, outline.length, {
      moveTo: (u, v) => path.moveTo(x(u, v), y(v)),
      lineTo: (u, v) => path.lineTo(x(u, v), y(v)),
      cubicTo: (u1, v1, u2, v2, u, v) => path.cubicTo(x(u1, v1), y(v1), x(u2, v2), y(v2), x(u, v), y(v)),
      close: () => path.close(),
    });
  }
}
