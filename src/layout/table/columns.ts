// Decides the columns' widths, the pages across and the scale.
import { breakAxis, Joint } from "../tiler.ts";
import type { CellStyles } from "./styles.ts";
import { NARROWEST_TEXT, type Survey } from "./survey.ts";
import type { Table } from "./types.ts";
import { partOf, shareOut, sharesOf } from "./widths.ts";
import { minOf, sum } from "../../base/arithmetic.ts";

export interface ColumnPlan {
  /** Before scaling, as are all lengths within the table. */
  readonly widths: readonly number[];
  /** How many columns each page repeats. */
  readonly repeated: number;
  /** For each page across, one past its last column. */
  readonly ends: readonly number[];
  readonly scale: number;
  /** Whether some of the body wraps for want of room. */
  readonly isSqueezed: boolean;
}

/** A column's width if room is short, if its body is not to wrap, and if nothing is. */
interface Need {
  min: number;
  body: number;
  whole: number;
  readonly isGiven: boolean;
  /** Of the room that the others leave. */
  readonly shares?: number;
}

/** The maximum share of a page's width that repeated columns take. */
const REPEATED_SHARE = 0.6;
const SMALLEST_SCALE = 1e-3;
/** In ems. Among text, a word may be broken at this width so that the table need not shrink. */
const LONG_WORD = 10;
/** Between the square root of a column's text, which would make the fewest lines, and all of it, which evens them. */
const BULK_POWER = 0.4;

export function planColumns(
  table: Table,
  survey: Survey,
  cellStyles: CellStyles,
  pageWidth: number,
  shrinkTo = 1,
): ColumnPlan {
  const fixedWidth = table.width === undefined ? undefined : Math.min(pageWidth, partOf(table.width, pageWidth));
  const needs = needsOf(table, survey, cellStyles, fixedWidth ?? pageWidth);
  if (survey.isAmongText) breakLongWords(needs, LONG_WORD * cellStyles.root.resolved.size, pageWidth);
  const cut = (scale: number) => cutColumns(table, survey, needs, pageWidth / scale);
  const across = (scale: number): number => cut(scale).ends.length;
  const wanted = Math.max(across(SMALLEST_SCALE), Math.min(table.pagesWide ?? Infinity, across(shrinkTo)));
  let scale = 1;
  if (across(1) > wanted) {
    scale = across(shrinkTo) <= wanted ? shrinkTo : SMALLEST_SCALE;
    for (let tooLarge = 1; tooLarge - scale > scale * 1e-3;) {
      const middle = (scale + tooLarge) / 2;
      if (across(middle) <= wanted) scale = middle;
      else tooLarge = middle;
    }
  }
  const { widths, repeated, ends } = cut(scale);
  const room = (fixedWidth ?? pageWidth) / scale;
  // Among text, a column of long cells grows faster than one of short cells, which keeps the rows low.
  const bulks = survey.columns.map(({ bulk }) => survey.isAmongText ? (1 + bulk) ** BULK_POWER : 1);
  const min = minOf(bulks);
  const pace = (column: number): number => bulks[column] / min;
  ends.forEach((end, tile) => {
    const start = ends[tile - 1] ?? repeated;
    const spare = (): number => room - sum(widths, 0, repeated) - sum(widths, start, end);
    for (const goal of survey.isAmongText ? ["whole"] as const : ["body", "whole"] as const) {
      widen(widths, { start, end }, spare(), (column) => needs[column][goal], pace);
    }
    shareOut(widths, weightsOf(needs, start, end, fixedWidth !== undefined), spare());
  });
  return { widths, repeated, ends, scale, isSqueezed: needs.some(({ body }, column) => widths[column] < body - 1e-6) };
}

/** Those that take the spare room: those with shares, or in a table of a given width the measured ones, or all. */
function weightsOf(needs: readonly Need[], start: number, end: number, fills: boolean): Map<number, number> {
  const columns = Array.from({ length: end - start }, (_, index) => start + index);
  const shared = columns.filter((column) => needs[column].shares);
  if (shared.length > 0 || !fills) return new Map(shared.map((column) => [column, needs[column].shares!]));
  const measured = columns.filter((column) => !needs[column].isGiven);
  return new Map((measured.length > 0 ? measured : columns).map((column) => [column, needs[column].whole]));
}

/** Narrows the widest columns until all fit the room, but none below `floor`. */
function breakLongWords(needs: readonly Need[], floor: number, room: number): void {
  const minAt = (cap: number) => ({ min, isGiven }: Need): number => isGiven ? min : Math.min(min, cap);
  const fits = (cap: number): boolean => sum(needs.map(minAt(cap))) <= room;
  if (fits(Infinity)) return;
  let cap = floor;
  for (let step = room; step > 1e-3; step /= 2) if (fits(cap + step)) cap += step;
  for (const need of needs) need.min = minAt(cap)(need);
}

