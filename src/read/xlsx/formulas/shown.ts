// A sheet that is set to show its formulas, and not their results.
import { translateFormulaToA1, translateFormulaToR1C1 } from "npm:@borgar/fx@5.1.4";
import { nameOfCell } from "../range.ts";
import type { FormulaCell } from "../stored-formulas.ts";
import type { StoredSheet } from "../stored-sheet.ts";

function textOf({ row, column, formula, array, spills }: FormulaCell): string {
  const isMoved = row !== formula.row || column !== formula.column;
  const own = isMoved
    ? translateFormulaToA1(
      translateFormulaToR1C1(formula.text, nameOfCell(formula.row, formula.column)),
      nameOfCell(row, column),
    )
    : formula.text;
  const text = `=${own.replace(/_xl(fn|ws|pm)\./g, "")}`;
  return array && !spills ? `{${text}}` : text;
}

/** All its formulas must be pending. */
export async function showFormulas(stored: StoredSheet): Promise<void> {
  const rows = new Map<number, Map<number, FormulaCell>>();
  for (const cell of stored.formulas.pending) {
    rows.set(cell.row, (rows.get(cell.row) ?? new Map()).set(cell.column, cell));
  }
  const changed = new Map(Array.from(rows, ([row, cells]) => [row, [...cells.keys()]]));
  await stored.replace(changed, (row, column) => textOf(rows.get(row)!.get(column)!));
}
