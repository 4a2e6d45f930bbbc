// Rewrites the values that resvg misreads into forms that it knows.
import { PlatenError } from "../../../base/errors.ts";
import { parseColor, toCss } from "../../../base/color/color.ts";
import { Path } from "../../../base/geometry/path.ts";
import { EMPTY_RECT, type Rect, type Size, unite } from "../../../base/geometry/rect.ts";
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { FONT_SIZE, lengthOf, viewBoxOf, viewportOf } from "../values.ts";

const COLORS = /^(fill|stroke|(stop-|flood-|lighting-|background-)?color)$/;
const LENGTHS = /^([cdfr]?[xy][12]?|r|width|height|font-size|stroke-(width|dash\w+)|\w+-spacing|transform(-origin)?)$/;
const NEWER_LENGTH = /(?<![\d.])([\d.]+)(rem|q|ch|ic|v(?:min|max|[whib]))\b/gi;
const DEGREES_PER_UNIT: Readonly<Record<string, number>> = { deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };
const KEYWORDS = new Map(Object.entries({ left: "0", top: "0", center: "50%", right: "100%", bottom: "100%" }));
const DEFAULT_VIEWPORT = { width: 100, height: 100 };

export function normalizeValues(root: Element): void {
  const { width, height } = viewportOf(root, DEFAULT_VIEWPORT);
  const units: Record<string, number> = {
    rem: lengthOf(root.attributes["font-size"], FONT_SIZE) ?? FONT_SIZE,
    q: 96 / 101.6,
    vw: width / 100,
    vi: width / 100,
    vh: height / 100,
    vb: height / 100,
    vmin: Math.min(width, height) / 100,
    vmax: Math.max(width, height) / 100,
  };
  const toOlderLength = (_: string, digits: string, written: string): string => {
    const unit = written.toLowerCase();
    return unit in units ? `${Number(digits) * units[unit]}` : `${digits}${unit === "ch" ? "ex" : "em"}`;
  };
  const visit = (element: Element, viewport: Size): void => {
    const { attributes } = element;
    for (const name in attributes) {
      let value = attributes[name];
      if (value === undefined || name === "d") continue;
      if (value.includes("url(")) value = value.trim().replace(/url\(\s*(["']?)\s*([^\s"'()]*)\s*\1\s*\)/g, "url($2)");
      if (COLORS.test(name)) value = normalizeColor(value);
      else if (LENGTHS.test(name)) value = value.replace(NEWER_LENGTH, toOlderLength);
      else if (name === "image-rendering" && /pixelated|crisp-edges/.test(value)) value = "optimizeSpeed";
      else if (name === "font-weight" && Number(value) > 0) {
        value = `${Math.min(9, Math.ceil(+value / 100 - 0.5) || 1)}00`;
      }
      attributes[name] = value;
    }
    normalizeTransform(element, viewport);
    const inner = element.name === "svg" ? viewportOf(element, viewport) : viewport;
    for (const child of childrenOf(element)) visit(child, inner);
  };
  normalizeRootSize(root);
  visit(root, DEFAULT_VIEWPORT);
}

/** With one side given, the other follows the view box's shape. */
function normalizeRootSize(root: Element): void {
  const { attributes } = root;
  const box = viewBoxOf(root);
  const width = lengthOf(attributes.width, NaN);
  const height = lengthOf(attributes.height, NaN);
  if (!box) return;
  attributes.width = `${width ?? (height === undefined ? box.width : height * box.width / box.height)}`;
  attributes.height = `${height ?? (width === undefined ? box.height : width * box.height / box.width)}`;
}

function normalizeColor(value: string): string {
  if (/^\s*currentcolor\s*$/i.test(value)) return "currentColor";
  return value.replace(/\sicc-color\([^()]*\)/, "").replace(
    /\b(rgba?|hsla?|hwb|(ok)?l(ab|ch)|color)\([^()]*\)|rebeccapurple/i,
    (color) => {
      try {
        return toCss(parseColor(color));
      } catch (error) {
        if (error instanceof PlatenError) return color;
        throw error;
      }
    },
  );
}

/** Takes CSS's units out of a transform, and folds `transform-origin` into it. */
function normalizeTransform(element: Element, viewport: Size): void {
  const { name, attributes } = element;
  const key = name === "pattern" ? "patternTransform" : name.endsWith("Gradient") ? "gradientTransform" : "transform";
  const given = attributes[key];
  const origin = attributes["transform-origin"];
  if (!given || given === "none") return;
  const isOwnBox = /^(fill|stroke|content|border)-box$/.test(attributes["transform-box"] ?? "");
  const box = isOwnBox ? shapeBounds(element, viewport) : { ...viewport, x: 0, y: 0 };
  const transform = given.replace(/\b(translate|scale|rotate|skew)([XYZ]?)\(([^()]*)\)/g, (whole, kind, axis, list) => {
    if (!axis && !/[a-df-z%]/.test(list)) return whole;
    const values = (list as string).trim().split(/[\s,]+/).map((value, index) => {
      if (kind === "translate") return lengthOf(value, index === 1 || axis === "Y" ? box.height : box.width);
      if (kind === "scale") return lengthOf(value, 1);
      return parseFloat(value) * DEGREES_PER_UNIT[/deg|grad|rad|turn/.exec(value)?.[0] ?? "deg"];
    });
    if (kind === "skew") return `skew${axis || "X"}(${values[0]})`;
    const neutral = kind === "scale" ? 1 : 0;
    return `${kind}(${axis === "X" ? [values[0], neutral] : axis === "Y" ? [neutral, values[0]] : values})`;
  });
  attributes[key] = transform;
  if (!origin && !isOwnBox) return;
  const words = (origin ?? "0 0").trim().split(/\s+/);
  if (words.length === 1) words.push("center");
  if (/top|bottom/.test(words[0]) || /left|right/.test(words[1])) words.splice(0, 2, words[1], words[0]);
  const x = box.x + (lengthOf(KEYWORDS.get(words[0]) ?? words[0], box.width) ?? NaN);
  const y = box.y + (lengthOf(KEYWORDS.get(words[1]) ?? words[1], box.height) ?? NaN);
  if (Number.isFinite(x + y)) attributes[key] = `translate(${x} ${y}) ${transform} translate(${-x} ${-y})`;
}

/** The box of a shape as it is written. Text, `use` and the transforms of a group's children are not measured. */
export function shapeBounds(element: Element, viewport: Size): Rect {
  const { name, attributes } = element;
  const across = (key: string): number => lengthOf(attributes[key], viewport.width) ?? 0;
  const down = (key: string): number => lengthOf(attributes[key], viewport.height) ?? 0;
  if (name === "g") {
    return childrenOf(element).reduce((box, child) => unite(box, shapeBounds(child, viewport)), EMPTY_RECT);
  }
  if (name === "circle" || name === "ellipse") {
    const rx = across("r") || across("rx");
    const ry = across("r") || down("ry");
    return { x: across("cx") - rx, y: down("cy") - ry, width: 2 * rx, height: 2 * ry };
  }
  const points = name === "line" ? [across("x1"), down("y1"), across("x2"), down("y2")].join() : attributes.points;
  const data = attributes.d ?? (points && `M${points}`);
  if (!data) return { x: across("x"), y: down("y"), width: across("width"), height: down("height") };
  try {
    return Path.fromSvg(data).boundingRect;
  } catch (error) {
    if (error instanceof PlatenError) return EMPTY_RECT;
    throw error;
  }
}
