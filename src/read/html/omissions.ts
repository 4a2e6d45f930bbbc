// What a page asks for that Platen does not do. Each kind gives one warning, which names them all.
import type { Warning } from "../../base/errors.ts";

/** The properties that would change the page, and are not followed. Any other means nothing on paper, or to a browser. */
const UNFOLLOWED =
  /^(writing-mode|text-orientation|filter|backdrop-filter|mask(-image)?|border-image(-source)?|shape-outside|zoom|text-emphasis.*|initial-letter|background-blend-mode|font-variation-settings|offset-path|position-anchor)$/;
const NOTHING = /^(none|normal|auto|initial|unset|inherit|0|1|100%|horizontal-tb|lr-tb|mixed)$/i;
const MAX_NAMES = 12;

export class Omissions {
  readonly #properties = new Set<string>();
  readonly #elements = new Set<string>();

  /** Hears of any property that is not followed. */
  check(property: string, value: string): void {
    if (UNFOLLOWED.test(property) && !NOTHING.test(value)) this.property(property);
  }

  property(name: string): void {
    this.#properties.add(name);
  }

  element(name: string): void {
    this.#elements.add(`<${name}>`);
  }

  warningsFor(name: string): Warning[] {
    const kinds = [
      ["ignored-css", this.#properties, "has CSS that Platen does not follow", "All its text is printed."],
      ["ignored-element", this.#elements, "has what only a browser runs or shows", "It prints without that."],
    ] as const;
    return kinds.filter(([, names]) => names.size > 0).map(([code, names, what, outcome]) => {
      const list = [...names].slice(0, MAX_NAMES).join(", ") + (names.size > MAX_NAMES ? " and more" : "");
      return { code, message: `The document ${name} ${what}: ${list}. ${outcome}` };
    });
  }
}
