// Puts pages onto sheets, in the way that the options ask.
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../base/check.ts";
import { ArgumentError, OutputError } from "../base/errors.ts";
import { type Length, toPoints } from "../base/geometry/length.ts";
import { inflate, intersect, isEmpty } from "../base/geometry/rect.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { PageRange } from "../options/page-range.ts";
import { type Fit, FITS } from "./fit.ts";
import { type Binding, isTrimmed, laidOut, type SheetSetting, type SourcePage } from "./sheet.ts";
import { isSameSize, singleSheet } from "./single.ts";
import { TILE_ORDERS, type TileOrder } from "../layout/tiler.ts";
import type { PageBoxes } from "../record/page-content.ts";

/** How pages are put onto sheets. With `poster`, `nUp` or `booklet`, the option `pages` picks pages, not sheets. */
export interface PlacingOptions {
  /** How an image or a page is sized to the paper. The default is "contain" for an image, and "shrink" for a page. */
  readonly fit?: Fit;
  /** Prints a part of each page: this one, from its top left corner at its actual size, or its ink. */
  readonly crop?: "auto" | { readonly x: Length; readonly y: Length; readonly width: Length; readonly height: Length };
  /** Turns each page clockwise, after the crop. Without it, the paper is turned whichever way fits a page better. */
  readonly rotate?: 0 | 90 | 180 | 270;
  /** Spreads each page over columns by rows of sheets, such as "3x2". With "auto" it keeps its actual size. */
  readonly poster?: `${number}x${number}` | "auto";
  /** How much of a poster each sheet shares with the next. The default is 0. */
  readonly overlap?: Length;
  /** The order of the sheets of a poster or a wide table. The default is "across-then-down". */
  readonly tileOrder?: TileOrder;
  /** How many pages go onto each side of a sheet, across from the binding's side and then down. */
  readonly nUp?: number;
  /** Orders the pages two to a side, so that the stack folds into a booklet. It prints two-sided by default. */
  readonly booklet?: boolean;
  /** The side of a booklet's spine, and where `nUp` starts. The default is what a PDF says, and else "left". */
  readonly binding?: "left" | "right";
}

const CROP_KEYS = ["x", "y", "width", "height"] as const;

export const PLACING_CHECKS: Readonly<Record<keyof PlacingOptions, (name: string, value: never) => unknown>> = {
  fit: (name, value) => checkChoice(name, value, FITS),
  crop(name, value: NonNullable<PlacingOptions["crop"]>) {
    if (value === "auto") return;
    checkKeys(name, value, CROP_KEYS);
    const [, , width, height] = CROP_KEYS.map((key) => toPoints(value[key]));
    if (isEmpty({ width, height })) {
      throw optionError("crop's size", `${value.width} by ${value.height}`, "sides above 0");
    }
  },
  rotate(name, value) {
    if (![0, 90, 180, 270].includes(value)) throw optionError(name, value, "0, 90, 180 or 270");
  },
  poster: (_, value) => sheetsOf(value),
  overlap(name, value) {
    if (toPoints(value) < 0) throw optionError(name, value, "a length of 0 or more");
  },
  tileOrder: (name, value) => checkChoice(name, value, TILE_ORDERS),
  nUp: (name, value) => checkInteger(name, value, 1, 256),
  booklet: checkBoolean,
  binding: (name, value) => checkChoice<Binding>(name, value, ["left", "right"]),
};

function sheetsOf(poster: string): { columns: number; rows: number } | undefined {
  const [, columns, rows] = /^([1-9]\d*)[x×]([1-9]\d*)$/i.exec(poster) ?? [];
  if (columns) return { columns: Number(columns), rows: Number(rows) };
  if (poster !== "auto") throw optionError("poster", poster, 'columns by rows of sheets, such as "3x2", or "auto"');
}

/** Whether pages and sheets differ in number. */
export function isImposed({ poster, nUp = 1, booklet }: PlacingOptions): boolean {
  const ways = [poster !== undefined, nUp > 1, booklet].filter(Boolean).length;
  if (ways > 1) throw new ArgumentError("invalid-option", "Give only one of poster, nUp and booklet.");
  return ways === 1;
}

