// Cell styles, checked and computed once each, so that a cell costs only a number.
import { checkBoolean, checkChoice, checkKeys, checkNumber, checkPositive, checkText } from "../../base/check.ts";
import { toPaint } from "../../paint/brush.ts";
import type { Font } from "../../text/font.ts";
import { metricsOf } from "../../text/line-metrics.ts";
import { type ResolvedStyle, resolveStyle, type TextStyle } from "../../text/style.ts";
import type { Border, CellInfo, CellStyle, Column, Table } from "./types.ts";
import { type Margins, SIDES } from "../../base/page/margins.ts";

export type Section = CellInfo["section"];

type Side = keyof Margins;

export interface ComputedCellStyle {
  readonly id: number;
  /** As the caller gave it, merged with the styles under it. */
  readonly specified: CellStyle;
  readonly text: TextStyle & { readonly color: string };
  readonly resolved: ResolvedStyle;
  readonly padding: Margins;
  readonly borders: readonly (Required<Border> & { readonly side: Side })[];
  readonly lineHeight: number;
  /** From the top of a line. */
  readonly baseline: number;
  /** The left and right padding together. */
  readonly inset: number;
  readonly derived: WeakMap<CellStyle, ComputedCellStyle>;
}

const FLAGS = ["bold", "italic", "underline", "strikeOut", "wrap"] as const;
const KEYS = [
  ...FLAGS,
  "language",
  "font",
  "size",
  "lineHeight",
  "color",
  "fill",
  "align",
  "verticalAlign",
  "padding",
  "borders",
];
const SECTION_STYLES: Record<Section, CellStyle | undefined> = {
  header: { bold: true, fill: "#dde5f0", verticalAlign: "bottom" },
  body: undefined,
  footer: { bold: true, fill: "#e9eef5" },
};
/** In ems. With less on each side, a PDF reader joins the words of two cells. */
const MIN_SIDE_PADDING = 0.125;

/** The cell styles of one table. */
export class CellStyles {
  readonly all: ComputedCellStyle[] = [];
  /** The table's own style. */
  readonly root: ComputedCellStyle;
  hasBorders = false;
  readonly #table: Table;
  readonly #byKey = new Map<string, ComputedCellStyle>();
  readonly #fontIds = new Map<Font, number>();
  readonly #bases: Record<Section, ComputedCellStyle[]> = { header: [], body: [], footer: [] };

  constructor(table: Table) {
    this.#table = table;
    this.root = this.#intern(merge({}, table.style ?? {}));
  }

  /** The computed style of a cell with no style of its own. */
  base(section: Section, column: number): ComputedCellStyle {
    this.#bases[section][column] ??= this.#makeBase(section, this.#table.columns?.[column]);
    return this.#bases[section][column];
  }

  at(row: { readonly section: Section; readonly cellStyles?: readonly number[] }, column: number): ComputedCellStyle {
    const id = row.cellStyles?.[column];
    return typeof id === "number" ? this.all[id] : this.base(row.section, column);
  }

  /** `style` over `computed`. */
  with(computed: ComputedCellStyle, style: CellStyle | undefined): ComputedCellStyle {
    if (style === undefined || style === null) return computed;
    let derived = computed.derived.get(style);
    if (!derived) {
      derived = this.#intern(merge(computed.specified, style));
      computed.derived.set(style, derived);
    }
    return derived;
  }

  #makeBase(section: Section, column: Column | undefined): ComputedCellStyle {
    const own = { header: this.#table.headerStyle, body: undefined, footer: this.#table.footerStyle }[section];
    const styles = [column?.style, column?.align && { align: column.align }, SECTION_STYLES[section], own];
    return styles.reduce<ComputedCellStyle>((computed, style) => this.with(computed, style), this.root);
  }

  #intern(style: CellStyle): ComputedCellStyle {
    const fonts: readonly Font[] = style.font instanceof Array ? style.font : style.font ? [style.font] : [];
    const fontIds = fonts.map((font) => {
      if (!this.#fontIds.has(font)) this.#fontIds.set(font, this.#fontIds.size);
      return this.#fontIds.get(font);
    });
    const key = JSON.stringify({ ...style, font: fontIds });
    let computed = this.#byKey.get(key);
    if (!computed) {
      computed = computeCellStyle(style, this.all.length);
      this.all.push(computed);
      this.#byKey.set(key, computed);
      this.hasBorders ||= computed.borders.length > 0;
    }
    return computed;
  }
}

/** The height of a cell with this many lines. */
export function heightOf({ padding, lineHeight }: ComputedCellStyle, lines: number): number {
  return padding.top + lines * lineHeight + padding.bottom;
}

export function checkColor(name: string, color: unknown): string {
  toPaint(checkText(name, color));
  return color as string;
}

function merge(under: CellStyle, over: CellStyle): CellStyle {
  checkKeys("A cell's style", over, KEYS);
  const merged = { ...under };
  for (const key of Object.keys(over) as (keyof CellStyle)[]) {
    if (over[key] !== undefined) merged[key] = over[key] as never;
  }
  if (over.borders === undefined) return merged;
  checkKeys("A cell's borders", over.borders, SIDES);
  return { ...merged, borders: { ...under.borders, ...over.borders } };
}

function computeCellStyle(style: CellStyle, id: number): ComputedCellStyle {
  for (const flag of FLAGS) checkBoolean(flag, style[flag] ?? false);
  checkChoice("align", style.align ?? "auto", ["auto", "left", "center", "right"]);
  checkChoice("verticalAlign", style.verticalAlign ?? "top", ["top", "middle", "bottom"]);
  if (style.fill !== undefined) checkColor("fill", style.fill);
  const { language, font, size = 9, bold, italic, underline, strikeOut } = style;
  if (style.lineHeight !== undefined) checkPositive("lineHeight", style.lineHeight);
  const color = checkColor("color", style.color ?? "black");
  const text = { language, font, size, bold, italic, underline, strikeOut, color };
  const resolved = resolveStyle(text);
  const { ascent, descent, lineHeight } = metricsOf(resolved, style.lineHeight);
  const padding = resolvePadding(style.padding ?? {}, size);
  const baseline = (lineHeight + ascent - descent) / 2;
  const borders = SIDES.filter((side) => style.borders?.[side]).map((side) => {
    const border = style.borders![side] as Border | string;
    if (typeof border === "string") return { side, color: checkColor("A border", border), width: 0.5 };
    checkKeys("A border", border, ["color", "width"]);
    const { color = "black", width = 0.5 } = border;
    return { side, color: checkColor("A border's color", color), width: checkNumber("A border's width", width, 0) };
  });
  const inset = padding.left + padding.right;
  const derived = new WeakMap<CellStyle, ComputedCellStyle>();
  return { id, specified: style, text, resolved, padding, borders, lineHeight, baseline, inset, derived };
}

function resolvePadding(padding: NonNullable<CellStyle["padding"]>, size: number): Margins {
  if (typeof padding !== "number") checkKeys("padding", padding, SIDES);
  const at = (side: Side, ems: number): number =>
    checkNumber("padding", typeof padding === "number" ? padding : padding[side] ?? ems * size, 0);
  const beside = (side: Side): number => Math.max(at(side, 0.5), MIN_SIDE_PADDING * size);
  return { top: at("top", 0.28), right: beside("right"), bottom: at("bottom", 0.28), left: beside("left") };
}
