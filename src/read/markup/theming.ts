// Platen's own look for elements. Markdown without HTML needs no more than this, and so loads no CSS.
import type { Element } from "../../base/xml/element.ts";
import { applyBlockStyle, computeTextStyle, mergeStyles } from "../../layout/blocks/block-style.ts";
import type { BlockStyle, DocumentStyle } from "../../layout/blocks/blocks.ts";
import { listStyleOf } from "../../layout/blocks/list.ts";
import type { Theme } from "../../layout/blocks/theme.ts";
import {
  type Display,
  INITIAL,
  SOFT_BOTTOM,
  SOFT_TOP,
  type Style,
  type TextStyle,
  type Writable,
} from "../../layout/box/style.ts";
import { isLanguage } from "../../text/language.ts";
import { type Computed, type Inherited, INITIAL_COMPUTED } from "./computed.ts";
import { BLOCK, CONTENTS, FORMULA, isList, levelOf, VALUE } from "./names.ts";

export interface Styler {
  /** The style of the outermost element's parent. */
  rootOf(text: TextStyle): Computed;
  styleOf(element: Element, parent: Computed): Computed;
}

type Kind = Exclude<keyof Theme, "headings" | "cells">;

// deno-fmt-ignore
const KINDS: ReadonlyMap<string, Kind> = new Map(Object.entries({
  p: "paragraph", pre: "code", table: "table", blockquote: "quote", li: "item", hr: "rule", code: "inlineCode",
  kbd: "inlineCode", samp: "inlineCode", tt: "inlineCode",
} as const));
/** In ems. */
export const SCRIPT_SIZE = 0.7;

/** What the theme says of an element. */
export function themeStyleOf({ name, attributes }: Element, theme: Theme, parent: Computed): BlockStyle | undefined {
  const level = levelOf(name);
  if (level) return theme.headings[level - 1];
  if (isList(name)) return listStyleOf(theme, parent.inherited.lists);
  if (name === "a") return attributes.href === undefined ? undefined : theme.link;
  if (name === "code" && parent.style.text.whiteSpace === "preserve") return undefined;
  return KINDS.has(name) ? theme[KINDS.get(name)!] : undefined;
}

/** The same for a page that was designed for a browser, which takes only what the caller says. */
export function callersStyleOf({ name, attributes }: Element, style: DocumentStyle): BlockStyle | undefined {
  const level = levelOf(name);
  if (level) {
    return style.heading || style.headings ? mergeStyles(style.heading, style.headings?.[level - 1]) : undefined;
  }
  return isList(name)
    ? style.list
    : name === "a"
    ? attributes.href === undefined ? undefined : style.link
    : style[KINDS.get(name)!];
}

/** What an element hands down because of its name alone. */
export function inheritedIn(name: string, inherited: Inherited): Inherited {
  if (isList(name)) return { ...inherited, lists: inherited.lists + 1 };
  return (name === "td" || name === "th") && (!inherited.isInCell || inherited.lists > 0)
    ? { ...inherited, lists: 0, isInCell: true }
    : inherited;
}

/** What the theme says of the text of a table's cells. */
export function cellStyleOf(name: string, { cells }: Theme): BlockStyle | undefined {
  if (name !== "td" && name !== "th") return undefined;
  const { font, size, bold, italic, underline, strikeOut, color, lineHeight } = {
    ...cells.style,
    ...name === "th" ? cells.headerStyle : {},
  };
  return { font, size, bold, italic, underline, strikeOut, color, lineHeight };
}

const BLOCKS = `div p h1 h2 h3 h4 h5 h6 ul ol blockquote pre hr ${CONTENTS} ${BLOCK}`;
// deno-fmt-ignore
const DISPLAYS: ReadonlyMap<string, Display> = new Map([
  ...BLOCKS.split(" ").map((name) => [name, "block"] as const), ["li", "list-item"], ["table", "table"],
  ["thead", "table-header-group"], ["tbody", "table-row-group"], ["tr", "table-row"], ["td", "table-cell"],
  ["th", "table-cell"],
]);
const TEXTS: ReadonlyMap<string, Partial<TextStyle>> = new Map<string, Partial<TextStyle>>([
  ["strong", { bold: true }],
  ["th", { bold: true }],
  ["em", { italic: true }],
  ["s", { strikeOut: true }],
  ["pre", { whiteSpace: "preserve" }],
  [VALUE, { whiteSpace: "preserve" }],
]);

const stylers = new WeakMap<Theme, Styler>();

/** For the elements that Markdown itself makes. */
export function plainStylerOf(theme: Theme): Styler {
  if (!stylers.has(theme)) stylers.set(theme, new PlainStyler(theme));
  return stylers.get(theme)!;
}

class PlainStyler implements Styler {
  readonly #known = new WeakMap<Computed, Map<string, Computed>>();
  readonly #roots = new WeakMap<TextStyle, Computed>();

  constructor(private readonly theme: Theme) {}

  rootOf(text: TextStyle): Computed {
    if (!this.#roots.has(text)) {
      this.#roots.set(text, { ...INITIAL_COMPUTED, style: { ...INITIAL, display: "block", text } });
    }
    return this.#roots.get(text)!;
  }

  styleOf(element: Element, parent: Computed): Computed {
    const { name, attributes: { align, href, display } } = element;
    const key = align === undefined && href === undefined && display === undefined
      ? name
      : `${name} ${align} ${href === undefined} ${display}`;
    let siblings = this.#known.get(parent);
    if (!siblings) {
      siblings = new Map();
      this.#known.set(parent, siblings);
    }
    if (!siblings.has(key)) siblings.set(key, this.#compute(element, parent));
    return siblings.get(key)!;
  }

  #compute(element: Element, parent: Computed): Computed {
    const { name, attributes: { align, display, lang } } = element;
    const base = themeStyleOf(element, this.theme, parent) ?? cellStyleOf(name, this.theme);
    const own = {
      ...TEXTS.get(name),
      ...align && { align: align as TextStyle["align"] },
      ...isLanguage(lang) && { language: lang },
    };
    const around = Object.keys(own).length > 0 ? { ...parent.style.text, ...own } : parent.style.text;
    const style: Writable<Style> = {
      ...INITIAL,
      display: name === FORMULA && display === "block" ? "block" : DISPLAYS.get(name) ?? "inline",
      text: base ? computeTextStyle(base, around) : around,
      softMargins: SOFT_TOP | SOFT_BOTTOM,
      yields: true,
    };
    if (base) applyBlockStyle(style, base);
    return { style, inherited: inheritedIn(name, parent.inherited), own: INITIAL_COMPUTED.own };
  }
}
