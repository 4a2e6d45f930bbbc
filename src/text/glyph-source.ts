// What recorded text is drawn from: a whole font, or only some outlines, as a PDF has.
import { pathBounds } from "../base/geometry/path-data.ts";
import { EMPTY_RECT, type Rect, unite } from "../base/geometry/rect.ts";
import { firstAtLeast } from "./cmap.ts";
import type { Font } from "./font.ts";
import { faceOf } from "./face-of.ts";
import { isPoolThread } from "../host/runtime.ts";

/** Lengths are in ems, and y grows downward from the baseline. */
export interface GlyphSource {
  /** Sources with the same id have the same outline for each glyph that both have. */
  readonly id: number;
  /** As `id`, but for fonts it holds in any process. */
  readonly digest: string;
  readonly postscriptName: string;
  /** Every glyph's id is below this. */
  readonly glyphCount: number;
  /** A box around every glyph. */
  readonly bounds: Rect;
  /** Path data, to be filled by the nonzero rule. It is shared: do not change it. */
  outline(glyph: number): Float64Array;
  glyphBounds(glyph: number): Rect;
  advance(glyph: number): number;
}

export type RecordedFont = Font | OutlineFont;

/** Outlines as plain data. `places` has three numbers a glyph, by rising id: that, and its start and end in `data`. */
export interface PackedGlyphs {
  readonly places: Int32Array;
  readonly advances: Float64Array;
  readonly data: Float64Array;
  readonly bounds: Rect;
}

export interface OutlineGlyph {
  readonly outline: Float64Array;
  readonly bounds: Rect;
  readonly advance: number;
}

export const MAX_OUTLINE_GLYPHS = 65536;
const NO_OUTLINE = new Float64Array(0);

let lastId = 0;

/**
 * Some glyphs of a font. They are packed, and those of one page, except in the thread that reads a PDF. There they are
 * by their ids, and grow from page to page.
 */
export class OutlineFont implements GlyphSource {
  readonly glyphCount: number = MAX_OUTLINE_GLYPHS;
  readonly #drawn: ReadonlyMap<number, OutlineGlyph> | undefined;
  readonly #packed: PackedGlyphs | undefined;

  constructor(
    readonly id: number,
    readonly digest: string,
    readonly postscriptName: string,
    glyphs: PackedGlyphs | ReadonlyMap<number, OutlineGlyph>,
  ) {
    if ("places" in glyphs) this.#packed = glyphs;
    else this.#drawn = glyphs;
  }

  get bounds(): Rect {
    return this.#packed?.bounds ?? boundsOf(this.#drawn!.values());
  }

  get ids(): Iterable<number> {
    return this.#drawn?.keys() ?? this.packed.places.filter((_, at) => at % 3 === 0);
  }

  get count(): number {
    return this.#drawn?.size ?? this.packed.advances.length;
  }

  /** Only a font that was given them has this. */
  get packed(): PackedGlyphs {
    return this.#packed!;
  }

  /** Gives these glyphs at least. */
  pack(ids: Iterable<number>): PackedGlyphs {
    return this.#packed ?? packGlyphs(ids, this.#drawn!);
  }

  has(glyph: number): boolean {
    return this.#indexOf(glyph) >= 0;
  }

  outline(glyph: number): Float64Array {
    if (this.#drawn) return this.#drawn.get(glyph)?.outline ?? NO_OUTLINE;
    const { places, data } = this.packed;
    const index = this.#indexOf(glyph);
    return index < 0 ? NO_OUTLINE : data.subarray(places[3 * index + 1], places[3 * index + 2]);
  }

  glyphBounds(glyph: number): Rect {
    const outline = this.outline(glyph);
    return pathBounds(outline);
  }

  advance(glyph: number): number {
    return this.packed.advances[this.#indexOf(glyph)] ?? 0;
  }

  #indexOf(glyph: number): number {
    const { places, advances } = this.packed;
    const index = firstAtLeast(advances.length, (at) => places[3 * at], glyph);
    return places[3 * index] === glyph ? index : -1;
  }
}

export function glyphsOf(font: RecordedFont): GlyphSource {
  return font instanceof OutlineFont ? font : faceOf(font);
}

export function packGlyphs(wanted: Iterable<number>, drawn: ReadonlyMap<number, OutlineGlyph>): PackedGlyphs {
  const ids = Int32Array.from(wanted).sort();
  const glyphs = Array.from(ids, (id) => drawn.get(id)!);
  const places = new Int32Array(3 * glyphs.length);
  const data = new Float64Array(glyphs.reduce((length, { outline }) => length + outline.length, 0));
  let start = 0;
  glyphs.forEach(({ outline }, index) => {
    places[3 * index] = ids[index];
    places[3 * index + 1] = start;
    places[3 * index + 2] = start + outline.length;
    data.set(outline, start);
    start += outline.length;
  });
  return { places, advances: Float64Array.from(glyphs, ({ advance }) => advance), data, bounds: boundsOf(glyphs) };
}

function boundsOf(glyphs: Iterable<OutlineGlyph>): Rect {
  return Array.from(glyphs).reduce((all, { bounds }) => unite(all, bounds), EMPTY_RECT);
}

/** A worker's rasterizer sees the main thread's fonts as well as its own, so its ids are negative. */
export function nextGlyphSourceId(): number {
  return isPoolThread() ? --lastId : ++lastId;
}
