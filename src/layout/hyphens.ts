// Where words may be broken. A language's patterns are loaded when it is first hyphenated.
import { show, type Warning } from "../base/errors.ts";
import { hasModule, loadModule } from "../host/assets.ts";
import { BoundedCache } from "../base/cache.ts";
import type { Hyphenator } from "../text/line-breaker.ts";

interface Patterns {
  hyphenateSync(word: string, options: { hyphenChar: string; html: boolean }): string;
}

/** A word that is no part of an address, a number or a name in code. Its first group is what comes before it. */
const WORD = /^([^\p{L}\p{N}]*)(\p{L}[\p{Ll}\p{Lo}\p{M}]{4,59})[^\p{L}\p{N}]*$/u;
const MIN_BEFORE = 2;
const MIN_AFTER = 3;

const hyphenators = new Map<string, Hyphenator | undefined>();

export function hyphenatorFor(language = "en", listener: { warn(warning: Warning): void }): Hyphenator | undefined {
  if (!hyphenators.has(language)) hyphenators.set(language, load(language));
  const hyphenator = hyphenators.get(language);
  if (hyphenator) return hyphenator;
  const message = `Words in ${show(language)} are not hyphenated, for lack of rules.`;
  listener.warn({ code: "no-hyphenation", message });
}

function load(language: string): Hyphenator | undefined {
  const tag = language.toLowerCase().replaceAll("_", "-");
  if (!/^[a-z\d-]+$/.test(tag)) return undefined;
  const name = [tag, tag.split("-")[0]].map((it) => `hyphen/${it}/index.js`).find(hasModule);
  if (!name) return undefined;
  const patterns = loadModule<Patterns>(name);
  const known = new BoundedCache<string, readonly number[]>(2 ** 20);
  return (text) => known.get(text) ?? known.set(text, pointsIn(text, patterns), 2 * text.length);
}

function pointsIn(text: string, patterns: Patterns): number[] {
  const [, before, word] = WORD.exec(text) ?? [];
  if (!word) return [];
  const points = [];
  let at = 0;
  for (const syllable of patterns.hyphenateSync(word, { hyphenChar: "-", html: false }).split("-")) {
    at += syllable.length;
    if (at >= MIN_BEFORE && at <= word.length - MIN_AFTER) points.push(before.length + at);
  }
  return points;
}
