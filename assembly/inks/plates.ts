// The plates of a page. Each is a grey surface whose tone is 255 where it has no ink, so the plain ways of painting and
// blending serve for inks too. A set of plates is a word with a bit for each.
import { Blend, BlendSpace, Colorant, MAX_SPOTS, Plates, Setting } from "../layout";
import { integer } from "../memory";
import { plateUse, settings } from "../page";

export const BLACK_PLATE = 3;
export const FIRST_SPOT = 4;
export const MAX_PLATES = FIRST_SPOT + MAX_SPOTS;
export const COLORED: u32 = 0b0111;
export const BLACK: u32 = 0b1000;
export const PROCESS: u32 = COLORED | BLACK;

export let allPlates: u32 = PROCESS;
/** The one that a separation shows. */
export let ownPlate = 0;
export let defaultSpace: BlendSpace = BlendSpace.Srgb;
let ownColorant = 0;

export function readPlates(): void {
  const spots = integer(settings, Setting.Spots);
  ownColorant = integer(settings, Setting.Plate);
  ownPlate = min(ownColorant, FIRST_SPOT);
  allPlates = (1 << FIRST_SPOT + (plateUse == Plates.Separation && (spots > 0 || ownPlate == FIRST_SPOT) ? 2 : min(spots, MAX_SPOTS))) - 1;
  defaultSpace = integer(settings, Setting.BlendSpace);
}

/** A separation has one plate for its own spot, and one for all others. A spot that is one too many has none. */
export function platesOf(colorant: i32): u32 {
  if (colorant == Colorant.All) return allPlates;
  if (colorant < Colorant.All) return 1 << colorant;
  if (plateUse == Plates.Separation) return 1 << (colorant == ownColorant ? FIRST_SPOT : FIRST_SPOT + 1);
  const place = colorant - Colorant.Spots;
  return place < MAX_SPOTS ? 1 << FIRST_SPOT + place : 0;
}

/** Whether a mode mixes cyan, magenta and yellow with one another. */
@inline
export function isNonSeparable(mode: Blend): bool {
  return mode >= Blend.Hue && mode <= Blend.Luminosity;
}

/** PDF's rules. In a mode that is not separable, the coloured plates are first painted apart. */
export function modeOn(plate: i32, mode: Blend): Blend {
  if (isNonSeparable(mode)) return plate == BLACK_PLATE && mode != Blend.Luminosity ? Blend.DestinationOver : Blend.Normal;
  return plate >= FIRST_SPOT && (mode == Blend.Difference || mode == Blend.Exclusion) ? Blend.Normal : mode;
}
