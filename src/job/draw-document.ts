import { optionError } from "../base/check.ts";
import type { Length } from "../base/geometry/length.ts";
import type { Block, DocumentStyle } from "../layout/blocks/blocks.ts";
import type { Fetch } from "../options/fetch.ts";
import { Printer } from "./printer.ts";
import { unlessStopped } from "../base/abort.ts";

/** Text that flows over pages. It has one of `markdown`, `html`, `file` and `blocks`. */
export interface FlowDocument {
  /** CommonMark, with GitHub's tables, task lists, strike and footnotes. */
  readonly markdown?: string;
  /** A page or a fragment, with its CSS. */
  readonly html?: string;
  /** An HTML file, by its suffix, or else a Markdown file. */
  readonly file?: string | URL;
  /** Its blocks. They are read once, as the pages fill. */
  readonly blocks?: Iterable<Block> | AsyncIterable<Block>;
  /** Images, style sheets and fonts are read from under it, and a file's also from under the file's own folder. */
  readonly folder?: string | URL;
  /** Gets its remote images, sheets and fonts. `allowHosts()` makes one. Without it, none is fetched. */
  readonly fetch?: Fetch;
  /** Its style. */
  readonly style?: DocumentStyle;
  /** Puts a table of contents first, or under the title. */
  readonly toc?: boolean;
  /** How many columns each page has. The default is 1. */
  readonly columns?: number;
  /** Where it starts on the open page: by default the painter's origin, or under the page's last table or document. */
  readonly top?: Length;
}

/** Where a document ended. */
export interface DocumentResult {
  /** How many pages it is on. */
  readonly pages: number;
  /** Its lower edge on the page that is now open, in the painter's coordinates. */
  readonly bottom: number;
}

/**
 * Lays out a document from where the painter is on the printer's open page, and on as many more as it needs. Its last
 * page is left open, so more can follow at the result's `bottom`.
 *
 * @throws {PlatenError} If no job is open, a file cannot be read, or an option or a block makes no sense.
 * @example
 * ```ts
 * import { drawDocument, Printer } from "platen";
 *
 * const printer = new Printer({ margins: "20mm", footer: "Page {page} of {pages}" });
 * await printer.print(() => drawDocument(printer, { markdown: "# Invoice\n\nThank you for your **order**." }));
 * ```
 */
export async function drawDocument(printer: Printer, document: FlowDocument): Promise<DocumentResult> {
  if (!(printer instanceof Printer)) throw optionError("printer", printer, "a Printer whose job has begun");
  onPrinter ??= await import("./document-on-printer.ts");
  return await unlessStopped(printer.options.signal, onPrinter.paintDocument(printer, document));
}

/** Kept, since even a second `import()` waits for a turn of the event loop. */
let onPrinter: typeof import("./document-on-printer.ts") | undefined;
