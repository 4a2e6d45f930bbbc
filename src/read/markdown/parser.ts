// markdown-it, set to parse blocks first and each block's text later.
// Its build for browsers is the same code in one file, which loads in a third of the time.
import markdownIt, { type Env, type MarkdownIt, type Token } from "npm:markdown-it@15.0.3/browser";
import cjkFriendly from "npm:markdown-it-cjk-friendly@3.0.0";
// @ts-types="./markdown-it-footnote.d.ts"
import footnotes from "npm:markdown-it-footnote@4.0.0";
import { parseInterruptibly } from "../../host/turn-guard.ts";
import { jobLimits } from "../../base/limits.ts";
import { isSafeUrl } from "../../paint/links.ts";
import { FOOTNOTE } from "../markup/names.ts";
import { formulas } from "./formulas.ts";

/** It has nothing to encode, so it need not be taken apart, which is slow. */
const PLAIN_URL = /^(https?:\/\/[a-z\d.-]{1,63}\/|#)[\w./#?=&~-]*$/;
/** All that can start a mark, an escape, an entity, a link or a new line within a block. */
const MARKUP = /[\n\\`~*_[<&$]|:\/\//;

let shared: MarkdownIt | undefined;

/** Its `parse` leaves the text of each block to `parseText`. */
export function parser(): MarkdownIt {
  if (!shared) {
    shared = markdownIt({ html: true, linkify: true }).use(footnotes).use(formulas).use(cjkFriendly);
    shared.disable(["inline", "text_join", "footnote_inline", "footnote_tail"]);
    shared.validateLink = (url) => isSafeUrl(url) || /^data:image\//i.test(url);
    const normalize = shared.normalizeLink.bind(shared);
    shared.normalizeLink = (url) => PLAIN_URL.test(url) ? url : normalize(url);
    shared.core.ruler.disable("linkify");
    shared.renderer.rules.footnote_ref = (tokens, index) =>
      `<sup ${FOOTNOTE}="${shared!.utils.escapeHtml(labelOf(tokens[index]))}"></sup>`;
    // A parse that is cut off must not be the one that lists the rules.
    for (const ruler of [shared.core.ruler, shared.block.ruler, shared.inline.ruler, shared.inline.ruler2]) {
      ruler.getRules("");
    }
  }
  shared.options.maxNesting = 4 * jobLimits().nesting;
  return shared;
}

/** The tokens of a block's text. Most cells, items and headings have no markup, and need no parsing. */
export function parseText(text: string, env: Env): Token[] {
  if (text !== "" && !MARKUP.test(text)) {
    return [Object.assign(new markdownIt.Token("text", "", 0), { content: text })];
  }
  const md = parser();
  const tokens: Token[] = [];
  parseInterruptibly(text, () => md.inline.parse(text, md, env, tokens));
  return tokens;
}

export function labelOf(token: Token): string {
  return (token.meta as { label: string }).label;
}
