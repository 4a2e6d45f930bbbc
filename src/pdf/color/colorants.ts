// The inks of Separation and DeviceN spaces, and what stands for each of them alone.
import { latin1 } from "../../base/bytes.ts";
import { type Alternate, type Colorant, isCmyk, knownColorant, MAX_INKS } from "../../base/color/inks.ts";
import type { Value } from "../file/objects.ts";
import { clamp } from "./functions.ts";
import type { ColorSpace, SpaceInks } from "./spaces.ts";

interface Substitution {
  readonly alternate: ColorSpace;
  /** From all the tints to a colour in the alternate space. */
  transform(tints: readonly number[]): readonly number[];
  alone(name: string): ColorSpace | undefined;
}

const STEPS = 32;
const UNSEEN = 0.25 / 255;

/** It is undefined for a space that has too many, or whose spots cannot be told alone, and which then has only its look. */
export function inksOfNames(names: readonly Value[], substitution: Substitution): SpaceInks | undefined {
  if (names.length > MAX_INKS) return undefined;
  const texts = names.map((name) => typeof name === "string" ? textOfName(name) : "None");
  const places = [...texts.keys()].filter((at) =>
    texts[at] !== "None" && texts[at] !== "" && texts.indexOf(texts[at]) === at
  );
  const colorants: Colorant[] = [];
  for (const place of places) {
    const name = texts[place];
    const known = knownColorant(name);
    const stated = known ? undefined : substitution.alone(names[place] as string)?.inks?.colorants[0].alternate;
    if (!known && !stated && hasLookInNones(texts, substitution)) return undefined;
    colorants.push(known ?? { name, alternate: stated ?? alternateOf(place, names.length, substitution) });
  }
  if (places.length === 0) return undefined;
  return { colorants, places, tintsOf: (values) => places.map((place) => clamp(values[place], 0, 1)) };
}

/** Photoshop's duotones carry their look beside their tints, in components that are named None. */
function hasLookInNones(names: readonly string[], { transform }: Substitution): boolean {
  const [without, within] = [0, 0.5].map((value) => transform(names.map((name) => name === "None" ? value : 0.5)));
  return without.some((value, at) => value !== within[at]);
}

/** A name is UTF-8. One that is not keeps a character for each byte, so that it stays apart from others. */
function textOfName(name: string): string {
  const text = new TextDecoder().decode(latin1(name));
  return text.includes("\ufffd") ? name : text;
}

function alternateOf(place: number, count: number, { alternate, transform }: Substitution): Alternate {
  const inks = alternate.inks && isCmyk(alternate.inks.colorants) ? alternate.inks : undefined;
  const ramp = Array.from({ length: STEPS + 1 }, (_, step) => {
    const values = transform(Array.from({ length: count }, (_, at) => at === place ? step / STEPS : 0));
    return inks ? inks.tintsOf(values) : alternate.toRgb(values);
  });
  const [none, solid] = [ramp[0], ramp[STEPS]];
  const isStraight = ramp.every((color, step) =>
    color.every((value, at) => Math.abs(none[at] + (solid[at] - none[at]) * step / STEPS - value) <= UNSEEN)
  );
  return { space: inks ? "cmyk" : "srgb", ramp: isStraight ? [none, solid] : ramp };
}
