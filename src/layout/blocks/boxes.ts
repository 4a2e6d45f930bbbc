// Makes the box of a block of any kind.
import { checkChoice, checkInteger, checkKeys, optionError } from "../../base/check.ts";
import type { Length } from "../../base/geometry/length.ts";
import { plainTextOf } from "../../paint/spans.ts";
import { addExtra, type Box } from "../box/box.ts";
import { anonymousStyle, type Style, type TextStyle } from "../box/style.ts";
import { columnsBox, MAX_COLUMNS } from "../pages/multicol.ts";
import { computedLength, computeTextStyle } from "./block-style.ts";
import type { Block, BlockStyle, ColumnsBlock, GroupBlock, HeadingBlock, TypedBlock } from "./blocks.ts";
import { setCode } from "./code.ts";
import { contentsBox } from "./contents.ts";
import { figureOfBlock } from "./figure.ts";
import { listBox } from "./list.ts";
import { setText } from "./paragraph.ts";
import { type BuildContext, type Scope, styledBox, tagIn } from "./scope.ts";
import { tableOfBlock } from "./table.ts";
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
const PAGE_BREAK: BlockStyle = { breakBefore: "page" };
const COLUMN_BREAK: BlockStyle = { breakBefore: "column" };
export const COLUMN_GAP = "1.8em";

/** Markup that has been read. It stands among a caller's blocks. */
export class ReadBlock {
  constructor(readonly boxIn: (scope: Scope) => Box) {}
}

export function rootScope(context: BuildContext, theme: Theme, text: TextStyle, isInColumns = false): Scope {
  const scope = { context, boxOf, tag: "", text, theme, lists: 0, depth: 0, isNested: false, isInColumns };
  context.root = scope;
  return scope;
}

export function isTyped(block: Block): block is TypedBlock {
  return typeof block === "object" && block !== null && "type" in block;
}

function boxOf(given: Block | ReadBlock, scope: Scope): Box {
  if (given instanceof ReadBlock) return given.boxIn(scope);
  const block: TypedBlock = isTyped(given) ? given : { type: "paragraph", text: given };
  const { theme, tag } = scope;
  checkChoice("A block's type", block.type, TYPES);
  if (block.type !== "table") checkKeys(`A block of the type ${block.type}`, block, KEYS.get(block.type)!);
  switch (block.type) {
    case "paragraph":
      return styledBox(
        block,
        theme.paragraph,
        scope,
        tagIn(scope, "P"),
        (box, inner) => setText(box, block.text, inner),
      );
    case "heading":
      return headingBox(block, scope);
    case "list":
      return listBox(block, scope);
    case "quote":
    case "group":
      return groupBox(block, scope);
    case "columns":
      return boxInColumns(block, scope);
    case "code":
      return styledBox(block, theme.code, scope, tagIn(scope, "Code"), (box, inner) => setCode(box, block, inner));
    case "image":
    case "drawing":
      return figureOfBlock(block, scope);
    case "table":
      return tableOfBlock(block, scope);
    case "rule":
      return styledBox(block, theme.rule, scope, tag, leaveEmpty);
    case "page-break":
    case "column-break":
      return styledBox(block, block.type === "page-break" ? PAGE_BREAK : COLUMN_BREAK, scope, tag, leaveEmpty);
    case "contents":
    case "markdown":
    case "html":
      if (scope.isNested || block.type !== "contents") {
        throw optionError("The type of a block in a cell or a note", block.type, "blocks of the other types");
      }
      return styledBox(block, NO_STYLE, scope, tag, (box, inner) => {
        box.children = [contentsBox(block, inner)];
      });
  }
}

function leaveEmpty(): void {}

function headingBox(block: HeadingBlock, outer: Scope): Box {
  const level = checkInteger("level", block.level ?? 1, 1, LEVELS);
  return styledBox(block, outer.theme.headings[level - 1], outer, tagIn(outer, `H${level}`), (box, scope) => {
    box.style = headingStyleOf(box.style, block.style?.align !== undefined);
    markHeading(box, plainTextOf(block.text), level, scope.context);
    setText(box, block.text, scope);
  });
}

const headingStyles = new WeakMap<Style, Style>();

/** A heading stays in one piece. It is justified only if it `isAligned` so itself. */
export function headingStyleOf(style: Style, isAligned: boolean): Style {
  if (!headingStyles.has(style)) {
    const align = style.text.align === "justify" && !isAligned ? "start" : style.text.align;
    headingStyles.set(style, { ...style, text: { ...style.text, align, orphans: Infinity } });
  }
  return headingStyles.get(style)!;
}

/** Makes it a bookmark, and an entry of the contents. */
export function markHeading(box: Box, text: string, level: number, { name, keys }: BuildContext): void {
  const title = text.replace(/\s+/g, " ").trim();
  if (title !== "") addExtra(box, { heading: { title, level, anchor: `${name} heading ${keys}` } });
}

export function boxesOf(blocks: readonly Block[], scope: Scope): Box[] {
  if (!Array.isArray(blocks)) throw optionError("blocks", blocks, "a list");
  return blocks.map((block) => boxOf(block, scope));
}

function groupBox(block: GroupBlock, around: Scope): Box {
  const { type, blocks, documentStyle } = block;
  const outer = !documentStyle ? around : {
    ...around,
    theme: themeWith(around.theme, documentStyle),
    text: computeTextStyle(baseOf(documentStyle), around.text),
  };
  const [base, tag] = type === "quote" ? [outer.theme.quote, tagIn(outer, "BlockQuote")] : [NO_STYLE, outer.tag];
  return styledBox(block, base, outer, tag, (box, scope) => {
    box.children = boxesOf(blocks, scope);
  });
}

/** Within a cell, a note or other columns, its blocks stand one under another. */
function boxInColumns(block: ColumnsBlock, outer: Scope): Box {
  const count = checkInteger("count", block.count, 1, MAX_COLUMNS);
  return styledBox(block, NO_STYLE, outer, outer.tag, (box, scope) => {
    const isStacked = count === 1 || scope.isNested || scope.isInColumns;
    const children = boxesOf(block.blocks, isStacked ? scope : { ...scope, isInColumns: true });
    const fill = (flow: Box): void => {
      flow.children = children;
    };
    box.children = isStacked ? children : [columnsBox(styleOfColumns(scope.text, count, block.gap), scope.tag, fill)];
  });
}

function styleOfColumns(text: TextStyle, columnCount: number, gap: Length = COLUMN_GAP): Style {
  const style = anonymousStyle(text);
  const arrangement = { ...style.arrangement, columnCount, columnGap: computedLength(gap, text.size) };
  return { ...style, arrangement, yields: true };
}
