import { optionError } from "../../check.ts";
import { abortedError } from "../../print/stop.ts";
import { Printer } from "../../print/printer.ts";
import type { Table, TableResult } from "./types.ts";

/**
 * Prints a table from `table.top` on the printer's open page, and on as many more as it needs, down and across. Its
 * last page is left open, so more can follow at the result's `bottom`.
 *
 * @throws {PlatenError} If no job is open, or an option, a row or a cell makes no sense.
 * @example
 * ```ts
 * import { drawTable, Printer } from "platen";
 *
 * const printer = new Printer();
 * await printer.print(() => drawTable(printer, { rows: [{ part: "Bolt", stock: 120 }, { part: "Nut", stock: 85 }] }));
 * ```
 */
export async function drawTable(printer: Printer, table: Table): Promise<TableResult> {
  if (!(printer instanceof Printer)) throw optionError("printer", printer, "a Printer whose job has begun");
  const { painter } = printer;
  const { signal } = printer.options;
  const { sheetsOf } = await import("./sheets.ts" as string) as typeof import("./sheets.ts");
  let result!: TableResult;
  try {
    for await (const sheet of sheetsOf(table, { sizes: [painter.bounds], firstNumber: printer.pageNumber, signal })) {
      if (result || sheet.number > printer.pageNumber) await printer.newPage();
      if (printer.includesPage()) sheet.paint(painter);
      result = sheet.result;
    }
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? abortedError(error) : error;
  }
  return result;
}
