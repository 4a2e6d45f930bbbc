// Picks the font that draws a grapheme.
import { CUBIC, LINE, MOVE, VERB_LENGTHS } from "../base/geometry/path-data.ts";
import { BoundedCache } from "../base/cache.ts";
import { styleDistance, systemEntries, type SystemEntry } from "./catalog.ts";
import { paintSteps } from "./color-glyph.ts";
import type { Face } from "./face.ts";
import { defaultFont, type Font, fontOfEntry, isPackaged, packageFont } from "./font.ts";
import { faceOf } from "./face-of.ts";
import { type HanLanguage, hanLanguageOf, hanLanguageOfFamily } from "./han.ts";
import type { ResolvedStyle } from "./style.ts";
import { isEmoji, isSpace, visibleCharacters } from "./unicode.ts";

export type MissingReason = "no-font" | "color-emoji";

const MIN_BOLD_WEIGHT = 600;

/** Chooses fonts along one line: from the caller's list, then the package's, then the system's. */
export class FontChooser {
  readonly #style: ResolvedStyle;
  readonly #bold: boolean;
  readonly #italic: boolean;
  /** Tried before the other system fonts, so that punctuation that many scripts share matches its letters. */
  #lastSystemFont: Font | undefined;

  constructor(style: ResolvedStyle) {
    this.#style = style;
    this.#bold = style.font.weight >= MIN_BOLD_WEIGHT;
    this.#italic = style.font.style === "italic";
  }

