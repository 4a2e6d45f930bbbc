// What a style's properties do to one another, once all are known (CSS Display 3, 2.7, and others).
import { type Display, isOutOfFlow } from "../../layout/box/style.ts";
import type { Draft } from "../css/draft.ts";
import type { GradientValue } from "../css/values/images.ts";
import type { Computed } from "../markup/computed.ts";
import { isList } from "../markup/names.ts";

const BLOCK_LEVEL: Readonly<Partial<Record<Display, Display>>> = {
  "inline": "block",
  "inline-block": "block",
  "inline-flex": "flex",
  "inline-grid": "grid",
  "inline-table": "table",
};

/** Each is balanced many times over to balance the one around it, so deeper ones have one column. */
const MAX_COLUMN_SETS = 2;

/** `name` is the element's. */
export function adjust(draft: Draft, name: string, parent: Computed): void {
  adjustBox(draft, name, parent);
  adjustText(draft, name, parent);
  const { text, own, inherited } = draft.groups;
  // Platen's own lists choose their markers afresh at each depth.
  if (text.isThemed && isList(name) && !draft.given.has("list-style-type") && inherited.listType !== "none") {
    draft.writable("inherited").listType = undefined;
  }
  const { columnCount, columnWidth } = draft.groups.arrangement;
  if (columnCount !== "auto" || columnWidth !== "auto") {
    if (inherited.columnSets < MAX_COLUMN_SETS) draft.writable("inherited").columnSets++;
    else Object.assign(draft.writable("arrangement"), { columnCount: "auto", columnWidth: "auto" });
  }
  if (own.isOldBox && own.boxOrient === "vertical") draft.writable("style").display = "flow-root";
}

function adjustBox(draft: Draft, name: string, parent: Computed): void {
  const style = draft.writable("style");
  const isItem = parent.own.holdsItems;
  const { display } = style;
  if (isOutOfFlow(style) || isItem) style.float = "none";
  if (isOutOfFlow(style) && display.startsWith("inline")) draft.writable("own").wasInline = true;
  if (name === "html" && display === "contents") style.display = "block";
  if (isOutOfFlow(style) || style.float !== "none" || isItem || name === "html" || draft.groups.own.isFootnote) {
    style.display = display.startsWith("table-") ? "block" : BLOCK_LEVEL[display] ?? style.display;
  }
  const holdsItems = display === "contents"
    ? isItem
    : /flex|grid/.test(style.display) && !(draft.groups.own.isOldBox && draft.groups.own.boxOrient === "vertical");
  if (holdsItems) draft.writable("own").holdsItems = true;
  if (draft.groups.text.visibility === "collapse" && /^table-(row|header|footer)/.test(display)) style.display = "none";
  if (style.position === "static" && !isItem) style.zIndex = "auto";
  if (draft.given.has("sticky")) Object.assign(style, { top: "auto", right: "auto", bottom: "auto", left: "auto" });
  if (style.overflowX === "hidden" || style.overflowY === "hidden") {
    Object.assign(style, { overflowX: "hidden", overflowY: "hidden" });
  }
  if (/^table-(row|header|footer|column)/.test(style.display)) {
    Object.assign(style, { overflowX: "visible", overflowY: "visible" });
  }
  for (const side of ["Top", "Right", "Bottom", "Left"] as const) {
    if (/^(none|hidden)$/.test(style[`border${side}Style`])) style[`border${side}Width`] = 0;
  }
  style.yields = draft.groups.text.isThemed && !isOutOfFlow(style);
}

function adjustText(draft: Draft, name: string, parent: Computed): void {
  const { style, own, effects } = draft.groups;
  const around = parent.style.text;
  const isSetApart = isOutOfFlow(style) || style.float !== "none" || style.display.startsWith("inline-");
  const isCleared = (isSetApart || (around.isThemed && draft.given.has("text-decoration-line"))) &&
    (draft.groups.text.underline || around.strikeOut || around.overline);
  if (isCleared) {
    Object.assign(draft.writable("text"), {
      underline: undefined,
      strikeOut: undefined,
      overline: false,
      decoration: undefined,
    });
  }
  // Paper does not scroll, so a long line of code wraps.
  if ((own.scrolls || parent.own.scrolls) && (name === "pre" || name === "code")) {
    Object.assign(draft.writable("text"), { wraps: true, overflowWrap: "break-word" });
  }
  if (own.lines !== "none") {
    const text = draft.writable("text");
    const { lineColor: color, lineStyle, lineThickness: thickness } = own;
    text.underline ||= own.lines.includes("underline");
    text.strikeOut ||= own.lines.includes("line-through");
    text.overline ||= own.lines.includes("overline");
    const isPlain = color === undefined && lineStyle === "solid" && Number.isNaN(thickness);
    text.decoration = isPlain ? undefined : { color: color ?? text.color, style: lineStyle, thickness };
  }
  if (!around.isThemed && !draft.given.has("text-align")) {
    if (name === "th" && around.align === "start") draft.writable("text").align = "center";
    if (name === "table" && around.alignsBlocks) {
      Object.assign(draft.writable("text"), { align: "start", alignsBlocks: false });
    }
  }
  // Text that is cut out of its background takes a colour of that.
  if (effects.imageClips.includes("text")) {
    const color = (effects.images[0] as GradientValue | undefined)?.color ?? style.background;
    draft.writable("text").color = color === "transparent" ? around.color : color;
    draft.writable("effects").images = [];
    draft.writable("style").background = "transparent";
  }
}
