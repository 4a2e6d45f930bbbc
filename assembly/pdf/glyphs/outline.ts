// Gathers a glyph's outline, in ems with y down, from points in its font's own units with y up.
import { Matrix } from "../../geometry";
import { Verb } from "../../layout";
import { Arena, field, Region } from "../../memory";
import { Bounds } from "../content/bounds";
import { failGlyph, readPart } from "../host";
import { GlyphDamage, Part } from "../layout";

/** The operators, points and parts that one glyph may take. Real ones stay under a tenth of this. */
const MAX_STEPS = 200_000;
/** In ems. Farther points come only of damage. */
const MAX_DISTANCE: f64 = 1000;

/** The host's matrix to ems, which leaves y up, and then the bounds of the outline. */
const drawing = memory.data(10 * 8, 16);
const toEms = changetype<Matrix>(drawing);
const bounds = changetype<Bounds>(field(drawing, 6));

const parts = new Arena();
const data = new Region();
let lastPart: usize = 0;
let bytes: usize = 0;
let steps = 0;
let isOpen = false;
export let x: f64 = 0;
export let y: f64 = 0;

export function drawingSpace(): usize {
  return drawing;
}

export function outlineStart(): usize {
  return data.start;
}

export function outlineEnd(): usize {
  return data.start + bytes;
}

export function partSpace(length: usize): usize {
  lastPart = parts.allocate(length);
  return lastPart;
}

/** Where the part that was fetched last starts. It stays until the next glyph. */
export function partStart(): usize {
  return lastPart;
}

/** Gives its length, or -1 if there is none. An index that is no whole number names none. */
export function fetchPart(part: Part, index: f64): i32 {
  step(1);
  return index == floor(index) && abs(index) < 1e9 ? readPart(part, <i32> index) : -1;
}

export function beginOutline(): void {
  parts.reset();
  bounds.clear();
  bytes = 0;
  steps = 0;
  isOpen = false;
  x = 0;
  y = 0;
}

/** Counts work, so that a glyph that calls itself comes to an end. */
export function step(count: i32): void {
  if (count > MAX_STEPS - steps) failGlyph(GlyphDamage.NoEnd);
  steps += count;
}

export function moveTo(toX: f64, toY: f64): void {
  close();
  x = toX;
  y = toY;
}

export function lineTo(toX: f64, toY: f64): void {
  begin(Verb.Line);
  putPoint(toX, toY);
}

export function curveTo(x1: f64, y1: f64, x2: f64, y2: f64, toX: f64, toY: f64): void {
  begin(Verb.Cubic);
  putPoint(x1, y1);
  putPoint(x2, y2);
  putPoint(toX, toY);
}

export function moveBy(across: f64, up: f64): void {
  moveTo(x + across, y + up);
}

export function lineBy(across: f64, up: f64): void {
  lineTo(x + across, y + up);
}

/** Each point is counted from the one before it. */
export function curveBy(x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64): void {
  const firstX = x + x1;
  const firstY = y + y1;
  curveTo(firstX, firstY, firstX + x2, firstY + y2, firstX + x2 + x3, firstY + y2 + y3);
}

export function close(): void {
  if (isOpen) put(Verb.Close);
  isOpen = false;
}

function begin(verb: Verb): void {
  if (!isOpen) {
    put(Verb.Move);
    putPoint(x, y);
    isOpen = true;
  }
  put(verb);
}

function put(value: f64): void {
  store<f64>(data.reserve(bytes + 8) + bytes, value);
  bytes += 8;
}

function putPoint(toX: f64, toY: f64): void {
  const across = toEms.x(toX, toY);
  const down = -toEms.y(toX, toY);
  if (!(abs(across) + abs(down) < MAX_DISTANCE)) failGlyph(GlyphDamage.MissingNumbers);
  put(across);
  put(down);
  bounds.unite(f64x2(across, down), f64x2(across, down));
  x = toX;
  y = toY;
}
