// All that belongs to one stream while it runs. A form, a pattern or a glyph runs in the middle of an operator, so each
// depth has a frame of its own.
import { Matrix } from "../../geometry";
import { Arena, field, Region, setWord, word } from "../../memory";
import { StateField } from "../layout";
import { Canvas } from "./canvas";
import { Clip } from "./clip";
import { Lexer, Token } from "./lexer";
import { PathBuilder } from "./path";
import { TextRun } from "./text-run";

/** No operator takes more, so earlier ones are junk. */
export const MAX_OPERANDS = 64;
/** A saved state is followed by how far the stack had grown when it was saved. */
export const STATE_BYTES: usize = (StateField.End + 1) << 3;

/** Holds streams, clips and dashes. What comes after a `q`, or the start of a stream, goes at its end. */
export const stack = new Arena();

@unmanaged
export class Operand {
  number: f64;
  kind: Token;
  start: usize;
  end: usize;
}

const OPERAND_BYTES = 24;

@unmanaged
export class Frame {
  outer: Frame | null = null;
  inner: Frame | null = null;
  canvas: Canvas = changetype<Canvas>(0);
  /** Tells this run of a stream from every other. */
  serial: i32 = 0;
  stackMark: usize = 0;

  lexer: Lexer = new Lexer();
  /** Reads the items of an array. */
  items: Lexer = new Lexer();
  string: Region = new Region();
  private operands: usize = heap.alloc(MAX_OPERANDS * OPERAND_BYTES);
  count: i32 = 0;
  /** Where the operands start. The operator ends where `lexer` is. */
  start: usize = 0;

  /** The saved states, and last the current one. */
  states: Region = new Region();
  state: usize = 0;
  /** How many `q` were too deep to be saved. */
  unsaved: i32 = 0;

  /** How many stretches of marked content are open, and which of them, from 1, was the first to be hidden. */
  marks: i32 = 0;
  hiddenFrom: i32 = 0;
  /** How many sections are open in which unknown operators are allowed. */
  tolerance: i32 = 0;

  path: PathBuilder = new PathBuilder();
  run: TextRun = new TextRun();
  /** The matrix of the line's start, and how far the next glyph is from there, in text space. */
  line: Matrix = new Matrix();
  x: f64 = 0;
  y: f64 = 0;
  hasTextClip: bool = false;

  @inline
  operand(index: i32): Operand {
    return changetype<Operand>(this.operands + index * OPERAND_BYTES);
  }

  /** Counts from the last operand, which is 1. It is of the kind `End` if there are fewer. */
  @inline
  fromEnd(place: i32): Operand {
    return place <= this.count ? this.operand(this.count - place) : changetype<Operand>(NO_OPERAND);
  }
}

const NO_OPERAND = memory.data(OPERAND_BYTES, 8);

/** That of the innermost stream. */
export let frame = changetype<Frame>(0);

export function setFrame(current: Frame): void {
  frame = current;
}

/** A number of the current state. */
@inline
export function stated(place: i32): f64 {
  return word(frame.state, place);
}

@inline
export function setStated(place: i32, value: f64): void {
  setWord(frame.state, place, value);
}

/** From user space to the canvas. */
@inline
export function transform(): Matrix {
  return changetype<Matrix>(field(frame.state, StateField.Transform));
}

@inline
export function currentClip(): Clip {
  return changetype<Clip>(<usize> stated(StateField.Clip));
}

/** Whether what is painted now can show. */
@inline
export function isVisible(): bool {
  return frame.hiddenFrom == 0 && !currentClip().isEmpty;
}
