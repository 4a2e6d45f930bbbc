// Axial and radial shadings, as gradients whose stops are samples of their functions.
import type { Colorant } from "../../base/color/inks.ts";
import { type Channels, colorOfChannels } from "../color/channels.ts";
import { dataOf, Path } from "../../base/geometry/path.ts";
import { rectData } from "../../base/geometry/path-data.ts";
import { type Point, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { GradientPaint } from "../../record/values.ts";
import { functionOf } from "../color/functions.ts";
import type { Dict } from "../file/objects.ts";
import { type Outline, rectOutline } from "../content/clip.ts";
import type { Coat } from "../content/patterns.ts";

export type Stops = GradientPaint["stops"];

/** How the values of a shading become colours. */
export interface ShadingColors {
  readonly colorants: readonly Colorant[] | undefined;
  toChannels(values: readonly number[]): Channels;
}

interface Placing {
  readonly stops: Stops;
  /** Whether it goes on before its start, and past its end. */
  readonly extend: readonly [boolean, boolean];
  readonly transform: Transform;
  /** What is to be covered, in the shading's coordinates. */
  readonly area: Rect;
}

export const SAMPLES = 128;
/** A stop that lies this near to the line between its neighbours is left out. */
const UNSEEN = 0.75 / 255;
/** The width of an edge where a function jumps. */
const SLIVER = 1e-6;

export function axial([x0, y0, x1, y1]: readonly number[], { stops, extend, transform, area }: Placing): Coat[] {
  // Along x in these coordinates, the gradient runs from 0 to 1.
  const axis = new Transform(x1 - x0, y1 - y0, y0 - y1, x1 - x0, x0, y0);
  const seen = axis.invert()?.mapRect(area);
  if (!seen) return extend[1] ? [{ paint: { type: "solid", color: stops.at(-1)!.color } }] : [];
  const left = extend[0] ? seen.x : Math.max(0, seen.x);
  const right = extend[1] ? seen.x + seen.width : Math.min(1, seen.x + seen.width);
  if (left >= right) return [];
  const band = rectOutline(rectFromEdges(left, seen.y, right, seen.y + seen.height), transform.multiply(axis));
  const line = { from: { x: x0, y: y0 }, to: { x: x1, y: y1 } };
  const paint: GradientPaint = { type: "linear", ...line, stops, spread: "pad", transform };
  return [{ paint, clips: extend[0] && extend[1] ? [] : [band] }];
}

export function radial(
  [x0, y0, r0, x1, y1, r1]: readonly number[],
  { stops, extend, transform, area }: Placing,
): Coat[] {
  const circles = [{ x: x0, y: y0, radius: Math.max(0, r0) }, { x: x1, y: y1, radius: Math.max(0, r1) }];
  const [start, end] = circles;
  const geometry = { focus: start, focusRadius: start.radius, center: end, radius: end.radius };
  const paint: GradientPaint = { type: "radial", ...geometry, stops, spread: "pad", transform };
  const growth = end.radius - start.radius;
  if (Math.hypot(x1 - x0, y1 - y0) > Math.abs(growth)) {
    // Two circles pass through each point of a cone. The later one counts, unless it is past an end that is not extended.
    const forward = { ...paint, stops: withClearEnds(stops, extend) };
    const swapped = { focus: end, focusRadius: end.radius, center: start, radius: start.radius };
    const reversed = forward.stops.map(({ offset, color }) => ({ offset: 1 - offset, color })).reverse();
    return [...extend[1] ? [] : [{ paint: { ...paint, ...swapped, stops: reversed } }], { paint: forward }];
  }
  if (growth === 0) return [];
  // One circle lies within the other, so each end that is not extended is a clip.
  const clips = circles.flatMap((circle, at): Outline[] => {
    const isOuter = at === (growth > 0 ? 1 : 0);
    if (extend[at] || (!isOuter && circle.radius === 0)) return [];
    const data = [...circleData(circle, circle.radius), ...isOuter ? [] : rectData(area)];
    return [{ data, transform, rule: "evenodd", shape: "path" }];
  });
  return [{ paint, clips }];
}

function circleData({ x, y }: Point, radius: number): readonly number[] {
  return dataOf(new Path().addEllipse({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius }));
}

function withClearEnds(stops: Stops, [before, after]: Placing["extend"]): Stops {
  const clear = ({ offset, color }: Stops[number]): Stops[number] => ({ offset, color: { ...color, alpha: 0 } });
  return [...before ? [] : [clear(stops[0])], ...stops, ...after ? [] : [clear(stops.at(-1)!)]];
}

/** The offsets run over `domain`, which is of the inputs of the shading's function. */
export function stopsOf(shading: Dict, { toChannels, colorants }: ShadingColors, domain: readonly number[]): Stops {
  const colorsOf = functionOf(shading.list("Function"));
  const [start = 0, end = 1] = domain;
  const jumps = (colorsOf.breaks ?? []).map((place) => (place - start) / (end - start));
  const offsets = [
    ...Array.from({ length: SAMPLES + 1 }, (_, at) => at / SAMPLES),
    ...jumps.flatMap((jump) => [jump - SLIVER, jump + SLIVER]).filter((offset) => offset > 0 && offset < 1),
  ].sort((a, b) => a - b);
  const colors = offsets.map((offset) => toChannels(colorsOf([start + offset * (end - start)])));
  return corners(offsets, colors).map((at) => ({ offset: offsets[at], color: colorOfChannels(colors[at], colorants) }));
}

/** The samples between which the colours run straight. */
function corners(offsets: readonly number[], colors: readonly Channels[]): number[] {
  const isStraight = (first: number, last: number): boolean => {
    for (let at = first + 1; at < last; at++) {
      const share = (offsets[at] - offsets[first]) / (offsets[last] - offsets[first]);
      const strays = (value: number, channel: number): boolean =>
        Math.abs(colors[first][channel] * (1 - share) + colors[last][channel] * share - value) > UNSEEN;
      if (colors[at].some(strays)) return false;
    }
    return true;
  };
  const between = (first: number, last: number): number[] => {
    const middle = first + last >> 1;
    return isStraight(first, last) ? [last] : [...between(first, middle), ...between(middle, last)];
  };
  return [0, ...between(0, offsets.length - 1)];
}
