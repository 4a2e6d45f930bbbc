// Lists.
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../../base/check.ts";
import { plainTextOf, type RichText } from "../../paint/spans.ts";
import { layoutLine } from "../../text/line.ts";
import { addExtra, type Box } from "../box/box.ts";
import { paintsBox } from "../box/inline-builder.ts";
import { BREAKS, type TextStyle } from "../box/style.ts";
import { metricsOfText } from "../box/text-metrics.ts";
import { markerText, numberingOf } from "../counter-styles.ts";
import type { BlockStyle, ListBlock, ListItem, ListMarker } from "./blocks.ts";
import { addMarker, AFTER_MARKER, contentOf } from "./notes.ts";
import { bareText } from "./paragraph.ts";
import { type Scope, styledBox, tagIn } from "./scope.ts";
import type { Theme } from "./theme.ts";

// deno-fmt-ignore
const MARKERS: readonly ListMarker[] = [
  "disc", "circle", "square", "decimal", "lower-alpha", "upper-alpha", "lower-roman", "upper-roman", "none",
];
const ITEM_KEYS = ["text", "blocks", "checked", "number", "style", "anchor"];
/** In ems. */
const MIN_INDENT = 1.6;
const MARKER_LINE = 1.3;

/** The bullet of a list that has so many others around it. */
export function bulletAt(depth: number): ListMarker {
  return MARKERS[depth % 3];
}

export function boxLabel(isChecked: boolean): string {
  return isChecked ? "☑" : "☐";
}

const innerLists = new WeakMap<BlockStyle, BlockStyle>();

/** A list within another has no margins. */
export function listStyleOf({ list }: Theme, depth: number): BlockStyle {
  if (depth > 0 && !innerLists.has(list)) innerLists.set(list, { ...list, margin: undefined });
  return depth > 0 ? innerLists.get(list)! : list;
}

/** The room that all the items of a list make for their labels. */
export function indentFor(labels: readonly string[], text: TextStyle): number {
  const { resolved } = metricsOfText(text);
  const widest = labels.reduce((width, label) => Math.max(width, layoutLine(label, resolved, 0)), 0);
  return widest === 0 ? 0 : Math.max(MIN_INDENT * text.size, widest + AFTER_MARKER * text.size);
}

export function listBox(block: ListBlock, outer: Scope): Box {
  const { ordered = false, start = 1 } = block;
  if (!Array.isArray(block.items)) throw optionError("items", block.items, "a list");
  const marker = checkChoice(
    "marker",
    block.marker ?? (checkBoolean("ordered", ordered) ? "decimal" : bulletAt(outer.lists)),
    MARKERS,
  );
  const items = block.items.map(itemOf);
  let number = checkInteger("start", start, -Infinity) - 1;
  const labels = items.map(({ checked, number: own }) => {
    number = checkInteger("number", own ?? number + 1, -Infinity);
    return checked === undefined ? markerText(number, marker) : boxLabel(checkBoolean("checked", checked));
  });
  const words = plainTextOf((items[0]?.text ?? items[0]?.blocks?.[0]) as RichText);
  return styledBox(
    block,
    listStyleOf(outer.theme, outer.lists),
    outer,
    tagIn(outer, "L", numberingOf(marker)),
    (list, own) => {
      const indent = indentFor(labels, own.text);
      const scope = { ...own, lists: own.lists + 1 };
      list.children = items.map((item, index) =>
        styledBox(item, own.theme.item, scope, tagIn(own, "LI"), (box, inner) => {
          const body = { ...inner, tag: tagIn(inner, "LBody") };
          const label = labels[index];
          addMarker(box, { label, tag: tagIn(inner, "Lbl"), indent, text: inner.text, words });
          const { text, blocks = [] } = item;
          box.children = [
            ...text === undefined ? [] : [bareText(text, body)],
            ...blocks.map((block) => body.boxOf(block, body)),
          ];
          if (label !== "") makeRoomForMarker(box, body);
        })
      );
    },
  );
}

/** A marker needs a line. It gets one of its own before a table, and where there is no other. */
export function makeRoomForMarker(item: Box, body: Scope): void {
  const first = firstLeafOf(item);
  if (first?.extra?.isFigure) {
    first.style = { ...first.style, minHeight: MARKER_LINE * first.style.text.size };
  } else if (!first?.inline) {
    const line = bareText("", body);
    line.style = { ...line.style, breakAfter: first ? BREAKS.hold : BREAKS.free };
    item.children = [addExtra(line, { isAnonymous: true }), ...item.children];
  }
}

function firstLeafOf(box: Box): Box | undefined {
  if (box.inline || box.formatting.name !== "block") return box;
  for (const child of box.children) {
    const leaf = child.style.float === "none" ? firstLeafOf(child) : undefined;
    if (leaf) return leaf;
  }
  return paintsBox(box.style) ? box : undefined;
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