function needsOf(table: Table, survey: Survey, cellStyles: CellStyles, tableWidth: number): Need[] {
  const needs = survey.columns.map(({ word, body, whole }, column): Need => {
    const { inset, resolved: { size } } = cellStyles.base("body", column);
    const given = table.columns?.[column]?.width;
    const shares = sharesOf(given);
    if (given !== undefined && !shares) {
      const longest = survey.isAmongText ? Math.min(word, inset + LONG_WORD * size) : 0;
      const width = Math.max(partOf(given, tableWidth), inset + size, longest);
      return { min: width, body: width, whole: width, isGiven: true };
    }
    const min = Math.max(word, inset + size, survey.isAmongText ? 0 : Math.min(body, NARROWEST_TEXT * size + inset));
    if (shares) return { min, body: min, whole: min, isGiven: false, shares };
    return { min, body: Math.max(min, body), whole: Math.max(min, whole), isGiven: false };
  });
  for (const { column, columns, extent } of survey.spans.values()) {
    const covered = needs.slice(column, column + columns);
    const free = covered.filter(({ isGiven }) => !isGiven);
    for (const [goal, width] of [["min", extent.word], ["whole", extent.whole]] as const) {
      const lacking = width - covered.reduce((total, need) => total + Math.max(need.min, need[goal]), 0);
      if (lacking > 0) {
        for (const need of free) need[goal] = Math.max(need.min, need[goal]) + lacking / free.length;
      }
    }
  }
  return needs;
}

/** Cuts the columns into pages at their minimum widths. */
function cutColumns(
  table: Table,
  survey: Survey,
  needs: readonly Need[],
  room: number,
): { widths: number[]; repeated: number; ends: number[] } {
  const count = needs.length;
  const widths = needs.map(({ min }) => Math.min(min, room));
  const joints = needs.map((_, column): Joint => table.columns?.[column + 1]?.breakBefore ? Joint.Break : Joint.Free);
  let repeated = Math.min(table.headerColumns ?? 0, Math.max(0, count - 1));
  const max = table.columnsPerPage ?? count;
  if (sum(widths, 0, count) <= room + 1e-6 && count - repeated <= max && !joints.includes(Joint.Break)) {
    return { widths, repeated: 0, ends: [count] };
  }
  // Repeated columns must leave room for the rest: a wide one wraps, and those that still do not fit print once.
  if (sum(widths, 0, repeated) > REPEATED_SHARE * room) {
    for (let column = 0; column < repeated; column++) widths[column] = Math.min(widths[column], room / 2);
    while (sum(widths, 0, repeated) > REPEATED_SHARE * room) repeated--;
  }
  const header = sum(widths, 0, repeated);
  for (let column = repeated; column < count; column++) widths[column] = Math.min(needs[column].min, room - header);
  for (const { column, columns } of survey.spans.values()) {
    const start = Math.max(column, repeated);
    const end = column + columns;
    if (sum(widths, start, end) > room - header || (start === repeated && end === count)) continue;
    for (let at = start; at < end - 1; at++) if (joints[at] === Joint.Free) joints[at] = Joint.Span;
  }
  const ends = breakAxis({ sizes: widths.slice(repeated), joints: joints.slice(repeated), room, header, max });
  // A span that is cut has its text in its first part, which must then hold its longest word.
  for (const { column, columns, extent } of survey.spans.values()) {
    const end = repeated + ends.find((end) => end + repeated > column)!;
    const need = needs[column];
    const isCramped = end < column + columns && sum(widths, column, end) < extent.word - 1e-6;
    if (isCramped && !need.isGiven && need.min < extent.word) {
      return cutColumns(table, survey, needs.with(column, { ...need, min: extent.word }), room);
    }
  }
  return { widths, repeated, ends: ends.map((end) => end + repeated) };
}

/** Shares out spare room as water fills a basin: the narrowest columns first, and none past its goal. */
function widen(
  widths: number[],
  { start, end }: { start: number; end: number },
  spare: number,
  goal: (column: number) => number,
  pace: (column: number) => number,
): void {
  if (spare <= 0) return;
  const before = widths.slice(start, end);
  const room = sum(widths, start, end) + spare;
  const paces = before.map((_, index) => pace(start + index));
  const goals = before.map((_, index) => goal(start + index));
  const fillTo = (level: number): number => {
    for (let index = 0; index < before.length; index++) {
      widths[start + index] = Math.max(before[index], Math.min(level * paces[index], goals[index]));
    }
    return sum(widths, start, end);
  };
  if (fillTo(Infinity) <= room) return;
  let level = 0;
  for (let step = room; step > 1e-7; step /= 2) if (fillTo(level + step) <= room) level += step;
  fillTo(level);
}
