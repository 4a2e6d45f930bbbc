// Fonts for those that a PDF only names. The package has some with the widths of PDF's fourteen standard fonts.
import foxit from "../../../assets/foxit-fonts.json" with { type: "json" };
import { transformData } from "../../base/geometry/path-data.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { facesOfFamily, PACKAGE_ENTRIES, type PackageFamily, systemEntries } from "../../text/catalog.ts";
import { isSymbolFont, likeOf, SIGN_FAMILY, signsOf, twinOf } from "../../text/stand-ins.ts";
import type { Dict } from "../file/objects.ts";
import type { Problems } from "../problems.ts";
import { findGlyph, nameOfText, textOfName } from "./glyph-names.ts";
import { DINGBATS, MAC_GLYPHS, type Names, STANDARD, SYMBOL, WIN_ANSI } from "./name-tables.ts";
import { type Drawing, drawingOf, type FontProgram } from "./programs/program.ts";
import { readProgram } from "./programs/read.ts";
import { fromBase64 } from "../../host/base64.ts";
import { FontFlag } from "./pdf-font.ts";
import type { HanLanguage } from "../../text/han.ts";
import { MachineFonts, programOfEntry } from "./machine-fonts.ts";

type Foxit = "Serif" | "Fixed" | "Symbol" | "Dingbats";

const STYLE_SUFFIX = /(ps|mt|std|bold|italic|oblique|regular){1,8}$/;
const STANDARD_FAMILY = /^(helvetica|arial|times(new)?(roman)?|courier(new)?|symbol|(itc)?zapfdingbats)$/;
/** The Foxit faces are for PDF's standard fonts, apart from Helvetica, whose twin is Arimo. */
const FOXIT: readonly (readonly [RegExp, Foxit])[] = [
  [/dingbats/, "Dingbats"],
  [/^symbol/, "Symbol"],
  [/^courier$/, "Fixed"],
  [/^times(roman)?$/, "Serif"],
];
/** The suits and some other signs of the Foxit face are thinner than the real ones, so these come before it. */
const TRUE_DINGBATS = ["Zapf Dingbats", "D050000L"];
const ENCODINGS: Partial<Record<Foxit, Names>> = { Symbol: SYMBOL, Dingbats: DINGBATS };
/** A letter that is stretched more than this looks worse than the gap that it would leave. */
const MAX_STRETCH = 1.25;

/** Past this many glyphs, the order differs from one version of those fonts to the next. */
const SHARED_ORDER = 172;

/** Each file is read once in a thread. */
const packaged = new Map<string, FontProgram>();

export function standInFor(name: string, descriptor: Dict, language?: HanLanguage): StandIn {
  return new StandIn(name, descriptor, language);
}

export class StandIn {
  /** The font of that very name, if the machine has it. */
  readonly installed: FontProgram | undefined;
  /** Whether it is one of the fourteen, which no file need embed. */
  readonly isStandard: boolean;
  /** Whether it is as good as the font that was asked for. */
  readonly #isFaithful: boolean;
  readonly #family: PackageFamily;
  readonly #foxit: Foxit | undefined;
  /** Its family, if it is such as Wingdings. */
  readonly #symbolFont: string | undefined;
  readonly #isBold: boolean;
  readonly #isItalic: boolean;
  #machineFonts: MachineFonts | undefined;

  /** Only an East Asian font has a `language`. */
  constructor(readonly name: string, descriptor: Dict, private readonly language?: HanLanguage) {
    const plain = name.toLowerCase().replace(/[^a-z\d]/g, "");
    const family = plain.replace(STYLE_SUFFIX, "");
    const flags = descriptor.number("Flags") ?? 0;
    const byFlags = flags & FontFlag.FixedPitch ? "Cousine" : flags & FontFlag.Serif ? "Tinos" : "Arimo";
    this.isStandard = STANDARD_FAMILY.test(family);
    this.#foxit = FOXIT.find(([pattern]) => pattern.test(family))?.[1];
    this.#symbolFont = !this.#foxit && isSymbolFont(family) ? family : undefined;
    this.#family = this.#symbolFont ? SIGN_FAMILY : twinOf(family) ?? likeOf([family]) ?? byFlags;
    this.#isBold = /bold|black|heavy|demi/.test(plain) ||
      (!this.isStandard && ((flags & FontFlag.ForceBold) > 0 || (descriptor.number("FontWeight") ?? 0) >= 600));
    this.#isItalic = /italic|oblique/.test(plain) || (!this.isStandard && (flags & FontFlag.Italic) > 0);
    const families = this.isStandard ? [] : [name, name.replace(/(PS)?(MT)?([-,].*)?$/, "")];
    this.installed = this.#findInstalled(this.#foxit === "Dingbats" ? TRUE_DINGBATS : families);
    this.#isFaithful = this.isStandard || Boolean(this.installed ?? twinOf(family) ?? this.#symbolFont);
  }

