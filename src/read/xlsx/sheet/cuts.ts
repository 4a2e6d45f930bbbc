// Cuts an area of a sheet into pages, at the scale that its set-up asks for.
import { LimitError } from "../../../base/errors.ts";
import type { Size } from "../../../base/geometry/rect.ts";
import { breakAxis, Joint } from "../../../layout/tiler.ts";
import type { InputOptions } from "../../input.ts";
import type { Losses } from "../losses.ts";
import { countBelow, LAST_COLUMN, LAST_ROW, type Range } from "../range.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import type { Axis } from "./axis.ts";
import type { Measures } from "./measure.ts";

/** In hundredths. A spreadsheet shrinks no further. */
const MIN_PERCENT = 10;
const MAX_PAGES = 500_000;
/** Of a page. Larger titles would leave no room for anything else. */
const MAX_FOR_TITLES = 0.9;

/** Some rows, or some columns, with both ends. */
export interface AxisRange {
  readonly first: number;
  readonly last: number;
}

/** What a page has of one axis: the titles, if it repeats them, and then its own. */
export type Cut = readonly AxisRange[];

export interface Tile {
  readonly rows: Cut;
  readonly columns: Cut;
  readonly scale: number;
}

interface Way {
  readonly axis: Axis;
  /** Those that print. */
  readonly items: readonly number[];
  readonly titles: AxisRange | undefined;
  readonly breaks: ReadonlySet<number>;
  /** On paper, and what the headings take of it before scaling. */
  readonly room: number;
  readonly heading: number;
  readonly maxItems: number | undefined;
  readonly maxPages: number | undefined;
}

export interface Cutting {
  readonly stored: StoredSheet;
  readonly measures: Measures;
  readonly options: InputOptions;
  readonly room: Size;
  readonly headings: Size;
  readonly losses: Losses;
}

/** The pages of an area, in order. Unless it `isRuled`, those with nothing on them are left out. */
export function tilesOf(area: Range, isRuled: boolean, cutting: Cutting): Tile[] {
  const { stored: { settings, book, sheet }, measures: { ink }, options, losses } = cutting;
  const [across, down] = waysOf(area, cutting);
  if (across.items.length === 0 || down.items.length === 0) return [];
  const own = options.fontSize ? options.fontSize / book.formats[0].font.size : settings.fit ? 1 : settings.scale;
  const scale = across.maxPages || down.maxPages ? fittingScale([across, down], own) : own;
  const strips = cutsOf(across, scale);
  const bands = cutsOf(down, scale);
  if (strips.length > 1 && hasOversizeTitles(across, scale) || bands.length > 1 && hasOversizeTitles(down, scale)) {
    losses.format("print titles that fill a page, which are not repeated", undefined, "Repeat fewer rows or columns.");
  }
  if (strips.length > (across.maxPages ?? Infinity) || bands.length > (down.maxPages ?? Infinity)) {
    const what =
      "more than fits the pages that it asks for at 10%, the minimum scale, so it takes more, as in the spreadsheet";
    losses.format(what, undefined, "Fit it to the page's width only.");
  }
  const lefts = strips.map((cut) => cut.at(-1)!.first);
  const places: { rows: Cut; strip: number }[] = [];
  for (const rows of bands) {
    const { first: top, last: bottom } = rows.at(-1)!;
    const inked = isRuled ? area : ink.within({ ...area, top, bottom });
    if (!inked) continue;
    for (let strip = Math.max(0, countBelow(lefts, inked.left + 1) - 1); lefts[strip] <= inked.right; strip++) {
      const { first: left, last: right } = strips[strip].at(-1)!;
      if (isRuled || ink.within({ top, left, bottom, right })) places.push({ rows, strip });
    }
    if (places.length > MAX_PAGES) {
      const message =
        `The sheet "${sheet.name}" of the workbook ${book.archive.name} has more than ${MAX_PAGES} pages. ` +
        "Give it a smaller print area.";
      throw new LimitError("limit-exceeded", message);
    }
  }
  const ownOrder = settings.setup.pageOrder === "overThenDown" ? "across-then-down" : "down-then-across";
  if ((options.tileOrder ?? ownOrder) === "down-then-across") places.sort((a, b) => a.strip - b.strip);
  return places.map(({ rows, strip }) => ({ rows, columns: strips[strip], scale }));
}

