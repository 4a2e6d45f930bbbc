// Fonts for embedding. Pages go out before the subset is known, so codes are given out in the order of first use.
import { type Rect, unite } from "../../base/geometry/rect.ts";
import { digestOf } from "../../host/digest.ts";
import { latin1 } from "../../base/bytes.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { Face } from "../../text/face.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf, type GlyphSource, type RecordedFont } from "../../text/glyph-source.ts";
import { subsetFace } from "../../text/subset.ts";
import { compactFont } from "./cff.ts";
import { NO_TEXT, unicodeMap } from "../../pdf/file/unicode-map.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import type { ObjectStore } from "./store.ts";

/** The codes that a font can give out. Code 0 is the missing glyph, and is never drawn. */
export const MAX_CODES = 65534;
const SYMBOLIC = 4;
const ITALIC = 64;
/** For a font that is only outlines. Readers use them to mark selected text. */
const GLYPH_IDS = 2 ** 16;
const DEFAULT_METRICS = { italicAngle: 0, ascent: 0.8, descent: 0.2, capHeight: 0.7 };

/** A code stands for a glyph together with its text, so one glyph can be copied as several texts. */
export class EmbeddedFont {
  /** By code, in whole thousandths of an em, since some readers drop a width's fraction. */
  readonly widths: number[];
  readonly #glyphs = [0];
  readonly #texts = [""];
  readonly #codes = new Map<string, number>();
  /** By glyph: the code unit that it last stood for in the high half, and the code for that in the low. */
  #latest = new Int32Array(0);
  /** By code. Each page of a PDF brings only the outlines that it uses, so they are kept as they come. */
  readonly #outlines: Float32Array[] = [new Float32Array()];
  #source: GlyphSource;
  #bounds: Rect;

  constructor(readonly id: number, source: GlyphSource) {
    this.#source = source;
    this.#bounds = source.bounds;
    this.widths = [Math.round(1000 * source.advance(0))];
  }

  /** Says where the glyphs that follow are found. */
  readFrom(source: GlyphSource): void {
    this.#source = source;
    this.#bounds = unite(this.#bounds, source.bounds);
  }

  /** Writes a run's codes if each glyph stands for one code unit, the same as when it was last seen. Says if so. */
  knownCodes({ glyphs, text, count }: RecordedRun, codes: Uint16Array): boolean {
    if (count !== text.length) return false;
    const latest = this.#latest;
    const stride = GLYPH_STRIDE;
    for (let index = 0, at = 0; index < count; index++, at += stride) {
      const glyph = glyphs[at] | 0;
      const known = glyph < latest.length ? latest[glyph] : 0;
      if (known === 0 || (known >> 16 & 0xffff) !== text.charCodeAt(index) || glyphs[at + 3] !== index) return false;
      codes[index] = known;
    }
    return true;
  }

