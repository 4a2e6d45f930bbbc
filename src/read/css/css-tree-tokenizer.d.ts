// The tokenizer alone loads many times faster than all of css-tree, and comes with no types. This is the part in use.
export function tokenize(source: string, onToken: (type: number, start: number, end: number) => void): void;

export const tokenTypes: Readonly<
  Record<
    | ("Ident" | "Function" | "AtKeyword" | "Hash" | "String" | "Url" | "Number" | "Percentage" | "Dimension")
    | ("WhiteSpace" | "Comment" | "CDO" | "CDC" | "Semicolon")
    | `${"Left" | "Right"}${"SquareBracket" | "Parenthesis" | "CurlyBracket"}`,
    number
  >
>;
