// What a caller says about a table.
import type { Length } from "../../base/geometry/length.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import type { Painter } from "../../paint/painter.ts";
import type { RichText } from "../../paint/spans.ts";
import type { RunningText } from "../../options/running-text.ts";
import type { Font } from "../../text/font.ts";
import type { Block } from "../blocks/blocks.ts";
import type { TileOrder } from "../tiler.ts";

/** A line along a cell's edge. A string in its place is its colour. */
export interface Border {
  /** A CSS colour. The default is black. */
  readonly color?: string;
  /** In points. The default is 0.5. */
  readonly width?: number;
}

/** The lines around one cell. They are drawn over the table's rules. */
export type CellBorders = { readonly [Side in "top" | "right" | "bottom" | "left"]?: Border | string | false };

/** The rules of a whole table. */
export interface TableBorders extends Border {
  /** Whether rules run between rows. The default is true. */
  readonly horizontal?: boolean;
  /** Whether rules run between columns. The default is true. */
  readonly vertical?: boolean;
  /** Whether each page's part has a frame. The default is true. */
  readonly outer?: boolean;
}

/** The style of a cell. What it leaves out comes from the header's style, the column's, then the table's. */
export interface CellStyle {
  /** The font, or a list to fall back through. The default is Arimo. */
  readonly font?: Font | readonly Font[];
  /** The height of the em, in points. The default is 9. */
  readonly size?: number;
  /** Takes the bold face of the font's family. */
  readonly bold?: boolean;
  /** Takes the italic face of the font's family. */
  readonly italic?: boolean;
  /** The distance between baselines, as a multiple of the size. The default is the font's own. */
  readonly lineHeight?: number;
  /** Draws a line under the text. */
  readonly underline?: boolean;
  /** Draws a line through the text. */
  readonly strikeOut?: boolean;
  /** A BCP 47 tag such as "zh-Hant", for letters whose forms differ by language. */
  readonly language?: string;
  /** The text's CSS colour. */
  readonly color?: string;
  /** The background's CSS colour. */
  readonly fill?: string;
  /** "auto", the default, puts numbers, money, percentages and right-to-left text on the right. */
  readonly align?: "auto" | "left" | "center" | "right";
  /** The default is "top". */
  readonly verticalAlign?: "top" | "middle" | "bottom";
  /** False makes a measured column wide enough for the text. Text still wraps where it would otherwise be lost. */
  readonly wrap?: boolean;
  /** Points between the text and the cell's edges. The default follows the size. */
  readonly padding?: number | { readonly [Side in "top" | "right" | "bottom" | "left"]?: number };
  /** Lines around the cell, by side. */
  readonly borders?: CellBorders;
}

/** What a cell holds. A date prints in ISO form, in UTC. */
export type CellValue = string | number | bigint | boolean | Date | null | undefined;

/** A cell with more than a value. As in HTML, the places that its span covers are left out of the rows. */
export interface StyledCell {
  /** What totals add up, and what is printed unless there is `text`. */
  readonly value?: CellValue;
  /** What is printed: text or spans. */
  readonly text?: RichText;
  /** Paragraphs, lists, images or tables, in the place of text. */
  readonly blocks?: readonly Block[];
  /** How many rows it covers. */
  readonly rowSpan?: number;
  /** How many columns it covers. */
  readonly columnSpan?: number;
  /** Its style. */
  readonly style?: CellStyle;
}

/** One cell of a row. A list is of spans. */
export type Cell = CellValue | StyledCell | readonly RichText[];

/** A row with more than cells. */
export interface DetailedRow {
  /** Its cells, from the left. */
  readonly cells: readonly Cell[];
  /** Its minimum height. It grows to hold its text. */
  readonly height?: Length;
  /** Keeps it on the page of the next row, if a page holds both. */
  readonly keepWithNext?: boolean;
  /** Starts a page with it. */
  readonly breakBefore?: boolean;
}

/** A list of cells, a list with settings, or an object whose members are found by the columns' keys. */
export type Row = readonly Cell[] | DetailedRow | object;

/** A table's source of rows. It is read once, in order, and is closed if the table fails. */
export type RowSource = Iterable<Row> | AsyncIterable<Row>;

/** One column of a table. */
export interface Column {
  /** The member that it shows of rows that are objects. */
  readonly key?: string;
  /** Its heading. The default is its key. */
  readonly header?: string;
  /** With its padding: a length, a part of the table's such as "30%", or "*" or "2*" for shares of what is left. */
  readonly width?: Length;
  /** Short for `style.align`. */
  readonly align?: CellStyle["align"];
  /** The style of its cells. */
  readonly style?: CellStyle;
  /** Adds up its numbers, in a last row and in the rows that `subtotals` and `carryForward` ask for. */
  readonly total?: boolean;
  /** Turns each value of its body, and its totals, into text. Empty cells are not passed to it. */
  // deno-lint-ignore no-explicit-any
  readonly format?: (value: any) => string;
  /** Starts a page with it. */
  readonly breakBefore?: boolean;
}

