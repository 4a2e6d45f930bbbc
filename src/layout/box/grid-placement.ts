// The lines of a grid, and the area of each item (CSS Grid 1, 7 and 8).
import { LimitError } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Box } from "./box.ts";
import { type Arrangement, type GridLine, resolve, type Track, type TrackList } from "./style.ts";

/** Lines from 0, where `end` is past the last track. */
export interface LineSpan {
  start: number;
  end: number;
}

export interface Placed {
  readonly box: Box;
  readonly rows: LineSpan;
  readonly columns: LineSpan;
}

/** One axis of the explicit grid. */
export interface Template {
  readonly tracks: readonly Track[];
  /** The names of each line. There may be more lines than the tracks need, for the areas. */
  readonly names: readonly (readonly string[])[];
  /** The tracks that collapse if they are empty. */
  readonly fitted: LineSpan;
}

/** A line further out than this stands there, as in a browser. */
export const MAX_LINE = 10_000;
const MAX_CELLS = 5_000_000;

/** `room` is what the tracks that repeat must fit, or NaN. With `covers`, they must fill it instead. */
export function templateOf(
  list: TrackList,
  areas: ReadonlyMap<string, LineSpan>,
  { room, gap, covers }: { room: number; gap: number; covers: boolean },
): Template {
  const tracks: Track[] = [];
  const names: string[][] = [[]];
  const fitted = { start: 0, end: 0 };
  const sizeOf = (items: TrackList): number =>
    items.reduce((total: number, item) => {
      if (!("min" in item)) return total;
      const sizes = [item.min, item.max].map((it) =>
        typeof it === "object" && "fraction" in it ? NaN : resolve(it, room)
      );
      return total + Math.max(0, ...sizes.filter(Number.isFinite)) + gap;
    }, 0);
  const add = (items: TrackList): void => {
    for (const item of items) {
      if ("repeats" in item) {
        const times = (room + gap - sizeOf(items)) / Math.max(1, sizeOf(item.list));
        const start = tracks.length;
        const count = Math.min(MAX_LINE, Math.max(1, covers ? Math.ceil(times - 1e-6) : Math.floor(times + 1e-6)) || 1);
        for (let left = count; left > 0; left--) add(item.list);
        if (item.repeats === "auto-fit") Object.assign(fitted, { start, end: tracks.length });
      } else if (!("min" in item)) names.at(-1)!.push(...item);
      else if (tracks.length < MAX_LINE) {
        tracks.push(item);
        names.push([]);
      }
    }
  };
  add(list);
  for (const [name, { start, end }] of areas) {
    while (names.length <= end) names.push([]);
    names[start].push(`${name}-start`);
    names[end].push(`${name}-end`);
  }
  return { tracks, names, fitted };
}

/** The span of each named area, down the rows or across the columns. */
export function areasOf({ templateAreas }: Arrangement, axis: "rows" | "columns"): Map<string, LineSpan> {
  const spans = new Map<string, LineSpan>();
  templateAreas.forEach((cells, row) =>
    cells.forEach((name, column) => {
      const at = axis === "rows" ? row : column;
      const { start = at, end = at + 1 } = spans.get(name) ?? {};
      spans.set(name, { start: Math.min(start, at), end: Math.max(end, at + 1) });
    })
  );
  return spans;
}

/** The line that a property names, or NaN for `auto` and a span. */
export function lineOf({ isSpan, number, name }: GridLine, side: "start" | "end", { names }: Template): number {
  if (isSpan || (number === undefined && name === undefined)) return NaN;
  const ofArea = number === undefined ? names.findIndex((own) => own.includes(`${name}-${side}`)) : -1;
  if (ofArea >= 0) return ofArea;
  return (number ?? 1) > 0 ? stepped(-1, number ?? 1, name, names) : stepped(names.length, number!, name, names);
}

/** So many lines on, counting only those of a name. All that lie outside the explicit grid have every name. */
function stepped(from: number, steps: number, name: string | undefined, names: Template["names"]): number {
  let line = from;
  for (let left = Math.abs(steps); left > 0;) {
    line += Math.sign(steps);
    if (name === undefined || (names[line]?.includes(name) ?? true)) left--;
  }
  return line;
}

