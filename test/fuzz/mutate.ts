// Seeded damage to bytes and text.
import type { Random } from "../support/scenes.ts";

// deno-fmt-ignore
export const ODD_NUMBERS: readonly number[] = [
  0, -0, 1, -1, 0.5, 2, 3, 7, 255, 256, 32767, 65536, 1e5, -1e5, 2 ** 24, 2 ** 31, -(2 ** 31), 2 ** 32, 1e11, -1e11,
  1e-3, 1e-9, 1e-40, 1e-300, 5e-324, 1e39, 1e300, -1e300, NaN, Infinity,
];
// deno-fmt-ignore
const ODD_WORDS = [
  "", " ", ",", ".", "-", "+", "e", "%", "/", "(", ")", '"', "'", "\n", "\r", "\0", "\t", ";", "x", "#", "<", "&", "!",
  "\ud800", "😀", "א", "İ", "constructor", "__proto__", "none", "9".repeat(400), "A1:XFD1048576",
];

/** Changes a few bytes among the first `reach`, and sometimes cuts the end off. */
export function mutateBytes(random: Random, given: Uint8Array, reach = given.length): Uint8Array {
  const bytes = Uint8Array.from(given);
  for (let count = 1 + random.below(4); count > 0; count--) {
    const at = random.below(Math.min(reach, bytes.length));
    bytes.fill(random.pick([0, 1, 127, 128, 255, random.below(256)]), at, at + random.pick([1, 1, 1, 2, 4]));
  }
  return random.chance(0.1) ? bytes.slice(0, random.below(bytes.length)) : bytes;
}

export function oddWord(random: Random): string {
  return random.chance(0.5) ? String(random.pick(ODD_NUMBERS)) : random.pick(ODD_WORDS);
}

/** Replaces, adds or repeats a few of the words, numbers and marks of one of the samples. */
export function mutateText(random: Random, samples: readonly string[]): string {
  const split = (): string[] => random.pick(samples).match(/[\d.]+|[a-z]+|[^]/gi) ?? [];
  const tokens = split();
  for (let count = random.below(4); count > 0; count--) {
    const word = random.chance(0.7) ? oddWord(random) : random.pick(split());
    tokens.splice(random.below(tokens.length + 1), random.below(2), word.repeat(random.pick([1, 1, 1, 2, 50])));
  }
  return tokens.join("");
}
