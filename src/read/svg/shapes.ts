// The geometry of a normalised SVG's elements.
import { type FillRule, Path } from "../../base/geometry/path.ts";
import { intersect, isEmpty, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { matrixOf, rectOf } from "./values.ts";

/** Comparing each pair of a clip's shapes is worth it up to this many. */
const MAX_JOINED = 500;

export function pathOf({ attributes }: Element): Path {
  return Path.fromSvg(attributes.d ?? "");
}

export function ruleOf({ attributes }: Element, name: "fill-rule" | "clip-rule"): FillRule {
  return attributes[name] === "evenodd" ? "evenodd" : "nonzero";
}

export function isVisible({ attributes }: Element): boolean {
  return (attributes.visibility ?? "visible") === "visible";
}

/** SVG's bounding box, without strokes, in the element's own coordinates unless a transform is given. */
export function boundsOf(element: Element, transform = Transform.identity): Rect | undefined {
  if (element.name === "path") return pathOf(element).transformed(transform).boundingRect;
  if (element.name === "image") return transform.mapRect(rectOf(element));
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const child of childrenOf(element)) {
    const box = boundsOf(child, transform.multiply(matrixOf(child.attributes.transform)));
    if (!box) continue;
    left = Math.min(left, box.x);
    top = Math.min(top, box.y);
    right = Math.max(right, box.x + box.width);
    bottom = Math.max(bottom, box.y + box.height);
  }
  return left <= right ? rectFromEdges(left, top, right, bottom) : undefined;
}

/** A clip's shapes as one path, if that has the same inside: they must not overlap, or have clips of their own. */
export function joinClipShapes(clip: Element): { path: Path; rule: FillRule } | undefined {
  const shapes = childrenOf(clip).filter(isVisible);
  const path = new Path();
  const boxes: Rect[] = [];
  const rule = shapes.length > 0 ? ruleOf(shapes[0], "clip-rule") : "nonzero";
  if (shapes.length > MAX_JOINED) return undefined;
  for (const shape of shapes) {
    if (shape.name !== "path" || shape.attributes["clip-path"] || ruleOf(shape, "clip-rule") !== rule) return undefined;
    const part = pathOf(shape).transformed(matrixOf(shape.attributes.transform));
    const box = part.boundingRect;
    if (boxes.some((other) => !isEmpty(intersect(box, other)))) return undefined;
    boxes.push(box);
    path.addPath(part);
  }
  return { path, rule };
}
