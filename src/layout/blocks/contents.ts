// The table of contents.
import { checkInteger, checkText } from "../../base/check.ts";
import { ArgumentError } from "../../base/errors.ts";
import { layoutLine } from "../../text/line.ts";
import { type Box, type Formatting, newBox } from "../box/box.ts";
import { extend, FLAGS, type Fragment, newFragment, walk } from "../box/fragment.ts";
import { finish, layOut } from "../box/layout.ts";
import { anonymousStyle, BREAKS, SOFT_BOTTOM } from "../box/style.ts";
import { metricsOfText } from "../box/text-metrics.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import type { BlockStyle, ContentsBlock } from "./blocks.ts";
import { holderOf } from "./cells.ts";
import { setText } from "./paragraph.ts";
import { type Entry, type Scope, styledBox, tagIn } from "./scope.ts";
import { LEVELS } from "./theme.ts";

// deno-fmt-ignore
const TITLES: Readonly<Record<string, string>> = {
  da: "Indhold", de: "Inhalt", es: "Índice", fr: "Table des matières", it: "Indice", nl: "Inhoud", pl: "Spis treści",
  pt: "Sumário", sv: "Innehåll",
};
/** In ems. */
const STEP = 1.3;
const FOR_NUMBER = 3;
const DOT_SPACING = 0.4;
/** What it takes until its entries are known, so that its page is not taken for an empty one. */
export const TOKEN_HEIGHT = 0.01;

/** It ends its page. Its entries are laid out when it is cut, once they are known. */
export function contentsBox(block: ContentsBlock, scope: Scope): Box {
  const { context } = scope;
  if (context.contents) {
    throw new ArgumentError("invalid-option", "A document has one table of contents. Remove the second.");
  }
  let entries: Box | undefined;
  const formatting: Formatting = {
    name: "other",
    measure: () => ({ min: 0, max: 0 }),
    layOut(box, sizes) {
      const slot = newFragment(undefined, box.style, sizes.width, TOKEN_HEIGHT);
      slot.flags |= FLAGS.visit;
      extend(slot, {
        cut(fragment, region, cutting) {
          if (!entries?.children.length) return { head: fragment };
          // Its title keeps its distance from what is above it.
          entries.extra!.trims = region.isAtTop ? entries.extra!.trims : SOFT_BOTTOM;
          entries.laid = undefined;
          return cutting.attempt(layOut(entries, sizes.inner, sizes.width), region);
        },
      });
      return finish(box, sizes, { children: [slot], natural: TOKEN_HEIGHT, flags: FLAGS.snug });
    },
  };
  const box = newBox(formatting, { ...anonymousStyle(scope.text), breakAfter: BREAKS.page }, scope.tag);
  context.contents = {
    box,
    settle(listed, firstPage): void {
      entries = holderOf(scope.text, boxesOf(block, scope, listed, firstPage));
    },
  };
  return box;
}

function boxesOf(block: ContentsBlock, outer: Scope, entries: readonly Entry[], firstPage: () => number): Box[] {
  const language = outer.text.language?.slice(0, 2).toLowerCase() ?? "";
  const { title = TITLES[language] ?? "Contents", depth = 3 } = block;
  const top = entries.reduce((min, { level }) => Math.min(min, level), LEVELS);
  const listed = entries.filter(({ level }) => level < top + checkInteger("depth", depth, 1));
  const isFlat = listed.every(({ level }) => level === top);
  const heading = checkText("title", title) && listed.length > 0
    ? [outer.boxOf({ type: "heading", level: top, text: title }, outer)]
    : [];
  const list = { ...outer, tag: tagIn(outer, "TOC") };
  return heading.concat(listed.map((entry, index) => {
    const isMain = entry.level === top && !isFlat;
    const style: BlockStyle = {
      bold: isMain || undefined,
      align: "left",
      indent: 0,
      margin: { top: isMain ? "0.6em" : "0.1em", left: `${STEP * (entry.level - top)}em`, right: `${FOR_NUMBER}em` },
      keepWithNext: listed[index + 1]?.level > entry.level,
    };
    const tag = tagIn({ ...list, tag: tagIn(list, "TOCI") }, "Link");
    return styledBox({}, style, list, tag, (box, scope) => {
      const text = setText(holderOf(scope.text), entry.title, scope);
      box.children = [newBox(entryFormatting({ ...text, tag }, entry, firstPage), anonymousStyle(scope.text), tag)];
    });
  }));
}

/** The title, and after its last line the dots and the number. */
function entryFormatting(title: Box, { anchor, page }: Entry, firstPage: () => number): Formatting {
  const paint = (tagged: TaggedPainter, lines: Fragment, left: number, top: number): void => {
    const { painter } = tagged;
    const { text } = title.style;
    const { font, size, color, bold } = text;
    const edge = left + lines.width + FOR_NUMBER * size;
    tagged.tag(title.tag);
    walk(
      lines,
      ({ line, height }, x, y) => {
        if (line) painter.addLink({ x, y, width: edge - x, height }, { anchor });
      },
      left,
      top,
    );
    const last = lines.children.at(-1)!;
    const { x, width, baseline } = last.line!.placed;
    const y = top + last.y + baseline;
    const number = `${firstPage() + page}`;
    painter.drawText({ x: edge - layoutLine(number, metricsOfText(text).resolved, 0), y }, number, {
      font,
      size,
      color,
      bold,
    });
    const dots = { color: "#69707a", width: size / 11, cap: "round", dash: [0, DOT_SPACING * size] } as const;
    const from = { x: edge - (FOR_NUMBER - 1) * size, y: y - size / 20 };
    const right = left + last.x + x + width;
    // From the right, so that the dots of all lines stand in columns.
    if (from.x > right + size) tagged.artifact().drawLine(from, { x: right + size / 2, y: from.y }, dots);
  };
  return {
    name: "other",
    measure: () => ({ min: 0, max: 0 }),
    layOut(box, sizes) {
      const lines = layOut(title, sizes.inner, sizes.width);
      const after = extend(newFragment(undefined, box.style, 0, 0), {
        paint: (tagged, { x, y }) => paint(tagged, lines, x, y),
      });
      return finish(box, sizes, { children: [lines, after], natural: lines.height, flags: FLAGS.monolithic });
    },
  };
}
