// Colours source code. Each colour is dark and comes with a weight or a slant, so a grey print loses little.
import { hasModule, loadModule } from "../../host/assets.ts";
import { OutOfTime, timeLeft } from "../../base/stop-flag.ts";
import { interruptibly } from "../../host/turn-guard.ts";
import type { SpanStyle, TextSpan } from "../../paint/spans.ts";
import { grammarOf } from "./languages.ts";

/** The part in use. The library's own types would bring the browser's into every program. */
interface Highlighter {
  registerLanguage(name: string, grammar: unknown): void;
  highlight(code: string, options: { language: string; ignoreIllegals: boolean }): { value: string };
}

const KEYWORD = { color: "#12318c", bold: true };
const STRING = { color: "#0a6234" };
const CONSTANT = { color: "#8a3a00" };
const NAME = { color: "#5a1f96" };
const TYPE = { color: "#005569" };
const COMMENT = { color: "#565d66", italic: true };
/** By the first part of a highlight.js scope. */
// deno-fmt-ignore
const STYLES: Readonly<Record<string, SpanStyle>> = {
  keyword: KEYWORD, name: KEYWORD, section: KEYWORD, "selector-tag": KEYWORD, doctag: KEYWORD,
  string: STRING, regexp: STRING, addition: STRING, link: STRING,
  number: CONSTANT, literal: CONSTANT, symbol: CONSTANT, bullet: CONSTANT, meta: CONSTANT,
  "template-variable": CONSTANT,
  title: NAME, "selector-id": NAME, "selector-class": NAME,
  type: TYPE, built_in: TYPE, attr: TYPE, attribute: TYPE,
  comment: COMMENT, quote: COMMENT,
  deletion: { color: "#a31515", italic: true }, strong: { bold: true }, emphasis: { italic: true },
  subst: { color: "black" },
};
/** The grammars that others call on. */
const COMPANIONS: Readonly<Record<string, readonly string[]>> = {
  xml: ["css", "javascript"],
  shell: ["bash"],
  dockerfile: ["bash"],
  markdown: ["xml"],
};
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };
const TOKEN = /<span class="(?:hljs-)?([^" ]*)[^"]*">|<\/span>|[^<]+/g;
/** A grammar's time grows with the square of a line's length. */
const LONG_LINE = /^(.{2000,})/m;
/** In milliseconds. Ordinary code takes a twentieth of this, and what takes longer stays plain. */
const MIN_TIME = 2000;
const TIME_PER_CHARACTER = 0.03;

let highlighter: Highlighter | undefined;

/** Code in a language that is not known stays plain, and so does a line that a program wrote. */
export function highlight(code: string, language: string): (string | TextSpan)[] {
  const grammar = grammarOf(language);
  return code.split(LONG_LINE).flatMap((part, index) => index % 2 === 1 || part === "" ? part : colored(part, grammar));
}

function colored(code: string, grammar: string): (string | TextSpan)[] {
  if (!register(grammar)) return [code];
  for (const other of COMPANIONS[grammar] ?? []) register(other);
  try {
    const maxTime = MIN_TIME + TIME_PER_CHARACTER * code.length;
    const options = { language: grammar, ignoreIllegals: true };
    return spansOf(interruptibly(() => highlighter!.highlight(code, options), maxTime).value);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    // It may have been compiling a grammar.
    highlighter = undefined;
    registered.clear();
    // If the step in hand is what ran out of time, the document starts again elsewhere.
    if (timeLeft() < Infinity) throw error;
    return [code];
  }
}

function spansOf(value: string): (string | TextSpan)[] {
  const spans = [];
  const open: (SpanStyle | undefined)[] = [];
  for (const [token, scope] of value.matchAll(TOKEN)) {
    if (scope !== undefined) open.push(Object.hasOwn(STYLES, scope) ? STYLES[scope] : open.at(-1));
    else if (token === "</span>") open.pop();
    else {
      const text = token.replace(/&(\w+|#x27);/g, (_, name) => ENTITIES[name]);
      spans.push(open.at(-1) ? { ...open.at(-1), text } : text);
    }
  }
  return spans;
}

const registered = new Set<string>();

function register(grammar: string): boolean {
  if (registered.has(grammar)) return true;
  const name = `highlight.js/lib/languages/${grammar}.js`;
  if (!/^[a-z\d-]+$/.test(grammar) || !hasModule(name)) return false;
  highlighter ??= loadModule<Highlighter>("highlight.js/lib/core.js");
  highlighter.registerLanguage(grammar, loadModule(name));
  registered.add(grammar);
  return true;
}
