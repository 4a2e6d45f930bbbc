// The floats of one block formatting context, and the room that they leave (CSS 2, 9.5).
import { ROUNDING } from "./fragment.ts";
import type { Style } from "./style.ts";

interface Float {
  readonly isLeft: boolean;
  /** The side of its margin box that faces the text. */
  readonly edge: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Band {
  readonly left: number;
  readonly right: number;
}

export class Floats {
  /** Those that may yet stand in the way of something. */
  #floats: Float[] = [];
  /** No float stands higher than an earlier one. */
  #top = -Infinity;
  #leftBottom = -Infinity;
  #rightBottom = -Infinity;

  get bottom(): number {
    return Math.max(this.#leftBottom, this.#rightBottom);
  }

  clearanceOf(clear: Style["clear"]): number {
    if (clear === "none") return -Infinity;
    return clear === "left" ? this.#leftBottom : clear === "right" ? this.#rightBottom : this.bottom;
  }

  /** What is free of `outer`, all the way from `top` down to `bottom`. */
  bandAt(top: number, bottom: number, outer: Band): Band {
    if (top >= this.bottom) return outer;
    let { left, right } = outer;
    for (const float of this.#floats) {
      if (float.bottom <= top + ROUNDING || float.top >= Math.max(top + 2 * ROUNDING, bottom - ROUNDING)) continue;
      if (float.isLeft) left = Math.max(left, float.edge);
      else right = Math.min(right, float.edge);
    }
    return left === outer.left && right === outer.right ? outer : { left, right };
  }

  /** The next place below `top` at which a float ends. */
  nextBelow(top: number): number {
    return this.#floats.reduce((next, { bottom }) => bottom > top + ROUNDING ? Math.min(next, bottom) : next, Infinity);
  }

  /** Finds room for a margin box, from `y` down, and gives its corner. */
  add({ float, clear }: Style, width: number, height: number, y: number, outer: Band): { x: number; y: number } {
    let top = Math.max(y, this.#top, this.clearanceOf(clear));
    let band = this.bandAt(top, top + height, outer);
    while (band !== outer && band.right - band.left < width - ROUNDING) {
      top = this.nextBelow(top);
      band = this.bandAt(top, top + height, outer);
    }
    const isLeft = float === "left";
    const x = isLeft ? band.left : band.right - width;
    const bottom = top + Math.max(0, height);
    // Only text that comes back up by a negative margin could meet those that have long ended.
    if (this.#floats.length >= KEPT) this.#floats = this.#floats.filter((float) => float.bottom > y).slice(-MAX_FLOATS);
    if (bottom > top) this.#floats.push({ isLeft, edge: isLeft ? x + width : x, top, bottom });
    this.#top = top;
    if (isLeft) this.#leftBottom = Math.max(this.#leftBottom, bottom);
    else this.#rightBottom = Math.max(this.#rightBottom, bottom);
    return { x, y: top };
  }
}

const KEPT = 64;
/** Side by side or one under another, with nothing in the flow between them. The earliest then count no more. */
const MAX_FLOATS = 512;
