// Runs the charstring of a Type 1 glyph. Hints are passed over, since printers have pixels to spare.
import { Damage } from "../../problems.ts";
import type { OutlineBuilder } from "./program.ts";

/** What a glyph may need of its font. The charstrings are decrypted. */
export interface Type1Parts {
  /** Of a multiple-master font's designs. */
  readonly weights: readonly number[];
  subroutine(index: number): Uint8Array | undefined;
  standardGlyph(code: number): Uint8Array | undefined;
}

/** Those of two bytes have 256 added to their second. */
const enum Code {
  VMoveTo = 4,
  RLineTo = 5,
  HLineTo = 6,
  VLineTo = 7,
  RRCurveTo = 8,
  ClosePath = 9,
  CallSubr = 10,
  Return = 11,
  Escape = 12,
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

const END_FLEX = 0;
const BEGIN_FLEX = 1;
/** The other subroutines that mix a multiple-master font's designs, with the count of their results. */
const BLENDS = new Map([[14, 1], [15, 2], [16, 3], [17, 4], [18, 6]]);
const MAX_DEPTH = 16;

/** The number of one or two bytes at `at`, as Type 1 and Type 2 both write it. Its first byte is from 32 to 254. */
export function shortNumber(code: Uint8Array, at: number): number {
  const byte = code[at];
  if (byte <= 246) return byte - 139;
  return byte <= 250 ? (byte - 247) * 256 + code[at + 1] + 108 : -(byte - 251) * 256 - code[at + 1] - 108;
}

export function shortNumberLength(firstByte: number): number {
  return firstByte <= 246 ? 1 : 2;
}

export function int32At(code: Uint8Array, at: number): number {
  return code[at] << 24 | code[at + 1] << 16 | code[at + 2] << 8 | code[at + 3];
}

export class Type1Machine {
  readonly #stack: number[] = [];
  /** What the last of the other subroutines left for `pop`, which takes from the end. */
  #results: number[] = [];
  /** The points of a flex that is being gathered. */
  #flex: number[] | undefined;
  #advance = 0;
  #bearing = 0;
  #isDone = false;

  /** The glyph's origin is at `x`, `y`. */
  constructor(readonly font: Type1Parts, readonly builder: OutlineBuilder, readonly x = 0, readonly y = 0) {}

  /** Gives the glyph's advance. */
  draw(code: Uint8Array | undefined, depth = 0): number {
    if (!code || depth > MAX_DEPTH) throw new Damage("part of a glyph is missing");
    const stack = this.#stack;
    this.builder.step(code.length);
    for (let at = 0; at < code.length && !this.#isDone;) {
      const byte = code[at];
      if (byte >= 32) {
        stack.push(byte === 255 ? int32At(code, at + 1) : shortNumber(code, at));
        at += byte === 255 ? 5 : shortNumberLength(byte);
        continue;
      }
      const operator = byte === Code.Escape ? 256 + code[at + 1] : byte;
      at += byte === Code.Escape ? 2 : 1;
      if (operator === Code.Return) break;
      if (operator === Code.CallSubr) this.#call(stack.pop()!, depth);
      else if (operator === Code.Div) stack.push(stack.splice(-2, 1)[0] / stack.pop()!);
      else if (operator === Code.CallOtherSubr) this.#callOther();
      else if (operator === Code.Pop) stack.push(this.#results.pop() ?? 0);
      else {
        this.#run(operator, depth);
        stack.length = 0;
      }
    }
    return this.#advance;
  }

  /** Subsetters drop the subroutines that only change hints, and leave the calls. */
  #call(index: number, depth: number): void {
    const code = this.font.subroutine(index);
    if (code) this.draw(code, depth + 1);
  }

  #run(operator: number, depth: number): void {
    const { builder } = this;
    const [a, b, c, d, e, f] = this.#stack;
    switch (operator) {
      case Code.Hsbw:
        return this.#begin(a, 0, b);
      case Code.Sbw:
        return this.#begin(a, b, c);
      case Code.RMoveTo:
        return this.#moveBy(a, b);
      case Code.HMoveTo:
        return this.#moveBy(a, 0);
      case Code.VMoveTo:
        return this.#moveBy(0, a);
      case Code.RLineTo:
        return builder.lineBy(a, b);
      case Code.HLineTo:
        return builder.lineBy(a, 0);
      case Code.VLineTo:
        return builder.lineBy(0, a);
      case Code.RRCurveTo:
        return builder.curveBy(a, b, c, d, e, f);
      case Code.VHCurveTo:
        return builder.curveBy(0, a, b, c, d, 0);
      case Code.HVCurveTo:
        return builder.curveBy(a, 0, b, c, 0, d);
      case Code.ClosePath:
        return builder.close();
      case Code.Seac:
        new Type1Machine(this.font, builder).draw(this.font.standardGlyph(d), depth + 1);
        new Type1Machine(this.font, builder, this.#bearing - a + b, c).draw(this.font.standardGlyph(e), depth + 1);
        this.#isDone = true;
        return;
      case Code.EndChar:
        this.#isDone = true;
    }
  }

  #begin(x: number, y: number, advance: number): void {
    this.#bearing = x;
    this.#advance = advance;
    this.builder.moveTo(this.x + x, this.y + y);
  }

  #moveBy(x: number, y: number): void {
    const flex = this.#flex;
    if (flex) flex.push(flex.at(-2)! + x, flex.at(-1)! + y);
    else this.builder.moveBy(x, y);
  }

  #callOther(): void {
    const stack = this.#stack;
    const index = stack.pop()!;
    const count = stack.pop()!;
    const operands = count > 0 ? stack.splice(-count) : [];
    const blended = BLENDS.get(index);
    if (index === BEGIN_FLEX) this.#flex = [this.builder.x, this.builder.y];
    else if (index === END_FLEX) this.#endFlex();
    const results = blended ? this.#blend(operands, blended) : operands.slice(index === END_FLEX ? 1 : 0);
    this.#results = results.reverse();
  }

  /** Its first two points are where it starts and a reference for hinting. */
  #endFlex(): void {
    const points = this.#flex ?? [];
    this.#flex = undefined;
    for (let at = 4; at + 6 <= points.length; at += 6) {
      this.builder.curveTo(points[at], points[at + 1], points[at + 2], points[at + 3], points[at + 4], points[at + 5]);
    }
  }

  /** The operands are the first design's values, and then for each value how the other designs differ. */
  #blend(operands: number[], count: number): number[] {
    const others = this.font.weights.slice(1);
    return operands.slice(0, count).map((value, index) => {
      return others.reduce(
        (sum, weight, design) => sum + weight * operands[count + index * others.length + design],
        value,
      );
    });
  }
}
