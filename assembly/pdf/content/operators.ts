// The table of operators. Each file defines those of its subject.

export const enum Trait {
  None,
  /** Glyphs before and after it can be one run. */
  KeepsRun,
}

@unmanaged
export class Operator {
  word: u32;
  /** How many numbers it takes, last among its operands. */
  numbers: i32;
  trait: Trait;
  run: u32;
}

const SLOTS = 256;
const table = memory.data(SLOTS * 16, 16);

/** The numbers of the operator in hand, until it next calls the host. */
export const numbers = memory.data(6 * 8, 16);

@inline
export function numberAt(index: i32): f64 {
  return load<f64>(numbers + (index << 3));
}

/** Its slot, or an empty one. */
@inline
export function findOperator(word: u32): Operator {
  let slot = word * 0x9e3779b1 >> 24;
  while (load<u32>(table + (slot << 4)) != word && load<u32>(table + (slot << 4)) != 0) slot = (slot + 1) & (SLOTS - 1);
  return changetype<Operator>(table + (slot << 4));
}

/** `names` are apart by spaces. */
export function define(names: string, numbers: i32, trait: Trait, run: () => void): void {
  let word: u32 = 0;
  for (let index = 0; index <= names.length; index++) {
    if (index < names.length && names.charCodeAt(index) != 0x20) {
      word = word << 8 | names.charCodeAt(index);
      continue;
    }
    const operator = findOperator(word);
    operator.word = word;
    operator.numbers = numbers;
    operator.trait = trait;
    operator.run = run.index;
    word = 0;
  }
}
