// Finds shadows, glows, bevels and the like, none of which are drawn.
import { childrenOf, type Element } from "../../base/xml/element.ts";

const LISTS = /^effect(Lst|Dag)$/;

/** Whether an element, or any within it, is given one. */
export function hasEffects(element: Element): boolean {
  const { name, attributes } = element;
  const children = childrenOf(element);
  if (LISTS.test(name)) return children.length > 0;
  const isRaised = children.some((part) => part.name.startsWith("bevel")) || Number(attributes.extrusionH) > 0;
  return name === "sp3d" ? isRaised : children.some(hasEffects);
}
