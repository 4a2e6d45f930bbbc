// What Type 1 and Type 2 charstrings share: their stack, and the way that they write numbers.
import { failGlyph } from "../host";
import { GlyphDamage } from "../layout";

/** Subroutines inside one another. */
export const MAX_DEPTH = 16;
/** The formats allow 48. */
export const MAX_OPERANDS = 512;
/** The first byte of an operator that has two. Such operators go by 256 plus their second. */
export const ESCAPE = 12;

const operands = memory.data(MAX_OPERANDS * 8, 16);
export let count = 0;

/** It is not a number if the stack has none there, and the outline then refuses the point. */
@inline
export function operand(index: i32): f64 {
  return <u32> index < <u32> count ? load<f64>(operands + (index << 3)) : NaN;
}

export function push(value: f64): void {
  if (count == MAX_OPERANDS) failGlyph(GlyphDamage.NoEnd);
  store<f64>(operands + (count++ << 3), value);
}

export function pop(): f64 {
  const value = operand(count - 1);
  keep(count - 1);
  return value;
}

/** Takes the first operand away. */
export function shift(): f64 {
  const value = operand(0);
  keep(count - 1);
  memory.copy(operands, operands + 8, count << 3);
  return value;
}

/** Drops all but the first few. */
export function keep(first: i32): void {
  count = max(0, min(count, first));
}

export function divide(): void {
  const divisor = pop();
  push(pop() / divisor);
}

/** Bytes past the end are 0. */
@inline
export function byteAt(at: usize, end: usize): i32 {
  return at < end ? <i32> load<u8>(at) : 0;
}

export function int32At(at: usize, end: usize): i32 {
  return byteAt(at, end) << 24 | byteAt(at + 1, end) << 16 | byteAt(at + 2, end) << 8 | byteAt(at + 3, end);
}

/** Pushes the number whose first byte is 32 or more, and gives where it ends. One of five bytes counts in `unit`s. */
export function pushNumber(at: usize, end: usize, unit: f64): usize {
  const first = byteAt(at, end);
  if (first == 255) push(<f64> int32At(at + 1, end) * unit);
  else if (first <= 246) push(first - 139);
  else if (first <= 250) push((first - 247) * 256 + byteAt(at + 1, end) + 108);
  else push(-(first - 251) * 256 - byteAt(at + 1, end) - 108);
  return at + (first == 255 ? 5 : first <= 246 ? 1 : 2);
}
