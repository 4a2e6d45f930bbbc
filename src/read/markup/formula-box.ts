// A formula among text.
import type { Rect } from "../../base/geometry/rect.ts";
import type { Box } from "../../layout/box/box.ts";
import { replacedBox } from "../../layout/box/replaced.ts";
import { BREAKS, percent, type Style } from "../../layout/box/style.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";

/** Its sizes are in ems. */
export interface Formula {
  readonly width: number;
  readonly height: number;
  /** How far it reaches below the baseline. */
  readonly depth: number;
  /** What a screen reader says for it. */
  readonly alt: string;
  paint(painter: Painter, rect: Rect, color: Brush): void;
}

/** The letters of formulas are small for their size. */
const SCALE = 1.1;
/** In ems. */
const AROUND = 0.75;

/** One that is a block stands in the middle. One that is too wide shrinks. */
export function formulaBox(formula: Formula, style: Style, tag: string): Box {
  const { size, color } = style.text;
  const [width, height, depth] = [formula.width, formula.height, formula.depth].map((ems) => ems * size * SCALE);
  const art = {
    width,
    height,
    ratio: width / height || NaN,
    paint: (painter: Painter, rect: Rect) => formula.paint(painter, rect, color),
  };
  const own: Partial<Style> = style.display.startsWith("inline") ? { verticalAlign: -depth, yields: true } : {
    marginLeft: "auto",
    marginRight: "auto",
    marginTop: AROUND * size,
    marginBottom: AROUND * size,
    maxWidth: percent(100),
    breakBefore: style.breakBefore || BREAKS.keep,
  };
  return replacedBox({ ...style, ...own }, tag, art, formula.alt);
}
