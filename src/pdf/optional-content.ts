// Which layers of a PDF are off on paper: its default configuration, and then what each group says about printing.
import type { PdfDocument } from "./document.ts";
import { Dict, resolve, type Value } from "./file/objects.ts";

/** Terms of one visibility expression. Real ones have a few, and one that refers to itself has no end. */
const MOST_TERMS = 1000;

const configurations = new WeakMap<PdfDocument, Configuration | undefined>();

/** Whether content that belongs to a group, or to a membership dictionary, is left off the paper. */
export function isHidden(document: PdfDocument, membership: Value): boolean {
  return membership instanceof Dict && (configurationOf(document)?.hides(membership) ?? false);
}

/** Without this, readers pay no heed to what content says of its groups. */
export function hasOptionalContent(document: PdfDocument): boolean {
  return configurationOf(document) !== undefined;
}

function configurationOf(document: PdfDocument): Configuration | undefined {
  if (!configurations.has(document)) {
    const properties = document.catalog.dict("OCProperties");
    configurations.set(document, properties && new Configuration(properties.dict("D") ?? new Dict()));
  }
  return configurations.get(document);
}

class Configuration {
  readonly #isOnByDefault: boolean;
  readonly #intents: readonly Value[];
  /** The groups that it names, by their ids. */
  readonly #states = new Map<number, boolean>();
  readonly #answers = new Map<number, boolean>();
  #termsLeft = 0;

  constructor(settings: Dict) {
    this.#isOnByDefault = settings.name("BaseState") !== "OFF";
    this.#intents = intentsOf(settings);
    for (const group of dictsOf(settings, "ON")) this.#states.set(group.id, true);
    for (const group of dictsOf(settings, "OFF")) this.#states.set(group.id, false);
    for (const application of dictsOf(settings, "AS").filter((entry) => entry.name("Event") === "Print")) {
      const categories = application.list("Category").filter((category) => typeof category === "string");
      for (const group of dictsOf(application, "OCGs")) {
        const states = categories.map((category) => usageOf(group, category)).filter((state) => state !== undefined);
        if (states.length > 0) this.#states.set(group.id, states.every(Boolean));
      }
    }
  }

  hides(membership: Dict): boolean {
    const answer = this.#answers.get(membership.id) ?? !this.#shows(membership);
    if (membership.id !== 0) this.#answers.set(membership.id, answer);
    return answer;
  }

  #shows(membership: Dict): boolean {
    const isGroup = membership.name("Type") !== "OCMD" && !membership.entries.has("OCGs");
    if (isGroup) return this.#isOn(membership);
    this.#termsLeft = MOST_TERMS;
    const expressed = this.#evaluate(membership.get("VE"));
    if (expressed !== undefined) return expressed;
    const states = dictsOf(membership, "OCGs").map((group) => this.#isOn(group));
    if (states.length === 0) return true;
    switch (membership.name("P")) {
      case "AllOn":
        return !states.includes(false);
      case "AnyOff":
        return states.includes(false);
      case "AllOff":
        return !states.includes(true);
      default:
        return states.includes(true);
    }
  }

  /** It is undefined for an expression that says nothing. */
  #evaluate(term: Value): boolean | undefined {
    if (term instanceof Dict) return this.#isOn(term);
    this.#termsLeft--;
    if (!Array.isArray(term) || this.#termsLeft < 0) return undefined;
    const [operator, ...operands] = term.map(resolve);
    const states = operands.map((operand) => this.#evaluate(operand)).filter((state) => state !== undefined);
    if (states.length === 0) return undefined;
    if (operator === "Not") return !states[0];
    if (operator === "And") return !states.includes(false);
    return operator === "Or" ? states.includes(true) : undefined;
  }

  #isOn(group: Dict): boolean {
    const isHeeded = this.#intents.includes("All") ||
      intentsOf(group).some((intent) => intent === "All" || this.#intents.includes(intent));
    if (!isHeeded) return true;
    // Most readers obey a group's own word on printing even where the configuration does not ask them to.
    return usageOf(group, "Print") ?? this.#states.get(group.id) ?? this.#isOnByDefault;
  }
}

function usageOf(group: Dict, category: string): boolean | undefined {
  const state = group.dict("Usage")?.dict(category)?.name(`${category}State`);
  return state === undefined ? undefined : state !== "OFF";
}

function intentsOf(owner: Dict): Value[] {
  return owner.get("Intent") === null ? ["View"] : owner.list("Intent");
}

function dictsOf(owner: Dict, key: string): Dict[] {
  return owner.list(key).filter((item) => item instanceof Dict);
}
