// A line of text in up to three parts, at the top or the bottom of a page.
import { checkKeys, checkText, optionError } from "../base/check.ts";

/** A line of text, centred or in three parts. Its fields, such as `{page}` and `{pages}`, are filled in. */
export type RunningText = string | { readonly left?: string; readonly center?: string; readonly right?: string };

export type RunningParts = Exclude<RunningText, string>;

export const PARTS = ["left", "center", "right"] as const;

export function checkRunningText(name: string, text: unknown): void {
  if (typeof text === "string") return;
  checkKeys(name, text as object, PARTS);
  for (const [part, value] of Object.entries(text as object)) if (value !== undefined) checkText(part, value);
}

/** In a string, a bar parts left from right, and two part left, centre and right. A backslash keeps one as it is. */
export function partsOf(name: string, text: RunningText): RunningParts {
  checkRunningText(name, text);
  if (typeof text !== "string") return text;
  const parts = text.split(/(?<!\\)\|/).map((part) => part.replaceAll("\\|", "|").trim());
  if (parts.length > PARTS.length) throw optionError(name, text, 'at most "left|centre|right"; write \\| for a bar');
  if (parts.length === 1) return { center: parts[0] };
  return { left: parts[0], center: parts.length === 3 ? parts[1] : undefined, right: parts.at(-1) };
}

export function hasField(text: RunningText, field: string): boolean {
  return JSON.stringify(text).includes(`{${field}}`);
}

/** Braces around any other word stay as they are. */
export function fillFields(text: string, fields: Readonly<Record<string, string | number>>): string {
  return text.replace(/\{(\w+)\}/g, (whole, name) => Object.hasOwn(fields, name) ? `${fields[name]}` : whole);
}

export type Edge = "header" | "footer";
