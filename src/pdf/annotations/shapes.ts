// Appearances for the annotations that mark text, and for those that are lines and shapes.
import { inflate, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { type Dict, numbersOf, type Value } from "../file/objects.ts";
import { borderOf, type Sketch } from "./sketch.ts";

export type Sketcher = (sketch: Sketch, annotation: Dict, rect: Rect) => void;

/** A stretch of marked text. `at` takes shares of its length and of its height to a point on the page. */
interface Quad {
  readonly length: number;
  readonly height: number;
  at(along: number, up: number): [number, number];
}

const BLACK = [0];
const YELLOW = [1, 1, 0];
const NUMBERS_PER_QUAD = 8;
/** As shares of the text's height. */
const RULE = { width: 1 / 16, under: 1 / 10, through: 3 / 7, wave: 1 / 7 };
const MAX_WAVES = 2000;
/** A line's ending is this many times as long as the line is wide, and no shorter than `min`. */
const ENDING = { scale: 6, min: 6 };
/** With the line's end at the origin and the line to its left, in lengths of the ending. */
const ENDINGS = new Map([
  ["OpenArrow", { isClosed: false, points: [-1, 0.5, 0, 0, -1, -0.5] }],
  ["ClosedArrow", { isClosed: true, points: [-1, 0.5, 0, 0, -1, -0.5] }],
  ["ROpenArrow", { isClosed: false, points: [1, 0.5, 0, 0, 1, -0.5] }],
  ["RClosedArrow", { isClosed: true, points: [1, 0.5, 0, 0, 1, -0.5] }],
  ["Square", { isClosed: true, points: [-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5] }],
  ["Diamond", { isClosed: true, points: [-0.5, 0, 0, -0.5, 0.5, 0, 0, 0.5] }],
  ["Butt", { isClosed: false, points: [0, -0.5, 0, 0.5] }],
  ["Slash", { isClosed: false, points: [-0.25, -0.43, 0.25, 0.43] }],
]);
/** The side of a note's icon, in points. */
const NOTE_SIDE = 20;

export const SHAPES: ReadonlyMap<string, Sketcher> = new Map<string, Sketcher>([
  ["Highlight", highlight],
  ["Underline", rule((quad) => [...quad.at(0, RULE.under), ...quad.at(1, RULE.under)])],
  ["StrikeOut", rule((quad) => [...quad.at(0, RULE.through), ...quad.at(1, RULE.through)])],
  ["Squiggly", rule(zigzag)],
  ["Square", figure("rect")],
  ["Circle", figure("ellipse")],
  ["Line", line],
  ["PolyLine", (sketch, annotation) => openLine(sketch, annotation, annotation.numbers("Vertices") ?? [])],
  ["Polygon", polygon],
  ["Ink", ink],
  ["Link", linkBorder],
  ["Text", note],
  ["Caret", caret],
]);

/** The annotation's rectangle, less the margins that it states. */
export function innerRect(annotation: Dict, { x, y, width, height }: Rect): Rect {
  const [left = 0, top = 0, right = 0, bottom = 0] = annotation.numbers("RD") ?? [];
  return rectFromEdges(x + left, y + bottom, x + width - right, y + height - top);
}

/** Draws the ending of a line that runs from the second of `points` to the first. */
export function drawEnding(sketch: Sketch, kind: Value, points: number[], width: number, fills: boolean): void {
  const shape = ENDINGS.get(kind as string);
  if (points.length < 4 || (!shape && kind !== "Circle")) return;
  const [x, y, fromX, fromY] = points;
  const size = Math.max(ENDING.min, ENDING.scale * width);
  const angle = Math.atan2(y - fromY, x - fromX);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  sketch.put("q [] 0 d");
  sketch.put("cm", cos, sin, -sin, cos, x, y);
  if (shape) sketch.polyline(shape.points.map((value) => value * size), shape.isClosed);
  else sketch.ellipse({ x: -size / 2, y: -size / 2, width: size, height: size });
  sketch.paint(fills && (shape?.isClosed ?? true), true);
  sketch.put("Q");
}

function highlight(sketch: Sketch, annotation: Dict, rect: Rect): void {
  sketch.multiplies = true;
  const fills = sketch.setColor("fill", annotation.numbers("C") ?? YELLOW);
  for (const { at } of quadsOf(annotation, rect)) {
    sketch.polyline([...at(0, 0), ...at(1, 0), ...at(1, 1), ...at(0, 1)], true);
  }
  sketch.paint(fills, false);
}

function rule(pointsOf: (quad: Quad) => number[]): Sketcher {
  return (sketch, annotation, rect) => {
    for (const quad of quadsOf(annotation, rect)) {
      const strokes = sketch.setPen(annotation.numbers("C") ?? BLACK, { width: quad.height * RULE.width, dash: [] });
      sketch.polyline(pointsOf(quad));
      sketch.paint(false, strokes);
    }
  };
}

function zigzag({ length, height, at }: Quad): number[] {
  const steps = Math.min(MAX_WAVES, Math.ceil(length / (height * RULE.wave)) || 1);
  return Array.from({ length: steps + 1 }, (_, step) => at(step / steps, step % 2 * RULE.wave)).flat();
}

function quadsOf(annotation: Dict, { x, y, width, height }: Rect): Quad[] {
  const stated = annotation.numbers("QuadPoints") ?? [];
  const whole = [x, y + height, x + width, y + height, x, y, x + width, y];
  const numbers = stated.length >= NUMBERS_PER_QUAD ? stated : whole;
  const count = Math.floor(numbers.length / NUMBERS_PER_QUAD);
  return Array.from({ length: count }, (_, index) => {
    return quadOf(numbers.slice(index * NUMBERS_PER_QUAD, (index + 1) * NUMBERS_PER_QUAD));
  });
}

/** The standard goes round from the bottom left corner. Most writers give the top edge and then the bottom one. */
function quadOf([x1, y1, x2, y2, x3, y3, x4, y4]: number[]): Quad {
  const [alongX, alongY] = [x2 - x1, y2 - y1];
  const goesRound = alongX * (x4 - x3) + alongY * (y4 - y3) < 0;
  const [otherX, otherY] = goesRound ? [x4, y4] : [x3, y3];
  const startsBelow = alongX * (otherY - y1) - alongY * (otherX - x1) > 0;
  const [x, y, topX, topY] = startsBelow ? [x1, y1, otherX, otherY] : [otherX, otherY, x1, y1];
  return {
    length: Math.hypot(alongX, alongY),
    height: Math.hypot(topX - x, topY - y),
    at: (along, up) => [x + along * alongX + up * (topX - x), y + along * alongY + up * (topY - y)],
  };
}

function setColors(sketch: Sketch, annotation: Dict): { fills: boolean; strokes: boolean; width: number } {
  const border = borderOf(annotation);
  const strokes = sketch.setPen(annotation.numbers("C") ?? BLACK, border);
  return { fills: sketch.setColor("fill", annotation.numbers("IC")), strokes, width: border.width };
}

function figure(shape: "rect" | "ellipse"): Sketcher {
  return (sketch, annotation, rect) => {
    const { fills, strokes, width } = setColors(sketch, annotation);
    sketch[shape](inflate(innerRect(annotation, rect), -width / 2));
    sketch.paint(fills, strokes);
  };
}

/** One that measures something stands off from its two points, on leaders. */
function line(sketch: Sketch, annotation: Dict): void {
  const ends = annotation.numbers("L") ?? [];
  if (ends.length < 4) return;
  const angle = Math.atan2(ends[3] - ends[1], ends[2] - ends[0]);
  const beside = (at: number, by: number): number[] => [
    ends[at] - by * Math.sin(angle),
    ends[at + 1] + by * Math.cos(angle),
  ];
  const leader = annotation.number("LL") ?? 0;
  openLine(sketch, annotation, [...beside(0, leader), ...beside(2, leader)]);
  if (leader === 0 || !sketch.hasInk) return;
  const [gap, overshoot] = ["LLO", "LLE"].map((key) => Math.sign(leader) * (annotation.number(key) ?? 0));
  for (const at of [0, 2]) sketch.polyline([...beside(at, gap), ...beside(at, leader + overshoot)]);
  sketch.paint(false, true);
}

function openLine(sketch: Sketch, annotation: Dict, points: number[]): void {
  const { fills, strokes, width } = setColors(sketch, annotation);
  if (!strokes || points.length < 4) return;
  sketch.polyline(points);
  sketch.paint(false, true);
  const [first, last] = annotation.list("LE");
  drawEnding(sketch, first, points, width, fills);
  drawEnding(sketch, last, [...points.slice(-2), ...points.slice(-4, -2)], width, fills);
}

function polygon(sketch: Sketch, annotation: Dict): void {
  const points = annotation.numbers("Vertices") ?? [];
  if (points.length < 4) return;
  const { fills, strokes } = setColors(sketch, annotation);
  sketch.polyline(points, true);
  sketch.paint(fills, strokes);
}

function ink(sketch: Sketch, annotation: Dict): void {
  const { strokes } = setColors(sketch, annotation);
  sketch.put("1 J 1 j");
  for (const points of annotation.list("InkList").map(numbersOf)) {
    if (!points || points.length < 2) continue;
    // A lone point is a dot.
    sketch.polyline(points.length < 4 ? [points[0], points[1], points[0], points[1]] : points);
    sketch.paint(false, strokes);
  }
}

function linkBorder(sketch: Sketch, annotation: Dict, rect: Rect): void {
  // By the standard a link that says nothing has a black frame, but no writer means that.
  if (!["Border", "BS", "C"].some((key) => annotation.entries.has(key))) return;
  const border = borderOf(annotation);
  const strokes = sketch.setPen(annotation.numbers("C") ?? BLACK, border);
  const frame = inflate(rect, -border.width / 2);
  if (border.style === "U") sketch.polyline([rect.x, frame.y, rect.x + rect.width, frame.y]);
  else sketch.rect(frame);
  sketch.paint(false, strokes);
}

/** A small sheet with lines on it. The note's words are in its popup. */
function note(sketch: Sketch, annotation: Dict, rect: Rect): void {
  const fills = sketch.setColor("fill", annotation.numbers("C") ?? YELLOW);
  sketch.put("cm", NOTE_SIDE, 0, 0, NOTE_SIDE, rect.x, rect.y + rect.height - NOTE_SIDE);
  sketch.setPen(BLACK, { width: 1 / NOTE_SIDE, dash: [] });
  sketch.rect({ x: 0.05, y: 0.05, width: 0.9, height: 0.9 });
  sketch.paint(fills, true);
  for (const y of [0.3, 0.5, 0.7]) sketch.polyline([0.25, y, 0.75, y]);
  sketch.paint(false, true);
}

function caret(sketch: Sketch, annotation: Dict, rect: Rect): void {
  const { x, y, width, height } = innerRect(annotation, rect);
  const fills = sketch.setColor("fill", annotation.numbers("C") ?? BLACK);
  sketch.polyline([x, y, x + width / 2, y + height / 4, x + width, y, x + width / 2, y + height], true);
  sketch.paint(fills, false);
}
