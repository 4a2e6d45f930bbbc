// Finds, among many ranges, those that meet another.
import { overlap, type Range } from "./range.ts";

const BUCKET_ROWS = 32;
/** A range that is taller than this many buckets is looked at every time. */
const MAX_BUCKETS = 8;

export class RangeIndex<Item extends Range> {
  readonly #buckets = new Map<number, Item[]>();
  readonly #tall: Item[] = [];

  constructor(items: Iterable<Item>) {
    for (const item of items) {
      const first = bucketOf(item.top);
      const last = bucketOf(item.bottom);
      if (last - first > MAX_BUCKETS) this.#tall.push(item);
      else for (let at = first; at <= last; at++) if (!this.#buckets.get(at)?.push(item)) this.#buckets.set(at, [item]);
    }
  }

  meeting(range: Range): Item[] {
    const found = this.#tall.filter((item) => overlap(item, range));
    const first = bucketOf(range.top);
    for (let at = first; at <= bucketOf(range.bottom) && this.#buckets.size > 0; at++) {
      for (const item of this.#buckets.get(at) ?? []) {
        if (at === Math.max(first, bucketOf(item.top)) && overlap(item, range)) found.push(item);
      }
    }
    return found;
  }
}

function bucketOf(row: number): number {
  return Math.floor(row / BUCKET_ROWS);
}
