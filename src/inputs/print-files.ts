import { basename } from "node:path";
import { checkKeys, optionError } from "../check.ts";
import type { Size } from "../geometry/rect.ts";
import { type Input, type InputFile, openInput } from "../io/input-file.ts";
import { impose, optionsForSheets, type PlacingOptions } from "../paginate/impose.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { isSameSize } from "../paginate/single.ts";
import type { Picture } from "../paint/picture.ts";
import { isPdf } from "../pdf/sniff.ts";
import type { PrintResult } from "../print/job.ts";
import { layoutFor } from "../print/layout.ts";
import { checkPrinterOptions, PRINTER_OPTION_NAMES, type PrinterOptions } from "../print/options.ts";
import { abortUnusedStream } from "../print/destinations/local.ts";
import type { JobPlan } from "../print/plan.ts";
import { type JobDescription, jobOf, Printer } from "../print/printer.ts";
import { INPUT_CHECKS, type InputContext, type InputOptions } from "./input.ts";
import { readerFor } from "./kinds.ts";

/** A printer's options, and how the files are read and placed. */
export interface PrintFilesOptions extends PrinterOptions, InputOptions {}

/**
 * Prints files as one job. Each is known by its content, and starts on a new page.
 *
 * @throws {PlatenError} If an input cannot be read, or the job fails. Nothing half-written is left.
 */
export async function printFiles(
  inputs: Input | readonly Input[],
  options: PrintFilesOptions = {},
): Promise<PrintResult> {
  const [printing, reading] = splitOptions("printFiles", options);
  const list: readonly Input[] = [inputs].flat();
  if (list.length === 0) throw optionError("inputs", inputs, "at least one file");
  const files: InputFile[] = [];
  try {
    for (const input of list) files.push(await openInput(input));
    const readers = await Promise.all(files.map((file) => readerFor(file, reading)));
    const title = files[0].path && basename(files[0].path);
    const preferredFormat = files.length === 1 && isPdf(files[0].head) ? "pdf" : undefined;
    return await printPages({ title, preferredFormat, ...printing }, reading, async function* (context) {
      for (const [index, file] of files.entries()) {
        yield* readers[index](file, files.length === 1 ? context : { ...context, original: undefined });
      }
    });
  } catch (error) {
    abortUnusedStream(printing, error);
    throw error;
  } finally {
    for (const file of files) await file.close();
  }
}

/**
 * Prints pictures as one job, each as a page: fitted, cropped, as a poster, several to a sheet or as a booklet.
 *
 * @throws {PlatenError} If the job fails. Nothing half-written is left.
 */
export async function printPictures(
  pictures: Iterable<Picture> | AsyncIterable<Picture>,
  options: PrinterOptions & PlacingOptions = {},
): Promise<PrintResult> {
  if (!(Symbol.iterator in Object(pictures) || Symbol.asyncIterator in Object(pictures))) {
    throw optionError("pictures", pictures, "a list of Pictures");
  }
  const { pageOf } = await import("./platen.ts");
  return printPages(...splitOptions("printPictures", options), async function* (context) {
    for await (const picture of pictures) yield pageOf(picture, context);
  });
}

function printPages(
  printing: PrinterOptions,
  options: InputOptions,
  read: (context: InputContext) => AsyncIterable<SourcePage>,
): Promise<PrintResult> {
  const printer = new Printer(optionsForSheets(printing, options));
  return printer.print(async () => {
    const { plan, job } = jobOf(printer);
    const context: InputContext = {
      options,
      wishes: printing,
      hasPaper: plan.options.pageSize !== undefined,
      resolution: plan.settings.resolution,
      layout: (defaults) => layoutFor({ ...defaults, ...plan.options }, plan.settlement),
      warn: (warning) => job.warn(warning),
      original: needsNoChange(plan, { ...printing, ...options })
        ? {
          fits: (size) => fitsPaper(size, plan),
          send: (pieces) => {
            job.original = pieces;
          },
        }
        : undefined,
    };
    for await (
      const sheet of impose(read(context), { ...options, pages: printing.pages, duplex: plan.settings.duplex }, context)
    ) {
      await printer.addPage(sheet);
      if (printer.pageNumber >= job.range.last) break;
    }
  });
}

/**
 * Settles the options of `printFiles` with their destination, and prints nothing.
 *
 * @throws {PlatenError} What `printFiles` would throw about its options.
 */
export async function describeFiles(options: PrintFilesOptions = {}): Promise<JobDescription> {
  return await new Printer(optionsForSheets(...splitOptions("describeFiles", options))).describe();
}

/** Whether a PDF whose pages fit can go to the job's printer as it is. */
function needsNoChange(plan: JobPlan, wishes: PrintFilesOptions): boolean {
  const changes = [
    "pages",
    "margins",
    "orientation",
    "crop",
    "poster",
    "booklet",
    "pdfVersion",
    "textAsOutlines",
  ] as const;
  return wishes.printer !== undefined && (plan.options.format ?? "pdf") === "pdf" && plan.order.copies === 1 &&
    !plan.order.isReversed && (wishes.colorMode ?? "color") === "color" && (wishes.nUp ?? 1) === 1 &&
    wishes.fit !== "contain" && changes.every((name) => wishes[name] === undefined || wishes[name] === false);
}

function fitsPaper(size: Size, { options, settlement }: JobPlan): boolean {
  if (options.pageSize === undefined) return true;
  const { width, height } = layoutFor(options, settlement);
  return isSameSize(size, { width, height }) || isSameSize(size, { width: height, height: width });
}

function splitOptions(owner: string, options: PrintFilesOptions): [PrinterOptions, InputOptions] {
  checkKeys(owner, options, [...PRINTER_OPTION_NAMES, ...Object.keys(INPUT_CHECKS)]);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const forInputs = given.filter(([name]) => name in INPUT_CHECKS);
  const rest = given.filter(([name]) => !(name in INPUT_CHECKS));
  for (const [name, value] of forInputs) INPUT_CHECKS[name as keyof InputOptions](name, value as never);
  return [checkPrinterOptions(Object.fromEntries(rest)), Object.fromEntries(forInputs)];
}
