// The look that the gallery's pages share: a heading over a grid of labelled cells.
import { type Painter, Path, type Point, type Rect } from "platen";

/** In points. */
export const pageSize = { width: 600, height: 408 };

export const INK = "#1d2b3a";
export const BLUE = "#1f6fd0";
export const CORAL = "#f0604d";
export const GOLD = "#f7b733";
export const TEAL = "#17a398";
/** Only the package's fonts, so that every machine paints the same page. */
export const TEXT = { systemFonts: false, color: INK };
/** The room that a cell has, and the part of it inside its padding. */
export const CELL = box(0, 0, 104, 88);
export const INNER = box(10, 10, 84, 68);

export type Cells = Record<string, () => void>;

export function box(x: number, y: number, width: number, height: number): Rect {
  return { x, y, width, height };
}

export function at(x: number, y: number): Point {
  return { x, y };
}

export function starPoints(x: number, y: number, radius: number): Point[] {
  const angles = [0, 1, 2, 3, 4].map((corner) => corner * 0.8 * Math.PI);
  return angles.map((angle) => at(x + radius * Math.sin(angle), y - radius * Math.cos(angle)));
}

export function star(x: number, y: number, radius: number): Path {
  return new Path().addPolyline(starPoints(x, y, radius)).close();
}

/** Paints up to fifteen cells, each with the origin at its own corner. */
export function paintSheet(painter: Painter, title: string, cells: Cells): void {
  painter.drawText(at(24, 38), title, { ...TEXT, size: 20 });
  painter.drawTextBox(box(400, 28, 176, 14), "PLATEN GALLERY", { ...TEXT, size: 8, letterSpacing: 1.5, align: "end" });
  painter.fillRect(box(24, 46, 552, 2), CORAL);
  Object.entries(cells).forEach(([label, paint], index) => {
    painter.save();
    painter.translate(24 + index % 5 * 112, 60 + Math.floor(index / 5) * 112);
    painter.drawRoundedRect(CELL, 5, { fill: "#f1f4f8" });
    painter.drawTextBox(box(0, 92, CELL.width, 12), label, { ...TEXT, size: 8, align: "center" });
    paint();
    painter.restore();
  });
}