function waysOf(area: Range, { stored, measures, options, room, headings }: Cutting): [Way, Way] {
  const { settings, sheet: { printTitles } } = stored;
  const { headerRows, headerColumns, rowsPerPage, columnsPerPage, pagesWide, fontSize } = options;
  const fit = pagesWide || fontSize || rowsPerPage || columnsPerPage ? undefined : settings.fit;
  const rows = measures.rows.shown(area.top, area.bottom);
  const columns = measures.columns.shown(area.left, area.right);
  const titleRows = printTitles.find(({ bottom }) => bottom < LAST_ROW);
  const titleColumns = printTitles.find(({ right }) => right < LAST_COLUMN);
  const firstOf = (items: readonly number[], count: number): AxisRange | undefined =>
    count > 0 && count < items.length ? { first: items[0], last: items[count - 1] } : undefined;
  // Fitting an axis to a number of pages sets its breaks aside.
  const across: Way = {
    axis: measures.columns,
    items: columns,
    titles: headerColumns === undefined
      ? titleColumns && { first: titleColumns.left, last: titleColumns.right }
      : firstOf(columns, headerColumns),
    breaks: pagesWide ?? fit?.across ? new Set() : settings.columnBreaks,
    room: room.width,
    heading: headings.width,
    maxItems: columnsPerPage,
    maxPages: pagesWide ?? (columnsPerPage || fontSize ? undefined : settings.fit?.across),
  };
  const down: Way = {
    axis: measures.rows,
    items: rows,
    titles: headerRows === undefined
      ? titleRows && { first: titleRows.top, last: titleRows.bottom }
      : firstOf(rows, headerRows),
    breaks: fit?.down ? new Set() : settings.rowBreaks,
    room: room.height,
    heading: headings.height,
    maxItems: rowsPerPage,
    maxPages: fit?.down,
  };
  return [across, down];
}

/** The largest whole percentage, up to `max`, at which each way has no more pages than it may. */
function fittingScale(ways: readonly Way[], max: number): number {
  const fits = (percent: number): boolean =>
    ways.every((way) => {
      if (!way.maxPages) return true;
      const cuts = cutsOf(way, percent / 100);
      const isWhole = (cut: Cut): boolean => (extentOf(cut, way.axis) + way.heading) * percent / 100 <= way.room + 1e-6;
      return cuts.length <= way.maxPages && cuts.every(isWhole);
    });
  let fitting = MIN_PERCENT;
  let tooLarge = Math.floor(100 * max) + 1;
  while (tooLarge - fitting > 1) {
    const middle = (fitting + tooLarge) >> 1;
    if (fits(middle)) fitting = middle;
    else tooLarge = middle;
  }
  return fitting / 100;
}

export function extentOf(cut: Cut, axis: Axis): number {
  return cut.reduce((sum, { first, last }) => sum + axis.extent(first, last), 0);
}

function hasOversizeTitles({ axis, titles, room, heading }: Way, scale: number): boolean {
  return titles !== undefined && axis.extent(titles.first, titles.last) >= MAX_FOR_TITLES * (room / scale - heading);
}

/** Titles are repeated on the pages after the one that they end on. */
function cutsOf(way: Way, scale: number): Cut[] {
  const { axis, items, breaks, maxItems } = way;
  const room = way.room / scale - way.heading;
  const titleSize = way.titles ? axis.extent(way.titles.first, way.titles.last) : 0;
  const titles = titleSize > 0 && !hasOversizeTitles(way, scale) ? way.titles : undefined;
  const sizes = Float64Array.from(items, (item) => axis.size(item));
  const joints = new Uint8Array(items.length);
  for (const item of breaks) if (item > items[0]) joints[countBelow(items, item) - 1] = Joint.Break;
  const afterTitles = titles ? countBelow(items, titles.last + 1) : items.length;
  // A limit on a page's items does not count the titles.
  const max = maxItems && maxItems + (titles ? afterTitles - countBelow(items, titles.first) : 0);
  const ends = afterTitles === 0 ? [] : breakAxis({ sizes, joints, room, max });
  ends.length = Math.min(ends.length, countBelow(ends, afterTitles) + 1);
  const untitled = ends.length;
  const start = ends.at(-1) ?? 0;
  if (start < items.length) {
    const rest = { sizes: sizes.subarray(start), joints: joints.subarray(start) };
    for (const end of breakAxis({ ...rest, room, header: titleSize, max: maxItems })) ends.push(start + end);
  }
  return ends.map((end, index) => {
    const own = { first: items[ends[index - 1] ?? 0], last: items[end - 1] };
    return index < untitled ? [own] : [titles!, own];
  });
}
