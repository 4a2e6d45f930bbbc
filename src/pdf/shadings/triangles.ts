// Paints triangles whose corners each have a colour, as fills with linear gradients, so that a mesh is sharp at any
// resolution and takes no bitmap.
//
// Colours that come of one number change along one direction, which is one gradient. Three colours change along two.
// Such a triangle is cut into strips that run along the greater change, and so narrow that the lesser does not show.
import type { Color } from "../../base/color/color.ts";
import { type Channels, channelsOf, colorOfChannels } from "../color/channels.ts";
import { CLOSE, LINE, MOVE } from "../../base/geometry/path-data.ts";
import type { Point, Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Recorder } from "../../record/recorder.ts";
import type { Paint } from "../../record/recording.ts";
import { clamp } from "../color/functions.ts";
import type { ShadingColors, Stops } from "./gradients.ts";
import type { Vertex } from "./mesh.ts";

/** How a vertex's values become colours: along the stops of a function, or through a colour space. */
export type MeshColors =
  | (Pick<ShadingColors, "colorants"> & { readonly stops: Stops; readonly domain: readonly number[] })
  | (ShadingColors & { readonly isLinear: boolean });

type Corners<T> = readonly [T, T, T];

/** In points. Each shape reaches this far into its neighbours, so that no paper shows between them. */
export const OVERLAP = 0.05;
/** The step from one flat colour or strip to the next. */
const UNSEEN = 2.5 / 255;
/** In points. A smaller triangle has one colour, and no strip is narrower. */
const SPECK = 0.4;
const MAX_SPLITS = 4;
/** In operators. */
const SHAPE_COST = 8;
/** The corners in the triangle's own coordinates. */
const UNIT: Corners<Point> = [{ x: 0, y: 0 }, { x: 1, y: 0 }, { x: 0, y: 1 }];

export class TriangleShader {
  readonly #known = new WeakMap<Vertex, Channels>();

  /** Only what meets `box` is painted. */
  constructor(
    private readonly recorder: Recorder,
    private readonly box: Rect,
    private readonly colors: MeshColors,
    private readonly spend: (operators: number) => void,
  ) {
    // Soft edges would leave seams.
    recorder.style = { ...recorder.style, antialias: false, snap: false };
  }

  shows({ x, y, width, height }: Rect): boolean {
    const { box } = this;
    this.spend(1);
    return x <= box.x + box.width && x + width >= box.x && y <= box.y + box.height && y + height >= box.y;
  }

  /** How far apart some values are, from 0 to 1. */
  spreadOf(all: readonly Vertex["values"][]): number {
    const { colors } = this;
    if ("toChannels" in colors) return spreadOf(all.map((values) => colors.toChannels(values)));
    return Math.min(1, spreadOf(all) / Math.abs(colors.domain[1] - colors.domain[0])) || 0;
  }

  shade(a: Vertex, b: Vertex, c: Vertex, splits = 0): void {
    const x = Math.min(a.x, b.x, c.x);
    const y = Math.min(a.y, b.y, c.y);
    const box = { x, y, width: Math.max(a.x, b.x, c.x) - x, height: Math.max(a.y, b.y, c.y) - y };
    const own = new Transform(b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y, a.x, a.y);
    if (!this.shows(box) || own.a * own.d === own.b * own.c) return;
    const size = Math.max(box.width, box.height);
    const { colors } = this;
    if ("stops" in colors) {
      const [start, end] = colors.domain;
      const offsetOf = ({ values }: Vertex): number => (values[0] - start) / (end - start) || 0;
      return this.#alongStops(own, size, colors.stops, [offsetOf(a), offsetOf(b), offsetOf(c)]);
    }
    const mixOf = (vertex: Vertex): Channels => {
      if (colors.isLinear) return colors.toChannels(vertex.values);
      if (!this.#known.has(vertex)) this.#known.set(vertex, colors.toChannels(vertex.values));
      return this.#known.get(vertex)!;
    };
    if (!colors.isLinear && splits < MAX_SPLITS && size > 4 * SPECK) {
      const edges = [[a, b], [b, c], [c, a]];
      const [ab, bc, ca] = edges.map(([from, to]) => between(from, to));
      const strays = (middle: Vertex, at: number): boolean =>
        spreadOf([mixOf(middle), meanOf(edges[at].map(mixOf))]) > UNSEEN;
      if ([ab, bc, ca].some(strays)) {
        for (const [p, q, r] of [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]) this.shade(p, q, r, splits + 1);
        return;
      }
    }
    this.#inStrips(own, size, [mixOf(a), mixOf(b), mixOf(c)]);
  }

  #alongStops(own: Transform, size: number, all: Stops, offsets: Corners<number>): void {
    const low = Math.min(...offsets);
    const high = Math.max(...offsets);
    const inner = all.filter(({ offset }) => offset > low && offset < high);
    const [first, last] = [colorAt(all, low), colorAt(all, high)];
    if (size < SPECK || (inner.length === 0 && spreadOf([first, last]) <= UNSEEN)) {
      return this.#fill(own, grown(own), this.#solid(colorAt(all, (offsets[0] + offsets[1] + offsets[2]) / 3)));
    }
    const stops = [
      { offset: 0, color: this.#colorOf(first) },
      ...inner.map(({ offset, color }) => ({ offset: (offset - low) / (high - low), color })),
      { offset: 1, color: this.#colorOf(last) },
    ];
    const slope = { x: offsets[1] - offsets[0], y: offsets[2] - offsets[0] };
    const length = Math.hypot(slope.x, slope.y);
    const along = { x: slope.x / length, y: slope.y / length };
    this.#fill(
      own,
      grown(own),
      gradientOf(own, along, (low - offsets[0]) / length, (high - offsets[0]) / length, stops),
    );
  }

  #inStrips(own: Transform, size: number, corners: Corners<Channels>): void {
    const outline = grown(own);
    if (size < SPECK || spreadOf(corners) <= UNSEEN) return this.#fill(own, outline, this.#solid(meanOf(corners)));
    const [origin] = corners;
    const [byX, byY] = [1, 2].map((corner) => corners[corner].map((channel, at) => channel - origin[at]));
    const dot = (p: readonly number[], q: readonly number[]): number =>
      p.reduce((sum, value, at) => sum + value * q[at], 0);
    // The principal axis of the change of colour.
    const angle = Math.atan2(2 * dot(byX, byY), dot(byX, byX) - dot(byY, byY)) / 2;
    const along = { x: Math.cos(angle), y: Math.sin(angle) };
    const across = { x: -along.y, y: along.x };
    const mixAt = (far: number, aside: number): Channels =>
      origin.map((channel, at) =>
        channel + byX[at] * (far * along.x + aside * across.x) + byY[at] * (far * along.y + aside * across.y)
      );
    const [first, last] = extentOf(UNIT, across);
    const count = Math.ceil(clamp(spreadOf([mixAt(0, first), mixAt(0, last)]) / UNSEEN, 1, size / SPECK));
    const width = (last - first) / count;
    for (let strip = 0; strip < count; strip++) {
      const start = first + strip * width;
      // It reaches under the next.
      const part = within(
        outline,
        across,
        strip === 0 ? -Infinity : start,
        strip + 2 >= count ? Infinity : start + 1.25 * width,
      );
      const [near, far] = extentOf(within(UNIT, across, start, start + width), along);
      const stops = [near, far].map((place, offset) => {
        return { offset, color: this.#colorOf(mixAt(place, start + width / 2).map((channel) => clamp(channel, 0, 1))) };
      });
      if (far > near) this.#fill(own, part, gradientOf(own, along, near, far, stops));
    }
  }

  #colorOf(channels: Channels): Color {
    return colorOfChannels(channels, this.colors.colorants);
  }

