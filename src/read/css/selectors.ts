// Selectors as tests of elements. css-select tests an element by itself. What relates it to others is done here, where
// each answer is remembered, so that a selector's time grows with the elements and not with the ways through them.
import { compile, type Options } from "npm:css-select@7.0.0";
import { isTraversal, type PseudoSelector, type Selector, SelectorType } from "npm:css-what@8.1.0";
import { childrenOf, type Element, elementsOf, textOf } from "../../base/xml/element.ts";

export type Test = (element: Element) => boolean;

type Node = Element | string;
type Step = (element: Element) => Element | undefined;

/** Counted from 1 at each end. */
interface Rank {
  readonly fromStart: number;
  readonly fromEnd: number;
}

interface Place {
  readonly parent: Element;
  readonly siblings: Element[];
  readonly index: number;
}

/** What cannot happen on paper. */
const NEVER = ["focus", "focus-visible", "focus-within", "target"];
/** css-select's own, which read all the text within an element. */
const NOT_CSS = /^i?contains$/;
const POSITION = /^(nth|nth-last|first|last|only)-(child|of-type)$/;
const FORMULA = /^(?:([+-]?)(\d*)n)?([+-]?\d+)?$/;

export class Selectors {
  readonly #places = new Map<Node, Place>();
  readonly #ranksOfType = new Map<Element, Rank>();
  readonly #options: Options<Node, Element>;

