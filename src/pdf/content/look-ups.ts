// The operators that change the state by what is in the resources. Each says whether it would always do the same
// within its stream, so that the kernel need not ask again.
import { InkField, InkKind, Space, StateField } from "../../../assembly/pdf/layout.ts";
import { BLEND_MODES, type BlendMode, isPorterDuff } from "../../record/values.ts";
import { clamp } from "../color/functions.ts";
import { type ColorSpace, GRAY, RGB } from "../color/spaces.ts";
import { Dict, numbersOf, resolve, type Value } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import { softMaskOf } from "./groups.ts";
import type { Interpreter, Operators } from "./interpreter.ts";
import type { Operations } from "./operations.ts";
import { BLACK, fieldsOfColor, type PatternInk } from "./state.ts";
import { colorIn } from "../color/channels.ts";

type InkPlace = StateField.Fill | StateField.Stroke;

/** By PDF's names, such as "ColorDodge". */
const BLENDS = new Map<string, BlendMode>(
  BLEND_MODES.filter((mode) => !isPorterDuff(mode))
    .map((mode) => [mode.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase()), mode]),
);

/** These give the same over white paper as over nothing. */
const PAPER_BLENDS: readonly BlendMode[] = ["normal", "multiply", "darken"];
const LINE_FIELDS = new Map(Object.entries({
  LW: StateField.LineWidth,
  LC: StateField.Cap,
  LJ: StateField.Join,
  ML: StateField.MiterLimit,
}));

export const LOOK_UPS: Operators<boolean> = {
  gs(interpreter, { operands, count }): boolean {
    const settings = interpreter.resource("ExtGState", operands[count - 1]);
    if (!(settings instanceof Dict)) throw new Damage("a graphics state is missing");
    for (const key of settings.entries.keys()) applySetting(interpreter, settings, key);
    // A mask lies where the transform is now, and the kernel drops dashes at a `Q`.
    return !settings.dict("SMask") && !settings.entries.has("D");
  },
  Tf(interpreter, { operands, count }): boolean {
    const font = interpreter.resource("Font", operands[count - 2]);
    change(interpreter, StateField.Font, font instanceof Dict ? interpreter.page.addressOf(font) : 0);
    return true;
  },
  g: choosing("DeviceGray", StateField.Fill),
  G: choosing("DeviceGray", StateField.Stroke),
  rg: choosing("DeviceRGB", StateField.Fill),
  RG: choosing("DeviceRGB", StateField.Stroke),
  k: choosing("DeviceCMYK", StateField.Fill),
  K: choosing("DeviceCMYK", StateField.Stroke),
  cs: (interpreter, operations) => chooseSpace(interpreter, StateField.Fill, operations),
  CS: (interpreter, operations) => chooseSpace(interpreter, StateField.Stroke, operations),
  sc: (interpreter, operations) => chooseInSpace(interpreter, StateField.Fill, operations),
  SC: (interpreter, operations) => chooseInSpace(interpreter, StateField.Stroke, operations),
  scn: (interpreter, operations) => chooseInSpace(interpreter, StateField.Fill, operations),
  SCN: (interpreter, operations) => chooseInSpace(interpreter, StateField.Stroke, operations),
};

function change({ kernel }: Interpreter, field: number, value: number): void {
  kernel.calls.change(field, value);
}

