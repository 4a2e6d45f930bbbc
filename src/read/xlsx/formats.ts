// How a workbook's cells are formatted, in the workbook's own terms.
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { type HanLanguage, hanLanguageOf, hanLanguageOfFamily } from "../../text/han.ts";
import type { ColorReader } from "./colors.ts";
import { isSymbolFont } from "../../text/stand-ins.ts";
import { child, descendants, isTrue, numberOf, positive, switchAt, valueAt } from "./xml.ts";

export interface Typeface {
  readonly name: string;
  /** 1 has serifs, 2 has none, and 3 is monospaced. */
  readonly family?: number;
  /** The language of its character set, if that has Han characters. */
  readonly han?: HanLanguage;
  readonly size: number;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: false | "single" | "double";
  readonly strike?: boolean;
  readonly script?: "super" | "sub";
  readonly color?: string;
}

export interface Fill {
  /** What it is as one colour. */
  readonly color: string;
  readonly pattern?: { readonly name: string; readonly ink: string };
  readonly gradient?: {
    /** Without one, it spreads from `center`, in parts of the cell. */
    readonly angle: number | undefined;
    readonly center: { readonly x: number; readonly y: number };
    readonly stops: readonly { readonly offset: number; readonly color: string }[];
  };
}

export interface Line {
  readonly style: string;
  readonly color: string;
}

/** `vertical` and `horizontal` lie within a range. */
export type Side = "top" | "right" | "bottom" | "left" | "rising" | "falling" | "vertical" | "horizontal";
export type Borders = { readonly [Name in Side]?: Line };

export interface CellFormat {
  readonly pattern: string;
  readonly font: Typeface;
  readonly fill: Fill | undefined;
  readonly borders: Borders | undefined;
  readonly horizontal: string;
  readonly vertical: string;
  readonly wraps: boolean;
  readonly shrinks: boolean;
  readonly indent: number;
  /** In degrees, anticlockwise. */
  readonly rotation: number;
  /** Its letters stand one under another. */
  readonly isStacked: boolean;
  readonly isCheckBox: boolean;
  /** Its font shows signs for letters. */
  readonly isSymbolic: boolean;
  /** Whether a cell shows even when it is empty. */
  readonly isInked: boolean;
}

/** What a rule or a table's style changes of a format. */
export interface Overlay {
  readonly pattern?: string;
  readonly font?: Partial<Typeface>;
  readonly fill?: Fill;
  readonly borders?: Borders;
}

const DEFAULT_FONT: Typeface = { name: "Calibri", size: 11 };
const STACKED = 255;
const CHARACTER_SETS: Readonly<Record<string, HanLanguage>> = {
  128: "ja",
  129: "ko",
  130: "ko",
  134: "zh-Hans",
  136: "zh-Hant",
};

/** What formats are read with. */
export interface FormatContext {
  readonly colorOf: ColorReader;
  readonly builtInFormats: Readonly<Record<number, string>>;
}

/** The East Asian region whose spreadsheet wrote these styles, by their first font that tells, or else by the language. */
export function regionOf(root: Element | undefined, language: string | undefined): HanLanguage | undefined {
  const fonts = childrenOf(child(root, "fonts")).map((font) => readFont(withoutAlternatives(font), () => undefined));
  return fonts.find(({ han }) => han)?.han ?? fonts.map(({ name = "" }) => hanLanguageOfFamily(name)).find(Boolean) ??
    hanLanguageOf(language);
}

