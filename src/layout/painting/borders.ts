// Borders and outlines (CSS Backgrounds 3, 4).
import { parseColor, toCss } from "../../base/color/color.ts";
import { Path } from "../../base/geometry/path.ts";
import type { Point } from "../../base/geometry/rect.ts";
import { SIDES } from "../../base/page/margins.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import type { Fragment } from "../box/fragment.ts";
import { type BorderStyle, PIXEL, type Sides, type Style } from "../box/style.ts";
import { dashesOf } from "../grid-lines.ts";
import { borderWidths, inset, pathOf, ringOf, type Shape } from "./shapes.ts";

type Side = typeof SIDES[number];

interface Border {
  readonly side: Side;
  readonly width: number;
  readonly style: BorderStyle;
  readonly color: Brush;
}

export function paintBorder(painter: Painter, fragment: Fragment, outer: Shape): void {
  const { style } = fragment;
  const { color } = style.text;
  const styles = [style.borderTopStyle, style.borderRightStyle, style.borderBottomStyle, style.borderLeftStyle];
  if (styles.every((kind) => kind === "none")) return;
  const widths = borderWidths(fragment);
  const colors = [style.borderTopColor, style.borderRightColor, style.borderBottomColor, style.borderLeftColor];
  const borders = SIDES.map((side, at) => ({
    side,
    width: widths[side],
    style: styles[at],
    color: colors[at] ?? color,
  }));
  paintSides(painter, borders, outer, widths);
}

export function paintOutline(painter: Painter, { effects, text }: Style, shape: Shape): void {
  const { outlineWidth: width, outlineStyle: style, outlineColor: color = text.color, outlineOffset } = effects;
  if (style === "none" || width <= 0) return;
  const widths = { top: width, right: width, bottom: width, left: width };
  paintSides(
    painter,
    SIDES.map((side) => ({ side, width, style, color })),
    inset(shape, -width - outlineOffset),
    widths,
  );
}

function paintSides(painter: Painter, all: readonly Border[], outer: Shape, widths: Sides): void {
  const present = all.filter(({ width, style }) => width > 0 && style !== "none");
  const shown = present.filter(({ color }) => color !== "transparent");
  if (shown.length === 0) return;
  const [first] = present;
  const isAlike = present.every(({ style, color }) => style === first.style && color === first.color);
  const isSolid = shown.every(({ style }) => style === "solid");
  // Thin sides of different colours need no mitres.
  const isThin = present.filter(({ width }) => width > 1.5 * PIXEL).length < 2;
  if (isSolid && !outer.radii && (isAlike || isThin)) return paintRects(painter, shown, outer, widths);
  const isEven = present.length === 4 && present.every(({ width }) => width === first.width);
  if (isAlike && (/solid|double/.test(first.style) || (isEven && outer.radii && isBroken(first)))) {
    return paintRing(painter, first, outer, widths);
  }
  for (const border of shown) {
    if (isBroken(border) && !outer.radii) {
      paintDashes(painter, border, outer);
      continue;
    }
    const wedge = wedgeOf(border.side, outer, widths);
    if (border.style === "solid" && !outer.radii) {
      painter.fillPath(wedge, border.color);
      continue;
    }
    painter.save();
    painter.clipPath(wedge);
    paintRing(painter, border, outer, widths);
    painter.restore();
  }
}

function isBroken({ style }: Border): boolean {
  return style === "dashed" || style === "dotted";
}

function paintRects(painter: Painter, borders: readonly Border[], { x, y, width, height }: Shape, widths: Sides): void {
  const between = { y: y + widths.top, height: Math.max(0, height - widths.top - widths.bottom) };
  for (const { side, width: own, color } of borders) {
    const rect = side === "top" || side === "bottom"
      ? { x, y: side === "top" ? y : y + height - own, width, height: own }
      : { x: side === "left" ? x : x + width - own, width: own, ...between };
    if (rect.width > 0 && rect.height > 0) painter.fillRect(rect, color);
  }
}

/** Paints all the way round in the style of one side. */
function paintRing(painter: Painter, border: Border, outer: Shape, widths: Sides): void {
  const { style, color, width, side } = border;
  const at = (share: number): Shape =>
    inset(outer, {
      top: share * widths.top,
      right: share * widths.right,
      bottom: share * widths.bottom,
      left: share * widths.left,
    });
  const fill = (from: number, to: number, brush: Brush): void =>
    painter.fillPath(ringOf(at(from), at(to)), brush, "evenodd");
  if (isBroken(border)) {
    const dash = dashesOf(style, width);
    return painter.strokePath(pathOf(at(0.5)), { color, width, dash, cap: dash[0] === 0 ? "round" : "butt" });
  }
  if (style === "double" && width >= 3 * PIXEL) {
    fill(0, 1 / 3, color);
    return fill(2 / 3, 1, color);
  }
  if (style === "solid" || style === "double") return fill(0, 1, color);
  const isSunk = (side === "top" || side === "left") === (style === "inset" || style === "groove");
  if (style === "inset" || style === "outset") return fill(0, 1, shaded(color, isSunk));
  fill(0, 0.5, shaded(color, isSunk));
  fill(0.5, 1, shaded(color, !isSunk));
}

/** The colour of a bevel in the shade, or in the light. */
function shaded(brush: Brush, isDark: boolean): Brush {
  if (typeof brush !== "string") return brush;
  const color = parseColor(brush);
  const value = Math.max(color.red, color.green, color.blue);
  if (value === 0) return isDark ? brush : "#545454";
  const share = isDark ? Math.max(0, value - 0.33) / value : 1;
  return toCss({ ...color, red: share * color.red, green: share * color.green, blue: share * color.blue });
}

/** The dashes are spaced so that each corner has one. */
function paintDashes(
  painter: Painter,
  { side, width, style, color }: Border,
  { x, y, width: across, height }: Shape,
): void {
  const isUpright = side === "left" || side === "right";
  const [on, off] = dashesOf(style, width);
  const margin = on === 0 ? width / 2 : 0;
  const length = (isUpright ? height : across) - 2 * margin;
  const count = Math.max(1, Math.round((length - on) / (on + off)));
  const middle =
    { top: y + width / 2, right: x + across - width / 2, bottom: y + height - width / 2, left: x + width / 2 }[side];
  const at = (along: number): Point =>
    isUpright ? { x: middle, y: y + margin + along } : { x: x + margin + along, y: middle };
  const dash = [on, Math.max(0, (length - on) / count - on - 1e-4)];
  if (length > 0) painter.drawLine(at(0), at(length), { color, width, dash, cap: on === 0 ? "round" : "butt" });
}

/** The part of the border that is one side's. With round corners it reaches further in. */
function wedgeOf(side: Side, { x, y, width, height, radii }: Shape, { top, right, bottom, left }: Sides): Path {
  const depth = radii ? Math.max(1, Math.min(width / (left + right), height / (top + bottom))) : 1;
  const outer = [{ x, y }, { x: x + width, y }, { x: x + width, y: y + height }, { x, y: y + height }];
  const steps = [[left, top], [-right, top], [-right, -bottom], [left, -bottom]];
  const inner = outer.map((corner, at) => ({ x: corner.x + depth * steps[at][0], y: corner.y + depth * steps[at][1] }));
  const from = SIDES.indexOf(side);
  const to = (from + 1) % 4;
  return new Path().addPolyline([outer[from], outer[to], inner[to], inner[from]]).close();
}
