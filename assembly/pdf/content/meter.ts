// Counts work. The host holds the limit and the stop flag, and asking it costs as much as many operators.
import { spendOnHost } from "../host";
import { frame } from "./frame";

/** A step is a glyph, a dash or an item of an array. */
const STEPS_PER_OPERATOR = 4;
const STEPS_PER_CHECK = 8192;

let operatorSteps = 0;
let steps = 0;

@inline
export function countOperator(): void {
  countSteps(STEPS_PER_OPERATOR);
}

@inline
export function countSteps(count: i32): void {
  operatorSteps += count;
  steps += count;
  if (steps >= STEPS_PER_CHECK) settle();
}

/** For work that the length of its stream has paid for. */
@inline
export function countFreeStep(): void {
  steps++;
  if (steps >= STEPS_PER_CHECK) settle();
}

export function settle(): void {
  const operators = <f64> operatorSteps / STEPS_PER_OPERATOR;
  resetMeter();
  spendOnHost(operators, frame.path.segments);
}

export function resetMeter(): void {
  operatorSteps = 0;
  steps = 0;
}
