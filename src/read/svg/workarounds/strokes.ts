// resvg drops `vector-effect`. So a stroke that must not scale passes through it with a mark on its miter limit.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { numberOf } from "../values.ts";

/** It is added to the limit, and no drawing's own is nearly as large. */
const MARK = 2 ** 14;
const DEFAULT_LIMIT = 4;

export function markFixedStrokes(element: Element, inherited = DEFAULT_LIMIT): void {
  const { attributes } = element;
  const limit = Math.min(MARK - 1, Number(attributes["stroke-miterlimit"]) || inherited);
  const isFixed = attributes["vector-effect"] === "non-scaling-stroke" && !/^(g|svg|a|use)$/.test(element.name);
  if (isFixed || attributes["stroke-miterlimit"]) attributes["stroke-miterlimit"] = `${isFixed ? limit + MARK : limit}`;
  for (const child of childrenOf(element)) markFixedStrokes(child, limit);
}

/** Of a path in the normalised tree. */
export function strokeOf(path: Element): { miterLimit: number; isFixed: boolean } {
  const marked = numberOf(path, "stroke-miterlimit", DEFAULT_LIMIT);
  return { miterLimit: marked % MARK, isFixed: marked > MARK };
}