  /** `isXml` makes names sensitive to case. */
  constructor(root: Element, isXml: boolean) {
    for (const parent of elementsOf(root)) {
      const siblings = childrenOf(parent);
      siblings.forEach((child, index) => this.#places.set(child, { parent, siblings, index }));
    }
    const pseudos = Object.fromEntries(NEVER.map((name) => [name, (): boolean => false]));
    this.#options = { xmlMode: isXml, adapter: this.#adapter(), pseudos, relativeSelector: false };
  }

  /** It throws for a pseudo-element, or a pseudo-class that is unknown. */
  testOf(selector: readonly Selector[]): Test {
    const [first, ...rest] = compoundsOf(selector);
    return rest.reduce((before: Test, { combinator, parts }): Test => {
      const own = this.#compound(parts);
      const related = this.#behind(combinator!, before);
      return (element) => own(element) && related(element);
    }, this.#compound(first.parts));
  }

  readonly #parent: Step = (element) => this.#places.get(element)?.parent;
  readonly #previous: Step = (element) => this.#sibling(element, -1);
  readonly #next: Step = (element) => this.#sibling(element, 1);

  #sibling(element: Element, distance: number): Element | undefined {
    const place = this.#places.get(element);
    return place?.siblings[place.index + distance];
  }

  /** Whether an element stands so to an earlier one that passes `test`. */
  #behind(combinator: SelectorType, test: Test): Test {
    if (combinator === SelectorType.Descendant) return anyAlong(this.#parent, test);
    if (combinator === SelectorType.Sibling) return anyAlong(this.#previous, test);
    if (combinator === SelectorType.Child) return oneStep(this.#parent, test);
    if (combinator === SelectorType.Adjacent) return oneStep(this.#previous, test);
    throw new SyntaxError(combinator);
  }

  /** The same toward a later one, for `:has()`. */
  #ahead(combinator: SelectorType, test: Test): Test {
    if (combinator === SelectorType.Sibling) return anyAlong(this.#next, test);
    if (combinator === SelectorType.Adjacent) return oneStep(this.#next, test);
    const isDeep = combinator === SelectorType.Descendant;
    const holds: Test = remembered((element) => childrenOf(element).some((it) => test(it) || (isDeep && holds(it))));
    return holds;
  }

  #has(selector: readonly Selector[]): Test {
    const compounds = compoundsOf(selector).filter(({ combinator, parts }) => combinator || parts.length > 0);
    return compounds.reduceRight((after: Test, { combinator = SelectorType.Descendant, parts }): Test => {
      const own = this.#compound(parts);
      return this.#ahead(combinator, (element) => own(element) && after(element));
    }, () => true);
  }

  #compound(parts: readonly Selector[]): Test {
    const plain: Selector[] = [];
    const tests: Test[] = [];
    for (const part of parts) {
      const test = part.type === "pseudo" ? this.#pseudo(part) : undefined;
      if (test) tests.push(test);
      else plain.push(part);
    }
    if (plain.length > 0) tests.unshift(compile<Node, Element>([plain], this.#options));
    return tests.length === 1 ? tests[0] : (element) => tests.every((test) => test(element));
  }

  /** It gives nothing for one that is css-select's to test. */
  #pseudo({ name, data }: PseudoSelector): Test | undefined {
    if (NOT_CSS.test(name)) throw new SyntaxError(name);
    if (Array.isArray(data)) {
      if (!/^(is|where|matches|not|has)$/.test(name)) throw new SyntaxError(name);
      const tests = data.map((selector) => name === "has" ? this.#has(selector) : this.testOf(selector));
      return (element) => tests.some((test) => test(element)) !== (name === "not");
    }
    const [, which, among] = POSITION.exec(name) ?? [];
    if (!which) return undefined;
    const counts = which.startsWith("nth") ? formulaOf(data ?? "") : (rank: number): boolean => rank === 1;
    return (element) => {
      const { fromStart, fromEnd } = among === "child" ? this.#rankOf(element) : this.#rankOfType(element);
      return which === "only" ? fromStart + fromEnd === 2 : counts(which.endsWith("last") ? fromEnd : fromStart);
    };
  }

  #rankOf(element: Element): Rank {
    const { siblings = [element], index = 0 } = this.#places.get(element) ?? {};
    return { fromStart: index + 1, fromEnd: siblings.length - index };
  }

  #rankOfType(element: Element): Rank {
    if (!this.#ranksOfType.has(element)) {
      const siblings = this.#places.get(element)?.siblings ?? [element];
      const counts = new Map<string, number>();
      const ranks = siblings.map(({ name }) => counts.set(name, (counts.get(name) ?? 0) + 1).get(name)!);
      siblings.forEach((sibling, at) => {
        this.#ranksOfType.set(sibling, { fromStart: ranks[at], fromEnd: counts.get(sibling.name)! - ranks[at] + 1 });
      });
    }
    return this.#ranksOfType.get(element)!;
  }

  #adapter(): Options<Node, Element>["adapter"] {
    return {
      isTag: (node) => typeof node !== "string",
      getAttributeValue: ({ attributes }, name) => attributes[name],
      hasAttrib: ({ attributes }, name) => attributes[name] !== undefined,
      getName: ({ name }) => name,
      getChildren: (node) => typeof node === "string" ? [] : node.children,
      getParent: (node) => this.#parent(node) ?? null,
      getSiblings: (node) => this.#places.get(node)?.siblings ?? [node],
      getText: (node) => typeof node === "string" ? node : textOf(node),
      removeSubsets: (nodes) => nodes,
    };
  }
}

/** Each has the combinator that comes before it. */
function compoundsOf(selector: readonly Selector[]): { combinator?: SelectorType; parts: Selector[] }[] {
  const compounds: ReturnType<typeof compoundsOf> = [{ parts: [] }];
  for (const token of selector) {
    if (isTraversal(token)) compounds.push({ combinator: token.type, parts: [] });
    else compounds.at(-1)!.parts.push(token);
  }
  return compounds;
}

function remembered(test: Test): Test {
  const known = new Map<Element, boolean>();
  return (element) => known.get(element) ?? known.set(element, test(element)).get(element)!;
}

function oneStep(step: Step, test: Test): Test {
  return (element) => {
    const other = step(element);
    return other !== undefined && test(other);
  };
}

/** Whether any number of steps leads to an element that passes. It loops, since siblings are too many to recurse. */
function anyAlong(step: Step, test: Test): Test {
  const known = new Map<Element, boolean>();
  return (element) => {
    const passed = [];
    let answer: boolean | undefined;
    for (let other = step(element); other && answer === undefined; other = step(other)) {
      answer = known.get(other) ?? (test(other) || undefined);
      passed.push(other);
    }
    for (const other of passed) known.set(other, answer ?? false);
    return answer ?? false;
  };
}

/** Whether a rank is An+B for some n from 0. */
function formulaOf(given: string): (rank: number) => boolean {
  const text = given.replace(/\s/g, "").toLowerCase();
  const found = text && FORMULA.exec(text === "odd" ? "2n+1" : text === "even" ? "2n" : text);
  if (!found) throw new SyntaxError(given);
  const [, sign, digits, offset = "0"] = found;
  const step = digits === undefined ? 0 : Number(sign + (digits || "1"));
  return (rank) => step === 0 ? rank === +offset : (rank - +offset) % step === 0 && (rank - +offset) / step >= 0;
}
