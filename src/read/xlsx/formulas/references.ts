// Turns a formula's references into terms.
import { parseA1Ref, parseStructRef, translateFormulaToA1 } from "npm:@borgar/fx@5.1.4";
import { holds, LAST_COLUMN, LAST_ROW, nameOfCell, type Range } from "../range.ts";
import { cellError, type Values } from "../values.ts";
import type { Sheet } from "../workbook.ts";
import { Area, type Operand, type Position } from "./operands.ts";
import { areaOf } from "./places.ts";
import { BAD_REFERENCE, BAD_VALUE, FormulaError } from "./scalars.ts";
import { cellsOf, type NamedTable } from "./table-references.ts";
import { BY_COLUMN, BY_ROW, constant, type Term } from "./terms.ts";

type Corners = Extract<ReturnType<typeof parseA1Ref>, { range: unknown }>["range"];

/** Where a formula stands: its sheet, the cell that it was written for, and the columns that it is used in. */
export interface Site extends Position {
  readonly sheet: Sheet;
  readonly columns: readonly [left: number, right: number];
}

/** The formula that a name stands for. */
export interface Named {
  readonly formula: string;
}

export class References {
  constructor(private readonly values: Values, private readonly tables: ReadonlyMap<string, NamedTable>) {}

  /**
   * A term for each sheet that it spans. The columns that it may reach are wanted.
   *
   * @throws {FormulaError}
   */
  parse(text: string, site: Site): Term[] | Named {
    const part = text.endsWith("]") || this.tables.has(text.toLowerCase())
      ? parseStructRef(text.replace(/(?<!\])$/, "[]"))
      : undefined;
    if (part) {
      const table = part.table
        ? this.tables.get(part.table.toLowerCase())
        : [...this.tables.values()].find((it) => it.sheet === site.sheet && holds(it.whole, site.row, site.column));
      const corners = table && cellsOf(part, table, site.row);
      if (!corners) throw new FormulaError(`${text}, which no table has`);
      return [this.#termOf(table.sheet, corners, site)];
    }
    const parsed = parseA1Ref(text);
    const [scope, inner] = parsed?.context ?? [];
    if (!parsed || inner !== undefined) throw new FormulaError(`${text}, which is in another workbook`);
    const ends = scope === undefined ? [site.sheet] : scope.split(":").map((name) => this.values.sheetNamed(name));
    if (ends.includes(undefined)) throw new FormulaError(`${text}, whose sheet is not in the workbook`);
    if ("name" in parsed) {
      const formula = ends[0]!.names.get(parsed.name.toLowerCase().replace("_xlnm.", ""));
      if (formula === undefined) throw new FormulaError(`the name ${text}, which is not defined`);
      return { formula };
    }
    const { sheets } = this.values.book;
    const places = ends.map((sheet) => sheets.indexOf(sheet!));
    return sheets.slice(Math.min(...places), Math.max(...places) + 1).map((sheet) =>
      this.#termOf(sheet, parsed.range, site)
    );
  }

  /** For references that are known only when a formula runs. */
  wantAll(sheets: readonly Sheet[] = this.values.book.sheets): void {
    for (const sheet of sheets) this.values.want(sheet, 0, LAST_COLUMN);
  }

  /** As INDIRECT reads a text. */
  areaNamed(text: string, isR1C1: boolean, site: Site): Area | undefined {
    if (/^'?\[/.test(text)) throw new FormulaError(`${text}, which is in another workbook`);
    try {
      const given = this.parse(isR1C1 ? translateFormulaToA1(text, nameOfCell(site.row, site.column)) : text, site);
      const terms = "formula" in given ? this.parse(given.formula, { ...site, row: 0, column: 0 }) : given;
      const area = "formula" in terms ? undefined : terms[0].at(site);
      return area instanceof Area ? area : undefined;
    } catch {
      return undefined;
    }
  }

  #termOf(sheet: Sheet, corners: Corners, site: Site): Term {
    const { top, left, bottom, right, $top, $left, $bottom, $right, trim } = corners;
    if (trim) throw new FormulaError("a trimmed range");
    if (top != null && bottom != null && top > bottom) return constant(BAD_REFERENCE);
    const source = this.values.of(sheet);
    const areaAt = ({ row, column }: Position): Area => {
      const first = moved(top, $top, row - site.row, LAST_ROW) ?? 0;
      const last = moved(bottom, $bottom, row - site.row, LAST_ROW) ?? LAST_ROW;
      const start = moved(left, $left, column - site.column, LAST_COLUMN) ?? 0;
      const end = moved(right, $right, column - site.column, LAST_COLUMN) ?? LAST_COLUMN;
      const [height, width] = [Math.abs(last - first) + 1, Math.abs(end - start) + 1];
      return new Area(source, Math.min(first, last), Math.min(start, end), height, width);
    };
    const [from, to] = site.columns.map((column) => areaAt({ row: site.row, column }));
    const wraps = to.right < from.left || site.columns[1] - site.columns[0] >= LAST_COLUMN;
    if (wraps) this.wantAll([sheet]);
    else this.values.want(sheet, Math.min(from.left, to.left), Math.max(from.right, to.right));
    const varies = (top == null || ($top && $bottom) ? 0 : BY_ROW) |
      (left == null || ($left && $right) ? 0 : BY_COLUMN);
    const isCell = top != null && left != null && top === bottom && left === right && $top === $bottom &&
      $left === $right;
    return { at: varies ? areaAt : () => from, varies, isCell, mayBeRange: !isCell };
  }
}

/** A name's references are stored as seen from A1, and wrap around the sheet's edges. */
function moved(index: number | null | undefined, isFixed: unknown, by: number, last: number): number | undefined {
  return index == null ? undefined : isFixed ? index : (index + by + last + 1) % (last + 1);
}

/** The range from one to another, for ":", or what they share, for " ". It may throw a `CellError`. */
export function joined(operator: string, operands: readonly Operand[]): Operand {
  const [a, b] = operands.map(areaOf);
  const [outer, inner] = operator === ":" ? [Math.min, Math.max] : [Math.max, Math.min];
  const range: Range = {
    top: outer(a.top, b.top),
    left: outer(a.left, b.left),
    bottom: inner(a.bottom, b.bottom),
    right: inner(a.right, b.right),
  };
  if (a.source !== b.source) return BAD_VALUE;
  return range.top > range.bottom || range.left > range.right ? cellError("#NULL!") : Area.of(a.source, range);
}
