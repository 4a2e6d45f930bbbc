// Gives each element of a page its computed style, from the cascade. Elements that match the same rules under the same
// parent share one.
import type { Size } from "../../base/geometry/rect.ts";
import type { Element } from "../../base/xml/element.ts";
import { applyBlockStyle, computeTextStyle } from "../../layout/blocks/block-style.ts";
import type { BlockStyle, DocumentStyle } from "../../layout/blocks/blocks.ts";
import { baseOf, type Theme } from "../../layout/blocks/theme.ts";
import { type ImageValue, INITIAL, SOFT_BOTTOM, SOFT_TOP, type TextStyle } from "../../layout/box/style.ts";
import { isLanguage } from "../../text/language.ts";
import { Draft, type Environment } from "../css/draft.ts";
import { cascade, type Match, Matcher } from "../css/matcher.ts";
import { type Declaration, parseDeclarations, parseSheet, type StyleSheet } from "../css/sheet.ts";
import { Variables } from "../css/variables.ts";
import { type Computed, INITIAL_COMPUTED } from "../markup/computed.ts";
import { callersStyleOf, cellStyleOf, inheritedIn, type Styler, themeStyleOf } from "../markup/theming.ts";
import { adjust } from "./adjust.ts";
import { BASE_SHEET, BROWSER_SHEET, QUIRKS_SHEET, THEMED_SHEET } from "./default-sheets.ts";
import type { Fonts } from "./fonts.ts";
import { hintsOf } from "./hints.ts";
import type { Omissions } from "./omissions.ts";
import type { Mode } from "./parse.ts";

export interface Styling {
  readonly sheets: readonly StyleSheet[];
  readonly mode: Mode;
  /** Platen's look. Without one, it is a browser's, under the caller's own `style`. */
  readonly theme: Theme | undefined;
  readonly style: DocumentStyle;
  readonly viewport: Size;
  readonly fonts: Fonts;
  readonly omissions: Omissions;
  imageAt(url: string): ImageValue;
}

/** The styles of the elements that match the same rules: by their parents' styles, and by what else they depend on. */
interface Node {
  next?: Map<Match, Node>;
  styles?: WeakMap<Computed, Map<string, Computed>>;
}

const PSEUDOS = /^(before|after|marker|first-letter|placeholder)$/;
const NOWHERE = { width: 0, height: 0, supports: () => false };
/** What a browser's monospace font is of its others, at the same named size. */
const MONOSPACE_SIZE = 13 / 16;
const NO_ELEMENT: Element = { name: "", attributes: {}, children: [] };

export class CssStyler implements Styler {
  readonly environment: Environment;
  readonly #matcher: Matcher;
  /** How many of the sheets are the browser's. */
  readonly #given: number;
  readonly #variables: Variables;
  readonly #roots = new WeakMap<TextStyle, Computed>();
  readonly #top: Node = {};
  readonly #parsed = new Map<string, readonly Declaration[]>();

  constructor(private readonly root: Element, private readonly styling: Styling) {
    const { sheets, mode, theme, style, viewport, omissions, imageAt } = styling;
    const isQuirky = mode === "quirks" && !theme;
    const defaults = [BASE_SHEET, theme ? THEMED_SHEET : BROWSER_SHEET, ...isQuirky ? [QUIRKS_SHEET] : []].map((text) =>
      parseSheet(text, NOWHERE)
    );
    this.#given = defaults.length;
    this.#matcher = matcherOf([...defaults, ...sheets], mode === "quirks", this.#given);
    this.#variables = new Variables(new Map(sheets.flatMap(({ properties }) => [...properties])));
    const medium = theme ? INITIAL.text.size : computeTextStyle({ size: style.size }, INITIAL.text).size;
    this.environment = {
      medium,
      rem: medium,
      viewport,
      isQuirky: mode === "quirks",
      imageAt,
      omit: (...omitted) => omissions.check(...omitted),
    };
  }

