// Checks of callers' arguments. JavaScript callers have no compiler to do it for them.
import { ArgumentError, show } from "./errors.ts";

/** The error for options that cannot be had, in words of its own. */
export function refusal(message: string): ArgumentError {
  return new ArgumentError("invalid-option", message);
}

/** The error for an option whose value is not what `expected` describes. */
export function optionError(name: string, value: unknown, expected: string): ArgumentError {
  return refusal(`${name} cannot be ${show(value)}. Give ${expected}.`);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw optionError(name, value, `one of: ${choices.join(", ")}`);
  return value as T;
}

export function checkNumber(name: string, value: unknown, min = -Infinity, max = Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= min && value <= max) return value;
  throw optionError(name, value, `a number${describeRange(min, max)}`);
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value) && value > 0) return value;
  throw optionError(name, value, "a number above 0");
}

export function checkInteger(name: string, value: unknown, min: number, max = Infinity): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw optionError(name, value, `a whole number${describeRange(min, max)}`);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw optionError(name, value, "true or false");
  return value;
}

export function checkText(name: string, value: unknown): string {
  if (typeof value !== "string") throw optionError(name, value, "a string");
  return value;
}

/** Refuses options that do not exist, since a misspelt one would otherwise be ignored in silence. */
export function checkKeys(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw optionError(`${owner}'s options`, options, "an object");
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new ArgumentError("invalid-option", `${owner} has no option ${show(key)}. It has: ${known.join(", ")}.`);
  }
}

function describeRange(min: number, max: number): string {
  if (min === -Infinity) return "";
  return max === Infinity ? ` of ${min} or more` : ` from ${min} to ${max}`;
}
