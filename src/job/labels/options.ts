// What a caller says about labels.
import type { Length } from "../../base/geometry/length.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Input } from "../../host/input-file.ts";
import type { PageSizeLike } from "../../base/page/page-size.ts";
import type { Painter } from "../../paint/painter.ts";
import type { PrinterOptions } from "../../options/printer.ts";
import type { InputOptions } from "../../read/input.ts";

/** A row's values by the names of their columns. Those of a file are text, as the spreadsheet shows them. */
// deno-lint-ignore no-explicit-any
export type LabelRow = Readonly<Record<string, any>>;

/** A CSV or XLSX file whose header names its columns, or the rows themselves. */
export type LabelData = Input | Iterable<LabelRow> | AsyncIterable<LabelRow>;

/** Labels in rows and columns on a sheet. */
export interface LabelGrid {
  /** The sheet. The default is the job's paper. */
  readonly pageSize?: PageSizeLike;
  /** Of one label. */
  readonly width: Length;
  /** Of one label. */
  readonly height: Length;
  /** How many lie across the sheet. */
  readonly columns: number;
  /** How many lie down it. */
  readonly rows: number;
  /** From the sheet's left edge to the first label. By default the grid is in the middle. */
  readonly left?: Length;
  /** From its top edge. By default the grid is in the middle. */
  readonly top?: Length;
  /** The room between two columns. The default is 0. */
  readonly columnGap?: Length;
  /** The room between two rows. The default is 0. */
  readonly rowGap?: Length;
}

/** The label that a callback paints. Its size is the room inside its padding, where the painter's origin is. */
export interface LabelInfo extends Size {
  /** The number of its row: in a file as the spreadsheet counts, and else from 1. */
  readonly row: number;
}

/** Paints a row's label, at once or in its own time. Its text and barcodes must lie within the label. */
export type LabelPainter = (painter: Painter, row: LabelRow, label: LabelInfo) => unknown;

/** The options of input files that labels have too. */
export type LabelInputOptions = Pick<
  InputOptions,
  "font" | "fontSize" | "documentStyle" | "encoding" | "delimiter" | "sheet"
>;

/** A printer's options, the labels' stock, and what goes on each. */
export interface PrintLabelsOptions extends PrinterOptions, LabelInputOptions {
  /** Markdown with fields such as `{name}` and `{qr:link}`, whose lines stay lines, or a callback. */
  readonly template?: string | LabelPainter;
  /** A file of such Markdown, in the place of `template`. */
  readonly templateFile?: string | URL;
  /** A named sheet such as "L7160", the size of a single label such as "4x6in", or a grid. The default is the paper. */
  readonly stock?: PageSizeLike | LabelGrid;
  /** The place of the first label on a sheet that is partly used, from 1, across and then down. */
  readonly start?: number;
  /** How many labels each row gets: a number, the name of a column that has it, or a function. The default is 1. */
  readonly count?: number | string | ((row: LabelRow) => number);
  /** Moves every label to the right and down, for a printer that drifts. */
  readonly offset?: { readonly x?: Length; readonly y?: Length };
  /** Draws each place's edge, for a trial on plain paper. */
  readonly outlines?: boolean;
  /** The room that stays clear inside a label's edge. The default is 2.5 mm, and less on a small label. */
  readonly padding?: Length;
  /** Where a template's lines and barcodes stand. The default is "left". */
  readonly align?: "left" | "center" | "right";
  /** A folder whose files a template may show. Without it, only those beside `templateFile` are read. */
  readonly folder?: string | URL;
}
