// Cuts a polyline into dashes, and strokes those that can be seen.
import { Matrix } from "../geometry";
import { fail } from "../host";
import { Cap, CommandField, Fault, PenField } from "../layout";
import { field, integer, word } from "../memory";
import { dashLimit } from "../page";
import { findVisiblePart, visibleFrom, visibleTo } from "./flatten";
import { pen } from "./pen";
import { Points } from "./points";
import { strokePolyline } from "./stroker";

/** A pattern shorter than this many pixels cannot be told from a line. */
const FINEST_PERIOD: f64 = 1.0 / 16;
/** Large round caps have hundreds of corners. This many count as one dash, so that the limit bounds the work. */
const CORNERS_PER_DASH: f64 = 16;

/** Dashes are measured in the pen's space, not in pixels. */
const toPenSpace = new Matrix();
const dash = new Points();
/** The dash at the start of a closed polyline, which the last one may run into. */
const opening = new Points();
let pattern: usize = 0;
let patternLength = 0;
let period: f64 = 0;
let offset: f64 = 0;
let made: f64 = 0;
let weight: f64 = 1;

/** Reads a pen's pattern, and says whether the pen is dashed. The pattern has an even length. */
export function setDashes(command: usize, matrix: Matrix): bool {
  pattern = field(command, PenField.Dashes);
  patternLength = integer(command, CommandField.Length) - PenField.Dashes;
  if (patternLength == 0) return false;
  made = 0;
  period = 0;
  weight = pen.cap == Cap.Round ? max(1, floor(2 * Math.PI / pen.stepSine / CORNERS_PER_DASH)) : 1;
  for (let index = 0; index < patternLength; index++) period += word(pattern, index);
  offset = word(command, PenField.DashOffset);
  offset -= floor(offset / period) * period;
  return period * matrix.stretch >= FINEST_PERIOD && toPenSpace.invert(matrix);
}

export function strokeDashes(points: Points, closed: bool): void {
  const count = points.count;
  const segments = closed ? count : count - 1;
  if (count == 1) return strokePolyline(points, false, 1, 0);
  // How far along the pattern the current segment starts.
  let phase = offset;
  let dx: f64 = 1;
  let dy: f64 = 0;
  let isOpening = false;
  opening.count = 0;
  dash.count = 0;
  for (let index = 0; index < segments; index++) {
    const from = points.at(index);
    const to = points.at(index + 1 == count ? 0 : index + 1);
    const runX = to.x - from.x;
    const runY = to.y - from.y;
    const penX = toPenSpace.a * runX + toPenSpace.c * runY;
    const penY = toPenSpace.b * runX + toPenSpace.d * runY;
    const length = sqrt(penX * penX + penY * penY);
    if (length == 0) continue;
    dx = runX;
    dy = runY;
    let runsOn = false;
    if (findVisiblePart(from.x, from.y, dx, dy)) {
      const last = visibleTo * length;
      if (visibleFrom > 0) isOpening = finishDash(isOpening, dx, dy);
      let start = floor((phase + visibleFrom * length) / period) * period - phase;
      for (let step = 0; start <= last; step = step + 2 == patternLength ? 0 : step + 2) {
        const end = start + word(pattern, step);
        if (end > 0 && start >= 0) made += weight;
        if (made > dashLimit) fail(Fault.TooManyDashes);
        if (end == start ? start >= 0 && (start < length || index == segments - 1) : end > 0 && start < length) {
          if (start > 0) isOpening = finishDash(isOpening, dx, dy);
          if (dash.count == 0) {
            const t = max(0, start) / length;
            dash.add(from.x + dx * t, from.y + dy * t);
            isOpening = closed && index == 0 && start <= 0 && end > 0;
          }
          runsOn = end >= length && end > start;
          if (runsOn) dash.extend(to.x, to.y, to.smooth);
          else {
            dash.extend(from.x + dx * (end / length), from.y + dy * (end / length), false);
            isOpening = finishDash(isOpening, dx, dy);
          }
        }
        start = end + word(pattern, step + 1);
      }
    }
    if (!runsOn) isOpening = finishDash(isOpening, dx, dy);
    phase += length;
    phase -= floor(phase / period) * period;
  }
  if (isOpening) return strokePolyline(dash, true, dx, dy);
  if (dash.count == 0 && opening.count > 0) dash.add(opening.at(0).x, opening.at(0).y);
  for (let index = 1; index < opening.count; index++) {
    dash.extend(opening.at(index).x, opening.at(index).y, opening.at(index).smooth);
  }
  finishDash(false, dx, dy);
}

/** Strokes the dash in hand, or keeps it if it is the opening one. No dash is the opening one after that. */
function finishDash(isOpening: bool, dx: f64, dy: f64): bool {
  if (isOpening) {
    for (let index = 0; index < dash.count; index++) {
      opening.add(dash.at(index).x, dash.at(index).y, dash.at(index).smooth);
    }
  } else if (dash.count > 0) strokePolyline(dash, false, dx, dy);
  dash.count = 0;
  return false;
}
