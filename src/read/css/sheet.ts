// Style sheets as flat lists of rules, for paper. A rule's declarations are read only if it comes to match.
import { BoundedCache } from "../../base/cache.ts";
import { LimitError } from "../../base/errors.ts";
import { isSupported, matchesMedia, type Medium } from "./conditions.ts";
import { type Statement, statementsOf } from "./tokens.ts";

export interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly isImportant: boolean;
}

export class Rule {
  #declarations: readonly Declaration[] | string;

  /** `selectors` has one or more, with commas. `layer` names its layer after those around that, or is empty. */
  constructor(readonly selectors: string, body: readonly Declaration[] | string, readonly layer = "") {
    this.#declarations = body;
  }

  get declarations(): readonly Declaration[] {
    if (typeof this.#declarations === "string") this.#declarations = parseDeclarations(this.#declarations);
    return this.#declarations;
  }
}

export interface PageRule {
  readonly rule: Rule;
  /** The rules of its margins, whose selectors are names such as "bottom-center". */
  readonly boxes: readonly Rule[];
}

export interface Import {
  readonly href: string;
  readonly layer: string;
}

export interface StyleSheet {
  readonly imports: Import[];
  readonly rules: Rule[];
  readonly pageRules: PageRule[];
  readonly fontFaces: (readonly Declaration[])[];
  /** What `@property` says of each variable. */
  readonly properties: Map<string, { readonly inherits: boolean; readonly initial: string | undefined }>;
  /** In the order in which they are first named. */
  readonly layers: string[];
  /** The names of the at-rules that were passed over, such as "keyframes". */
  readonly skipped: Set<string>;
}

const IMPORT =
  /^(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^)\s]*))\s*\)?\s*(layer(?:\(([^)]*)\))?)?\s*(?:supports\((?:[^()]|\([^()]*\))*\))?(.*)$/is;
const IMPORTANT = /!\s*important$/i;
/** Of rules within rules, and of a selector that nesting has made. */
const MAX_DEPTH = 32;
const LONGEST_SELECTOR = 2 ** 16;

/** A server prints the same sheets again and again. */
const known = new BoundedCache<string, { setting: string; sheet: StyleSheet }>(2 ** 25);
let unnamedLayers = 0;

/** `layer` is the one that it is imported into. What it gives is shared. */
export function parseSheet(text: string, medium: Medium, layer = ""): StyleSheet {
  const setting = `${medium.width} ${medium.height} ${layer}`;
  const earlier = known.get(text);
  if (earlier?.setting === setting) return earlier.sheet;
  const sheet: StyleSheet = {
    imports: [],
    rules: [],
    pageRules: [],
    fontFaces: [],
    properties: new Map(),
    layers: [],
    skipped: new Set(),
  };
  addStatements(sheet, statementsOf(text), { medium, layer, parent: undefined, depth: 0 });
  return known.set(text, { setting, sheet }, 8 * text.length).sheet;
}

interface Within {
  readonly medium: Medium;
  readonly layer: string;
  /** The selectors of the rule around. */
  readonly parent: string | undefined;
  readonly depth: number;
}

function addStatements(sheet: StyleSheet, statements: readonly Statement[], within: Within): void {
  const { layer, parent, depth } = within;
  if (depth > MAX_DEPTH) {
    throw new LimitError("limit-exceeded", `A style sheet's rules are nested over ${MAX_DEPTH} deep.`);
  }
  let own: Declaration[] | undefined;
  for (const statement of statements) {
    const { prelude, body } = statement;
    if (body === undefined && !prelude.startsWith("@")) {
      if (parent === undefined) continue;
      if (!own) {
        own = [];
        sheet.rules.push(new Rule(parent, own, layer));
      }
      own.push(...declarationOf(statement));
      continue;
    }
    own = undefined;
    if (prelude.startsWith("@")) addAtRule(sheet, statement, within);
    else {
      const selectors = parent === undefined ? prelude : nested(prelude, parent);
      if (body!.includes("{")) {
        addStatements(sheet, statementsOf(body!), { ...within, parent: selectors, depth: depth + 1 });
      } else sheet.rules.push(new Rule(selectors, body!, layer));
    }
  }
}

