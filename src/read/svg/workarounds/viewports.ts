import { type Element, elementsOf } from "../../../base/xml/element.ts";
import { GROUP_EFFECTS } from "../tree.ts";

/** resvg applies an inner `<svg>`'s transform, opacity and the like twice, so they move to a group around it. */
export function normalizeViewports(root: Element): void {
  for (const element of elementsOf(root).slice(1)) {
    const { name, attributes, children } = element;
    if (name !== "svg" || !GROUP_EFFECTS.some((key) => attributes[key])) continue;
    const outer: Element["attributes"] = {};
    for (const key of ["id", ...GROUP_EFFECTS]) [outer[key], attributes[key]] = [attributes[key], undefined];
    Object.assign(element, { name: "g", attributes: outer, children: [{ name, attributes, children }] });
  }
}
