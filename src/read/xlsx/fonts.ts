// The fonts that stand for a workbook's, and its text as spans.
import type { TextSpan } from "../../paint/spans.ts";
import { type Font, fontOfFamily, packageFont } from "../../text/font.ts";
import { type HanLanguage, hanLanguageOf, hanLanguageOfFamily } from "../../text/han.ts";
import { isSymbolFont, likeOf, SIGN_FAMILY, signsOf } from "../../text/stand-ins.ts";
import type { Typeface } from "./formats.ts";
import type { Losses } from "./losses.ts";
import type { Run } from "./strings.ts";
import type { Workbook } from "./workbook.ts";

/** A spreadsheet neither joins nor kerns letters. */
const FEATURES = { liga: false, clig: false, calt: false, dlig: false, kern: false };

/** A style that any text call takes. */
export interface Lettering
  extends Pick<TextSpan, "font" | "bold" | "italic" | "underline" | "strikeOut" | "features" | "language"> {
  readonly size: number;
  readonly color: string;
}

/** The text as its font shows it, which for a symbol font is as signs. */
export function shownText(text: string, { name }: Pick<Typeface, "name">, losses: Losses, cell?: string): string {
  return signsOf(text, name, () => losses.format(`a sign in the font ${name}, which prints as a letter`, cell));
}

/** The language that chooses the forms of a face's Han characters. */
export function languageOf({ han, name }: Typeface, { language, region }: Workbook): HanLanguage | undefined {
  return han ?? hanLanguageOf(language) ?? hanLanguageOfFamily(name) ?? region;
}

export class Typefaces {
  readonly #found = new Map<string, { font: Font; isMissing: boolean }>();

  /** `own` is the job's font, which wins over the workbook's, and `ink` wins over their colours. */
  constructor(
    private readonly book: Workbook,
    private readonly own: Font | readonly Font[] | undefined,
    readonly losses: Losses,
    private readonly ink?: string,
  ) {}

  /** With `isUsed`, a font that is missing gives a warning. */
  letteringOf(face: Typeface, isUsed = true): Lettering {
    const { size, bold = false, italic = false, strike = false, color = "#000000" } = face;
    const font = this.own ?? this.#find(face, isUsed);
    return {
      font,
      size,
      bold,
      italic,
      underline: Boolean(face.underline),
      strikeOut: strike,
      color: this.ink ?? color,
      language: languageOf(face, this.book),
      features: FEATURES,
    };
  }

  /** A run that has a font takes only its family, size and colour from the cell's. */
  spansOf(runs: readonly Run[], cell: Typeface, place?: string): TextSpan[] {
    return runs.map(({ text, font }) => {
      const face = font ? { name: cell.name, family: cell.family, han: cell.han, size: cell.size, ...font } : cell;
      const { size, ...lettering } = this.letteringOf(face);
      const shown = shownText(text, face, this.losses, place);
      return { ...lettering, size, text: face.script ? { text: shown, script: face.script } : shown };
    });
  }

  #find(face: Typeface, isUsed: boolean): Font {
    const { name, family, bold = false, italic = false } = face;
    const key = `${bold} ${italic} ${name}`;
    if (!this.#found.has(key)) {
      const exact = fontOfFamily(isSymbolFont(name) ? SIGN_FAMILY : name, bold ? 700 : 400, italic);
      const like = likeOf([name]) ?? (family === 1 ? "Tinos" : "Arimo");
      this.#found.set(key, { font: exact ?? packageFont(like, bold, italic), isMissing: !exact });
    }
    const { font, isMissing } = this.#found.get(key)!;
    if (isMissing && isUsed) {
      const advice = `${font.family} stands in for it.`;
      this.losses.add("missing-font", `text in the font ${name}, which is not installed`, undefined, advice);
    }
    return font;
  }
}
