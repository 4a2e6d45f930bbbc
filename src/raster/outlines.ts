// The glyph outlines that go with a page, so that workers need neither fonts nor HarfBuzz. A worker keeps them, and is
// sent only those that it lacks.
import { addGlyphsUsed } from "../record/glyph-use.ts";
import type { Recording } from "../record/recording.ts";
import type { Face } from "../text/face.ts";
import { faceOf } from "../text/face-of.ts";
import { OutlineFont } from "../text/glyph-source.ts";
import type { OutlineDelivery } from "./outline-store.ts";
import type { Outlines } from "./page-data.ts";

/** Some glyphs of a font, among them all that a page uses. It may grow, and then keeps their order. */
export interface ListedOutlines extends Outlines {
  readonly ids: Iterable<number>;
  readonly count: number;
}

/** In words. A worker that holds more starts afresh. */
const MAX_HELD = 2 ** 21;
/** What a glyph counts for, beside its outline. */
const GLYPH_WORDS = 16;
/** A set that has more is started afresh, since a new worker is sent all of it. */
const MAX_LISTED = 2048;

/** The glyphs of a face that recent pages have used. */
class GlyphSet implements ListedOutlines {
  readonly #outlines = new Map<number, Float64Array>();
  /** It is quicker to ask than the map is. */
  readonly #has: Uint8Array;

  constructor(private readonly face: Face) {
    this.#has = new Uint8Array(face.glyphCount);
  }

  get id(): number {
    return this.face.id;
  }

  get ids(): Iterable<number> {
    return this.#outlines.keys();
  }

  get count(): number {
    return this.#outlines.size;
  }

  add(glyph: number): void {
    if (this.#has[glyph]) return;
    this.#outlines.set(glyph, this.face.outline(glyph));
    this.#has[glyph] = 1;
  }

  outline(glyph: number): Float64Array {
    return this.#outlines.get(glyph)!;
  }
}

const sets = new WeakMap<Face, GlyphSet>();

/** One entry for each of the recording's fonts. */
export function outlinesFor(recording: Recording): ListedOutlines[] {
  const used = recording.fonts.map((font) => font instanceof OutlineFont ? undefined : setOf(faceOf(font)));
  if (used.some(Boolean)) addGlyphsUsed(recording, used);
  return recording.fonts.map((font, index) => used[index] ?? font as OutlineFont);
}

function setOf(face: Face): GlyphSet {
  if ((sets.get(face)?.count ?? Infinity) > MAX_LISTED) sets.set(face, new GlyphSet(face));
  return sets.get(face)!;
}

/** What one worker has been sent. */
export class SentOutlines {
  #glyphs = new Map<number, Set<number>>();
  /** How many each list had when it was last gone through. */
  #counts = new WeakMap<ListedOutlines, number>();
  #words = 0;

  deliveryFor(fonts: readonly ListedOutlines[]): OutlineDelivery {
    const startsAfresh = this.#words > MAX_HELD;
    if (startsAfresh) {
      this.#glyphs = new Map();
      this.#counts = new WeakMap();
      this.#words = 0;
    }
    const places: number[] = [];
    const outlines: Float64Array[] = [];
    let length = 0;
    for (const font of fonts.filter((font) => this.#counts.get(font) !== font.count)) {
      this.#counts.set(font, font.count);
      const sent = this.#glyphs.get(font.id) ?? new Set();
      this.#glyphs.set(font.id, sent);
      for (const glyph of font.ids) {
        if (sent.has(glyph)) continue;
        sent.add(glyph);
        outlines.push(font.outline(glyph));
        places.push(font.id, glyph, length);
        length += outlines.at(-1)!.length;
      }
    }
    const data = new Float64Array(length);
    outlines.forEach((outline, index) => data.set(outline, places[3 * index + 2]));
    this.#words += length + GLYPH_WORDS * outlines.length;
    return { startsAfresh, places: Int32Array.from(places), data };
  }
}
