// Paints a page's backgrounds and rules.
import type { Painter } from "../../paint/painter.ts";
import { GridFills, GridLines } from "../grid-lines.ts";
import type { CellStyles } from "./styles.ts";
import type { Tile } from "./tile.ts";
import type { Table } from "./types.ts";

const STRIPE = "#f4f6f9";
const RULE = "#bfc7d2";
const RULE_WIDTH = 0.4;

export function paintFills(painter: Painter, tile: Tile, cellStyles: CellStyles, { stripes = STRIPE }: Table): void {
  const fills = new GridFills();
  tile.forEachCell((row, column, rect) => {
    const fill = cellStyles.at(row, column).specified.fill ??
      (row.section === "body" && row.index % 2 === 1 && stripes);
    fills.add(fill || "transparent", rect);
  });
  fills.paint(painter);
}

/** The table's own, and over them the borders of its cells. */
export function paintRules(painter: Painter, tile: Tile, cellStyles: CellStyles, { borders = {} }: Table): void {
  const lines = new GridLines();
  if (borders !== false && borders.width !== 0) addRules(lines, tile, borders);
  if (cellStyles.hasBorders) {
    tile.forEachCell((row, column, { x, y, width: across, height }) => {
      for (const { side, color, width } of cellStyles.at(row, column).borders) {
        const rule = { color, width, rank: 1 + width };
        if (width === 0) continue;
        if (side === "top" || side === "bottom") lines.addAcross(rule, side === "top" ? y : y + height, x, x + across);
        else lines.addDown(rule, side === "left" ? x : x + across, y, y + height);
      }
    });
  }
  lines.paint(painter);
}

function addRules(lines: GridLines, tile: Tile, borders: Exclude<Table["borders"], false | undefined>): void {
  const { color = RULE, width = RULE_WIDTH, horizontal = true, vertical = true, outer = true } = borders;
  const rule = { color, width, rank: 0, isButted: true };
  const { ys } = tile;
  const rows = ys.length - 1;
  const places = tile.columns.length;
  for (let row = 1; horizontal && row < rows; row++) {
    const isOpen = (place: number): boolean => (tile.mergedAt(row, place)?.row ?? row) < row;
    forEachRun(places, isOpen, (from, to) => lines.addAcross(rule, ys[row], tile.edgeAt(from), tile.edgeAt(to)));
  }
  for (let place = 1; vertical && place < places; place++) {
    const isOpen = (row: number): boolean => (tile.mergedAt(row, place)?.place ?? place) < place;
    forEachRun(rows, isOpen, (from, to) => lines.addDown(rule, tile.edgeAt(place), ys[from], ys[to]));
  }
  if (!outer) return;
  // The frame lies inside the table's edge, and so inside the margins.
  for (const y of [width / 2, ys[rows] - width / 2]) lines.addAcross(rule, y, 0, tile.width);
  for (const x of [width / 2, tile.width - width / 2]) lines.addDown(rule, x, 0, ys[rows]);
}

/** Visits each stretch of the first `count` steps that no open one interrupts. */
function forEachRun(count: number, isOpen: (at: number) => boolean, visit: (from: number, to: number) => void): void {
  for (let from = 0, at = 0; at <= count; at++) {
    if (at < count && !isOpen(at)) continue;
    if (at > from) visit(from, at);
    from = at + 1;
  }
}
