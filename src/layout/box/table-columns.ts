// The widths of a table's columns (CSS Tables 3, 3.9).
import { sum } from "../../base/arithmetic.ts";
import type { Box, Extent } from "./box.ts";
import { across, borderSize, contentExtentOf, edgesOf } from "./sizes.ts";
import { isKnown, orElse, type Sizing } from "./style.ts";
import type { GridCell, TableGrid } from "./table-grid.ts";

export interface Column {
  min: number;
  max: number;
  /** 0 if it has none. */
  percent: number;
  /** Whether a length gives its width. */
  isConstrained: boolean;
}

/** What a table with percentages that leave nothing over would like. */
export const ENDLESS = 750_000;

function percentOf(width: Sizing): number {
  return typeof width === "object" && width.points === 0 && !width.evaluate ? Math.max(0, width.percent) : 0;
}

function needsOf(box: Box, isFixed: boolean): Column {
  const { style } = box;
  const edges = edgesOf(style, 0);
  const lengthOf = (sizing: Sizing): number =>
    typeof sizing === "number" ? borderSize(style, sizing, NaN, across(edges)) : NaN;
  const width = lengthOf(style.width);
  const percent = percentOf(style.width);
  if (isFixed) return { min: orElse(width, 0), max: orElse(width, 0), percent, isConstrained: isKnown(width) };
  const content = contentExtentOf(box, edges, NaN);
  const most = orElse(lengthOf(style.maxWidth), Infinity);
  const min = Math.max(orElse(lengthOf(style.minWidth), 0), Math.min(content.min, most));
  return {
    min,
    max: Math.max(min, Math.min(orElse(width, content.max), most)),
    percent,
    isConstrained: isKnown(width),
  };
}

/** With `isFixed`, only the first row counts, and only its widths. */
export function measureColumns(grid: TableGrid, spacing: number, isFixed: boolean): Column[] {
  const columns = Array.from({ length: grid.count }, (_, at): Column => {
    const width = grid.columns[at]?.map(({ style }) => style.width).find((it) => it !== "auto") ?? "auto";
    const length = typeof width === "number" ? width : 0;
    return { min: isFixed ? length : 0, max: length, percent: percentOf(width), isConstrained: length > 0 };
  });
  const spanning: GridCell[] = [];
  for (const { cells } of isFixed ? grid.rows.slice(0, 1) : grid.rows) {
    for (const cell of cells) {
      if (cell.columnEnd - cell.column > 1) spanning.push(cell);
      else if (cell.columnEnd > cell.column) encompass(columns[cell.column], needsOf(cell.box, isFixed), isFixed);
    }
  }
  for (const cell of spanning.sort((a, b) => a.columnEnd - a.column - (b.columnEnd - b.column))) {
    spread(columns.slice(cell.column, cell.columnEnd), needsOf(cell.box, isFixed), spacing, isFixed);
  }
  let left = 100;
  for (const column of isFixed ? [] : columns) {
    column.percent = Math.min(column.percent, left);
    left -= column.percent;
  }
  return columns;
}

function encompass(column: Column, cell: Column, isFixed: boolean): void {
  if (isFixed && (column.isConstrained || column.percent > 0)) return;
  column.min = Math.max(column.min, cell.min);
  // Once a width is given, only another that is given counts, and what cannot be narrower.
  if (column.isConstrained === cell.isConstrained) column.max = Math.max(column.max, cell.max);
  else if (cell.isConstrained) column.max = cell.max;
  column.max = Math.max(column.max, column.min);
  column.percent = Math.max(column.percent, cell.percent);
  column.isConstrained ||= cell.isConstrained;
}