/** A cell and its place. */
export interface CellInfo {
  /** Its row from 0, counted within its section. */
  readonly row: number;
  /** Its column from 0. */
  readonly column: number;
  /** The part of the table that it is in. */
  readonly section: "header" | "body" | "footer";
  /** What is printed. */
  readonly text: string;
}

/** A cell that is being painted. */
export interface PaintedCell extends CellInfo {
  /** Where it lies, with its padding. */
  readonly rect: Rect;
}

/** One page of a table. */
export interface TablePage {
  /** Its number from 1. On a printer, the job's earlier pages count. */
  readonly number: number;
  /** The number of the table's last page. */
  readonly total: number;
  /** Its place among the pages laid side by side, from 1, and how many there are each way. */
  readonly tile: {
    readonly column: number;
    readonly row: number;
    readonly across: number;
    readonly down: number;
  };
  /** The first and last of the body's rows on it, from 0. */
  readonly rows: { readonly first: number; readonly last: number };
  /** The first and last of the columns on it, from 0, not counting the repeated ones. */
  readonly columns: { readonly first: number; readonly last: number };
}

/** A table of any length and width. */
export interface Table {
  /** The rows. */
  readonly rows: RowSource;
  /** The columns, from the left. By default they are the first object's keys, or as many as the longest row has. */
  readonly columns?: readonly Column[];
  /** A length, or a part of the page's width such as "100%". By default it is what the columns need. */
  readonly width?: Length;
  /** How many of the first rows are repeated on each page, under the columns' own headings. The default is 0. */
  readonly headerRows?: number;
  /** How many of the first columns are repeated on each page. The default is 0. */
  readonly headerColumns?: number;
  /** The maximum number of rows of the body on a page. */
  readonly rowsPerPage?: number;
  /** The maximum number of columns on a page, not counting the repeated ones. */
  readonly columnsPerPage?: number;
  /** Scales the table down until it is at most this many pages wide. */
  readonly pagesWide?: number;
  /** The order of the pages. The default is "across-then-down". */
  readonly tileOrder?: TileOrder;
  /** The style of all cells. */
  readonly style?: CellStyle;
  /** The style of the header rows. By default they are bold and tinted. */
  readonly headerStyle?: CellStyle;
  /** The style of the footer rows and totals. By default they are bold and tinted. */
  readonly footerStyle?: CellStyle;
  /** The CSS colour of every second row, or false for none. */
  readonly stripes?: string | false;
  /** The rules, or false for none. */
  readonly borders?: TableBorders | false;
  /** Gives a cell a style, under the cell's own. It is called once for each cell. */
  readonly cellStyle?: (cell: CellInfo & { readonly value: CellValue }) => CellStyle | undefined;
  /** Paints over a cell's background and under its text. Return true to leave the text out. */
  readonly paintCell?: (painter: Painter, cell: PaintedCell) => boolean | void;
  /** Rows repeated under the body on each page. */
  readonly footerRows?: readonly Row[];
  /** Ends each page with the sums of its own rows, for columns with `total`. */
  readonly subtotals?: boolean;
  /** Ends each page with the sums so far, and starts the next with them. */
  readonly carryForward?: boolean;
  /** The words in the rows of sums: "Total", "Page total", "Carried forward" and "Brought forward". */
  readonly totalLabels?: { readonly [Kind in "total" | "subtotal" | "carried" | "brought"]?: string };
  /** A line at the top of each page, with `{page}`, `{pages}` and `{tile}`. */
  readonly pageHeader?: RunningText | ((page: TablePage) => RunningText);
  /** The same at the bottom. One that numbers the pages goes on to the job's later pages. */
  readonly pageFooter?: RunningText | ((page: TablePage) => RunningText);
  /** Lines above the table on its first page. The first is a title. */
  readonly caption?: readonly string[];
  /** Where it starts on the open page, down from the top margin. The default is 0. */
  readonly top?: Length;
}

/** Where a table ended. */
export interface TableResult {
  /** How many pages it is on. */
  readonly pages: number;
  /** Its lower edge on the page that is now open, down from the top margin. */
  readonly bottom: number;
  /** How many pages wide it is. */
  readonly across: number;
  /** How many rows its body has. */
  readonly rows: number;
  /** What it was scaled by, to fit. */
  readonly scale: number;
}
