// The facts that many Markdown files start with, between two lines of dashes.

export interface FrontMatter {
  /** The file without it. */
  readonly rest: string;
  readonly facts: ReadonlyMap<string, string>;
}

/** Its first line must be a fact, and each other one a fact or a part of one, or else the dashes are rules. */
const BLOCK =
  /^---[ \t]*\r?\n([\w-]+:(?: .*)?\r?\n(?:(?:[\w-]+:(?: .*)?|[ \t#-].*|)\r?\n){0,200}?)(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/;
/** A carriage return that ends a line by itself. */
const LONE_RETURN = /\r(?=[^\n])/g;

export function splitFrontMatter(given: string): FrontMatter {
  const text = given.replace(LONE_RETURN, "\n");
  const [whole = "", lines = ""] = BLOCK.exec(text) ?? [];
  const facts = Array.from(lines.matchAll(/^([\w-]+):(.*(?:\r?\n[ \t-].*)*)/gm), ([, key, value]) => {
    const items = value.split(/\r?\n\s*- /).map((item) =>
      item.replace(/^\s*[>|][-+]?\s/, "").replace(/\s+/g, " ").trim()
    );
    return [
      key.toLowerCase(),
      items.filter(Boolean).map((item) => item.replace(/^(["'])(.*)\1$/, "$2")).join(", "),
    ] as const;
  });
  return { rest: text.slice(whole.length), facts: new Map(facts) };
}
