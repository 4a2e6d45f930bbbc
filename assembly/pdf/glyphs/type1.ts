// Runs the charstring of a Type 1 glyph. Hints are passed over, since printers have pixels to spare.
import { Region, setWord, word } from "../../memory";
import { failGlyph } from "../host";
import { GlyphDamage, Part } from "../layout";
import { byteAt, count, divide, ESCAPE, keep, MAX_DEPTH, MAX_OPERANDS, operand, pop, push, pushNumber } from "./charstring";
import { beginOutline, close, curveBy, curveTo, fetchPart, lineBy, moveBy, moveTo, partStart, step, x, y } from "./outline";

const enum Code {
  VMoveTo = 4,
  RLineTo = 5,
  HLineTo = 6,
  VLineTo = 7,
  RRCurveTo = 8,
  ClosePath = 9,
  CallSubr = 10,
  Return = 11,
  Hsbw = 13,
  EndChar = 14,
  RMoveTo = 21,
  HMoveTo = 22,
  VHCurveTo = 30,
  HVCurveTo = 31,
  Seac = 256 + 6,
  Sbw = 256 + 7,
  Div = 256 + 12,
  CallOtherSubr = 256 + 16,
  Pop = 256 + 17,
}

// Other subroutines. Those from the first blend to the last mix a multiple-master font's designs.
const END_FLEX: f64 = 0;
const BEGIN_FLEX: f64 = 1;
const FIRST_BLEND: f64 = 14;
const LAST_BLEND: f64 = 18;
const CHARSTRING_KEY: u32 = 4330;

/** What the last of the other subroutines left for `pop`, from `nextResult` on. */
const results = memory.data(MAX_OPERANDS * 8, 16);
let resultCount = 0;
let nextResult = 0;
/** The points of a flex that is being gathered, two numbers each. There are none outside a flex. */
const flex = new Region();
let flexCount = 0;

let padding = 0;
let originX: f64 = 0;
let originY: f64 = 0;
let bearing: f64 = 0;
let advance: f64 = 0;
let isDone = false;

/** The cipher of Adobe's Type 1 Font Format, chapter 7. It works in place. */
export function decrypt(start: usize, length: usize, key: u32): void {
  for (let at = start, state = key; at < start + length; at++) {
    const cipher = <u32> load<u8>(at);
    store<u8>(at, <u8> (cipher ^ state >> 8));
    state = ((cipher + state) * 52845 + 22719) & 0xffff;
  }
}

/** Gives the glyph's advance. Charstrings start with `randomBytes`, and are plain if that is negative. */
export function drawType1(glyph: i32, randomBytes: i32): f64 {
  padding = randomBytes;
  beginOutline();
  drawAt(Part.Glyph, glyph, 0, 0, 0);
  close();
  return advance;
}

function drawAt(part: Part, index: f64, atX: f64, atY: f64, depth: i32): void {
  originX = atX;
  originY = atY;
  advance = 0;
  bearing = 0;
  resultCount = 0;
  flexCount = 0;
  isDone = false;
  keep(0);
  if (!runPart(part, index, depth)) failGlyph(GlyphDamage.MissingPart);
}

/** Says whether the font has it. */
function runPart(part: Part, index: f64, depth: i32): bool {
  if (depth > MAX_DEPTH) failGlyph(GlyphDamage.MissingPart);
  const length = fetchPart(part, index);
  if (length < 0) return false;
  step(length);
  const end = partStart() + length;
  if (padding >= 0) decrypt(partStart(), length, CHARSTRING_KEY);
  for (let at = partStart() + max(0, min(length, padding)); at < end && !isDone;) {
    const byte = byteAt(at, end);
    if (byte >= 32) {
      at = pushNumber(at, end, 1);
      continue;
    }
    const operator = byte == ESCAPE ? 256 + byteAt(at + 1, end) : byte;
    at += byte == ESCAPE ? 2 : 1;
    if (operator == Code.Return) break;
    // Subsetters drop the subroutines that only change hints, and leave the calls.
    if (operator == Code.CallSubr) runPart(Part.Subroutine, pop(), depth + 1);
    else if (operator == Code.Div) divide();
    else if (operator == Code.CallOtherSubr) callOther();
    else if (operator == Code.Pop) push(nextResult < resultCount ? word(results, nextResult++) : 0);
    else {
      run(operator, depth);
      keep(0);
    }
  }
  return true;
}

