// The fonts that stand for a workbook's, and its text as spans.
import { readStandIn } from "../../host/assets.ts";
import type { TextSpan } from "../../paint/spans.ts";
import { fontOfFamily } from "../../text/families.ts";
import { type Font, fontFromBytes, packageFont } from "../../text/font.ts";
import { type HanLanguage, hanLanguageOf, hanLanguageOfFamily } from "../../text/han.ts";
import type { Typeface } from "./formats.ts";
import type { Losses } from "./losses.ts";
import type { Run } from "./strings.ts";
import { isSymbolFont, signsOf } from "./symbols.ts";
import type { Workbook } from "./workbook.ts";

type StandIn = "Arimo" | "Carlito" | "Cousine" | "Tinos" | "DejaVu Sans";

/** Each has the very widths of the fonts that it stands for. */
const TWINS: readonly (readonly [RegExp, StandIn])[] = [
  [/^(calibri( light)?|carlito)$/i, "Carlito"],
  [/^(arial( (ce|cyr|mt))?|helvetica|liberation sans|arimo)$/i, "Arimo"],
  [/^(times( new roman)?|liberation serif|tinos)$/i, "Tinos"],
  [/^(courier( new)?|liberation mono|cousine)$/i, "Cousine"],
];
const LIKES: readonly (readonly [RegExp, StandIn])[] = [
  [/mono|consol|courier/i, "Cousine"],
  [/verdana/i, "DejaVu Sans"],
  [/narrow|condensed|calibri|candara|corbel|gill/i, "Carlito"],
  [/times|georgia|garamond|cambria|palatino|antiqua|bookman|(?<!sans.?)serif/i, "Tinos"],
  [/gothic|sans|grotesk/i, "Arimo"],
];
/** A spreadsheet neither joins nor kerns letters. */
const FEATURES = { liga: false, clig: false, calt: false, dlig: false, kern: false };

/** A style that any text call takes. */
export interface Lettering
  extends Pick<TextSpan, "font" | "bold" | "italic" | "underline" | "strikeOut" | "features" | "language"> {
  readonly size: number;
  readonly color: string;
}

const standIns = new Map<string, Font>();

function standIn(family: StandIn, bold: boolean, italic: boolean): Font {
  if (family === "Arimo") return packageFont("sans-serif", bold, italic);
  if (family === "DejaVu Sans") return packageFont(family, bold, italic);
  const face = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
  if (!standIns.has(family + face)) standIns.set(family + face, fontFromBytes(readStandIn(family, face)));
  return standIns.get(family + face)!;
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
      const shown = signsOf(text, face, this.losses, place);
      return { ...lettering, size, text: face.script ? { text: shown, script: face.script } : shown };
    });
  }

  #find(face: Typeface, isUsed: boolean): Font {
    const { name, family, bold = false, italic = false } = face;
    const key = `${bold} ${italic} ${name}`;
    if (!this.#found.has(key)) {
      const twin = isSymbolFont(face) ? "DejaVu Sans" : TWINS.find(([pattern]) => pattern.test(name))?.[1];
      const exact = twin ? standIn(twin, bold, italic) : fontOfFamily(name, bold ? 700 : 400, italic);
      const like = LIKES.find(([pattern]) => pattern.test(name))?.[1] ?? (family === 1 ? "Tinos" : "Arimo");
      this.#found.set(key, { font: exact ?? standIn(like, bold, italic), isMissing: !exact });
    }
    const { font, isMissing } = this.#found.get(key)!;
    if (isMissing && isUsed) {
      const advice = `${font.family} stands in for it.`;
      this.losses.add("missing-font", `text in the font ${name}, which is not installed`, undefined, advice);
    }
    return font;
  }
}
