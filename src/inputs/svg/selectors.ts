// CSS selectors, as far as a still picture needs them.
import type { Element } from "./tree.ts";

/** An element with its neighbours. */
export interface Place {
  readonly element: Element;
  readonly parent?: Place;
  readonly previous?: Place;
  readonly index: number;
  readonly isLast: boolean;
}

type Test = (place: Place) => boolean;

export interface Selector {
  readonly matches: Test;
  readonly specificity: number;
}

const TOKEN =
  /\s*([>+~])\s*|(\s+)|([.#]?)((?:[-\w\u0080-\uffff]|\\.)+|\*)|\[\s*([-\w]+)\s*(?:([~|^$*]?=)\s*("[^"]*"|'[^']*'|[^\]\s]*)\s*)?\]|:([-\w]+)(?:\(([^()]*)\))?/gy;
const LONGEST = 1000;
const ID = 1e6;
const CLASS = 1e3;

/** Gives undefined for one that is broken, or cannot match on paper, such as `:hover`. */
export function parseSelector(text: string): Selector | undefined {
  if (text.length === 0 || text.length > LONGEST) return undefined;
  let tests: Test[] = [];
  let specificity = 0;
  let length = 0;
  for (const [whole, combinator, space, sign, word, key, operator, value, pseudo, argument] of text.matchAll(TOKEN)) {
    length += whole.length;
    if (combinator || space) tests = [related(combinator ?? " ", allOf(tests))];
    else if (word !== "*") {
      const name = word?.replace(/\\(.)/g, "$1");
      let test: Test | undefined;
      if (pseudo) test = pseudoClass(pseudo, argument?.trim() ?? "");
      else if (key) test = hasAttribute(key, operator, value?.replace(/^["']|["']$/g, ""));
      else if (sign) test = sign === "#" ? hasAttribute("id", "=", name) : hasAttribute("class", "~=", name);
      else test = ({ element }) => element.name === name;
      if (!test) return undefined;
      tests.unshift(test);
      specificity += sign === "#" ? ID : sign === "" ? 1 : CLASS;
    }
  }
  return length === text.length ? { matches: allOf(tests), specificity } : undefined;
}

function allOf(tests: readonly Test[]): Test {
  return (place) => tests.every((test) => test(place));
}

function related(combinator: string, test: Test): Test {
  const step = combinator === ">" || combinator === " " ? "parent" : "previous";
  if (combinator === ">" || combinator === "+") return (place) => place[step] !== undefined && test(place[step]);
  // Without remembering, a long selector takes exponential time.
  const known = new WeakMap<Place, boolean>();
  return (place) => {
    const passed = [];
    let found: boolean | undefined;
    for (let other = place[step]; other && found === undefined; other = other[step]) {
      found = known.get(other) ?? (test(other) || undefined);
      passed.push(other);
    }
    for (const other of passed) known.set(other, found ?? false);
    return found ?? false;
  };
}

function hasAttribute(key: string, operator: string | undefined, wanted: string): Test {
  return ({ element }) => {
    const value = element.attributes[key];
    if (typeof value !== "string") return false;
    if (operator === "~=") return value.includes(wanted) && value.split(/\s+/).includes(wanted);
    if (operator === "|=") return value === wanted || value.startsWith(`${wanted}-`);
    if (operator === "^=") return value.startsWith(wanted);
    if (operator === "$=") return value.endsWith(wanted);
    return operator === "*=" ? value.includes(wanted) : operator === undefined || value === wanted;
  };
}

function pseudoClass(name: string, argument: string): Test | undefined {
  if (name === "root") return ({ parent }) => !parent;
  if (name === "first-child") return ({ index }) => index === 0;
  if (name === "last-child") return ({ isLast }) => isLast;
  if (name === "not") {
    const inner = parseSelector(argument);
    return inner && ((place) => !inner.matches(place));
  }
  const formula = argument.replace(/\s/g, "").replace("odd", "2n+1").replace("even", "2n");
  const match = name === "nth-child" && /^(?:([-+]?)(\d*)n)?([-+]?\d+)?$/.exec(formula);
  if (!match) return undefined;
  const period = match[2] === undefined ? 0 : Number(match[1] + (match[2] || 1));
  const first = Number(match[3] ?? 0);
  return ({ index }) => index + 1 === first || ((index + 1 - first) % period === 0 && (index + 1 - first) / period > 0);
}
