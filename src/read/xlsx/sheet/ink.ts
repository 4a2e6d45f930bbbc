// Where a sheet has something to print: for each row, from which column to which.
import { LAST_ROW, type Range } from "../range.ts";

export class Ink {
  /** Left and right of each row, the right one counted from 1. */
  #ends = new Uint16Array(256);
  #bottom = -1;

  add(row: number, left: number, right: number): void {
    if (2 * row >= this.#ends.length) {
      const grown = new Uint16Array(4 * row);
      grown.set(this.#ends);
      this.#ends = grown;
    }
    const ends = this.#ends;
    if (ends[2 * row + 1] === 0 || left < ends[2 * row]) ends[2 * row] = left;
    if (right >= ends[2 * row + 1]) ends[2 * row + 1] = right + 1;
    if (row > this.#bottom) this.#bottom = row;
  }

  addRange({ top, left, bottom, right }: Range): void {
    for (let row = top; row <= Math.min(bottom, LAST_ROW); row++) this.add(row, left, right);
  }

  /** The smallest range that holds the ink within another. */
  within(range: Range): Range | undefined {
    let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
    for (let row = range.top; row <= Math.min(range.bottom, this.#bottom); row++) {
      const from = Math.max(range.left, this.#ends[2 * row]);
      const to = Math.min(range.right, this.#ends[2 * row + 1] - 1);
      if (from > to) continue;
      top = Math.min(top, row);
      bottom = row;
      left = Math.min(left, from);
      right = Math.max(right, to);
    }
    return bottom < 0 ? undefined : { top, left, bottom, right };
  }
}
