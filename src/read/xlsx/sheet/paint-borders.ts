// Paints the borders of cells, and the grid where they have none.
import type { Point } from "../../../base/geometry/rect.ts";
import { GridLines, type Rule } from "../../../layout/grid-lines.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Line } from "../formats.ts";
import { lookUp } from "../xml.ts";
import type { Pane } from "./pane.ts";

const THIN = 0.7;
const MEDIUM = 1.4;
const STROKES: Readonly<Record<string, { readonly width: number; readonly dash?: readonly number[] }>> = {
  grid: { width: 0.25 },
  hair: { width: 0.3 },
  dotted: { width: THIN, dash: [THIN, THIN] },
  dashDotDot: { width: THIN, dash: [5, 1.5, 1.5, 1.5, 1.5, 1.5] },
  dashDot: { width: THIN, dash: [5, 1.5, 1.5, 1.5] },
  dashed: { width: THIN, dash: [2.2, 1] },
  thin: { width: THIN },
  mediumDashDotDot: { width: MEDIUM, dash: [6, 2, 2, 2, 2, 2] },
  slantDashDot: { width: MEDIUM, dash: [7, 1, 3.5, 1] },
  mediumDashDot: { width: MEDIUM, dash: [6, 2, 2, 2] },
  mediumDashed: { width: MEDIUM, dash: [6, 2] },
  medium: { width: MEDIUM },
  thick: { width: 3 * THIN },
  double: { width: 3 * THIN },
};
/** Where two cells meet, the later of these wins. */
const RANKS = new Map(Object.keys(STROKES).map((style, rank) => [style, rank]));
export const GRID_LINE: Line = { style: "grid", color: "#7f7f7f" };
/** How far a border reaches beyond its cell. */
export const BORDER_REACH = 1.5 * THIN;

/** `crossed` has the places whose leading edge some text runs over. */
export function paintBorders(painter: Painter, pane: Pane, crossed: ReadonlySet<number>): void {
  const { rows, columns, places, mergeAt, grid } = pane;
  const { printsGrid } = grid.stored.settings;
  const count = columns.length;
  const ys = [...rows.map((row) => grid.rows.start(row)), grid.rows.start(rows.at(-1)! + 1)];
  const xs = [...columns, columns.at(-1)! + 1].map((column) => pane.xOf(grid.columns.start(column)));
  const between = (before: number, after: number, isUpright: boolean): Line | undefined => {
    const first = before < 0 ? undefined : places[before].format;
    const second = after < 0 ? undefined : places[after].format;
    const merge = mergeAt[Math.max(before, after)];
    if (merge && (first && second ? mergeAt[before] === merge : isCutBy(pane, before, after, isUpright))) return;
    const line = isUpright
      ? stronger(first?.borders?.right, second?.borders?.left)
      : stronger(first?.borders?.bottom, second?.borders?.top);
    if (line || !printsGrid) return line;
    return first?.fill || second?.fill || (isUpright && crossed.has(after)) ? undefined : GRID_LINE;
  };
  const lines = new GridLines();
  for (let edge = 0; edge <= rows.length; edge++) {
    for (let at = 0; at < count; at++) {
      const line = between(edge > 0 ? (edge - 1) * count + at : -1, edge < rows.length ? edge * count + at : -1, false);
      if (line) lines.addAcross(ruleOf(line), ys[edge], xs[at], xs[at + 1]);
    }
  }
  for (let edge = 0; edge <= count; edge++) {
    for (let at = 0; at < rows.length; at++) {
      const line = between(edge > 0 ? at * count + edge - 1 : -1, edge < count ? at * count + edge : -1, true);
      if (line) lines.addDown(ruleOf(line), xs[edge], ys[at], ys[at + 1]);
    }
  }
  lines.paint(painter);
  paintDiagonals(painter, pane);
}

const rules = new WeakMap<Line, Rule>();

function ruleOf(line: Line): Rule {
  if (!rules.has(line)) {
    const style = line.style === "double" ? line.style : undefined;
    rules.set(line, { ...lookUp(STROKES, line.style) ?? STROKES.thin, color: line.color, style, rank: rankOf(line) });
  }
  return rules.get(line)!;
}

/** Whether an edge of the pane lies within the merge beside it. */
function isCutBy({ places, mergeAt }: Pane, before: number, after: number, isUpright: boolean): boolean {
  const { row, column } = places[Math.max(before, after)];
  const { top, left, bottom, right } = mergeAt[Math.max(before, after)]!;
  return isUpright ? (before < 0 ? column > left : column < right) : before < 0 ? row > top : row < bottom;
}

function paintDiagonals(painter: Painter, pane: Pane): void {
  pane.places.forEach(({ row, column, format: { borders } }, index) => {
    if (!borders?.rising && !borders?.falling) return;
    const merge = pane.mergeAt[index];
    if (merge && pane.mergeAt.indexOf(merge) !== index) return;
    const { x, y, width, height } = merge ? pane.rectOf(merge) : pane.rectAt(row, column);
    if (borders.falling) paintDiagonal(painter, borders.falling, { x, y }, { x: x + width, y: y + height });
    if (borders.rising) paintDiagonal(painter, borders.rising, { x, y: y + height }, { x: x + width, y });
  });
}

function rankOf({ style }: Line): number {
  return RANKS.get(style) ?? 0;
}

function stronger(first: Line | undefined, second: Line | undefined): Line | undefined {
  return first && second && first !== second ? (rankOf(first) > rankOf(second) ? first : second) : first ?? second;
}

function paintDiagonal(painter: Painter, { style, color }: Line, from: Point, to: Point): void {
  const { width, dash } = lookUp(STROKES, style) ?? STROKES.thin;
  if (style === "double") {
    const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
    for (const side of [-THIN, THIN]) {
      const beside = ({ x, y }: Point): Point => ({
        x: x + side * (to.y - from.y) / length,
        y: y - side * (to.x - from.x) / length,
      });
      painter.drawLine(beside(from), beside(to), { color, width: 0.8 * THIN });
    }
  } else painter.drawLine(from, to, { color, width, dash });
}
