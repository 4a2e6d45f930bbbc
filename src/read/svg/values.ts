// Numbers, lengths and boxes in attributes.
import { parseLength } from "../../base/geometry/length.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Element } from "../../base/xml/element.ts";

export const PIXELS_PER_INCH = 96;
export const FONT_SIZE = 16;

/** In pixels. `whole` is what a percentage is of. */
export function lengthOf(text: string | undefined, whole: number): number | undefined {
  const length = parseLength(text ?? "", { "": 1, "%": whole / 100, "em": FONT_SIZE, "ex": FONT_SIZE / 2 }, "px");
  return Number.isFinite(length) ? length : undefined;
}

export function numberOf({ attributes }: Element, name: string, fallback = 0): number {
  const value = attributes[name];
  return value === undefined ? fallback : Number(value);
}

export function numbersOf(text: string): number[] {
  return text.trim().split(/[\s,]+/).map(Number);
}

export function rectOf(element: Element): Rect {
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => numberOf(element, name));
  return { x, y, width, height };
}

export function viewBoxOf({ attributes }: Element): Rect | undefined {
  const [x, y, width, height] = numbersOf(attributes.viewBox ?? "");
  return width > 0 && height > 0 && Number.isFinite(x + y + width + height) ? { x, y, width, height } : undefined;
}

/** The size that percentages inside an `<svg>` are of. */
export function viewportOf(svg: Element, outer: Size): Size {
  const { width, height } = svg.attributes;
  return viewBoxOf(svg) ??
    { width: lengthOf(width, outer.width) ?? outer.width, height: lengthOf(height, outer.height) ?? outer.height };
}

/** Reads `matrix()`, the only form in a normalised SVG. */
export function matrixOf(text: string | undefined): Transform {
  if (text === undefined) return Transform.identity;
  const [a, b, c, d, e, f] = numbersOf(text.slice("matrix(".length, -1));
  return new Transform(a, b, c, d, e, f);
}

/** Takes the unit square to a box. */
export function unitTransform({ x, y, width, height }: Rect): Transform {
  return new Transform(width, 0, 0, height, x, y);
}

/** Takes a box into a viewport, as an element's `preserveAspectRatio` says. */
export function fitBox(box: Rect, viewport: Rect, { attributes }: Element): Transform {
  const aspect = attributes.preserveAspectRatio ?? "";
  if (aspect.includes("none")) return Transform.between(box, viewport);
  const pick = aspect.includes("slice") ? Math.max : Math.min;
  const scale = pick(viewport.width / box.width, viewport.height / box.height);
  const share = (axis: string): number => aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  const width = box.width * scale;
  const height = box.height * scale;
  const x = viewport.x + (viewport.width - width) * share("x");
  const y = viewport.y + (viewport.height - height) * share("Y");
  return Transform.between(box, { x, y, width, height });
}