/** Its start is NaN if it is left to be placed, and its end is then its length. */
function spanOf(first: GridLine, last: GridLine, template: Template): LineSpan {
  const start = lineOf(first, "start", template);
  const end = lineOf(last, "end", template);
  const reach = ({ isSpan, number = 1, name }: GridLine, from: number, sign: number): number =>
    isSpan ? stepped(from, sign * number, name, template.names) : from + sign;
  if (!Number.isNaN(start) && !Number.isNaN(end)) {
    return { start: Math.min(start, end), end: start === end ? end + 1 : Math.max(start, end) };
  }
  if (!Number.isNaN(start)) return { start, end: reach(last, start, 1) };
  if (!Number.isNaN(end)) return { start: reach(first, end, -1), end };
  const spanning = first.isSpan ? first : last;
  return { start: NaN, end: spanning.isSpan && !spanning.name ? spanning.number ?? 1 : 1 };
}

/** Lines count from the first of the implicit grid. `before` is how many of its tracks come before the explicit ones. */
export function placeItems(
  boxes: readonly Box[],
  { autoFlow }: Arrangement,
  templates: { rows: Template; columns: Template },
): { items: Placed[]; before: { rows: number; columns: number } } {
  const items = boxes.map((box): Placed => {
    const { rowStart, rowEnd, columnStart, columnEnd } = box.style.arrangement;
    return {
      box,
      rows: spanOf(rowStart, rowEnd, templates.rows),
      columns: spanOf(columnStart, columnEnd, templates.columns),
    };
  });
  const before = { rows: 0, columns: 0 };
  for (const axis of ["rows", "columns"] as const) {
    const spans = items.map((item) => item[axis]).filter(({ start }) => !Number.isNaN(start));
    before[axis] = spans.reduce((most, { start }) => Math.max(most, -start), 0);
    for (const span of spans) Object.assign(span, { start: span.start + before[axis], end: span.end + before[axis] });
  }
  const [major, minor] = autoFlow.includes("column") ? ["columns", "rows"] as const : ["rows", "columns"] as const;
  const count = before[minor] + templates[minor].names.length - 1;
  flowItems(items.map((item) => [item[major], item[minor]]), count, autoFlow.includes("dense"));
  return { items, before };
}

/** Auto-placement, told as if by rows. Each item is its rows and its columns, of which the grid has at least `count`. */
function flowItems(items: readonly (readonly [LineSpan, LineSpan])[], count: number, isDense: boolean): void {
  const taken: boolean[][] = [];
  let cells = 0;
  const isOpen = ({ start }: LineSpan): boolean => Number.isNaN(start);
  const lengthOf = (span: LineSpan): number => isOpen(span) ? span.end : span.end - span.start;
  const isFree = (top: number, left: number, [rows, columns]: readonly [LineSpan, LineSpan]): boolean => {
    checkNotStopped();
    for (let row = top; row < top + lengthOf(rows); row++) {
      for (let column = left; column < left + lengthOf(columns); column++) if (taken[row]?.[column]) return false;
    }
    return true;
  };
  const take = (top: number, left: number, [rows, columns]: readonly [LineSpan, LineSpan]): void => {
    cells += lengthOf(rows) * lengthOf(columns);
    if (cells > MAX_CELLS) {
      throw new LimitError("limit-exceeded", `A grid's items cover over ${MAX_CELLS} cells. Span fewer.`);
    }
    Object.assign(rows, { start: top, end: top + lengthOf(rows) });
    Object.assign(columns, { start: left, end: left + lengthOf(columns) });
    for (let row = rows.start; row < rows.end; row++) {
      taken[row] ??= [];
      for (let column = columns.start; column < columns.end; column++) taken[row][column] = true;
    }
  };
  for (const item of items) if (!item.some(isOpen)) take(item[0].start, item[1].start, item);
  const cursors = new Map<number, number>();
  for (const item of items.filter(([rows, columns]) => !isOpen(rows) && isOpen(columns))) {
    const [{ start: top }] = item;
    let left = isDense ? 0 : cursors.get(top) ?? 0;
    while (!isFree(top, left, item)) left++;
    take(top, left, item);
    cursors.set(top, item[1].end);
  }
  const width = items.reduce((most, [, { end }]) => Math.max(most, end), count);
  let top = 0;
  let left = 0;
  /** No row above it has a free cell. */
  let full = 0;
  for (const item of items.filter(([rows]) => isOpen(rows))) {
    const [, columns] = item;
    while (isDense && taken[full]?.filter(Boolean).length >= width) full++;
    if (isDense) [top, left] = [full, 0];
    const isFixed = !isOpen(columns);
    if (isFixed && columns.start < left) top++;
    if (isFixed) left = columns.start;
    while (left + lengthOf(columns) > width || !isFree(top, left, item)) {
      if (isFixed) top++;
      else if (left + lengthOf(columns) < width) left++;
      else [top, left] = [top + 1, 0];
    }
    take(top, left, item);
  }
}
