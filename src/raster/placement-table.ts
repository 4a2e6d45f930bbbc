// The kernel's table of placements: for each command that paints pixels, which ones, and how they are sampled.
import { ColorField, Placement, SourceInks } from "../../assembly/layout.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import type { BitImage } from "../image/content.ts";
import type { PageSource, PixelSource } from "./page-data.ts";

/** What a source has for the page's plates. Its colorants go by their numbers in the recording. */
export type PlacedInks =
  | { readonly kind: SourceInks.Neutral }
  | { readonly kind: SourceInks; readonly colorants: readonly number[]; readonly plates: readonly PixelSource[] }
  | { readonly kind: SourceInks.Plates; readonly colorants: readonly number[]; readonly tints: Uint8Array };

interface Sampling {
  /** From the source's pixels to the page's. */
  readonly matrix: Transform;
  /** The source pixels that may be read. */
  readonly window: Rect;
  readonly smooth: boolean;
  readonly tiled?: boolean;
  /** For a source of one bit a pixel. */
  readonly colors?: Pick<BitImage, "ink" | "paper">;
  readonly inks?: PlacedInks;
}

export class PlacementTable {
  readonly sources: (PixelSource | PageSource)[] = [];
  readonly fields: number[] = [];
  readonly colors: number[] = [];
  /** Where the command in hand starts. */
  command = 0;
  readonly #places = new Map<PixelSource | PageSource, number>();

  addNothing(): void {
    this.fields.push(-1, ...new Array(Placement.Command - 1).fill(0), this.command, 0, 0, 0, 0);
  }

  add(source: PixelSource | PageSource, sampling: Sampling, corners: readonly number[]): void {
    const inverse = sampling.matrix.invert();
    if (!inverse) return this.addNothing();
    const { a, b, c, d, e, f } = inverse;
    const { x, y, width, height } = sampling.window;
    // The kernel is quickest along rows, so it reads the columns of an image on its side as rows.
    const transposed = a === 0 && d === 0;
    const end = this.fields.length + Placement.Command;
    this.fields.push(
      this.#placeOf(source),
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
    const { inks } = sampling;
    this.fields.push(inks?.kind ?? SourceInks.Srgb, this.colors.length);
    if (!inks || !("colorants" in inks)) return;
    const { colorants } = inks;
    if ("plates" in inks) return this.#addColor(colorants, (ink) => this.#placeOf(inks.plates[ink]));
    for (const start of [0, colorants.length]) this.#addColor(colorants, (ink) => inks.tints[start + ink] / 255);
  }

  #placeOf(source: PixelSource | PageSource): number {
    if (!this.#places.has(source)) this.#places.set(source, this.sources.push(source) - 1);
    return this.#places.get(source)!;
  }

  /** Its look is not read. */
  #addColor(colorants: readonly number[], valueOf: (ink: number) => number): void {
    const look = new Array(ColorField.Inks - ColorField.Red).fill(0);
    this.colors.push(colorants.length, ...look, ...colorants.flatMap((number, ink) => [number, valueOf(ink)]));
  }
}
