// Finds barcodes in an image, which may be a whole label.
import { type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import type { Pixels } from "../../image/content.ts";
import { digitCountOf, DIGITS_REACH, type Found } from "./found.ts";
import { MAX_PARTS } from "./grids.ts";
import { type Bars, findBars } from "./measure.ts";

/** A bar is at least this many times as long as a module is wide, unless it fills the image. */
const SLENDER = 8;
/** The share of a line's pixels that may differ from the first line's, as they do in a JPEG. */
const NOISE = 0.02;
/** Only every so many lines are searched. */
const STEP = 4;

/** The image's ink, a byte a pixel, seen along one of its axes. */
interface View {
  readonly ink: Uint8Array;
  readonly length: number;
  readonly lines: number;
  readonly step: number;
  readonly lineStep: number;
}

export interface FoundInImage extends Found {
  /** The parts of the image that have its digits, if those belong under certain bars. */
  readonly strips: readonly Rect[];
  /** The modules of blank image before and after it. They are without end where only the image's edge follows. */
  readonly clearance: readonly [number, number];
}

export interface Searched {
  readonly barcodes: readonly FoundInImage[];
  /** All its ink, in which two-dimensional codes are sought once its scale is known. A photo has none. */
  readonly rects: readonly Rect[];
}

export function searchImage(pixels: Pixels, wantsRects: boolean): Searched {
  const { width, height } = pixels;
  const ink = inkOf(pixels);
  const rows = { ink, length: width, lines: height, step: 1, lineStep: width };
  const columns = { ink, length: height, lines: width, step: width, lineStep: 1 };
  return { barcodes: [...search(rows, false), ...search(columns, true)], rects: wantsRects ? rectsIn(rows) : [] };
}

/** A run that is like the one above it makes that one's rectangle taller. */
function rectsIn(view: View): Rect[] {
  const rects: { x: number; y: number; width: number; height: number }[] = [];
  const lastAt = new Int32Array(view.length).fill(-1);
  for (let y = 0; y < view.lines; y++) {
    const edges = edgesOf(view, y);
    for (let at = 0; at < edges.length; at += 2) {
      const x = edges[at];
      const width = edges[at + 1] - x;
      const above = lastAt[x] < 0 ? undefined : rects[lastAt[x]];
      if (above?.width === width && above.y + above.height === y) above.height++;
      else lastAt[x] = rects.push({ x, y, width, height: 1 }) - 1;
    }
    if (rects.length > MAX_PARTS) return [];
  }
  return rects;
}

function inkOf({ width, height, channels, data }: Pixels): Uint8Array {
  const ink = new Uint8Array(width * height);
  const green = channels === 1 ? 0 : 1;
  for (let pixel = 0, at = 0; pixel < ink.length; pixel++, at += channels) {
    if (data[at + green] < 128 && (channels < 4 || data[at + 3] >= 128)) ink[pixel] = 1;
  }
  return ink;
}

function search(view: View, isTurned: boolean): FoundInImage[] {
  const found: FoundInImage[] = [];
  for (let line = 0; line < view.lines; line += STEP) {
    const edges = edgesOf(view, line);
    for (const bars of findBars(edges)) {
      const left = edges[2 * bars.first];
      const isKnown = found.some((other) => Math.abs(other.left - left) <= 1 && line < other.ends[0][1]);
      const own = edges.slice(2 * bars.first, 2 * bars.first + bars.edges.length);
      const ends = isKnown ? undefined : endsOf(view, line, own, bars);
      if (!ends) continue;
      const box = rectFromEdges(left, ends[0][0], own.at(-1)!, ends[0][1]);
      const strips = digitCountOf(bars) ? [-1, 1].flatMap((way) => stripOf(view, box, bars.module, way) ?? []) : [];
      const clearance = [-1, 1].map((way) => clearanceOf(view, box, strips, way) / bars.module) as [number, number];
      found.push({ ...bars, isTurned, left, ends: withGuards(view, own, box, strips), strips, clearance });
    }
  }
  return found;
}

/** What lies beyond the image is blank. */
function hasInk({ ink, length, lines, step, lineStep }: View, { x, y, width, height }: Rect): boolean {
  for (let line = Math.max(0, y); line < Math.min(lines, y + height); line++) {
    for (let place = Math.max(0, x); place < Math.min(length, x + width); place++) {
      if (ink[line * lineStep + place * step]) return true;
    }
  }
  return false;
}

/** The ink just below the bars, or for a `way` of -1 above them, if it stands apart from all else. */
function stripOf(view: View, bars: Rect, module: number, way: number): Rect | undefined {
  const [beside, gap, beyond] = [DIGITS_REACH.beside, DIGITS_REACH.gap, DIGITS_REACH.beyond].map((modules) =>
    Math.round(modules * module)
  );
  const linesFrom = (start: number, height: number): Rect => {
    const y = way > 0 ? bars.y + bars.height + start : bars.y - start - height;
    return { x: bars.x - beside, y, width: bars.width + 2 * beside, height };
  };
  let depth = 0;
  while (depth <= gap && !hasInk(view, linesFrom(depth, 1))) depth++;
  if (depth > gap) return undefined;
  while (depth <= beyond && hasInk(view, linesFrom(depth, 1))) depth++;
  const strip = linesFrom(0, depth + 1);
  const isCrossed = [strip.x, strip.x + strip.width - 1].some((x) => hasInk(view, { ...strip, x, width: 1 }));
  return depth > beyond || isCrossed ? undefined : strip;
}

/** The ends of each bar, which for a guard lie among the digits. */
function withGuards(view: View, edges: readonly number[], bars: Rect, strips: readonly Rect[]): Found["ends"] {
  return Array.from({ length: edges.length / 2 }, (_, bar) => {
    const x = (edges[2 * bar] + edges[2 * bar + 1]) >> 1;
    const goesOn = (y: number): boolean =>
      strips.some((strip) => y >= strip.y && y < strip.y + strip.height) && hasInk(view, { x, y, width: 1, height: 1 });
    let top = bars.y;
    let bottom = bars.y + bars.height;
    while (goesOn(top - 1)) top--;
    while (goesOn(bottom)) bottom++;
    return [top, bottom];
  });
}

/** In pixels, from the bars to the next ink beside them or their digits. */
function clearanceOf(view: View, bars: Rect, strips: readonly Rect[], way: number): number {
  for (let distance = 1; distance <= bars.width; distance++) {
    const x = way > 0 ? bars.x + bars.width + distance : bars.x - 1 - distance;
    const beside = [bars, ...strips].filter((box) => x < box.x || x >= box.x + box.width);
    if (beside.some((box) => hasInk(view, { ...box, x, width: 1 }))) return distance;
  }
  return Infinity;
}

function edgesOf({ ink, length, step, lineStep }: View, line: number): number[] {
  const edges = [];
  for (let place = 0, at = line * lineStep; place < length; place++, at += step) {
    if (ink[at] !== edges.length % 2) edges.push(place);
  }
  return edges.length % 2 === 1 ? [...edges, length] : edges;
}

/** How far the lines around one are like it. Text has stripes too, but changes from line to line. */
function endsOf(view: View, line: number, edges: readonly number[], { module }: Bars): Found["ends"] | undefined {
  const { ink, lines, step, lineStep } = view;
  const start = edges[0];
  const end = edges.at(-1)!;
  const isAlike = (other: number): boolean => {
    let unlike = 0;
    for (let place = start; place < end; place++) {
      unlike += ink[line * lineStep + place * step] ^ ink[other * lineStep + place * step];
    }
    return unlike <= NOISE * (end - start);
  };
  let top = line;
  let bottom = line + 1;
  while (top > 0 && isAlike(top - 1)) top--;
  while (bottom < lines && isAlike(bottom)) bottom++;
  if (bottom - top < Math.min(lines, SLENDER * Math.max(2, module))) return undefined;
  return new Array(edges.length / 2).fill([top, bottom]);
}
