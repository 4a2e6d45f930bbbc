// The count, sum, spread and extremes of a range. A column is summarised in blocks of 16, 32, 64 rows and so on, each
// once, and any range is a few of those. So a running total, or a rule that looks at its whole column, costs little for
// each cell.
import { checkNotStopped } from "../../../base/stop-flag.ts";
import { CellError, type Plain } from "../values.ts";
import { Area, type CellSource, eachValue, type Matrix, usedWidthOf } from "./operands.ts";
import { add } from "./scalars.ts";

/** A shorter stretch is quicker to read than to look up. */
const MIN_BLOCK = 16;

export class Summary {
  /** Of the numbers. */
  count = 0;
  sum = 0;
  min = Infinity;
  max = -Infinity;
  mean = 0;
  /** The sum of their squared distances from the mean. */
  squares = 0;
  /** Values of any kind, and those of them that are texts of no length. */
  filled = 0;
  emptyTexts = 0;
  error: CellError | undefined;

  add(value: Plain, times = 1): void {
    if (value === null) return;
    this.filled += times;
    if (typeof value === "number") {
      this.#count(times, value, 0);
      this.sum = add(this.sum, value * times);
      if (value < this.min) this.min = value;
      if (value > this.max) this.max = value;
    } else if (value === "") this.emptyTexts += times;
    else if (value instanceof CellError) this.error ??= value;
  }

  merge(other: Summary): void {
    if (other.count > 0) this.#count(other.count, other.mean, other.squares);
    this.sum = add(this.sum, other.sum);
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    this.filled += other.filled;
    this.emptyTexts += other.emptyTexts;
    this.error ??= other.error;
  }

  /** Chan's way of joining two variances, which large numbers that lie close together do not spoil. */
  #count(count: number, mean: number, squares: number): void {
    const gap = mean - this.mean;
    const share = count / (this.count + count);
    this.squares += squares + gap * gap * this.count * share;
    this.mean += gap * share;
    this.count += count;
  }
}

/** Something that is known of each block of a list, and made when it is first asked for. */
export class Blocks<Block> {
  readonly #known = new Map<number, Block>();

  constructor(private readonly make: (start: number, end: number) => Block) {}

  /** Covers the items from `start` to before `end`, in order, with whole blocks and with the items that are left. */
  cover(start: number, end: number, takeBlock: (block: Block) => void, takeItem: (index: number) => void): void {
    for (let at = start; at < end;) {
      const size = Math.min(at & -at || Infinity, 2 ** (31 - Math.clz32(end - at)));
      if (size < MIN_BLOCK) takeItem(at++);
      else {
        takeBlock(this.get(at, at + size));
        at += size;
      }
    }
  }

  get(start: number, end: number): Block {
    // No two blocks have the same middle.
    const block = this.#known.get(start + end) ?? this.make(start, end);
    this.#known.set(start + end, block);
    return block;
  }
}

/** Summarises stretches of a list. */
export class ListSummaries {
  readonly #blocks: Blocks<Summary> = new Blocks((start, end) => {
    checkNotStopped();
    const summary = new Summary();
    const middle = (start + end) / 2;
    this.addTo(summary, start, middle);
    this.addTo(summary, middle, end);
    return summary;
  });

  constructor(private readonly valueAt: (index: number) => Plain) {}

  addTo(summary: Summary, start: number, end: number): void {
    this.#blocks.cover(start, end, (block) => summary.merge(block), (index) => summary.add(this.valueAt(index)));
  }
}

export class Summaries {
  readonly #columns = new Map<CellSource, ListSummaries[]>();

  addTo(summary: Summary, matrix: Matrix): void {
    if (!(matrix instanceof Area) || matrix.distinctRows < MIN_BLOCK) {
      return eachValue(matrix, (value, times) => summary.add(value, times));
    }
    const { source, top, left, distinctRows } = matrix;
    const columns = this.#columns.get(source) ?? [];
    this.#columns.set(source, columns);
    for (let column = left; column < left + usedWidthOf(matrix); column++) {
      columns[column] ??= new ListSummaries((row) => source.at(row, column));
      columns[column].addTo(summary, top, top + distinctRows);
    }
  }
}
