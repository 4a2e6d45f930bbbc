// The operators that change the graphics state, and those that mark content.
import { Transform } from "../../base/geometry/transform.ts";
import { BLEND_MODES, type BlendMode, CAPS, isPorterDuff, JOINS, type LineStyle } from "../../record/values.ts";
import { clamp } from "../color/functions.ts";
import { Dict, numbersOf, resolve, type Value } from "../file/objects.ts";
import { isHidden } from "../optional-content.ts";
import { Damage } from "../problems.ts";
import { softMaskOf, transferOf } from "./groups.ts";
import type { Interpreter, Operator, Operators } from "./interpreter.ts";
import { DEFAULT_LINE } from "./state.ts";

/** By PDF's names, such as "ColorDodge". */
const BLENDS = new Map<string, BlendMode>(
  BLEND_MODES.filter((mode) => !isPorterDuff(mode))
    .map((mode) => [mode.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase()), mode]),
);

/** These give the same over white paper as over nothing. */
const PAPER_BLENDS: readonly BlendMode[] = ["normal", "multiply", "darken"];
/** Deeper states are not saved: only content that never restores them has so many. */
const MAX_SAVED = 100_000;
/** Beyond this no corner is cut, and the box around a stroke would be vast. */
const MAX_MITER_LIMIT = 1000;
const IGNORED: Operator = { keepsRun: true, run(): void {} };

export const STATE_OPERATORS: Operators = {
  q: {
    run({ saved, state }): void {
      saved.push(saved.length < MAX_SAVED ? { ...state } : state);
    },
  },
  Q: {
    run(interpreter): void {
      interpreter.state = interpreter.saved.pop() ?? interpreter.state;
    },
  },
  cm: {
    numbers: 6,
    run({ state }, numbers): void {
      const matrix = new Transform(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
      state.transform = state.transform.multiply(matrix);
    },
  },
  w: { numbers: 1, run: (interpreter, numbers) => setWidth(interpreter, numbers[0]) },
  J: { numbers: 1, run: (interpreter, numbers) => setCap(interpreter, numbers[0]) },
  j: { numbers: 1, run: (interpreter, numbers) => setJoin(interpreter, numbers[0]) },
  M: { numbers: 1, run: (interpreter, numbers) => setMiterLimit(interpreter, numbers[0]) },
  d: {
    numbers: 1,
    run: (interpreter, numbers, { operands, count }) => setDash(interpreter, operands[count - 2], numbers[0]),
  },
  gs: {
    run(interpreter, _, { operands, count }): void {
      const settings = interpreter.resource("ExtGState", operands[count - 1]);
      if (!(settings instanceof Dict)) throw new Damage("a graphics state is missing");
      for (const key of settings.entries.keys()) applySetting(interpreter, settings, key);
    },
  },
  BMC: { keepsRun: true, run: ({ marks }) => void marks.push(marks.at(-1) ?? false) },
  BDC: {
    keepsRun: true,
    run(interpreter, _, { operands, count }): void {
      const { marks, page } = interpreter;
      const given = operands[count - 1];
      const group = operands[count - 2] !== "OC" ? null : interpreter.resource("Properties", given) ?? given;
      marks.push(marks.at(-1) || isHidden(page.stores.document, group));
    },
  },
  EMC: { keepsRun: true, run: ({ marks }) => void marks.pop() },
  BX: { run: (interpreter) => void interpreter.tolerance++ },
  EX: {
    run: (interpreter) => {
      interpreter.tolerance = Math.max(0, interpreter.tolerance - 1);
    },
  },
  MP: IGNORED,
  DP: IGNORED,
  ri: IGNORED,
  i: IGNORED,
  d0: IGNORED,
  d1: {
    run: ({ state }) => {
      state.isColorFixed = true;
    },
  },
};

function applySetting(interpreter: Interpreter, settings: Dict, key: string): void {
  const { state, page } = interpreter;
  const value = settings.get(key);
  if (typeof value === "number") {
    if (key === "ca") state.fillAlpha = clamp(value, 0, 1);
    else if (key === "CA") state.strokeAlpha = clamp(value, 0, 1);
    else if (key === "LW") setWidth(interpreter, value);
    else if (key === "LC") setCap(interpreter, value);
    else if (key === "LJ") setJoin(interpreter, value);
    else if (key === "ML") setMiterLimit(interpreter, value);
  } else if (key === "BM") {
    state.blendMode = settings.list(key).map((name) => BLENDS.get(name as string)).find(Boolean) ?? "normal";
    page.needsIsolation ||= !PAPER_BLENDS.includes(state.blendMode);
  } else if (key === "SMask") state.softMask = value instanceof Dict ? softMaskOf(interpreter, value) : undefined;
  else if (key === "D" && Array.isArray(value)) setDash(interpreter, resolve(value[0]), Number(resolve(value[1])) || 0);
  else if (key === "Font") {
    const [font, size] = settings.list(key);
    if (!(font instanceof Dict) || typeof size !== "number") throw new Damage("a font is missing");
    state.font = font;
    state.fontSize = size;
  } else if (key === "TR2" || (key === "TR" && !settings.entries.has("TR2"))) {
    const changesColors = settings.list(key).some((part) => transferOf(part) !== "identity");
    if (changesColors) page.problems.unsupported("a transfer function");
  }
}

function setLineStyle<Key extends keyof LineStyle>({ state }: Interpreter, key: Key, value: LineStyle[Key]): void {
  if (state.line[key] !== value) state.line = { ...state.line, [key]: value };
}

function setWidth(interpreter: Interpreter, width: number): void {
  setLineStyle(interpreter, "width", Math.abs(width));
}

function setCap(interpreter: Interpreter, cap: number): void {
  setLineStyle(interpreter, "cap", CAPS[cap] ?? "butt");
}

function setJoin(interpreter: Interpreter, join: number): void {
  setLineStyle(interpreter, "join", JOINS[join] ?? "miter");
}

function setMiterLimit(interpreter: Interpreter, limit: number): void {
  setLineStyle(interpreter, "miterLimit", clamp(limit, 1, MAX_MITER_LIMIT));
}

function setDash(interpreter: Interpreter, pattern: Value | undefined, offset: number): void {
  const lengths = (numbersOf(pattern ?? null) ?? []).map(Math.abs);
  const isSolid = lengths.every((length) => length === 0);
  const evenLengths = lengths.length % 2 ? [...lengths, ...lengths] : lengths;
  setLineStyle(interpreter, "dash", isSolid ? DEFAULT_LINE.dash : evenLengths);
  setLineStyle(interpreter, "dashOffset", isSolid ? 0 : offset);
}
