// What a job may ask of an office printer, and of the person who stands at a one-sided one.
import { checkChoice, checkText, optionError } from "../base/check.ts";
import { ArgumentError } from "../base/errors.ts";

/** The value of an IPP attribute. A list is several values, and an object is a collection. */
export type AttributeValue = string | number | boolean | readonly AttributeValue[] | {
  readonly [member: string]: AttributeValue;
};

/** The pause between the two passes of a job in manual duplex. */
export interface StackTurn {
  /** How many sheets are in the stack. */
  readonly sheets: number;
  /** How to put it back, in plain words. */
  readonly instructions: string;
  /** Fires if the job is aborted meanwhile. */
  readonly signal: AbortSignal;
}

/** Finishing, holding, and two sides on a printer that has one. */
export interface OfficeOptions {
  /** IPP keywords such as "staple-top-left" and "punch", in a list or with commas. Corners are the reader's. */
  readonly finishings?: string | readonly string[];
  /** Digits that must be typed at the printer before it prints. One that cannot ask for them is sent nothing. */
  readonly pin?: string;
  /** Holds the job: "indefinite" until it is released, or another IPP keyword such as "night". */
  readonly hold?: string;
  /** Whose job it is. The default is the login's name, or the account's. */
  readonly user?: string;
  /** Further IPP attributes of the job, by name. */
  readonly attributes?: Readonly<Record<string, AttributeValue>>;
  /**
   * Prints the fronts, and then the backs. The callback resolves once the stack has been put back. `true` serves with
   * `side` or `dryRun`. `duplex` gives the edge, which is the long one by default.
   */
  readonly manualDuplex?: boolean | ((turn: StackTurn) => unknown);
  /** Makes just one pass of a job in manual duplex. */
  readonly side?: "fronts" | "backs";
  /** For manual duplex: the face of the paper in the tray that gets printed. By default it is the bin's opposite. */
  readonly feedFace?: "up" | "down";
}

const KEYWORD = /^[a-z][a-z0-9._-]{0,254}$/i;

export const OFFICE_CHECKS: Readonly<Record<keyof OfficeOptions, (name: string, value: never) => unknown>> = {
  finishings(name, value) {
    const isText = [value].flat().every((word) => typeof word === "string");
    if (isText && finishingsOf({ finishings: value }).every((word) => KEYWORD.test(word))) return;
    throw optionError(name, value, 'keywords such as "staple-top-left,punch"');
  },
  pin(name, value) {
    if (typeof value === "string" && /^\d{1,255}$/.test(value)) return;
    // The value is not shown, since it is a secret.
    throw new ArgumentError("invalid-option", `${name} must be a string of digits.`);
  },
  hold(name, value) {
    if (!/^[\w:-]+$/.test(checkText(name, value))) throw optionError(name, value, 'a keyword such as "indefinite"');
  },
  user(name, value) {
    if (checkText(name, value).trim() === "") throw optionError(name, value, "a name");
  },
  attributes(name, value: object) {
    const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
    if (!isRecord || !Object.keys(value).every((key) => KEYWORD.test(key))) {
      throw optionError(name, value, 'IPP attributes by name, as in { "job-priority": 80 }');
    }
  },
  manualDuplex(name, value) {
    if (!/^(boolean|function)$/.test(typeof value)) throw optionError(name, value, "true, false or a function");
  },
  side: (name, value) => checkChoice(name, value, ["fronts", "backs"]),
  feedFace: (name, value) => checkChoice(name, value, ["up", "down"]),
};

export function finishingsOf({ finishings = [] }: OfficeOptions): string[] {
  const words = [finishings].flat().flatMap((text) => text.split(",")).map((word) => word.trim().toLowerCase());
  return [...new Set(words)].filter((word) => word !== "" && word !== "none");
}

export function isManual({ manualDuplex, side }: OfficeOptions): boolean {
  return Boolean(manualDuplex || side);
}

export function isHeld({ hold = "no-hold" }: OfficeOptions): boolean {
  return hold.toLowerCase() !== "no-hold";
}
