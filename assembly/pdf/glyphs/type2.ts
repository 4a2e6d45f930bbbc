// Runs the Type 2 charstring of a CFF glyph. Hints are only counted, to step over their masks.
import { failGlyph } from "../host";
import { GlyphDamage, Part } from "../layout";
import { byteAt, count, divide, ESCAPE, int32At, keep, MAX_DEPTH, operand, pop, push, pushNumber, shift } from "./charstring";
import { beginOutline, close, curveBy, fetchPart, lineBy, moveBy, moveTo, partStart, step } from "./outline";

const enum Code {
  HStem = 1,
  VStem = 3,
  VMoveTo = 4,
  RLineTo = 5,
  HLineTo = 6,
  VLineTo = 7,
  RRCurveTo = 8,
  CallSubr = 10,
  Return = 11,
  EndChar = 14,
  HStemHM = 18,
  HintMask = 19,
  CounterMask = 20,
  RMoveTo = 21,
  HMoveTo = 22,
  VStemHM = 23,
  RCurveLine = 24,
  RLineCurve = 25,
  VVCurveTo = 26,
  HHCurveTo = 27,
  Short = 28,
  CallGSubr = 29,
  VHCurveTo = 30,
  HVCurveTo = 31,
  DotSection = 256,
  Div = 256 + 12,
  HFlex = 256 + 34,
  Flex = 256 + 35,
  HFlex1 = 256 + 36,
  Flex1 = 256 + 37,
}

let localBias: f64 = 0;
let globalBias: f64 = 0;
let width: f64 = NaN;
let stems = 0;
let hasBegun = false;
let isDone = false;

/** Gives how the advance differs from the font's nominal one. That is not a number for the font's default. */
export function drawType2(glyph: i32, localSubroutines: i32, globalSubroutines: i32): f64 {
  localBias = biasOf(localSubroutines);
  globalBias = biasOf(globalSubroutines);
  beginOutline();
  draw(Part.Glyph, glyph, 0);
  close();
  return width;
}

/** Subroutines are counted from the middle, so that more of their numbers take one byte. */
function biasOf(subroutines: i32): f64 {
  return subroutines < 1240 ? 107 : subroutines < 33900 ? 1131 : 32768;
}

function draw(part: Part, index: f64, depth: i32): void {
  width = NaN;
  stems = 0;
  hasBegun = false;
  isDone = false;
  keep(0);
  runPart(part, index, depth);
}

function runPart(part: Part, index: f64, depth: i32): void {
  const length = depth > MAX_DEPTH ? -1 : fetchPart(part, index);
  if (length < 0) failGlyph(GlyphDamage.MissingPart);
  step(length);
  const end = partStart() + length;
  for (let at = partStart(); at < end && !isDone;) {
    const byte = byteAt(at, end);
    if (byte >= 32) {
      at = pushNumber(at, end, 1.0 / 65536);
      continue;
    }
    if (byte == Code.Short) {
      push(int32At(at + 1, end) >> 16);
      at += 3;
      continue;
    }
    const operator = byte == ESCAPE ? 256 + byteAt(at + 1, end) : byte;
    at += byte == ESCAPE ? 2 : 1;
    if (operator == Code.Return) return;
    if (operator == Code.CallSubr) runPart(Part.Subroutine, pop() + localBias, depth + 1);
    else if (operator == Code.CallGSubr) runPart(Part.GlobalSubroutine, pop() + globalBias, depth + 1);
    else if (operator == Code.Div) divide();
    else {
      run(operator, depth);
      keep(0);
      if (operator == Code.HintMask || operator == Code.CounterMask) at += (stems + 7) >> 3;
    }
  }
}

/** The first operator may have one more operand than it needs, which is the width. */
function takeWidth(hasSpare: bool): void {
  if (!hasBegun && hasSpare) width = shift();
  hasBegun = true;
}

