// Tells a table's records from its rows of units and of totals, which get no label.
import { amountOf, looksNumeric } from "../../layout/table/numbers.ts";

/** A `doubtful` row has some of the marks of totals, but may be a record. */
export type RowKind = "record" | "totals" | "doubtful";

// deno-fmt-ignore
const TOTALS_WORDS = [
  "(grand |sub-? ?|sous-)?totals?( g[eé]n[eé]ral| geral)?", "totale( complessivo| generale)?", "(eind|sub)?totaal",
  "totalt", "sum", "summa", "suma", "soma", "somma", "somme", "(gesamt|zwischen|end)?summe", "gesamt(ergebnis|betrag)?",
  "insgesamt", "ergebnis", "i alt", "yhteensä", "razem", "celkem", "spolu", "összesen", "ukupno", "(genel )?toplam",
  "σύνολο", "итого?", "всего", "разом", "合計", "合计", "総計", "总计", "總計", "小計", "小计", "합계", "المجموع",
];
const TOTALS_WORD = new RegExp(`^(${TOTALS_WORDS.join("|")}) ?:?$`, "iu");
/** Such as "kg", "m²", "€/h", "[pcs]", or a dash for none. */
const UNIT = /^[\p{L}\p{Sc}%°²³/.–-]{1,5}$|^[([].+[)\]]$/u;

/** Whether the row under the header has only units, over the numbers of the next row and not over its text. */
export function isUnitsRow(cells: readonly string[], next: readonly string[]): boolean {
  const isUnit = (cell: string, column: number): boolean => UNIT.test(cell) && looksNumeric(next[column] ?? "");
  return cells.every((cell, column) => cell === "" || isUnit(cell, column)) &&
    next.some((cell) => cell !== "" && !looksNumeric(cell));
}

/** Keeps the sums of the records that it has seen. */
export class TotalsFinder {
  readonly #all = new RunningSums();
  /** Since the last row of totals. */
  #group = new RunningSums();

  /** A row is totals if it says so, has only numbers besides, and one of those is the sum of the records above. */
  kindOf(cells: readonly string[]): RowKind {
    const words = cells.filter((cell) => cell !== "" && !looksNumeric(cell));
    const isNamed = words.length === 1 && TOTALS_WORD.test(words[0]);
    const sums = [this.#all, this.#group].filter((sums) => words.length <= 1 && sums.areIn(cells));
    if (isNamed && sums.length > 0) {
      this.#group = new RunningSums();
      return "totals";
    }
    const isDoubtful = isNamed || sums.some((sums) => sums.rows > 1 && sums.lacksText(cells));
    this.#all.add(cells);
    this.#group.add(cells);
    return isDoubtful ? "doubtful" : "record";
  }
}

class RunningSums {
  rows = 0;
  readonly #sums: number[] = [];
  /** How many rows had text in each column. */
  readonly #texts: number[] = [];

  add(cells: readonly string[]): void {
    this.rows++;
    for (const [column, cell] of cells.entries()) {
      if (looksNumeric(cell)) this.#sums[column] = (this.#sums[column] ?? 0) + amountOf(cell);
      else if (cell !== "") this.#texts[column] = (this.#texts[column] ?? 0) + 1;
    }
  }

  /** Cells show rounded amounts, so each may be off by half a cent. */
  areIn(cells: readonly string[]): boolean {
    return this.#sums.some((sum, column) => {
      const slack = Number.isInteger(sum) ? 0 : 0.005 * (this.rows + 1);
      return sum !== 0 && Math.abs(amountOf(cells[column] ?? "") - sum) <= slack;
    });
  }

  /** Whether a row is empty in a column where every record has text. */
  lacksText(cells: readonly string[]): boolean {
    return this.#texts.some((count, column) => count === this.rows && !cells[column]);
  }
}
