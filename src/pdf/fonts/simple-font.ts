// Fonts with one byte a glyph: Type 1, TrueType and Type 3.
import { Dict } from "../file/objects.ts";
import type { Problems } from "../problems.ts";
import { findGlyph, textOfName } from "./glyph-names.ts";
import { MAC_EXPERT, MAC_ROMAN, type Names, STANDARD, WIN_ANSI } from "./name-tables.ts";
import {
  embeddedProgram,
  FontFlag,
  fontNameOf,
  type PdfFont,
  type PdfGlyph,
  type StandInMaker,
  unicodeMapOf,
} from "./pdf-font.ts";
import { type Drawing, type FontProgram, NO_DRAWING } from "./programs/program.ts";
import type { StandIn } from "./stand-ins.ts";

const ENCODINGS = new Map(Object.entries({
  StandardEncoding: STANDARD,
  WinAnsiEncoding: WIN_ANSI,
  MacRomanEncoding: MAC_ROMAN,
  MacExpertEncoding: MAC_EXPERT,
}));
/** Where a symbolic TrueType font may have its codes. */
const SYMBOL_PAGES = [0xf000, 0, 0xf100, 0xf200];
const SPACE = 32;

export class SimpleFont implements PdfFont {
  readonly name: string;
  readonly isVertical = false;
  readonly codeLength = 1;
  readonly type3Names?: Names;
  readonly #dict: Dict;
  readonly #descriptor: Dict;
  readonly #program: FontProgram | undefined;
  readonly #standIn: StandIn | undefined;
  readonly #names: Names;
  readonly #widths: readonly unknown[] | undefined;
  readonly #glyphs: PdfGlyph[] = [];
  readonly #unicodeOf: (code: number) => string | undefined;

  constructor(dict: Dict, problems: Problems, standInFor: StandInMaker) {
    const isType3 = dict.name("Subtype") === "Type3";
    this.name = fontNameOf(dict);
    this.#dict = dict;
    this.#descriptor = dict.dict("FontDescriptor") ?? new Dict();
    this.#program = isType3 ? undefined : embeddedProgram(this.#descriptor, this.name, problems);
    this.#standIn = isType3 || this.#program ? undefined : standInFor(this.name, this.#descriptor);
    this.#standIn?.confess(problems);
    this.#names = this.#readEncoding();
    this.#widths = dict.array("Widths");
    this.#unicodeOf = unicodeMapOf(dict);
    if (isType3) this.type3Names = this.#names;
  }

  lengthAt(): number {
    return 1;
  }

  glyphOf(code: number): PdfGlyph {
    this.#glyphs[code] ??= { code, length: 1, id: code, width: this.#widthOf(code), isWordSpace: code === SPACE };
    return this.#glyphs[code];
  }

  draw({ code, width }: PdfGlyph): Drawing | undefined {
    return this.#draw(code, width);
  }

  textOf({ code }: PdfGlyph): string {
    const guess = code >= SPACE && code < 127 ? String.fromCharCode(code) : "";
    return this.#unicodeOf(code) ?? (textOfName(this.#names[code] ?? "") || guess);
  }

  #readEncoding(): Names {
    const stated = this.#dict.dict("Encoding");
    const named = ENCODINGS.get(stated?.name("BaseEncoding") ?? this.#dict.name("Encoding") ?? "");
    const standIn = this.#standIn;
    const defaultEncoding = this.#dict.name("Subtype") === "TrueType" && standIn ? WIN_ANSI : STANDARD;
    const names = [...standIn?.isSymbolic ? standIn.encoding : named ?? this.#program?.encoding ?? defaultEncoding];
    let code = 0;
    for (const item of stated?.array("Differences") ?? []) {
      if (typeof item === "number") code = item;
      else if (typeof item === "string" && code >= 0 && code < 256) names[code++] = item;
    }
    return names;
  }

  #widthOf(code: number): number {
    const unit = this.type3Names ? this.#dict.matrix("FontMatrix").a : 0.001;
    const stated = this.#widths?.[code - (this.#dict.number("FirstChar") ?? 0)];
    if (typeof stated === "number") return stated * unit;
    const missing = this.#descriptor.number("MissingWidth");
    if (this.#widths?.length && (missing !== undefined || !this.#standIn?.isStandard)) return (missing ?? 0) * unit;
    return this.#draw(code)?.advance ?? 0;
  }

  #draw(code: number, width?: number): Drawing | undefined {
    if (this.#program) return this.#program.draw(this.#glyphIn(this.#program, code));
    const standIn = this.#standIn;
    const name = this.#names[code];
    if (standIn?.installed?.maps?.symbol) return standIn.installed.draw(this.#glyphIn(standIn.installed, code));
    if (!standIn || name === undefined || name === ".notdef") return NO_DRAWING;
    return standIn.draw(name, width) ?? (code < SPACE && textOfName(name) < " " ? NO_DRAWING : undefined);
  }

  #glyphIn(program: FontProgram, code: number): number {
    const name = this.#names[code];
    if (program.glyphOfCid) return program.glyphOfCid(code) || code;
    const byName = (): number => name === undefined ? 0 : findGlyph(program, name) ?? 0;
    if (program.encoding) return byName();

    const { unicode, symbol, macRoman } = program.maps!;
    if (!unicode && !symbol && !macRoman) return byName() || code;
    const byMacName = (): number => name && MAC_ROMAN.includes(name) ? macRoman?.(MAC_ROMAN.indexOf(name)) ?? 0 : 0;
    const onPages = (map: typeof symbol): number => SYMBOL_PAGES.map((page) => map?.(page + code)).find(Boolean) ?? 0;
    const byCode = (): number => onPages(symbol) || macRoman?.(code) || unicode?.(code) || onPages(unicode);
    const encoding = this.#dict.get("Encoding");
    const isSymbolic = ((this.#descriptor.number("Flags") ?? 0) & FontFlag.Symbolic) > 0;
    // A symbolic font goes by codes, unless it has no map of symbols and the PDF says what the code means.
    const isNamed = typeof encoding === "string" || this.#dict.dict("Encoding")?.name("BaseEncoding") !== undefined ||
      (unicode !== undefined && name !== STANDARD[code]);
    const goesByName = encoding !== null && (!isSymbolic || (!symbol && (!macRoman || isNamed)));
    if (!goesByName) return byCode() || byName();
    return (unicode ? byName() || byMacName() : byMacName() || byName()) || byCode();
  }
}
