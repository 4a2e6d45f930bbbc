// Parses Markdown's blocks a stretch at a time, since the tokens of a long text would not fit in flat memory. A first
// pass finds what any block may refer to, and a second gives the blocks.
import type { Env, MarkdownIt, Token } from "markdown-it";
import { limitError, limits } from "../../limits.ts";

/** In characters. */
const STRETCH = 2 ** 16;
/** The tokens of a text up to this long are kept from the first pass. */
const KEPT = 2 ** 21;
const BLANK_LINE = /\n[ \t]*\n/g;
/** The elements that may be opened in one block and closed in another. */
const CONTAINER =
  /<(\/?)(?!(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr|p|li|d[dt]|t[dhr]|option)\b)[a-z][^<>]*(?<!\/)>/gi;

interface Stretch {
  readonly start: number;
  readonly end: number;
  blocks: Token[][] | undefined;
}

export class Outline {
  /** What links and footnotes are defined. */
  readonly env: Env = {};
  /** The tokens of each footnote, by its label. */
  readonly notes = new Map<string, Token[]>();
  /** How many headings of the first level it has. */
  titles = 0;
  #hasSheet = false;
  readonly #text: string;
  readonly #stretches: Stretch[] = [];

  /** `name` follows "the document" in a message. */
  constructor(private readonly parser: MarkdownIt, text: string, private readonly name: string) {
    this.#text = text.replace(/\r\n?/g, "\n");
  }

  /** The first pass. It yields after each stretch. */
  *survey(): Generator<void> {
    const text = this.#text;
    for (let start = 0, length = STRETCH; start < text.length;) {
      BLANK_LINE.lastIndex = start + length;
      const limit = BLANK_LINE.test(text) ? BLANK_LINE.lastIndex : text.length;
      const blocks = this.#parse(start, limit);
      // The last block may go on, so the next stretch starts with it.
      const last = limit < text.length ? blocks.findLastIndex(([first]) => first.map) : blocks.length;
      if (last <= 0 && limit < text.length) {
        length = 2 * (limit - start);
        continue;
      }
      let end = limit < text.length ? start : limit;
      const [left] = blocks.splice(last);
      for (let line = left ? left[0].map![0] : 0; line > 0; line--) end = text.indexOf("\n", end) + 1;
      const body = blocks.map((tokens) => this.#withoutNotes(tokens));
      for (const token of body.flat()) {
        if (isTitle(token)) this.titles++;
        this.#hasSheet ||= token.type === "html_block" && /<(style|link)\b/i.test(token.content);
      }
      this.#stretches.push({ start, end, blocks: text.length <= KEPT ? body : undefined });
      start = end;
      length = STRETCH;
      yield;
    }
  }

  /** The tokens of each outermost block. Those that HTML holds together, or that a style sheet covers, come as one. */
  *parts(): Generator<Token[]> {
    let part: Token[] = [];
    let open = 0;
    for (const stretch of this.#stretches) {
      const blocks = stretch.blocks ??
        this.#parse(stretch.start, stretch.end).map((tokens) => this.#withoutNotes(tokens));
      stretch.blocks = undefined;
      for (const tokens of blocks) {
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

  #parse(start: number, end: number): Token[][] {
    const blocks: Token[][] = [];
    let depth = 0;
    for (const token of this.parser.parse(this.#text.slice(start, end), this.env)) {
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