  rootOf(given: TextStyle): Computed {
    if (this.#roots.has(given)) return this.#roots.get(given)!;
    const { theme, style, mode, fonts } = this.styling;
    const families = theme || style.font ? undefined : ["serif"];
    const browser = {
      ...INITIAL.text,
      language: given.language,
      isQuirky: mode === "quirks",
      hasTightLines: mode !== "standard",
    };
    const own = theme ? given : computeTextStyle(baseOf(style), browser);
    const text = families ? { ...own, font: fonts.find(families, 400, false).font } : own;
    const inherited = {
      ...INITIAL_COMPUTED.inherited,
      families,
      weight: text.bold ? 700 : 400,
      sizeFactor: theme ? undefined : 1,
      variables: this.#variables,
    };
    this.environment.rem = text.size;
    this.#roots.set(given, { ...INITIAL_COMPUTED, inherited, style: { ...INITIAL, display: "block", text } });
    return this.#roots.get(given)!;
  }

  styleOf(element: Element, parent: Computed): Computed {
    const matches = this.#matcher.matchesOf(element);
    let node = this.#top;
    for (const match of matches) {
      node.next ??= new Map();
      let next = node.next.get(match);
      if (!next) {
        next = {};
        node.next.set(match, next);
      }
      node = next;
    }
    const { name, attributes: { style = "", lang, href } } = element;
    const hints = hintsOf(element);
    const key = hints === "" && style === "" && lang === undefined && href === undefined
      ? name
      : `${name}\0${hints}\0${style}\0${lang}\0${href === undefined}`;
    node.styles ??= new WeakMap();
    let siblings = node.styles.get(parent);
    if (!siblings) {
      siblings = new Map();
      node.styles.set(parent, siblings);
    }
    let computed = siblings.get(key);
    if (!computed) {
      computed = this.#withPseudos(
        this.#compute(element, parent, matches.filter(({ pseudo }) => !pseudo), hints, style),
        matches,
      );
      siblings.set(key, computed);
    }
    if (element === this.root && name === "html") this.environment.rem = computed.style.text.size;
    return computed;
  }

  /** The page's own declarations for an element, for one that is not laid out here. */
  declarationsOf(element: Element): Declaration[] {
    return cascade(this.#matcher.matchesOf(element).filter(({ pseudo, sheet }) => !pseudo && sheet >= this.#given), []);
  }

  /** For what is no element, such as a page or a box in its margin. */
  styleFrom(declarations: readonly Declaration[], parent: Computed): Computed {
    return this.#computed(NO_ELEMENT, parent, [], declarations);
  }

  #withPseudos(computed: Computed, matches: readonly Match[]): Computed {
    const names = new Set(matches.flatMap(({ pseudo }) => pseudo && PSEUDOS.test(pseudo) ? pseudo : []));
    const pseudos = new Map<string, Computed>();
    for (const name of computed.style.display === "none" ? [] : names) {
      const own = matches.filter(({ pseudo }) => pseudo === name);
      const isGenerated = name === "before" || name === "after";
      // Most rules for these, such as those that reset all boxes, give no content.
      if (isGenerated && !own.some(({ rule }) => rule.declarations.some(({ property }) => property === "content"))) {
        continue;
      }
      const style = this.#compute(NO_ELEMENT, computed, own, "", "");
      if (!isGenerated || (style.own.content && style.style.display !== "none")) pseudos.set(name, style);
    }
    return pseudos.size > 0 ? { ...computed, pseudos } : computed;
  }

  #declarationsIn(text: string): readonly Declaration[] {
    if (!this.#parsed.has(text)) this.#parsed.set(text, parseDeclarations(text));
    return this.#parsed.get(text)!;
  }

