// Puts pages onto sheets, in the way that the options ask.
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../check.ts";
import { ArgumentError, OutputError } from "../errors.ts";
import { type Length, toPoints } from "../geometry/length.ts";
import { intersect, isEmpty } from "../geometry/rect.ts";
import type { Picture } from "../paint/picture.ts";
import type { PrinterOptions } from "../print/options.ts";
import { PageRange } from "../print/page-range.ts";
import { type Fit, FITS } from "./place.ts";
import type { SourcePage, Stock } from "./sheet.ts";
import { singleSheet } from "./single.ts";
import { TILE_ORDERS, type TileOrder } from "./tiler.ts";

/** How pages are put onto sheets. With `poster`, `nUp` or `booklet`, the option `pages` picks pages, not sheets. */
export interface PlacingOptions {
  /** How an image or a page is sized to the paper. The default is "contain" for an image, and "shrink" for a page. */
  readonly fit?: Fit;
  /** Prints only this part of each page, measured from its top left corner at its actual size. */
  readonly crop?: { readonly x: Length; readonly y: Length; readonly width: Length; readonly height: Length };
  /** Spreads each page over columns by rows of sheets, such as "3x2". With "auto" it keeps its actual size. */
  readonly poster?: `${number}x${number}` | "auto";
  /** How much of a poster each sheet shares with the next. The default is 0. */
  readonly overlap?: Length;
  /** Whether a poster's sheets have cut marks and a label in their margins. The default is true. */
  readonly marks?: boolean;
  /** The order of the sheets of a poster or a wide table. The default is "across-then-down". */
  readonly tileOrder?: TileOrder;
  /** How many pages go onto each side of a sheet, from left to right and then down. */
  readonly nUp?: number;
  /** Orders the pages two to a side, so that the stack folds into a booklet. It prints two-sided by default. */
  readonly booklet?: boolean;
}

const CROP_KEYS = ["x", "y", "width", "height"] as const;

export const PLACING_CHECKS: Readonly<Record<keyof PlacingOptions, (name: string, value: never) => unknown>> = {
  fit: (name, value) => checkChoice(name, value, FITS),
  crop(name, value: NonNullable<PlacingOptions["crop"]>) {
    checkKeys(name, value, CROP_KEYS);
    const [, , width, height] = CROP_KEYS.map((key) => toPoints(value[key]));
    if (isEmpty({ width, height })) {
      throw optionError("crop's size", `${value.width} by ${value.height}`, "sides above 0");
    }
  },
  poster: (_, value) => sheetsOf(value),
  overlap(name, value) {
    if (toPoints(value) < 0) throw optionError(name, value, "a length of 0 or more");
  },
  marks: checkBoolean,
  tileOrder: (name, value) => checkChoice(name, value, TILE_ORDERS),
  nUp: (name, value) => checkInteger(name, value, 1, 256),
  booklet: checkBoolean,
};

function sheetsOf(poster: string): { columns: number; rows: number } | undefined {
  const [, columns, rows] = /^([1-9]\d*)[x×]([1-9]\d*)$/i.exec(poster) ?? [];
  if (columns) return { columns: Number(columns), rows: Number(rows) };
  if (poster !== "auto") throw optionError("poster", poster, 'columns by rows of sheets, such as "3x2", or "auto"');
}

/** Whether pages and sheets differ in number. */
function isImposed({ poster, nUp = 1, booklet }: PlacingOptions): boolean {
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
  stock: Stock,
): AsyncGenerator<Picture> {
  const { fit, poster, nUp = 1, booklet, overlap = 0, marks = true, tileOrder: order = "across-then-down" } = options;
  const pages = select(given, new PageRange(isImposed(options) ? options.pages : undefined), options.crop);
  if (booklet) yield* (await import("./n-up.ts")).bookletSheets(pages, options.duplex === "long-edge", stock, fit);
  else if (nUp > 1) yield* (await import("./n-up.ts")).nUpSheets(pages, nUp, stock, fit);
  else if (poster) {
    const { posterSheets } = await import("./poster.ts");
    const sheets = sheetsOf(poster);
    for await (const page of pages) {
      yield* posterSheets(page, { sheets, overlap: toPoints(overlap), marks, order, fit }, stock);
    }
  } else for await (const page of pages) yield singleSheet(page, stock, fit);
}

async function* select(
  pages: AsyncIterable<SourcePage>,
  range: PageRange,
  crop: PlacingOptions["crop"],
): AsyncGenerator<SourcePage> {
  let number = 0;
  let selected = 0;
  for await (const page of pages) {
    if (range.includes(++number)) {
      selected++;
      yield crop ? cropped(page, crop, number) : page;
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

function cropped(page: SourcePage, crop: NonNullable<PlacingOptions["crop"]>, number: number): SourcePage {
  const [x, y, width, height] = CROP_KEYS.map((key) => toPoints(crop[key]));
  const whole = page.area;
  const area = intersect(whole, { x: whole.x + x, y: whole.y + y, width, height });
  if (!isEmpty(area)) return { ...page, area, kind: page.kind === "art" ? "art" : "page" };
  const size = `${+whole.width.toFixed(1)} × ${+whole.height.toFixed(1)} points`;
  throw new ArgumentError(
    "invalid-option",
    `The crop lies outside page ${number}, which is ${size}. Move it onto the page.`,
  );
}
