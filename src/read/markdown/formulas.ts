// Finds TeX between dollar signs, by the rules of Pandoc and GitHub. Prices are not formulas.
import type { MarkdownIt, StateBlock, StateInline } from "npm:markdown-it@15.0.3";
import { FORMULA } from "../markup/names.ts";

/** In characters. A bound keeps a text of many lone signs quick. */
const DISPLAY = /\$\$((?:[^$\\]|\\[^]|\$(?!\$)){1,20000}?)\$\$/y;
const QUOTED = /\$`([^`]{1,2000})`\$/y;
/** No space is just inside its signs, and no letter or digit just outside. */
const INLINE = /(?<![A-Za-z\d$])\$(?![\s$])((?:[^$\\`]|\\[^]){1,2000}?)(?<!\s)\$(?![A-Za-z\d])/y;
/** What lies between two prices, as in "$5-$" or "$5 and 6$", and in "$HOME/$". */
const PROSE = /^[.,;:!?]\s|^[\d.,]+[A-Za-z]?(?:[-–/]|\s[^\\^_=<>+*/{}]*)$|^[A-Z_]{2,}\W+$|^[({][A-Za-z_]{2,}[)}]\W+$/;
/** In characters. */
const LOOKED_AT = 300;
const TEX_SIGN = /[\\^_=]/;
/** With no sign of TeX: a quote, a last sign that leads on to the next dollar, or a word on its own with no operator. */
const WORDS = /"|.[-/~,:;]$|^[^+*<>]*(\s[A-Za-z]{2,}(?![\w(])|(?<![\w])[A-Za-z]{2,}\s)[^+*<>]*$/;
const MAX_LINES = 500;

export function formulas(parser: MarkdownIt): void {
  parser.inline.ruler.after("escape", "formula", inline);
  parser.block.ruler.before("fence", "formula", block, { alt: ["paragraph", "reference", "blockquote", "list"] });
  const { rules } = parser.renderer;
  const { fence } = rules;
  const render = (tex: string, display: unknown): string =>
    `<${FORMULA} display="${display}">${parser.utils.escapeHtml(tex)}</${FORMULA}>`;
  rules.formula = (tokens, at) => render(tokens[at].content, tokens[at].attrGet("display"));
  rules.fence = (tokens, at, ...rest) =>
    tokens[at].info.trim() === "math" ? render(tokens[at].content, "block") : fence!(tokens, at, ...rest);
}

function inline(state: StateInline, isSilent: boolean): boolean {
  if (state.src[state.pos] !== "$" || state.env.keepsDollars) return false;
  for (const pattern of [DISPLAY, QUOTED, INLINE]) {
    pattern.lastIndex = state.pos;
    const tex = pattern.exec(state.src)?.[1];
    if (!tex?.trim() || pattern.lastIndex > state.posMax || (pattern !== QUOTED && isProse(tex, pattern === DISPLAY))) {
      continue;
    }
    if (!isSilent) {
      Object.assign(state.push("formula", "", 0), {
        content: tex,
        attrs: [["display", pattern === DISPLAY ? "block" : "inline"]],
      });
    }
    state.pos = pattern.lastIndex;
    return true;
  }
  return false;
}

function isProse(text: string, isDisplay: boolean): boolean {
  if (isDisplay ? !/[\p{L}\p{N}\\]/u.test(text) : PROSE.test(text)) return true;
  // A formula closes each bracket that it opens, if as an interval with one of another kind.
  let depth = 0;
  for (const [bracket] of text.includes("\\") ? [] : text.matchAll(/[()[\]{}]/g)) {
    depth += "([{".includes(bracket) ? 1 : -1;
    if (depth < 0) return true;
  }
  return depth > 0 || (!TEX_SIGN.test(text) && WORDS.test(text.slice(0, LOOKED_AT)));
}

/** Its lines are no Markdown, so a lone "=" among them makes no heading. */
function block(state: StateBlock, first: number, end: number, isSilent: boolean): boolean {
  const lineAt = (line: number): string =>
    state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]).trimEnd();
  if (
    state.sCount[first] - state.blkIndent >= 4 || !state.src.startsWith("$$", state.bMarks[first] + state.tShift[first])
  ) return false;
  if (state.env.keepsDollars) return false;
  const lines = [lineAt(first).slice(2)];
  while (!lines.at(-1)!.includes("$$")) {
    const line = first + lines.length;
    if (line >= end || lines.length > MAX_LINES || state.isEmpty(line) || state.sCount[line] < state.blkIndent) {
      return false;
    }
    lines.push(lineAt(line));
  }
  const text = lines.join("\n");
  if (text.indexOf("$$") !== text.length - 2 || isProse(text.slice(0, -2), true)) return false;
  if (isSilent) return true;
  state.line = first + lines.length;
  Object.assign(state.push("formula", "", 0), {
    content: text.slice(0, -2),
    attrs: [["display", "block"]],
    map: [first, state.line],
    block: true,
  });
  return true;
}
