// Gives each element of a document its style.
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Guard } from "../../host/turn-guard.ts";
import type { DocumentStyle } from "../../layout/flow/blocks.ts";
import { computeTextStyle, lengthOf } from "../../layout/flow/computed-style.ts";
import { BASE_TEXT, baseOf, DEFAULT_THEME, type Theme, themeWith } from "../../layout/flow/theme.ts";
import type { Element } from "../../base/xml/element.ts";
import type { Declaration } from "../css/sheet.ts";
import type { Origin } from "../references.ts";
import { Fonts } from "./fonts.ts";
import { longhandsOf } from "./longhands.ts";
import { Omissions } from "./omissions.ts";
import type { Sheets } from "./sheets.ts";
import { compute, type Computed, type Styling } from "./style.ts";

const KINDS: ReadonlyMap<string, Exclude<keyof Theme, "headings" | "cells">> = new Map(
  Object.entries({ p: "paragraph", pre: "code", table: "table", blockquote: "quote", ul: "list", ol: "list" } as const),
);

export class Styler implements Styling {
  readonly fonts: Fonts;
  readonly omissions: Omissions = new Omissions();
  rem: number;
  /** That of the outermost element's parent. */
  readonly root: Computed;
  sheets: Sheets | undefined;
  readonly #theme: Theme;
  /** Without a sheet, like elements under one parent share a style. */
  readonly #plain = new WeakMap<Computed, Map<string, Computed>>();

  /** `styles` are the document's, the weakest first. */
  constructor(private readonly origin: Origin, styles: readonly DocumentStyle[], private readonly guard: Guard) {
    const { size, color } = styles.reduce((computed, style) => computeTextStyle(baseOf(style), computed), BASE_TEXT);
    this.fonts = new Fonts(origin);
    this.rem = size;
    this.#theme = styles.reduce(themeWith, DEFAULT_THEME);
    // deno-fmt-ignore
    this.root = {
      size, color: typeof color === "string" ? color : "black", families: undefined, weight: 400, italic: false,
      align: undefined, alignsBlocks: false, lineDepth: undefined, whiteSpace: "normal", transform: "none",
      marker: undefined, isHidden: false, variables: {}, display: "block", stacksChildren: false, text: {}, box: {},
      longhands: undefined,
    };
  }

  /** The libraries for CSS load only for a tree that has some. */
  async prepare(tree: Element, elements: readonly Element[]): Promise<void> {
    const holders = elements.filter(holdsSheet);
    if (holders.length === 0 && (this.sheets || !elements.some(({ attributes }) => attributes.style))) return;
    const { loadSheets } = await import("./sheets.ts");
    const { origin, fonts, omissions, guard } = this;
    this.sheets = await loadSheets(tree, holders, { origin, fonts, omissions, guard });
  }

  /** A pseudo-element comes with its `own` declarations. */
  styleOf(element: Element, parent: Computed, own?: readonly Declaration[]): Computed {
    checkNotStopped();
    const key = own || this.sheets ? undefined : plainKeyOf(element);
    if (key === undefined) return this.#compute(element, parent, own);
    if (!this.#plain.has(parent)) this.#plain.set(parent, new Map());
    const siblings = this.#plain.get(parent)!;
    if (!siblings.has(key)) siblings.set(key, this.#compute(element, parent));
    return siblings.get(key)!;
  }

  #compute(element: Element, parent: Computed, own?: readonly Declaration[]): Computed {
    const cascaded = own ? undefined : this.sheets?.cascade(element, parent.variables);
    const { declarations = own, variables = parent.variables } = cascaded ?? {};
    const kind = KINDS.get(element.name);
    const level = levelOf(element);
    const { size } = kind ? this.#theme[kind] : level ? this.#theme.headings[level - 1] : {};
    const defaultSize = size === undefined ? parent.size : lengthOf(size, parent.size, parent.size);
    const style = compute(element, longhandsOf(element, declarations), parent, { defaultSize, variables }, this);
    if (element.name === "html") this.rem = style.size;
    return style;
  }
}

/** Names all that an element's style depends on, if it has only the attributes that Markdown gives. */
function plainKeyOf({ name, attributes }: Element): string | undefined {
  let key = name;
  for (const attribute in attributes) {
    if (attribute !== "href" && attribute !== "align") return undefined;
    key += attribute === "href" ? " href" : ` align=${attributes.align}`;
  }
  return name === "html" ? undefined : key;
}

export function holdsSheet({ name, attributes }: Element): boolean {
  return name === "style" || (name === "link" && /^\s*stylesheet\s*$/i.test(attributes.rel ?? ""));
}

export function levelOf({ name }: Element): number | undefined {
  return name.length === 2 && name[0] === "h" && name[1] >= "1" && name[1] <= "6" ? Number(name[1]) : undefined;
}
