import { checkKeys } from "../../base/check.ts";
import type { Source } from "../../host/files.ts";
import type { Input } from "../../host/input-file.ts";
import type { PrintResult } from "../../job/job.ts";
import { checkPrinterOptions, type PrinterOptions } from "../../options/printer.ts";

/** What CUPS tells a filter. With no `output`, the result has the bytes. */
export interface FilterOptions extends Pick<PrinterOptions, "output" | "title" | "copies" | "signal"> {
  /** CUPS's options, as in "media=A4 sides=two-sided-long-edge page-ranges=1-4". */
  readonly options?: string;
  /** The queue's PPD. Without one, the printer takes any paper, in colour at 600 dpi. */
  readonly ppd?: Source;
  /** What the printer takes. "image/urf" and "image/pwg-raster" (the default) give that, and any other CUPS raster. */
  readonly contentType?: string;
  /** Hears each line for CUPS, such as "PAGE: 1 1". */
  readonly onMessage?: (line: string) => void;
}

/**
 * Turns a file into the raster that a queue of CUPS asks for, as `platen filter` does.
 *
 * @throws {PlatenError} If the input or the PPD cannot be read, or the queue wants a raster that Platen does not write.
 */
export async function filterJob(input: Input, options: FilterOptions = {}): Promise<PrintResult> {
  checkKeys("filterJob", options, [
    "output",
    "title",
    "copies",
    "signal",
    "options",
    "ppd",
    "contentType",
    "onMessage",
  ]);
  checkPrinterOptions({ output: options.output, signal: options.signal });
  return await (await import("./run.ts")).runFilter(input, options);
}
