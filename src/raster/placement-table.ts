// The kernel's table of placements: for each command that paints pixels, which ones, and how they are sampled.
import { Placement } from "../../assembly/layout.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import type { BitImage } from "../image/content.ts";
import type { PageSource, PixelSource } from "./page-data.ts";

interface Sampling {
  /** From the source's pixels to the page's. */
  readonly matrix: Transform;
  /** The source pixels that may be read. */
  readonly window: Rect;
  readonly smooth: boolean;
  readonly tiled?: boolean;
  /** For a source of one bit a pixel. */
  readonly colors?: Pick<BitImage, "ink" | "paper">;
}

export class PlacementTable {
  readonly sources: (PixelSource | PageSource)[] = [];
  readonly fields: number[] = [];
  /** Where the command in hand starts. */
  command = 0;
  readonly #places = new Map<PixelSource | PageSource, number>();

  addNothing(): void {
    this.fields.push(-1, ...new Array(Placement.Command - 1).fill(0), this.command, 0, 0);
  }

  add(source: PixelSource | PageSource, sampling: Sampling, corners: readonly number[]): void {
    const inverse = sampling.matrix.invert();
    if (!inverse) return this.addNothing();
    if (!this.#places.has(source)) this.#places.set(source, this.sources.push(source) - 1);
    const { a, b, c, d, e, f } = inverse;
    const { x, y, width, height } = sampling.window;
    // The kernel is quickest along rows, so it reads the columns of an image on its side as rows.
    const transposed = a === 0 && d === 0;
    const end = this.fields.length + Placement.Command;
    this.fields.push(
      this.#places.get(source)!,
      sampling.colors ? 0 : source.channels,
      Number(sampling.smooth),
      Number(sampling.tiled ?? false),
      Number(transposed),
      ...(transposed
        ? [b, a, d, c, f, e, y, x, y + height, x + width]
        : [a, b, c, d, e, f, x, y, x + width, y + height]),
      ...corners,
    );
    while (this.fields.length < end) this.fields.push(0);
    this.fields.push(this.command, sampling.colors?.ink ?? 0, sampling.colors?.paper ?? -1);
  }
}
