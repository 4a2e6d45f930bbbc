// Where a sheet's rows, or its columns, lie. A hidden one has no size.
import { countBelow } from "../range.ts";

export class Axis {
  readonly #starts: Float64Array;
  readonly #count: number;

  /** Those past `sizes` have `defaultSize`. */
  constructor(sizes: ArrayLike<number>, private readonly defaultSize: number) {
    this.#count = sizes.length;
    this.#starts = new Float64Array(sizes.length + 1);
    for (let at = 0; at < sizes.length; at++) this.#starts[at + 1] = this.#starts[at] + sizes[at];
  }

  start(index: number): number {
    return index <= this.#count
      ? this.#starts[index]
      : this.#starts[this.#count] + (index - this.#count) * this.defaultSize;
  }

  size(index: number): number {
    return index < this.#count ? this.#starts[index + 1] - this.#starts[index] : this.defaultSize;
  }

  /** With both ends. */
  extent(first: number, last: number): number {
    return this.start(last + 1) - this.start(first);
  }

  /** The one that a place is in, or at whose end it is. */
  indexAt(place: number): number {
    const beyond = place - this.#starts[this.#count];
    if (beyond > 0 && this.defaultSize > 0) return this.#count + Math.ceil(beyond / this.defaultSize) - 1;
    return Math.max(0, countBelow(this.#starts, place) - 1);
  }

  /** Those from one to another that are not hidden. */
  shown(first: number, last: number): number[] {
    const shown = [];
    for (let index = first; index <= last; index++) if (this.size(index) > 0) shown.push(index);
    return shown;
  }
}
