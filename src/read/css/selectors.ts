// Selectors as tests of elements. What relates an element to others is remembered, so that a selector's time grows with
// the elements and not with the ways through them.
import { isTraversal, parse, type PseudoSelector, type Selector, SelectorType } from "npm:css-what@8.1.0";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { attributeTest, PSEUDO_CLASSES, type Test } from "./simple-selectors.ts";

export type { Test };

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

/** A map of all elements would take as long as the matching. */
const PLACE = Symbol("place");
type Placed = Element & { [PLACE]?: Place };

function placeOf(element: Placed): Place | undefined {
  return element[PLACE];
}

/** Readies a tree for selectors. Its elements must not move afterwards. */
export function addPlaces(parent: Element): void {
  if (parent.children.length === 1 && typeof parent.children[0] === "string") return;
  const siblings: Placed[] = childrenOf(parent);
  for (let index = 0; index < siblings.length; index++) {
    siblings[index][PLACE] = { parent, siblings, index };
    addPlaces(siblings[index]);
  }
}

const POSITION = /^(nth|nth-last|first|last|only)-(child|of-type)$/;
const FORMULA = /^(?:([+-]?)(\d*)n)?([+-]?\d+)?$/;

export class Selectors {
  readonly #ranksOfType = new WeakMap<Element, Rank>();

  /** `isXml` makes names sensitive to case, and `isQuirky` makes classes and ids not so. */
  constructor(private readonly isXml: boolean, private readonly isQuirky = false) {}

  /** @throws {SyntaxError} For a pseudo-element, or a pseudo-class that is unknown. */
  testOf(selector: readonly Selector[]): Test {
    const [first, ...rest] = compoundsOf(selector);
    return rest.reduce((before: Test, { combinator, parts }): Test => {
      const own = this.#compound(parts);
      const related = this.#behind(combinator!, before);
      return (element) => own(element) && related(element);
    }, this.#compound(first.parts));
  }

  readonly #parent: Step = (element) => placeOf(element)?.parent;
  readonly #previous: Step = (element) => this.#sibling(element, -1);
  readonly #next: Step = (element) => this.#sibling(element, 1);

  #sibling(element: Element, distance: number): Element | undefined {
    const place = placeOf(element);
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
    const tests = parts.filter(({ type }) => type !== "universal").map((part): Test => {
      if (part.type === "pseudo") return this.#pseudo(part);
      if (part.type === "attribute") return attributeTest(part, this.isXml, this.isQuirky);
      if (part.type !== "tag") throw new SyntaxError(part.type);
      const name = this.isXml ? part.name : part.name.toLowerCase();
      return (element) => element.name === name;
    });
    return tests.length === 1 ? tests[0] : (element) => tests.every((test) => test(element));
  }

  #pseudo({ name, data }: PseudoSelector): Test {
    if (name === "root" || name === "scope") return (element) => !placeOf(element);
    if (name === "lang" || name === "dir") {
      return this.#inherited(name, `${data}`.toLowerCase().replace(/["']/g, "").split(/\s*,\s*/));
    }
    if (Array.isArray(data)) {
      if (!/^(is|where|matches|not|has)$/.test(name)) throw new SyntaxError(name);
      const tests = data.map((selector) =>
        name === "has" ? this.#has(selector) : this.#forgiving(selector, name !== "not")
      );
      return (element) => tests.some((test) => test(element)) !== (name === "not");
    }
    const [, which, among] = POSITION.exec(name) ?? [];
    if (!which && PSEUDO_CLASSES.has(name)) return PSEUDO_CLASSES.get(name)!;
    if (!which) throw new SyntaxError(name);
    const [formula, others] = (data ?? "").split(/\s+of\s+(.*)/s);
    const counts = which.startsWith("nth") ? formulaOf(formula) : (rank: number): boolean => rank === 1;
    if (others) {
      return this.#amongThose(
        this.#pseudo({ type: SelectorType.Pseudo, name: "is", data: parse(others) }),
        counts,
        which.endsWith("last"),
      );
    }
    return (element) => {
      const { fromStart, fromEnd } = among === "child" ? this.#rankOf(element) : this.#rankOfType(element);
      return which === "only" ? fromStart + fromEnd === 2 : counts(which.endsWith("last") ? fromEnd : fromStart);
    };
  }

  #rankOf(element: Element): Rank {
    const { siblings = [element], index = 0 } = placeOf(element) ?? {};
    return { fromStart: index + 1, fromEnd: siblings.length - index };
  }

  #rankOfType(element: Element): Rank {
    if (!this.#ranksOfType.has(element)) {
      const siblings = placeOf(element)?.siblings ?? [element];
      const counts = new Map<string, number>();
      const ranks = siblings.map(({ name }) => counts.set(name, (counts.get(name) ?? 0) + 1).get(name)!);
      siblings.forEach((sibling, at) => {
        this.#ranksOfType.set(sibling, { fromStart: ranks[at], fromEnd: counts.get(sibling.name)! - ranks[at] + 1 });
      });
    }
    return this.#ranksOfType.get(element)!;
  }

  /** In `:is()`, a selector that cannot be read only matches nothing. */
  #forgiving(selector: readonly Selector[], forgives: boolean): Test {
    try {
      return this.testOf(selector);
    } catch (error) {
      if (!forgives || !(error instanceof SyntaxError)) throw error;
      return () => false;
    }
  }

  /** For the nearest element that has an attribute. */
  #inherited(name: "lang" | "dir", wanted: readonly string[]): Test {
    const holds: Test = remembered((element) => {
      const parent = this.#parent(element);
      const value = element.attributes[name]?.toLowerCase() ?? (parent ? undefined : name === "dir" ? "ltr" : "");
      return value === undefined ? holds(parent!) : wanted.some((one) => value === one || value.startsWith(`${one}-`));
    });
    return holds;
  }

  /** Counts only the siblings that pass a test. */
  #amongThose(test: Test, counts: (rank: number) => boolean, isFromEnd: boolean): Test {
    const ranks = new WeakMap<Element, number>();
    return (element) => {
      if (!test(element)) return false;
      if (!ranks.has(element)) {
        const those = (placeOf(element)?.siblings ?? [element]).filter(test);
        those.forEach((sibling, at) => ranks.set(sibling, isFromEnd ? those.length - at : at + 1));
      }
      return counts(ranks.get(element)!);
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
  const known = new WeakMap<Element, boolean>();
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
  const known = new WeakMap<Element, boolean>();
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
