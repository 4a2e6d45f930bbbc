// The clip in force, as a chain of outlines. Its first link has none, and stands for whatever clips the canvas from
// outside.
import { Matrix } from "../../geometry";
import { Rule } from "../../layout";
import { Region } from "../../memory";
import { report } from "../host";
import { PathShape, Problem } from "../layout";
import { Bounds, IDENTITY, RECT_BYTES } from "./bounds";
import { stack } from "./frame";

/** In points. A rectangle that cuts off less than this is no clip. */
const ROUNDING: f64 = 1e-4;
const MATRIX_BYTES: usize = 48;

/** Its bounds hold all that the chain lets through. */
@unmanaged
export class Clip extends Bounds {
  parent: Clip | null;
  depth: i32;
  /** Its memory is used again after a `Q`, so this is what tells it from others. */
  serial: i32;
  /** It is just its bounds. */
  isBox: bool;
  matrix: Matrix;
  start: usize;
  end: usize;
  rule: Rule;
  shape: PathShape;
}

const given = new Region();
const bounds = new Bounds();
let lastSerial = 0;
let maxClips: f64 = 0;

export function setMaxClips(count: f64): void {
  maxClips = count;
}

export function addClip(parent: Clip | null, within: Bounds): Clip {
  const clip = changetype<Clip>(stack.allocate(offsetof<Clip>()));
  clip.set(within.low, within.high);
  clip.parent = parent;
  clip.depth = parent ? parent.depth + 1 : 0;
  clip.serial = ++lastSerial;
  clip.isBox = false;
  return clip;
}

/** It copies the outline. */
export function narrowTo(parent: Clip, start: usize, end: usize, matrix: Matrix, rule: Rule, shape: PathShape): Clip {
  bounds.measure(start, end);
  bounds.map(matrix, 0);
  if (!isFinite(bounds.farthest)) report(Problem.FarShape, 0, 0);
  const isBox = shape == PathShape.Rects && matrix.isUpright;
  const cutsNothing = bounds.left - ROUNDING <= parent.left && bounds.top - ROUNDING <= parent.top &&
    bounds.right + ROUNDING >= parent.right && bounds.bottom + ROUNDING >= parent.bottom;
  if (isBox && cutsNothing) return parent;
  if (<f64> parent.depth >= maxClips) report(Problem.TooManyClips, 0, 0);
  bounds.intersect(parent, 0);
  // Rectangles within one another are one, and content that never restores its clip piles up thousands.
  const clip = addClip(isBox && parent.isBox ? parent.parent : parent, bounds);
  const bytes = isBox ? RECT_BYTES : end - start;
  clip.matrix = changetype<Matrix>(stack.allocate(MATRIX_BYTES + bytes));
  clip.matrix.copy(isBox ? IDENTITY : matrix);
  clip.start = changetype<usize>(clip.matrix) + MATRIX_BYTES;
  clip.end = clip.start + bytes;
  clip.isBox = isBox;
  clip.rule = isBox ? Rule.NonZero : rule;
  clip.shape = shape;
  if (isBox) bounds.writeRect(clip.start);
  else memory.copy(clip.start, start, bytes);
  return clip;
}

/** Room for a matrix, and then the data of a path. */
export function outlineSpace(words: i32): usize {
  return given.reserve(MATRIX_BYTES + (<usize> words << 3));
}

/** For the host, which has filled `outlineSpace`. */
export function narrow(parent: Clip, words: i32, rule: Rule, shape: PathShape): Clip {
  const start = given.start + MATRIX_BYTES;
  return narrowTo(parent, start, start + (<usize> words << 3), changetype<Matrix>(given.start), rule, shape);
}
