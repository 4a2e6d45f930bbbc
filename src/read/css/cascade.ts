// Gives each element its declarations, from the sheets and `style`, in order of strength and with variables filled in.
import { checkNotStopped } from "../../base/stop-flag.ts";
import { type Guard, unguarded } from "../../host/turn-guard.ts";
import type { Element } from "../../base/xml/element.ts";
import { type Declaration, parseDeclarations, type Rule } from "./sheet.ts";

export type Variables = Readonly<Record<string, string>>;

export interface Cascaded {
  /** The weakest first. Variables are not among them. */
  readonly declarations: readonly Declaration[];
  /** For the element's children. */
  readonly variables: Variables;
}

export type Cascade = (element: Element, inherited: Variables) => Cascaded;

const VARIABLE = /var\(\s*(--[-\w]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/g;
/** In characters. Variables that name each other could double at each step, so CSS lets a long value count as none. */
const LONGEST_VALUE = 2 ** 12;

/** A pseudo-element has no `style` of its own. */
export async function cascadeFor(
  root: Element,
  rules: readonly Rule[],
  isXml: boolean,
  { isPseudo = false, guard = unguarded }: { isPseudo?: boolean; guard?: Guard } = {},
): Promise<Cascade> {
  const loaded = rules.length > 0 ? await import("./matcher.ts") : undefined;
  const matcher = loaded && guard(() => new loaded.Matcher(root, rules, isXml));
  const styles = new Map<string, Declaration[]>();
  return (element, inherited) => {
    const style = isPseudo ? "" : element.attributes.style ?? "";
    if (!styles.has(style)) styles.set(style, parseDeclarations(style));
    const all = [...matcher?.declarationsOf(element) ?? [], ...styles.get(style)!];
    all.sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    const defined = all.filter(isVariable);
    const variables: Record<string, string> = defined.length > 0 ? { ...inherited } : inherited;
    for (const { property, value } of defined) variables[property] = fillIn(value, variables);
    const declarations = all.filter((it) => !isVariable(it)).map((it) => ({
      ...it,
      value: fillIn(it.value, variables),
    }));
    return { declarations, variables };
  };
}

export function fillIn(value: string, variables: Variables): string {
  if (!value.includes("var(")) return value;
  checkNotStopped();
  let added = 0;
  const filled = value.replace(VARIABLE, (_, name, fallback) => {
    const text = variables[name] ?? fallback?.trim() ?? "inherit";
    added += text.length;
    return added > LONGEST_VALUE ? "" : text;
  });
  return added > LONGEST_VALUE ? "inherit" : filled;
}

function isVariable({ property }: Declaration): boolean {
  return property.startsWith("--");
}
