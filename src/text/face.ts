import { pathBounds } from "../base/geometry/path-data.ts";
import { type Rect, rectFromEdges } from "../base/geometry/rect.ts";
import { digestOf } from "../host/digest.ts";
import { BoundedCache } from "../base/cache.ts";
import type { Description } from "./description.ts";
import { harfBuzz } from "./harfbuzz.ts";
import { drawOutline } from "./outline.ts";
import { ResidentFont } from "./resident-font.ts";
import { invalidFont, type Sfnt, tagNumber } from "./sfnt.ts";
import { utf8 } from "../base/bytes.ts";
import { nextGlyphSourceId } from "./glyph-source.ts";

/** A font file that has been opened at one face, and a place on that face's axes. */
export interface FaceSource {
  readonly bytes: Uint8Array;
  readonly index: number;
  /** In the order of the tags, within each axis's range, and without the axes that are at their default. */
  readonly variations: Readonly<Record<string, number>>;
  readonly sfnt: Sfnt;
  readonly description: Description;
  /** What an error calls the file. */
  readonly name: string;
}

const GLYPH_IDS = 65536;
const HEAD_MAGIC = 0x5f0f3cf5;
const outlines = new BoundedCache<number, Float64Array>(16 * 2 ** 20);
const dropped = new FinalizationRegistry<ResidentFont>((resident) => resident.release());

/** The glyphs and measures behind a Font. Lengths are in ems, and y grows downward from the baseline. */
export class Face {
  /** Unique in the process, and never used again. */
  readonly id: number = nextGlyphSourceId();
  readonly bytes: Uint8Array;
  readonly index: number;
  readonly variations: Readonly<Record<string, number>>;
  readonly sfnt: Sfnt;
  readonly resident: ResidentFont;
  readonly unitsPerEm: number;
  readonly glyphCount: number;
  readonly postscriptName: string;
  readonly isCff: boolean;
  /** Whether some glyphs may be pictures and have no outline. */
  readonly hasColor: boolean;
  /** Above the baseline, so positive. */
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  /** Above the baseline, so positive. */
  readonly capHeight: number;
  readonly xHeight: number;
  /** In degrees anticlockwise from upright, as PDF has it: an italic's is negative. */
  readonly italicAngle: number;
  /** The y of the underline's top edge. */
  readonly underlinePosition: number;
  readonly underlineThickness: number;
  /** The y of the strike-out's top edge, which is negative. */
  readonly strikeOutPosition: number;
  readonly strikeOutThickness: number;
  #digest: string | undefined;
  readonly #glyphBounds = new Map<number, Rect>();
  #bounds: Rect | undefined;

  constructor({ bytes, index, variations, sfnt, description, name }: FaceSource) {
    const head = sfnt.view("head")!;
    this.unitsPerEm = head.getUint16(18);
    this.glyphCount = sfnt.view("maxp")!.getUint16(4);
    if (head.getUint32(12) !== HEAD_MAGIC || this.unitsPerEm < 16 || this.unitsPerEm > 16384) {
      throw invalidFont(name, 'its "head" table is damaged');
    }
    if (this.glyphCount === 0) throw invalidFont(name, "it has no glyphs");
    this.bytes = bytes;
    this.index = index;
    this.variations = variations;
    this.sfnt = sfnt;
    this.postscriptName = description.postscriptName;
    this.isCff = sfnt.isCff;
    this.hasColor = sfnt.hasColor;
    this.italicAngle = variations.slnt ?? (sfnt.view("post", 8)?.getInt32(4) ?? 0) / 65536;
    this.resident = new ResidentFont(bytes, index, variations);
    dropped.register(this, this.resident);

    this.ascent = this.#metric("hasc");
    this.descent = Math.abs(this.#metric("hdsc"));
    this.lineGap = Math.max(0, this.#metric("hlgp"));
    this.capHeight = this.#metric("cpht");
    this.xHeight = this.#metric("xhgt") || 0.5;
    // Some fonts leave these at zero.
    this.underlinePosition = -this.#metric("undo") || 0.1;
    this.underlineThickness = Math.abs(this.#metric("unds")) || 0.05;
    this.strikeOutPosition = -this.#metric("stro") || -0.3;
    this.strikeOutThickness = Math.abs(this.#metric("strs")) || this.underlineThickness;
  }

  /** The same for the same content, index and variations, in any process. */
  get digest(): string {
    this.#digest ??= digestOf(
      utf8(JSON.stringify([digestOf(this.bytes), this.index, this.variations])),
    );
    return this.#digest;
  }

  /** A box around every glyph, as the font states it. */
  get bounds(): Rect {
    this.#bounds ??= this.#readBounds();
    return this.#bounds;
  }

  /** Path data with its origin on the baseline, to be filled by the nonzero rule. It is shared: do not change it. */
  outline(glyph: number): Float64Array {
    const key = this.id * GLYPH_IDS + glyph;
    if (!(glyph >= 0 && glyph < this.glyphCount)) return new Float64Array(0);
    const known = outlines.get(key);
    if (known) return known;
    const outline = drawOutline(this.resident.font, glyph, this.unitsPerEm);
    return outlines.set(key, outline, outline.byteLength);
  }

  glyphBounds(glyph: number): Rect {
    if (!this.#glyphBounds.has(glyph)) this.#glyphBounds.set(glyph, pathBounds(this.outline(glyph)));
    return this.#glyphBounds.get(glyph)!;
  }

  advance(glyph: number): number {
    return harfBuzz().c.hb_font_get_glyph_h_advance(this.resident.font, glyph) / this.unitsPerEm;
  }

  /** A character's glyph before any shaping, or 0 if the font has none. */
  glyphOf(codePoint: number): number {
    const hb = harfBuzz();
    return hb.c.hb_font_get_nominal_glyph(this.resident.font, codePoint, hb.result) ? hb.int32[hb.result >> 2] : 0;
  }

  #metric(tag: string): number {
    const hb = harfBuzz();
    hb.c.hb_ot_metrics_get_position_with_fallback(this.resident.font, tagNumber(tag), hb.result);
    return hb.int32[hb.result >> 2] / this.unitsPerEm;
  }

  #readBounds(): Rect {
    const head = this.sfnt.view("head")!;
    let [left, bottom, right, top] = [36, 38, 40, 42].map((at) => head.getInt16(at));
    // The stated box is that of the default instance, and a heavier or wider one reaches beyond it.
    if (Object.keys(this.variations).length > 0) {
      const hb = harfBuzz();
      for (let glyph = 0; glyph < this.glyphCount; glyph++) {
        if (!hb.c.hb_font_get_glyph_extents(this.resident.font, glyph, hb.result)) continue;
        const [x, y, width, height] = hb.int32.subarray(hb.result >> 2, (hb.result >> 2) + 4);
        left = Math.min(left, x - 1);
        right = Math.max(right, x + width + 1);
        top = Math.max(top, y + 1);
        bottom = Math.min(bottom, y + height - 1);
      }
    }
    const em = this.unitsPerEm;
    return rectFromEdges(left / em, -top / em, right / em, -bottom / em);
  }
}
