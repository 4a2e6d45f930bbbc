// A workbook's sheet as rows of text. Hidden rows, such as those that a filter leaves out, get no label.
import { InputError } from "../../errors.ts";
import type { InputFile } from "../../io/input-file.ts";
import { foreignError } from "../foreign.ts";
import type { InputContext } from "../input.ts";
import { Archive } from "../xlsx/archive.ts";
import { type Cell, isSpecial } from "../xlsx/cells.ts";
import { formatBoolean, formatValue, lossOfNumber } from "../xlsx/number-format.ts";
import { findSheet } from "../xlsx/read.ts";
import { StoredSheets } from "../xlsx/stored-sheet.ts";
import { readWorkbook, type Workbook } from "../xlsx/workbook.ts";
import type { Cells } from "./rows.ts";

export async function* cellsOfWorkbook(
  file: InputFile,
  { options, job, signal }: InputContext,
): AsyncGenerator<Cells> {
  const archive = new Archive(await file.bytes(), file.name);
  const book = await readWorkbook(archive, job.language);
  if (!book) throw foreignError(file.head, file.name) ?? archive.broken("it has no sheets");
  const firstShown = Math.max(0, book.sheets.findIndex(({ isHidden }) => !isHidden));
  const sheets = new StoredSheets(book, signal);
  try {
    const stored = await sheets.get(findSheet(book.sheets, options.sheet ?? firstShown + 1));
    for await (const rows of stored.rows()) {
      for (const { index, cells } of rows.filter(({ isHidden }) => !isHidden)) {
        const texts = new Array<string>((cells.at(-1)?.column ?? -1) + 1).fill("");
        for (const cell of cells) texts[cell.column] = textOf(cell, book);
        const losses = cells.flatMap((cell) => {
          const failure = isSpecial(cell.value) ? cell.value.failure : undefined;
          if (failure) {
            return { column: cell.column, message: failure, error: new InputError("unsupported-formula", failure) };
          }
          const loss = lossOf(cell, book);
          return loss ? { column: cell.column, message: `The workbook ${file.name} ${loss}` } : [];
        });
        yield { number: index + 1, cells: texts, losses };
      }
    }
  } finally {
    await sheets.close();
  }
}

function lossOf({ value, format }: Cell, { formats }: Workbook): string | undefined {
  const loss = lossOfNumber(value, formats[format].pattern);
  return loss && `has ${loss}. Save it as CSV.`;
}

function textOf({ value, format }: Cell, book: Workbook): string {
  const { pattern } = book.formats[format];
  if (typeof value === "boolean") return formatBoolean(value, pattern, book);
  const plain = typeof value === "object" ? value.text : value;
  return plain === "" ? "" : formatValue(plain, pattern, book).text;
}
