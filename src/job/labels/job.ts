// Runs a job of labels: rows → labels → places on pages.
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../../base/check.ts";
import { InputError, PlatenError, show } from "../../base/errors.ts";
import { toPoints } from "../../base/geometry/length.ts";
import { isWrittenInPlace } from "../../host/atomic-file.ts";
import { decodeText } from "../../host/decode.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { isBytes, readSource, toPath } from "../../host/files.ts";
import { type Input, type InputFile, openInput } from "../../host/input-file.ts";
import { jobLimits } from "../../base/limits.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import { definedOf } from "../../layout/blocks/block-style.ts";
import { checkDocumentStyle } from "../../layout/blocks/theme.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import { pictureOf } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { abortUnusedStream } from "../../send/local.ts";
import { HeldPages } from "../../record/held-pages.ts";
import type { PrintResult } from "../job.ts";
import { PRINTER_OPTION_NAMES, type PrinterOptions } from "../../options/printer.ts";
import { ownedContent } from "../../record/page-content.ts";
import { PageRange } from "../../options/page-range.ts";
import { abortedError } from "../../base/abort.ts";
import { splitOptions } from "../print-files.ts";
import { printPages } from "../print-pages.ts";
import { columnsOf } from "./fields.ts";
import type { LabelData, LabelRow, PrintLabelsOptions } from "./options.ts";
import { rowsOfFile, rowsOfList } from "./rows.ts";
import { LabelRun } from "./run.ts";
import { stockOf } from "./stock.ts";
import { Template } from "./template.ts";
import { paths } from "../../host/paths.ts";

// deno-fmt-ignore
const OWN_KEYS = [
  "template", "templateFile", "stock", "start", "count", "offset", "outlines", "padding", "align", "folder",
];
const INPUT_KEYS = ["font", "fontSize", "documentStyle", "encoding", "delimiter", "sheet"];

export async function runLabels(data: LabelData, options: PrintLabelsOptions): Promise<PrintResult> {
  checkOptions(options);
  const stock = stockOf(options);
  const others = Object.fromEntries(Object.entries(options).filter(([name]) => !OWN_KEYS.includes(name)));
  const [printing, reading] = await splitOptions("printLabels", others);
  const { count, templateFile } = options;
  const templatePath = templateFile === undefined ? undefined : toPath(templateFile);
  let file: InputFile | undefined;
  try {
    const text = templatePath === undefined ? options.template : await readTemplate(templatePath);
    const template = typeof text === "string" ? new Template(text, templatePath) : undefined;
    const columns = [...template?.fields.flatMap(columnsOf) ?? [], ...typeof count === "string" ? [count] : []];
    file = isFile(data) ? await openInput(data, printing.signal) : undefined;
    const mustHold = await sendsAsItGoes(printing);
    const title = file?.path && paths().basename(file.path);
    return await printPages({ title, ...printing, ...definedOf({ pageSize: stock.pageSize }) }, reading, {
      paths: [file?.path, templatePath].filter((path) => path !== undefined),
      read(context) {
        const rows = file
          ? rowsOfFile(file, { wanted: columns, mayUseAny: !template }, context)
          : rowsOfList(data as Iterable<LabelRow>, columns);
        const pages = new LabelRun(options, stock, context).pages(rows, template);
        return mustHold ? allOrNone(pages, new PageRange(printing.pages).last, context.signal) : pages;
      },
    });
  } catch (error) {
    const reason = printing.signal?.aborted && !(error instanceof PlatenError) ? abortedError(error) : error;
    abortUnusedStream(printing, reason);
    throw reason;
  } finally {
    await file?.close();
  }
}

async function readTemplate(path: string): Promise<string> {
  const text = decodeText(await readSource(path, "template"));
  if (text.trim() === "") throw new InputError("empty-input", `The template ${show(path)} is empty. Write one in it.`);
  return text;
}

/** A file, or the bytes in memory, appear only once they are whole. */
async function sendsAsItGoes({ dryRun, output, printer, printProgram }: PrinterOptions): Promise<boolean> {
  if (dryRun) return false;
  if (output === undefined) return (printer ?? printProgram) !== undefined;
  const isPath = output instanceof URL || (typeof output === "string" && output !== "-");
  return !isPath || await isWrittenInPlace(toPath(output));
}

/** Gives no page until all are made, so that a bad row stops the job before any label has left. */
async function* allOrNone(
  pages: AsyncIterable<SourcePage>,
  lastPage: number,
  signal: AbortSignal,
): AsyncGenerator<SourcePage> {
  const held = new HeldPages<PageLayout>();
  try {
    for await (const { picture } of pages) {
      await held.add(ownedContent(recordingOf(picture)), picture.layout!);
      await yieldIfBusy();
      signal.throwIfAborted();
      if (held.length >= lastPage) break;
    }
    for await (const [content, layout] of held.take()) {
      yield { kind: "laid-out", picture: pictureOf({ recording: content.value, layout }), area: layout.fullRect() };
    }
  } finally {
    await held.close();
  }
}

function checkOptions(options: PrintLabelsOptions): void {
  checkKeys("printLabels", options, [...OWN_KEYS, ...INPUT_KEYS, ...PRINTER_OPTION_NAMES]);
  const { template, count = 1, offset = {}, outlines = false, padding = 0, align = "left", documentStyle = {} } =
    options;
  if (options.templateFile !== undefined) {
    if (template !== undefined) throw optionError("template", template, "either it or templateFile");
  } else if (typeof template !== "function" && (typeof template !== "string" || template.trim() === "")) {
    throw optionError("template", template, 'Markdown such as "**{name}**", or a function that paints');
  }
  if (typeof count !== "string" && typeof count !== "function") checkInteger("count", count, 0, jobLimits().copies);
  checkKeys("offset", offset, ["x", "y"]);
  checkBoolean("outlines", outlines);
  if (toPoints(padding) < 0) throw optionError("padding", padding, "a length of 0 or more");
  checkChoice("align", align, ["left", "center", "right"]);
  checkDocumentStyle(documentStyle);
}

/** A stream of bytes is told from one of rows by its kind. */
function isFile(data: LabelData): data is Input {
  if (typeof data === "string" || data instanceof URL || isBytes(data as Uint8Array)) return true;
  if (!(Symbol.iterator in Object(data) || Symbol.asyncIterator in Object(data))) {
    throw optionError("The data", data, "a CSV or XLSX file, or a list of rows");
  }
  return data instanceof ReadableStream || (data as { readableObjectMode?: boolean }).readableObjectMode === false;
}