/** The formats by their number. There is always a first. */
export function readFormats(root: Element | undefined, { colorOf, builtInFormats }: FormatContext): CellFormat[] {
  const list = (name: string): Element[] => childrenOf(child(root, name)).map(withoutAlternatives);
  const patterns = new Map(list("numFmts").map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  const fonts = list("fonts").map((font) => ({ ...DEFAULT_FONT, ...readFont(font, colorOf) }));
  const fills = list("fills").map((fill) => readFill(fill, colorOf, false));
  const lines = list("borders").map((border) => readBorders(border, colorOf));
  const formats = list("cellXfs");
  return (formats.length > 0 ? formats : [undefined]).map((format): CellFormat => {
    const { numFmtId, fontId = 0, fillId, borderId } = format?.attributes ?? {};
    const alignment = child(format, "alignment")?.attributes ?? {};
    const { horizontal = "general", vertical = "bottom" } = alignment;
    const turn = numberOf(alignment.textRotation, 0, STACKED) ?? 0;
    const font = fonts[Number(fontId)] ?? DEFAULT_FONT;
    const fill = fills[Number(fillId)];
    const borders = lines[Number(borderId)];
    return {
      pattern: patterns.get(numFmtId) || builtInFormats[Number(numFmtId)] || "General",
      font,
      fill,
      borders,
      horizontal,
      vertical,
      wraps: isTrue(alignment.wrapText) || /justify|distributed/.test(horizontal + vertical),
      shrinks: isTrue(alignment.shrinkToFit),
      indent: positive(alignment.indent, 250) ?? 0,
      rotation: turn <= 90 ? turn : turn <= 180 ? 90 - turn : 0,
      isStacked: turn === STACKED,
      isCheckBox: descendants(format, "xfComplement").length > 0,
      isSymbolic: isSymbolFont(font.name),
      isInked: Boolean(borders || (fill && (fill.color !== "#ffffff" || fill.pattern || fill.gradient))),
    };
  });
}

export function readOverlay(dxf: Element | undefined, { colorOf, builtInFormats }: FormatContext): Overlay {
  const [font, fill, border, number] = ["font", "fill", "border", "numFmt"].map((name) => child(dxf, name));
  // Neither a rule nor a table's style can change a font's family or size.
  const { name: _, size: __, han: ___, ...changes } = readFont(font, colorOf);
  return {
    pattern: number && (number.attributes.formatCode || builtInFormats[Number(number.attributes.numFmtId)]),
    font: font && changes,
    fill: fill && readFill(fill, colorOf, true),
    borders: border && readBorders(border, colorOf),
  };
}

/** Some writers wrap a font or a format in a choice for their own program, and a fallback for others. */
function withoutAlternatives(element: Element): Element {
  return element.name === "AlternateContent" ? childrenOf(child(element, "Fallback"))[0] ?? element : element;
}

/** It has only the keys that the element states. */
export function readFont(font: Element | undefined, colorOf: ColorReader): Partial<Typeface> {
  const size = positive(valueAt(font, "sz"), 409);
  const script = /^su(per|b)/.exec(valueAt(font, "vertAlign") ?? "")?.[0] as Typeface["script"];
  const all: Partial<Typeface> = {
    name: valueAt(font, "name") ?? valueAt(font, "rFont"),
    family: numberOf(valueAt(font, "family")),
    // Some programs write the number as a signed byte.
    han: CHARACTER_SETS[Number(valueAt(font, "charset")) & 255],
    size: size && Math.max(1, size),
    bold: switchAt(font, "b"),
    italic: switchAt(font, "i"),
    underline: switchAt(font, "u") && (valueAt(font, "u")?.startsWith("double") ? "double" : "single"),
    strike: switchAt(font, "strike"),
    script,
    color: colorOf(child(font, "color")),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** In an overlay, a solid fill is the default, and its colour is the background's. */
function readFill(fill: Element, colorOf: ColorReader, isOverlay: boolean): Fill | undefined {
  const gradient = child(fill, "gradientFill");
  if (gradient) return readGradient(gradient, colorOf);
  const pattern = child(fill, "patternFill");
  const { patternType: name = isOverlay ? "solid" : "none" } = pattern?.attributes ?? {};
  const ink = colorOf(child(pattern, "fgColor"));
  const ground = colorOf(child(pattern, "bgColor"));
  if (name === "none") return undefined;
  if (name !== "solid") return { color: ground ?? "#ffffff", pattern: { name, ink: ink ?? "#000000" } };
  const color = isOverlay ? ground ?? ink : ink;
  return color ? { color } : undefined;
}

function readGradient(gradient: Element, colorOf: ColorReader): Fill | undefined {
  const share = (name: string): number => numberOf(gradient.attributes[name], 0, 1) ?? 0;
  const stops = childrenOf(gradient, "stop").map((stop) => ({
    offset: numberOf(stop.attributes.position, 0, 1) ?? 0,
    color: colorOf(child(stop, "color")) ?? "#ffffff",
  })).sort((a, b) => a.offset - b.offset);
  const angle = gradient.attributes.type === "path" ? undefined : numberOf(gradient.attributes.degree, -360, 360) ?? 0;
  const center = { x: (share("left") + share("right")) / 2, y: (share("top") + share("bottom")) / 2 };
  return stops[0] && { color: stops[0].color, gradient: { angle, center, stops } };
}

function readBorders(border: Element, colorOf: ColorReader): Borders | undefined {
  const sides: Record<string, Line> = {};
  for (const element of childrenOf(border)) {
    const { style = "none" } = element.attributes;
    if (style === "none") continue;
    const line = { style, color: colorOf(child(element, "color")) ?? "#000000" };
    if (element.name !== "diagonal") sides[element.name.replace("start", "left").replace("end", "right")] = line;
    if (element.name === "diagonal" && isTrue(border.attributes.diagonalUp)) sides.rising = line;
    if (element.name === "diagonal" && isTrue(border.attributes.diagonalDown)) sides.falling = line;
  }
  return Object.keys(sides).length > 0 ? sides : undefined;
}
