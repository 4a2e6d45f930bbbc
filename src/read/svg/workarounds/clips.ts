// Of a clip's child, resvg writes only a first plain path, and it traps on some others. So a `use` is replaced by what
// it names, and text goes through resvg in a mask, to be put back afterwards.
import { Transform } from "../../../base/geometry/transform.ts";
import { childrenOf, type Element, elementsOf } from "../../../base/xml/element.ts";
import { indexById, linked } from "../tree.ts";
import { lengthOf, matrixOf, viewportOf } from "../values.ts";

const CLIP_CHILDREN = new Set(["path", "polyline", "polygon", "rect", "circle", "ellipse", "text"]);
const CARRIER = "platen-text-of-";

export function normalizeClips(root: Element): void {
  const clips = elementsOf(root).filter(({ name }) => name === "clipPath");
  if (clips.length === 0) return;
  const ids = indexById(root);
  for (const clip of clips) {
    const originals = childrenOf(clip);
    const children = originals.flatMap((child) => child.name === "use" ? inline(child, ids, root) : child)
      .filter((child) => CLIP_CHILDREN.has(child.name) && !isEmptyShape(child))
      .map((child) => structuredClone(child));
    for (const { attributes } of children.flatMap((child) => elementsOf(child))) attributes.id = undefined;
    for (const { attributes } of children) {
      Object.assign(attributes, { opacity: undefined, mask: undefined, filter: undefined, style: undefined });
    }
    const texts = children.filter(({ name }) => name === "text");
    const id = CARRIER + clip.attributes.id;
    clip.children = children.filter(({ name }) => name !== "text");
    // Other elements may refer to what was here.
    const named = originals.filter((child) => elementsOf(child).some(({ attributes }) => attributes.id));
    clip.children.push({ name: "defs", attributes: {}, children: named });
    if (texts.length === 0) continue;
    for (const { attributes } of texts.flatMap((text) => elementsOf(text))) {
      Object.assign(attributes, { fill: "black", stroke: "none" });
    }
    // resvg drops an empty clip, and a mask that nothing uses.
    clip.children.push(square({}), { name: "mask", attributes: { id }, children: texts });
    root.children.push(square({ mask: `url(#${id})` }));
  }
}

/** Moves the outlines of text back into their clips, in the normalised tree. */
export function restoreClipText(root: Element, ids: ReadonlyMap<string, Element>): void {
  root.children = childrenOf(root).filter((child) => {
    const mask = linked(ids, child.attributes.mask);
    const id = mask?.attributes.id;
    if (!mask || !id?.startsWith(CARRIER)) return true;
    const clip = ids.get(id.slice(CARRIER.length));
    if (clip) clip.children = [...clip.children.slice(0, -1), ...pathsOf(mask, Transform.identity)];
    return false;
  });
}

function isEmptyShape({ name, attributes: { width, height, r, rx, ry, d, points } }: Element): boolean {
  const isPositive = (length = ""): boolean => parseFloat(length) > 0;
  if (name === "rect") return !isPositive(width) || !isPositive(height);
  if (name === "circle") return !isPositive(r);
  if (name === "ellipse") {
    return !(isPositive(rx) || isPositive(ry)) || [rx, ry].some((side) => parseFloat(side ?? "") === 0);
  }
  // Two points are the minimum that resvg keeps.
  const numbers = (name === "path" ? d : points)?.slice(0, 1000).match(/\d*\.?\d+/g)?.length ?? 0;
  return name !== "text" && numbers < (name === "path" ? 3 : 4);
}

function square(more: Element["attributes"]): Element {
  return { name: "rect", attributes: { width: "1", height: "1", fill: "black", ...more }, children: [] };
}

function inline(use: Element, ids: ReadonlyMap<string, Element>, root: Element): Element[] {
  const target = linked(ids, use.attributes.href);
  if (!target || !CLIP_CHILDREN.has(target.name) || use.attributes.display === "none") return [];
  const { x, y, width: _width, height: _height, href: _href, transform = "", ...inherited } = use.attributes;
  const viewport = viewportOf(root, { width: 0, height: 0 });
  const copy = structuredClone(target);
  const move = `translate(${lengthOf(x, viewport.width) ?? 0} ${lengthOf(y, viewport.height) ?? 0})`;
  const whole = `${transform} ${move} ${copy.attributes.transform ?? ""}`.trim();
  return [{ ...copy, attributes: { ...inherited, ...copy.attributes, id: undefined, transform: whole } }];
}

function pathsOf(element: Element, outer: Transform, outerClip?: string): Element[] {
  const { attributes } = element;
  const transform = outer.multiply(matrixOf(attributes.transform));
  const clip = attributes["clip-path"] ?? outerClip;
  if (element.name !== "path") return childrenOf(element).flatMap((child) => pathsOf(child, transform, clip));
  const placed = { ...attributes, "clip-path": clip, "transform": `matrix(${transform.toArray().join(" ")})` };
  return [{ ...element, attributes: placed }];
}
