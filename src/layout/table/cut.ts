// Cuts what no page holds whole: a tall row, or a span.
import { layoutLine } from "../../text/line.ts";
import { type CellLine, heightOfRows, type LaidRow, type TableGrid } from "./grid.ts";
import { heightOf } from "./styles.ts";
import { type Span, spanAt } from "./reader.ts";

/**
 * Ends a page's `rows` within `room`, and moves what is left of their cells to the front of `rest`. Only a row that is
 * alone on its page can be higher than the room.
 */
export function cutRows(grid: TableGrid, rows: readonly LaidRow[], rest: LaidRow[], room: number): void {
  const last = rows[rows.length - 1];
  const isTall = heightOfRows(rows) > room + 1e-6;
  if (isTall) {
    last.height = room;
    const { section, index, keepWithNext } = last;
    rest.unshift({ section, index, keepWithNext, texts: [], ownHeight: 0, height: 0 });
  }
  const next = rest[0];
  // Its lists are shared with the stored row.
  if (next) {
    Object.assign(next, { texts: [...next.texts], cellStyles: next.cellStyles?.slice(), spans: next.spans?.slice() });
  }
  let isCut = false;
  rows.forEach((row, at) => {
    const cells = isTall
      ? row.texts.map((_, column) => spanAt(row, column) ?? { column, rows: 1, columns: 1 })
      : row.spans;
    for (const cell of cells ?? []) {
      const rowsLeft = at + cell.rows - rows.length + Number(isTall);
      if (rowsLeft <= 0) continue;
      carry(grid, row, next, { ...cell, rows: rowsLeft }, heightOfRows(rows.slice(at)), isTall);
      isCut = true;
    }
    row.spans &&= row.spans.map((span) => ({ ...span, rows: Math.min(span.rows, rows.length - at) }));
  });
  if (isTall && !next.lines && !next.stacks && !next.spans?.some((span) => span.rows > 1)) rest.shift();
  else if (isCut) grid.measure(next);
}

function carry(grid: TableGrid, from: LaidRow, to: LaidRow, span: Span, height: number, mustAdvance: boolean): void {
  const { column } = span;
  const style = grid.cellStyles.at(from, column);
  const room = height - heightOf(style, 0);
  while (to.texts.length <= column) to.texts.push("");
  to.cellStyles ??= [];
  to.cellStyles[column] = style.id;
  if (span.rows > 1 || span.columns > 1) {
    to.spans ??= [];
    to.spans.push(span);
  }
  const stack = from.stacks?.[column];
  if (stack) {
    const [head, tail] = stack.cut(room, mustAdvance);
    from.stacks = from.stacks!.with(column, head);
    if (!tail) return;
    to.stacks = to.stacks?.slice() ?? [];
    to.stacks[column] = tail;
    return;
  }
  const text = from.texts[column];
  const lines: readonly CellLine[] = from.lines?.[column] ??
    (text === "" ? [] : [{ text, width: layoutLine(text, style.resolved, 0), rightToLeft: false }]);
  const kept = Math.max(Number(mustAdvance), Math.floor(room / style.lineHeight + 1e-6));
  from.lines = from.lines?.slice() ?? [];
  from.lines[column] = lines.slice(0, kept);
  if (lines.length <= kept) return;
  to.texts[column] = text;
  to.lines = to.lines?.slice() ?? [];
  to.lines[column] = lines.slice(kept);
}
