// The table of contents.
import { checkInteger, checkText } from "../../base/check.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { layoutLine } from "../../text/line.ts";
import { resolveStyle } from "../../text/style.ts";
import type { BlockStyle, ContentsBlock } from "./blocks.ts";
import type { BlockLayout, Box, Steps } from "./block-layout.ts";
import { setText } from "./paragraph.ts";
import { setHeading } from "./blocks-to-fragments.ts";
import { BREAK_RULES, type Heading } from "./fragment.ts";
import { LEVELS } from "./theme.ts";

export interface Entry extends Heading {
  /** Among the pages that follow the contents, from 0. */
  readonly page: number;
}

// deno-fmt-ignore
const TITLES: Readonly<Record<string, string>> = {
  da: "Indhold", de: "Inhalt", es: "Índice", fr: "Table des matières", it: "Indice", nl: "Inhoud", pl: "Spis treści",
  pt: "Sumário", sv: "Innehåll",
};
/** In ems. */
const STEP = 1.3;
const FOR_NUMBER = 3;
const DOT_SPACING = 0.4;

/** `firstPage` gives the number of the page after the contents. It is asked only when they are painted. */
export function* setContents(
  flow: BlockLayout,
  block: ContentsBlock,
  outer: Box,
  { entries, firstPage }: { entries: readonly Entry[]; firstPage(): number },
): Steps {
  const language = outer.text.language?.slice(0, 2).toLowerCase() ?? "";
  const { title = TITLES[language] ?? "Contents", depth = 3 } = block;
  const top = entries.reduce((min, { level }) => Math.min(min, level), LEVELS);
  const listed = entries.filter(({ level }) => level < top + checkInteger("depth", depth, 1));
  const isFlat = listed.every(({ level }) => level === top);
  if (checkText("title", title) && listed.length > 0) {
    yield* setHeading(flow, { type: "heading", level: top, text: title }, outer);
  }
  const list = { ...outer, tag: flow.tagIn(outer, "TOC") };
  for (const [index, { title, level, anchor, page }] of listed.entries()) {
    const isMain = level === top && !isFlat;
    const style: BlockStyle = {
      bold: isMain || undefined,
      align: "left",
      indent: 0,
      margin: { top: isMain ? "0.6em" : "0.1em", left: `${STEP * (level - top)}em`, right: `${FOR_NUMBER}em` },
      keepWithNext: listed[index + 1]?.level > level,
    };
    const tag = flow.tagIn({ ...list, tag: flow.tagIn(list, "TOCI") }, "Link");
    yield* flow.boxed({}, style, list, tag, function* (box) {
      const lines = setText(flow, title, box);
      const { font, size, color, bold } = box.text;
      const edge = outer.x + outer.width;
      for (const line of lines) {
        const { fragment, baseline, right } = line;
        const { paint, height } = fragment;
        fragment.paint = (tagged, x, y) => {
          const { painter } = tagged;
          paint!(tagged, x, y);
          painter.addLink({ x: x + box.x, y, width: edge - box.x, height }, { anchor });
          if (line !== lines.at(-1)) return;
          const number = `${firstPage() + page}`;
          const left = edge - layoutLine(number, resolveStyle(box.text), 0);
          painter.drawText({ x: x + left, y: y + baseline }, number, { font, size, color, bold });
          const dots = { color: "#69707a", width: size / 11, cap: "round", dash: [0, DOT_SPACING * size] } as const;
          const from = { x: x + edge - (FOR_NUMBER - 1) * size, y: y + baseline - size / 20 };
          tagged.tag(ARTIFACT);
          // From the right, so that the dots of all lines stand in columns.
          if (from.x > x + right + size) painter.drawLine(from, { x: x + right + size / 2, y: from.y }, dots);
        };
        yield line === lines[0] ? fragment : { ...fragment, breakRule: BREAK_RULES.hold };
      }
    });
  }
}
