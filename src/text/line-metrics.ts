import { type Excerpt, type Piece, pieceAt } from "./pieces.ts";
import type { ResolvedStyle } from "./style.ts";

/** The vertical measures of a line, in points. They are those of the style's first font. */
export interface LineMetrics {
  /** How far a line reaches above its baseline. */
  readonly ascent: number;
  /** How far a line reaches below its baseline. It is positive. */
  readonly descent: number;
  /** The distance from one baseline to the next. */
  readonly lineHeight: number;
}

/** `lineHeight` is a multiple of the size. */
export function metricsOf({ font, size }: ResolvedStyle, lineHeight: number | undefined): LineMetrics {
  return {
    ascent: font.ascent * size,
    descent: font.descent * size,
    lineHeight: (lineHeight ?? (font.ascent + font.descent + font.lineGap || 1)) * size,
  };
}

/** The room of one line. */
export interface Row {
  readonly height: number;
  /** From its top. */
  readonly baseline: number;
}

/** The row of a line that has only a paragraph's own style. */
export interface Strut extends Row {
  readonly size: number;
  readonly lineHeight: number | undefined;
}

export function strutOf(style: ResolvedStyle, lineHeight: number | undefined): Strut {
  const { ascent, descent, lineHeight: height } = metricsOf(style, lineHeight);
  // As in CSS, half of the room between lines goes above each, and half below.
  return { height, baseline: (height - ascent - descent) / 2 + ascent, size: style.size, lineHeight };
}

/** Only larger text and boxes make a line taller, so that a change of font or a footnote's mark keeps lines even. */
export function rowOf({ start, end }: Excerpt, pieces: readonly Piece[], strut: Strut): Row {
  let above = 0;
  let below = 0;
  for (let index = pieceAt(pieces, start), at = start; at < end; at = pieces[index++].end) {
    const { style, rise, box } = pieces[index];
    if (!box && style.size <= strut.size) continue;
    const own = box ? { height: box.above + box.below, baseline: box.above } : strutOf(style, strut.lineHeight);
    above = Math.max(above, own.baseline + rise - strut.baseline);
    below = Math.max(below, own.height - own.baseline - rise - (strut.height - strut.baseline));
  }
  return above + below === 0 ? strut : { height: strut.height + above + below, baseline: strut.baseline + above };
}
