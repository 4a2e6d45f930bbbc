// The outlines of shapes.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { Path } from "../../../base/geometry/path.ts";
import type { Size } from "../../../base/geometry/rect.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { child, lookUp, numberOf } from "../xml.ts";
import { clamp } from "../../../base/arithmetic.ts";

/** `adjust` gives one of the shape's handles, as a share. */
type Outline = (width: number, height: number, adjust: (index: number, fallback: number) => number) => Path;

const through = (...numbers: number[]): Path =>
  new Path().addPolyline(numbers.flatMap((x, at) => at % 2 === 0 ? [{ x, y: numbers[at + 1] }] : []));
const polygon = (...numbers: number[]): Path => through(...numbers).close();
const boxOf = (width: number, height: number): Size & { x: 0; y: 0 } => ({ x: 0, y: 0, width, height });
const rect: Outline = (w, h) => new Path().addRect(boxOf(w, h));
const rounded = (fallback: number): Outline => (w, h, adjust) =>
  new Path().addRoundedRect(boxOf(w, h), Math.min(w, h) * clamp(adjust(0, fallback), 0, 0.5));
const ellipse: Outline = (w, h) => new Path().addEllipse(boxOf(w, h));
const line: Outline = (w, h) => through(0, 0, w, h);
const diamond: Outline = (w, h) => polygon(w / 2, 0, w, h / 2, w / 2, h, 0, h / 2);
const star = (tips: number, inner: number): Outline => (w, h) =>
  polygon(
    ...Array.from({ length: 2 * tips }, (_, at) => {
      const [angle, radius] = [Math.PI * at / tips, at % 2 ? inner / 2 : 0.5];
      return [w * (0.5 + radius * Math.sin(angle)), h * (0.5 - radius * Math.cos(angle))];
    }).flat(),
  );
const rightArrow: Outline = (w, h, adjust) => {
  const [edge, neck] = [h * (1 - adjust(0, 0.5)) / 2, w - Math.min(w, h) * adjust(1, 0.5)];
  return polygon(0, edge, neck, edge, neck, 0, w, h / 2, neck, h, neck, h - edge, 0, h - edge);
};
const twoWayArrow: Outline = (w, h, adjust) => {
  const [e, n] = [h * (1 - adjust(0, 0.5)) / 2, Math.min(w, h) * adjust(1, 0.5)];
  return polygon(0, h / 2, n, 0, n, e, w - n, e, w - n, 0, w, h / 2, w - n, h, w - n, h - e, n, h - e, n, h);
};
const mirrored = (outline: Outline): Outline => (w, h, adjust) =>
  outline(w, h, adjust).transformed(new Transform(-1, 0, 0, 1, w, 0));
const upright = (outline: Outline): Outline => (w, h, adjust) =>
  outline(h, w, adjust).transformed(new Transform(0, 1, 1, 0, 0, 0));
/** `draw` gets how far the shape is cut in. */
const inset = (fallback: number, draw: (w: number, h: number, by: number) => Path): Outline => (w, h, adjust) =>
  draw(w, h, Math.min(w, h) * adjust(0, fallback));
const parallelogram = inset(0.25, (w, h, by) => polygon(by, 0, w, 0, w - by, h, 0, h));
const callout: Outline = (w, h, adjust) => {
  const [x, y] = [w * (0.5 + adjust(0, -0.21)), h * (0.5 + adjust(1, 0.625))];
  const [u, v] = [w * (x < w / 2 ? 0.17 : 0.58), h * (y < h / 2 ? 0.17 : 0.58)];
  const side = Math.abs(y / h - 0.5) >= Math.abs(x / w - 0.5) ? (y < h / 2 ? 0 : 2) : x > w / 2 ? 1 : 3;
  const tips = [
    [u, 0, x, y, u + w / 4, 0],
    [w, v, x, y, w, v + h / 4],
    [u + w / 4, h, x, y, u, h],
    [0, v + h / 4, x, y, 0, v],
  ];
  const corners = [[0, 0], [w, 0], [w, h], [0, h]];
  return polygon(...corners.flatMap((corner, at) => at === side ? [...corner, ...tips[at]] : corner));
};
const leftBrace: Outline = (w, h) =>
  new Path().moveTo(w, 0).quadTo(w / 2, 0, w / 2, h / 8).lineTo(w / 2, 3 * h / 8).quadTo(w / 2, h / 2, 0, h / 2)
    .quadTo(w / 2, h / 2, w / 2, 5 * h / 8).lineTo(w / 2, 7 * h / 8).quadTo(w / 2, h, w, h);