function applySetting(interpreter: Interpreter, settings: Dict, key: string): void {
  const { page } = interpreter;
  const value = settings.get(key);
  if (typeof value === "number") {
    if (key === "ca") change(interpreter, StateField.Fill + InkField.Alpha, clamp(value, 0, 1));
    else if (key === "CA") change(interpreter, StateField.Stroke + InkField.Alpha, clamp(value, 0, 1));
    else if (key === "OPM") change(interpreter, StateField.OverprintMode, Number(value !== 0));
    else if (LINE_FIELDS.has(key)) change(interpreter, LINE_FIELDS.get(key)!, value);
  } else if (typeof value === "boolean") {
    if (key === "OP") change(interpreter, StateField.Stroke + InkField.Overprints, Number(value));
    const isForFills = key === "op" || (key === "OP" && settings.get("op") === null);
    if (isForFills) change(interpreter, StateField.Fill + InkField.Overprints, Number(value));
  } else if (key === "BM") {
    const blendMode = settings.list(key).map((name) => BLENDS.get(name as string)).find(Boolean) ?? "normal";
    change(interpreter, StateField.Blend, BLEND_MODES.indexOf(blendMode));
    page.needsIsolation ||= !PAPER_BLENDS.includes(blendMode);
  } else if (key === "SMask") {
    change(interpreter, StateField.SoftMask, value instanceof Dict ? page.handleOf(softMaskOf(interpreter, value)) : 0);
  } else if (key === "D" && Array.isArray(value)) {
    setDashes(interpreter, resolve(value[0]), Number(resolve(value[1])) || 0);
  } else if (key === "Font") {
    const [font, size] = settings.list(key);
    if (!(font instanceof Dict) || typeof size !== "number") throw new Damage("a font is missing");
    change(interpreter, StateField.Font, page.addressOf(font));
    change(interpreter, StateField.FontSize, size);
  } else if (key === "TR2" || (key === "TR" && !settings.entries.has("TR2"))) {
    const transfer = page.stores.transferOf(settings, key);
    change(interpreter, StateField.Transfer, transfer ? page.handleOf(transfer) : 0);
  }
}

function setDashes({ kernel, page }: Interpreter, pattern: Value, offset: number): void {
  const lengths = numbersOf(pattern) ?? [];
  page.spend(lengths.length);
  kernel.words(kernel.calls.dashSpace(lengths.length), lengths.length).set(lengths);
  kernel.calls.setDashes(lengths.length, offset);
}

/** The operator that chooses a colour in a device's space, or in what the resources put in its place. */
function choosing(device: string, ink: InkPlace): Operators<boolean>[string] {
  return (interpreter, { operands, count }) => {
    const space = interpreter.colorSpace(device);
    return choose(interpreter, ink, space, operands.slice(count - space.components, count) as number[]);
  };
}

function chooseSpace(interpreter: Interpreter, ink: InkPlace, { operands, count }: Operations): boolean {
  const space = interpreter.colorSpace(operands[count - 1] ?? null);
  return choose(interpreter, ink, space, space.isPattern ? undefined : space.initial);
}

function chooseInSpace(interpreter: Interpreter, ink: InkPlace, { operands, count }: Operations): boolean {
  const { page, state } = interpreter;
  const handle = state.words[ink + InkField.Space];
  const space = handle === Space.Gray ? GRAY : handle === Space.Rgb ? RGB : page.objectOf<ColorSpace>(handle);
  const given = operands.slice(0, count).filter((operand) => typeof operand === "number");
  const values = space.initial.map((initial, at) => given[at] ?? initial);
  if (typeof operands[count - 1] !== "string") return choose(interpreter, ink, space, values);
  choose(interpreter, ink, space, undefined);
  const dict = interpreter.resource("Pattern", operands[count - 1]);
  if (!(dict instanceof Dict)) throw new Damage("a pattern is missing");
  const tint = space.components > 0 ? { type: "solid", color: colorIn(space, values) } as const : BLACK;
  const pattern: PatternInk = {
    type: "pattern",
    dict,
    transform: interpreter.base.multiply(dict.matrix("Matrix")),
    tint,
  };
  change(interpreter, ink + InkField.Kind, page.handleOf(pattern));
  return true;
}

/** With no values, it leaves no mark. */
function choose(
  interpreter: Interpreter,
  ink: InkPlace,
  space: ColorSpace,
  values: readonly number[] | undefined,
): boolean {
  const fields = values && !space.isInvisible
    ? fieldsOfColor(colorIn(space, values), interpreter.page)
    : [InkKind.None];
  const handle = space === GRAY ? Space.Gray : space === RGB ? Space.Rgb : interpreter.page.handleOf(space);
  change(interpreter, ink + InkField.Space, handle);
  change(interpreter, ink + InkField.IsDeviceCmyk, Number(space.isDeviceCmyk ?? false));
  fields.forEach((value, at) => change(interpreter, ink + InkField.Kind + at, value));
  return true;
}