  #compute(element: Element, parent: Computed, matches: readonly Match[], hints: string, style: string): Computed {
    const defaults = cascade(matches.filter(({ sheet }) => sheet < this.#given), []);
    const own = cascade(matches.filter(({ sheet }) => sheet >= this.#given), this.#declarationsIn(style));
    return this.#computed(element, parent, defaults, [...this.#declarationsIn(hints), ...own]);
  }

  /** The theme, or the caller's style, lies between the browser's declarations and the page's own. */
  #computed(
    element: Element,
    parent: Computed,
    defaults: readonly Declaration[],
    own: readonly Declaration[],
  ): Computed {
    const { theme, style: callers } = this.styling;
    const { name, attributes: { lang } } = element;
    const draft = new Draft(parent, this.environment, defaults);
    const { groups } = draft;
    const variables = (parent.inherited.variables ?? this.#variables).with([...defaults, ...own]);
    if (variables !== parent.inherited.variables) draft.writable("inherited").variables = variables;
    if (isLanguage(lang)) draft.writable("text").language = lang;
    const base = theme
      ? themeStyleOf(element, theme, parent) ?? cellStyleOf(name, theme)
      : callersStyleOf(element, callers);
    draft.apply(defaults, true);
    if (base) applyText(draft, base, parent);
    draft.apply(own, true);
    this.#chooseFont(draft, parent);
    draft.apply(defaults, false);
    if (theme || (this.environment.isQuirky && name !== "body")) {
      draft.writable("style").softMargins = SOFT_TOP | SOFT_BOTTOM;
    }
    if (base) {
      const style = Object.assign(draft.writable("style"), {
        text: groups.text,
        effects: groups.effects,
        arrangement: groups.arrangement,
      });
      applyBlockStyle(style, base);
      Object.assign(groups, { effects: style.effects, arrangement: style.arrangement });
    }
    draft.given.clear();
    draft.apply(own, false);
    adjust(draft, name, parent);
    const { style, text, arrangement, effects, inherited } = groups;
    return {
      style: { ...style, text, arrangement, effects },
      inherited: inheritedIn(name, inherited),
      own: groups.own,
      given: draft.given,
    };
  }

  #chooseFont(draft: Draft, { inherited: before, style: { text: around } }: Computed): void {
    const { inherited, text: { italic = false } } = draft.groups;
    const { families, weight, sizeFactor, caps, numerals, ligatures, settings } = inherited;
    if (
      caps !== before.caps || numerals !== before.numerals || ligatures !== before.ligatures ||
      settings !== before.settings
    ) {
      const features = { ...caps, ...numerals, ...ligatures, ...settings };
      draft.writable("text").features = Object.keys(features).length > 0 ? features : undefined;
    }
    if (sizeFactor !== undefined && !around.isThemed) {
      const size = sizeFactor * this.environment.medium *
        (families?.length === 1 && families[0] === "monospace" ? MONOSPACE_SIZE : 1);
      if (Math.abs(size - draft.groups.text.size) > 1e-9) draft.writable("text").size = size;
    }
    if (families === before.families && weight === before.weight && italic === (around.italic ?? false)) return;
    const choice = families && this.styling.fonts.find(families, weight, italic);
    Object.assign(draft.writable("text"), { bold: weight >= 600 && !choice?.isBold }, choice && { font: choice.font });
    if (choice?.toSigns !== inherited.toSigns) draft.writable("inherited").toSigns = choice?.toSigns;
  }
}

/** The last few, since a server prints with the same sheets again and again. */
const matchers: { sheets: readonly StyleSheet[]; isQuirky: boolean; matcher: Matcher }[] = [];
const KEPT_MATCHERS = 8;

function matcherOf(sheets: readonly StyleSheet[], isQuirky: boolean, given: number): Matcher {
  const known = matchers.find((it) =>
    it.isQuirky === isQuirky && it.sheets.length === sheets.length &&
    it.sheets.every((sheet, at) => sheet === sheets[at])
  );
  if (known) return known.matcher;
  matchers.unshift({ sheets, isQuirky, matcher: new Matcher(sheets, { isQuirky, given }) });
  matchers.splice(KEPT_MATCHERS);
  return matchers[0].matcher;
}

function applyText(draft: Draft, base: BlockStyle, parent: Computed): void {
  const around = base.size === undefined
    ? draft.groups.text
    : { ...draft.groups.text, size: parent.style.text.size || INITIAL.text.size };
  Object.assign(draft.writable("text"), computeTextStyle(base, around));
  const inherited = draft.writable("inherited");
  if (base.font !== undefined) inherited.families = undefined;
  if (base.size !== undefined) inherited.sizeFactor = undefined;
  if (base.bold !== undefined) inherited.weight = base.bold ? 700 : 400;
}
