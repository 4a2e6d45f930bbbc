// Inkscape's flowed text, which resvg does not know, as lines of plain text.
import type { Rect } from "../../../base/geometry/rect.ts";
import { fontOfFamily } from "../../../text/font.ts";
import { cssFamilyOf } from "../../../text/stand-ins.ts";
import { breakLines } from "../../../text/paragraph.ts";
import { childrenOf, type Element, textOf } from "../../../base/xml/element.ts";
import { shapeBounds } from "./values.ts";
import { indexById, linked } from "../tree.ts";
import { FONT_SIZE, lengthOf } from "../values.ts";

type Attributes = Element["attributes"];

const LINE_HEIGHT = 1.25;
/** Of the size: from the middle of a line down to its baseline. */
const BASELINE_DROP = 0.35;
const ANCHORS: Readonly<Record<string, readonly [string, number]>> = {
  center: ["middle", 0.5],
  end: ["end", 1],
  right: ["end", 1],
};

/** Each paragraph keeps its own style, and fills the box around its region. */
export function normalizeFlows(root: Element): void {
  let ids: Map<string, Element> | undefined;
  const visit = (element: Element, outer: Attributes): void => {
    const inherited = { ...outer, ...element.attributes };
    if (element.name !== "flowRoot") return childrenOf(element).forEach((child) => visit(child, inherited));
    ids ??= indexById(root);
    const [given] = childrenOf(element).filter(({ name }) => name === "flowRegion").flatMap((one) => childrenOf(one));
    const shape = given?.name === "use" ? linked(ids, given.attributes.href) : given;
    const paragraphs = childrenOf(element).filter(({ name }) => name === "flowPara" || name === "flowDiv");
    element.name = "g";
    element.children = shape ? linesOf(paragraphs, inherited, shapeBounds(shape, { width: 0, height: 0 })) : [];
  };
  if (hasFlow(root)) visit(root, {});
}

function hasFlow(element: Element): boolean {
  return element.name === "flowRoot" || childrenOf(element).some(hasFlow);
}

/** As in Inkscape, the lines that the region has no room for are not shown. */
function linesOf(paragraphs: readonly Element[], outer: Attributes, region: Rect): Element[] {
  let top = region.y;
  return paragraphs.flatMap((paragraph) => {
    const style = { ...outer, ...paragraph.attributes };
    const size = lengthOf(style["font-size"], FONT_SIZE) ?? FONT_SIZE;
    if (!(size > 0 && region.width > 0)) return [];
    const height = size * Number(style["line-height"]) || lengthOf(style["line-height"], size) ||
      size * LINE_HEIGHT;
    const family = cssFamilyOf((style["font-family"] ?? "").split(",")[0].replace(/["']/g, "").trim());
    const font = fontOfFamily(family, /bold|[6-9]00/.test(style["font-weight"] ?? "") ? 700 : 400, false);
    const [anchor, share] = ANCHORS[style["text-align"] ?? ""] ?? ["start", 0];
    return breakLines(textOf(paragraph), { font, size }, region.width).flatMap(({ text }) => {
      const y = top + height / 2 + BASELINE_DROP * size;
      top += height;
      if (y > region.y + region.height) return [];
      const place = { "x": `${region.x + share * region.width}`, "y": `${y}`, "text-anchor": anchor };
      return { name: "text", attributes: { ...paragraph.attributes, id: undefined, ...place }, children: [text] };
    });
  });
}
