// PDF/UA wants a table to be a regular grid. One that is cut across pages, or into a range of them, need not be.

export interface Spanning<Element> {
  readonly cell: Element;
  rows: number;
  columns: number;
}

interface RegularRow<Element> {
  readonly row: Element;
  readonly spanning: readonly Spanning<Element>[];
  /** How many empty cells must follow its own. */
  readonly missing: number;
}

export class TableGrid<Element> {
  /** A cell of one row and one column is only a hole in its row's list. */
  readonly #rows = new Map<Element, (Spanning<Element> | undefined)[]>();

  /** Says whether it is kept until `regular`. */
  addRow(row: Element): boolean {
    this.#rows.set(row, []);
    return true;
  }

  /** Says whether it is kept until `regular`. */
  addCell(row: Element, cell: Element, rows: number, columns: number): boolean {
    const spans = rows * columns > 1;
    this.#rows.get(row)!.push(spans ? { cell, rows, columns } : undefined);
    return spans;
  }

  regular(): RegularRow<Element>[] {
    /** For each column, the first row in which it is free. */
    const freeFrom: number[] = [];
    const counted = Array.from(this.#rows, ([row, cells], index) => {
      let column = 0;
      for (const cell of cells) {
        while (freeFrom[column] > index) column++;
        const rows = Math.min(cell?.rows ?? 1, this.#rows.size - index);
        const first = column;
        do freeFrom[column++] = index + rows; while (
          column - first < (cell?.columns ?? 1) && !(freeFrom[column] > index)
        );
        if (cell) Object.assign(cell, { rows, columns: column - first });
      }
      return {
        row,
        spanning: cells.filter((cell) => cell !== undefined),
        taken: freeFrom.filter((free) => free > index).length,
      };
    });
    return counted.map(({ row, spanning, taken }) => ({ row, spanning, missing: freeFrom.length - taken }));
  }
}
