// Manual pages are marked as on a typewriter: a letter over itself is bold, and one over "_" is underlined.

/** A stretch of a line, by its place in the plain text. */
export interface Emphasis {
  readonly start: number;
  readonly end: number;
  readonly bold: boolean;
  readonly underline: boolean;
}

/** A character, and those that are struck over it. */
// deno-lint-ignore no-control-regex
const COLUMN = /[^\x08](?:\x08+[^\x08])*/gu;

/** The text that shows, and its stretches, which cover it in order. */
export function readOverstrike(line: string): { text: string; stretches: Emphasis[] } {
  const stretches: Emphasis[] = [];
  let text = "";
  for (const [column] of line.matchAll(COLUMN)) {
    const strikes = column.split("\b").filter(Boolean);
    const shown = strikes.findLast((strike) => strike !== "_") ?? "_";
    const bold = strikes.filter((strike) => strike === shown).length > 1;
    const underline = shown !== "_" && strikes.includes("_");
    const last = stretches.at(-1);
    const start = last?.bold === bold && last.underline === underline ? stretches.pop()!.start : text.length;
    text += shown;
    stretches.push({ start, end: text.length, bold, underline });
  }
  return { text, stretches };
}

/** A terminal's colours and cursor moves, which logs are full of. */
// deno-lint-ignore no-control-regex
export const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]/g;
