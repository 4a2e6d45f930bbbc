// Style sheets as lists of rules, for paper.
// @ts-types="./css-tree-parser.d.ts"
import parseCss from "npm:css-tree@3.2.1/parser";
import { parseInterruptibly } from "../../host/turn-guard.ts";

export interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly isImportant: boolean;
}

export interface Rule {
  /** One or more, with commas. For `@page` it is what follows that word. */
  readonly selectors: string;
  readonly declarations: readonly Declaration[];
}

export interface PageRule extends Rule {
  /** The rules of its margins, whose selectors are names such as "bottom-center". */
  readonly boxes: readonly Rule[];
}

export interface StyleSheet {
  readonly rules: Rule[];
  readonly pageRules: PageRule[];
  readonly fontFaces: (readonly Declaration[])[];
  /** The names of the at-rules that were passed over, such as "keyframes". */
  readonly skipped: Set<string>;
}

type Node = ReturnType<typeof parseCss>;

const AS_WRITTEN = { parseRulePrelude: false, parseAtrulePrelude: false, parseValue: false };
const COMMENT = /\/\*[^]*?(?:\*\/|$)/g;
const FOR_PAPER = /(^|,)\s*(only\s+)?(print|all)\s*(,|$)/i;
const IMPORT = /^(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^)\s]*))\s*\)?\s*(.*)$/is;

/** `readImport` gives the text of a sheet that one of these names. The imports of that one are not followed. */
export function parseSheets(texts: readonly string[], readImport: (href: string) => string): StyleSheet {
  const sheet: StyleSheet = { rules: [], pageRules: [], fontFaces: [], skipped: new Set() };
  const add = (parent: Node, isImported: boolean): void => {
    for (const node of childrenOf(parent)) {
      if (node.type === "Rule") sheet.rules.push({ selectors: textOf(node.prelude), declarations: within(node.block) });
      if (node.type !== "Atrule") continue;
      const name = node.name.toLowerCase();
      const prelude = textOf(node.prelude);
      if (name === "import" && !isImported) {
        const [, double, single, bare, media] = IMPORT.exec(prelude)!;
        if (isForPaper(media)) add(parse(readImport(double ?? single ?? bare)), true);
      } else if (name === "page" && node.block) {
        const boxes = childrenOf(node.block).flatMap((inner) => {
          if (inner.type !== "Atrule" || !inner.block) return [];
          return { selectors: inner.name.toLowerCase(), declarations: within(inner.block) };
        });
        sheet.pageRules.push({ selectors: prelude, declarations: within(node.block), boxes });
      } else if (name === "font-face" && node.block) {
        sheet.fontFaces.push(within(node.block));
      } else if (name === "media" || name === "layer") {
        if (node.block && (name === "layer" || isForPaper(prelude))) add(node.block, isImported);
      } else sheet.skipped.add(name);
    }
  };
  for (const text of texts) add(parse(text), false);
  return sheet;
}

/** For an attribute `style`. */
export function parseDeclarations(text: string): Declaration[] {
  return within(parse(text, { context: "declarationList" }));
}

export function isForPaper(media: string): boolean {
  return media === "" || FOR_PAPER.test(media);
}

function parse(text: string, options: { context?: "declarationList" } = {}): Node {
  return parseInterruptibly(text, () => parseCss(text, { ...AS_WRITTEN, ...options }));
}

function within(block: Node): Declaration[] {
  return childrenOf(block).flatMap((node) => {
    if (node.type !== "Declaration") return [];
    const property = node.property.startsWith("--") ? node.property : node.property.toLowerCase();
    const value = textOf(node.value);
    return value === "" ? [] : [{ property, value, isImportant: Boolean(node.important) }];
  });
}

function childrenOf(node: Node): Node[] {
  return "children" in node ? node.children.toArray() : [];
}

function textOf(node: Node | null): string {
  return node?.type === "Raw" ? node.value.replace(COMMENT, "").trim() : "";
}
