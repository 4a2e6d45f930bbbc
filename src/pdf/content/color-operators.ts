// The operators that choose what is filled and stroked with.
import { CMYK, type ColorSpace, GRAY, RGB } from "../color/spaces.ts";
import { Dict } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import type { Interpreter, Operator, Operators } from "./interpreter.ts";
import type { Operations } from "./operations.ts";
import { BLACK, type GraphicsState, type Ink, solid } from "./state.ts";

type Use = "fill" | "stroke";

export const COLOR_OPERATORS: Operators = {
  g: deviceColor("fill", GRAY),
  G: deviceColor("stroke", GRAY),
  rg: deviceColor("fill", RGB),
  RG: deviceColor("stroke", RGB),
  k: deviceColor("fill", CMYK),
  K: deviceColor("stroke", CMYK),
  cs: spaceChoice("fill"),
  CS: spaceChoice("stroke"),
  sc: colorChoice("fill"),
  SC: colorChoice("stroke"),
  scn: colorChoice("fill"),
  SCN: colorChoice("stroke"),
};

function deviceColor(use: Use, space: ColorSpace): Operator {
  return {
    numbers: space.components,
    keepsRun: true,
    run({ state }, numbers): void {
      choose(state, use, space, inkOf(space, [numbers[0], numbers[1], numbers[2], numbers[3]], state[use]));
    },
  };
}

function spaceChoice(use: Use): Operator {
  return {
    keepsRun: true,
    run(interpreter, _, { operands, count }): void {
      const { state } = interpreter;
      const space = interpreter.colorSpace(operands[count - 1] ?? null);
      choose(state, use, space, space.isPattern ? undefined : inkOf(space, space.initial, state[use]));
    },
  };
}

function colorChoice(use: Use): Operator {
  return {
    keepsRun: true,
    run(interpreter, _, operations): void {
      const { state } = interpreter;
      const space = use === "fill" ? state.fillSpace : state.strokeSpace;
      const given = operations.operands.slice(0, operations.count).filter((operand) => typeof operand === "number");
      const values = space.initial.map((initial, at) => given[at] ?? initial);
      const isPattern = typeof operations.operands[operations.count - 1] === "string";
      if (!isPattern) return choose(state, use, space, inkOf(space, values, state[use]));
      choose(state, use, space, undefined);
      choose(state, use, space, patternOf(interpreter, operations, space, values));
    },
  };
}

function choose(state: GraphicsState, use: Use, space: ColorSpace, ink: Ink): void {
  if (state.isColorFixed) return;
  state[use] = ink;
  if (use === "fill") state.fillSpace = space;
  else state.strokeSpace = space;
}

/** It is the current ink if that is the same, so that the recording need not say it again. */
function inkOf(space: ColorSpace, values: readonly number[], current: Ink): Ink {
  if (space.isInvisible) return undefined;
  const rgb = space.toRgb(values);
  const color = current?.type === "solid" ? current.color : undefined;
  return color?.red === rgb[0] && color.green === rgb[1] && color.blue === rgb[2] ? current : solid(rgb);
}

function patternOf(interpreter: Interpreter, operations: Operations, space: ColorSpace, values: number[]): Ink {
  const dict = interpreter.resource("Pattern", operations.operands[operations.count - 1]);
  if (!(dict instanceof Dict)) throw new Damage("a pattern is missing");
  const tint = space.components > 0 ? solid(space.toRgb(values)) : BLACK;
  return { type: "pattern", dict, transform: interpreter.base.multiply(dict.matrix("Matrix")), tint };
}
