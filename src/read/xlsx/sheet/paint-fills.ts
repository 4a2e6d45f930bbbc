// Paints the fills of cells.
import type { Rect } from "../../../base/geometry/rect.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { GridFills } from "../../../layout/grid-lines.ts";
import type { Brush, HatchBrush } from "../../../paint/brush.ts";
import type { Painter } from "../../../paint/painter.ts";
import { mixed } from "../colors.ts";
import type { Fill } from "../formats.ts";
import { lookUp } from "../xml.ts";
import type { Pane } from "./pane.ts";

/** How much of a cell each pattern of dots covers. On paper they are tints. */
const TINTS = { darkGray: 0.75, mediumGray: 0.5, lightGray: 0.25, gray125: 0.125, gray0625: 0.0625 };
const HATCHES: Readonly<Record<string, HatchBrush["pattern"]>> = {
  Horizontal: "horizontal",
  Vertical: "vertical",
  Down: "falling",
  Up: "rising",
  SheetGrid: "cross",
  Trellis: "diagonal-cross",
};
/** In points. A fill reaches under the next, so that no reader shows a seam. */
const LAP = 0.2;

export function paintFills(painter: Painter, pane: Pane): void {
  const { places, mergeAt } = pane;
  const plain = new GridFills(LAP);
  const others: [Rect, Fill][] = [];
  places.forEach(({ row, column, format: { fill } }, index) => {
    if (!fill || mergeAt[index]) return;
    if (fill.gradient || fill.pattern) others.push([pane.rectAt(row, column), fill]);
    else plain.add(fill.color, pane.rectAt(row, column));
  });
  plain.paint(painter);
  for (const [rect, fill] of others) paintFill(painter, rect, fill);
  for (const merge of new Set(mergeAt)) {
    const fill = merge && pane.anchorOf(merge).format.fill;
    if (fill) paintFill(painter, pane.rectOf(merge), fill);
  }
}

function paintFill(painter: Painter, rect: Rect, { color, pattern, gradient }: Fill): void {
  const lapped = { x: rect.x, y: rect.y, width: rect.width + LAP, height: rect.height + LAP };
  if (gradient) return painter.fillRect(lapped, gradientOf(gradient, rect));
  if (!pattern) return painter.fillRect(lapped, color);
  const hatch = lookUp(HATCHES, pattern.name.replace(/^(dark|light)/, ""));
  painter.fillRect(lapped, hatch ? color : mixed(color, pattern.ink, lookUp(TINTS, pattern.name) ?? 0.5));
  const lineWidth = pattern.name.startsWith("dark") ? 1.2 : 0.4;
  if (hatch) painter.fillRect(rect, { type: "hatch", pattern: hatch, color: pattern.ink, spacing: 3, lineWidth });
}

export function gradientOf({ angle, center, stops }: NonNullable<Fill["gradient"]>, rect: Rect): Brush {
  const transform = new Transform(rect.width || 1, 0, 0, rect.height || 1, rect.x, rect.y);
  if (angle === undefined) {
    const radius = Math.hypot(Math.max(center.x, 1 - center.x), Math.max(center.y, 1 - center.y));
    return { type: "radial", center, radius, stops, transform };
  }
  const [cos, sin] = [Math.cos(angle * Math.PI / 180), Math.sin(angle * Math.PI / 180)];
  const reach = (Math.abs(cos) + Math.abs(sin)) / 2;
  const [from, to] = [-reach, reach].map((far) => ({ x: 0.5 + far * cos, y: 0.5 + far * sin }));
  return { type: "linear", from, to, stops, transform };
}
