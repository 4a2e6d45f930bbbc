// A PDF's font turned about, to go from letters to codes.
import { type Dict, dictOf } from "../file/objects.ts";
import { nameOfText } from "../fonts/glyph-names.ts";
import type { PdfGlyph } from "../fonts/pdf-font.ts";
import { SimpleFont } from "../fonts/simple-font.ts";
import { UNHEARD } from "../problems.ts";

/** The names that forms give to the standard fonts, without always defining them. */
const SHORT_NAMES = new Map(Object.entries({ Cour: "Courier", TiRo: "Times-Roman", HeBo: "Helvetica-Bold" }));
const ALL_CODES = Uint8Array.from({ length: 256 }, (_, code) => code);
const FIRST_CODE = 32;

export class Typeface {
  readonly #glyphs = new Map<string, PdfGlyph>();

  /** It learns only the letters of `text`. */
  constructor(readonly dict: Dict, text: string) {
    const font = new SimpleFont(dict, UNHEARD);
    const glyphs: PdfGlyph[] = [];
    font.decode(ALL_CODES.subarray(FIRST_CODE), glyphs);
    for (const glyph of glyphs) {
      const letter = font.textOf(glyph);
      if (this.#glyphs.has(letter) || !`${text} `.includes(letter)) continue;
      // A subset has codes for letters whose glyphs it has lost.
      if (letter.trim() === "" || font.outline(glyph)?.length) this.#glyphs.set(letter, glyph);
    }
  }

  has(text: string): boolean {
    return [...text].every((letter) => this.#glyphs.has(letter));
  }

  /** In ems. */
  measure(text: string): number {
    return this.#glyphsOf(text).reduce((sum, { width }) => sum + width, 0);
  }

  encode(text: string): Uint8Array {
    return Uint8Array.from(this.#glyphsOf(text), ({ code }) => code);
  }

  #glyphsOf(text: string): PdfGlyph[] {
    return [...text].flatMap((letter) => this.#glyphs.get(letter) ?? []);
  }
}

/** The font that a field asks for if it has the letters, and else a standard one with codes for them. */
export function typefaceFor(font: Dict | undefined, name: string, text: string): Typeface {
  const isSimple = font && !["Type0", "Type3"].includes(font.name("Subtype") ?? "");
  const isSubset = /^[A-Z]{6}\+/.test(font?.name("BaseFont") ?? "");
  const own = isSimple && !isSubset ? new Typeface(font, text) : undefined;
  if (own?.has(text)) return own;
  const letters = [...new Set(text)].filter((letter) => letter !== " " && !needsShaping(letter));
  const Differences = [FIRST_CODE, "space", ...letters.slice(0, 255 - FIRST_CODE).map(nameOfText)];
  const BaseFont = SHORT_NAMES.get(name) ?? "Helvetica";
  return new Typeface(dictOf({ Type: "Font", Subtype: "Type1", BaseFont, Encoding: dictOf({ Differences }) }), text);
}

/** Set one after another from the left, such letters would be wrong. */
function needsShaping(letter: string): boolean {
  return /[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(letter);
}
