// What a copy needs to know of a font: where its glyphs land, and which of them it shows.
import { roughBounds } from "../../geometry/path-data.ts";
import { inflate, isEmpty, type Rect, rectFromEdges } from "../../geometry/rect.ts";
import { Operations } from "../content/operations.ts";
import { Dict, dictOf, type Entry, withEntries } from "../file/objects.ts";
import { unicodeMap } from "../file/unicode-map.ts";
import { decodeStream } from "../filters/decode.ts";
import { CMap } from "../fonts/cmap.ts";
import { loadFont } from "../fonts/load.ts";
import { type PdfFont, type PdfGlyph, unicodeMapOf } from "../fonts/pdf-font.ts";
import { isDamage, UNHEARD } from "../problems.ts";

/** In ems. A reader's stand-in for a font that is not embedded differs a little from ours. */
const MARGIN = 0.03;

export class CopiedFont {
  /** It has the widths, and is quick to load since it has no glyphs. */
  readonly metrics: PdfFont;
  /** False if its codes go through a CMap that only readers have, so that its widths are unknown. */
  readonly isMeasured: boolean;
  /** Those that the copy shows. */
  readonly used = new Set<PdfGlyph>();
  /** Whether more may be typed in it. */
  isOpenEnded = false;
  #whole: PdfFont | undefined;
  readonly #boxes = new Map<PdfGlyph, Rect>();

  constructor(readonly dict: Dict) {
    this.metrics = loadFont(withoutGlyphs(dict), UNHEARD);
    this.isMeasured = !this.#isComposite || new CMap(dict.get("Encoding") ?? "Identity-H").predefined === undefined;
  }

  get #isComposite(): boolean {
    return this.dict.name("Subtype") === "Type0";
  }

  /** Around a glyph's ink, in text space where the font's size is 1. */
  boxOf(glyph: PdfGlyph): Rect {
    if (!this.#boxes.has(glyph)) this.#boxes.set(glyph, this.#measure(glyph));
    return this.#boxes.get(glyph)!;
  }

  /** A map to Unicode of only the glyphs that are shown. A subset's own spells out the letters of all its pages. */
  trimmedMap(): Uint8Array | undefined {
    const glyphs = [...this.used].sort((a, b) => a.code - b.code);
    const codeBytes = this.#isComposite ? 2 : 1;
    if (this.isOpenEnded || !this.isMeasured || glyphs.some(({ length }) => length !== codeBytes)) return undefined;
    const textOf = unicodeMapOf(this.dict);
    const pairs = glyphs.map(({ code }) => [code, textOf(code) ?? ""] as const);
    return unicodeMap(pairs.filter(([, text]) => text !== ""), codeBytes);
  }

  #measure(glyph: PdfGlyph): Rect {
    const generous = rectFromEdges(-1, -1, glyph.width + 1, 1.5);
    try {
      if (this.metrics.type3Names) return this.#measureType3(glyph) ?? inflate(generous, 2 * Math.abs(glyph.width));
      this.#whole ??= loadFont(this.dict, UNHEARD);
      const outline = this.#whole.outline(glyph);
      if (!outline) return generous;
      // A space, or a letter that is there only to be found, counts as the middle of its place.
      if (outline.length === 0) {
        return inflate({ x: glyph.width / 2, y: 0.4, width: 0, height: 0 }, glyph.width / 4, 0.3);
      }
      const box = roughBounds(outline);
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
