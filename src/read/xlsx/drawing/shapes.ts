// Shapes, lines and text boxes.
import type { Element } from "../../../base/xml/element.ts";
import type { Path } from "../../../base/geometry/path.ts";
import { inflate, type Point, type Rect } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Pen } from "../../../paint/pen.ts";
import type { SheetContext } from "../sheet/extras.ts";
import { child, descendants, isTrue, numberOf } from "../xml.ts";
import type { Paint } from "./anchors.ts";
import { outlineOf } from "./outlines.ts";
import { colorIn, fillingOf, penOf } from "./paints.ts";
import { paintTextBody } from "./text-body.ts";

/** In points, by the number of a theme's line. */
const LINE_WIDTHS = [0, 0.75, 1, 1.5];

export function shapeOf(
  shape: Element,
  cell: string,
  { stored: { book: { theme } }, losses, typefaces }: SheetContext,
): Paint {
  const properties = child(shape, "spPr");
  const referred = (name: string): [number, string | undefined] => {
    const reference = child(shape, "style", name);
    const index = numberOf(reference?.attributes.idx, 0, 3) ?? 1;
    return [index, index > 0 ? colorIn(reference, theme) : undefined];
  };
  const [weight, color] = referred("lnRef");
  const pen = penOf(properties, theme, { color, width: LINE_WIDTHS[weight] });
  const kind = child(properties, "prstGeom")?.attributes.prst ?? "";
  const isLine = shape.name === "cxnSp" || /^line|Connector\d|Brac/.test(kind);
  const filling = isLine ? undefined : fillingOf(properties, theme, referred("fillRef")[1]);
  const outline = outlineOf(properties);
  if (!outline) losses.drawing(`a shape of the kind "${kind}", which prints as a box`, cell);
  if (descendants(properties, "arcTo").length > 0) losses.drawing("a shape with arcs, which print straight", cell);
  if (child(properties, "blipFill")) losses.drawing("a picture that fills a shape, which is left out", cell);
  const frame = child(properties, "xfrm");
  const body = child(shape, "txBody");
  const face = { name: theme.bodyFont, size: 11, color: referred("fontRef")[1] };
  return (painter, rect) => {
    const box = { ...rect, x: 0, y: 0 };
    const path = (outline ?? outlineOf(undefined)!)(rect);
    inFrame(painter, rect, frame, true, () => {
      if (filling) painter.fillPath(path, filling(box));
      if (pen) painter.strokePath(path, pen);
      if (pen && isLine) paintHeads(painter, path, pen, child(properties, "ln"));
    });
    if (!body || descendants(body, "t").length === 0) return;
    const room = /ellipse|diamond|Decision/.test(kind) ? inflate(box, -0.14 * Math.min(box.width, box.height)) : box;
    inFrame(painter, rect, frame, false, () => paintTextBody(painter, room, body, { face, theme, typefaces }));
  };
}

/** Paints from the corner of a box that may be turned about its middle. Text is never mirrored. */
export function inFrame(
  painter: Painter,
  rect: Rect,
  frame: Element | undefined,
  mirrors: boolean,
  paint: () => void,
): void {
  const { flipH, flipV } = frame?.attributes ?? {};
  painter.save();
  painter.translate(rect.x + rect.width / 2, rect.y + rect.height / 2);
  painter.rotate(turnOf(frame));
  if (mirrors) painter.scale(isTrue(flipH) ? -1 : 1, isTrue(flipV) ? -1 : 1);
  painter.translate(-rect.width / 2, -rect.height / 2);
  paint();
  painter.restore();
}

/** In degrees, clockwise. */
export function turnOf(frame: Element | undefined): number {
  return (numberOf(frame?.attributes.rot, -216e5, 216e5) ?? 0) / 6e4;
}

function paintHeads(painter: Painter, path: Path, { color, width = 1 }: Pen, line: Element | undefined): void {
  const points: Point[] = [];
  const add = (x: number, y: number): unknown => points.push({ x, y });
  path.visit({
    moveTo: add,
    lineTo: add,
    cubicTo: (a, b, c, d, x, y) => [add(a, b), add(c, d), add(x, y)],
    close() {},
  });
  for (const [name, [tip, from]] of [["headEnd", points], ["tailEnd", points.toReversed()]] as const) {
    const { type = "none" } = child(line, name)?.attributes ?? {};
    if (type === "none" || !from) continue;
    const size = Math.max(6, 3 * width);
    painter.save();
    painter.translate(tip.x, tip.y);
    painter.rotate(Math.atan2(tip.y - from.y, tip.x - from.x) * 180 / Math.PI);
    const oval = { x: -size / 2, y: -size / 2, width: size, height: size };
    const arrow = [{ x: width, y: 0 }, { x: -size, y: size / 2 }, { x: -size, y: -size / 2 }];
    if (type === "oval") painter.drawEllipse(oval, { fill: color });
    else painter.drawPolygon(arrow, { fill: color });
    painter.restore();
  }
}
