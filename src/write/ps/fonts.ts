// Type 3 fonts of the glyphs that one page uses. A page carries its own, so that it can be printed without the others.
import { Path, visitData } from "../../base/geometry/path.ts";
import { EMPTY_RECT, type Rect, unite } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf, type GlyphSource } from "../../text/glyph-source.ts";
import { pathOperators } from "./syntax.ts";

export interface Character {
  readonly font: string;
  readonly code: number;
}

interface Type3Font {
  readonly name: string;
  readonly face: GlyphSource;
  /** In the order of their codes. */
  readonly glyphs: { readonly id: number; readonly text: string }[];
}

const Y_UP = Transform.identity.scale(1, -1);
const CODES = 256;
const UNITS_PER_EM = 1000;
/** So that a glyph's name keeps within 127 characters. */
const MAX_TEXT = 14;
/** What a glyph stands for when another of its cluster has the text. */
const ZERO_WIDTH_SPACE = "\u200b";

export class PageFonts {
  readonly #fonts: Type3Font[] = [];
  readonly #newest = new Map<GlyphSource, Type3Font>();
  readonly #characters = new Map<string, Character>();

  /** The font and code of each of a run's glyphs. */
  encode(run: RecordedRun): Character[] {
    const face = glyphsOf(run.font);
    return textsOfGlyphs(run).map((text, index) => {
      const id = run.glyphs[index * GLYPH_STRIDE];
      const key = `${face.id} ${id} ${text}`;
      if (!this.#characters.has(key)) {
        const { name, glyphs } = this.#fontWithRoom(face);
        this.#characters.set(key, { font: name, code: glyphs.push({ id, text }) - 1 });
      }
      return this.#characters.get(key)!;
    });
  }

  definitions(): string[] {
    return this.#fonts.map(define);
  }

  #fontWithRoom(face: GlyphSource): Type3Font {
    let font = this.#newest.get(face);
    if (!font || font.glyphs.length === CODES) {
      font = { name: `F${this.#fonts.length}`, face, glyphs: [] };
      this.#fonts.push(font);
      this.#newest.set(face, font);
    }
    return font;
  }
}

/** The first glyph of each cluster has the cluster's text. */
function textsOfGlyphs({ glyphs, count, text, rightToLeft }: RecordedRun): string[] {
  const clusters = Array.from({ length: count }, (_, index) => glyphs[index * GLYPH_STRIDE + 3]);
  const starts = [...new Set(clusters)].sort((a, b) => a - b);
  const texts = new Map(starts.map((start, index) => [start, text.slice(start, starts[index + 1])]));
  return clusters.map((cluster) => {
    const own = texts.get(cluster)?.slice(0, MAX_TEXT) || ZERO_WIDTH_SPACE;
    texts.delete(cluster);
    // Readers reverse right-to-left text by the character, even within a ligature.
    return rightToLeft ? [...own].reverse().join("") : own;
  });
}

function define({ name, face, glyphs }: Type3Font): string {
  const names = glyphs.map(({ text }, code) => glyphName(text, code));
  const procedures = glyphs.map(({ id }, code) => {
    const outline = face.outline(id);
    const glyph = new Path();
    visitData(outline, 0, outline.length, glyph);
    const path = pathOperators(glyph.transformed(Y_UP), units);
    return `${names[code]} {${units(face.advance(id))} 0 ${edges(face.glyphBounds(id))} setcachedevice\n${path}f}\n`;
  });
  const box = glyphs.reduce((all, { id }) => unite(all, face.glyphBounds(id)), EMPTY_RECT);
  return `/${name} [${names.join("\n")}]\n` +
    `<< /.notdef {0 0 setcharwidth}\n${procedures.join("")}>>\n[${edges(box)}] Font\n`;
}

/** By Adobe's convention, from which a converter to PDF learns the text. The suffix tells variants apart. */
function glyphName(text: string, code: number): string {
  const parts = [...text].map((character) => {
    const hex = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    return (hex.length > 4 ? "u" : "uni") + hex;
  });
  return `/${parts.join("_")}.${code}`;
}

function units(ems: number): number {
  return Math.round(ems * UNITS_PER_EM * 10) / 10;
}

function edges({ x, y, width, height }: Rect): string {
  return [x, -y - height, x + width, -y].map(units).join(" ");
}
