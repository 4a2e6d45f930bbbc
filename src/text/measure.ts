// The size and shape of text, without drawing it.
import { Path, visitData } from "../geometry/path.ts";
import { checkPoint, type Point, type Rect } from "../geometry/rect.ts";
import { faceOf } from "./font.ts";
import { GLYPH_STRIDE } from "./glyph-buffer.ts";
import { shapeLine } from "./line.ts";
import { type LineMetrics, metricsOf } from "./line-metrics.ts";
import { layoutBox } from "./paragraph.ts";
import { checkBoxStyle, settleStyle, type TextBoxStyle, type TextStyle } from "./style.ts";

export type { LineMetrics };

/** The room that text takes, in points. */
export interface TextMetrics extends LineMetrics {
  /** The advance of the widest line, without its trailing spaces. */
  readonly width: number;
  /** The number of lines times the line height. */
  readonly height: number;
  /** The text of each line. */
  readonly lines: readonly string[];
}

/**
 * Measures text as a box would set it. It breaks at line ends, and wraps if the style has a `width`.
 *
 * @throws {ArgumentError} If a value of the style makes no sense.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { measureText } from "platen";
 *
 * assert.ok(measureText("WWW").width > measureText("iii").width);
 * ```
 */
export function measureText(text: string, style: TextBoxStyle & { readonly width?: number } = {}): TextMetrics {
  const { ascent, descent, lineHeight } = lineMetrics(style);
  const { width, height, lines } = layoutBox(text, style, { width: style.width ?? Infinity, height: Infinity });
  return { width, height, ascent, descent, lineHeight, lines: lines.map((line) => line.text) };
}

export function lineMetrics(style: TextBoxStyle): LineMetrics {
  const settled = settleStyle(style);
  checkBoxStyle(style);
  return metricsOf(settled, style.lineHeight);
}

/** The underline and strike-out that a style asks for, from the start of the baseline of a line `width` wide. */
export function decorationRects(style: TextStyle, width: number): Rect[] {
  if (!(style.underline || style.strikeOut) || width <= 0) return [];
  const { font, size } = settleStyle(style);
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
  const { font: firstFont, size } = settleStyle(style);
  const path = new Path();
  const width = shapeLine(text, style, {
    run(font, _text, glyphs, count) {
      for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) {
        addOutline(path, faceOf(font).outline(glyphs[at]), x + glyphs[at + 1], y + glyphs[at + 2], size);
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

function addOutline(path: Path, outline: Float64Array, left: number, baseline: number, size: number): void {
  const x = (ems: number): number => left + ems * size;
  const y = (ems: number): number => baseline + ems * size;
  visitData(outline, 0, outline.length, {
    moveTo: (u, v) => path.moveTo(x(u), y(v)),
    lineTo: (u, v) => path.lineTo(x(u), y(v)),
    cubicTo: (u1, v1, u2, v2, u, v) => path.cubicTo(x(u1), y(v1), x(u2), y(v2), x(u), y(v)),
    close: () => path.close(),
  });
}
