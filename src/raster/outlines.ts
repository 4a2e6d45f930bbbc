// The glyph outlines that go with a page, so that workers need neither fonts nor HarfBuzz.
import { addGlyphsUsed } from "../record/glyph-use.ts";
import type { Recording } from "../record/recording.ts";
import type { Face } from "../text/face.ts";
import { faceOf } from "../text/face-of.ts";
import { OutlineFont } from "../text/glyph-source.ts";
import type { Outlines, PackedOutlines } from "./page-data.ts";

/** A set that has grown past this is started afresh, since each page carries all of it. */
const MAX_WORDS = 2 ** 16;

/** The glyphs of a face that recent pages have used. Most pages add none, and share the packed outlines. */
class GlyphSet {
  readonly #face: Face;
  readonly #has: Uint8Array;
  #packed: PackedOutlines | undefined;

  constructor(face: Face) {
    this.#face = face;
    this.#has = new Uint8Array(face.glyphCount);
  }

  trim(): this {
    if (this.#packed && this.#packed.data.length > MAX_WORDS) this.#has.fill(0);
    return this;
  }

  add(glyph: number): void {
    if (this.#has[glyph]) return;
    this.#has[glyph] = 1;
    this.#packed = undefined;
  }

  pack(): PackedOutlines {
    if (this.#packed) return this.#packed;
    const places: number[] = [];
    const outlines: Float64Array[] = [];
    let length = 0;
    for (let glyph = this.#has.indexOf(1); glyph >= 0; glyph = this.#has.indexOf(1, glyph + 1)) {
      const outline = this.#face.outline(glyph);
      outlines.push(outline);
      places.push(glyph, length, length + outline.length);
      length += outline.length;
    }
    const data = new Float64Array(length);
    outlines.forEach((outline, index) => data.set(outline, places[3 * index + 1]));
    this.#packed = { id: this.#face.id, places: Int32Array.from(places), data };
    return this.#packed;
  }
}

const sets = new WeakMap<Face, GlyphSet>();

/** One entry for each of the recording's fonts. */
export function outlinesFor(recording: Recording): Outlines[] {
  const used = recording.fonts.map((font) => font instanceof OutlineFont ? undefined : setOf(faceOf(font)));
  if (used.some(Boolean)) addGlyphsUsed(recording, used);
  return recording.fonts.map((font, index) => {
    if (!(font instanceof OutlineFont)) return used[index]!.pack();
    return font.isPacked ? { id: font.id, places: font.packed.places, data: font.packed.data } : font;
  });
}

function setOf(face: Face): GlyphSet {
  if (!sets.has(face)) sets.set(face, new GlyphSet(face));
  return sets.get(face)!.trim();
}
