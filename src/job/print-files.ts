import { checkKeys, optionError } from "../base/check.ts";
import { LimitError, PlatenError } from "../base/errors.ts";
import { type Input, type InputFile, openInput } from "../host/input-file.ts";
import { optionsForSheets, type PlacingOptions } from "../sheets/impose.ts";
import type { Picture } from "../devices/picture.ts";
import type { Opening } from "../pdf/embedded.ts";
import { abortUnusedStream } from "../send/local.ts";
import type { PrintResult } from "./job.ts";
import { checkPrinterOptions, PRINTER_OPTION_NAMES, type PrinterOptions } from "../options/printer.ts";
import type { JobPlan } from "./plan.ts";
import type { JobDescription } from "../options/description.ts";
import { abortedError, JobStop } from "../base/abort.ts";
import { checkFontAndEncoding, INPUT_CHECKS, type InputOptions } from "../read/input.ts";
import { kindOf, type KnownFile, readersFor, titleOf } from "../read/kinds.ts";
import { type PageSource, printPages } from "./print-pages.ts";
import { unusedInputOptions } from "./unused-input-options.ts";
import { jobLimits } from "../base/limits.ts";
import { withLimitsOf } from "../options/limits.ts";
import { PageRange } from "../options/page-range.ts";
import { checkPageCount } from "./page-order.ts";
import { JobWatch } from "./watch.ts";
import { paths } from "../host/paths.ts";
import type { PressProfile } from "../image/press.ts";

/** A printer's options, and how the files are read and placed. */
export interface PrintFilesOptions extends PrinterOptions, InputOptions {}

/**
 * Prints files as one job. Each is known by its content, and starts on a new page.
 *
 * @throws {PlatenError} If an input cannot be read, or the job fails. Nothing half-written is left.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { printFiles } from "platen";
 *
 * const table = new TextEncoder().encode("Part,Stock\nBolt,120\nNut,85\n");
 * const { pages, contentType } = await printFiles(table, { inputType: "table", format: "pdf" });
 * assert.deepEqual([pages, contentType], [1, "application/pdf"]);
 * ```
 */
export async function printFiles(
  inputs: Input | readonly Input[],
  options: PrintFilesOptions = {},
): Promise<PrintResult> {
  const [printing, reading] = await splitOptions("printFiles", options);
  const list: readonly Input[] = [inputs].flat();
  if (list.length === 0) throw optionError("inputs", inputs, "at least one file");
  const files: InputFile[] = [];
  try {
    return await withLimitsOf(printing, async () => {
      for (const input of list) files.push(await openInput(input, printing.signal));
      const known = await Promise.all(files.map(async (file) => ({ file, kind: await kindOf(file, reading) })));
      return await printKnownFiles(known, printing, reading);
    });
  } catch (error) {
    const reason = printing.signal?.aborted && !(error instanceof PlatenError) ? abortedError(error) : error;
    abortUnusedStream(printing, reason);
    throw reason;
  } finally {
    for (const file of files) await file.close();
  }
}

/** The caller closes the files, and has put the job's limits in force. */
export async function printKnownFiles(
  known: readonly KnownFile[],
  printing: PrinterOptions,
  reading: InputOptions,
  watch: JobWatch | undefined = JobWatch.start(),
): Promise<PrintResult> {
  const files = known.map(({ file }) => file);
  if (known.every(({ kind }) => kind === "zpl")) {
    const { printZpl } = await import("./print-zpl.ts");
    return await printZpl(files, { title: nameOf(files[0]), ...printing }, reading);
  }
  const picture = known.find(({ kind }) => kind === "image" || kind === "svg" || kind === "raster");
  if (picture && printing.pdfVersion === "ua-1") {
    const { nonconformity, standardOf } = await import("../write/pdf/standard.ts");
    const wayOut = "Put it into a document that gives it one, as in Markdown's ![description](file).";
    throw nonconformity(standardOf("ua-1"), `the picture ${picture.file.name} has no description`, wayOut);
  }
  // Opening a file is a part of the job's work.
  const stop = new JobStop(printing.signal);
  watch?.guard(stop);
  try {
    const opening = { ...reading, signal: stop.signal };
    const source = { ...await sourceOf(known, opening, printing), watch };
    const ownTitle = printing.title === undefined && known[0].kind === "pdf" &&
      await (await loadPdfReader()).ownTitleOf(files[0], opening);
    const title = printing.title ?? (ownTitle || await titleOf(known[0], reading));
    stop.signal.throwIfAborted();
    if (printing.printer === undefined || !known.every(({ kind }) => kind === "pdf")) {
      return await printPages({ title, ...printing }, reading, source);
    }
    const { printPdfs } = await import("./print-pdfs.ts");
    return await printPdfs(files, { printing: { title, ...printing }, reading, source, printAgain: printFiles });
  } catch (error) {
    throw stop.signal.reason instanceof LimitError ? stop.signal.reason : error;
  } finally {
    watch?.close();
    stop.detach();
  }
}

