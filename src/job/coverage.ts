// How much of a job's paper each ink covers.
import { PROCESS } from "../base/color/inks.ts";
import type { Size } from "../base/geometry/rect.ts";
import type { Band } from "../raster/page-data.ts";

/** One page of separations. */
export interface Plate {
  /** The page that it is a plate of, from 1. */
  readonly page: number;
  /** The name of its ink. */
  readonly ink: string;
  /** The share of the page that the ink covers, from 0 to 1. */
  readonly coverage: number;
}

/** What a raster job in inks adds to its result. */
export interface InkReport {
  /** In CMYK or separations: the share of all the pages' area that each ink covers, from 0 to 1, by the ink's name. */
  readonly coverage?: Readonly<Record<string, number>>;
  /** In separations: the pages that were sent, in their order. */
  readonly plates?: readonly Plate[];
}

export class Coverage {
  /** In pixels. */
  readonly #totals = new Map<string, number>();
  #area = 0;
  readonly #plates: Plate[] = [];

  get report(): InkReport {
    if (this.#area === 0) return {};
    const coverage = Object.fromEntries(Array.from(this.#totals, ([ink, total]) => [ink, total / this.#area]));
    return this.#plates.length > 0 ? { coverage, plates: this.#plates } : { coverage };
  }

  /** Passes a page's bands on, and counts them. */
  async *measure(
    bands: AsyncIterable<Band>,
    { page, plate, pixels }: { page: number; plate: string | undefined; pixels: Size },
  ): AsyncGenerator<Band> {
    const inks = plate === undefined ? PROCESS.map(({ name }) => name) : [plate];
    const totals = inks.map(() => 0);
    for await (const band of bands) {
      for (const at of totals.keys()) totals[at] += band.inkTotals?.[at] ?? 0;
      yield band;
    }
    const area = pixels.width * pixels.height;
    // A page has its area once, and every page has a plate for cyan.
    if (inks[0] === PROCESS[0].name) this.#area += area;
    for (const [at, ink] of inks.entries()) this.#totals.set(ink, (this.#totals.get(ink) ?? 0) + totals[at]);
    if (plate !== undefined) this.#plates.push({ page, ink: plate, coverage: totals[0] / area });
  }
}
