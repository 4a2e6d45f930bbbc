// Which layers of a PDF are off: its default configuration, and then what each group says about its use.
import type { PdfDocument } from "./document.ts";
import { Dict, resolve, type Value } from "./file/objects.ts";

/** Terms of one visibility expression. Real ones have a few, and one that refers to itself has no end. */
const MAX_TERMS = 1000;

/** On paper, or on a screen. */
export type Medium = "Print" | "View";

const configurations = new WeakMap<PdfDocument, Record<Medium, Configuration> | undefined>();

/** Whether content that belongs to a group, or to a membership dictionary, does not show. */
export function isHidden(document: PdfDocument, membership: Value, medium: Medium = "Print"): boolean {
  return membership instanceof Dict && (configurationsOf(document)?.[medium].hides(membership) ?? false);
}

/** Without this, readers pay no heed to what content says of its groups. */
export function hasOptionalContent(document: PdfDocument): boolean {
  return configurationsOf(document) !== undefined;
}

function configurationsOf(document: PdfDocument): Record<Medium, Configuration> | undefined {
  if (!configurations.has(document)) {
    const properties = document.catalog.dict("OCProperties");
    const settings = properties?.dict("D") ?? new Dict();
    configurations.set(
      document,
      properties && { Print: new Configuration(settings, "Print"), View: new Configuration(settings, "View") },
    );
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

  constructor(settings: Dict, private readonly medium: Medium) {
    this.#isOnByDefault = settings.name("BaseState") !== "OFF";
    this.#intents = intentsOf(settings);
    for (const group of dictsOf(settings, "ON")) this.#states.set(group.id, true);
    for (const group of dictsOf(settings, "OFF")) this.#states.set(group.id, false);
    for (const application of dictsOf(settings, "AS").filter((entry) => entry.name("Event") === medium)) {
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
    this.#termsLeft = MAX_TERMS;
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
    const own = this.medium === "Print" ? usageOf(group, "Print") : undefined;
    return own ?? this.#states.get(group.id) ?? this.#isOnByDefault;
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
