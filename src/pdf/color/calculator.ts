// Functions that are written in a little PostScript. They have no loops, so each ends. True is -1, and false is 0.
import { Damage } from "../problems.ts";
import { latin1Text } from "../../base/bytes.ts";

type Step = (stack: number[]) => void;

const DEGREE = Math.PI / 180;
const MAX_PROGRAM = 2 ** 16;
const MAX_BLOCK_DEPTH = 100;
const MAX_STACK_DEPTH = 1000;

const UNARY: Record<string, (a: number) => number> = {
  abs: Math.abs,
  ceiling: Math.ceil,
  cos: (a) => Math.cos(a * DEGREE),
  cvi: Math.trunc,
  cvr: (a) => a,
  floor: Math.floor,
  ln: Math.log,
  log: Math.log10,
  neg: (a) => -a,
  not: (a) => ~a,
  round: Math.round,
  sin: (a) => Math.sin(a * DEGREE),
  sqrt: Math.sqrt,
  truncate: Math.trunc,
};

const BINARY: Record<string, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  and: (a, b) => a & b,
  atan: (a, b) => (Math.atan2(a, b) / DEGREE + 360) % 360,
  bitshift: (a, b) => b > 0 ? a << b : a >> -b,
  div: (a, b) => a / b,
  eq: (a, b) => a === b ? -1 : 0,
  exp: (a, b) => a ** b,
  ge: (a, b) => a >= b ? -1 : 0,
  gt: (a, b) => a > b ? -1 : 0,
  idiv: (a, b) => Math.trunc(a / b),
  le: (a, b) => a <= b ? -1 : 0,
  lt: (a, b) => a < b ? -1 : 0,
  mod: (a, b) => a % b,
  mul: (a, b) => a * b,
  ne: (a, b) => a !== b ? -1 : 0,
  or: (a, b) => a | b,
  sub: (a, b) => a - b,
  xor: (a, b) => a ^ b,
};

const STEPS = new Map<string, Step>(Object.entries(
  {
    true: (stack) => void stack.push(-1),
    false: (stack) => void stack.push(0),
    pop: (stack) => void stack.pop(),
    dup: (stack) => void stack.push(stack.at(-1) ?? 0),
    exch: (stack) => void stack.push(pop(stack), pop(stack)),
    index: (stack) => void stack.push(stack.at(-1 - pop(stack)) ?? 0),
    copy(stack): void {
      const count = pop(stack);
      if (count > 0 && stack.length < MAX_STACK_DEPTH) stack.push(...stack.slice(-count));
    },
    roll(stack): void {
      const turns = pop(stack);
      const count = Math.min(pop(stack), stack.length);
      if (count > 0) stack.push(...stack.splice(-count, (-turns % count + count) % count));
    },
  } satisfies Record<string, Step>,
));

for (const [name, apply] of Object.entries(UNARY)) STEPS.set(name, (stack) => void stack.push(apply(pop(stack))));
for (const [name, apply] of Object.entries(BINARY)) {
  STEPS.set(name, (stack) => {
    const second = pop(stack);
    stack.push(apply(pop(stack), second));
  });
}

/** @throws {Damage} If the program makes no sense. */
export function calculatorOf(source: Uint8Array, outputs: number): (input: readonly number[]) => number[] {
  const words = latin1Text(source).replace(/%.*/g, "").match(/[{}]|[^\s\0{}]+/g) ?? [];
  if (words[0] !== "{" || words.length > MAX_PROGRAM) throw new Damage("a function cannot be read");
  const program = readBlock(words.slice(1).values(), 0);
  return (input) => {
    const stack = [...input];
    program(stack);
    return stack.slice(-outputs);
  };
}

function pop(stack: number[]): number {
  return stack.pop() ?? 0;
}

function readBlock(words: Iterator<string>, depth: number): Step {
  const steps: Step[] = [];
  const blocks: Step[] = [];
  for (let word = words.next(); !word.done && word.value !== "}"; word = words.next()) {
    const name = word.value;
    const number = Number(name);
    if (name === "{" && depth < MAX_BLOCK_DEPTH) blocks.push(readBlock(words, depth + 1));
    else if (name === "if" || name === "ifelse") {
      const [ifTrue, ifFalse] = blocks.splice(0);
      steps.push((stack) => (pop(stack) !== 0 ? ifTrue : ifFalse)?.(stack));
    } else if (Number.isFinite(number)) steps.push((stack) => void stack.push(number));
    else if (STEPS.has(name)) steps.push(STEPS.get(name)!);
    else throw new Damage("a function cannot be read");
  }
  return (stack) => {
    for (const step of steps) step(stack);
  };
}
