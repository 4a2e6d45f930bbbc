// Finds the rules that apply to an element. Each rule is filed under the id, class or name that its selector ends in,
// so an element is tried only against rules that may match it, and the others are never parsed.
import { parse, type Selector } from "npm:css-what@8.1.0";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Element } from "../../base/xml/element.ts";
import { Selectors, type Test } from "./selectors.ts";
import { type Declaration, type Rule, splitSelectors, type StyleSheet } from "./sheet.ts";
import { unescaped } from "./tokens.ts";

/** One selector of a rule. */
interface Entry {
  readonly rule: Rule;
  readonly text: string;
  /** Its rule's place in the sheet. */
  readonly order: number;
  /** It is null if it cannot be read. */
  parsed?: Parsed | null;
}

interface Parsed {
  readonly selector: readonly Selector[];
  readonly pseudo: string | undefined;
  readonly specificity: number;
  /** Whether it asks only for a name and classes. */
  readonly isSimple: boolean;
}

export interface Match {
  readonly rule: Rule;
  /** The pseudo-element that it is for. */
  readonly pseudo: string | undefined;
  /** The place of its sheet among those given. */
  readonly sheet: number;
  readonly layer: number;
}

interface Candidate extends Match, Omit<Parsed, "pseudo"> {
  readonly matches: Test;
  readonly order: number;
}

const WEIGHTS = { id: 1e6, class: 1e3, name: 1 };
const ANY = "*";
/** In parts. No real selector is as long, and matching one recurses. */
const LONGEST_SELECTOR = 500;
/** Other browsers' own selectors make a whole rule void. */
const FOREIGN = /:-(moz|ms|o)-/;
const NAME = /(?:[\w\u0080-\uffff-]|\\[\da-f]{1,6} ?|\\.)+/iy;
const MAX_KINDS = 20_000;

const indexes = new WeakMap<StyleSheet, Map<string, Entry[]>>();

export class Matcher {
  readonly #selectors: Selectors;
  readonly #layers: Map<string, number>;
  readonly #candidates = new Map<Entry, Candidate | undefined>();
  #kinds = 0;
  /** By an element's name and classes. */
  readonly #byKind = new Map<string, Map<string, readonly Candidate[]>>();

  /** `isXml` makes names sensitive to case, and `isQuirky` makes classes and ids not so. The first `given` sheets are the browser's. */
  constructor(
    private readonly sheets: readonly StyleSheet[],
    private readonly mode: { isXml?: boolean; isQuirky?: boolean; given?: number },
  ) {
    this.#selectors = new Selectors(mode.isXml ?? false, mode.isQuirky);
    this.#layers = ranksOf(sheets.flatMap(({ layers }) => layers));
  }

  /** The weakest first. A match is the same object each time. */
  matchesOf(element: Element): Match[] {
    checkNotStopped();
    const { id, class: classes = "" } = element.attributes;
    const byClass = this.#byKind.get(element.name) ?? new Map<string, readonly Candidate[]>();
    let candidates = byClass.get(classes);
    if (!candidates) {
      const keys = new Set([
        ANY,
        element.name.toLowerCase(),
        ...classes.toLowerCase().split(/\s+/).map((name) => `.${name}`),
      ]);
      candidates = this.#sorted([...keys].flatMap((key) => this.#filedUnder(key))).filter(({ isSimple, matches }) =>
        !isSimple || matches(element)
      );
      if (++this.#kinds < MAX_KINDS) this.#byKind.set(element.name, byClass.set(classes, candidates));
    }
    const own = id ? this.#filedUnder(`#${id.toLowerCase()}`) : undefined;
    return (own?.length ? this.#sorted([...candidates, ...own]) : candidates).filter(({ isSimple, matches }) =>
      isSimple || matches(element)
    );
  }

  #sorted(candidates: Candidate[]): Candidate[] {
    const { given = 0 } = this.mode;
    return candidates.sort((a, b) =>
      Number(a.sheet >= given) - Number(b.sheet >= given) || a.layer - b.layer || a.specificity - b.specificity ||
      a.sheet - b.sheet || a.order - b.order
    );
  }

  #filedUnder(key: string): Candidate[] {
    return this.sheets.flatMap((sheet, at) =>
      indexOf(sheet).get(key)?.flatMap((entry) => this.#candidateOf(entry, at) ?? []) ?? []
    );
  }

  #candidateOf(entry: Entry, sheet: number): Candidate | undefined {
    if (this.#candidates.has(entry)) return this.#candidates.get(entry);
    checkNotStopped();
    entry.parsed ??= parsed(entry);
    const { rule, order } = entry;
    let candidate: Candidate | undefined;
    try {
      const layer = this.#layers.get(rule.layer) ?? this.#layers.size;
      if (entry.parsed) {
        candidate = {
          ...entry.parsed,
          rule,
          order,
          sheet,
          layer,
          matches: this.#selectors.testOf(entry.parsed.selector),
        };
      }
    } catch (error) {
      // It has a pseudo-class that is unknown.
      if (!(error instanceof SyntaxError)) throw error;
    }
    this.#candidates.set(entry, candidate);
    return candidate;
  }
}

