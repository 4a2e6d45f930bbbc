// Where the labels lie on a page.
import { checkInteger, checkKeys, optionError } from "../../base/check.ts";
import { ArgumentError, show } from "../../base/errors.ts";
import { POINTS_PER_UNIT, toPoints } from "../../base/geometry/length.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { PageSize } from "../../base/page/page-size.ts";
import type { LabelGrid, PrintLabelsOptions } from "./options.ts";
import { NAMED_SHEETS } from "./sheets.ts";

export interface Stock {
  /** Without one, the job's paper holds. */
  readonly pageSize: PageSize | undefined;
  /** Without one, each page is a label. */
  readonly grid: LabelGrid | undefined;
}

const GRID_KEYS = ["pageSize", "width", "height", "columns", "rows", "left", "top", "columnGap", "rowGap"];
const MAX_PLACES = 1000;
/** In points. Makers round their figures. */
const SLACK = 1;

export function stockOf({ stock, pageSize: paper }: PrintLabelsOptions): Stock {
  if (stock === undefined) return { pageSize: undefined, grid: undefined };
  const named = typeof stock === "string"
    ? NAMED_SHEETS.get(stock.trim().toUpperCase().replace(/^AVERY[ -]*/, ""))
    : undefined;
  const isGrid = typeof stock === "object" && stock !== null && ("columns" in stock || "rows" in stock);
  const grid = isGrid ? stock as LabelGrid : named;
  if (grid) checkKeys("A grid of labels", grid, GRID_KEYS);
  const pageSize = !grid ? sizeOf(stock as string) : grid.pageSize ? PageSize.from(grid.pageSize) : undefined;
  if (pageSize && paper !== undefined && !pageSize.isEquivalentTo(paper)) {
    const message = `The stock is ${pageSize}, and the page size ${PageSize.from(paper)}. ` +
      "Leave the page size out, or give a grid of labels for that paper.";
    throw new ArgumentError("invalid-option", message);
  }
  return { pageSize, grid };
}

function sizeOf(stock: string): PageSize {
  try {
    return PageSize.from(stock);
  } catch (cause) {
    const firsts = new Map([...NAMED_SHEETS].reverse().map(([name, grid]) => [grid, name]));
    const message = `There is no stock ${show(stock)}. Give a label's size, such as "4x6in", a grid, or a sheet: ` +
      `${[...firsts.values()].reverse().join(", ")}.`;
    throw new ArgumentError("invalid-option", message, { cause });
  }
}

/** Across, and then down. */
export function placesOn(paper: Size, grid: LabelGrid): Rect[] {
  const columns = checkInteger("columns", grid.columns, 1, MAX_PLACES);
  const rows = checkInteger("rows", grid.rows, 1, MAX_PLACES);
  const [width, height] = [grid.width, grid.height].map(toPoints);
  const [columnGap, rowGap] = [grid.columnGap ?? 0, grid.rowGap ?? 0].map(toPoints);
  if (!(width > 0 && height > 0 && columnGap >= 0 && rowGap >= 0)) {
    throw optionError("A grid of labels", grid, "a width and a height above 0, and gaps of 0 or more");
  }
  const across = columns * (width + columnGap) - columnGap;
  const down = rows * (height + rowGap) - rowGap;
  const left = toPoints(grid.left ?? (paper.width - across) / 2);
  const top = toPoints(grid.top ?? (paper.height - down) / 2);
  if (Math.min(left, top, paper.width - left - across, paper.height - top - down) < -SLACK) {
    const spell = (...sides: number[]): string =>
      sides.map((side) => +(side / POINTS_PER_UNIT.mm).toFixed(1)).join(" × ");
    const message = `The grid of labels takes ${spell(Math.max(0, left) + across, Math.max(0, top) + down)} mm, ` +
      `and does not lie within the paper, which is ${spell(paper.width, paper.height)} mm. ` +
      "Give fewer or smaller labels.";
    throw new ArgumentError("invalid-option", message);
  }
  return Array.from({ length: columns * rows }, (_, place) => ({
    x: left + place % columns * (width + columnGap),
    y: top + Math.floor(place / columns) * (height + rowGap),
    width,
    height,
  }));
}