function addAtRule(sheet: StyleSheet, { prelude, body }: Statement, within: Within): void {
  const [, word, rest] = /^@([\w-]*)\s*(.*)$/s.exec(prelude)!;
  const name = word.toLowerCase();
  const { medium } = within;
  const addBody = (layer = within.layer): void =>
    addStatements(sheet, statementsOf(body ?? ""), { ...within, layer, depth: within.depth + 1 });
  const layerNamed = (own: string): string => {
    const layer = `${within.layer}.${own.trim() || ++unnamedLayers}`;
    sheet.layers.push(layer);
    return layer;
  };
  if (name === "media") return matchesMedia(rest, medium) ? addBody() : undefined;
  if (name === "supports") return isSupported(rest, medium) ? addBody() : undefined;
  if (name === "layer") return body === undefined ? rest.split(",").forEach(layerNamed) : addBody(layerNamed(rest));
  if (name === "import") {
    const [, double, single, bare, isLayer, layer = "", media] = IMPORT.exec(rest)!;
    if (matchesMedia(media, medium)) {
      sheet.imports.push({ href: double ?? single ?? bare, layer: isLayer ? layerNamed(layer) : within.layer });
    }
  } else if (name === "font-face") sheet.fontFaces.push(parseDeclarations(body ?? ""));
  else if (name === "page") {
    const inner = statementsOf(body ?? "");
    const boxes = inner.flatMap(({ prelude, body }) =>
      body === undefined ? [] : new Rule(prelude.slice(1).toLowerCase(), body)
    );
    sheet.pageRules.push({ rule: new Rule(rest, inner.flatMap(declarationOf)), boxes });
  } else if (name === "property") {
    const get = (key: string): string | undefined =>
      parseDeclarations(body ?? "").findLast(({ property }) => property === key)?.value;
    sheet.properties.set(rest, { inherits: get("inherits") !== "false", initial: get("initial-value") });
  } else sheet.skipped.add(name);
}

/** The selectors of a rule within another (CSS Nesting 1). */
function nested(selectors: string, parent: string): string {
  // A pseudo-element cannot stand in :is().
  const outer = /^[^,\s>+~]*$/.test(parent) && /^[.#[:]/.test(parent) || parent.includes("::")
    ? parent
    : `:is(${parent})`;
  const whole = splitSelectors(selectors).map((own) => /(?<!\\)&/.test(own) ? own : `& ${own}`).join();
  const isShort = whole.split("&").length * outer.length < LONGEST_SELECTOR;
  return isShort ? whole.replace(/(?<!\\)&/g, () => outer) : ":not(*)";
}

export function splitSelectors(list: string): string[] {
  if (!list.includes(",")) return [list];
  const selectors = [];
  let start = 0;
  for (let at = 0, depth = 0; at < list.length; at++) {
    const character = list[at];
    if (character === "\\") at++;
    else if (character === "(" || character === "[") depth++;
    else if (character === ")" || character === "]") depth--;
    else if (character === "," && depth === 0) {
      selectors.push(list.slice(start, at).trim());
      start = at + 1;
    }
  }
  return [...selectors, list.slice(start).trim()];
}

/** For a rule's body, or an attribute `style`. */
export function parseDeclarations(text: string): Declaration[] {
  return statementsOf(text).flatMap(declarationOf);
}

function declarationOf({ prelude, body }: Statement): Declaration[] {
  const colon = prelude.indexOf(":");
  if (body !== undefined || colon <= 0) return [];
  const name = prelude.slice(0, colon).trim();
  const isVariable = name.startsWith("--");
  const isImportant = prelude.includes("!") && IMPORTANT.test(prelude);
  const value = (isImportant ? prelude.replace(IMPORTANT, "") : prelude).slice(colon + 1).trim();
  return value === "" && !isVariable ? [] : [{ property: isVariable ? name : name.toLowerCase(), value, isImportant }];
}
