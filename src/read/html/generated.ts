// The property `content` (CSS Content 3, CSS GCPM 3).
import { type Element, textOf } from "../../base/xml/element.ts";
import type { PageFacts } from "../../layout/box/box.ts";
import { counterText } from "../../layout/counter-styles.ts";
import { split, type Token } from "../css/tokens.ts";
import type { Computed } from "../markup/computed.ts";
import type { Counters } from "../markup/counters.ts";

/** What content can refer to. */
export interface Facts {
  readonly counters: Counters;
  /** The page that it is made for, if it is made for each. */
  readonly page: PageFacts | undefined;
  /** Hears that it shows something of its page. */
  onPageUse(): void;
  /** A counter where an element stands, or its text, by a link to it. */
  targetCounter(href: string, name: string): number[];
  targetText(href: string): string;
}

// deno-fmt-ignore
const QUOTES: ReadonlyMap<string, string> = new Map(Object.entries({
  de: "„“‚‘", cs: "„“‚‘", pl: "„”«»", fr: "«»«»", es: "«»“”", it: "«»“”", ru: "«»„“", ja: "「」『』",
}));
const LEADERS: ReadonlyMap<string, string> = new Map([["dotted", "."], ["solid", "_"], ["space", " "]]);

export class Generator {
  /** How many quotes are open. */
  #quotes = 0;

  constructor(private readonly facts: Facts) {}

  /** The text of one item of a list of content, for an element or one of its pseudo-elements. */
  textOf(token: Token, element: Element, computed: Computed): string {
    const { facts } = this;
    if (token.type === "string") return token.text;
    if (token.type === "ident") return this.#quoteOf(token.name, computed);
    const args = split(token.args, ",").map(([first]) => first as Token | undefined);
    const word = (at: number, fallback = ""): string => args[at]?.text ?? fallback;
    const href = (): string =>
      args[0]?.name === "attr" ? this.textOf(args[0], element, computed) : args[0]?.args[0]?.text ?? word(0);
    const joined = (values: readonly number[], at: number): string =>
      values.map((value) => counterText(value, word(at + 1))).join(word(at));
    switch (token.name) {
      case "attr":
        return element.attributes[args[0]?.name ?? ""] ?? word(1);
      case "counter":
        return counterText(this.#valuesOf(word(0)).at(-1)!, word(1));
      case "counters":
        return joined(this.#valuesOf(word(0)), 1);
      case "target-counter":
        return facts.targetCounter(href(), word(1)).slice(-1).map((value) => counterText(value, word(2))).join("");
      case "target-counters":
        return joined(facts.targetCounter(href(), word(1)), 2);
      case "target-text":
        return facts.targetText(href());
      case "content":
        return this.#contentOf(word(0, "text"), element, computed);
      case "string": {
        facts.onPageUse();
        const value = facts.page?.running(word(0), word(1, "first"));
        return typeof value === "string" ? value : "";
      }
      default:
        return "";
    }
  }

  joined(tokens: readonly Token[], element: Element, computed: Computed): string {
    return tokens.map((token) => this.textOf(token, element, computed)).join("");
  }

  #contentOf(part: string, element: Element, computed: Computed): string {
    const pseudo = computed.pseudos?.get(part);
    if (part === "before" || part === "after") {
      return this.joined(pseudo?.own.content?.filter(({ name }) => name !== "content") ?? [], element, computed);
    }
    const text = textOf(element).replace(/\s+/g, " ").trim();
    return part === "first-letter" ? [...text][0] ?? "" : text;
  }

  #valuesOf(name: string): number[] {
    const { counters, page, onPageUse } = this.facts;
    if (name !== "page" && name !== "pages") return counters.valuesOf(name);
    onPageUse();
    return page ? [name === "page" ? page.number : page.lastNumber] : counters.valuesOf(name);
  }

  #quoteOf(name: string, { inherited, style }: Computed): string {
    const [, isSilent, side] = /^(no-)?(open|close)-quote$/.exec(name) ?? [];
    if (!side || (side === "close" && this.#quotes === 0)) return "";
    const quotes = inherited.quotes ?? [...QUOTES.get(style.text.language?.slice(0, 2).toLowerCase() ?? "") ?? "“”‘’"];
    const depth = side === "open" ? this.#quotes++ : --this.#quotes;
    return isSilent ? "" : quotes[Math.min(2 * depth, quotes.length - 2) + Number(side === "close")] ?? "";
  }
}

export function leaderOf({ args: [first] }: Token): string {
  return first?.type === "string" ? first.text : LEADERS.get(first?.name) ?? ".";
}
