// The outline of a TrueType glyph. Its instructions are not run.
import { Region } from "../../memory";
import { failGlyph } from "../host";
import { GlyphDamage, Part, PartFlag } from "../layout";
import { beginOutline, close, curveTo, fetchPart, lineTo, moveTo, partStart, step, x, y } from "./outline";

const enum PointFlag {
  OnCurve = 1,
  ShortX = 2,
  ShortY = 4,
  Repeats = 8,
  SameX = 16,
  SameY = 32,
}

@unmanaged
class Point {
  x: f64;
  y: f64;
  flags: i32;
  endsContour: bool;
}

const POINT_BYTES = 24;
const HEADER_BYTES: usize = 10;
const MAX_DEPTH = 8;
/** In the 2.14 numbers of a part's matrix. */
const ONE: f64 = 0x4000;
/** Fetching this many bytes counts as a step. */
const BYTES_PER_STEP = 64;

/** The points of all the glyph's parts, one after another. */
const points = new Region();
let count = 0;
// The data in hand.
let at: usize = 0;
let end: usize = 0;

@inline
function pointAt(index: i32): Point {
  return changetype<Point>(points.start + index * POINT_BYTES);
}

function takeByte(): i32 {
  if (at >= end) failGlyph(GlyphDamage.CutShort);
  return load<u8>(at++);
}

function takeShort(): i32 {
  const high = takeByte();
  return <i16> (high << 8 | takeByte());
}

/** The outline is moved across by `shift`. */
export function drawTrueType(glyph: i32, shift: f64): void {
  beginOutline();
  count = 0;
  readGlyph(glyph, 0);
  for (let index = 0; index < count; index++) pointAt(index).x += shift;
  for (let first = 0, last = 0; last < count; last++) {
    if (!pointAt(last).endsContour) continue;
    if (last > first) drawContour(first, last);
    first = last + 1;
  }
  close();
}

function readGlyph(glyph: i32, depth: i32): void {
  if (depth > MAX_DEPTH) failGlyph(GlyphDamage.NoEnd);
  const length = fetchPart(Part.Glyph, glyph);
  if (length < 0) return;
  step(length / BYTES_PER_STEP);
  at = partStart();
  end = at + length;
  const contours = takeShort();
  at += HEADER_BYTES - 2;
  if (contours > 0) readSimple(contours);
  else if (contours < 0) readComposite(depth);
}

function readSimple(contours: i32): void {
  const first = count;
  step(contours);
  for (let contour = 0; contour < contours; contour++) {
    const until = first + (takeShort() & 0xffff) + 1;
    if (until < count) failGlyph(GlyphDamage.Disorder);
    step(until - count);
    points.reserve(until * POINT_BYTES);
    for (; count < until; count++) pointAt(count).endsContour = count + 1 == until;
  }
  const instructions = takeShort() & 0xffff;
  at += instructions;
  for (let index = first; index < count;) {
    const flags = takeByte();
    const until = min(count, index + 1 + (flags & PointFlag.Repeats ? takeByte() : 0));
    for (; index < until; index++) pointAt(index).flags = flags;
  }
  for (let index = first, place = 0; index < count; index++) {
    place += takeStep(pointAt(index).flags, PointFlag.ShortX, PointFlag.SameX);
    pointAt(index).x = place;
  }
  for (let index = first, place = 0; index < count; index++) {
    place += takeStep(pointAt(index).flags, PointFlag.ShortY, PointFlag.SameY);
    pointAt(index).y = place;
  }
}

function takeStep(flags: i32, short: PointFlag, same: PointFlag): i32 {
  if (flags & short) return flags & same ? takeByte() : -takeByte();
  return flags & same ? 0 : takeShort();
}

function takeArgument(flags: i32): i32 {
  if (flags & PartFlag.Words) return takeShort();
  return flags & PartFlag.Offsets ? <i32> <i8> takeByte() : takeByte();
}

function readComposite(depth: i32): void {
  const whole = count;
  for (let flags: i32 = PartFlag.More; flags & PartFlag.More;) {
    flags = takeShort();
    const glyph = takeShort() & 0xffff;
    const first = takeArgument(flags);
    const second = takeArgument(flags);
    const a = flags & (PartFlag.Scale | PartFlag.TwoScales | PartFlag.Matrix) ? <f64> takeShort() : ONE;
    const b = flags & PartFlag.Matrix ? <f64> takeShort() : 0;
    const c = flags & PartFlag.Matrix ? <f64> takeShort() : 0;
    const d = flags & (PartFlag.TwoScales | PartFlag.Matrix) ? <f64> takeShort() : a;
    const start = count;
    const resumeAt = at;
    const ownEnd = end;
    readGlyph(glyph, depth + 1);
    at = resumeAt;
    end = ownEnd;
    for (let index = start; index < count; index++) {
      const point = pointAt(index);
      const across = (a * point.x + c * point.y) / ONE;
      point.y = (b * point.x + d * point.y) / ONE;
      point.x = across;
    }
    if (flags & PartFlag.Offsets) {
      const isScaled = (flags & PartFlag.ScaledOffsets) != 0;
      const across = isScaled ? sqrt(a * a + c * c) / ONE : 1;
      const up = isScaled ? sqrt(b * b + d * d) / ONE : 1;
      movePoints(start, across * first, up * second);
    } else if (start < count) {
      // The two numbers name a point so far, and the part's point that goes onto it.
      if (<u32> first >= <u32> (start - whole) || <u32> second >= <u32> (count - start)) failGlyph(GlyphDamage.MissingNumbers);
      const to = pointAt(whole + first);
      const from = pointAt(start + second);
      movePoints(start, to.x - from.x, to.y - from.y);
    }
  }
}

function movePoints(start: i32, across: f64, up: f64): void {
  for (let index = start; index < count; index++) {
    pointAt(index).x += across;
    pointAt(index).y += up;
  }
}

/** Between two points that are off the curve lies one that is on it. */
@inline
function onCurve(control: f64, neighbour: f64, flags: i32): f64 {
  return flags & PointFlag.OnCurve ? neighbour : (control + neighbour) / 2;
}

function drawContour(first: i32, last: i32): void {
  const start = pointAt(first);
  const before = pointAt(last);
  if (start.flags & PointFlag.OnCurve) moveTo(start.x, start.y);
  else moveTo(onCurve(start.x, before.x, before.flags), onCurve(start.y, before.y, before.flags));
  for (let index = first; index <= last; index++) {
    const point = pointAt(index);
    if (point.flags & PointFlag.OnCurve) {
      if (point.x != x || point.y != y) lineTo(point.x, point.y);
      continue;
    }
    const next = pointAt(index < last ? index + 1 : first);
    const toX = onCurve(point.x, next.x, next.flags);
    const toY = onCurve(point.y, next.y, next.flags);
    curveTo((x + 2 * point.x) / 3, (y + 2 * point.y) / 3, (toX + 2 * point.x) / 3, (toY + 2 * point.y) / 3, toX, toY);
  }
}
