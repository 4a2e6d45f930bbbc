// Matching text as a spreadsheet does: in either case, and with `?`, `*` and `~`.

export function hasWildcards(pattern: string): boolean {
  return /[?*~]/.test(pattern);
}

/** The stretches between a pattern's stars. Sought one after another, they take no backtracking. */
function stretchesOf(pattern: string): string[] {
  const stretches = [""];
  for (const [token] of pattern.matchAll(/~[?*~]|[^]/g)) {
    if (token === "*") stretches.push("");
    else stretches[stretches.length - 1] += token === "?" ? "[^]" : token.at(-1)!.replace(/[^\w\s]/, "\\$&");
  }
  return stretches;
}

/** Gives where a match starts, or -1. */
function finderOf(stretches: readonly string[]): (text: string, from: number) => number {
  const patterns = stretches.map((stretch) => new RegExp(stretch, "gi"));
  return (text, from) => {
    let start: number | undefined;
    let end = from;
    for (const pattern of patterns) {
      pattern.lastIndex = end;
      const found = pattern.exec(text);
      if (!found) return -1;
      start ??= found.index;
      end = pattern.lastIndex;
    }
    return start!;
  };
}

/** Where the pattern is first found from a place on, or -1. */
export function search(pattern: string, text: string, from: number): number {
  return finderOf(stretchesOf(pattern))(text, from);
}

/** Tells whether all of a text matches. */
export function matcherOf(pattern: string): (text: string) => boolean {
  const stretches = stretchesOf(pattern);
  stretches[0] = `^${stretches[0]}`;
  stretches[stretches.length - 1] += "$";
  const find = finderOf(stretches);
  return (text) => find(text, 0) === 0;
}
