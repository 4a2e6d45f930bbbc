// A sheet's rows as the texts that they show, for labels. Hidden rows, such as those that a filter leaves out, are not
// among them.
import { foreignError } from "../foreign.ts";
import { Archive } from "./archive.ts";
import { type Cell, isSpecial } from "./cells.ts";
import { formatBoolean, formatValue, lossOfNumber } from "./number-format.ts";
import { findSheet } from "./read.ts";
import { StoredSheets } from "./stored-sheet.ts";
import { readWorkbook, type Workbook } from "./workbook.ts";
import type { Port } from "../../host/threads/task.ts";

export interface TextsInput {
  readonly bytes: Uint8Array;
  readonly name: string;
  readonly sheet: string | number | undefined;
  readonly language: string | undefined;
}

export interface TextRow {
  /** From 1. */
  readonly number: number;
  readonly cells: readonly string[];
  /** What some cells' text lacks. A failure is a formula that could not be worked out. */
  readonly losses: readonly { readonly column: number; readonly message: string; readonly isFailure: boolean }[];
}

/** Gives the rows in batches. */
export async function run({ bytes, name, sheet, language }: TextsInput, port: Port<TextRow[]>): Promise<void> {
  const archive = new Archive(bytes, name);
  const book = await readWorkbook(archive, language);
  if (!book) throw foreignError(bytes, name) ?? archive.broken("it has no sheets");
  const firstShown = Math.max(0, book.sheets.findIndex(({ isHidden }) => !isHidden));
  const sheets = new StoredSheets(book, port.signal);
  try {
    const stored = await sheets.get(findSheet(book.sheets, sheet ?? firstShown + 1));
    for await (const rows of stored.rows()) {
      await port.give(
        rows.filter(({ isHidden }) => !isHidden).map(({ index, cells }) => {
          const texts = new Array<string>((cells.at(-1)?.column ?? -1) + 1).fill("");
          for (const cell of cells) texts[cell.column] = textOf(cell, book);
          return { number: index + 1, cells: texts, losses: cells.flatMap((cell) => lossesOf(cell, book)) };
        }),
      );
    }
  } finally {
    await sheets.close();
  }
}

function lossesOf({ value, format, column }: Cell, { formats, archive }: Workbook): TextRow["losses"] {
  if (isSpecial(value) && value.failure) return [{ column, message: value.failure, isFailure: true }];
  const loss = lossOfNumber(value, formats[format].pattern);
  return loss
    ? [{ column, message: `The workbook ${archive.name} has ${loss}. Save it as CSV.`, isFailure: false }]
    : [];
}

function textOf({ value, format }: Cell, book: Workbook): string {
  const { pattern } = book.formats[format];
  if (typeof value === "boolean") return formatBoolean(value, pattern, book);
  const plain = typeof value === "object" ? value.text : value;
  return plain === "" ? "" : formatValue(plain, pattern, book).text;
}
