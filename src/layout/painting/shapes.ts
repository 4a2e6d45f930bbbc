// The edges of a box as shapes, with round corners (CSS Backgrounds 3, 5).
import { Path } from "../../base/geometry/path.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import { FLAGS, type Fragment } from "../box/fragment.ts";
import { type BoxEdge, INITIAL, type Length, type Pair, resolve, type Sides } from "../box/style.ts";

/** Its radii go clockwise from the top left corner. It has none if all are square. */
export interface Shape extends Rect {
  readonly radii?: readonly Pair<number>[];
}

/** The corners at each side, by their places among the radii. */
const OPEN_CORNERS = [
  FLAGS.openTop | FLAGS.openLeft,
  FLAGS.openTop | FLAGS.openRight,
  FLAGS.openBottom | FLAGS.openRight,
  FLAGS.openBottom | FLAGS.openLeft,
];

/** Radii that would overlap all shrink alike. */
export function rounded(rect: Rect, given: readonly Pair<Length>[]): Shape {
  const { width, height } = rect;
  const radii = given.map(([x, y]) => [Math.max(0, resolve(x, width)), Math.max(0, resolve(y, height))] as const);
  if (!radii.some(([x, y]) => x > 0 && y > 0)) return rect;
  const [a, b, c, d] = radii;
  const scale = Math.min(
    1,
    ...[width / (a[0] + b[0]), width / (c[0] + d[0]), height / (a[1] + d[1]), height / (b[1] + c[1])].filter(
      Number.isFinite,
    ),
  );
  return { ...rect, radii: radii.map(([x, y]) => [x * scale, y * scale]) };
}

export function borderShape({ style: { effects, text }, flags }: Fragment, rect: Rect): Shape {
  if (effects === INITIAL.effects) return rect;
  const radii = [effects.topLeftRadius, effects.topRightRadius, effects.bottomRightRadius, effects.bottomLeftRadius];
  const isOpen = (corner: number): number =>
    flags & (text.isThemed ? FLAGS.openTop | FLAGS.openBottom : OPEN_CORNERS[corner]);
  return rounded(rect, radii.map((radius, corner) => isOpen(corner) ? [0, 0] : radius));
}

/** There is none at a side where it is cut. */
export function borderWidths({ style, flags }: Fragment): Sides {
  return {
    top: flags & FLAGS.openTop ? 0 : style.borderTopWidth,
    right: flags & FLAGS.openRight ? 0 : style.borderRightWidth,
    bottom: flags & FLAGS.openBottom ? 0 : style.borderBottomWidth,
    left: flags & FLAGS.openLeft ? 0 : style.borderLeftWidth,
  };
}

export function shapeAt(fragment: Fragment, outer: Shape, edge: BoxEdge): Shape {
  if (edge === "padding-box") return inset(outer, borderWidths(fragment));
  if (edge !== "content-box") return outer;
  return inset(outer, fragment.flags & FLAGS.openBottom ? { ...fragment.edges, bottom: 0 } : fragment.edges);
}

/** A negative inset grows it. */
export function inset({ x, y, width, height, radii }: Shape, by: Sides | number): Shape {
  const { top, right, bottom, left } = typeof by === "number" ? { top: by, right: by, bottom: by, left: by } : by;
  const rect = {
    x: x + left,
    y: y + top,
    width: Math.max(0, width - left - right),
    height: Math.max(0, height - top - bottom),
  };
  const insets = [[left, top], [right, top], [right, bottom], [left, bottom]];
  return radii ? rounded(rect, radii.map(([x, y], at) => [x && x - insets[at][0], y && y - insets[at][1]])) : rect;
}

export function pathOf(shape: Shape, path = new Path()): Path {
  const { x, y, width, height, radii } = shape;
  if (!radii) return path.addRect(shape);
  const corners = [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
  path.moveTo(x, y + radii[0][1]);
  radii.forEach(([across, down], at) => {
    const [left, top] = corners[at];
    if (across <= 0 || down <= 0) return void path.lineTo(left, top);
    const corner = {
      x: at % 3 === 0 ? left : left - 2 * across,
      y: at < 2 ? top : top - 2 * down,
      width: 2 * across,
      height: 2 * down,
    };
    path.arc(corner, 180 + 90 * at, 90);
  });
  return path.close();
}

/** What lies between two shapes, to be filled by the even-odd rule. */
export function ringOf(outer: Shape, inner: Shape): Path {
  return inner.width > 0 && inner.height > 0 ? pathOf(inner, pathOf(outer)) : pathOf(outer);
}

export function fillShape(painter: Painter, shape: Shape, brush: Brush): void {
  if (shape.width <= 0 || shape.height <= 0 || brush === "transparent") return;
  if (shape.radii) painter.fillPath(pathOf(shape), brush);
  else painter.fillRect(shape, brush);
}

export function clipTo(painter: Painter, shape: Shape): void {
  if (shape.radii) painter.clipPath(pathOf(shape));
  else painter.clipRect(shape);
}
