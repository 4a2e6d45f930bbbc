// The notes of cells, for a sheet that is set to print them.
import { childrenOf, textOf } from "../../base/xml/element.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import { measureText } from "../../paint/measure-text.ts";
import type { Painter } from "../../paint/painter.ts";
import type { Typefaces } from "./fonts.ts";
import { nameOfCell, parseRanges } from "./range.ts";
import type { StoredSheet } from "./stored-sheet.ts";
import { pathOfType, readPart } from "./workbook.ts";
import { child, descendants, unescapeText } from "./xml.ts";

/** A thread of comments is also stored as a note, behind a notice for older programs. */
const THREAD_NOTICE = /^\[[^\]\n]*\]\n\n[^\n]*linkid=870924\s*/;

export interface Note {
  readonly row: number;
  readonly column: number;
  readonly text: string;
}

/** Those of the cells that print, row by row. */
export async function readNotes(stored: StoredSheet): Promise<Note[]> {
  const root = await readPart(stored.book.archive, pathOfType(stored.links, "comments"));
  return childrenOf(child(root, "commentList"), "comment").flatMap((comment) => {
    const [cell] = parseRanges(comment.attributes.ref ?? "");
    if (!cell || !stored.prints(cell.top, cell.left)) return [];
    const runs = childrenOf(child(comment, "text")).filter(({ name }) => name !== "rPh");
    const text = runs.flatMap((run) => run.name === "t" ? run : descendants(run, "t")).map(textOf).join("");
    return { row: cell.top, column: cell.left, text: unescapeText(text).replace(THREAD_NOTICE, "").trim() };
  }).sort((a, b) => a.row - b.row || a.column - b.column);
}

/** What paints each page of a list of notes: a cell's name, with its note beside it. */
export function notePages(
  notes: readonly Note[],
  layout: PageLayout,
  { book }: StoredSheet,
  typefaces: Typefaces,
): ((painter: Painter) => void)[] {
  const style = typefaces.letteringOf({ ...book.formats[0].font, color: undefined });
  const room: Rect = layout.paintRect();
  const indent = Math.min(room.width / 3, 5 * style.size);
  const width = room.width - indent;
  const step = 1.3 * style.size;
  const lines = notes.flatMap(({ row, column, text }) => {
    const own = measureText(text, { ...style, width }).lines;
    const named = own.map((line, at) => ({ name: at === 0 ? nameOfCell(row, column) : "", line }));
    return [...named, { name: "", line: "" }];
  }).slice(0, -1);
  const perPage = Math.max(1, Math.floor(room.height / step));
  return Array.from({ length: Math.ceil(lines.length / perPage) }, (_, page) => (painter) => {
    for (const [at, { name, line }] of lines.slice(page * perPage, (page + 1) * perPage).entries()) {
      const y = room.y + at * step + style.size;
      painter.drawText({ x: room.x, y }, name, { ...style, bold: true });
      painter.drawText({ x: room.x + indent, y }, line, style);
    }
  });
}
