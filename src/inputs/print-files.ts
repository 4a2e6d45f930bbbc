import { basename } from "node:path";
import { checkKeys, optionError } from "../check.ts";
import { type Input, type InputFile, openInput } from "../io/input-file.ts";
import type { PrintResult } from "../print/job.ts";
import { layoutFor } from "../print/layout.ts";
import { type PageOptions, PRINTER_OPTION_NAMES, type PrinterOptions } from "../print/options.ts";
import { jobOf, Printer } from "../print/printer.ts";
import { INPUT_CHECKS, type InputContext, type InputOptions } from "./input.ts";
import { readerFor } from "./kinds.ts";
import { placePage } from "./sheets.ts";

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
  const [printerOptions, inputOptions] = splitOptions(options), list: readonly Input[] = [inputs].flat();
  if (list.length === 0) throw optionError("inputs", inputs, "at least one file");
  new Printer(printerOptions);
  const files: InputFile[] = [];
  try {
    for (const input of list) files.push(await openInput(input));
    const readers = await Promise.all(files.map(readerFor));
    const printer = new Printer({
      ...printerOptions,
      title: printerOptions.title ?? (files[0].path && basename(files[0].path)),
    });
    return await printer.print(async () => {
      const context = contextFor(printer, inputOptions);
      for (const [index, file] of files.entries()) {
        for await (const page of readers[index](file, context)) await printer.addPage(await placePage(page, context));
      }
    });
  } finally {
    for (const file of files) await file.close();
  }
}

function splitOptions(options: PrintFilesOptions): [PrinterOptions, InputOptions] {
  checkKeys("printFiles", options, [...PRINTER_OPTION_NAMES, ...Object.keys(INPUT_CHECKS)]);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const forInputs = given.filter(([name]) => name in INPUT_CHECKS);
  for (const [name, value] of forInputs) INPUT_CHECKS[name as keyof InputOptions](name, value as never);
  return [Object.fromEntries(given.filter(([name]) => !(name in INPUT_CHECKS))), Object.fromEntries(forInputs)];
}

function contextFor(printer: Printer, options: InputOptions): InputContext {
  const { plan, job } = jobOf(printer), wishes = printer.options;
  return {
    options,
    wishes,
    hasPaper: plan.options.pageSize !== undefined,
    resolution: plan.settings.resolution,
    layout: (defaults: PageOptions = {}) => layoutFor({ ...defaults, ...plan.options }, plan.settlement),
    warn: (warning) => job.warn(warning),
  };
}
