// Finds the rules that apply to an element. Each rule is filed under the id, class or name that its selector ends in,
// so an element is tried only against rules that may match it.
import { parse, type Selector, SelectorType } from "npm:css-what@8.1.0";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Element } from "../../base/xml/element.ts";
import { Selectors, type Test } from "./selectors.ts";
import type { Declaration, Rule } from "./sheet.ts";

interface Candidate {
  readonly matches: Test;
  readonly specificity: number;
  /** Its place in the sheet. */
  readonly order: number;
  readonly declarations: readonly Declaration[];
}

const WEIGHTS = { id: 1e6, class: 1e3, name: 1 };
const ANY = "*";
/** In parts. No real selector is as long, and matching one recurses. */
const LONGEST_SELECTOR = 500;

export class Matcher {
  readonly #candidates = new Map<string, Candidate[]>();

  /** `isXml` makes names sensitive to case. */
  constructor(root: Element, rules: readonly Rule[], isXml: boolean) {
    const tests = new Selectors(root, isXml);
    for (const [order, { selectors, declarations }] of rules.entries()) {
      checkNotStopped();
      for (const selector of parsed(selectors, isXml)) {
        const matches = compiled(selector, tests);
        if (!matches) continue;
        const key = keyOf(selector);
        const specificity = specificityOf(selector);
        if (!this.#candidates.has(key)) this.#candidates.set(key, []);
        this.#candidates.get(key)!.push({ matches, specificity, order, declarations });
      }
    }
  }

  /** The declarations for an element, the weakest first, but for those that are important. */
  declarationsOf(element: Element): Declaration[] {
    checkNotStopped();
    const { id, class: classes } = element.attributes;
    const keys = new Set([ANY, element.name, `#${id}`, ...classes?.split(/\s+/).map((name) => `.${name}`) ?? []]);
    return [...keys]
      .flatMap((key) => this.#candidates.get(key)?.filter(({ matches }) => matches(element)) ?? [])
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
      .flatMap(({ declarations }) => declarations);
  }
}

/** CSS passes over a rule whose selector it cannot read. */
function parsed(selectors: string, isXml: boolean): Selector[][] {
  try {
    const list = parse(selectors).filter((selector) => sizeOf(selector) <= LONGEST_SELECTOR);
    return list.map((tokens) =>
      tokens.map((token) => token.type === "tag" && !isXml ? { ...token, name: token.name.toLowerCase() } : token)
    );
  } catch {
    return [];
  }
}

function sizeOf(selector: readonly Selector[]): number {
  const within = selector.flatMap((token) => token.type === "pseudo" && Array.isArray(token.data) ? token.data : []);
  return within.reduce((size, inner) => size + sizeOf(inner), selector.length);
}

/** It gives nothing for a pseudo-element, or a pseudo-class that is unknown. */
function compiled(selector: Selector[], tests: Selectors): Test | undefined {
  try {
    return tests.testOf(selector);
  } catch {
    return undefined;
  }
}

function keyOf(selector: readonly Selector[]): string {
  const simple = [SelectorType.Tag, SelectorType.Attribute, SelectorType.Pseudo, SelectorType.Universal];
  let key = ANY;
  for (const token of selector.slice(selector.findLastIndex(({ type }) => !simple.includes(type)) + 1)) {
    if (token.type === "tag" && key === ANY) key = token.name;
    if (token.type !== "attribute") continue;
    if (token.name === "id" && token.action === "equals") return `#${token.value}`;
    if (token.name === "class" && token.action === "element") key = `.${token.value}`;
  }
  return key;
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
