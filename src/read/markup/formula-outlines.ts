// Paints the few kinds of SVG element that MathJax gives. A formula then needs no SVG reader.
import { Path } from "../../base/geometry/path.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { childrenOf, type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import { colorOf } from "../css/values/colors.ts";
import { tokensOf } from "../css/tokens.ts";
import type { ValueContext } from "../css/values/numbers.ts";
import type { Formula } from "./formula-box.ts";

/** For what MathJax's font lacks. */
export const TEXT_STYLE = { size: 1 };
/** MathJax's units in an em, and its pixels in a unit. */
const EM = 1000;
const PIXELS = 8 / 442;
/** Of the rules of tables and frames. */
const RULE_WIDTH = 70;

export function formulaOf(container: Element, alt: string): Formula | string {
  const elements = elementsOf(container);
  const error = elements.find(({ attributes }) => attributes["data-mjx-error"] ?? attributes["data-mjx-message"])
    ?.attributes;
  if (error) return error["data-mjx-error"] ?? error["data-mjx-message"]!;
  const svg = elements.find(({ name }) => name === "svg")!;
  const box = rectOf(svg.attributes.viewBox ?? svg.attributes["data-mjx-viewBox"]);
  if (!box || !Object.values(box).every(Number.isFinite)) return "its size is not a number";
  return {
    width: Math.max(0, box.width) / EM,
    height: Math.max(0, box.height) / EM,
    depth: (box.y + box.height) / EM,
    alt,
    paint(painter, rect, color): void {
      if (!(box.width > 0 && box.height > 0)) return;
      painter.save();
      painter.snap = false;
      // One with a number has no view box, and is in pixels.
      const own = svg.attributes.viewBox ? box : { x: 0, y: 0, width: box.width * PIXELS, height: box.height * PIXELS };
      painter.transform = painter.transform.multiply(Transform.between(own, rect));
      for (const child of childrenOf(svg)) paintElement(painter, child, color, box);
      painter.restore();
    },
  };
}

function numbersOf(text = ""): number[] {
  return text.match(/-?[\d.]+(e-?\d+)?/g)?.map(Number).filter(Number.isFinite) ?? [];
}

function rectOf(text: string | undefined): Rect | undefined {
  const [x, y, width, height] = numbersOf(text);
  return height === undefined ? undefined : { x, y, width, height };
}

function transformOf(text: string): Transform {
  let all = Transform.identity;
  for (const [, name, list] of text.matchAll(/(\w+)\(([^)]*)\)/g)) {
    const [a = 0, b, c = 0, d = 0, e = 0, f = 0] = numbersOf(list);
    if (name === "translate") all = all.translate(a, b ?? 0);
    else if (name === "scale") all = all.scale(a, b ?? a);
    else if (name === "rotate") all = all.translate(b ?? 0, c).rotate(a).translate(-(b ?? 0), -c);
    else all = all.multiply(new Transform(a, b ?? 0, c, d, e, f));
  }
  return all;
}

function paintElement(painter: Painter, element: Element, around: Brush, whole: Rect): void {
  const { name, attributes } = element;
  const number = (key: string): number => numbersOf(`${attributes[key] ?? ""}`)[0] ?? 0;
  const [token] = attributes.fill ? tokensOf(attributes.fill) : [];
  const color = token && colorOf(token, {} as ValueContext) || around;
  const pen = {
    color,
    width: number("stroke-thickness") || number("stroke-width") || RULE_WIDTH,
    dash: attributes.class?.includes("dashed") ? [140] : undefined,
  };
  const rect = { x: number("x"), y: number("y"), width: number("width"), height: number("height") };
  const isOutline = attributes.fill === "none" || attributes["data-frame"] !== undefined;
  painter.save();
  if (attributes.transform) painter.transform = painter.transform.multiply(transformOf(attributes.transform));
  if (name === "path" || name === "polygon") {
    const path = Path.fromSvg(attributes.d ?? `M${attributes.points}Z`);
    if (isOutline) painter.strokePath(path, pen);
    else painter.fillPath(path, color);
  } else if (name === "rect" && attributes["data-hitbox"] === undefined) {
    painter.drawRect(rect, isOutline ? { stroke: pen } : { fill: color });
  } else if (name === "ellipse") {
    painter.drawEllipse({
      x: number("cx") - number("rx"),
      y: number("cy") - number("ry"),
      width: 2 * number("rx"),
      height: 2 * number("ry"),
    }, { stroke: pen });
  } else if (name === "line") {
    painter.drawLine({ x: number("x1"), y: number("y1") }, { x: number("x2"), y: number("y2") }, pen);
  } else if (name === "text") {
    painter.drawText(rect, textOf(element), {
      size: number("font-size") || EM,
      color,
      italic: attributes["font-style"] === "italic",
    });
  } else if (name === "svg") enter(painter, element, rect, whole);
  if (name === "g" || name === "svg") {
    for (const child of childrenOf(element)) paintElement(painter, child, color, whole);
  }
  painter.restore();
}

/** An inner SVG cuts a piece of a tall bracket to length, or else places an equation or its number. */
function enter(painter: Painter, { attributes }: Element, rect: Rect, whole: Rect): void {
  const view = rectOf(attributes.viewBox);
  if (!view) return;
  if (attributes.preserveAspectRatio) {
    const share = attributes.preserveAspectRatio.startsWith("xMax")
      ? 1
      : attributes.preserveAspectRatio.startsWith("xMid")
      ? 0.5
      : 0;
    painter.scale(PIXELS);
    painter.translate(share * (whole.width - view.width) - view.x, -view.y);
  } else if (view.width > 0 && view.height > 0) {
    painter.clipRect(rect);
    painter.transform = painter.transform.multiply(Transform.between(view, rect));
  }
}
