// What the interpreter knows of a font. A glyph's id is its code in a simple font, and its CID in a composite one.
import type { Dict } from "../file/objects.ts";
import { isDamage, type Problems } from "../problems.ts";
import type { StandIn } from "./stand-ins.ts";
import { CMap } from "./cmap.ts";
import type { Names } from "./name-tables.ts";
import { programOf } from "./programs/embedded.ts";
import type { Drawing, FontProgram } from "./programs/program.ts";
import type { HanLanguage } from "../../text/han.ts";

export interface PdfGlyph {
  readonly code: number;
  /** The bytes that its code takes. */
  readonly length: number;
  readonly id: number;
  /** In text space, where the font's size is 1. */
  readonly width: number;
  /** Whether its code is the single byte 32, which takes word spacing. */
  readonly isWordSpace: boolean;
  /** Only in vertical writing: the move along y, which is mostly negative, and the glyph's position vector. */
  readonly vertical?: { readonly advance: number; readonly x: number; readonly y: number };
}

export interface PdfFont {
  /** Without a subset's tag. */
  readonly name: string;
  readonly isVertical: boolean;
  /** The bytes of each code, or 0 if they differ. */
  readonly codeLength: number;
  /** How many bytes the code at a place in a string takes. */
  lengthAt(string: Uint8Array, at: number): number;
  /** The same code gives the same object. */
  glyphOf(code: number, length: number): PdfGlyph;
  /**
   * Its outline is in text space but with y down, to be filled by the nonzero rule. It is undefined for a letter that
   * the font's stand-in lacks.
   *
   * @throws {Damage | RangeError} If the glyph is damaged.
   */
  draw(glyph: PdfGlyph): Drawing | undefined;
  /** What a glyph reads as, or "" if that is unknown. */
  textOf(glyph: PdfGlyph): string;
  /** Only for a Type 3 font, whose glyphs the interpreter draws: each code's glyph name. */
  readonly type3Names?: Names;
}

/** These build their glyphs from strokes that only their instructions put in place. */
const NEEDS_INSTRUCTIONS = /^(P?MingLi|DFKai|DF[A-Z]*(Hei|Ming|Gothic|Gyo)|DLC|HuaTian|BiauKai)/;

/** Makes the stand-in for a font that a PDF only names. Their module is large, so it is handed in. */
export type StandInMaker = (name: string, descriptor: Dict, language?: HanLanguage) => StandIn;

export function glyphsOfString(font: PdfFont, string: Uint8Array): PdfGlyph[] {
  const glyphs: PdfGlyph[] = [];
  for (let at = 0; at < string.length;) {
    const length = font.lengthAt(string, at);
    let code = 0;
    for (const end = at + length; at < end; at++) code = code * 256 + (string[at] ?? 0);
    glyphs.push(font.glyphOf(code, length));
  }
  return glyphs;
}

export function fontNameOf(dict: Dict): string {
  return (dict.name("BaseFont") ?? dict.name("Name") ?? "").replace(/^[A-Z]{6}\+/, "");
}

/** The font file that a descriptor holds, if it has one that can be read. */
export function embeddedProgram(descriptor: Dict, name: string, problems: Problems): FontProgram | undefined {
  const what = `the font ${JSON.stringify(name)}`;
  try {
    const program = programOf(descriptor, problems, what);
    if (program && !program.encoding && !program.glyphOfCid && NEEDS_INSTRUCTIONS.test(name)) {
      problems.unsupported(`${what}, which needs its hinting`);
    }
    return program;
  } catch (error) {
    if (!isDamage(error)) throw error;
    problems.damaged(`${what} cannot be read`);
  }
}

/** Reads the font's map to Unicode on first use, since a raster seldom asks. */
export function unicodeMapOf(font: Dict): (code: number) => string | undefined {
  let map: CMap | undefined;
  return (code) => {
    map ??= new CMap(font.get("ToUnicode"));
    return map.textOf(code);
  };
}

export const enum FontFlag {
  FixedPitch = 1,
  Serif = 2,
  Symbolic = 4,
  Italic = 64,
  ForceBold = 1 << 18,
}