function run(operator: i32, depth: i32): void {
  const a = operand(0);
  const b = operand(1);
  const c = operand(2);
  const d = operand(3);
  switch (operator) {
    case Code.Hsbw:
      return begin(a, 0, b);
    case Code.Sbw:
      return begin(a, b, c);
    case Code.RMoveTo:
      return move(a, b);
    case Code.HMoveTo:
      return move(a, 0);
    case Code.VMoveTo:
      return move(0, a);
    case Code.RLineTo:
      return lineBy(a, b);
    case Code.HLineTo:
      return lineBy(a, 0);
    case Code.VLineTo:
      return lineBy(0, a);
    case Code.RRCurveTo:
      return curveBy(a, b, c, d, operand(4), operand(5));
    case Code.VHCurveTo:
      return curveBy(0, a, b, c, d, 0);
    case Code.HVCurveTo:
      return curveBy(a, 0, b, c, 0, d);
    case Code.ClosePath:
      return close();
    case Code.Seac:
      return drawAccented(d, operand(4), bearing - a + b, c, depth);
    case Code.EndChar:
      isDone = true;
  }
}

function drawAccented(letter: f64, accent: f64, accentX: f64, accentY: f64, depth: i32): void {
  const own = advance;
  drawAt(Part.StandardGlyph, letter, 0, 0, depth + 1);
  drawAt(Part.StandardGlyph, accent, accentX, accentY, depth + 1);
  advance = own;
  isDone = true;
}

function begin(bearingX: f64, bearingY: f64, width: f64): void {
  bearing = bearingX;
  advance = width;
  moveTo(originX + bearingX, originY + bearingY);
}

function move(across: f64, up: f64): void {
  if (flexCount == 0) moveBy(across, up);
  else addToFlex(word(flex.start, flexCount - 2) + across, word(flex.start, flexCount - 1) + up);
}

function addToFlex(pointX: f64, pointY: f64): void {
  const points = flex.reserve(<usize> (flexCount + 2) << 3);
  setWord(points, flexCount++, pointX);
  setWord(points, flexCount++, pointY);
}

/** Its first two points are where it starts and a reference for hinting. */
function endFlex(): void {
  for (let index = 4; index + 6 <= flexCount; index += 6) {
    const points = flex.start + (index << 3);
    curveTo(word(points, 0), word(points, 1), word(points, 2), word(points, 3), word(points, 4), word(points, 5));
  }
  flexCount = 0;
}

function callOther(): void {
  const index = pop();
  const given = pop();
  const first = given > 0 ? count - <i32> min(given, <f64> count) : count;
  if (index == BEGIN_FLEX) {
    flexCount = 0;
    addToFlex(x, y);
  } else if (index == END_FLEX) endFlex();
  resultCount = count - first;
  nextResult = index == END_FLEX ? 1 : 0;
  for (let at = 0; at < resultCount; at++) setWord(results, at, operand(first + at));
  if (index >= FIRST_BLEND && index <= LAST_BLEND) blend(first, index == LAST_BLEND ? 6 : <i32> (index - FIRST_BLEND) + 1);
  keep(first);
}

/** The operands are the first design's values, and then for each value how the other designs differ. */
function blend(first: i32, values: i32): void {
  const others = (fetchPart(Part.Weights, 0) >> 3) - 1;
  step(max(0, others));
  resultCount = min(resultCount, values);
  for (let value = 0; value < resultCount; value++) {
    for (let design = 0; design < others; design++) {
      const difference = operand(first + values + value * others + design);
      setWord(results, value, word(results, value) + word(partStart(), design + 1) * difference);
    }
  }
}
