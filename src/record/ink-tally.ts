// The inks of a recording, as its recorder learns of them.
import { Colorant as ColorantId } from "../../assembly/layout.ts";
import { type Colorant, KNOWN_COLORANTS } from "../base/color/inks.ts";
import type { PressProfile } from "../image/press.ts";
import type { InkUse, Resources } from "./recording.ts";

const KNOWN_NUMBERS = new Map(KNOWN_COLORANTS.map(({ name }, number) => [name, number]));

export class InkTally implements InkUse {
  hasInks = false;
  overprints = false;
  blendsInInks = false;
  outputIntent: PressProfile | undefined;
  readonly spots: Colorant[] = [];
  readonly #numbers = new Map<string, number>();

  /** A spot is known by its name, so the first alternate that a name comes with holds. */
  readonly numberOf = ({ name, alternate }: Colorant): number => {
    this.hasInks = true;
    const known = KNOWN_NUMBERS.get(name) ?? this.#numbers.get(name);
    if (known !== undefined) return known;
    this.#numbers.set(name, ColorantId.Spots + this.spots.length);
    return ColorantId.Spots + this.spots.push({ name, alternate }) - 1;
  };

  /** Gives the new number of each of the other's spots. */
  add(other: InkUse & Partial<Pick<Resources, "spots">>): number[] {
    this.hasInks ||= other.hasInks;
    this.overprints ||= other.overprints;
    this.blendsInInks ||= other.blendsInInks;
    this.outputIntent ??= other.outputIntent;
    return other.spots?.map(this.numberOf) ?? [];
  }
}
