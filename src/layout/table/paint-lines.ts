// Paints a page's backgrounds and rules, with one path for each colour or pen.
import { Path } from "../../base/geometry/path.ts";
import type { Painter } from "../../paint/painter.ts";
import type { CellStyles } from "./styles.ts";
import type { Tile } from "./tile.ts";
import type { Table } from "./types.ts";

const STRIPE = "#f4f6f9";
const RULE = "#bfc7d2";
const RULE_WIDTH = 0.4;

export function paintFills(painter: Painter, tile: Tile, cellStyles: CellStyles, { stripes = STRIPE }: Table): void {
  const paths = new Map<string, Path>();
  const run = { x: 0, y: 0, width: 0, height: 0 };
  let color: string | false = false;
  const endRun = (): void => {
    if (color && color !== "transparent") (paths.get(color) ?? paths.set(color, new Path()).get(color)!).addRect(run);
  };
  tile.forEachCell((row, column, rect) => {
    const fill = cellStyles.at(row, column).specified.fill ??
      (row.section === "body" && row.index % 2 === 1 && stripes);
    const adjoins = rect.y === run.y && rect.height === run.height && Math.abs(run.x + run.width - rect.x) < 1e-6;
    if (fill === color && adjoins) {
      run.width += rect.width;
      return;
    }
    endRun();
    color = fill;
    ({ x: run.x, y: run.y, width: run.width, height: run.height } = rect);
  });
  endRun();
  for (const [fill, path] of paths) painter.fillPath(path, fill);
}

export function paintRules(painter: Painter, tile: Tile, { borders = {} }: Table): void {
  if (borders === false || borders.width === 0) return;
  const { color = RULE, width = RULE_WIDTH, horizontal = true, vertical = true, outer = true } = borders;
  const { xs, ys } = tile;
  const rows = ys.length - 1;
  const places = xs.length - 1;
  const path = new Path();
  for (let row = 1; horizontal && row < rows; row++) {
    const isOpen = (place: number): boolean => (tile.mergedAt(row, place)?.row ?? row) < row;
    forEachRun(places, isOpen, (from, to) => path.moveTo(xs[from], ys[row]).lineTo(xs[to], ys[row]));
  }
  for (let place = 1; vertical && place < places; place++) {
    const isOpen = (row: number): boolean => (tile.mergedAt(row, place)?.place ?? place) < place;
    forEachRun(rows, isOpen, (from, to) => path.moveTo(xs[place], ys[from]).lineTo(xs[place], ys[to]));
  }
  // The frame lies inside the table's edge, and so inside the margins.
  if (outer) path.addRect({ x: width / 2, y: width / 2, width: xs[places] - width, height: ys[rows] - width });
  painter.strokePath(path, { color, width, cap: "butt", join: "miter" });
}

export function paintBorders(painter: Painter, tile: Tile, cellStyles: CellStyles): void {
  if (!cellStyles.hasBorders) return;
  const pens = new Map<string, { color: string; width: number; path: Path }>();
  tile.forEachCell((row, column, { x, y, width: across, height }) => {
    const { borders } = cellStyles.at(row, column);
    for (let at = 0; at < borders.length; at++) {
      const { side, color, width } = borders[at];
      const key = `${width} ${color}`;
      if (width === 0) continue;
      if (!pens.has(key)) pens.set(key, { color, width, path: new Path() });
      pens.get(key)!.path.moveTo(side === "right" ? x + across : x, side === "bottom" ? y + height : y)
        .lineTo(side === "left" ? x : x + across, side === "top" ? y : y + height);
    }
  });
  for (const { color, width, path } of pens.values()) painter.strokePath(path, { color, width, cap: "square" });
}

/** Visits each stretch of the first `count` steps that no open one interrupts. */
function forEachRun(count: number, isOpen: (at: number) => boolean, visit: (from: number, to: number) => void): void {
  for (let from = 0, at = 0; at <= count; at++) {
    if (at < count && !isOpen(at)) continue;
    if (at > from) visit(from, at);
    from = at + 1;
  }
}
