// Sets a block of any kind.
import { checkChoice, checkInteger, checkKeys, optionError } from "../../base/check.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { plainTextOf } from "../../paint/spans.ts";
import type {
  Block,
  BlockStyle,
  ColumnsBlock,
  GroupBlock,
  HeadingBlock,
  ParagraphBlock,
  TypedBlock,
} from "./blocks.ts";
import { setCode } from "./code.ts";
import { setFigure } from "./figure.ts";
import type { BlockLayout, Box, Steps } from "./block-layout.ts";
import { setList } from "./list.ts";
import { type ComputedTextStyle, computeTextStyle, lengthOf } from "./computed-style.ts";
import { fragmentsOfText } from "./paragraph.ts";
import { BREAK_RULES, type Fragment } from "./fragment.ts";
import { setTable } from "./table.ts";
import { baseOf, LEVELS, type Theme, themeWith } from "./theme.ts";
import type { Length } from "../../base/geometry/length.ts";

const FIGURE = ["width", "height", "caption", "alt"];
/** What each kind has besides a type, a style and an anchor. */
const OWN_KEYS: Readonly<Record<Exclude<TypedBlock["type"], "table">, readonly string[]>> = {
  "paragraph": ["text"],
  "heading": ["text", "level"],
  "list": ["items", "ordered", "start", "marker"],
  "quote": ["blocks", "documentStyle"],
  "group": ["blocks", "documentStyle"],
  "columns": ["blocks", "count", "gap"],
  "code": ["text", "language", "lineNumbers", "digits"],
  "image": ["source", ...FIGURE],
  "drawing": ["paint", ...FIGURE],
  "contents": ["title", "depth"],
  "rule": [],
  "page-break": [],
  "column-break": [],
  "markdown": ["text", "file"],
  "html": ["text", "file"],
};
const KEYS = new Map(Object.entries(OWN_KEYS).map(([type, keys]) => [type, ["type", ...keys, "style", "anchor"]]));
const TYPES = [...KEYS.keys(), "table"];
const NO_STYLE: BlockStyle = {};
const COLUMN_GAP = "1.8em";
export const MAX_COLUMNS = 32;

export function rootBox({ width, height }: Size, theme: Theme, text: ComputedTextStyle): Box {
  return { x: 0, width, height, frame: undefined, tag: "", text, theme, lists: 0, depth: 0 };
}

export function isTyped(block: Block): block is TypedBlock {
  return typeof block === "object" && block !== null && "type" in block;
}

export function setBlock(flow: BlockLayout, given: Block, box: Box): Steps {
  const block: TypedBlock = isTyped(given) ? given : { type: "paragraph", text: given };
  const { theme } = box;
  checkChoice("A block's type", block.type, TYPES);
  if (block.type !== "table") checkKeys(`A block of the type ${block.type}`, block, KEYS.get(block.type)!);
  switch (block.type) {
    case "paragraph":
      return setParagraph(flow, block, box);
    case "heading":
      return setHeading(flow, block, box);
    case "list":
      return setList(flow, block, box);
    case "quote":
    case "group":
      return setGroup(flow, block, box);
    case "columns":
      return setColumns(flow, block, box);
    case "code":
      return flow.boxed(block, theme.code, box, flow.tagIn(box, "Code"), (inner) => setCode(flow, block, inner));
    case "image":
    case "drawing":
      return setFigure(flow, block, box);
    case "table":
      return setTable(flow, block, box);
    case "rule":
      return flow.boxed(block, theme.rule, box, box.tag, nothing);
    case "page-break":
      return flow.boxed(block, { breakBefore: "page" }, box, box.tag, nothing);
    case "column-break":
      return flow.boxed(block, { breakBefore: "column" }, box, box.tag, nothing);
    case "contents":
    case "markdown":
    case "html":
      if (flow.isNested || block.type !== "contents") {
        throw optionError("The type of a block in a cell or a note", block.type, "blocks of the other types");
      }
      return flow.boxed(block, NO_STYLE, box, box.tag, function* (inner) {
        yield { request: "contents", block, box: inner };
      });
  }
}

function* nothing(): Steps {}

function setParagraph(flow: BlockLayout, block: ParagraphBlock, outer: Box): Steps {
  const tag = flow.tagIn(outer, "P");
  return flow.boxed(block, outer.theme.paragraph, outer, tag, (box) => fragmentsOfText(flow, block.text, box));
}

export function setHeading(flow: BlockLayout, block: HeadingBlock, outer: Box): Steps {
  const level = checkInteger("level", block.level ?? 1, 1, LEVELS);
  const base = outer.theme.headings[level - 1];
  const tag = flow.tagIn(outer, `H${level}`);
  return flow.boxed(block, base, outer, tag, (box) => fragmentsOfHeading(flow, block, level, box));
}

function fragmentsOfHeading(flow: BlockLayout, { text, style }: HeadingBlock, level: number, box: Box): Fragment[] {
  const title = plainTextOf(text).replace(/\s+/g, " ").trim();
  const anchor = `${flow.context.name} heading ${flow.context.keys}`;
  const isJustified = box.text.align === "justify" && style?.align === undefined;
  const fragments = fragmentsOfText(flow, text, isJustified ? { ...box, text: { ...box.text, align: "start" } } : box);
  const [first] = fragments;
  if (first && title !== "") {
    const { paint } = first;
    first.heading = { title, level, anchor };
    first.paint = (tagged, x, y) => {
      tagged.painter.addAnchor({ x: x + box.x, y }, anchor);
      tagged.painter.addBookmark({ x: x + box.x, y }, title, level);
      paint!(tagged, x, y);
    };
  }
  return fragments.map((fragment) => fragment === first ? fragment : { ...fragment, breakRule: BREAK_RULES.hold });
}

export function* setAll(flow: BlockLayout, blocks: readonly Block[], box: Box): Steps {
  if (!Array.isArray(blocks)) throw optionError("blocks", blocks, "a list");
  for (const block of blocks) yield* setBlock(flow, block, box);
}

function setGroup(flow: BlockLayout, block: GroupBlock, around: Box): Steps {
  const { type, blocks, documentStyle } = block;
  const outer = !documentStyle ? around : {
    ...around,
    theme: themeWith(around.theme, documentStyle),
    text: computeTextStyle(baseOf(documentStyle), around.text),
  };
  const [base, tag] = type === "quote" ? [outer.theme.quote, flow.tagIn(outer, "BlockQuote")] : [NO_STYLE, outer.tag];
  return flow.boxed(block, base, outer, tag, (box) => setAll(flow, blocks, box));
}

/** The room between columns, and the width of each. */
export function columnsIn({ width, text }: Box, count: number, given: Length = COLUMN_GAP): [number, number] {
  const gap = Math.max(0, Math.min(lengthOf(given, text.size, width), width / (2 * count)));
  return [gap, (width - (count - 1) * gap) / count];
}

/** Within a cell, a note or other columns, its blocks stand one under another. */
function setColumns(flow: BlockLayout, block: ColumnsBlock, outer: Box): Steps {
  const count = checkInteger("count", block.count, 1, MAX_COLUMNS);
  return flow.boxed(block, NO_STYLE, outer, outer.tag, function* (box) {
    if (count === 1 || flow.isNested || flow.isInColumns) {
      return yield* setAll(flow, block.blocks, box);
    }
    const [gap, width] = columnsIn(box, count, block.gap);
    flow.isInColumns = true;
    yield { request: "columns", count, gap, box };
    yield* setAll(flow, block.blocks, { ...box, x: 0, width, frame: undefined });
    yield { request: "end-columns" };
    flow.isInColumns = false;
  });
}