const leftBracket: Outline = (w, h) => through(w, 0, 0, 0, 0, h, w, h);

const PRESETS: Readonly<Record<string, Outline>> = {
  rect,
  ellipse,
  line,
  diamond,
  parallelogram,
  rightArrow,
  leftBrace,
  leftBracket,
  rightBrace: mirrored(leftBrace),
  rightBracket: mirrored(leftBracket),
  roundRect: rounded(0.167),
  flowChartProcess: rect,
  flowChartAlternateProcess: rounded(0.167),
  flowChartTerminator: rounded(0.5),
  flowChartDecision: diamond,
  flowChartConnector: ellipse,
  flowChartInputOutput: parallelogram,
  straightConnector1: line,
  bentConnector2: (w, h) => through(0, 0, w, 0, w, h),
  bentConnector3: (w, h, adjust) => through(0, 0, w * adjust(0, 0.5), 0, w * adjust(0, 0.5), h, w, h),
  curvedConnector3: (w, h) => new Path().moveTo(0, 0).cubicTo(w / 2, 0, w / 2, h, w, h),
  triangle: (w, h, adjust) => polygon(w * adjust(0, 0.5), 0, w, h, 0, h),
  rtTriangle: (w, h) => polygon(0, 0, w, h, 0, h),
  trapezoid: inset(0.25, (w, h, by) => polygon(by, 0, w - by, 0, w, h, 0, h)),
  pentagon: (w, h) => polygon(w / 2, 0, w, 0.38 * h, 0.81 * w, h, 0.19 * w, h, 0, 0.38 * h),
  hexagon: inset(0.25, (w, h, by) => polygon(by, 0, w - by, 0, w, h / 2, w - by, h, by, h, 0, h / 2)),
  octagon: inset(0.29, (w, h, by) => polygon(by, 0, w - by, 0, w, by, w, h - by, w - by, h, by, h, 0, h - by, 0, by)),
  homePlate: inset(0.5, (w, h, by) => polygon(0, 0, w - by, 0, w, h / 2, w - by, h, 0, h)),
  chevron: inset(0.5, (w, h, by) => polygon(0, 0, w - by, 0, w, h / 2, w - by, h, 0, h, by, h / 2)),
  leftArrow: mirrored(rightArrow),
  downArrow: upright(rightArrow),
  upArrow: upright(mirrored(rightArrow)),
  leftRightArrow: twoWayArrow,
  upDownArrow: upright(twoWayArrow),
  star4: star(4, 0.25),
  star5: star(5, 0.38),
  star6: star(6, 0.58),
  star8: star(8, 0.75),
  wedgeRectCallout: callout,
  wedgeRoundRectCallout: callout,
};

/** Gives what makes a shape's outline from its corner, if its kind is known. */
export function outlineOf(properties: Element | undefined): ((size: Size) => Path) | undefined {
  const own = child(properties, "custGeom", "pathLst");
  if (own) {
    return (size) => childrenOf(own, "path").reduce((all, path) => all.addPath(freeform(path, size)), new Path());
  }
  const preset = child(properties, "prstGeom");
  const outline = lookUp(PRESETS, preset?.attributes.prst ?? "rect");
  const handles = childrenOf(child(preset, "avLst")).map(({ attributes }) =>
    numberOf(attributes.fmla?.slice(4), -1e7, 1e7)
  );
  const adjust = (index: number, fallback: number): number => (handles[index] ?? 1e5 * fallback) / 1e5;
  return outline && (({ width, height }) => outline(width, height, adjust));
}

function freeform(element: Element, { width, height }: Size): Path {
  const { attributes } = element;
  const path = new Path();
  const scales = [width / (numberOf(attributes.w, 1) ?? Infinity), height / (numberOf(attributes.h, 1) ?? Infinity)];
  for (const step of childrenOf(element)) {
    const { name } = step;
    const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0] = childrenOf(step).flatMap(({ attributes: { x, y } }) => {
      return [x, y].map((value, at) => (numberOf(value, -1e8, 1e8) ?? 0) * scales[at]);
    });
    if (name === "moveTo") path.moveTo(a, b);
    else if (name === "lnTo") path.lineTo(a, b);
    else if (name === "quadBezTo") path.quadTo(a, b, c, d);
    else if (name === "cubicBezTo") path.cubicTo(a, b, c, d, e, f);
    else if (name === "close") path.close();
  }
  return path;
}
