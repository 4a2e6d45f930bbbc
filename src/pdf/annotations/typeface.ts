// What the text of a field is set in.
import { type Dict, dictOf } from "../file/objects.ts";
import { stringSyntax } from "../file/syntax.ts";
import { textOfName } from "../fonts/glyph-names.ts";
import { WIN_ANSI } from "../fonts/name-tables.ts";
import { glyphsOfString, type PdfGlyph } from "../fonts/pdf-font.ts";
import { SimpleFont } from "../fonts/simple-font.ts";
import { UNHEARD } from "../problems.ts";
import { ShapedTypeface } from "./shaped-typeface.ts";
import type { Sketch } from "./sketch.ts";
import { standInFor } from "../fonts/stand-ins.ts";

export interface Typeface {
  has(text: string): boolean;
  /** In ems. */
  measure(text: string): number;
  /** Shows each piece from its place, within a text object. */
  write(sketch: Sketch, size: number, pieces: readonly (readonly [text: string, x: number, y: number])[]): void;
}

/** The names that forms give to the standard fonts, without always defining them. */
const SHORT_NAMES = new Map(Object.entries({ Cour: "Courier", TiRo: "Times-Roman", HeBo: "Helvetica-Bold" }));
const ALL_CODES = Uint8Array.from({ length: 256 }, (_, code) => code);
const FIRST_CODE = 32;
/** Set one after another from the left, such letters would be wrong. */
const NEEDS_SHAPING = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Mark}]/u;

/** A PDF's font turned about, to go from letters to codes. */
class SimpleTypeface implements Typeface {
  readonly #glyphs = new Map<string, PdfGlyph>();

  /** It learns only the letters of `text`. */
  constructor(readonly dict: Dict, text: string) {
    const font = new SimpleFont(dict, UNHEARD, standInFor);
    for (const glyph of glyphsOfString(font, ALL_CODES.subarray(FIRST_CODE))) {
      const letter = font.textOf(glyph);
      if (this.#glyphs.has(letter) || !`${text} `.includes(letter)) continue;
      // A subset has codes for letters whose glyphs it has lost.
      if (letter.trim() === "" || font.draw(glyph)?.outline.length) this.#glyphs.set(letter, glyph);
    }
  }

  has(text: string): boolean {
    return [...text].every((letter) => this.#glyphs.has(letter));
  }

  measure(text: string): number {
    return this.#glyphsOf(text).reduce((sum, { width }) => sum + width, 0);
  }

  write(...[sketch, size, pieces]: Parameters<Typeface["write"]>): void {
    sketch.setFont(this.dict, size);
    for (const [text, x, y] of pieces) {
      const codes = Uint8Array.from(this.#glyphsOf(text), ({ code }) => code);
      sketch.put(`Tm ${stringSyntax(codes)} Tj`, 1, 0, 0, 1, x, y);
    }
  }

  #glyphsOf(text: string): PdfGlyph[] {
    return [...text].flatMap((letter) => this.#glyphs.get(letter) ?? []);
  }
}

/** The font that a field asks for, or else a standard one, if every reader would have the letters in it. */
export function typefaceFor(font: Dict | undefined, name: string, text: string): Typeface {
  const isSimple = font && !["Type0", "Type3"].includes(font.name("Subtype") ?? "");
  const isSubset = /^[A-Z]{6}\+/.test(font?.name("BaseFont") ?? "");
  const isEmbedded = [...font?.dict("FontDescriptor")?.entries.keys() ?? []].some((key) => key.startsWith("FontFile"));
  const western = new Set(WIN_ANSI.map((glyph) => textOfName(glyph ?? "")));
  const isWestern = [...text].every((letter) => western.has(letter));
  const BaseFont = SHORT_NAMES.get(name) ?? "Helvetica";
  const candidates = [
    isSimple && !isSubset && (isWestern || (isEmbedded && !NEEDS_SHAPING.test(text))) && font,
    isWestern && dictOf({ Type: "Font", Subtype: "Type1", BaseFont, Encoding: "WinAnsiEncoding" }),
  ];
  for (const dict of candidates) {
    const face = dict && new SimpleTypeface(dict, text);
    if (face && face.has(text)) return face;
  }
  return new ShapedTypeface(font?.name("BaseFont") ?? name);
}
