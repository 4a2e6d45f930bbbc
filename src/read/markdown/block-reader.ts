// Parses Markdown's blocks a stretch at a time, since the tokens of a long text would not fit in flat memory. Where
// a block may refer to a later one, a first pass finds those, and a second gives the blocks.
import type { Env, MarkdownIt, Token } from "npm:markdown-it@15.0.3";
import { type Guard, parseInterruptibly, unguarded } from "../../host/turn-guard.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { LONG_TEXT } from "../document/markup.ts";
import { labelOf } from "./parser.ts";
import { PendingText, spend } from "./pending-text.ts";

/** In characters. */
const STRETCH = 2 ** 14;
/** The elements that may be opened in one block and closed in another. */
const CONTAINER =
  /<(\/?)(?!(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr|p|li|d[dt]|t[dhr]|option)\b)[a-z][^<>]*(?<!\/)>/gi;

const SHEET = /<(style|link)\b/i;
/** Every definition of a link or a footnote has this. */
const DEFINITION = "]:";

/** The tokens of its blocks, or after the first pass over a long text its UTF-8. */
type BlockRun = Token[][] | Uint8Array;

export class BlockReader {
  /** What links and footnotes are defined. */
  readonly env: Env = {};
  /** The tokens of each footnote, by its label. */
  readonly notes = new Map<string, Token[]>();
  /** How many headings of the first level it has, if they were to be counted. */
  titles = 0;
  hasSheet = false;
  #stretches: Iterable<BlockRun> = [];

  /** `name` follows "the document" in a message. */
  constructor(
    private readonly parser: MarkdownIt,
    private readonly name: string,
    private readonly guard: Guard = unguarded,
  ) {}

  /**
   * The first pass, if one is needed. It yields after each stretch, and empties `rest`, which is UTF-8 that follows
   * `start`.
   */
  *survey(start: string, rest: Uint8Array[] = [], countsTitles = false): Generator<void> {
    const isShort = rest.length === 0 && start.length <= LONG_TEXT;
    this.#stretches = this.#cut(new PendingText(start, rest), isShort);
    if (isShort && !countsTitles && !start.includes(DEFINITION) && !SHEET.test(start)) return;
    const surveyed: BlockRun[] = [];
    for (const stretch of this.#stretches) {
      surveyed.push(stretch);
      yield;
    }
    this.#stretches = drain(surveyed);
  }

  /** The tokens of each outermost block. Those that HTML holds together, or that a style sheet covers, come as one. */
  *parts(): Generator<Token[]> {
    let part: Token[] = [];
    let open = 0;
    for (const stretch of this.#stretches) {
      const blocks = Array.isArray(stretch)
        ? stretch
        : this.#parse(spend(stretch)).map((tokens) => this.#withoutNotes(tokens));
      for (const tokens of drain(blocks)) {
        for (const token of tokens) {
          part.push(token);
          if (token.type !== "html_block") continue;
          for (const [, slash] of token.content.matchAll(CONTAINER)) open = Math.max(0, open + (slash ? -1 : 1));
        }
        if (open > 0 || this.hasSheet || part.length === 0) continue;
        yield part;
        part = [];
      }
    }
    if (part.length > 0) yield part;
  }

  *#cut(pending: PendingText, keepsTokens: boolean): Generator<BlockRun> {
    for (let length = STRETCH;;) {
      const { text, isAll } = pending.upToBlankLine(length);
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
      // Emptied, so that it does not keep the tokens alive while the pages are made.
      const body = blocks.splice(0).map((tokens) => this.#withoutNotes(tokens));
      for (const tokens of body) this.#noteFacts(tokens);
      yield keepsTokens ? body : new TextEncoder().encode(text.slice(0, end));
      pending.pass(end);
      length = STRETCH;
      if (isAll) return;
    }
  }

  #noteFacts(tokens: readonly Token[]): void {
    for (const token of tokens) {
      if (isTitle(token)) this.titles++;
      this.hasSheet ||= token.type === "html_block" && SHEET.test(token.content);
    }
  }

  #parse(text: string): Token[][] {
    const blocks: Token[][] = [];
    let depth = 0;
    for (const token of this.guard(() => parseInterruptibly(text, () => this.parser.parse(text, this.env)))) {
      // The parser passes over what lies deeper.
      if (token.level >= 4 * jobLimits().nesting - 1) {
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
    if (!this.env.footnotes) return tokens;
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

/** Drops each item as it goes, or else all that is made of it would outlive the quick collections. */
function* drain<Item>(items: Item[]): Generator<Item> {
  items.reverse();
  while (items.length > 0) yield items.pop()!;
}
