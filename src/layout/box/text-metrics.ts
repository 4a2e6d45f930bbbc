// What a style of text measures.
import type { ComputedSpanStyle } from "../../paint/spans.ts";
import { faceOf } from "../../text/face-of.ts";
import { type Strut, strutOf } from "../../text/line-metrics.ts";
import { type ResolvedStyle, resolveStyle } from "../../text/style.ts";
import { PIXEL, type Style, type TextStyle } from "./style.ts";

export interface TextMetrics {
  /** With the direction of its paragraphs. */
  readonly paragraph: ResolvedStyle;
  /** With none. */
  readonly resolved: ResolvedStyle;
  readonly span: ComputedSpanStyle;
  /** The reach of its font from the baseline. */
  readonly ascent: number;
  readonly descent: number;
  /** The height of the middle of lower-case letters. */
  readonly middle: number;
  readonly strut: Strut;
}

/** In ems, for Platen's own text. */
const MIDDLE = 0.28;
const SCRIPTS = { super: 0.36, sub: -0.16 };

const known = new WeakMap<TextStyle, TextMetrics>();

export function metricsOfText(text: TextStyle): TextMetrics {
  let metrics = known.get(text);
  if (!metrics) {
    metrics = measure(text);
    known.set(text, metrics);
  }
  return metrics;
}

function measure(text: TextStyle): TextMetrics {
  const { size, bold, italic, language, features, letterSpacing, underline, strikeOut, systemFonts, color } = text;
  // deno-fmt-ignore
  const span = {
    font: text.font, size: Math.max(size, 1e-3), bold, italic, language, features, letterSpacing, underline, strikeOut,
    systemFonts, color, background: undefined, rise: 0, link: undefined,
  };
  const resolved = { ...resolveStyle(span), wordSpacing: text.wordSpacing };
  const paragraph = { ...resolved, direction: text.direction };
  const { font } = resolved;
  const { lineHeight } = text;
  if (text.isThemed) {
    const strut = strutOf(resolved, typeof lineHeight === "object" ? lineHeight.points / span.size : lineHeight);
    return {
      paragraph,
      resolved,
      span,
      ascent: font.ascent * size,
      descent: font.descent * size,
      middle: MIDDLE * size,
      strut,
    };
  }
  // Browsers round these to whole pixels, and pages are designed by what browsers do.
  const [ascent, descent, gap] = [font.ascent, font.descent, font.lineGap]
    .map((ems) => Math.round(ems * size / PIXEL) * PIXEL);
  const given = typeof lineHeight === "object" ? lineHeight.points : lineHeight && lineHeight * size;
  const height = given === undefined ? ascent + descent + gap : Math.floor(given * 64 / PIXEL + 1e-3) * PIXEL / 64;
  const baseline = ascent + Math.floor((height - ascent - descent) / 2 / PIXEL + 1e-6) * PIXEL;
  const strut = { height, baseline, size, lineHeight: undefined };
  return { paragraph, resolved, span, ascent, descent, middle: faceOf(font).xHeight * size / 2, strut };
}

/** How far above its parent's baseline a box's own is. The box reaches `above` and `below` that. */
export function riseOf({ verticalAlign, text }: Style, parent: TextStyle, above: number, below: number): number {
  if (verticalAlign === "baseline") return 0;
  const { ascent, descent, middle, strut } = metricsOfText(parent);
  switch (verticalAlign) {
    case "super":
      return parent.isThemed ? SCRIPTS.super * parent.size : parent.size / 3 + PIXEL;
    case "sub":
      return parent.isThemed ? SCRIPTS.sub * parent.size : -(parent.size / 5 + PIXEL);
    case "middle":
      return middle - (above - below) / 2;
    case "text-top":
      return ascent - above;
    case "text-bottom":
      return below - descent;
    case "top":
      return strut.baseline - above;
    case "bottom":
      return below - (strut.height - strut.baseline);
    default:
      if (typeof verticalAlign === "number") return verticalAlign;
      return verticalAlign.points + verticalAlign.percent / 100 * metricsOfText(text).strut.height;
  }
}
