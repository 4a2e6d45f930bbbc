// The default style of each kind of block.
import { checkKeys, optionError } from "../../base/check.ts";
import { CODE_SCALE, LINK_COLOR } from "../../paint/spans.ts";
import type { BlockStyle, BlockTextStyle, DocumentStyle, TableStyle } from "./blocks.ts";
import { INITIAL, type TextStyle } from "../box/style.ts";
import { checkBlockStyle, computeTextStyle, definedOf, mergeStyles, TEXT_KEYS } from "./block-style.ts";

// deno-fmt-ignore
const KINDS = [
  "paragraph", "list", "item", "quote", "code", "rule", "figure", "caption", "footnote", "table", "link", "inlineCode",
] as const;
const CELL_KEYS = ["style", "headerStyle", "footerStyle", "stripes", "borders", "width"];
export const LEVELS = 6;

export type Theme = { readonly [Kind in typeof KINDS[number]]: BlockStyle } & {
  readonly headings: readonly BlockStyle[];
  readonly cells: TableStyle;
};

export const BASE_TEXT: TextStyle = {
  ...INITIAL.text,
  isThemed: true,
  size: 10.5,
  lineHeight: 1.4,
  direction: "auto",
  overflowWrap: "break-word",
};

const RULE = "#c9ced6";
const MUTED = "#4a515b";
const MONOSPACE = { font: "monospace", features: { liga: false } };
const BETWEEN_BLOCKS = "0.75em";

function heading(size: number, top: number, bottom: number): BlockStyle {
  const margin = { top: `${top}em`, bottom: `${bottom}em` };
  return { size: `${size}em`, margin, bold: true, lineHeight: 1.2, indent: 0, hyphenate: false, keepWithNext: true };
}

export const DEFAULT_THEME: Theme = {
  paragraph: { margin: { bottom: BETWEEN_BLOCKS } },
  headings: [
    heading(2, 1.1, 0.55),
    heading(1.45, 1.3, 0.5),
    heading(1.15, 1.3, 0.45),
    heading(1, 1.2, 0.35),
    { ...heading(1, 1.2, 0.35), italic: true },
    { ...heading(0.92, 1.2, 0.35), color: MUTED },
  ],
  list: { margin: { bottom: BETWEEN_BLOCKS }, indent: 0 },
  item: { margin: { top: "0.2em" } },
  quote: {
    margin: { top: BETWEEN_BLOCKS, bottom: BETWEEN_BLOCKS },
    padding: { left: "1em" },
    border: { left: { color: RULE, width: 2.5 } },
    color: MUTED,
  },
  code: {
    ...MONOSPACE,
    size: "0.8em",
    lineHeight: 1.38,
    margin: { top: "0.7em", bottom: "1.1em" },
    padding: { top: "0.7em", right: "0.9em", bottom: "0.7em", left: "0.9em" },
    background: "#f4f5f7",
    radius: 3,
  },
  rule: { margin: { top: "1.2em", bottom: "1.2em" }, border: { top: { color: RULE, width: 0.75 } } },
  figure: { margin: { top: "0.9em", bottom: "1.1em" }, place: "center" },
  caption: { size: "0.9em", margin: { top: "0.6em", bottom: "0.5em" }, color: MUTED, indent: 0 },
  footnote: { size: "0.82em", lineHeight: 1.3, margin: { top: "0.3em" }, indent: 0 },
  table: { size: "0.92em", margin: { top: "0.8em", bottom: "1.2em" }, indent: 0 },
  cells: {
    style: { padding: { top: 3, right: 6, bottom: 3, left: 6 } },
    headerStyle: { fill: "#eef0f3" },
    footerStyle: { fill: "#f4f5f7" },
    stripes: false,
    borders: { color: RULE, width: 0.5, vertical: false },
  },
  link: { color: LINK_COLOR },
  inlineCode: { ...MONOSPACE, size: `${CODE_SCALE}em` },
};

/** @throws {ArgumentError} If the style has a key or a value that makes no sense. */
export function checkDocumentStyle(style: DocumentStyle): void {
  checkKeys("A document's style", style, [...TEXT_KEYS, ...KINDS, "heading", "headings", "cells"]);
  const { heading, headings = [], cells = {} } = style;
  if (!Array.isArray(headings)) throw optionError("headings", headings, "a list of styles, one for each level");
  checkKeys("cells", cells, CELL_KEYS);
  computeTextStyle(style, BASE_TEXT);
  for (const own of [...KINDS.map((kind) => style[kind]), heading, ...headings]) {
    if (own === undefined || own === null) continue;
    checkBlockStyle(own);
    computeTextStyle(own, BASE_TEXT);
  }
}

export function themeWith(under: Theme, style: DocumentStyle | undefined): Theme {
  if (!style) return under;
  checkDocumentStyle(style);
  // Copies, since what a theme's style gives is remembered.
  const over = (base: BlockStyle, own: BlockStyle | undefined): BlockStyle =>
    own ? mergeStyles(base, { ...own }) : base;
  return {
    ...Object.fromEntries(KINDS.map((kind) => [kind, over(under[kind], style[kind])])) as unknown as Theme,
    headings: under.headings.map((base, index) => over(over(base, style.heading), style.headings?.[index])),
    cells: mergeCells(under.cells, style.cells ?? {}),
  };
}

export function mergeCells(under: TableStyle, over: TableStyle): TableStyle {
  const [style, headerStyle, footerStyle] = (["style", "headerStyle", "footerStyle"] as const)
    .map((key) => ({ ...under[key], ...definedOf(over[key] ?? {}) }));
  const { stripes = under.stripes, width = under.width } = over;
  const borders = over.borders ? { ...under.borders, ...over.borders } : over.borders ?? under.borders;
  return { style, headerStyle, footerStyle, stripes, borders, width };
}

/** The part of a document's style that all its text inherits. */
export function baseOf(style: DocumentStyle = {}): BlockTextStyle {
  return Object.fromEntries(TEXT_KEYS.map((key) => [key, style[key]]));
}

/** A receipt printer has no greys, and its paper no width to spare. */
export const ROLL_CELLS: TableStyle = {
  width: "100%",
  style: { padding: { top: 2, right: 2, bottom: 2, left: 2 } },
  headerStyle: { fill: "transparent" },
  footerStyle: { fill: "transparent" },
  stripes: false,
  borders: { color: "black", width: 0.4, vertical: false, outer: false },
};

export function styleOnRoll(style: DocumentStyle): DocumentStyle {
  const rule = { margin: { top: "0.6em", bottom: "0.6em" }, border: { top: { color: "black", width: 0.75 } } };
  return { ...style, rule: style.rule ?? rule, cells: mergeCells(ROLL_CELLS, style.cells ?? {}) };
}
