// What a page asks for that Platen does not do. Each kind gives one warning, which names them all.
import type { Warning } from "../../base/errors.ts";
import type { Longhands } from "./longhands.ts";

/** The properties that are followed. */
const FOLLOWED =
  "(margin|padding)-(top|right|bottom|left)|border-(top|right|bottom|left)-(width|color)|border-radius|" +
  "font-(size|weight|style|family|variant)|color|background-color|text-(decoration|align|indent|transform)|" +
  "line-height|direction|letter-spacing|hyphens|white-space|list-style-type|visibility|" +
  "display|float|position|(max-|min-)?(width|height)|" +
  "box-sizing|break-(before|after|inside)|vertical-align|column-(count|gap)|content";
/** Those that mean nothing on paper, belong to a layout that has its own warning, or ask for what we do anyway. */
const IDLE =
  "-.*|mso-.*|cursor|transition.*|animation.*|user-select|pointer-events|outline.*|overflow.*|scroll.*|z-index|" +
  "top|right|bottom|left|inset|clear|flex.*|grid.*|(row-)?gap|align-.*|justify-.*|place-.*|order|word-(wrap|break)|" +
  "text-(rendering|size-adjust|overflow|wrap|decoration-.*|underline-.*)|" +
  "font-(display|kerning|smooth|stretch|variant-.*)|" +
  "color-(scheme|adjust)|print-color-adjust|border-(collapse|spacing)|table-layout|orphans|widows|" +
  "tab-size|resize|zoom|counter-.*|object-fit|" +
  "appearance|will-change|unicode-bidi|list-style-position|background-(size|repeat|position|clip)";
const KNOWN = new RegExp(`^(${FOLLOWED}|${IDLE})$`);
const NOTHING = /^(none|normal|auto|initial|unset|inherit|0|1|solid|hidden)$/;
const MAX_NAMES = 12;

export class Omissions {
  readonly #layouts = new Set<string>();
  readonly #properties = new Set<string>();
  readonly #elements = new Set<string>();

  layout(name: string): void {
    this.#layouts.add(name);
  }

  property(name: string): void {
    this.#properties.add(name);
  }

  element(name: string): void {
    this.#elements.add(`<${name}>`);
  }

  /** Notes those of an element's properties that are not followed. */
  check(longhands: Longhands): void {
    for (const [property, value] of longhands) {
      if (/^border-\w+-style$/.test(property) && !NOTHING.test(value)) {
        this.property(`${value} borders, which print solid`);
      } else if (!KNOWN.test(property) && !NOTHING.test(value)) this.property(property);
      else if (/\b(calc|min|max|clamp)\(/.test(value)) this.property("calc()");
    }
    const isShifted = ["top", "right", "bottom", "left"].some((side) => !NOTHING.test(longhands.get(side) ?? "0"));
    if (longhands.get("position") === "relative" && isShifted) this.layout("position");
  }

  warningsFor(name: string): Warning[] {
    const kinds = [
      [
        "unsupported-layout",
        this.#layouts,
        "uses layout that Platen does not do",
        "Those parts print one under another.",
      ],
      ["ignored-css", this.#properties, "has CSS that Platen does not follow", "All its text is printed."],
      ["ignored-element", this.#elements, "has what only a browser runs or shows", "It prints without that."],
    ] as const;
    return kinds.filter(([, names]) => names.size > 0).map(([code, names, what, outcome]) => {
      const list = [...names].slice(0, MAX_NAMES).join(", ") + (names.size > MAX_NAMES ? " and more" : "");
      return { code, message: `The document ${name} ${what}: ${list}. ${outcome}` };
    });
  }
}
