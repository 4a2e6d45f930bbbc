import { directed } from "../text/line-breaker.ts";
import { LineFitter } from "../text/line-fitter.ts";
import { type LineMetrics, lineMetrics } from "../text/measure.ts";
import { layoutBox } from "../text/paragraph.ts";
import { resolveStyle, type TextBoxStyle } from "../text/style.ts";
import { resolveSpans, type RichText } from "./spans.ts";

const SPACES = /[ \t\u3000]*/y;

/** The size of some text, in points. */
export interface TextMetrics extends LineMetrics {
  /** The advance of the widest line, without its trailing spaces. */
  readonly width: number;
  /** The advance of the widest line with its trailing spaces: where text that follows it would start. */
  readonly advance: number;
  /** The height of all the lines. */
  readonly height: number;
  /** The text of each line. */
  readonly lines: readonly string[];
}

/**
 * Measures text or spans as a box would lay it out. It breaks at line ends, and wraps if the style has a `width`.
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
export function measureText(text: RichText, style: TextBoxStyle & { readonly width?: number } = {}): TextMetrics {
  const { ascent, descent, lineHeight } = lineMetrics(style);
  const box = { width: style.width ?? Infinity, height: Infinity };
  const { text: source, pieces } = typeof text === "string"
    ? { text, pieces: undefined }
    : resolveSpans(text, style, box);
  const { width, height, lines } = layoutBox(source, style, box, pieces);
  let advance = width;
  for (const { start, end, rightToLeft } of lines) {
    SPACES.lastIndex = end;
    const spaces = SPACES.exec(source)![0].length;
    if (spaces === 0) continue;
    const paragraph = { text: source, offset: 0, style: directed(resolveStyle(style), rightToLeft), pieces };
    advance = Math.max(advance, new LineFitter(paragraph, Infinity).measure(start, end + spaces));
  }
  return { width, advance, height, ascent, descent, lineHeight, lines: lines.map((line) => line.text) };
}
