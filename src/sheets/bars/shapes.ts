// Finds barcodes that are drawn as rectangles or as lines.
import { CLOSE, LINE, MOVE, RECT_NUMBERS } from "../../base/geometry/path-data.ts";
import { inflate, type Point, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Op, type Reader } from "../../record/reader.ts";
import type { Found } from "./found.ts";
import { findBars } from "./measure.ts";

/** In points. */
const WIDEST_GAP = 14;
const LARGEST_MODULE = 3;
/** A bar is at least this many times as long as a module is wide. */
const SLENDER = 8;
const MAX_CHAINS = 32;
/** Rounding leaves rectangles that touch this near to each other. */
const TOUCHING = 0.02;

/** The rectangles of a command on the page, if it paints nothing else, and no more than about `max`. */
export function rectsOf(reader: Reader, max: number): Rect[] | undefined {
  const { op, transform, line } = reader;
  const isLine = op === Op.Stroke && line.cap === "butt" && line.dash.length === 0 && !line.cosmetic && line.width > 0;
  if (!(op === Op.Fill || isLine) || !transform.isUpright || reader.pathData.length > max * RECT_NUMBERS) {
    return undefined;
  }
  const rects: Rect[] = [];
  for (const corners of cornersOf(reader.pathData) ?? [[]]) {
    const rect = isLine ? rectOfLine(corners, line.width) : rectOfCorners(corners);
    if (!rect) return undefined;
    rects.push(transform.mapRect(rect));
  }
  // One rectangle within another may be a hole, as in a frame.
  return rects.some((rect, index) => index > 0 && overlaps(rect, rects[index - 1])) ? undefined : rects;
}

function cornersOf(data: Float64Array): Point[][] | undefined {
  const subpaths: Point[][] = [];
  for (let at = 0; at < data.length;) {
    const verb = data[at++];
    if (verb === CLOSE) continue;
    if (verb === MOVE) subpaths.push([]);
    else if (verb !== LINE) return undefined;
    subpaths.at(-1)!.push({ x: data[at++], y: data[at++] });
  }
  return subpaths;
}

function boxOf(a: Point, b: Point): Rect {
  return rectFromEdges(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));
}

function rectOfLine([a, b, more]: readonly Point[], width: number): Rect | undefined {
  if (!b || more || (a.x === b.x) === (a.y === b.y)) return undefined;
  return a.x === b.x ? inflate(boxOf(a, b), width / 2, 0) : inflate(boxOf(a, b), 0, width / 2);
}

function rectOfCorners([a, b, c, d, last = a, more]: readonly Point[]): Rect | undefined {
  if (!d || more || last.x !== a.x || last.y !== a.y) return undefined;
  const isBox = (a.y === b.y && b.x === c.x && c.y === d.y && d.x === a.x) ||
    (a.x === b.x && b.y === c.y && c.x === d.x && d.y === a.y);
  return isBox && a.x !== c.x && a.y !== c.y ? boxOf(a, c) : undefined;
}

function overlaps(a: Rect, b: Rect): boolean {
  return Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > TOUCHING &&
    Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > TOUCHING;
}

/** A stripe of ink, which may be several rectangles side by side. */
interface Stripe {
  readonly left: number;
  right: number;
  readonly top: number;
  readonly bottom: number;
  readonly parts: Rect[];
}

/** Each barcode comes with the rectangles that it is made of. */
export function* barcodesAmong(rects: readonly Rect[]): Generator<[Found, Rect[]]> {
  for (const isTurned of [false, true]) {
    for (const chain of chainsOf(rects, isTurned)) {
      for (const bars of findBars(chain.flatMap(({ left, right }) => [left, right]))) {
        const own = chain.slice(bars.first, bars.first + bars.edges.length / 2);
        const ends = own.map(({ top, bottom }) => [top, bottom] as const);
        if (bars.module > LARGEST_MODULE || ends[0][1] - ends[0][0] < SLENDER * bars.module) continue;
        yield [{ ...bars, isTurned, left: own[0].left, ends }, own.flatMap(({ parts }) => parts)];
      }
    }
  }
}

/** Rows of stripes that stand side by side. */
function chainsOf(rects: readonly Rect[], isTurned: boolean): Stripe[][] {
  const stripes = rects.map((rect): Stripe => {
    const { x, y, width, height } = rect;
    const [left, right, top, bottom] = isTurned ? [y, y + height, x, x + width] : [x, x + width, y, y + height];
    return { left, right, top, bottom, parts: [rect] };
  }).filter(({ left, right, top, bottom }) => right - left < bottom - top).sort((a, b) => a.left - b.left);
  const chains: Stripe[][] = [];
  for (const stripe of stripes) {
    const chain = chains.slice(-MAX_CHAINS).find((other) => follows(stripe, other.at(-1)!));
    const last = chain?.at(-1);
    if (!chain || !last) chains.push([stripe]);
    else if (stripe.left - last.right > TOUCHING) chain.push(stripe);
    else {
      last.right = Math.max(last.right, stripe.right);
      last.parts.push(...stripe.parts);
    }
  }
  return chains;
}

/** Guard bars are somewhat longer than the others. */
function follows(next: Stripe, last: Stripe): boolean {
  const shared = Math.min(next.bottom, last.bottom) - Math.max(next.top, last.top);
  const whole = Math.max(next.bottom, last.bottom) - Math.min(next.top, last.top);
  return next.left - last.right < WIDEST_GAP && shared > 0.7 * whole;
}
