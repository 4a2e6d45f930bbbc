// The Unicode bidirectional algorithm. Text with no right-to-left character never loads it.
import { loadModule } from "../host/assets.ts";

interface Bidi {
  getEmbeddingLevels(text: string, direction?: string): { levels: Uint8Array; paragraphs: { level: number }[] };
  getBidiCharTypeName(character: string): string;
}

/** The blocks of right-to-left scripts, the high surrogates of those beyond U+FFFF, and the right-to-left controls. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;
/** bidi-js reads a code unit at a time, so a surrogate pair is swapped for two characters of its type. */
const STAND_INS: Record<string, string> = {
  R: "\u05d0",
  AL: "\u0627",
  AN: "\u0660",
  EN: "0",
  ET: "$",
  NSM: "\u0300",
  BN: "\u2060",
  ON: "!",
};

let loaded: Bidi | undefined;

function analyse(text: string, direction: string): ReturnType<Bidi["getEmbeddingLevels"]> {
  loaded ??= loadModule<() => Bidi>("bidi-js/dist/bidi.js")();
  const bidi = loaded;
  const standIn = (pair: string): string => (STAND_INS[bidi.getBidiCharTypeName(pair)] ?? "a").repeat(2);
  return bidi.getEmbeddingLevels(text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, standIn), direction);
}

/** The level of each code unit of a line, which is odd for right to left. Undefined if all of it runs left to right. */
export function embeddingLevels(line: string, direction: "auto" | "ltr" | "rtl"): Uint8Array | undefined {
  return isAllRightward(line, direction) ? undefined : analyse(line, direction).levels;
}

export function isAllRightward(text: string, direction: "auto" | "ltr" | "rtl"): boolean {
  return direction !== "rtl" && !RIGHT_TO_LEFT.test(text);
}

export function isRightToLeft(paragraph: string, direction: "auto" | "ltr" | "rtl"): boolean {
  if (direction !== "auto") return direction === "rtl";
  return RIGHT_TO_LEFT.test(paragraph) && analyse(paragraph, direction).paragraphs[0].level === 1;
}

/** Puts runs from the order of reading into the order from left to right, in place (rule L2). */
export function reorderVisually(runs: { readonly level: number }[]): void {
  for (let level = runs.reduce((max, run) => Math.max(max, run.level), 0); level > 0; level--) {
    for (let start = 0; start < runs.length; start++) {
      let end = start;
      while (end < runs.length && runs[end].level >= level) end++;
      for (let i = start, j = end - 1; i < j; i++, j--) [runs[i], runs[j]] = [runs[j], runs[i]];
      start = end;
    }
  }
}
