// What label and receipt printers can be told.
import { checkBoolean, checkChoice, checkInteger, optionError } from "../base/check.ts";
import { type Length, POINTS_PER_UNIT, toPoints } from "../base/geometry/length.ts";

/** For ZPL and ESC/POS. What a job leaves out stays as the printer has it. */
export interface ThermalOptions {
  /** In ZPL: how dark it prints, from 0 to 30. */
  readonly darkness?: number;
  /** In ZPL: inches a second, from 1 to 14. */
  readonly printSpeed?: number;
  /** In ZPL: how the printer finds each label's start. A roll is "continuous" by default. */
  readonly mediaTracking?: "gap" | "mark" | "continuous";
  /** How the paper is cut after each page. ESC/POS has "partial" by default. In ZPL, either kind uses the cutter. */
  readonly cut?: "none" | "partial" | "full";
  /** In ESC/POS: blank paper after each page. The default is 0 before a cut, and else 15 mm, to reach the tear bar. */
  readonly feed?: Length;
  /** In ESC/POS: opens the cash drawer at the job's end. */
  readonly openDrawer?: boolean;
}

const MAX_FEED = 1000 * POINTS_PER_UNIT.mm;

export const THERMAL_CHECKS: Readonly<Record<keyof ThermalOptions, (name: string, value: never) => unknown>> = {
  darkness: (name, value) => checkInteger(name, value, 0, 30),
  printSpeed: (name, value) => checkInteger(name, value, 1, 14),
  mediaTracking: (name, value) => checkChoice(name, value, ["gap", "mark", "continuous"]),
  cut: (name, value) => checkChoice(name, value, ["none", "partial", "full"]),
  feed(name, value) {
    const points = toPoints(value);
    if (points < 0 || points > MAX_FEED) throw optionError(name, value, "a length from 0 to 1000mm");
  },
  openDrawer: checkBoolean,
};

export const THERMAL_NAMES = Object.keys(THERMAL_CHECKS) as readonly (keyof ThermalOptions)[];
