// The machine's fonts, for a PDF that has not embedded its own.
import { BoundedCache } from "../../base/cache.ts";
import { transformData } from "../../base/geometry/path-data.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { type CatalogEntry, styleDistance, systemEntries, type SystemEntry } from "../../text/catalog.ts";
import { type HanLanguage, hanLanguageOfFamily } from "../../text/han.ts";
import { isDamage } from "../problems.ts";
import { type Drawing, drawingOf, type FontProgram } from "./programs/program.ts";
import { readProgram } from "./programs/read.ts";

/** An East Asian font's file has some 20 MB. */
const CACHED_BYTES = 128 * 2 ** 20;
/** The names of East Asian faces whose strokes are a brush's, and of those whose strokes are even. */
const SERIF = /serif|min(cho|g)|heiseimin|ryumin|kozmin|s[ou]ng|sun|kai|batang|myeong|myung|明|宋/i;
const SANS = /sans|gothic|goth|kakugo|kozgo|hei(?!sei)|dotum|gulim|meiryo/i;
/** Punctuation, each followed by its form in vertical writing. */
const UPRIGHT_FORMS =
  "，︐、︑。︒：︓；︔…︙‥︰—︱（︵）︶｛︷｝︸〔︹〕︺【︻】︼《︽》︾〈︿〉﹀「﹁」﹂『﹃』﹄［﹇］﹈";
/** What lies on its side in vertical writing, if the font has no form for that. */
const TURNED = /[ー－‐―—～〜…‥＝（）｛｝〔〕【】《》〈〉「」『』［］]/;
/** A quarter turn about the middle of the em. */
const ON_ITS_SIDE = new Transform(0, 1, -1, 0, 0.12, -0.88);

const programs = new BoundedCache<CatalogEntry, FontProgram | null>(CACHED_BYTES);

/** It is undefined if the file has gone, or is damaged. */
export function programOfEntry(entry: CatalogEntry): FontProgram | undefined {
  const known = programs.get(entry);
  if (known !== undefined) return known ?? undefined;
  const bytes = entry.read();
  try {
    return programs.set(entry, bytes ? readProgram(bytes, entry.index) : null, bytes?.length ?? 0) ?? undefined;
  } catch (error) {
    if (!isDamage(error)) throw error;
    programs.set(entry, null, 0);
  }
}

/** What the PDF says of a font. */
export interface FontLook {
  readonly name: string;
  readonly language?: HanLanguage;
  readonly isSerif: boolean;
  readonly isBold: boolean;
}

/** The machine's fonts, with those most like a missing one first. */
export class MachineFonts {
  readonly #entries: SystemEntry[];

  constructor({ name, language, isSerif, isBold }: FontLook) {
    const wantsSerif = !SANS.test(name) && (SERIF.test(name) || isSerif);
    const rank = (entry: SystemEntry): number =>
      (hanLanguageOfFamily(entry.family) === language ? 0 : 1e7) + (SERIF.test(entry.family) === wantsSerif ? 0 : 1e6) +
      styleDistance(entry, isBold ? 700 : 400, false) + (/mono/i.test(entry.family) ? 0.5 : 0);
    this.#entries = systemEntries().filter((entry) =>
      entry.hasOutlines && !entry.hasColor && !/last ?resort/i.test(entry.family)
    )
      .sort((a, b) => rank(a) - rank(b));
  }

  /** `first` is tried before them. It is undefined if none has the character. */
  draw(character: string, isVertical = false, first?: FontProgram): Drawing | undefined {
    const code = character.codePointAt(0)!;
    const entry = first?.maps?.unicode?.(code) ? undefined : this.#entries.find((entry) => entry.hasCharacter(code));
    const program = entry ? programOfEntry(entry) : first;
    const glyph = program?.maps?.unicode?.(code);
    if (!program || !glyph) return undefined;
    const place = isVertical ? UPRIGHT_FORMS.indexOf(character) : -1;
    const upright = place % 2 === 0 ? program.maps!.unicode!(UPRIGHT_FORMS.charCodeAt(place + 1)) : 0;
    const drawing = program.draw(upright || glyph);
    if (upright || !isVertical || !TURNED.test(character)) return drawing;
    return drawingOf(transformData(drawing.outline, ON_ITS_SIDE), drawing.advance);
  }
}
