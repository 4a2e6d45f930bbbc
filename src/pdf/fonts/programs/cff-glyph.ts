// Runs the Type 2 charstring of a CFF glyph. Hints are only counted, to step over their masks.
import { Damage } from "../../problems.ts";
import type { OutlineBuilder } from "./program.ts";
import { int32At, shortNumber, shortNumberLength } from "./type1-glyph.ts";

export interface CffIndex {
  readonly count: number;
  at(index: number): Uint8Array | undefined;
}

/** What a glyph may need of its font. */
export interface CffParts {
  readonly globals: CffIndex;
  readonly locals: CffIndex;
  standardGlyph(code: number): Uint8Array | undefined;
}

/** Those of two bytes have 256 added to their second. */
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
  Escape = 12,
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

const MAX_DEPTH = 16;

export class Type2Machine {
  /** How the advance differs from the font's nominal one. It is undefined for the font's default. */
  width: number | undefined;
  readonly #stack: number[] = [];
  #stems = 0;
  #hasBegun = false;
  #isDone = false;

  constructor(readonly font: CffParts, readonly builder: OutlineBuilder) {}

  draw(code: Uint8Array | undefined, depth = 0): void {
    if (!code || depth > MAX_DEPTH) throw new Damage("part of a glyph is missing");
    const stack = this.#stack;
    this.builder.step(code.length + 1);
    for (let at = 0; at < code.length && !this.#isDone;) {
      const byte = code[at];
      if (byte >= 32) {
        stack.push(byte === 255 ? int32At(code, at + 1) / 65536 : shortNumber(code, at));
        at += byte === 255 ? 5 : shortNumberLength(byte);
        continue;
      }
      if (byte === Code.Short) {
        stack.push(int32At(code, at + 1) >> 16);
        at += 3;
        continue;
      }
      const operator = byte === Code.Escape ? 256 + code[at + 1] : byte;
      at += byte === Code.Escape ? 2 : 1;
      if (operator === Code.Return) return;
      if (operator === Code.CallSubr) this.#call(this.font.locals, depth);
      else if (operator === Code.CallGSubr) this.#call(this.font.globals, depth);
      else if (operator === Code.Div) stack.push(stack.splice(-2, 1)[0] / stack.pop()!);
      else {
        this.#run(operator, depth);
        stack.length = 0;
        if (operator === Code.HintMask || operator === Code.CounterMask) at += (this.#stems + 7) >> 3;
      }
    }
  }

  #call(subroutines: CffIndex, depth: number): void {
    // Numbers are counted from the middle, so that more of them take one byte.
    const bias = subroutines.count < 1240 ? 107 : subroutines.count < 33900 ? 1131 : 32768;
    this.draw(subroutines.at(this.#stack.pop()! + bias), depth + 1);
  }

  /** The first operator may have one more operand than it needs, which is the width. */
  #takeWidth(hasSpare: boolean): void {
    if (!this.#hasBegun && hasSpare) this.width = this.#stack.shift();
    this.#hasBegun = true;
  }

  #run(operator: number, depth: number): void {
    const { builder } = this;
    const stack = this.#stack;
    switch (operator) {
      case Code.HStem:
      case Code.VStem:
      case Code.HStemHM:
      case Code.VStemHM:
      case Code.HintMask:
      case Code.CounterMask:
        this.#takeWidth(stack.length % 2 === 1);
        this.#stems += stack.length >> 1;
        return;
      case Code.RMoveTo:
        this.#takeWidth(stack.length > 2);
        return builder.moveBy(stack.at(-2)!, stack.at(-1)!);
      case Code.HMoveTo:
        this.#takeWidth(stack.length > 1);
        return builder.moveBy(stack.at(-1)!, 0);
      case Code.VMoveTo:
        this.#takeWidth(stack.length > 1);
        return builder.moveBy(0, stack.at(-1)!);
      case Code.RLineTo:
        return this.#lines(0, stack.length);
      case Code.HLineTo:
      case Code.VLineTo:
        return this.#uprightLines(operator === Code.HLineTo);
      case Code.RRCurveTo:
        return this.#curves(0, stack.length);
      case Code.RCurveLine:
        this.#curves(0, stack.length - 2);
        return this.#lines(stack.length - 2, stack.length);
      case Code.RLineCurve:
        this.#lines(0, stack.length - 6);
        return this.#curves(stack.length - 6, stack.length);
      case Code.VVCurveTo:
      case Code.HHCurveTo:
        return this.#parallelCurves(operator === Code.HHCurveTo);
      case Code.VHCurveTo:
      case Code.HVCurveTo:
        return this.#turningCurves(operator === Code.HVCurveTo);
      case Code.HFlex:
      case Code.Flex:
      case Code.HFlex1:
      case Code.Flex1:
        return this.#flex(operator);
      case Code.EndChar:
        return this.#end(depth);
      default:
        if (operator > Code.DotSection) throw new Damage("a glyph has an unknown operator");
    }
  }

  #lines(start: number, end: number): void {
    for (let at = start; at + 2 <= end; at += 2) this.builder.lineBy(this.#stack[at], this.#stack[at + 1]);
  }

  #uprightLines(startsAcross: boolean): void {
    this.#stack.forEach((length, index) => {
      if (startsAcross === (index % 2 === 0)) this.builder.lineBy(length, 0);
      else this.builder.lineBy(0, length);
    });
  }

  #curves(start: number, end: number): void {
    const s = this.#stack;
    for (let at = start; at + 6 <= end; at += 6) {
      this.builder.curveBy(s[at], s[at + 1], s[at + 2], s[at + 3], s[at + 4], s[at + 5]);
    }
  }

  #parallelCurves(isAcross: boolean): void {
    const s = this.#stack;
    for (let at = s.length % 2; at + 4 <= s.length; at += 4) {
      const sideways = at === 1 ? s[0] : 0;
      if (isAcross) this.builder.curveBy(s[at], sideways, s[at + 1], s[at + 2], s[at + 3], 0);
      else this.builder.curveBy(sideways, s[at], s[at + 1], s[at + 2], 0, s[at + 3]);
    }
  }

  #turningCurves(startsAcross: boolean): void {
    const s = this.#stack;
    for (let at = 0; at + 4 <= s.length; at += 4) {
      const sideways = at + 5 === s.length ? s[at + 4] : 0;
      if (startsAcross === (at % 8 === 0)) this.builder.curveBy(s[at], 0, s[at + 1], s[at + 2], sideways, s[at + 3]);
      else this.builder.curveBy(0, s[at], s[at + 1], s[at + 2], s[at + 3], sideways);
    }
  }

  #flex(operator: number): void {
    const { builder } = this;
    const s = this.#stack;
    if (operator === Code.Flex) return this.#curves(0, 12);
    if (operator === Code.HFlex) {
      builder.curveBy(s[0], 0, s[1], s[2], s[3], 0);
      return builder.curveBy(s[4], 0, s[5], -s[2], s[6], 0);
    }
    if (operator === Code.HFlex1) {
      builder.curveBy(s[0], s[1], s[2], s[3], s[4], 0);
      return builder.curveBy(s[5], 0, s[6], s[7], s[8], -(s[1] + s[3] + s[7]));
    }
    const across = s[0] + s[2] + s[4] + s[6] + s[8];
    const up = s[1] + s[3] + s[5] + s[7] + s[9];
    const isWide = Math.abs(across) > Math.abs(up);
    this.#curves(0, 6);
    builder.curveBy(s[6], s[7], s[8], s[9], isWide ? s[10] : -across, isWide ? -up : s[10]);
  }

  /** With four operands, the glyph is a letter and an accent. */
  #end(depth: number): void {
    this.#takeWidth(this.#stack.length === 1 || this.#stack.length === 5);
    this.#isDone = true;
    if (this.#stack.length !== 4) return;
    const [x, y, letter, accent] = this.#stack;
    this.builder.moveTo(0, 0);
    new Type2Machine(this.font, this.builder).draw(this.font.standardGlyph(letter), depth + 1);
    this.builder.moveTo(x, y);
    new Type2Machine(this.font, this.builder).draw(this.font.standardGlyph(accent), depth + 1);
  }
}
