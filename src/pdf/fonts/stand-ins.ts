// Fonts for those that a PDF only names. The package has some with the widths of PDF's fourteen standard fonts.
import { transformData } from "../../base/geometry/path-data.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { readArimo, readDejaVu, readOwnAsset } from "../../host/assets.ts";
import { facesOfFamily, PACKAGE_ENTRIES, systemEntries } from "../../text/catalog.ts";
import type { Dict } from "../file/objects.ts";
import { isDamage, type Problems } from "../problems.ts";
import { nameOfText, textOfName } from "./glyph-names.ts";
import { DINGBATS, MAC_GLYPHS, type Names, STANDARD, SYMBOL } from "./name-tables.ts";
import type { Drawing, FontProgram } from "./programs/program.ts";
import { readProgram } from "./programs/read.ts";

export const enum FontFlag {
  FixedPitch = 1,
  Serif = 2,
  Symbolic = 4,
  Italic = 64,
  ForceBold = 1 << 18,
}

type Family = "sans" | "Serif" | "Fixed" | "Symbol" | "Dingbats";

const STANDARD_FAMILY = /helvetica|arial|times(new)?(roman)?|courier(new)?|symbol|(itc)?zapfdingbats/;
const STANDARD_NAME = new RegExp(`^(${STANDARD_FAMILY.source})(ps|mt|std|bold|italic|oblique|regular)*$`);
/** The first that fits a font's name, in lower case. */
const FAMILIES: readonly (readonly [RegExp, Family])[] = [
  [/dingbats|wingdings|webdings/, "Dingbats"],
  [/^symbol/, "Symbol"],
  [/courier|mono(?!type)|consol|typewriter/, "Fixed"],
  [/helvetica|arial|sans|gothic|verdana|tahoma|calibri|segoe|trebuchet/, "sans"],
  [/times|serif|roman|georgia|garamond|cambria|palatino|antiqua|century|bookman|minion/, "Serif"],
];
const ENCODINGS: Partial<Record<Family, Names>> = { Symbol: SYMBOL, Dingbats: DINGBATS };
/** A letter that is stretched more than this looks worse than the gap that it would leave. */
const MAX_STRETCH = 1.25;

/** Past this many glyphs, the order differs from one version of those fonts to the next. */
const SHARED_ORDER = 172;

/** Each file is read once in a thread. */
const packaged = new Map<string, FontProgram>();

export class StandIn {
  /** The font of that very name, if the machine has it. */
  readonly installed: FontProgram | undefined;
  /** Whether it is one of the fourteen, which no file need embed. */
  readonly isStandard: boolean;
  readonly #family: Family;
  readonly #isBold: boolean;
  readonly #isItalic: boolean;

  constructor(readonly name: string, descriptor: Dict) {
    const plain = name.toLowerCase().replace(/[^a-z]/g, "");
    const flags = descriptor.number("Flags") ?? 0;
    const byFlags = flags & FontFlag.FixedPitch ? "Fixed" : flags & FontFlag.Serif ? "Serif" : "sans";
    this.isStandard = STANDARD_NAME.test(plain);
    this.#family = FAMILIES.find(([pattern]) => pattern.test(plain))?.[1] ?? byFlags;
    this.#isBold = /bold|black|heavy|demi/.test(plain) ||
      (!this.isStandard && ((flags & FontFlag.ForceBold) > 0 || (descriptor.number("FontWeight") ?? 0) >= 600));
    this.#isItalic = /italic|oblique/.test(plain) || (!this.isStandard && (flags & FontFlag.Italic) > 0);
    this.installed = this.isStandard ? undefined : this.#findInstalled();
  }

  /** What its codes mean if the PDF does not say. */
  get encoding(): Names {
    return ENCODINGS[this.#family] ?? STANDARD;
  }

  get isSymbolic(): boolean {
    return this.#family in ENCODINGS;
  }

  /** Warns, unless it is as good as the font that was asked for. */
  confess(problems: Problems): void {
    if (this.isStandard || this.installed) return;
    const message = `The PDF's font ${JSON.stringify(this.name)} is neither embedded nor installed, ` +
      "so another stands in for it. Install it, or embed it.";
    problems.warn("missing-font", message);
  }

  /** The glyph of a name, fitted to a width. It is undefined if no font of the package has one. */
  draw(name: string, width?: number): Drawing | undefined {
    for (const load of [() => this.installed, () => this.#main(), () => this.#wide()]) {
      const program = load();
      const glyph = program && findGlyph(program, name);
      if (glyph) return this.#fit(program.draw(glyph), width);
    }
  }

  /** Microsoft's Arial, Times New Roman and Courier New have their first glyphs in Apple's standard order. */
  drawByIndex(glyph: number, width: number): Drawing | undefined {
    const name = this.isStandard && !this.isSymbolic && glyph < SHARED_ORDER ? MAC_GLYPHS[glyph] : undefined;
    return name === undefined ? undefined : this.draw(name, width);
  }

  #fit(drawing: Drawing, width: number | undefined): Drawing {
    const max = this.isStandard || this.installed ? 1 : MAX_STRETCH;
    const scale = width && drawing.advance ? Math.min(max, Math.abs(width / drawing.advance)) : 1;
    if (Math.abs(scale - 1) < 0.01) return drawing;
    return { ...drawing, outline: transformData(drawing.outline, Transform.identity.scale(scale, 1)) };
  }

  #main(): FontProgram {
    const family = this.#family;
    if (family === "sans") {
      const face = (this.#isBold ? "700Bold" : "400Regular") + (this.#isItalic ? "_Italic" : "");
      return packagedProgram(face, readArimo);
    }
    const style = this.isSymbolic ? "" : (this.#isBold ? "Bold" : "") + (this.#isItalic ? "Italic" : "");
    return packagedProgram(`fonts/Foxit${family}${style}.cff`, readOwnAsset);
  }

  /** It has many more letters. */
  #wide(): FontProgram {
    const family = this.#family === "Serif" ? "Serif" : this.#family === "Fixed" ? "SansMono" : "Sans";
    const slant = family === "Serif" ? "Italic" : "Oblique";
    const style = (this.#isBold ? "Bold" : "") + (this.#isItalic ? slant : "");
    return packagedProgram(style ? `${family}-${style}` : family, readDejaVu);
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

/** By its name, or else by what that means. */
export function findGlyph(program: FontProgram, name: string): number | undefined {
  const byName = program.encoding && program.glyphNamed(name);
  if (byName) return byName;
  const text = textOfName(name).replace("\xa0", " ").replace("\xad", "-");
  if ([...text].length !== 1) return program.glyphNamed(name);
  return program.maps?.unicode?.(text.codePointAt(0)!) || program.glyphNamed(name) ||
    program.glyphNamed(nameOfText(text));
}

function packagedProgram(name: string, read: (name: string) => Uint8Array): FontProgram {
  if (!packaged.has(name)) packaged.set(name, readProgram(read(name)));
  return packaged.get(name)!;
}
