// Tabs as spaces, for text in a monospace font.
const TAB_COLUMNS = 8;
const ZERO_WIDTH = /[\p{M}\p{Cf}\p{Cc}]/u;
const DOUBLE_WIDTH = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}]/u;

export function expandTabs(line: string, stop = TAB_COLUMNS): string {
  if (!line.includes("\t")) return line;
  let expanded = "";
  let column = 0;
  for (const character of line) {
    const isTab = character === "\t";
    const columns = isTab
      ? stop - column % stop || 0
      : character === "\b"
      ? -Math.min(1, column)
      : ZERO_WIDTH.test(character)
      ? 0
      : DOUBLE_WIDTH.test(character)
      ? 2
      : 1;
    expanded += isTab ? " ".repeat(columns) : character;
    column += columns;
  }
  return expanded;
}
