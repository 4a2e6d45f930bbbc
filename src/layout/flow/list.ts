// Lists, and the hanging markers that footnotes have too.
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../../base/check.ts";
import { plainTextOf, type RichText, type TextSpan } from "../../paint/spans.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { layoutLine } from "../../text/line.ts";
import { resolveStyle } from "../../text/style.ts";
import type { Block, ListBlock, ListItem, ListMarker } from "./blocks.ts";
import type { BlockLayout, Box, Steps } from "./block-layout.ts";
import { fragmentsOfText } from "./paragraph.ts";
import type { Fragment } from "./fragment.ts";

const BULLETS = { disc: "•", circle: "◦", square: "▪" };
/** What a PDF calls each. */
// deno-fmt-ignore
const NUMBERINGS: Readonly<Record<ListMarker, string>> = {
  disc: "Disc", circle: "Circle", square: "Square", decimal: "Decimal", "lower-alpha": "LowerAlpha",
  "upper-alpha": "UpperAlpha", "lower-roman": "LowerRoman", "upper-roman": "UpperRoman", none: "",
};
export const LIST_MARKERS = Object.keys(NUMBERINGS) as readonly ListMarker[];
// deno-fmt-ignore
const NUMERALS = Object.entries({
  m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1,
});
const ITEM_KEYS = ["text", "blocks", "checked", "number", "style", "anchor"];
/** In ems. */
const MIN_INDENT = 1.6;
const AFTER_MARKER = 0.5;

export function* setList(flow: BlockLayout, block: ListBlock, outer: Box): Steps {
  const { ordered = false, start = 1 } = block;
  if (!Array.isArray(block.items)) throw optionError("items", block.items, "a list");
  const bullet = LIST_MARKERS[outer.lists % Object.keys(BULLETS).length];
  const marker = block.marker ?? (checkBoolean("ordered", ordered) ? "decimal" : bullet);
  checkChoice("marker", marker, LIST_MARKERS);
  const items = block.items.map(itemOf);
  let number = checkInteger("start", start, -Infinity) - 1;
  const labels = items.map(({ checked, number: own }) => {
    number = checkInteger("number", own ?? number + 1, -Infinity);
    return checked === undefined ? labelOf(marker, number) : checkBoolean("checked", checked) ? "☑" : "☐";
  });
  const base = outer.lists > 0 ? { ...outer.theme.list, margin: undefined } : outer.theme.list;
  const tag = flow.tagIn(outer, "L", NUMBERINGS[marker]);
  yield* flow.boxed(block, base, outer, tag, (list) => setItems(flow, items, labels, list));
}

function* setItems(flow: BlockLayout, items: readonly ListItem[], labels: readonly string[], list: Box): Steps {
  const style = resolveStyle(list.text);
  const widest = labels.reduce((width, label) => Math.max(width, layoutLine(label, style, 0)), 0);
  const indent = widest === 0 ? 0 : Math.max(MIN_INDENT * style.size, widest + AFTER_MARKER * style.size);
  const first = items[0]?.text ?? items[0]?.blocks?.[0];
  const rightToLeft = isRightToLeft(plainTextOf(first as RichText), style.direction);
  const box = { ...list, lists: list.lists + 1 };
  for (const [index, item] of items.entries()) {
    yield* flow.boxed(item, list.theme.item, box, flow.tagIn(list, "LI"), (inner) => {
      const hanging = { label: labels[index], indent, rightToLeft, body: flow.tagIn(inner, "LBody") };
      return setHanging(flow, item, hanging, inner);
    });
  }
}

export interface Hanging {
  readonly label: string;
  readonly indent: number;
  readonly rightToLeft: boolean;
  /** The tag of what follows the label. */
  readonly body: string;
}

/** Sets text and blocks with a label beside their first line. */
export function* setHanging(flow: BlockLayout, content: ListItem, hanging: Hanging, outer: Box): Steps {
  const { label, rightToLeft } = hanging;
  const { font, size, color, bold, italic } = outer.text;
  const style = resolveStyle(outer.text);
  const width = layoutLine(label, style, 0);
  // Where the room is narrow the label comes nearer, but never lies over the text.
  const indent = Math.min(hanging.indent, Math.max(outer.width / 3, Math.min(width + size / 4, outer.width - size)));
  const box = { ...outer, x: outer.x + (rightToLeft ? 0 : indent), width: outer.width - indent, tag: hanging.body };
  const gap = Math.max(0, Math.min(AFTER_MARKER * size, indent - width));
  const left = rightToLeft ? box.x + box.width + gap : box.x - gap - width;
  const tag = flow.tagIn(outer, "Lbl");
  const labelStyle = { font, size, color, bold, italic, direction: rightToLeft ? "rtl" : "ltr" } as const;
  if (label !== "") {
    flow.markers.push((tagged, x, y) => {
      tagged.tag(tag);
      tagged.painter.drawText({ x: x + left, y }, label, labelStyle);
    });
  }
  const { text, blocks = [] } = content;
  if (text !== undefined) yield* setBare(flow, text, box);
  for (const block of blocks) yield* flow.context.set(flow, block, box);
  yield* flushMarkers(flow, box);
}

/** Text with no margins of its own. */
export function setBare(flow: BlockLayout, text: RichText, outer: Box): Fragment[] {
  return fragmentsOfText(flow, text, { ...outer, tag: flow.tagIn(outer, "P") });
}

/** Gives the markers that wait a line of their own. */
export function flushMarkers(flow: BlockLayout, box: Box): Fragment[] {
  return flow.markers.length > 0 ? setBare(flow, "", box) : [];
}

function itemOf(item: RichText | ListItem): ListItem {
  const isItem = typeof item === "object" && item !== null &&
    ["blocks", "checked", "number", "style"].some((key) => key in item);
  if (!isItem) return contentOf(item as RichText);
  checkKeys("An item of a list", item as ListItem, ITEM_KEYS);
  const { blocks = [] } = item as ListItem;
  if (!Array.isArray(blocks)) throw optionError("blocks", blocks, "a list");
  return item as ListItem;
}

/** A block, or a list that has one, is blocks. Anything else is rich text. */
export function contentOf(given: NonNullable<TextSpan["footnote"]>): ListItem {
  if (typeof given === "string") return { text: given };
  const list = [given].flat() as Block[];
  const hasBlock = list.some((part) => typeof part === "object" && part !== null && "type" in part);
  return hasBlock ? { blocks: list } : { text: given as RichText };
}

function labelOf(marker: ListMarker, number: number): string {
  if (marker === "none") return "";
  if (marker in BULLETS) return BULLETS[marker as keyof typeof BULLETS];
  const isWritten = marker !== "decimal" && number > 0 && number < 4000;
  const lower = !isWritten ? `${number}` : marker.endsWith("alpha") ? lettersOf(number) : numeralOf(number);
  return `${marker.startsWith("upper") ? lower.toUpperCase() : lower}.`;
}

function lettersOf(number: number): string {
  return number === 0 ? "" : lettersOf(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + (number - 1) % 26);
}

function numeralOf(number: number): string {
  const [letters, value] = NUMERALS.find(([, value]) => value <= number) ?? [];
  return letters ? letters + numeralOf(number - value!) : "";
}
