// Paints the borders of cells, and the grid where they have none.
import type { Point } from "../../../base/geometry/rect.ts";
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

interface Run {
  readonly line: Line;
  readonly from: Point;
  readonly to: Point;
}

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
  const runs: Run[] = [];
  for (let edge = 0; edge <= rows.length; edge++) {
    const lineAt = (at: number): Line | undefined =>
      between(edge > 0 ? (edge - 1) * count + at : -1, edge < rows.length ? edge * count + at : -1, false);
    addRuns(runs, count, lineAt, (at) => ({ x: xs[at], y: ys[edge] }));
  }
  for (let edge = 0; edge <= count; edge++) {
    const lineAt = (at: number): Line | undefined =>
      between(edge > 0 ? at * count + edge - 1 : -1, edge < count ? at * count + edge : -1, true);
    addRuns(runs, rows.length, lineAt, (at) => ({ x: xs[edge], y: ys[at] }));
  }
  addDiagonals(runs, pane);
  for (const { line, from, to } of runs.sort((a, b) => rankOf(a.line) - rankOf(b.line))) {
    paintLine(painter, line, from, to);
  }
}

/** Whether an edge of the pane lies within the merge beside it. */
function isCutBy({ places, mergeAt }: Pane, before: number, after: number, isUpright: boolean): boolean {
  const { row, column } = places[Math.max(before, after)];
  const { top, left, bottom, right } = mergeAt[Math.max(before, after)]!;
  return isUpright ? (before < 0 ? column > left : column < right) : before < 0 ? row > top : row < bottom;
}

function addRuns(
  runs: Run[],
  count: number,
  lineAt: (at: number) => Line | undefined,
  pointAt: (at: number) => Point,
): void {
  let line: Line | undefined;
  for (let at = 0, start = 0; at <= count; at++) {
    const next = at < count ? lineAt(at) : undefined;
    if (next === line || (next?.style === line?.style && next?.color === line?.color)) continue;
    if (line) runs.push({ line, from: pointAt(start), to: pointAt(at) });
    line = next;
    start = at;
  }
}

function addDiagonals(runs: Run[], pane: Pane): void {
  pane.places.forEach(({ row, column, format: { borders } }, index) => {
    if (!borders?.rising && !borders?.falling) return;
    const merge = pane.mergeAt[index];
    if (merge && pane.mergeAt.indexOf(merge) !== index) return;
    const { x, y, width, height } = merge ? pane.rectOf(merge) : pane.rectAt(row, column);
    if (borders.falling) runs.push({ line: borders.falling, from: { x, y }, to: { x: x + width, y: y + height } });
    if (borders.rising) runs.push({ line: borders.rising, from: { x, y: y + height }, to: { x: x + width, y } });
  });
}

function rankOf({ style }: Line): number {
  return RANKS.get(style) ?? 0;
}

function stronger(first: Line | undefined, second: Line | undefined): Line | undefined {
  return first && second && first !== second ? (rankOf(first) > rankOf(second) ? first : second) : first ?? second;
}

export function paintLine(painter: Painter, { style, color }: Line, from: Point, to: Point): void {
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
  } else if (dash || (from.x !== to.x && from.y !== to.y)) painter.drawLine(from, to, { color, width, dash });
  else {
    const corner = { x: Math.min(from.x, to.x) - width / 2, y: Math.min(from.y, to.y) - width / 2 };
    painter.fillRect(
      { ...corner, width: Math.abs(to.x - from.x) + width, height: Math.abs(to.y - from.y) + width },
      color,
    );
  }
}