/** Shares what a cell needs among the columns that it spans. */
function spread(columns: readonly Column[], cell: Column, spacing: number, isFixed: boolean): void {
  const gaps = spacing * (columns.length - 1);
  const [min, max] = [cell.min, cell.max].map((width) => Math.max(0, width - gaps));
  if (isFixed) {
    const { length } = columns;
    const each = {
      min: min / length,
      max: max / length,
      percent: cell.percent / length,
      isConstrained: cell.isConstrained,
    };
    return columns.forEach((column) => encompass(column, each, true));
  }
  const open = columns.filter(({ percent }) => percent === 0);
  const surplus = cell.percent - sum(columns.map(({ percent }) => percent));
  const total = sum(open.map(({ max }) => max));
  if (surplus > 0) {
    for (const column of open) column.percent = surplus * (total > 0 ? column.max / total : 1 / open.length);
  }
  distribute(columns, min, true).forEach((width, at) => {
    columns[at].min = Math.max(columns[at].min, width);
  });
  for (const column of columns) column.max = Math.max(column.max, column.min);
  distribute(columns, max, cell.isConstrained).forEach((width, at) => {
    columns[at].max = Math.max(columns[at].max, width);
  });
}

/** Of the columns alone. Percentages widen the maximum if they `count`. */
export function extentOfColumns(columns: readonly Column[], counts: boolean): Extent {
  const min = sum(columns.map(({ min }) => min));
  let max = sum(columns.map(({ max }) => max));
  if (!counts) return { min, max };
  const others = sum(columns.map(({ max, percent }) => percent > 0 ? 0 : max));
  const left = 100 - sum(columns.map(({ percent }) => percent));
  for (const column of columns) if (column.percent > 0) max = Math.max(max, column.max * 100 / column.percent);
  if (others > 0 && left < 100) max = Math.max(max, left > 1e-6 ? others * 100 / left : ENDLESS);
  return { min, max: Math.min(ENDLESS, max) };
}

/** The automatic layout. Columns of a given width take spare room only if `growsConstrained`, and no other can. */
export function distribute(columns: readonly Column[], room: number, growsConstrained: boolean): number[] {
  const shareOf = ({ min, percent }: Column): number => Math.max(min, percent * room / 100);
  const guesses: ((column: Column) => number)[] = [
    ({ min }) => min,
    (column) => column.percent > 0 ? shareOf(column) : column.min,
    (column) => column.percent > 0 ? shareOf(column) : column.isConstrained ? column.max : column.min,
    (column) => column.percent > 0 ? shareOf(column) : column.max,
  ];
  let widths = columns.map(guesses[0]);
  for (const guess of guesses) {
    const wider = columns.map(guess);
    const [less, more] = [sum(widths), sum(wider)];
    if (more >= room) {
      return more > less
        ? widths.map((width, at) => width + (wider[at] - width) * (room - less) / (more - less))
        : widths;
    }
    widths = wider;
  }
  const isAuto = ({ percent, isConstrained }: Column): boolean => percent === 0 && !isConstrained;
  const weightings: ((column: Column) => number)[] = [
    (column) => isAuto(column) ? column.max : 0,
    (column) => Number(isAuto(column)),
    ({ percent, max }) => growsConstrained && percent === 0 ? max : 0,
    ({ percent }) => percent,
    () => Number(growsConstrained),
  ];
  const weights = weightings.map((weightOf) => columns.map(weightOf)).find((all) => sum(all) > 0);
  const each = weights ? (room - sum(widths)) / sum(weights) : 0;
  return widths.map((width, at) => width + each * (weights?.[at] ?? 0));
}

/** The fixed layout. */
export function distributeFixed(columns: readonly Column[], room: number): number[] {
  const given = sum(columns.map(({ percent, max }) => percent > 0 ? 0 : max));
  const percents = sum(columns.map(({ percent }) => percent));
  const each = percents > 0 ? Math.min(room / 100, Math.max(0, room - given) / percents) : 0;
  const widths = columns.map(({ percent, max }) => percent > 0 ? percent * each : max);
  const left = Math.max(0, room - sum(widths));
  const auto = columns.map(({ percent, isConstrained }) => Number(percent === 0 && !isConstrained));
  const lengths = columns.map(({ percent, max }) => percent > 0 ? 0 : max);
  const weights = [auto, lengths, widths].find((all) => sum(all) > 0) ?? columns.map(() => 1);
  const total = sum(weights);
  return widths.map((width, at) => width + left * weights[at] / total);
}
