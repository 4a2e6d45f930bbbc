// Linear and radial gradients as shadings.
import { isNeutral } from "../../base/color/color.ts";
import type { Point, Rect } from "../../base/geometry/rect.ts";
import type { GradientPaint } from "../../record/values.ts";
import { channelsOf, plainSpace } from "./content.ts";
import { type Entries, ref } from "./objects.ts";
import type { ObjectStore, Painted } from "./store.ts";

export type Gradient = Exclude<GradientPaint, { type: "conical" }>;
type Stop = { readonly offset: number; readonly values: number[] };

/** PDF only pads, so each repeat is spelled out, up to this many on either side of the first that is needed. */
const MAX_REPEATS = 2000;
/** A function's pieces cannot be empty, so a hard stop is this wide. */
const HARD_STOP = 1e-6;

/** A shading of a gradient's colours, or of its alpha as grey, that covers `area` of its own coordinates. */
export function addShading(store: ObjectStore, gradient: Gradient, area: Rect, part: "color" | "alpha"): Painted {
  const inks = part === "color" ? gradient.stops[0].color.inks : undefined;
  const hasColor = part === "color" && !gradient.stops.every(({ color }) => !inks && isNeutral(color));
  const stops = gradient.stops.map(({ offset, color }) => {
    return {
      offset,
      values: part === "alpha" ? [color.alpha] : color.inks?.map(({ tint }) => tint) ?? channelsOf(color, !hasColor),
    };
  });
  const ramp = store.share(rampOf(stops));
  const [from, to] = gradient.spread === "pad" ? [0, 1] : reach(gradient, area);
  const id = store.share({
    ShadingType: gradient.type === "linear" ? 2 : 3,
    ColorSpace: store.spaces.valueOf(inks ?? plainSpace(hasColor)),
    Coords: [...shapeAt(gradient, from), ...shapeAt(gradient, to)],
    Domain: [from, to],
    Function: gradient.spread === "pad" ? ref(ramp) : repeated(ramp, from, to, gradient.spread === "reflect"),
    Extend: [true, true],
  });
  return { id, hasColor };
}

function rampOf(given: readonly Stop[]): Entries {
  const stops = [{ ...given[0], offset: 0 }, ...given, { ...given.at(-1)!, offset: 1 }];
  const pieces: Entries[] = [];
  const starts: number[] = [];
  for (let index = 1; index < stops.length; index++) {
    const from = stops[index - 1];
    const to = stops[index];
    // A hard stop at either end still gives the colour that pads.
    const isEnd = index === 2 && to.offset === 0 || index === stops.length - 2 && from.offset === 1;
    if (to.offset - from.offset < 2 * HARD_STOP && !isEnd) continue;
    starts.push(Math.min(1 - HARD_STOP, Math.max(from.offset, starts.length > 0 ? HARD_STOP : 0)));
    pieces.push({ FunctionType: 2, Domain: [0, 1], C0: from.values, C1: to.values, N: 1 });
  }
  if (pieces.length === 1) return pieces[0];
  const Encode = pieces.flatMap(() => [0, 1]);
  return { FunctionType: 3, Domain: [0, 1], Functions: pieces, Bounds: starts.slice(1), Encode };
}

function repeated(ramp: number, from: number, to: number, reflects: boolean): Entries {
  const first = Math.floor(from);
  const periods = Array.from({ length: Math.ceil(to) - first }, (_, index) => first + index);
  return {
    FunctionType: 3,
    Domain: [from, to],
    Functions: periods.map(() => ref(ramp)),
    Bounds: periods.slice(1),
    Encode: periods.flatMap((period) => {
      const ends = [Math.max(from - period, 0), Math.min(to - period, 1)];
      return reflects && period % 2 !== 0 ? ends.map((end) => 1 - end) : ends;
    }),
  };
}

/** The range of the gradient's parameter over an area. */
function reach(gradient: Gradient, { x, y, width, height }: Rect): [number, number] {
  const corners = [{ x, y }, { x: x + width, y }, { x, y: y + height }, { x: x + width, y: y + height }];
  let from: number;
  let to: number;
  if (gradient.type === "linear") {
    const start = gradient.from;
    const dx = gradient.to.x - start.x;
    const dy = gradient.to.y - start.y;
    const places = corners.map((corner) =>
      ((corner.x - start.x) * dx + (corner.y - start.y) * dy) / (dx * dx + dy * dy)
    );
    from = Math.floor(Math.min(...places));
    to = Math.min(Math.ceil(Math.max(...places)), from + 2 * MAX_REPEATS);
  } else {
    const { focus, focusRadius } = gradient;
    const growth = gradient.radius - focusRadius;
    // Further on, a circle has either swallowed the area or left it behind.
    const farthest = Math.max(...corners.map((corner) => distance(corner, focus))) + focusRadius;
    const speed = Math.abs(Math.abs(growth) - distance(gradient.center, focus));
    const limit = Math.min(Math.ceil(farthest / speed), MAX_REPEATS);
    const vanishing = -focusRadius / growth;
    from = growth > 0 ? Math.max(-limit, vanishing) : -limit;
    to = growth < 0 ? Math.min(limit, vanishing) : limit;
  }
  return from < to ? [from, to] : [0, 1];
}

/** The point, or the circle, at a value of the gradient's parameter. */
function shapeAt(gradient: Gradient, place: number): number[] {
  const mix = (from: number, to: number): number => from + (to - from) * place;
  if (gradient.type === "linear") return [mix(gradient.from.x, gradient.to.x), mix(gradient.from.y, gradient.to.y)];
  const { focus, center } = gradient;
  return [mix(focus.x, center.x), mix(focus.y, center.y), Math.max(0, mix(gradient.focusRadius, gradient.radius))];
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