/** The declarations of some matches and of an attribute `style`, the weakest first. */
export function cascade(matches: readonly Match[], own: readonly Declaration[]): Declaration[] {
  const all = [...matches.flatMap(({ rule }) => rule.declarations), ...own];
  if (!all.some(({ isImportant }) => isImportant)) return all;
  // Among those that are important, the earlier layer wins.
  const important = [...matches.toSorted((a, b) => b.layer - a.layer).flatMap(({ rule }) => rule.declarations), ...own];
  return [...all.filter(({ isImportant }) => !isImportant), ...important.filter(({ isImportant }) => isImportant)];
}

/** A layer ranks by when it was first named, and above those within it. */
function ranksOf(named: readonly string[]): Map<string, number> {
  const inner = new Map<string, Set<string>>();
  for (const layer of named) {
    for (let name = layer; name !== ""; name = name.slice(0, name.lastIndexOf("."))) {
      const outer = name.slice(0, name.lastIndexOf("."));
      inner.set(outer, (inner.get(outer) ?? new Set()).add(name));
    }
  }
  const ranks = new Map<string, number>();
  const add = (layer: string): void => {
    inner.get(layer)?.forEach(add);
    ranks.set(layer, ranks.size);
  };
  add("");
  return ranks;
}

function indexOf(sheet: StyleSheet): Map<string, Entry[]> {
  let index = indexes.get(sheet);
  if (index) return index;
  index = new Map();
  for (const [order, rule] of sheet.rules.entries()) {
    checkNotStopped();
    for (const text of splitSelectors(rule.selectors)) {
      const key = keyOf(text);
      if (!index.has(key)) index.set(key, []);
      index.get(key)!.push({ rule, text, order, parsed: undefined });
    }
  }
  indexes.set(sheet, index);
  return index;
}

/** In lower case. */
function keyOf(selector: string): string {
  let key = ANY;
  for (let at = 0, depth = 0; at < selector.length; at++) {
    const character = selector[at];
    if (character === "(" || character === "[") depth++;
    else if (character === ")" || character === "]") depth--;
    else if (depth > 0) at += Number(character === "\\");
    else if (character <= " " || character === ">" || character === "+" || character === "~" || character === "|") {
      key = ANY;
    } else {
      const isMarked = character === "." || character === "#" || character === ":";
      NAME.lastIndex = at + Number(isMarked);
      if (!NAME.test(selector)) continue;
      if (character !== ":" && key[0] !== "#") key = selector.slice(at, NAME.lastIndex);
      at = NAME.lastIndex - 1;
    }
  }
  return unescaped(key).toLowerCase();
}

/** CSS passes over a rule whose selector it cannot read. */
function parsed({ rule, text }: Entry): Parsed | null {
  try {
    const [all] = FOREIGN.test(rule.selectors) ? [] : parse(text);
    if (!all || sizeOf(all) > LONGEST_SELECTOR) return null;
    const last = all.at(-1)!;
    const pseudo = last.type === "pseudo-element" ? last.name : undefined;
    const selector = pseudo ? all.slice(0, -1) : all;
    const isSimple = selector.every((token) =>
      token.type === "tag" || token.type === "universal" || (token.type === "attribute" && token.name === "class")
    );
    return { selector, pseudo, specificity: specificityOf(selector) + Number(pseudo !== undefined), isSimple };
  } catch {
    return null;
  }
}

function sizeOf(selector: readonly Selector[]): number {
  const within = selector.flatMap((token) => token.type === "pseudo" && Array.isArray(token.data) ? token.data : []);
  return within.reduce((size, inner) => size + sizeOf(inner), selector.length);
}

function specificityOf(selector: readonly Selector[]): number {
  return selector.reduce((sum, token) => sum + weightOf(token), 0);
}

function weightOf(token: Selector): number {
  if (token.type === "tag") return WEIGHTS.name;
  // The parser marks the short forms, #id and .class, in this way.
  if (token.type === "attribute") {
    return token.name === "id" && token.ignoreCase === "quirks" ? WEIGHTS.id : WEIGHTS.class;
  }
  if (token.type !== "pseudo" || token.name === "where") return 0;
  return Array.isArray(token.data) ? Math.max(0, ...token.data.map(specificityOf)) : WEIGHTS.class;
}
