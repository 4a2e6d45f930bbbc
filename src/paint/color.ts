// Colours as callers give them, and their checking.
import { utf8 } from "../base/bytes.ts";
import { checkKeys, checkNumber, checkText, optionError } from "../base/check.ts";
import { type Color, isNeutral, parseColor, TRANSPARENT } from "../base/color/color.ts";
import {
  type Alternate,
  colorantsIn,
  knownColorant,
  MAX_INKS,
  MAX_NAME_BYTES,
  mixedColor,
  PROCESS,
} from "../base/color/inks.ts";
import type { GradientPaint } from "../record/values.ts";
import { inSteps } from "../base/color/ramps.ts";

/** An ink with a plate of its own. */
export interface SpotColor {
  /** Its name at the print shop, such as "PANTONE 185 C". "All" is on every plate, and "Black" is that process ink. */
  readonly spot: string;
  /** From 0 to 1. The default is 1, which is solid. */
  readonly tint?: number;
  /** A CSS colour that stands for the solid ink where it has no plate. Only "All" and the process inks need none. */
  readonly alternate?: string;
}

/** A CSS colour, or a spot. */
export type ColorLike = string | SpotColor;

type Stops = GradientPaint["stops"];

/** Inks do not mix as their looks do, so a gradient of inks has this many steps from each stop to the next. */
const STEPS = 4;

export function isSpotColor(value: unknown): value is SpotColor {
  return typeof value === "object" && value !== null && "spot" in value;
}

export function toColor(color: ColorLike): Color {
  if (!isSpotColor(color)) return parseColor(color);
  checkKeys("A spot colour", color, ["spot", "tint", "alternate"]);
  const name = checkText("spot", color.spot);
  if (!/^\P{Cc}+$/u.test(name) || !name.isWellFormed() || utf8(name).length > MAX_NAME_BYTES) {
    throw optionError("spot", name, `an ink's name of up to ${MAX_NAME_BYTES} bytes, with no control characters`);
  }
  const tint = checkNumber("tint", color.tint ?? 1, 0, 1);
  if (name === "None") return TRANSPARENT;
  return mixedColor([knownColorant(name) ?? { name, alternate: alternateOf(color) }], [tint]);
}

function alternateOf({ spot, alternate }: SpotColor): Alternate {
  const color = alternate === undefined ? undefined : parseColor(alternate);
  if (color?.alpha !== 1) {
    throw optionError(
      `The alternate of the spot "${spot}"`,
      alternate,
      'an opaque colour, such as "device-cmyk(0 1 0.8 0)"',
    );
  }
  if (color.inks) return { space: "cmyk", ramp: [[0, 0, 0, 0], color.inks.map(({ tint }) => tint)] };
  return { space: "srgb", ramp: [[1, 1, 1], [color.red, color.green, color.blue]] };
}

/** Gives all stops the same inks, where a grey is black ink. Beside any other colour in sRGB, inks count by their looks. */
export function inOneSpace(stops: Stops): Stops {
  if (!stops.some(({ color }) => color.inks)) return stops;
  const inksOf = ({ inks, red }: Color): NonNullable<Color["inks"]> =>
    inks ?? (red < 1 ? [{ name: "Black", tint: 1 - red }] : []);
  const hasCmyk = stops.some(({ color }) => color.space === "cmyk");
  const colorants = colorantsIn([hasCmyk ? PROCESS : [], ...stops.map(({ color }) => inksOf(color))]);
  const mixesAll = colorants.length > 1 && colorants.some(({ name }) => name === "All");
  if (mixesAll || colorants.length > MAX_INKS || stops.some(({ color }) => !color.inks && !isNeutral(color))) {
    return stops.map(({ offset, color: { inks: _, ...look } }) => ({ offset, color: { ...look, space: "srgb" } }));
  }
  const numbers = stops.map(({ offset, color }) => [
    offset,
    color.alpha,
    ...colorants.map(({ name }) => inksOf(color).find((ink) => ink.name === name)?.tint ?? 0),
  ]);
  return inSteps(numbers, STEPS).map(([offset, alpha, ...tints]) => ({
    offset,
    color: mixedColor(colorants, tints, alpha),
  }));
}
