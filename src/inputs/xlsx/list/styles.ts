// Turns a workbook's cell formats into the styles of table cells.
import { SIDES } from "../../../page/margins.ts";
import type { Border, CellStyle } from "../../../paginate/table/types.ts";
import type { Borders, CellFormat } from "../formats.ts";
import { lookUp } from "../xml.ts";

/** Arimo stands in for every font, and is this much too wide for the columns that were sized for Calibri. */
const NARROW_FONT_SCALE = 0.9;
export const DEFAULT_SIZE = 11 * NARROW_FONT_SCALE;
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

/** `fontSize` is what the first format's size becomes. */
export function stylesOf(formats: readonly CellFormat[], fontSize: number | undefined): CellStyles[] {
  const scale = fontSize ? fontSize / sizeOf(formats[0]) : 1;
  return formats.map((format) => {
    const { font, fill, horizontal, vertical, indent } = format;
    const borders = format.borders && bordersOf(format.borders);
    const size = sizeOf(format) * scale;
    const align = lookUp(ALIGNS, horizontal);
    const inset = 2 + Math.min(indent, 15) * size * 0.7;
    const style: CellStyle = {
      ...font.bold && { bold: true },
      ...font.italic && { italic: true },
      ...font.underline && { underline: true },
      ...font.strike && { strikeOut: true },
      ...font.color && { color: font.color },
      ...fill && { fill: fill.color },
      ...borders && { borders },
      size,
      verticalAlign: vertical === "top" ? "top" : vertical === "center" ? "middle" : "bottom",
      padding: { top: 1.5, bottom: 1.5, left: 2, right: 2, [align === "right" ? "right" : "left"]: inset },
    };
    return {
      text: { ...style, align: align ?? "left" },
      number: { ...style, align: align ?? "right" },
      logical: { ...style, align: align ?? "center" },
    };
  });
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
