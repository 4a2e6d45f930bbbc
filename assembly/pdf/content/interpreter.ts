// Runs content streams. For each, the host calls `enterStream`, fills `contentSpace` and `stateSpace`, calls
// `runStream`, and last `leaveStream`, however the run ended.
import { setWord } from "../../memory";
import { report } from "../host";
import { Problem } from "../layout";
import { Canvas, forgetCanvases } from "./canvas";
import { setMaxClips } from "./clip";
import { defineColorOperators } from "./color-operators";
import { takeCommands } from "./commands";
import { forgetFonts } from "./fonts";
import { Frame, frame, MAX_OPERANDS, setFrame, stack, STATE_BYTES } from "./frame";
import { Token } from "./lexer";
import { countOperator, countFreeStep, resetMeter, settle } from "./meter";
import { findOperator, numbers, Trait } from "./operators";
import { definePathOperators, setMaxSegments } from "./path-operators";
import { defineStateOperators } from "./state-operators";
import { defineTextOperators, startLine } from "./text-operators";
import { setKeepsText } from "./text-run";

defineStateOperators();
defineColorOperators();
definePathOperators();
defineTextOperators();

/** It runs nothing. The page's own stream is its inner one. */
const root = new Frame();
let lastSerial = 0;

/** With `keepsText`, every run goes to the host, invisible ones too, with each glyph's code as its cluster. */
export function beginPage(keepsText: bool, maxClips: f64, maxSegments: f64): void {
  setFrame(root);
  stack.reset();
  takeCommands();
  forgetCanvases();
  forgetFonts();
  resetMeter();
  setKeepsText(keepsText);
  setMaxClips(maxClips);
  setMaxSegments(maxSegments);
}

/** Gives what `leaveStream` takes. */
export function enterStream(canvas: Canvas): Frame {
  const outer = frame;
  if (!outer.inner) outer.inner = new Frame();
  const inner = changetype<Frame>(outer.inner);
  inner.outer = outer;
  inner.canvas = canvas;
  inner.serial = ++lastSerial;
  inner.stackMark = stack.mark;
  inner.state = inner.states.reserve(STATE_BYTES);
  inner.unsaved = 0;
  inner.marks = 0;
  inner.hiddenFrom = 0;
  inner.tolerance = 0;
  inner.hasTextClip = false;
  inner.path.clear();
  inner.run.clear();
  setFrame(inner);
  startLine(1, 0, 0, 1, 0, 0);
  return inner;
}

export function leaveStream(left: Frame): void {
  stack.release(left.stackMark);
  setFrame(changetype<Frame>(left.outer));
}

export function contentSpace(bytes: usize): usize {
  const start = stack.allocate(bytes);
  frame.lexer.open(start, start + bytes);
  return start;
}

/** The current state. It moves with each `q` and `Q`. */
export function stateSpace(): usize {
  return frame.state;
}

export function runStream(): void {
  while (readOperands()) runOperator();
  frame.run.end();
  settle();
}

/** Says whether an operator follows them. */
function readOperands(): bool {
  const own = frame;
  const lexer = own.lexer;
  own.count = 0;
  for (let token = lexer.next(); token != Token.Word; token = lexer.next()) {
    if (token == Token.End) return false;
    if (own.count == MAX_OPERANDS) {
      own.count = 0;
      countFreeStep();
    }
    const operand = own.operand(own.count++);
    operand.kind = token;
    operand.number = lexer.number;
    operand.start = lexer.start;
    operand.end = lexer.at;
  }
  own.start = own.count > 0 ? own.operand(0).start : lexer.start;
  return true;
}

function runOperator(): void {
  const own = frame;
  const lexer = own.lexer;
  countOperator();
  const operator = findOperator(lexer.word);
  if (operator.word == 0) {
    if (own.tolerance == 0) report(Problem.UnknownWord, lexer.start, lexer.at);
    return;
  }
  if (operator.trait != Trait.KeepsRun && own.run.isOpen) own.run.end();
  for (let index = 0; index < operator.numbers; index++) {
    const operand = own.fromEnd(operator.numbers - index);
    if (operand.kind != Token.Number) return report(Problem.MissingNumbers, lexer.start, lexer.at);
    setWord(numbers, index, operand.number);
  }
  call_indirect<void>(operator.run);
}
