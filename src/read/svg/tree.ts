// An SVG as a tree of elements, and that tree as text.
import { jobLimits, limitError } from "../../base/limits.ts";
import { type Element, elementsOf } from "../../base/xml/element.ts";
import { xmlOf } from "../../base/xml/write.ts";

/** The attributes that act on an element as a whole. After the cascade, `style` holds only blending. */
export const GROUP_EFFECTS: readonly string[] = ["transform", "opacity", "clip-path", "mask", "filter", "style"];

/** Most groups cost no layer, so elements may nest deeper than layers. */
const ELEMENTS_PER_LEVEL = 4;

export function checkDepth(depth: number): void {
  if (depth <= jobLimits().nesting * ELEMENTS_PER_LEVEL) return;
  throw limitError("nesting", `An SVG nests ${depth} elements, ${ELEMENTS_PER_LEVEL} of which count as one level`);
}

/** Of two elements with one id, the first counts. */
export function indexById(root: Element): Map<string, Element> {
  const ids = new Map<string, Element>();
  for (const element of elementsOf(root)) {
    const { id } = element.attributes;
    if (id && !ids.has(id)) ids.set(id, element);
  }
  return ids;
}

/** The element that a value such as `url(#a)` or `#a` names. */
export function linked(ids: ReadonlyMap<string, Element>, value: string | undefined): Element | undefined {
  if (value === undefined) return undefined;
  return ids.get(value[0] === "#" ? value.slice(1) : /^url\(#(.*)\)/.exec(value)?.[1] ?? "");
}

export function toXml(root: Element): string {
  const namespaces = { "xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };
  const attributes = { ...root.attributes, ...namespaces };
  return xmlOf({ ...root, attributes }, (key) => key === "href" ? "xlink:href" : key);
}
