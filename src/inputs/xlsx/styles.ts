// Turns a workbook's cell formats into the styles of table cells.
import type { Border, CellStyle } from "../../paginate/table/types.ts";
import { type ColorReader, colorReader } from "./colors.ts";
import { type Loss, lossOfFormat } from "./losses.ts";
import { BUILT_IN_FORMATS } from "./number-format.ts";
import { child, type Element, isTrue, positive } from "./xml.ts";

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

export interface CellFormat {
  readonly pattern: string;
  /** Text goes left and numbers go right, unless the format says otherwise. */
  readonly styles: Readonly<Record<"text" | "number" | "logical", CellStyle>>;
  readonly wraps: boolean;
  /** Whether a cell shows even when it is empty. */
  readonly isInked: boolean;
  readonly loss: Loss | undefined;
}

/** The formats by their number. There is always a first. */
export function readFormats(root: Element | undefined, theme: Element | undefined, fontSize?: number): CellFormat[] {
  const list = (name: string): Element[] => child(root, name)?.children ?? [];
  const colorOf = colorReader(root, theme);
  const patterns = new Map(list("numFmts").map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  const fonts = list("fonts").map((font) => readFont(font, colorOf));
  const fills = list("fills").map((fill) => readFill(fill, colorOf));
  const borders = list("borders").map((border) => readBorders(border, colorOf));
  const scale = fontSize ? fontSize / (fonts[0]?.size ?? DEFAULT_SIZE) : 1;
  const formats = list("cellXfs");
  return (formats.length > 0 ? formats : [undefined]).map((format): CellFormat => {
    const { numFmtId, fontId = 0, fillId, borderId } = format?.attributes ?? {};
    const { horizontal = "", vertical, wrapText, indent } = child(format, "alignment")?.attributes ?? {};
    const font = fonts[Number(fontId)];
    const fill = fills[Number(fillId)];
    const lines = borders[Number(borderId)];
    const size = (font?.size ?? DEFAULT_SIZE) * scale;
    const align = Object.hasOwn(ALIGNS, horizontal) && ALIGNS[horizontal];
    const inset = 2 + (positive(indent, 15) ?? 0) * size * 0.7;
    const style: CellStyle = {
      ...font,
      ...fill && { fill },
      ...lines && { borders: lines },
      size,
      verticalAlign: vertical === "top" ? "top" : vertical === "center" ? "middle" : "bottom",
      padding: { top: 1.5, bottom: 1.5, left: 2, right: 2, [align === "right" ? "right" : "left"]: inset },
    };
    return {
      pattern: patterns.get(numFmtId) || BUILT_IN_FORMATS[Number(numFmtId)] || "General",
      styles: {
        text: { ...style, align: align || "left" },
        number: { ...style, align: align || "right" },
        logical: { ...style, align: align || "center" },
      },
      wraps: isTrue(wrapText) || horizontal === "justify",
      isInked: Boolean((fill && fill !== "#ffffff") || lines),
      loss: lossOfFormat({
        font: list("fonts")[Number(fontId)],
        fill: list("fills")[Number(fillId)],
        border: list("borders")[Number(borderId)],
        alignment: child(format, "alignment"),
      }),
    };
  });
}

function readFont(font: Element, colorOf: ColorReader): CellStyle {
  const value = (name: string): string | undefined => child(font, name)?.attributes.val;
  const has = (name: string): boolean => Boolean(child(font, name)) && !/^(0|false|none)$/.test(value(name) ?? "");
  const color = colorOf(child(font, "color"));
  const isWide = /arial|helvetica|liberation|verdana/i.test(value("name") ?? "");
  return {
    size: Math.max(1, positive(value("sz"), 409) ?? 11) * (isWide ? 1 : NARROW_FONT_SCALE),
    ...has("b") && { bold: true },
    ...has("i") && { italic: true },
    ...has("u") && { underline: true },
    ...has("strike") && { strikeOut: true },
    ...color && { color },
  };
}

function readFill(fill: Element, colorOf: ColorReader): string | undefined {
  const pattern = child(fill, "patternFill");
  if (!pattern) return colorOf(child(fill, "gradientFill", "stop", "color"));
  const { patternType = "none" } = pattern.attributes;
  return patternType === "none" ? undefined : colorOf(child(pattern, patternType === "solid" ? "fgColor" : "bgColor"));
}

function readBorders(border: Element, colorOf: ColorReader): CellStyle["borders"] {
  const sides: Record<string, Border> = {};
  for (const line of border.children) {
    const side = line.name.replace("start", "left").replace("end", "right");
    const { style = "none" } = line.attributes;
    if (style === "none" || !/^(top|right|bottom|left)$/.test(side)) continue;
    const width = /thick|double/.test(style) ? 1.75 : style.startsWith("medium") ? 1.2 : style === "hair" ? 0.25 : 0.6;
    sides[side] = { width, color: colorOf(child(line, "color")) ?? "#000000" };
  }
  return Object.keys(sides).length > 0 ? sides : undefined;
}
