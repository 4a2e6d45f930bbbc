// What a cell shows, and how much room that takes.
import type { TextSpan } from "../../../paint/spans.ts";
import { layoutLine } from "../../../text/line.ts";
import { type ResolvedStyle, resolveStyle } from "../../../text/style.ts";
import { isRich, isSpecial, type Value } from "../cells.ts";
import { type Lettering, shownText, type Typefaces } from "../fonts.ts";
import type { CellFormat, Typeface } from "../formats.ts";
import { FILL, formatBoolean, formatPadded, SKIP, withoutPadding } from "../number-format.ts";
import { nameOfCell } from "../range.ts";
import type { StoredSheet } from "../stored-sheet.ts";

/** In points, between a cell's side and its text. */
export const INSET = 1.5;
const LINE_END = /[\n\v\f\x85\u2028\u2029]/g;
const IS_PADDED = new RegExp(`[${SKIP}${FILL}]`);
const PADDED_ENDS = new RegExp(`^((?:${SKIP}.| )*)(.*?)((?:${SKIP}.| )*)$`, "su");

export interface Type {
  readonly lettering: Lettering;
  /** As the sheet has it, whatever it prints in. */
  readonly color: string | undefined;
  readonly resolved: ResolvedStyle;
  readonly ascent: number;
  readonly descent: number;
}

export interface Content {
  readonly kind: "number" | "text" | "logical";
  readonly text: string;
  /** The text, if its style changes along the way. */
  readonly spans: readonly TextSpan[] | undefined;
  readonly type: Type;
  /** The blanks that a number format keeps at each side, in points. */
  readonly before: number;
  readonly after: number;
  /** What stands at the cell's left, and the character that fills the room from there to the text. */
  readonly lead: { readonly text: string; readonly filler: string } | undefined;
}

export class Contents {
  readonly #types = new WeakMap<Typeface, Map<string | undefined, Type>>();

  constructor(private readonly stored: StoredSheet, readonly typefaces: Typefaces) {}

  /** `color` wins over the face's. */
  typeOf(face: Typeface, color?: string): Type {
    let type = this.#types.get(face)?.get(color);
    if (type) return type;
    const lettering = this.typefaces.letteringOf(color ? { ...face, color } : face);
    const resolved = resolveStyle(lettering);
    type = {
      lettering,
      color: color ?? face.color,
      resolved,
      ascent: resolved.font.ascent * face.size,
      descent: resolved.font.descent * face.size,
    };
    this.#types.set(face, (this.#types.get(face) ?? new Map()).set(color, type));
    return type;
  }

  of(value: Value, format: CellFormat, row: number, column: number): Content | undefined {
    const { book, settings } = this.stored;
    const { font, wraps } = format;
    if (value === "" || (value === 0 && !settings.showsZeros)) return undefined;
    if (typeof value === "boolean" || isSpecial(value)) {
      const text = typeof value === "boolean"
        ? formatBoolean(value, format.pattern, book)
        : errorText(value.text, settings.setup.errors);
      return text === "" ? undefined : plain("logical", text, this.typeOf(font));
    }
    const source = isRich(value) ? value.text : value;
    const kind = typeof source === "number" ? "number" : "text";
    const shown = formatPadded(source, format.pattern, book);
    if (shown.text === "") return undefined;
    const type = this.typeOf(font, shown.color);
    // Only a cell that wraps shows its line ends.
    const inLine = (text: string): string => wraps || kind === "number" ? text : text.replace(LINE_END, "");
    const isPadded = shown.text !== source && IS_PADDED.test(shown.text);
    if (isRich(value) && withoutPadding(shown.text).trim() === value.text.trim()) {
      const runs = value.runs.map((run) => ({ ...run, text: inLine(run.text) }));
      return plain(kind, inLine(value.text), type, this.typefaces.spansOf(runs, font, nameOfCell(row, column)));
    }
    if (font.script || format.isSymbolic) {
      const text = inLine(withoutPadding(shown.text));
      const place = nameOfCell(row, column);
      if (font.script) return plain(kind, text, type, this.typefaces.spansOf([{ text }], font, place));
      return plain(kind, shownText(text, font, this.typefaces.losses, place), type);
    }
    return isPadded ? padded(kind, inLine(shown.text), type) : plain(kind, inLine(shown.text), type);
  }
}

function plain(kind: Content["kind"], text: string, type: Type, spans?: Content["spans"]): Content {
  return { kind, text, spans, type, before: 0, after: 0, lead: undefined };
}

function padded(kind: Content["kind"], whole: string, type: Type): Content {
  const [, start, middle, end] = PADDED_ENDS.exec(whole.replace(`${FILL} `, `${FILL}\u00a0`))!;
  const [before, after] = [start, end].map((blank) => widthOf(blank.replaceAll(SKIP, ""), type));
  const fill = middle.indexOf(FILL);
  const text = withoutPadding(middle.slice(Math.max(0, fill)));
  const lead = fill < 0 ? undefined : { text: withoutPadding(middle.slice(0, fill)), filler: middle[fill + 1] ?? " " };
  return { kind, text, spans: undefined, type, before, after, lead };
}

function errorText(text: string, printedAs: string | undefined): string {
  return text === "" || printedAs === "blank" ? "" : printedAs === "dash" ? "--" : printedAs === "NA" ? "#N/A" : text;
}

export function widthOf(text: string, { resolved }: Type): number {
  return layoutLine(text, resolved, 0);
}
