// What a copy needs to know of a font: where its glyphs land, and which of them it shows.
import { inflate, isEmpty, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Operations } from "../content/operations.ts";
import type { TextState } from "./text-state.ts";
import { Dict, dictOf, type Entry, withEntries } from "../file/objects.ts";
import { unicodeMap } from "../file/unicode-map.ts";
import { decodeStream } from "../filters/decode.ts";
import { CMap } from "../fonts/cmap.ts";
import { loadFont } from "../fonts/load.ts";
import { glyphsOfString, type PdfFont, type PdfGlyph, unicodeMapOf } from "../fonts/pdf-font.ts";
import { isDamage, UNHEARD } from "../problems.ts";
import { standInFor } from "../fonts/stand-ins.ts";

/** In ems. A reader's stand-in for a font that is not embedded differs a little from ours. */
const MARGIN = 0.03;
const SPACE = 32;

/** Before the horizontal stretch. */
export function advanceOf({ width, vertical, isWordSpace }: PdfGlyph, state: TextState): number {
  return (vertical?.advance ?? width) * state.fontSize + state.characterSpacing + (isWordSpace ? state.wordSpacing : 0);
}

export class CopiedFont {
  /** It has the widths, and is quick to load since it has no glyphs. */
  readonly metrics: PdfFont;
  /** False if its codes go through a CMap that is missing, so that its widths are unknown. */
  readonly isMeasured: boolean;
  /** Whether the copy may show any of its glyphs, as when more can be typed in it. */
  isOpenEnded = false;
  readonly #codeBytes: 1 | 2;
  /** By code, whether the copy shows it. */
  readonly #used: Uint8Array;
  /** Whether all its codes have that length, and it is written across. Its strings then need no decoding. */
  readonly #isPlain: boolean;
  /** By code, as far as they are known. */
  #widths = new Float64Array(0);
  #whole: PdfFont | undefined;
  readonly #boxes = new Map<PdfGlyph, Rect>();

  constructor(readonly dict: Dict) {
    this.metrics = loadFont(withoutGlyphs(dict), UNHEARD, standInFor);
    this.#codeBytes = dict.name("Subtype") === "Type0" ? 2 : 1;
    this.#used = new Uint8Array(256 ** this.#codeBytes);
    this.#isPlain = this.#codeBytes === 1 || dict.name("Encoding") === "Identity-H";
    this.isMeasured = this.#codeBytes === 1 || new CMap(dict.get("Encoding") ?? "Identity-H").unknown === undefined;
  }

  /** How far a string moves the pen, before the horizontal stretch. */
  advanceOf(string: Uint8Array, state: TextState): number {
    const step = this.#codeBytes;
    if (!this.#isPlain || string.length % step !== 0) {
      return this.glyphsOf(string).reduce((sum, glyph) => sum + advanceOf(glyph, state), 0);
    }
    let width = 0;
    let spaces = 0;
    for (let at = 0; at < string.length; at += step) {
      const code = step === 1 ? string[at] : string[at] << 8 | string[at + 1];
      width += (code < this.#widths.length && this.#widths[code]) || this.#learn(code, string.subarray(at, at + step));
      if (step === 1 && code === SPACE) spaces++;
    }
    return width * state.fontSize + string.length / step * state.characterSpacing + spaces * state.wordSpacing;
  }

  glyphsOf(string: Uint8Array): PdfGlyph[] {
    return glyphsOfString(this.metrics, string);
  }

  useAll(string: Uint8Array): void {
    const used = this.#used;
    if (!this.#isPlain) this.glyphsOf(string).forEach((glyph) => this.use(glyph));
    else if (this.#codeBytes === 1) { for (let at = 0; at < string.length; at++) used[string[at]] = 1; }
    else for (let at = 0; at < string.length; at += 2) used[string[at] << 8 | string[at + 1]] = 1;
  }

  use({ code, length }: PdfGlyph): void {
    if (length === this.#codeBytes) this.#used[code] = 1;
    else this.isOpenEnded = true;
  }

  /** Around a glyph's ink, in text space where the font's size is 1. */
  boxOf(glyph: PdfGlyph): Rect {
    if (!this.#boxes.has(glyph)) this.#boxes.set(glyph, this.#measure(glyph));
    return this.#boxes.get(glyph)!;
  }

  /** A map to Unicode of only the glyphs that are shown. A subset's own spells out the letters of all its pages. */
  trimmedMap(): Uint8Array | undefined {
    if (this.isOpenEnded || !this.isMeasured) return undefined;
    const textOf = unicodeMapOf(this.dict);
    const pairs: [number, string][] = [];
    for (let code = this.#used.indexOf(1); code >= 0; code = this.#used.indexOf(1, code + 1)) {
      const text = textOf(code);
      if (text) pairs.push([code, text]);
    }
    return unicodeMap(pairs, this.#codeBytes);
  }

  #learn(code: number, string: Uint8Array): number {
    if (code >= this.#widths.length) {
      const longer = new Float64Array(2 * (code + 1));
      longer.set(this.#widths);
      this.#widths = longer;
    }
    this.#widths[code] = this.glyphsOf(string)[0].width;
    return this.#widths[code];
  }

  #measure(glyph: PdfGlyph): Rect {
    const generous = rectFromEdges(-1, -1, glyph.width + 1, 1.5);
    try {
      if (this.metrics.type3Names) return this.#measureType3(glyph) ?? inflate(generous, 2 * Math.abs(glyph.width));
      this.#whole ??= loadFont(this.dict, UNHEARD, standInFor);
      const drawing = this.#whole.draw(glyph);
      if (!drawing) return generous;
      const { outline, bounds: box } = drawing;
      // A space, or a letter that is there only to be found, counts as the middle of its place.
      if (outline.length === 0) {
        return inflate({ x: glyph.width / 2, y: 0.4, width: 0, height: 0 }, glyph.width / 4, 0.3);
      }
      return inflate({ ...box, y: -box.y - box.height }, MARGIN);
    } catch (error) {
      if (isDamage(error)) return generous;
      throw error;
    }
  }

  #measureType3({ code }: PdfGlyph): Rect | undefined {
    const procedure = this.dict.dict("CharProcs")?.stream(this.metrics.type3Names![code] ?? "");
    const first = new Operations(procedure ? decodeStream(procedure) : new Uint8Array());
    const stated = first.next() && first.operator === "d1"
      ? dictOf({ box: first.operands.slice(2, 6) }).rect("box")
      : undefined;
    const box = [stated, this.dict.rect("FontBBox")].find((rect) => rect && !isEmpty(rect));
    return box && this.dict.matrix("FontMatrix").mapRect(box);
  }
}

/** The same widths, on a standard font. One that states no widths needs its glyphs for them. */
function withoutGlyphs(font: Dict): Dict {
  const bare = (dict: Dict, more: Record<string, Entry>): Dict => withEntries(dict, { BaseFont: "Helvetica", ...more });
  if (font.name("Subtype") === "Type0") {
    const descendant = font.list("DescendantFonts").find((item) => item instanceof Dict) ?? new Dict();
    return bare(font, { DescendantFonts: [bare(descendant, { FontDescriptor: null, CIDToGIDMap: null })] });
  }
  const MissingWidth = font.dict("FontDescriptor")?.number("MissingWidth") ?? 0;
  return font.array("Widths")?.length ? bare(font, { FontDescriptor: dictOf({ MissingWidth }) }) : font;
}
