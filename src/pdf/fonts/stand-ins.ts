// Fonts for those that a PDF only names. The package has some with the widths of PDF's fourteen standard fonts.
import foxit from "../../../assets/foxit-fonts.json" with { type: "json" };
import { transformData } from "../../base/geometry/path-data.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { facesOfFamily, PACKAGE_ENTRIES, type PackageFamily, systemEntries } from "../../text/catalog.ts";
import { isSymbolFont, likeOf, SIGN_FAMILY, signsOf, twinOf } from "../../text/stand-ins.ts";
import type { Dict } from "../file/objects.ts";
import { isDamage, type Problems } from "../problems.ts";
import { findGlyph, textOfName } from "./glyph-names.ts";
import { DINGBATS, MAC_GLYPHS, type Names, STANDARD, SYMBOL, WIN_ANSI } from "./name-tables.ts";
import { type Drawing, drawingOf, type FontProgram } from "./programs/program.ts";
import { readProgram } from "./programs/read.ts";
import { fromBase64 } from "../../host/base64.ts";
import { FontFlag } from "./pdf-font.ts";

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
const ENCODINGS: Partial<Record<Foxit, Names>> = { Symbol: SYMBOL, Dingbats: DINGBATS };
/** A letter that is stretched more than this looks worse than the gap that it would leave. */
const MAX_STRETCH = 1.25;

/** Past this many glyphs, the order differs from one version of those fonts to the next. */
const SHARED_ORDER = 172;

/** Each file is read once in a thread. */
const packaged = new Map<string, FontProgram>();

export function standInFor(name: string, descriptor: Dict): StandIn {
  return new StandIn(name, descriptor);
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

  constructor(readonly name: string, descriptor: Dict) {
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
    this.installed = this.isStandard ? undefined : this.#findInstalled();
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
    if (this.#isFaithful) return;
    const message = `The PDF's font ${JSON.stringify(this.name)} is neither embedded nor installed, ` +
      "so another stands in for it. Install it, or embed it.";
    problems.warn("missing-font", message);
  }

  /** The glyph of a name, fitted to a width. It is undefined if no font of the package has one. */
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

  #findInstalled(): FontProgram | undefined {
    const entries = [...PACKAGE_ENTRIES, ...systemEntries().filter((entry) => entry.hasOutlines)];
    const families = [this.name, this.name.replace(/(PS)?(MT)?([-,].*)?$/, "")];
    const [face] = families.flatMap((family) =>
      facesOfFamily(entries, family, this.#isBold ? 700 : 400, this.#isItalic)
    );
    const bytes = face?.read();
    try {
      return bytes && readProgram(bytes, face.index);
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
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