/** The options for the Printer that gets the sheets. */
export function optionsForSheets(options: PrinterOptions, placing: PlacingOptions): PrinterOptions {
  const duplex = placing.booklet && [undefined, "book", "default"].includes(options.duplex)
    ? "short-edge"
    : options.duplex;
  return isImposed(placing) ? { ...options, duplex, pages: undefined } : options;
}

/** The sheets are new, so their taker owns them. */
export async function* impose(
  given: AsyncIterable<SourcePage>,
  options: PlacingOptions & Pick<PrinterOptions, "pages" | "duplex">,
  setting: SheetSetting,
): AsyncGenerator<SourcePage> {
  const { fit, poster, nUp = 1, booklet, overlap = 0, tileOrder: order = "across-then-down" } = options;
  const range = new PageRange(options.pages);
  const pages = select(cropAndTurn(given, range, options, setting), isImposed(options) ? range : new PageRange());
  if (isImposed(options) && setting.layout().pageSize.isRoll) {
    throw new ArgumentError("invalid-option", "A roll has no sheets for poster, nUp or booklet. Give a page size.");
  }
  if (booklet || nUp > 1) {
    const { bookletSheets, nUpSheets } = await import("./n-up.ts");
    yield* booklet
      ? bookletSheets(pages, options.duplex === "long-edge", setting, options)
      : nUpSheets(pages, nUp, setting, options);
  } else if (poster) {
    const { posterSheets } = await import("./poster.ts");
    const sheets = sheetsOf(poster);
    const { marks = true } = setting;
    for await (const page of pages) {
      const tiles = posterSheets(page, { sheets, overlap: toPoints(overlap), marks, order, fit }, setting);
      for await (const tile of tiles) yield laidOut(tile, page);
    }
  } else for await (const page of pages) yield await singleSheet(page, setting, fit);
}

/** Where pages are trimmed or share a sheet, each counts as its trim box, and its bleed lies outside it. */
export function byTrimBoxes(
  pages: AsyncIterable<SourcePage>,
  { nUp = 1, booklet, poster, crop }: PlacingOptions,
  setting: SheetSetting,
): AsyncIterable<SourcePage> {
  async function* trimmed(): AsyncGenerator<SourcePage> {
    for await (const page of pages) {
      const { trim, bleed } = page.boxes ?? boxesBySize(page, setting) ?? {};
      // A bleed that is asked for may be more than the page states, and still be there.
      const reach = trim && setting.bleed !== undefined ? intersect(page.area, inflate(trim, setting.bleed)) : bleed;
      yield trim ? { ...page, area: trim, bleed: reach, boxes: undefined } : page;
    }
  }
  const isWanted = nUp > 1 || booklet || (poster === undefined && isTrimmed(setting));
  return isWanted && crop === undefined ? trimmed() : pages;
}

/** Many programs write a page with its bleed, and no boxes. */
function boxesBySize({ kind, area }: SourcePage, { bleed, requested, layout }: SheetSetting): PageBoxes | undefined {
  if (kind !== "page" || !bleed || requested.pageSize === undefined) return undefined;
  const trim = inflate(area, -bleed);
  const { width, height } = layout({ margins: 0 });
  const isPaper = isSameSize(trim, { width, height }) || isSameSize(trim, { width: height, height: width });
  return isPaper ? { trim, bleed: area } : undefined;
}

/** Pages outside the range pass as they are. */
export function cropAndTurn(
  pages: AsyncIterable<SourcePage>,
  range: PageRange,
  options: PlacingOptions,
  setting: SheetSetting,
): AsyncIterable<SourcePage> {
  async function* changed(): AsyncGenerator<SourcePage> {
    const { prepared } = await import("./crop.ts");
    let number = 0;
    for await (const page of pages) {
      yield range.includes(++number) ? await prepared(page, number, options, setting) : page;
    }
  }
  return (options.crop ?? options.rotate) === undefined ? pages : changed();
}

async function* select(pages: AsyncIterable<SourcePage>, range: PageRange): AsyncGenerator<SourcePage> {
  let number = 0;
  let selected = 0;
  for await (const page of pages) {
    if (range.includes(++number)) {
      selected++;
      yield page;
    }
    if (number >= range.last) break;
  }
  if (selected === 0) {
    throw new OutputError(
      "no-pages",
      `The range "${range.text}" has none of the input's pages (${number}). Change it.`,
    );
  }
}
