// IF and the others that choose one of their arguments, and leave the rest unworked.
import { CellError, type Plain } from "../values.ts";
import { BAD_VALUE, compare, NOT_AVAILABLE, toBoolean, toInteger } from "./scalars.ts";

export interface Choice {
  /** As for a `Definition`, but only their number counts. */
  readonly parameters: string;
  /** Gives the place of the chosen argument. One past the last stands for FALSE. It may throw a `CellError`. */
  readonly choose: (valueAt: (index: number) => Plain, count: number) => number;
}

function checked(value: Plain): Plain {
  if (value instanceof CellError) throw value;
  return value;
}

export const CHOICES: Readonly<Record<string, Choice>> = {
  IF: { parameters: "vv|v", choose: (valueAt) => toBoolean(valueAt(0)) ? 1 : 2 },
  IFERROR: { parameters: "ev", choose: (valueAt) => Number(valueAt(0) instanceof CellError) },
  IFNA: { parameters: "ev", choose: (valueAt) => Number(valueAt(0) === NOT_AVAILABLE) },
  CHOOSE: {
    parameters: "vv(v)",
    choose(valueAt, count): number {
      const index = toInteger(valueAt(0));
      if (index < 1 || index >= count) throw BAD_VALUE;
      return index;
    },
  },
  IFS: {
    parameters: "vv(vv)",
    choose(valueAt, count): number {
      for (let at = 0; at + 1 < count; at += 2) if (toBoolean(valueAt(at))) return at + 1;
      throw NOT_AVAILABLE;
    },
  },
  SWITCH: {
    parameters: "vvv(v)",
    choose(valueAt, count): number {
      const value = checked(valueAt(0));
      for (let at = 1; at + 1 < count; at += 2) if (compare(value, checked(valueAt(at))) === 0) return at + 1;
      if (count % 2 === 1) throw NOT_AVAILABLE;
      return count - 1;
    },
  },
};
