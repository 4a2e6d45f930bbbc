// Turns a workbook's cell formats into the styles of table cells.
import { SIDES } from "../../../base/page/margins.ts";
import type { Border, CellStyle } from "../../../layout/table/types.ts";
import { languageOf } from "../fonts.ts";
import type { Borders, CellFormat } from "../formats.ts";
import { monochromeFormat } from "../sheet/monochrome.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { lookUp } from "../xml.ts";

/** Arimo stands in for every font, and is this much too wide for the columns that were sized for Calibri. */
const NARROW_FONT_SCALE = 0.9;
const DEFAULT_SIZE = 11 * NARROW_FONT_SCALE;
/** A digit of the default font is 7 pixels at 96 dpi. */
export const POINTS_PER_DIGIT = 5.25;
const ALIGNS: Readonly<Record<string, CellStyle["align"]>> = {
  left: "left",
  justify: "left",
  center: "center",
  centerContinuous: "center",
  distributed: "center",
  right: "right",
};

/** Text goes left and numbers go right, unless the format says otherwise. */
export type CellStyles = Readonly<Record<"text" | "number" | "logical", CellStyle>>;

/** Gives the styles of a format. `fontSize` is what the first format's size becomes. */
export function stylerOf(
  { book, settings }: StoredSheet,
  fontSize: number | undefined,
): (format: CellFormat) => CellStyles {
  const scale = fontSize ? fontSize / sizeOf(book.formats[0]) : 1;
  const known = new Map<CellFormat, CellStyles>();
  const stylesOf = (format: CellFormat): CellStyles => {
    const { font, fill, horizontal, vertical, indent } = format;
    const borders = format.borders && bordersOf(format.borders);
    const size = sizeOf(format) * scale;
    const align = lookUp(ALIGNS, horizontal);
    const inset = 2 + Math.min(indent, 15) * size * 0.7;
    const language = languageOf(font, book);
    const style: CellStyle = {
      ...font.bold && { bold: true },
      ...font.italic && { italic: true },
      ...font.underline && { underline: true },
      ...font.strike && { strikeOut: true },
      ...font.color && !settings.isMonochrome && { color: font.color },
      ...fill && { fill: fill.color },
      ...borders && { borders },
      ...language && { language },
      size,
      verticalAlign: vertical === "top" ? "top" : vertical === "center" ? "middle" : "bottom",
      padding: { top: 1.5, bottom: 1.5, left: 2, right: 2, [align === "right" ? "right" : "left"]: inset },
    };
    return {
      text: { ...style, align: align ?? "left" },
      number: { ...style, align: align ?? "right" },
      logical: { ...style, align: align ?? "center" },
    };
  };
  return (format) => {
    if (!known.has(format)) known.set(format, stylesOf(settings.isMonochrome ? monochromeFormat(format) : format));
    return known.get(format)!;
  };
}

function sizeOf({ font }: CellFormat): number {
  return font.size * (/arial|helvetica|liberation|verdana/i.test(font.name) ? 1 : NARROW_FONT_SCALE);
}

function bordersOf(borders: Borders): CellStyle["borders"] {
  const sides: Record<string, Border> = {};
  for (const side of SIDES) {
    const { style, color } = borders[side] ?? {};
    if (!style) continue;
    const width = /thick|double/.test(style) ? 1.75 : style.startsWith("medium") ? 1.2 : style === "hair" ? 0.25 : 0.6;
    sides[side] = { width, color };
  }
  return Object.keys(sides).length > 0 ? sides : undefined;
}

/** The points that a cell needs on one line, a little overstated. It is far cheaper than shaping the text twice. */
export function widthOf({ text, style }: { readonly text: string; readonly style: CellStyle }): number {
  let ems = 0;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (letter >= "\u2e80" || "mwMW%@".includes(letter)) ems += 1.05;
    else if (" .,:;/-()'fijlrtI".includes(letter)) ems += 0.32;
    else ems += letter >= "A" && letter <= "Z" || letter > "~" ? 0.72 : 0.56;
  }
  const { left = 0, right = 0 } = typeof style.padding === "object" ? style.padding : {};
  return ems * (style.size ?? DEFAULT_SIZE) * (style.bold ? 1.1 : 1) + left + right + 1;
}
