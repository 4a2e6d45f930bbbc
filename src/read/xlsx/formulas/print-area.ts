// A print area that a formula or another name gives, so that it follows the data.
import { InputError } from "../../../base/errors.ts";
import type { Range } from "../range.ts";
import type { StoredSheets } from "../stored-sheet.ts";
import { Values } from "../values.ts";
import type { Sheet } from "../workbook.ts";
import { Compiler } from "./compiler.ts";
import { Area } from "./operands.ts";
import { FormulaError } from "./scalars.ts";

/** A formula that gives no range, such as one of deleted cells, sets no area. */
export async function printAreasOf(formula: string, sheet: Sheet, sheets: StoredSheets): Promise<Range[]> {
  const values = new Values(sheets.book, (wanted) => sheets.get(wanted));
  try {
    const { at } = (await Compiler.for(values)).compileRange(formula, sheet);
    await values.load();
    const area = at({ row: 0, column: 0 });
    return area instanceof Area ? [{ top: area.top, left: area.left, bottom: area.bottom, right: area.right }] : [];
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const message = `The print area of the sheet "${sheet.name}" in the workbook ${sheets.book.archive.name} ` +
      `cannot be worked out: it needs ${error.message}. Set it to a range of cells.`;
    throw new InputError("unsupported-formula", message);
  }
}
