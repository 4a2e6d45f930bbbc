// Parses Markdown's blocks a stretch at a time, since the tokens of a long text would not fit in flat memory. A first
// pass finds what any block may refer to, and a second gives the blocks.
import type { Env, MarkdownIt, Token } from "markdown-it";
import { limitError, limits } from "../../limits.ts";
import { LONG_TEXT } from "./load.ts";
import { spend, Unread } from "./unread.ts";

/** In characters. */
const STRETCH = 2 ** 14;
/** The elements that may be opened in one block and closed in another. */
const CONTAINER =
  /<(\/?)(?!(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr|p|li|d[dt]|t[dhr]|option)\b)[a-z][^<>]*(?<!\/)>/gi;

/** The tokens of its blocks from the first pass, or in a long text its UTF-8. */
type Stretch = Token[][] | Uint8Array;

export class Outline {
  /** What links and footnotes are defined. */
  readonly env: Env = {};
  /** The tokens of each footnote, by its label. */
  readonly notes = new Map<string, Token[]>();
  /** How many headings of the first level it has. */
  titles = 0;
  #hasSheet = false;
  readonly #stretches: Stretch[] = [];

  /** `name` follows "the document" in a message. */
  constructor(private readonly parser: MarkdownIt, private readonly name: string) {}

  /** The first pass. It yields after each stretch, and empties `rest`, which is UTF-8 that follows `start`. */
  *survey(start: string, rest: Uint8Array[] = []): Generator<void> {
    const isShort = rest.length === 0 && start.length <= LONG_TEXT;
    const unread = new Unread(start, rest);
    for (let length = STRETCH;;) {
      const { text, isAll } = unread.upToBlankLine(length);
      const blocks = this.#parse(text);
      // The last block may go on, so the next stretch starts with it.
      const last = isAll ? blocks.length : blocks.findLastIndex(([first]) => first.map);
      if (last <= 0 && !isAll) {
        length = 2 * text.length;
        continue;
      }
      let end = isAll ? text.length : 0;
      const [left] = blocks.splice(last);
      for (let line = left ? left[0].map![0] : 0; line > 0; line--) end = text.indexOf("\n", end) + 1;
      const body = blocks.map((tokens) => this.#withoutNotes(tokens));
      for (const token of body.flat()) {
        if (isTitle(token)) this.titles++;
        this.#hasSheet ||= token.type === "html_block" && /<(style|link)\b/i.test(token.content);
      }
      this.#stretches.push(isShort ? body : new TextEncoder().encode(text.slice(0, end)));
      unread.pass(end);
      length = STRETCH;
      yield;
      if (isAll) return;
    }
  }

  /** The tokens of each outermost block. Those that HTML holds together, or that a style sheet covers, come as one. */
  *parts(): Generator<Token[]> {
    let part: Token[] = [];
    let open = 0;
    for (let stretch = this.#stretches.shift(); stretch; stretch = this.#stretches.shift()) {
      const blocks = Array.isArray(stretch)
        ? stretch
        : this.#parse(spend(stretch)).map((tokens) => this.#withoutNotes(tokens));
      // Each is dropped as it goes, or else all that its text is parsed into would outlive the quick collections.
      blocks.reverse();
      for (let tokens = blocks.pop(); tokens; tokens = blocks.pop()) {
        for (const token of tokens) {
          part.push(token);
          if (token.type !== "html_block") continue;
          for (const [, slash] of token.content.matchAll(CONTAINER)) open = Math.max(0, open + (slash ? -1 : 1));
        }
        if (open > 0 || this.#hasSheet || part.length === 0) continue;
        yield part;
        part = [];
      }
    }
    if (part.length > 0) yield part;
  }

  #parse(text: string): Token[][] {
    const blocks: Token[][] = [];
    let depth = 0;
    for (const token of this.parser.parse(text, this.env)) {
      // The parser passes over what lies deeper.
      if (token.level >= 4 * limits.nesting - 1) {
        throw limitError("nesting", `The document ${this.name} is nested too deep`);
      }
      if (depth === 0) blocks.push([]);
      blocks.at(-1)!.push(token);
      depth += token.nesting;
    }
    return blocks;
  }

  /** The first definition of a label holds. */
  #withoutNotes(tokens: Token[]): Token[] {
    const open: Token[][] = [[]];
    for (const token of tokens) {
      if (token.type === "footnote_reference_open") {
        open.push([]);
        if (!this.notes.has(labelOf(token))) this.notes.set(labelOf(token), open.at(-1)!);
      } else if (token.type === "footnote_reference_close") open.pop();
      else open.at(-1)!.push(token);
    }
    return open[0];
  }
}

export function isTitle(token: Token | undefined): boolean {
  return token?.type === "heading_open" && token.tag === "h1";
}

export function labelOf(token: Token): string {
  return (token.meta as { label: string }).label;
}
