// CSS's text as statements and as component values (CSS Syntax 3).
// @ts-types="./css-tree-tokenizer.d.ts"
import { tokenize, tokenTypes as TYPES } from "npm:css-tree@3.2.1/tokenizer";
import { BoundedCache } from "../../base/cache.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";

export interface Token {
  readonly type: "ident" | "number" | "string" | "hash" | "url" | "function" | "block" | "delim";
  /** In lower case: an ident, a function's name, a number's unit, a block's bracket or a delimiter. */
  readonly name: string;
  /** An ident as it was written, or what a string, a hash or a URL holds. */
  readonly text: string;
  readonly number: number;
  readonly args: readonly Token[];
}

/** A rule, or without a body a declaration. */
export interface Statement {
  readonly prelude: string;
  readonly body: string | undefined;
}

const NO_ARGS: readonly Token[] = [];
const NUMBER = /^[+-]?(\d*\.)?\d+(e[+-]?\d+)?/i;
/** Functions within functions. What is deeper is no value. */
const MAX_DEPTH = 32;

export function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|(.))/gis, (_, hex, character = "") => {
    const code = hex ? parseInt(hex, 16) : NaN;
    return hex
      ? code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : "\ufffd"
      : character;
  });
}

/** One level of them, without their comments. */
export function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let prelude = "";
  let start = 0;
  let depth = 0;
  let bodyStart = -1;
  const end = (at: number, next: number): void => {
    checkNotStopped();
    const body = bodyStart < 0 ? undefined : text.slice(bodyStart, at);
    const whole = (bodyStart < 0 ? prelude + text.slice(start, at) : prelude).trim();
    if (whole !== "" || body !== undefined) statements.push({ prelude: whole, body });
    prelude = "";
    start = next;
    bodyStart = -1;
  };
  tokenize(text, (type, from, to) => {
    switch (type) {
      case TYPES.LeftCurlyBracket:
        if (depth === 0) {
          prelude += text.slice(start, from);
          bodyStart = to;
        }
        depth++;
        break;
      case TYPES.Function:
      case TYPES.LeftParenthesis:
        depth++;
        break;
      case TYPES.RightParenthesis:
        if (depth > (bodyStart < 0 ? 0 : 1)) depth--;
        break;
      case TYPES.RightCurlyBracket:
        if (depth > 0) depth--;
        if (depth === 0 && bodyStart >= 0) end(from, to);
        break;
      case TYPES.Semicolon:
        if (depth === 0) end(from, to);
        break;
      case TYPES.Comment:
      case TYPES.CDO:
      case TYPES.CDC:
        if (bodyStart >= 0) break;
        prelude += text.slice(start, from);
        start = to;
    }
  });
  end(text.length, text.length);
  return statements;
}

const known = new BoundedCache<string, readonly Token[]>(2 ** 21);

/** Without their white space. */
export function tokensOf(text: string): readonly Token[] {
  return known.get(text) ?? known.set(text, readTokens(text), 16 * text.length);
}

function readTokens(source: string): readonly Token[] {
  const open: Token[][] = [[]];
  let isTooDeep = false;
  const add = (type: Token["type"], name: string, text = "", number = NaN, args = NO_ARGS): void =>
    void open.at(-1)!.push({ type, name, text, number, args });
  const begin = (type: Token["type"], name: string): void => {
    const args: Token[] = [];
    add(type, name, "", NaN, args);
    isTooDeep ||= open.push(args) > MAX_DEPTH;
  };
  tokenize(source, (type, start, end) => {
    const text = source.slice(start, end);
    switch (type) {
      case TYPES.WhiteSpace:
      case TYPES.Comment:
        return;
      case TYPES.Ident:
        return add("ident", unescaped(text).toLowerCase(), unescaped(text));
      case TYPES.Number:
      case TYPES.Percentage:
      case TYPES.Dimension: {
        const [digits] = NUMBER.exec(text)!;
        return add("number", text.slice(digits.length).toLowerCase(), "", Number(digits));
      }
      case TYPES.String:
        return add("string", "", unescaped(text.slice(1, text.length > 1 && text.endsWith(text[0]) ? -1 : undefined)));
      case TYPES.Hash:
        return add("hash", "", text.slice(1));
      case TYPES.Url:
        return add("url", "", unescaped(text.slice(4).replace(/\)$/, "").trim()));
      case TYPES.Function:
        return begin("function", text.slice(0, -1).toLowerCase());
      case TYPES.LeftParenthesis:
      case TYPES.LeftSquareBracket:
        return begin("block", text);
      case TYPES.RightParenthesis:
      case TYPES.RightSquareBracket:
        return open.length > 1 ? void open.pop() : add("delim", text);
      default:
        return add("delim", text);
    }
  });
  return isTooDeep ? [] : open[0];
}

export function ident(name: string): Token {
  return { type: "ident", name, text: name, number: NaN, args: NO_ARGS };
}

export function isIdent(token: Token | undefined, ...names: string[]): boolean {
  return token?.type === "ident" && (names.length === 0 || names.includes(token.name));
}

export function split(tokens: readonly Token[], delimiter: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.type === "delim" && token.name === delimiter) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

export function urlOf(token: Token | undefined): string | undefined {
  return token?.type === "url"
    ? token.text
    : token?.type === "function" && token.name === "url"
    ? token.args[0]?.text
    : undefined;
}
