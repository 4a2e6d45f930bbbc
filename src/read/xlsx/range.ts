// Places on a sheet. Rows and columns count from 0, and a range includes its ends.

export const LAST_ROW = 2 ** 20 - 1;
export const LAST_COLUMN = 2 ** 14 - 1;

export interface Range {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export const WHOLE_SHEET: Range = { top: 0, left: 0, bottom: LAST_ROW, right: LAST_COLUMN };

/** The column of a reference such as "AB12", or -1 if it has no letters. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return Math.min(column - 1, LAST_COLUMN);
}

/** Such as "AB12". */
export function nameOfCell(row: number, column: number): string {
  return `${nameOfColumn(column)}${row + 1}`;
}

export function nameOfColumn(column: number): string {
  let letters = "";
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1) {
    letters = String.fromCharCode(65 + rest % 26) + letters;
  }
  return letters;
}

/** The ranges in a list such as "'My sheet'!$A$1:$C$9,'My sheet'!$1:$2". What is not a range is passed over. */
export function parseRanges(text: string): Range[] {
  return text.replace(/'[^']*'|\$/g, "").split(/[, ]/).flatMap((part) => {
    const match = /(?:^|!)([A-Z]{0,3})(\d*)(?::([A-Z]{0,3})(\d*))?$/i.exec(part.trim());
    if (!match || !(match[1] || match[2])) return [];
    const [, from, first, to = from, last = first] = match;
    const range = {
      top: Math.max(0, Number(first) - 1),
      left: Math.max(0, columnOf(from)),
      bottom: last ? Math.min(Number(last) - 1, LAST_ROW) : LAST_ROW,
      right: to ? columnOf(to) : LAST_COLUMN,
    };
    return range.top <= range.bottom && range.left <= range.right ? [range] : [];
  });
}

export function holds({ top, left, bottom, right }: Range, row: number, column: number): boolean {
  return row >= top && row <= bottom && column >= left && column <= right;
}

export function overlap(a: Range, b: Range): boolean {
  return a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right;
}

/** How many of the sorted numbers are less than `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  return countWhile(sorted.length, (index) => sorted[index] < value);
}

/** How many items, at the start of so many, something holds for. */
export function countWhile(count: number, holds: (index: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high - 1) >> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
