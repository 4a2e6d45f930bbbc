// When a PDF may go to a printer as it is.
import type { OutputPage, PageFormat } from "../options/format.ts";
import type { Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { InputFile } from "../host/input-file.ts";
import { isSameSize } from "../sheets/single.ts";
import { layoutFor } from "../options/paper.ts";
import type { PrinterOptions } from "../options/printer.ts";
import type { JobPlan } from "./plan.ts";
import type { InputOptions } from "../read/input.ts";

type RequestedOptions = PrinterOptions & InputOptions;

/** Options that change nothing on a PDF's pages: they concern the request, other kinds of input, or the caller. */
// deno-fmt-ignore
const HARMLESS: ReadonlySet<string> = new Set<keyof RequestedOptions>([
  "printer", "credentials", "trustCertificate", "timeout", "printProgram", "printerSelectionOption", "format",
  "preferredFormat", "pageSize", "fullPage", "paperSource", "paperType", "outputBin", "borderless", "quality", "duplex",
  "backSide", "copies", "collate", "pageOrder", "title", "creator", "resolution", "halftone", "antialias", "threads",
  "signal", "onProgress", "onWarning", "strict", "password", "pdfEngine", "sizeToImage", "font", "fontSize", "encoding",
  "inputType", "delimiter", "sheet", "headerRows", "headerColumns", "rowsPerPage", "columnsPerPage", "pagesWide",
  "overlap", "tileOrder", "documentStyle", "toc", "columns", "lineNumbers", "language", "sheetLayout",
  "finishings", "pin", "hold", "user", "attributes", "dryRun", "runOn", "allowPlaintext", "onRead",
  "folder", "fetch", "limits", "onSend", "defaultLanguage", "defaultPageSize", "outputPassword", "binding", "attachments", "eInvoice",
]);
/** Options that are harmless with these values. Any option in neither list has the PDF rewritten. */
const HARMLESS_VALUES: { readonly [Name in keyof RequestedOptions]?: readonly RequestedOptions[Name][] } = {
  colorMode: ["color"],
  marks: [false],
  separations: [false],
  rotate: [0],
  manualDuplex: [false],
  nUp: [1],
  fit: ["shrink", "cover", "none"],
  booklet: [false],
  textAsOutlines: [false],
  annotations: ["printable"],
};

function isHarmless([name, value]: [string, unknown]): boolean {
  const values: readonly unknown[] = HARMLESS_VALUES[name as keyof RequestedOptions] ?? [];
  return value === undefined || HARMLESS.has(name) || values.includes(value);
}

/** The plan, with a format that sends this PDF itself if nothing in it has to change. */
export async function withOriginal(plan: JobPlan, file: InputFile, requested: RequestedOptions): Promise<JobPlan> {
  const { options, order } = plan;
  const takesPdf = requested.printer !== undefined && (options.format ?? "pdf") === "pdf";
  if (!takesPdf || order.copies > 1 || order.isReversed || !Object.entries(requested).every(isHarmless)) return plan;
  const { isSound } = await import("../read/pdf.ts");
  if (!await isSound(file, requested, (size) => fitsPaper(size, plan))) return plan;
  const reason = "Document: the PDF itself, unless a page must move into the printer's reach.";
  const settlement = { ...plan.settlement, reasons: [...plan.settlement.reasons ?? [], reason] };
  return { ...plan, settlement, format: { ...plan.format, readsOnce: false, write: writerOf(file, plan.format) } };
}

function fitsPaper(size: Size, { options, settlement }: JobPlan): boolean {
  if (options.pageSize === undefined) return true;
  const { width, height } = layoutFor(options, settlement);
  return isSameSize(size, { width, height }) || isSameSize(size, { width: height, height: width });
}

/** Nothing goes until each page has been looked at. They are a few commands each, so all can be kept. */
function writerOf(file: InputFile, format: PageFormat): PageFormat["write"] {
  return async function* (pages, settings) {
    const all: OutputPage[] = [];
    for await (const page of pages) all.push(page);
    const hasMoved = all.some(({ pdfPages }) =>
      pdfPages.some(({ transform }) => !transform.equals(Transform.identity))
    );
    async function* again(): AsyncGenerator<OutputPage> {
      yield* all;
    }
    yield* hasMoved ? format.write(again(), settings) : file.pieces();
  };
}
