// The outline of a TrueType glyph. Its instructions are not run.
import { Damage } from "../../problems.ts";
import type { OutlineBuilder } from "./program.ts";

interface ContourPoint {
  x: number;
  y: number;
  readonly isOnCurve: boolean;
}

type Contour = ContourPoint[];
type GlyphData = (glyph: number) => DataView | undefined;

const enum PointFlag {
  OnCurve = 1,
  ShortX = 2,
  ShortY = 4,
  Repeats = 8,
  SameX = 16,
  SameY = 32,
}

const enum PartFlag {
  Words = 1,
  Offsets = 2,
  Scale = 8,
  More = 0x20,
  TwoScales = 0x40,
  Matrix = 0x80,
}

const HEADER_BYTES = 10;
const MAX_DEPTH = 8;
/** In the 2.14 numbers of a part's matrix. */
const ONE = 0x4000;

export function readContours(glyph: number, dataOf: GlyphData, builder: OutlineBuilder, depth = 0): Contour[] {
  const data = dataOf(glyph);
  if (depth > MAX_DEPTH) throw new Damage("a glyph is part of itself");
  builder.step();
  if (!data || data.getInt16(0) === 0) return [];
  if (data.getInt16(0) > 0) return readSimple(data, builder);
  return readComposite(data, (part) => readContours(part, dataOf, builder, depth + 1), builder);
}

function readSimple(data: DataView, builder: OutlineBuilder): Contour[] {
  const ends = Array.from({ length: data.getInt16(0) }, (_, index) => data.getUint16(HEADER_BYTES + 2 * index) + 1);
  if (ends.some((end, index) => end < ends[index - 1])) throw new Damage("a glyph's contours are out of order");
  const count = ends.at(-1)!;
  builder.step(count + ends.length);
  let at = HEADER_BYTES + 2 * ends.length;
  at += 2 + data.getUint16(at);
  const flags: number[] = [];
  while (flags.length < count) {
    const flag = data.getUint8(at++);
    const repeats = flag & PointFlag.Repeats ? data.getUint8(at++) : 0;
    for (let turn = 0; turn <= repeats && flags.length < count; turn++) flags.push(flag);
  }
  const readAxis = (short: PointFlag, same: PointFlag): number[] => {
    let place = 0;
    return flags.map((flag) => {
      if (flag & short) place += data.getUint8(at++) * (flag & same ? 1 : -1);
      else if (!(flag & same)) {
        place += data.getInt16(at);
        at += 2;
      }
      return place;
    });
  };
  const xs = readAxis(PointFlag.ShortX, PointFlag.SameX);
  const ys = readAxis(PointFlag.ShortY, PointFlag.SameY);
  const points = flags.map((flag, index) => ({
    x: xs[index],
    y: ys[index],
    isOnCurve: (flag & PointFlag.OnCurve) > 0,
  }));
  return ends.map((end, index) => points.slice(ends[index - 1] ?? 0, end));
}

function readComposite(data: DataView, readPart: (glyph: number) => Contour[], builder: OutlineBuilder): Contour[] {
  const contours: Contour[] = [];
  let at = HEADER_BYTES;
  const short = (): number => {
    at += 2;
    return data.getInt16(at - 2);
  };
  for (let flags: number = PartFlag.More; flags & PartFlag.More;) {
    flags = short();
    const part = readPart(short() & 0xffff);
    const byte = (): number => flags & PartFlag.Offsets ? data.getInt8(at++) : data.getUint8(at++);
    const [first, second] = flags & PartFlag.Words ? [short(), short()] : [byte(), byte()];
    const a = flags & (PartFlag.Scale | PartFlag.TwoScales | PartFlag.Matrix) ? short() : ONE;
    const [b, c] = flags & PartFlag.Matrix ? [short(), short()] : [0, 0];
    const d = flags & (PartFlag.TwoScales | PartFlag.Matrix) ? short() : a;
    const points = part.flat();
    for (const point of points) {
      [point.x, point.y] = [(a * point.x + c * point.y) / ONE, (b * point.x + d * point.y) / ONE];
    }
    let [x, y] = [first, second];
    if (!(flags & PartFlag.Offsets)) {
      // The two numbers name a point so far, and the part's point that goes onto it.
      const earlier = contours.flat();
      builder.step(earlier.length);
      [x, y] = [earlier[first]?.x - points[second]?.x, earlier[first]?.y - points[second]?.y];
    }
    for (const point of points) [point.x, point.y] = [point.x + x, point.y + y];
    for (const contour of part) contours.push(contour);
  }
  return contours;
}

/** Between two points that are off the curve lies one that is on it. */
export function drawContours(contours: readonly Contour[], shift: number, builder: OutlineBuilder): void {
  for (const contour of contours.filter(({ length }) => length > 1)) {
    const onCurve = (control: ContourPoint, neighbour: ContourPoint, axis: "x" | "y"): number =>
      neighbour.isOnCurve ? neighbour[axis] : (control[axis] + neighbour[axis]) / 2;
    const [first] = contour;
    const last = contour.at(-1)!;
    if (first.isOnCurve) builder.moveTo(first.x + shift, first.y);
    else builder.moveTo(onCurve(first, last, "x") + shift, onCurve(first, last, "y"));
    contour.forEach((point, index) => {
      const x = point.x + shift;
      const { y } = point;
      if (point.isOnCurve) {
        if (x !== builder.x || y !== builder.y) builder.lineTo(x, y);
        return;
      }
      const next = contour[index + 1] ?? first;
      const toX = onCurve(point, next, "x") + shift;
      const toY = onCurve(point, next, "y");
      builder.curveTo((builder.x + 2 * x) / 3, (builder.y + 2 * y) / 3, (toX + 2 * x) / 3, (toY + 2 * y) / 3, toX, toY);
    });
  }
}