async function sourceOf(
  known: readonly KnownFile[],
  opening: InputOptions & Opening,
  printing: PrinterOptions,
): Promise<PageSource> {
  // The password may be for one of these.
  const hasArt = (printing.underlay ?? printing.overlay) !== undefined;
  const { signal: _, ...reading } = opening;
  const readers = await readersFor(known, reading);
  const pdfs = known.flatMap(({ file, kind }) => kind === "pdf" ? file : []);
  const findPassword = async (): Promise<string | undefined> =>
    pdfs.length === 0 ? undefined : await (await loadPdfReader()).passwordOf(pdfs, opening);
  let password = reading.password === undefined ? undefined : await findPassword();
  return {
    paths: known.flatMap(({ file }) => file.path ?? []),
    mayShrink: true,
    async revise(given): Promise<JobPlan> {
      if (jobLimits().jobPages < Infinity && pdfs.length === known.length) await checkLength(pdfs, opening, printing);
      const plan = pdfs.length > 0
        ? await withOutputIntent(given, async () => await (await loadPdfReader()).intentsOf(pdfs, opening))
        : given;
      // The lock is written before the first page, and the locked file may be the last.
      const canLock = /^application\/(pdf|x-platen)$/.test(plan.format.mediaType);
      if (!canLock || plan.settings.outputPassword !== undefined) return plan;
      password ??= await findPassword();
      return { ...plan, settings: { ...plan.settings, outputPassword: password } };
    },
    async *read(context, isTwoSided) {
      unusedInputOptions(reading, known.map(({ kind }) => kind), Boolean(password) || hasArt).forEach(context.warn);
      let pagesBefore = 0;
      for (const [part, read] of readers.entries()) {
        // The contents of several files come before them all.
        const file = nameOf(known[part - (readers.length - known.length)]?.file);
        for await (const page of read({ ...context, job: { ...context.job, pagesBefore } })) {
          pagesBefore++;
          yield { ...page, file: page.file ?? file, ...isTwoSided && !reading.runOn && { part } };
        }
      }
    },
  };
}

/** PDFs say how many pages they have, so a job of too many is refused before any is sent. */
async function checkLength(
  pdfs: readonly InputFile[],
  opening: InputOptions & Opening,
  { pages, copies = 1 }: PrinterOptions,
): Promise<void> {
  const range = new PageRange(pages);
  let selected = 0;
  for (let page = await (await loadPdfReader()).pageCountOf(pdfs, opening); page > 0; page--) {
    if (range.includes(page)) selected++;
  }
  checkPageCount(Math.ceil(selected / (opening.booklet ? 2 : opening.nUp ?? 1)) * copies);
}

/**
 * A raster follows the intent of each page, and a vector format that of the first file.
 *
 * @throws {InputError} If one that the job would separate by is damaged.
 */
async function withOutputIntent(plan: JobPlan, find: () => Promise<PressProfile[]>): Promise<JobPlan> {
  const { colorMode, separations, pdfVersion, press } = plan.settings;
  const isNeeded = colorMode === "cmyk" || separations || pdfVersion === "x-4";
  const intents = !press?.profile && (isNeeded || pdfVersion.startsWith("a-")) ? await find() : [];
  if (intents.length === 0) return plan;
  const { Press } = await import("../image/press.ts");
  for (const profile of isNeeded ? intents : []) Press.of({ profile }).check();
  if (plan.raster || !Press.of({ profile: intents[0] }).isSound) return plan;
  return { ...plan, settings: { ...plan.settings, press: { ...press, profile: intents[0] } } };
}

function nameOf(file: InputFile | undefined): string | undefined {
  return file?.path && paths().basename(file.path);
}

function loadPdfReader(): Promise<typeof import("../read/pdf.ts")> {
  return import("../read/pdf.ts");
}

/**
 * Prints pictures as one job, each as a page: fitted, cropped, as a poster, several to a sheet or as a booklet.
 *
 * @throws {PlatenError} If the job fails. Nothing half-written is left.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Picture, printPictures } from "platen";
 *
 * const card = new Picture({ pageSize: "A6" });
 * await card.print((painter) => painter.drawText({ x: 0, y: 20 }, "Welcome"));
 * const { pages } = await printPictures([card, card, card, card], { nUp: 4 });
 * assert.equal(pages, 1);
 * ```
 */
export async function printPictures(
  pictures: Iterable<Picture> | AsyncIterable<Picture>,
  options: PrinterOptions & PlacingOptions = {},
): Promise<PrintResult> {
  if (!(Symbol.iterator in Object(pictures) || Symbol.asyncIterator in Object(pictures))) {
    throw optionError("pictures", pictures, "a list of Pictures");
  }
  const { pageOf } = await import("../read/platen.ts");
  return printPages(...await splitOptions("printPictures", options), {
    mayShrink: true,
    async *read(context) {
      unusedInputOptions(context.options, [], false).forEach(context.warn);
      for await (const picture of pictures) yield pageOf(picture, context);
    },
  });
}

/**
 * Resolves the options of `printFiles` with their destination, and prints nothing.
 *
 * @throws {PlatenError} What `printFiles` would throw about its options.
 */
export async function describeFiles(options: PrintFilesOptions = {}): Promise<JobDescription> {
  const { Printer } = await import("./printer.ts");
  return await new Printer(optionsForSheets(...await splitOptions("describeFiles", options))).describe();
}

export async function splitOptions(owner: string, options: PrintFilesOptions): Promise<[PrinterOptions, InputOptions]> {
  checkKeys(owner, options, [...PRINTER_OPTION_NAMES, ...Object.keys(INPUT_CHECKS)]);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const forInputs = given.filter(([name]) => name in INPUT_CHECKS);
  const rest = given.filter(([name]) => !(name in INPUT_CHECKS));
  for (const [name, value] of forInputs) INPUT_CHECKS[name as keyof InputOptions](name, value as never);
  await checkFontAndEncoding(options);
  return [checkPrinterOptions(Object.fromEntries(rest)), Object.fromEntries(forInputs)];
}