function run(operator: i32, depth: i32): void {
  switch (operator) {
    case Code.HStem:
    case Code.VStem:
    case Code.HStemHM:
    case Code.VStemHM:
    case Code.HintMask:
    case Code.CounterMask:
      takeWidth((count & 1) == 1);
      stems += count >> 1;
      return;
    case Code.RMoveTo:
      takeWidth(count > 2);
      return moveBy(operand(count - 2), operand(count - 1));
    case Code.HMoveTo:
      takeWidth(count > 1);
      return moveBy(operand(count - 1), 0);
    case Code.VMoveTo:
      takeWidth(count > 1);
      return moveBy(0, operand(count - 1));
    case Code.RLineTo:
      return lines(0, count);
    case Code.HLineTo:
    case Code.VLineTo:
      return uprightLines(operator == Code.HLineTo);
    case Code.RRCurveTo:
      return curves(0, count);
    case Code.RCurveLine:
      curves(0, count - 2);
      return lines(count - 2, count);
    case Code.RLineCurve:
      lines(0, count - 6);
      return curves(count - 6, count);
    case Code.VVCurveTo:
    case Code.HHCurveTo:
      return parallelCurves(operator == Code.HHCurveTo);
    case Code.VHCurveTo:
    case Code.HVCurveTo:
      return turningCurves(operator == Code.HVCurveTo);
    case Code.HFlex:
    case Code.Flex:
    case Code.HFlex1:
    case Code.Flex1:
      return flex(operator);
    case Code.EndChar:
      return end(depth);
    default:
      if (operator > Code.DotSection) failGlyph(GlyphDamage.UnknownOperator);
  }
}

function lines(start: i32, end: i32): void {
  for (let at = start; at + 2 <= end; at += 2) lineBy(operand(at), operand(at + 1));
}

function uprightLines(startsAcross: bool): void {
  for (let at = 0; at < count; at++) {
    if (startsAcross == ((at & 1) == 0)) lineBy(operand(at), 0);
    else lineBy(0, operand(at));
  }
}

function curves(start: i32, end: i32): void {
  for (let at = start; at + 6 <= end; at += 6) {
    curveBy(operand(at), operand(at + 1), operand(at + 2), operand(at + 3), operand(at + 4), operand(at + 5));
  }
}

function parallelCurves(isAcross: bool): void {
  for (let at = count & 1; at + 4 <= count; at += 4) {
    const sideways = at == 1 ? operand(0) : 0;
    if (isAcross) curveBy(operand(at), sideways, operand(at + 1), operand(at + 2), operand(at + 3), 0);
    else curveBy(sideways, operand(at), operand(at + 1), operand(at + 2), 0, operand(at + 3));
  }
}

function turningCurves(startsAcross: bool): void {
  for (let at = 0; at + 4 <= count; at += 4) {
    const sideways = at + 5 == count ? operand(at + 4) : 0;
    if (startsAcross == ((at & 7) == 0)) curveBy(operand(at), 0, operand(at + 1), operand(at + 2), sideways, operand(at + 3));
    else curveBy(0, operand(at), operand(at + 1), operand(at + 2), operand(at + 3), sideways);
  }
}

function flex(operator: i32): void {
  if (operator == Code.Flex) return curves(0, 12);
  if (operator == Code.HFlex) {
    curveBy(operand(0), 0, operand(1), operand(2), operand(3), 0);
    return curveBy(operand(4), 0, operand(5), -operand(2), operand(6), 0);
  }
  if (operator == Code.HFlex1) {
    curveBy(operand(0), operand(1), operand(2), operand(3), operand(4), 0);
    return curveBy(operand(5), 0, operand(6), operand(7), operand(8), -(operand(1) + operand(3) + operand(7)));
  }
  const across = operand(0) + operand(2) + operand(4) + operand(6) + operand(8);
  const up = operand(1) + operand(3) + operand(5) + operand(7) + operand(9);
  const isWide = abs(across) > abs(up);
  curves(0, 6);
  curveBy(operand(6), operand(7), operand(8), operand(9), isWide ? operand(10) : -across, isWide ? -up : operand(10));
}

/** With four operands, the glyph is a letter and an accent. */
function end(depth: i32): void {
  takeWidth(count == 1 || count == 5);
  if (count == 4) {
    const own = width;
    const accentX = operand(0);
    const accentY = operand(1);
    const accent = operand(3);
    moveTo(0, 0);
    draw(Part.StandardGlyph, operand(2), depth + 1);
    moveTo(accentX, accentY);
    draw(Part.StandardGlyph, accent, depth + 1);
    width = own;
  }
  isDone = true;
}
