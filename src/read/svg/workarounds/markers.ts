// Spells out what resvg does not know about markers and `use`: context paint, `auto-start-reverse`, and markers that
// are painted between the fill and the stroke.
import { childrenOf, type Element, elementsOf } from "../../../base/xml/element.ts";
import { checkDepth, GROUP_EFFECTS, indexById, linked } from "../tree.ts";
import { lengthOf, viewBoxOf } from "../values.ts";

type Properties = Readonly<Record<string, string | undefined>>;

const MARKERS = ["marker-start", "marker-mid", "marker-end"];
const INHERITED = ["fill", "stroke", "paint-order", ...MARKERS];
const SHAPES = new Set(["path", "line", "polyline", "polygon", "rect", "circle", "ellipse"]);
const TEMPLATES = new Set(["defs", "marker", "symbol"]);
/** Copies can multiply, as references can. What is past this many elements is left as resvg reads it. */
const MAX_COPIED = 200_000;

export function normalizeMarkers(root: Element): void {
  const needsWorkaround = ({ attributes }: Element): boolean =>
    hasContextPaint(attributes) || attributes.orient === "auto-start-reverse" || "paint-order" in attributes;
  if (elementsOf(root).some(needsWorkaround)) new MarkerExpander(root).normalize();
}

class MarkerExpander {
  readonly #ids: Map<string, Element>;
  readonly #parents = new Map<Element, Element>();
  /** The originals, since the elements in place are changed. */
  readonly #originals: Map<string, Element>;
  readonly #needsContext = new Map<Element, boolean>();
  readonly #copies = new Map<string, string>();
  readonly #open = new Set<Element>();
  readonly #added: [parent: Element, copy: Element][] = [];
  #copied = 0;

  constructor(readonly root: Element) {
    this.#ids = indexById(root);
    this.#originals = indexById(structuredClone(root));
    for (const parent of elementsOf(root)) for (const child of childrenOf(parent)) this.#parents.set(child, parent);
  }

  normalize(): void {
    this.#visit(this.root, { fill: "black" }, {}, 0);
    for (const [parent, copy] of this.#added) parent.children.push({ name: "defs", attributes: {}, children: [copy] });
  }

  #visit(element: Element, inherited: Properties, context: Properties, depth: number): void {
    checkDepth(depth);
    const { name, attributes } = element;
    const own = { ...inherited };
    for (const key of INHERITED) {
      const value = attributes[key];
      if (value === "context-fill" || value === "context-stroke") attributes[key] = context[value.slice(8)] ?? "none";
      if (value !== undefined && value !== "inherit") own[key] = attributes[key];
    }
    for (const child of childrenOf(element)) {
      this.#visit(child, TEMPLATES.has(child.name) ? { fill: own.fill, stroke: own.stroke } : own, context, depth + 1);
    }
    if (name === "use") {
      const id = this.#copy(attributes.href, own, own, false, depth);
      if (id) attributes.href = `#${id}`;
    } else if (SHAPES.has(name) && MARKERS.some((key) => own[key])) {
      for (const key of MARKERS) {
        const id = this.#copy(own[key], { fill: "black" }, own, key === "marker-start", depth);
        if (id) attributes[key] = `url(#${id})`;
      }
      splitAroundMarkers(element, own["paint-order"] ?? "");
    }
  }

  /** Gives the id of a copy that is made for one context, if one is needed. */
  #copy(
    link: string | undefined,
    inherited: Properties,
    context: Properties,
    isStart: boolean,
    depth: number,
  ): string | undefined {
    const original = linked(this.#originals, link);
    if (!original || this.#open.has(original) || this.#copied > MAX_COPIED) return undefined;
    const isReversed = isStart && original.attributes.orient === "auto-start-reverse";
    if (original.attributes.orient === "auto-start-reverse") linked(this.#ids, link)!.attributes.orient = "auto";
    if (!isReversed && !this.#usesContext(original, 0)) return undefined;
    const key = JSON.stringify([link, inherited, context.fill, context.stroke, isReversed]);
    if (this.#copies.has(key)) return this.#copies.get(key);
    const copy = structuredClone(original);
    const parts = elementsOf(copy);
    const id = `platen-copy-${this.#copied}`;
    this.#copied += parts.length;
    for (const part of parts) part.attributes.id = undefined;
    copy.attributes.id = id;
    if (copy.attributes.orient === "auto-start-reverse") copy.attributes.orient = "auto";
    this.#open.add(original);
    this.#visit(copy, inherited, context, depth + 1);
    this.#open.delete(original);
    if (isReversed) turnAround(copy);
    // A marker inherits from where it stands.
    const parent = copy.name === "marker" ? this.#parents.get(linked(this.#ids, link)!) : undefined;
    this.#added.push([parent ?? this.root, copy]);
    this.#copies.set(key, id);
    return id;
  }

  #usesContext(element: Element, depth: number): boolean {
    if (!this.#needsContext.has(element)) {
      checkDepth(depth);
      this.#needsContext.set(element, false);
      const uses = elementsOf(element).some(({ name, attributes }) => {
        const target = name === "use" && linked(this.#originals, attributes.href);
        return hasContextPaint(attributes) || (target && this.#usesContext(target, depth + 1));
      });
      this.#needsContext.set(element, uses);
    }
    return this.#needsContext.get(element)!;
  }
}

function hasContextPaint({ fill, stroke }: Properties): boolean {
  return Boolean(fill?.startsWith("context-") || stroke?.startsWith("context-"));
}

/** Turns a marker about the middle of its box, so that the box still clips the same part. */
function turnAround(marker: Element): void {
  const { attributes } = marker;
  const length = (name: string): number | undefined => lengthOf(attributes[name], NaN);
  const box = viewBoxOf(marker) ??
    { x: 0, y: 0, width: length("markerWidth") ?? 3, height: length("markerHeight") ?? 3 };
  const x = 2 * box.x + box.width;
  const y = 2 * box.y + box.height;
  attributes.refX = `${x - (length("refX") ?? 0)}`;
  attributes.refY = `${y - (length("refY") ?? 0)}`;
  marker.children = [{
    name: "g",
    attributes: { transform: `matrix(-1 0 0 -1 ${x} ${y})` },
    children: marker.children,
  }];
}

function splitAroundMarkers(shape: Element, order: string): void {
  const [first, second] = order.trim().split(/\s+/);
  if (second !== "markers" || (first !== "fill" && first !== "stroke")) return;
  const { name, attributes } = shape;
  const whole: Element["attributes"] = {};
  for (const key of ["id", ...GROUP_EFFECTS]) [whole[key], attributes[key]] = [attributes[key], undefined];
  const under = { ...attributes, [first === "fill" ? "stroke" : "fill"]: "none", "paint-order": "normal" };
  const over = { ...attributes, [first]: "none", ...Object.fromEntries(MARKERS.map((key) => [key, "none"])) };
  shape.name = "g";
  shape.attributes = whole;
  shape.children = [under, over].map((attributes) => ({ name, attributes, children: [] }));
}