  /** What its codes mean if the PDF does not say. */
  get encoding(): Names {
    return this.#symbolFont ? WIN_ANSI : (this.#foxit && ENCODINGS[this.#foxit]) ?? STANDARD;
  }

  get isSymbolic(): boolean {
    return this.encoding !== STANDARD;
  }

  confess(problems: Problems): void {
    // All East Asian fonts have the same widths, and PDFs name them as they do the fourteen.
    if (this.#isFaithful || this.language) return;
    const message = `The PDF's font ${JSON.stringify(this.name)} is neither embedded nor installed, ` +
      "so another stands in for it. Install it, or embed it.";
    problems.warn("missing-font", message);
  }

  /** The glyph of a name, fitted to a width. It is undefined if no font has one. */
  draw(name: string, width?: number): Drawing | undefined {
    const shown = this.#symbolFont ? nameOfSign(name, this.#symbolFont) : name;
    if (shown === undefined) return undefined;
    // DejaVu has many more letters.
    const wide = this.#family === "Tinos" ? "serif" : this.#family === "Cousine" ? "monospace" : "DejaVu Sans";
    for (const load of [() => this.installed, () => this.#main(), () => this.#packaged(wide)]) {
      const program = load();
      const glyph = program && findGlyph(program, shown);
      if (glyph) return this.#fit(program.draw(glyph), width);
    }
    const text = textOfName(shown);
    // What a private code means differs from font to font.
    const drawing = /^[\p{L}\p{M}\p{N}\p{P}\p{S}]$/u.test(text) ? this.#ofMachine().draw(text) : undefined;
    return drawing && this.#fit(drawing, width);
  }

  /** A glyph of one of Adobe's East Asian collections, which have Latin letters too. */
  drawEastAsian(text: string, width: number, isVertical: boolean): Drawing | undefined {
    const [character] = text;
    const drawing = character < "\u0250" && !this.installed
      ? undefined
      : this.#ofMachine().draw(character, isVertical, this.installed);
    if (!drawing) return this.draw(nameOfText(character), width);
    // A glyph of the full width has its place within that.
    const spare = Math.max(0, width - drawing.advance);
    return spare < 0.01
      ? this.#fit(drawing, width)
      : drawingOf(transformData(drawing.outline, Transform.identity.translate(spare / 2, 0)), width);
  }

  #ofMachine(): MachineFonts {
    this.#machineFonts ??= new MachineFonts({
      name: this.name,
      language: this.language,
      isSerif: this.#family === "Tinos",
      isBold: this.#isBold,
    });
    return this.#machineFonts;
  }

  /** Microsoft's Arial, Times New Roman and Courier New have their first glyphs in Apple's standard order. */
  drawByIndex(glyph: number, width: number): Drawing | undefined {
    const name = this.isStandard && !this.isSymbolic && glyph < SHARED_ORDER ? MAC_GLYPHS[glyph] : undefined;
    return name === undefined ? undefined : this.draw(name, width);
  }

  #fit(drawing: Drawing, width: number | undefined): Drawing {
    const max = this.#isFaithful ? 1 : MAX_STRETCH;
    const scale = width && drawing.advance ? Math.min(max, Math.abs(width / drawing.advance)) : 1;
    if (Math.abs(scale - 1) < 0.01) return drawing;
    return drawingOf(transformData(drawing.outline, Transform.identity.scale(scale, 1)), drawing.advance);
  }

  #main(): FontProgram {
    if (!this.#foxit) return this.#packaged(this.#family);
    const style = this.isSymbolic ? "" : (this.#isBold ? "Bold" : "") + (this.#isItalic ? "Italic" : "");
    const face = this.#foxit + style as keyof typeof foxit;
    return packagedProgram(face, () => fromBase64(foxit[face]));
  }

  #packaged(family: PackageFamily): FontProgram {
    const key = `${family} ${this.#isBold} ${this.#isItalic}`;
    const weight = this.#isBold ? 700 : 400;
    return packagedProgram(key, () => facesOfFamily(PACKAGE_ENTRIES, family, weight, this.#isItalic)[0].read()!);
  }

  #findInstalled(families: readonly string[]): FontProgram | undefined {
    if (families.length === 0) return undefined;
    const entries = [...PACKAGE_ENTRIES, ...systemEntries().filter((entry) => entry.hasOutlines)];
    const [face] = families.flatMap((family) =>
      facesOfFamily(entries, family, this.#isBold ? 700 : 400, this.#isItalic)
    );
    return face && programOfEntry(face);
  }
}

/** The name of what a symbol font shows for a letter, if that is known. */
function nameOfSign(name: string, family: string): string | undefined {
  let isKnown = true;
  const sign = signsOf(textOfName(name), family, () => {
    isKnown = false;
  });
  return isKnown && sign ? `u${sign.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}` : undefined;
}

function packagedProgram(name: string, read: () => Uint8Array): FontProgram {
  if (!packaged.has(name)) packaged.set(name, readProgram(read()));
  return packaged.get(name)!;
}
