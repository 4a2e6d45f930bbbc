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
import type { Box, Galley, Steps } from "./block-layout.ts";
import { setList } from "./list.ts";
import { lengthOf, type TextLook, textLookOf } from "./computed-style.ts";
import { slicesOfText } from "./paragraph.ts";
import { JOINTS, type Slice } from "./fragment.ts";
import { setTable } from "./table.ts";
import { baseOf, LEVELS, type Theme, themeWith } from "./theme.ts";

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
export const COLUMN_GAP = "1.8em";
export const MOST_COLUMNS = 32;

export function rootBox({ width, height }: Size, theme: Theme, text: TextLook): Box {
  return { x: 0, width, height, frame: undefined, tag: "", text, theme, lists: 0, depth: 0 };
}

export function isTyped(block: Block): block is TypedBlock {
  return typeof block === "object" && block !== null && "type" in block;
}

export function setBlock(galley: Galley, given: Block, box: Box): Steps {
  const block: TypedBlock = isTyped(given) ? given : { type: "paragraph", text: given };
  const { theme } = box;
  checkChoice("A block's type", block.type, TYPES);
  if (block.type !== "table") checkKeys(`A block of the type ${block.type}`, block, KEYS.get(block.type)!);
  switch (block.type) {
    case "paragraph":
      return setParagraph(galley, block, box);
    case "heading":
      return setHeading(galley, block, box);
    case "list":
      return setList(galley, block, box);
    case "quote":
    case "group":
      return setGroup(galley, block, box);
    case "columns":
      return setColumns(galley, block, box);
    case "code":
      return galley.boxed(block, theme.code, box, galley.tagIn(box, "Code"), (inner) => setCode(galley, block, inner));
    case "image":
    case "drawing":
      return setFigure(galley, block, box);
    case "table":
      return setTable(galley, block, box);
    case "rule":
      return galley.boxed(block, theme.rule, box, box.tag, nothing);
    case "page-break":
    case "column-break":
      return galley.boxed(
        block,
        { breakBefore: block.type === "page-break" ? "page" : "column" },
        box,
        box.tag,
        nothing,
      );
    case "contents":
    case "markdown":
    case "html":
      if (galley.isNested || block.type !== "contents") {
        throw optionError("The type of a block in a cell or a note", block.type, "blocks of the other types");
      }
      return galley.boxed(block, NO_STYLE, box, box.tag, function* (inner) {
        yield { request: "contents", block, box: inner };
      });
  }
}

function* nothing(): Steps {}

function setParagraph(galley: Galley, block: ParagraphBlock, outer: Box): Steps {
  const tag = galley.tagIn(outer, "P");
  return galley.boxed(block, outer.theme.paragraph, outer, tag, (box) => slicesOfText(galley, block.text, box));
}

export function setHeading(galley: Galley, block: HeadingBlock, outer: Box): Steps {
  const level = checkInteger("level", block.level ?? 1, 1, LEVELS);
  const base = outer.theme.headings[level - 1];
  const tag = galley.tagIn(outer, `H${level}`);
  return galley.boxed(block, base, outer, tag, (box) => slicesOfHeading(galley, block, level, box));
}

function slicesOfHeading(galley: Galley, { text, style }: HeadingBlock, level: number, box: Box): Slice[] {
  const title = plainTextOf(text).replace(/\s+/g, " ").trim();
  const anchor = `${galley.shop.name} heading ${galley.shop.keys}`;
  const isJustified = box.text.align === "justify" && style?.align === undefined;
  const slices = slicesOfText(galley, text, isJustified ? { ...box, text: { ...box.text, align: "start" } } : box);
  const [first] = slices;
  if (first && title !== "") {
    const { paint } = first;
    first.heading = { title, level, anchor };
    first.paint = (stage, x, y) => {
      stage.painter.addAnchor({ x: x + box.x, y }, anchor);
      stage.painter.addBookmark({ x: x + box.x, y }, title, level);
      paint!(stage, x, y);
    };
  }
  return slices.map((slice) => slice === first ? slice : { ...slice, joint: JOINTS.hold });
}

function* setAll(galley: Galley, blocks: readonly Block[], box: Box): Steps {
  if (!Array.isArray(blocks)) throw optionError("blocks", blocks, "a list");
  for (const block of blocks) yield* setBlock(galley, block, box);
}

function setGroup(galley: Galley, block: GroupBlock, around: Box): Steps {
  const { type, blocks, documentStyle } = block;
  const outer = !documentStyle ? around : {
    ...around,
    theme: themeWith(around.theme, documentStyle),
    text: textLookOf(baseOf(documentStyle), around.text),
  };
  const [base, tag] = type === "quote" ? [outer.theme.quote, galley.tagIn(outer, "BlockQuote")] : [NO_STYLE, outer.tag];
  return galley.boxed(block, base, outer, tag, (box) => setAll(galley, blocks, box));
}

/** The room between columns, and the width of each. */
export function columnsIn(
  { width, text }: Box,
  count: number,
  wish: ColumnsBlock["gap"] = COLUMN_GAP,
): [number, number] {
  const gap = Math.max(0, Math.min(lengthOf(wish, text.size, width), width / (2 * count)));
  return [gap, (width - (count - 1) * gap) / count];
}

/** Within a cell, a note or other columns, its blocks stand one under another. */
function setColumns(galley: Galley, block: ColumnsBlock, outer: Box): Steps {
  const count = checkInteger("count", block.count, 1, MOST_COLUMNS);
  return galley.boxed(block, NO_STYLE, outer, outer.tag, function* (box) {
    if (count === 1 || galley.isNested || galley.isInColumns) return yield* setAll(galley, block.blocks, box);
    const [gap, width] = columnsIn(box, count, block.gap);
    galley.isInColumns = true;
    yield { request: "columns", count, gap, box };
    yield* setAll(galley, block.blocks, { ...box, x: 0, width, frame: undefined });
    yield { request: "end-columns" };
    galley.isInColumns = false;
  });
}