  #solid(channels: Channels): Paint {
    return { type: "solid", color: this.#colorOf(channels) };
  }

  /** The polygon is in the triangle's own coordinates. */
  #fill({ a, b, c, d, e, f }: Transform, polygon: readonly Point[], paint: Paint): void {
    const data: number[] = [];
    for (const { x, y } of polygon) data.push(data.length === 0 ? MOVE : LINE, a * x + c * y + e, b * x + d * y + f);
    data.push(CLOSE);
    this.spend(SHAPE_COST);
    if (polygon.length >= 3) this.recorder.fill(data, paint, "nonzero", "path");
  }
}

/** The triangle, with each edge moved out by the overlap. A sliver's points move less far than that would take. */
function grown({ a, b, c, d }: Transform): Corners<Point> {
  const area = Math.abs(a * d - b * c);
  const sides = [Math.hypot(c, d), Math.hypot(a, b), Math.hypot(c - a, d - b)];
  const [left, top, far] = sides.map((side) => OVERLAP * Math.min(side / area, 2 / Math.max(...sides)));
  return [{ x: -left, y: -top }, { x: 1 + far + top, y: -top }, { x: -left, y: 1 + far + left }];
}

/** `along` is a unit long. */
function gradientOf(transform: Transform, along: Point, near: number, far: number, stops: Stops): Paint {
  const at = (place: number): Point => ({ x: place * along.x, y: place * along.y });
  return { type: "linear", from: at(near), to: at(far), stops, spread: "pad", transform };
}

function extentOf(polygon: readonly Point[], axis: Point): [number, number] {
  const places = polygon.map(({ x, y }) => x * axis.x + y * axis.y);
  return [Math.min(...places), Math.max(...places)];
}

/** The part of a convex polygon between two places along an axis. */
function within(polygon: readonly Point[], axis: Point, low: number, high: number): Point[] {
  const part: Point[] = [];
  for (const [at, from] of polygon.entries()) {
    const to = polygon[(at + 1) % polygon.length];
    const start = from.x * axis.x + from.y * axis.y;
    const end = to.x * axis.x + to.y * axis.y;
    if (start >= low && start <= high) part.push(from);
    for (const edge of start < end ? [low, high] : [high, low]) {
      if (edge <= Math.min(start, end) || edge >= Math.max(start, end)) continue;
      const share = (edge - start) / (end - start);
      part.push({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
    }
  }
  return part;
}

function between(a: Vertex, b: Vertex): Vertex {
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, values: a.values.map((value, at) => (value + b.values[at]) / 2) };
}

function meanOf(colors: readonly Channels[]): Channels {
  return colors[0].map((_, at) => colors.reduce((sum, color) => sum + color[at], 0) / colors.length);
}

/** The most that two of them differ by in any one place. */
function spreadOf(lists: readonly (readonly number[])[]): number {
  let spread = 0;
  for (let at = 0; at < lists[0].length; at++) {
    for (const one of lists) for (const other of lists) spread = Math.max(spread, one[at] - other[at]);
  }
  return spread;
}

function colorAt(stops: Stops, offset: number): Channels {
  const next = stops.findIndex((stop) => stop.offset > offset);
  const to = stops.at(next)!;
  const from = next < 0 ? to : stops[Math.max(0, next - 1)];
  const share = from === to ? 0 : (offset - from.offset) / (to.offset - from.offset);
  const ends = channelsOf(to.color);
  return channelsOf(from.color).map((channel, at) => channel + share * (ends[at] - channel));
}