  codeOfUnit(glyph: number, unit: number): number {
    const known = this.#latest[glyph] ?? 0;
    if (known !== 0 && known >>> 16 === unit) return known & 0xffff;
    const code = this.codeOf(glyph, String.fromCharCode(unit));
    if (glyph >= this.#latest.length && glyph < GLYPH_IDS) {
      const longer = new Int32Array(2 * (glyph + 1));
      longer.set(this.#latest);
      this.#latest = longer;
    }
    this.#latest[glyph] = unit << 16 | code;
    return code;
  }

  codeOf(glyph: number, text: string): number {
    const key = `${glyph} ${text}`;
    let code = this.#codes.get(key);
    if (code === undefined) {
      code = this.#glyphs.push(glyph) - 1;
      this.#codes.set(key, code);
      // No reader should copy these, and PDF/UA forbids them.
      this.#texts.push(text.replace(/[\0\ufeff\ufffe]/g, NO_TEXT));
      this.widths.push(Math.round(1000 * this.#source.advance(glyph)));
      if (!(this.#source instanceof Face)) this.#outlines.push(Float32Array.from(this.#source.outline(glyph)));
    }
    return code;
  }

  write(store: ObjectStore): void {
    const source = this.#source;
    const bounds = this.#bounds;
    const name = this.#subsetName();
    const BaseFont = verbatim(`/${name}`);
    const { archivalPart = 0, isAccessible } = store.standard;
    // PDF/A-2 and PDF/UA forbid showing a font's first glyph. In a font that is written anew, its shape is just another's.
    const showsMissing = this.#glyphs.includes(0, 1);
    const isTrueType = source instanceof Face && !source.isCff && !showsMissing;
    const { file, entries } = isTrueType ? this.#writeTrueType(store, source) : this.#writeCff(store, name);
    const face = source instanceof Face ? source : DEFAULT_METRICS;
    const inThousandths = (ems: number): number => Math.round(1000 * ems);
    const descriptor = store.add({
      Type: "FontDescriptor",
      FontName: BaseFont,
      Flags: SYMBOLIC | (face.italicAngle ? ITALIC : 0),
      FontBBox: [bounds.x, -bounds.y - bounds.height, bounds.x + bounds.width, -bounds.y].map(inThousandths),
      ItalicAngle: face.italicAngle,
      Ascent: inThousandths(face.ascent),
      Descent: -inThousandths(face.descent),
      CapHeight: inThousandths(face.capHeight),
      // It is required, but matters only to a reader that substitutes the font.
      StemV: 80,
      // Only PDF/A-1 asks for it, which a copy may claim too.
      CIDSet: archivalPart > 1 || isAccessible ? undefined : ref(store.stream({}, firstBits(this.#glyphs.length))),
      ...file,
    });
    const descendant = store.add({
      Type: "Font",
      ...entries,
      BaseFont,
      CIDSystemInfo: { Registry: verbatim("(Adobe)"), Ordering: verbatim("(Identity)"), Supplement: 0 },
      FontDescriptor: ref(descriptor),
      // PDF 1.4 limits the length of an array.
      W: inGroups(this.widths, 4096).flatMap((widths, index) => [index * 4096, widths]),
    });
    store.add({
      Type: "Font",
      Subtype: "Type0",
      BaseFont,
      Encoding: "Identity-H",
      DescendantFonts: [ref(descendant)],
      ToUnicode: ref(store.stream({}, unicodeMap([...this.#texts.entries()].slice(1), 2))),
    }, this.id);
  }

  #writeCff(store: ObjectStore, name: string): { file: Entries; entries: Entries } {
    const source = this.#source;
    const outlines = source instanceof Face
      ? this.#glyphs.map((glyph) => source.outline(glyph))
      : this.#outlines.map((outline) => Float64Array.from(outline));
    const id = store.stream({ Subtype: "CIDFontType0C" }, compactFont(name, this.#bounds, outlines, this.widths));
    return { file: { FontFile3: ref(id) }, entries: { Subtype: "CIDFontType0" } };
  }

  #writeTrueType(store: ObjectStore, face: Face): { file: Entries; entries: Entries } {
    const { bytes, newIds } = subsetFace(face, this.#glyphs, { keepGlyphIds: false });
    const map = Uint8Array.from(this.#glyphs.flatMap((glyph) => [newIds.get(glyph)! >> 8, newIds.get(glyph)! & 255]));
    return {
      file: { FontFile2: ref(store.stream({ Length1: bytes.length }, bytes)) },
      entries: { Subtype: "CIDFontType2", CIDToGIDMap: ref(store.stream({}, map)) },
    };
  }

  /** Six capitals that differ between subsets, and the font's name without what could end a PDF name. */
  #subsetName(): string {
    const digest = digestOf(latin1(this.#source.digest + this.#glyphs.join()));
    const tag = digest.slice(0, 12).replace(/../g, (byte) => String.fromCharCode(65 + parseInt(byte, 16) % 26));
    return `${tag}+${this.#source.postscriptName.replace(/[^\w.-]/g, "").slice(0, 63) || "Font"}`;
  }
}

export class Fonts {
  readonly #store: ObjectStore;
  readonly #all: EmbeddedFont[] = [];
  readonly #byDigest = new Map<string, EmbeddedFont>();
  #lastGiven: RecordedFont | undefined;
  #last: EmbeddedFont | undefined;

  constructor(store: ObjectStore) {
    this.#store = store;
  }

  /** The embedded font for the same content, with room for `count` more codes. */
  withRoom(given: RecordedFont, count: number): EmbeddedFont {
    let font = given === this.#lastGiven ? this.#last : this.#byDigest.get(glyphsOf(given).digest);
    if (!font || font.widths.length - 1 + count > MAX_CODES) {
      font = new EmbeddedFont(this.#store.file.reserve(), glyphsOf(given));
      this.#all.push(font);
      this.#byDigest.set(glyphsOf(given).digest, font);
    }
    if (given !== this.#lastGiven) font.readFrom(glyphsOf(given));
    this.#lastGiven = given;
    this.#last = font;
    return this.#last;
  }

  write(): void {
    for (const font of this.#all) font.write(this.#store);
  }
}

function inGroups<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

function firstBits(count: number): Uint8Array {
  return Uint8Array.from({ length: Math.ceil(count / 8) }, (_, at) => 0xff00 >> Math.min(8, count - 8 * at));
}
