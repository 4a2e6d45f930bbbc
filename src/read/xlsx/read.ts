// A workbook's sheets as pages, each as a table or as the spreadsheet prints it.
import { optionError } from "../../base/check.ts";
import { InputError } from "../../base/errors.ts";
import type { InputFile } from "../../host/input-file.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import { foreignError } from "../foreign.ts";
import type { ReaderContext } from "../input.ts";
import { Archive } from "./archive.ts";
import { Losses } from "./losses.ts";
import type { Numbering, Printout } from "./sheet/pages.ts";
import { StoredSheets } from "./stored-sheet.ts";
import { readWorkbook, type Sheet } from "./workbook.ts";

interface Part extends Partial<Pick<Printout, "count" | "countsPages">>, Pick<Printout, "pages"> {
  readonly losses: Losses;
}

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { sheet: wanted } = context.options;
  const archive = new Archive(await file.bytes(), file.name);
  const book = await readWorkbook(archive, context.job.language);
  if (!book) throw foreignError(file.head, file.name) ?? archive.broken("it has no sheets");
  const chosen = wanted === undefined
    ? book.sheets.filter(({ isHidden }) => !isHidden)
    : [findSheet(book.sheets, wanted)];
  const sheets = new StoredSheets(book, context.signal);
  const parts = new Map<Sheet, Part>();
  const partOf = async (sheet: Sheet): Promise<Part> => {
    if (!parts.has(sheet)) {
      parts.set(sheet, await prepare(sheets, sheet, { file, context, hasOthers: chosen.length > 1 }));
    }
    return parts.get(sheet)!;
  };
  const numbering: Numbering = { printed: 0, next: 1, total: 0 };
  let unprinted: string | undefined;
  try {
    await calculate(sheets, chosen);
    for (const [index, sheet] of chosen.entries()) {
      const { pages, countsPages, losses } = await partOf(sheet);
      if (countsPages && numbering.total === 0) {
        numbering.total = numbering.printed;
        for (const later of chosen.slice(index)) numbering.total += await countOf(await partOf(later));
      }
      for await (const page of pages(numbering)) {
        for (const warning of losses.take()) context.warn(warning);
        numbering.printed++;
        numbering.next++;
        yield page;
      }
      for (const warning of losses.take()) {
        if (warning.code === "drawing-left-out") unprinted ??= warning.message;
        context.warn(warning);
      }
      parts.delete(sheet);
    }
  } finally {
    await sheets.close();
  }
  if (numbering.printed === 0 && unprinted) {
    throw new InputError("unsupported-input", `Nothing can be printed. ${unprinted}`);
  }
}

/** Of all the sheets first, so that a formula that cannot be worked out stops the job before its first page. */
async function calculate(sheets: StoredSheets, chosen: readonly Sheet[]): Promise<void> {
  for (const stored of await sheets.getAll(chosen)) {
    const area = stored.sheet.names.get("print_area");
    if (area && stored.printAreas.length === 0 && !area.includes("#REF!")) {
      const { printAreasOf } = await import("./formulas/print-area.ts");
      stored.printAreas = await printAreasOf(area, stored.sheet, sheets);
    }
    const failure = stored.failures.find(({ row, column }) => stored.prints(row, column));
    if (failure && !stored.settings.showsFormulas) throw failure.error;
  }
}

async function prepare(
  sheets: StoredSheets,
  sheet: Sheet,
  { file, context, hasOthers }: { file: InputFile; context: ReaderContext; hasOthers: boolean },
): Promise<Part> {
  const { sheetLayout = (await context.layout()).pageSize.isRoll ? "table" : "spreadsheet" } = context.options;
  const calculated = await sheets.get(sheet);
  const stored = calculated.settings.showsFormulas ? await sheets.withFormulasShown(sheet) : calculated;
  const losses = new Losses(`The sheet "${sheet.name}" of the workbook ${file.name}`);
  const printing = { sheets, stored, losses, context, file };
  if (sheetLayout === "table") {
    const { listPages } = await import("./list/pages.ts");
    return { losses, pages: () => listPages(printing, hasOthers) };
  }
  const { planPrintout } = await import("./sheet/pages.ts");
  return { losses, ...await planPrintout(printing) };
}

/** A table's pages are known only once they are made. */
async function countOf({ count, pages }: Part): Promise<number> {
  if (count !== undefined) return count;
  let made = 0;
  for await (const _ of pages({ printed: 0, next: 1, total: 0 })) made++;
  return made;
}

/** A name comes before a number, since sheets are often named "2024". */
export function findSheet(sheets: readonly Sheet[], wanted: string | number): Sheet {
  const named = sheets.find(({ name }) => typeof wanted === "string" && name.toLowerCase() === wanted.toLowerCase());
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => `"${name}"`).join(", ");
  throw optionError("sheet", wanted, `a number from 1 to ${sheets.length}, or one of: ${names}`);
}
