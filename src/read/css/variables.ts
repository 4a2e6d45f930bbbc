// Custom properties (CSS Variables 1).
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Declaration, StyleSheet } from "./sheet.ts";

/** In characters. Variables that name each other could double at each step, so CSS lets a long value count as none. */
const LONGEST_VALUE = 2 ** 20;
const MAX_DEPTH = 200;
const VARIABLE = /(?<![\w-])var\(\s*(--[^\s,)]+)\s*/gi;

/** Those of one element. */
export class Variables {
  readonly #own = new Map<string, string>();
  readonly #resolved = new Map<string, string | undefined>();
  static #depth = 0;

  constructor(private readonly registered: StyleSheet["properties"] = new Map(), private readonly parent?: Variables) {}

  /** For a child with these declarations, the weakest first. */
  with(declarations: readonly Declaration[]): Variables {
    const own = declarations.filter(({ property }) => property.startsWith("--"));
    const keepsOwn = this.registered.size > 0 &&
      [...this.#own.keys()].some((name) => this.registered.get(name)?.inherits === false);
    if (own.length === 0 && !keepsOwn) return this;
    const variables = new Variables(this.registered, this);
    for (const { property, value } of own) variables.#own.set(property, value);
    return variables;
  }

  /** It is undefined if a variable is missing, and has no fallback. */
  fillIn(value: string): string | undefined {
    if (!/var\(/i.test(value)) return value;
    checkNotStopped();
    let filled = "";
    let from = 0;
    for (const { 0: opening, 1: name, index } of value.matchAll(VARIABLE)) {
      if (index < from) continue;
      const start = index + opening.length;
      const end = closingOf(value, start);
      if (++Variables.#depth > MAX_DEPTH) return void Variables.#depth--;
      try {
        const text = this.#valueOf(name) ??
          (value[start] === "," ? this.fillIn(value.slice(start + 1, end)) : undefined);
        if (text === undefined || filled.length + text.length > LONGEST_VALUE) return undefined;
        filled += `${value.slice(from, index)} ${text} `;
      } finally {
        Variables.#depth--;
      }
      from = end + 1;
    }
    return (filled + value.slice(from)).trim();
  }

  #valueOf(name: string): string | undefined {
    if (this.#resolved.has(name)) return this.#resolved.get(name);
    const own = this.#own.get(name);
    const { inherits = true, initial = undefined } = this.registered.get(name) ?? {};
    // It has no value while it is worked out, which ends a cycle.
    this.#resolved.set(name, undefined);
    const isInherited = own === "inherit" || ((own === undefined || own === "unset") && inherits);
    const value = isInherited
      ? this.parent && this.parent.#valueOf(name)
      : own === undefined || /^(initial|unset)$/.test(own)
      ? undefined
      : this.fillIn(own);
    this.#resolved.set(name, value ?? initial);
    return value ?? initial;
  }
}

/** Where the bracket closes that is open at `from`. */
function closingOf(text: string, from: number): number {
  for (let at = from, depth = 1; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")" && --depth === 0) return at;
  }
  return text.length;
}
