// What the readers of input files share.
import { checkBoolean, checkChoice, checkInteger, checkPositive, checkText, optionError } from "../base/check.ts";
import { toPath } from "../host/files.ts";
import type { InputFile } from "../host/input-file.ts";
import type { Guard } from "../host/turn-guard.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { DocumentStyle } from "../layout/blocks/blocks.ts";
import { PLACING_CHECKS, type PlacingOptions } from "../sheets/impose.ts";
import type { SheetSetting, SourcePage } from "../sheets/sheet.ts";
import { PDF_CHECKS, type PdfOptions } from "../pdf/options.ts";
import type { PageOptions } from "../options/printer.ts";
import { checkFetch, type Fetch } from "../options/fetch.ts";
import type { Font } from "../text/font.ts";

/** How input files are read and placed. */
export interface InputOptions extends PlacingOptions {
  /** Lets a file start on the back of the one before it. By default, each starts a sheet of a two-sided job. */
  readonly runOn?: boolean;
  /** Opens a locked PDF. */
  readonly password?: string;
  /** Which of a PDF's annotations are printed. */
  readonly annotations?: PdfOptions["annotations"];
  /** What paints a PDF's pages. */
  readonly pdfEngine?: PdfOptions["pdfEngine"];
  /** Makes each page the size of its image, with no margins. */
  readonly sizeToImage?: boolean;
  /** The font of text. The default is DejaVu Sans Mono, and Arimo in tables and documents. */
  readonly font?: Font | readonly Font[];
  /** The size of text, in points. The default is 10, 9 for CSV and code, 10.5 for documents, and a workbook's own. */
  readonly fontSize?: number;
  /** The encoding of text, such as "shift_jis". By default it is detected. A byte order mark wins. */
  readonly encoding?: string;
  /** What a file of text is. "text" prints any as it was typed. By default its suffix decides, and then its content. */
  readonly inputType?: "text" | "table" | "markdown" | "html" | "email" | "code" | "zpl";
  /** Documents and SVGs may read images, sheets and fonts from under it, and not only from under their own folder. */
  readonly folder?: string | URL;
  /** Gets the remote images, sheets and fonts of documents. `allowHosts()` makes one. Without it, none is fetched. */
  readonly fetch?: Fetch;
  /** The style of Markdown and HTML. */
  readonly documentStyle?: DocumentStyle;
  /** Gives Markdown, HTML or a job of several files a table of contents, and numbers their pages. */
  readonly toc?: boolean;
  /** How many columns a page of Markdown, HTML, code or text has. */
  readonly columns?: number;
  /** Numbers the lines of code or text. */
  readonly lineNumbers?: boolean;
  /** The character between a table's cells, or "tab". It is found by default, and giving it makes text a table. */
  readonly delimiter?: string;
  /** The one sheet of a workbook to print, by name or by number from 1. The default is all that are not hidden. */
  readonly sheet?: string | number;
  /** How a workbook's sheets are laid out: as they are set up (the default, but on a roll), or each as a table. */
  readonly sheetLayout?: "spreadsheet" | "table";
  /** How many of a table's first rows are repeated on each page. By default the header is found. */
  readonly headerRows?: number;
  /** How many of a table's first columns are repeated on each page. */
  readonly headerColumns?: number;
  /** The maximum number of rows of a table on a page, not counting the header. */
  readonly rowsPerPage?: number;
  /** The maximum number of columns of a table on a page, not counting the repeated ones. */
  readonly columnsPerPage?: number;
  /** Scales a table down until it is at most this many pages wide. */
  readonly pagesWide?: number;
}

export const INPUT_CHECKS: Readonly<Record<keyof InputOptions, (name: string, value: never) => unknown>> = {
  ...PLACING_CHECKS,
  ...PDF_CHECKS,
  runOn: checkBoolean,
  sizeToImage: checkBoolean,
  font(): void {},
  fontSize: checkPositive,
  encoding: checkText,
  inputType: (name, value) => checkChoice(name, value, ["text", "table", "markdown", "html", "email", "code", "zpl"]),
  folder: (name, value: unknown) => value instanceof URL ? toPath(value) : checkText(name, value),
  fetch: checkFetch,
  documentStyle(name, value: unknown) {
    if (typeof value !== "object" || value === null) throw optionError(name, value, "an object such as { size: 11 }");
  },
  toc: checkBoolean,
  columns: (name, value) => checkInteger(name, value, 1, 32),
  lineNumbers: checkBoolean,
  delimiter(name, value) {
    if (!/^([^"\r\n]|tab|\\t)$/.test(checkText(name, value))) {
      throw optionError(name, value, 'one character, such as ";", or "tab"');
    }
  },
  sheet: (name, value) => typeof value === "string" || checkInteger(name, value, 1),
  sheetLayout: (name, value) => checkChoice(name, value, ["spreadsheet", "table"]),
  headerRows: (name, value) => checkInteger(name, value, 0),
  headerColumns: (name, value) => checkInteger(name, value, 0),
  rowsPerPage: (name, value) => checkInteger(name, value, 1),
  columnsPerPage: (name, value) => checkInteger(name, value, 1),
  pagesWide: (name, value) => checkInteger(name, value, 1),
};

/** The checks whose code is slow to load, and is left to a job that has their options. */
export async function checkFontAndEncoding({ font, encoding }: InputOptions): Promise<void> {
  if (font !== undefined) (await import("../text/style.ts")).resolveStyle({ font });
  if (encoding !== undefined) (await import("../host/decode.ts")).checkEncoding(encoding);
}

/** What a reader must know of the Printer's options. */
export interface JobFacts {
  readonly title: string | undefined;
  readonly language: string | undefined;
  /** Whether that is only the user's locale, so that a document's own wins. */
  readonly isLanguageDefault?: boolean;
  readonly hasHeader: boolean;
  readonly hasFooter: boolean;
  readonly hasUnderlay?: boolean;
  /** Whether the output is PDF/UA, in which a table needs tags too. */
  readonly isAccessible?: boolean;
  /** How many pages the inputs before this one had. */
  readonly pagesBefore?: number;
  /** Which of several files this is, from 1. */
  readonly fileNumber?: number;
  /** Whether a table of contents counts on numbered pages. */
  readonly isNumbered?: boolean;
}

/** What a reader knows of the job. On a worker thread, a layout takes a message there and back. */
export interface ReaderContext extends Pick<SheetSetting, "resolution" | "warn"> {
  readonly options: InputOptions;
  readonly job: JobFacts;
  readonly signal?: AbortSignal;
  /** On the main thread, it cuts off a document's steps when they take too long. */
  readonly guard?: Guard;
  /** Tells the job of a file that is read or looked for, besides the input itself. */
  onRead(path: string): void;
  /** Gets a remote file, or says why not. It is there only if the caller gave `fetch`. */
  fetch?(url: string): Promise<Uint8Array | string>;
  /** The job's layout, with `defaults` for what the caller left open. They must be plain data. */
  layout(defaults?: PageOptions): PageLayout | Promise<PageLayout>;
}

/** The same on the job's own thread. */
export interface InputContext extends SheetSetting {
  readonly options: InputOptions;
  readonly job: JobFacts;
  readonly signal: AbortSignal;
  onRead(path: string): void;
  fetch?: ReaderContext["fetch"];
}

export type InputReader = (file: InputFile, context: ReaderContext) => AsyncIterable<SourcePage>;
