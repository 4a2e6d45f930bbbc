// The inks of a press: the four of the process, and spots.
import { fromCmyk } from "./cmyk.ts";
import type { Color } from "./color.ts";
import type { Triple } from "./spaces.ts";

/** What stands for a spot where that ink is not to be had. */
export interface Alternate {
  /** The space of its colours, each of which has four numbers or three, from 0 to 1. */
  readonly space: "cmyk" | "srgb";
  /** Two or more colours, for tints in equal steps from 0 to 1. */
  readonly ramp: readonly (readonly number[])[];
}

/** What one plate of a press prints with. */
export interface Colorant {
  /** "Cyan", "Magenta", "Yellow", "Black", "All" for every plate, or a spot's name. */
  readonly name: string;
  /** Only a spot has one. */
  readonly alternate?: Alternate;
}

/** Some of one ink. */
export interface Ink extends Colorant {
  /** From 0 (none) to 1 (solid). */
  readonly tint: number;
}

/** How colours that a press cannot print are brought into its range. Only "relative" has black point compensation. */
export type RenderingIntent = "perceptual" | "relative" | "saturation" | "absolute";

/** In the order of their numbers. */
export const RENDERING_INTENTS: readonly RenderingIntent[] = ["perceptual", "relative", "saturation", "absolute"];
export const PROCESS: readonly Colorant[] = ["Cyan", "Magenta", "Yellow", "Black"].map((name) => ({ name }));
export const ALL: Colorant = { name: "All" };
/** In the order of the kernel's `Colorant`. */
export const KNOWN_COLORANTS: readonly Colorant[] = [...PROCESS, ALL];
/** In one colour or image. It is the most that PDF allows. */
export const MAX_INKS = 32;
/** The longest name of PDF and PostScript, in bytes. */
export const MAX_NAME_BYTES = 127;

export function knownColorant(name: string): Colorant | undefined {
  return KNOWN_COLORANTS.find((colorant) => colorant.name === name);
}

export function isCmyk(colorants: readonly Colorant[]): boolean {
  return colorants.length === PROCESS.length && PROCESS.every(({ name }, at) => colorants[at].name === name);
}

export function inkColor(colorants: readonly Colorant[], tints: ArrayLike<number>, look: Triple, alpha = 1): Color {
  const inks = colorants.map((colorant, at) => ({ ...colorant, tint: tints[at] }));
  return { space: isCmyk(colorants) ? "cmyk" : "spot", red: look[0], green: look[1], blue: look[2], alpha, inks };
}

/** With the look that the inks have on coated paper. */
export function mixedColor(colorants: readonly Colorant[], tints: readonly number[], alpha = 1): Color {
  const process = [0, 0, 0, 0];
  let filter = [1, 1, 1];
  for (const [at, colorant] of colorants.entries()) {
    const { space, values } = standInFor(colorant, tints[at]);
    if (space === "srgb") filter = filter.map((channel, index) => channel * values[index]);
    else for (const [plate, tint] of values.entries()) process[plate] += tint * (1 - process[plate]);
  }
  const [red, green, blue] = fromCmyk(process[0], process[1], process[2], process[3]);
  return inkColor(colorants, tints, [red * filter[0], green * filter[1], blue * filter[2]], alpha);
}

/** A tint of any ink, in CMYK or in sRGB. */
export function standInFor(
  { name, alternate }: Colorant,
  tint: number,
): { space: Alternate["space"]; values: number[] } {
  if (!alternate) {
    const own = name === ALL.name ? "Black" : name;
    return { space: "cmyk", values: PROCESS.map((plate) => plate.name === own ? tint : 0) };
  }
  const { space, ramp } = alternate;
  const place = tint * (ramp.length - 1);
  const step = Math.min(Math.floor(place), ramp.length - 2);
  return { space, values: ramp[step].map((value, at) => value + (ramp[step + 1][at] - value) * (place - step)) };
}

/** Each name once, in the order of its first use. */
export function colorantsIn(lists: readonly (readonly Colorant[])[]): Colorant[] {
  const byName = new Map<string, Colorant>();
  for (const { name, alternate } of lists.flat()) {
    if (!byName.has(name)) byName.set(name, alternate ? { name, alternate } : { name });
  }
  return [...byName.values()];
}

/** For a list that comes from a file. */
export function areColorants(list: unknown): list is Colorant[] {
  return Array.isArray(list) && list.every(isColorant) && colorantsIn([list]).length === list.length;
}

function isColorant(value: Colorant | null): boolean {
  if (typeof value?.name !== "string" || value.name === "") return false;
  if (knownColorant(value.name)) return value.alternate === undefined;
  const { space, ramp } = value.alternate ?? {};
  const isColor = (values: readonly number[]): boolean =>
    Array.isArray(values) && values.length === (space === "cmyk" ? 4 : 3) &&
    values.every((channel) => typeof channel === "number" && channel >= 0 && channel <= 1);
  return (space === "cmyk" || space === "srgb") && Array.isArray(ramp) && ramp.length >= 2 && ramp.every(isColor);
}
