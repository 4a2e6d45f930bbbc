// The rows that labels are made from.
import { optionError } from "../../base/check.ts";
import { ArgumentError, InputError, show } from "../../base/errors.ts";
import { wallClock } from "../../base/clock.ts";
import type { InputFile } from "../../host/input-file.ts";
import type { InputContext } from "../../read/input.ts";
import { kindOf } from "../../read/kinds.ts";
import type { LabelRow } from "./options.ts";
import { isUnitsRow, TotalsFinder } from "./records.ts";

export interface NumberedRow {
  readonly number: number;
  readonly values: LabelRow;
}

/** A row of a file. */
export interface Cells {
  readonly number: number;
  readonly cells: readonly string[];
  /** What some cells' text lacks. With an `error`, a cell cannot be shown at all. */
  readonly losses?: readonly { readonly column: number; readonly message: string; readonly error?: Error }[];
}

/** A title and notes may take this many rows above the header. */
const HEAD_ROWS = 20;

/** Names differ by case and spaces between one export and the next. */
function keyOf(name: string): string {
  return name.normalize().trim().replace(/\s+/g, " ").toLowerCase();
}

/** A cell as the text that a label shows. */
export function textOf({ values, number }: NumberedRow, column: string): string {
  const value = cellOf(values, column);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return wallClock(value).toISOString().slice(0, 10);
  const text = `${value ?? ""}`;
  if (typeof value !== "function" && text !== "[object Object]") return text.trim();
  throw optionError(`The column ${show(column)} of row ${number}`, value, "text or a number");
}

function cellOf(values: LabelRow, column: string): unknown {
  if (Object.hasOwn(values, column) || (column in values && !(column in Object.prototype))) return values[column];
  const key = Object.keys(values).find((name) => keyOf(name) === keyOf(column));
  return key === undefined ? undefined : values[key];
}

function columnError(column: string, owner: string, names: readonly string[]): ArgumentError {
  const known = names.filter(Boolean).slice(0, 40).map(show).join(", ");
  return new ArgumentError("invalid-option", `${owner} no column ${show(column)}. The columns are: ${known}.`);
}

/** A column that no row has is a slip of the pen, which shows only at the end. */
export async function* rowsOfList(
  rows: Iterable<LabelRow> | AsyncIterable<LabelRow>,
  wanted: readonly string[],
): AsyncGenerator<NumberedRow> {
  let unseen = wanted;
  let number = 0;
  let last: LabelRow | undefined;
  for await (const values of rows) {
    number++;
    if (typeof values !== "object" || values === null) throw optionError(`Row ${number}`, values, "an object");
    unseen = unseen.filter((column) => !Object.hasOwn(values, column) && cellOf(values, column) === undefined);
    last = values;
    yield { number, values };
  }
  if (last && unseen.length > 0) throw columnError(unseen[0], "The rows have", Object.keys(last));
}

/** The header is the first row that names each of the `wanted` columns. With `mayUseAny`, others count too. */
export async function* rowsOfFile(
  file: InputFile,
  { wanted, mayUseAny }: { wanted: readonly string[]; mayUseAny: boolean },
  context: InputContext,
): AsyncGenerator<NumberedRow> {
  const kind = await kindOf(file, { inputType: "table" });
  const tell = (message: string): void => context.warn({ code: "label-data", message });
  const totals = new TotalsFinder();
  const keys = wanted.map(keyOf);
  for await (const { row, names } of underHeader(await cellsOf(file, kind, context), wanted, file.name)) {
    const { number, cells, losses = [] } = row;
    const subject = `Row ${number} of ${file.name}`;
    // In a workbook, a note beside the table moves no cell.
    if (kind === "csv" && cells.slice(names.length).some((cell) => cell.trim() !== "")) {
      const message = `${subject} has more cells than the header, so its values may be in the wrong columns. ` +
        "Put quotes around a cell that holds the delimiter, or name every column.";
      throw new InputError("invalid-table", message);
    }
    const rowKind = totals.kindOf(trimmed(row));
    if (rowKind === "totals") continue;
    if (rowKind === "doubtful") tell(`${subject} looks like totals, but may be a record, so it gets a label.`);
    for (const { column, message, error } of losses) {
      if (!mayUseAny && !keys.includes(keyOf(names[column] ?? ""))) continue;
      if (error) throw error;
      tell(message);
    }
    // Of two columns with one name, the first holds.
    yield { number, values: Object.fromEntries(names.map((name, at) => [name, cells[at] ?? ""]).reverse()) };
  }
}

function trimmed({ cells }: Cells): string[] {
  return cells.map((cell) => cell.trim());
}

/** The rows that hold something, apart from one of units, each with the header's names. */
async function* underHeader(
  rows: AsyncIterable<Cells>,
  wanted: readonly string[],
  table: string,
): AsyncGenerator<{ row: Cells; names: readonly string[] }> {
  const missingIn = ({ cells }: Cells): string[] => wanted.filter((name) => !cells.map(keyOf).includes(keyOf(name)));
  const passed: Cells[] = [];
  let names: readonly string[] | undefined;
  let first: Cells | undefined;
  let count = 0;
  for await (const row of rows) {
    if (row.cells.every((cell) => cell.trim() === "")) continue;
    if (names) {
      count++;
      if (count === 1) first = row;
      if (count === 2 && !isUnitsRow(trimmed(first!), trimmed(row))) yield { row: first!, names };
      if (count > 1) yield { row, names };
    } else if (missingIn(row).length === 0) names = checkNames(trimmed(row), wanted, table);
    else if (passed.push(row) === HEAD_ROWS) break;
  }
  if (count === 1) yield { row: first!, names: names! };
  if (names || passed.length === 0) return;
  const nearest = passed.reduce((best, row) => missingIn(row).length < missingIn(best).length ? row : best);
  throw columnError(missingIn(nearest)[0], `The table ${table} has`, nearest.cells);
}

function checkNames(names: readonly string[], wanted: readonly string[], table: string): readonly string[] {
  const twice = wanted.find((name) => names.filter((other) => keyOf(other) === keyOf(name)).length > 1);
  if (twice === undefined) return names;
  const message = `The table ${table} has two columns named ${show(twice)}, and a label could show the wrong one. ` +
    "Rename one of them.";
  throw new InputError("invalid-table", message);
}

async function cellsOf(file: InputFile, kind: string, context: InputContext): Promise<AsyncIterable<Cells>> {
  if (kind === "csv") return cellsOfText(file, context);
  if (kind !== "xlsx") {
    throw new InputError("unsupported-input", `The input ${file.name} is not a table. Give a CSV or an XLSX file.`);
  }
  const { cellsOfWorkbook } = await import("./workbook.ts");
  return cellsOfWorkbook(file, context);
}

async function* cellsOfText(file: InputFile, context: InputContext): AsyncGenerator<Cells> {
  const { recordsOf } = await import("../../read/csv/read.ts");
  let number = 0;
  for await (const batch of await recordsOf(file, context)) {
    for (const cells of batch) yield { number: ++number, cells };
  }
}