  /** The first font that can draw all of a grapheme. */
  choose(grapheme: string): Font | undefined {
    const { font, otherFonts, systemFonts } = this.#style;
    const isPicture = systemFonts && isEmoji(grapheme);
    // The package's fonts have some emoji in black and white, which serve only where there are none in colour.
    if (isPicture && [font, ...otherFonts].every((given) => isPackaged(given) || !canDraw(given, grapheme))) {
      const inColor = systemFallback(false, false).chooseInColor(grapheme);
      if (inColor) return inColor;
    }
    if (canDraw(font, grapheme)) return font;
    for (const other of otherFonts) if (canDraw(other, grapheme)) return other;
    for (const family of ["sans-serif", "DejaVu Sans"] as const) {
      const packaged = packageFont(family, this.#bold, this.#italic);
      if (canDraw(packaged, grapheme)) return packaged;
    }
    // The other styles of DejaVu Sans have fewer scripts: the slanted ones have no Arabic.
    for (const bold of [this.#bold, false]) {
      const upright = packageFont("DejaVu Sans", bold);
      if (canDraw(upright, grapheme)) return upright;
    }
    if (!systemFonts) return undefined;
    if (this.#lastSystemFont && canDraw(this.#lastSystemFont, grapheme)) return this.#lastSystemFont;
    const han = hanLanguageOf(this.#style.shaping.language);
    const found = systemFallback(this.#bold, this.#italic, han).choose(grapheme);
    if (found && !faceOf(found).hasColor) this.#lastSystemFont = found;
    return found;
  }

  /** Why `choose` found no font for a character. */
  whyMissing(codePoint: number): MissingReason {
    const { font, otherFonts, systemFonts } = this.#style;
    const isOnlyInColor = [font, ...otherFonts].some((given) => faceOf(given).glyphOf(codePoint) !== 0) ||
      (systemFonts && systemFallback(this.#bold, this.#italic).hasInColor(codePoint));
    return isOnlyInColor ? "color-emoji" : "no-font";
  }

  /** A font whose glyph for a missing character can be seen. */
  get notdefFont(): Font {
    return hasInk(faceOf(this.#style.font), 0) ? this.#style.font : defaultFont();
  }
}

const verdicts = new BoundedCache<number | string, boolean>(8 * 2 ** 20);

function canDraw(font: Font, grapheme: string): boolean {
  const face = faceOf(font);
  const key = grapheme.length === 1 ? face.id * 0x10000 + grapheme.charCodeAt(0) : `${face.id} ${grapheme}`;
  return verdicts.get(key) ??
    verdicts.set(
      key,
      hasSomeForm(formsOf(grapheme), (codePoint) => hasDrawableGlyph(face, codePoint)),
      2 * grapheme.length,
    );
}

/** HarfBuzz composes or decomposes a grapheme to suit the font. */
function formsOf(grapheme: string): number[][] {
  const visible = visibleCharacters(grapheme);
  const forms = new Set([visible, visible.normalize("NFC"), visible.normalize("NFD")]);
  return Array.from(forms, (form) => Array.from(form, (character) => character.codePointAt(0)!));
}

function hasSomeForm(forms: readonly (readonly number[])[], has: (codePoint: number) => boolean): boolean {
  return forms.some((form) => form.every((codePoint) => has(codePoint)));
}

function hasDrawableGlyph(face: Face, codePoint: number): boolean {
  const glyph = face.glyphOf(codePoint);
  if (glyph !== 0) return !face.hasColor || hasInk(face, glyph) || paintSteps(face, glyph).length > 0;
  // HarfBuzz makes any other space out of the plain one.
  return !face.hasColor && codePoint !== 0x1680 && isSpace(String.fromCodePoint(codePoint)) && face.glyphOf(0x20) !== 0;
}

/** A colour glyph's outline is empty, or is a few points that only mark its box. */
function hasInk(face: Face, glyph: number): boolean {
  const outline = face.outline(glyph);
  for (let at = 0, lines = 0; at < outline.length; at += VERB_LENGTHS[outline[at]]) {
    if (outline[at] === MOVE) lines = 0;
    if (outline[at] === CUBIC || (outline[at] === LINE && ++lines === 3)) return true;
  }
  return false;
}

const systemFallbacks: Record<string, SystemFallback> = {};

function systemFallback(bold: boolean, italic: boolean, han?: HanLanguage): SystemFallback {
  const style = `${bold} ${italic} ${han}`;
  systemFallbacks[style] ??= new SystemFallback(bold ? 700 : 400, italic, han);
  return systemFallbacks[style];
}

/** The system's fonts in the order in which they are tried for one style. A font is read only once it is chosen. */
class SystemFallback {
  readonly #entries: SystemEntry[];
  readonly #fonts = new Map<SystemEntry, Font | undefined>();
  readonly #choices = new BoundedCache<string, Font | null>(4 * 2 ** 20);
  readonly #colorEntries: SystemEntry[];

  constructor(private readonly weight: number, italic: boolean, han: HanLanguage | undefined) {
    const rank = (
      entry: SystemEntry,
    ): number => (entry.hasColor ? Infinity : styleDistance(entry, weight, italic) * 4 + familyRank(entry.family));
    // A colour font comes last, as it has digits too. Apple's LastResort has a placeholder for every character.
    this.#entries = systemEntries().filter((entry) => !/last ?resort/i.test(entry.family))
      .sort((a, b) => formsRank(a.family, han) - formsRank(b.family, han) || rank(a) - rank(b) || 0);
    this.#colorEntries = this.#entries.filter((entry) => entry.hasColor);
  }

  choose(grapheme: string): Font | undefined {
    let font = this.#choices.get(grapheme);
    if (font === undefined) {
      font = this.#choices.set(grapheme, this.#search(grapheme, this.#entries), 2 * grapheme.length);
    }
    return font ?? undefined;
  }

  chooseInColor(grapheme: string): Font | undefined {
    return this.#search(grapheme, this.#colorEntries) ?? undefined;
  }

  hasInColor(codePoint: number): boolean {
    return this.#colorEntries.some((entry) => entry.hasCharacter(codePoint));
  }

  #search(grapheme: string, entries: readonly SystemEntry[]): Font | null {
    const forms = formsOf(grapheme);
    for (const entry of entries) {
      if (!hasSomeForm(forms, entry.hasCharacter)) continue;
      const font = this.#load(entry);
      if (font && canDraw(font, grapheme)) return font;
    }
    return null;
  }

  #load(entry: SystemEntry): Font | undefined {
    if (!this.#fonts.has(entry)) {
      try {
        this.#fonts.set(entry, fontOfEntry(entry, this.weight));
      } catch {
        // A damaged font that the caller never asked for must not stop the job.
        this.#fonts.set(entry, undefined);
      }
    }
    return this.#fonts.get(entry);
  }
}

/** The right forms of Han characters matter more than the right weight. Hong Kong's are near to Taiwan's. */
function formsRank(family: string, han: HanLanguage | undefined): number {
  const own = han && hanLanguageOfFamily(family);
  return own === han ? 0 : han === "zh-HK" && own === "zh-Hant" ? 1 : 2;
}

/** Plain sans-serif families go best with the default font. */
function familyRank(family: string): number {
  if (/mono|unifont/i.test(family)) return 3;
  return family.startsWith("Noto Sans") ? 0 : /sans|gothic/i.test(family) ? 1 : 2;
}
