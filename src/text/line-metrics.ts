import type { SettledStyle } from "./style.ts";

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
export function metricsOf({ font, size }: SettledStyle, lineHeight: number | undefined): LineMetrics {
  return {
    ascent: font.ascent * size,
    descent: font.descent * size,
    lineHeight: (lineHeight ?? (font.ascent + font.descent + font.lineGap || 1)) * size,
  };
}
