// The icons of conditional formats, each drawn in a square of 16.
import { Path } from "../../../base/geometry/path.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import { lookUp } from "../xml.ts";

type Icon = (painter: Painter) => void;

const RED = "#d65532";
const YELLOW = "#eab933";
const GREEN = "#4f9e6f";
const GRAY = "#808080";
const PALE = "#d0d0d0";
const DARK = "#404040";
const BLUE = "#4a7ebb";
const SQUARE = { x: 1.5, y: 1.5, width: 13, height: 13 };
const STAR = "M8 1L10 6L15 6.2L11 9.6L12.4 15L8 12L3.6 15L5 9.6L1 6.2L6 6Z";
const MARKS = ["M5 5L11 11M11 5L5 11", "M8 4V9M8 10.5V12.3", "M4.5 8.5L7 11L11.5 5"];

const all = (...icons: Icon[]): Icon => (painter) => icons.forEach((icon) => icon(painter));
const shape = (data: string, color: string): Icon => (painter) => painter.fillPath(Path.fromSvg(data), color);
const disc = (color: string): Icon => (painter) => painter.drawEllipse(SQUARE, { fill: color });
const mark = (at: number, color: string, width: number): Icon => (painter) =>
  painter.strokePath(Path.fromSvg(MARKS[at]), { color, width });
const arrow = (degrees: number, color: string): Icon => (painter) => {
  painter.translate(8, 8);
  painter.rotate(degrees);
  shape("M-6.5 -2.2H0V-6L7 0L0 6V2.2H-6.5Z", color)(painter);
};
const arrows = (angles: number[], isGray: boolean): Icon[] =>
  angles.map((angle) => arrow(angle, isGray ? GRAY : angle === 90 ? RED : angle === -90 ? GREEN : YELLOW));
const quarters = (count: number): Icon => (painter) => {
  painter.drawEllipse(SQUARE, { fill: "white", stroke: { color: DARK, width: 0.8 } });
  if (count > 0) painter.drawPie(SQUARE, -90, 90 * count, { fill: DARK });
};
const four = (count: number, rectAt: (at: number) => Rect): Icon => (painter) => {
  for (let at = 0; at < 4; at++) painter.fillRect(rectAt(at), at < count ? BLUE : PALE);
};
const rating = (count: number): Icon =>
  four(count, (at) => ({ x: 1 + 3.7 * at, y: 11 - 3 * at, width: 2.9, height: 4 + 3 * at }));
const boxes = (count: number): Icon =>
  four(count, (at) => ({ x: 1.5 + 7 * (at % 2), y: at < 2 ? 8.5 : 1.5, width: 6, height: 6 }));
const LIGHTS = [RED, YELLOW, GREEN];

/** From the icon of the lowest numbers to that of the highest. */
const SETS: Readonly<Record<string, readonly Icon[]>> = {
  "3Arrows": arrows([90, 0, -90], false),
  "3ArrowsGray": arrows([90, 0, -90], true),
  "4Arrows": arrows([90, 45, -45, -90], false),
  "4ArrowsGray": arrows([90, 45, -45, -90], true),
  "5Arrows": arrows([90, 45, 0, -45, -90], false),
  "5ArrowsGray": arrows([90, 45, 0, -45, -90], true),
  "3Flags": LIGHTS.map((color) => all(shape("M3 1H4.2V15H3Z", DARK), shape("M4.2 1L14 5L4.2 9Z", color))),
  "3TrafficLights1": LIGHTS.map(disc),
  "3TrafficLights2": LIGHTS.map((color) => all(shape("M0.5 0.5H15.5V15.5H0.5Z", DARK), disc(color))),
  "4TrafficLights": [DARK, ...LIGHTS].map(disc),
  "4RedToBlack": [DARK, "#b0b0b0", "#eda99a", RED].map(disc),
  "3Signs": [shape("M8 1L15 8L8 15L1 8Z", RED), shape("M8 2L15 14H1Z", YELLOW), disc(GREEN)],
  "3Symbols": LIGHTS.map((color, at) => all(disc(color), mark(at, "white", 1.8))),
  "3Symbols2": LIGHTS.map((color, at) => mark(at, color, 2.6)),
  "3Triangles": [shape("M2 5H14L8 12Z", RED), shape("M2 6.5H14V9.5H2Z", YELLOW), shape("M2 11H14L8 4Z", GREEN)],
  "3Stars": [
    shape(STAR, PALE),
    all(shape(STAR, PALE), shape("M8 1V12L3.6 15L5 9.6L1 6.2L6 6Z", YELLOW)),
    shape(STAR, YELLOW),
  ],
  "4Rating": [1, 2, 3, 4].map(rating),
  "5Rating": [0, 1, 2, 3, 4].map(rating),
  "5Quarters": [0, 1, 2, 3, 4].map(quarters),
  "5Boxes": [0, 1, 2, 3, 4].map(boxes),
};

export function iconOf(set: string, index: number): ((painter: Painter, rect: Rect) => void) | undefined {
  const icon = lookUp(SETS, set)?.[index];
  return icon && ((painter, { x, y, width }) => {
    if (width <= 0) return;
    painter.save();
    painter.translate(x, y);
    painter.scale(width / 16);
    icon(painter);
    painter.restore();
  });
}
