import { optionError } from "../base/check.ts";
import { unlessStopped } from "../base/abort.ts";
import { Printer } from "./printer.ts";
import type { Table, TableResult } from "../layout/table/types.ts";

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
  const { paintTable } = await import("./table-on-printer.ts");
  return await unlessStopped(printer.options.signal, paintTable(printer, table));
}
