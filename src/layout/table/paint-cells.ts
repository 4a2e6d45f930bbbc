// Paints a page's cells. It shapes straight into the painter's recorder, so no style is checked for each cell.
import type { Rect } from "../../base/geometry/rect.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { GlyphSink } from "../../paint/glyph-sink.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { layoutLine } from "../../text/line.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import type { Stack } from "./reader.ts";
import type { CellLine, LaidRow, TableGrid } from "./grid.ts";
import { type ComputedCellStyle, heightOf } from "./styles.ts";
import { looksNumeric } from "./numbers.ts";
import { paintFills, paintRules } from "./paint-lines.ts";
import type { Merged, Tile } from "./tile.ts";
import type { Table } from "./types.ts";
import type { RowGroup } from "./row-groups.ts";

type CellTagger = (row: LaidRow, column: number, merged: Merged | undefined) => string;

/** How much of a cell's spare room goes before its text. */
const SHARES = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };
const MAY_READ_LEFTWARD = /[\u0590-\uffff]/;

/** For one page of a table. `across` says which of the row group's pages across it is. */
export function cellTagger(table: string, group: RowGroup, across: number): CellTagger {
  return ({ section, index }, column, merged) => {
    if (section === "header" && group.index > 0 && group.rows.some((row) => row.section === "body")) return ARTIFACT;
    const row = `${table}/TR:${section}${index}.${across}${section === "footer" ? `.${group.index}` : ""}`;
    const span = merged ? `:${merged.rowEnd - merged.row}x${merged.placeEnd - merged.place}` : "";
    return `${row}/${section === "header" ? "TH" : "TD"}:${column}${span}`;
  };
}

/** `tagOf` gives a cell's tag, where the pages are tagged. */
export function paintTile(tagged: TaggedPainter, tile: Tile, grid: TableGrid, table: Table, tagOf?: CellTagger): void {
  const { painter } = tagged;
  if (tile.rows.length === 0 || tile.columns.length === 0) return;
  tagged.tag(ARTIFACT);
  paintFills(painter, tile, grid.cellStyles, table);
  paintCells(tagged, tile, grid, table, tagOf);
  tagged.tag(ARTIFACT);
  paintRules(painter, tile, grid.cellStyles, table);
}

function paintCells(
  tagged: TaggedPainter,
  tile: Tile,
  grid: TableGrid,
  { paintCell }: Table,
  tagOf?: CellTagger,
): void {
  const { painter } = tagged;
  const sinks = new Map<ComputedCellStyle, GlyphSink>();
  const origin = { x: 0, y: 0 };
  tile.forEachCell((row, column, rect, merged) => {
    if (merged?.hasText === false) return;
    const text = row.texts[column] ?? "";
    const tag = tagOf?.(row, column, merged) ?? "";
    tagged.tag(tag);
    if (paintCell) {
      painter.save();
      const isPainted = paintCell(painter, { row: row.index, column, section: row.section, text, rect: { ...rect } });
      painter.restore();
      if (isPainted === true) return;
    }
    const stack = row.stacks?.[column];
    if (stack) return paintContent(tagged.within(tag), stack, grid.cellStyles.at(row, column), rect);
    if (text === "") return;
    const style = grid.cellStyles.at(row, column);
    const lines = row.lines?.[column];
    const share = SHARES[alignOf(grid, row, column, style, merged)];
    const spare = Math.max(0, rect.height - heightOf(style, lines?.length ?? 1));
    origin.y = rect.y + style.padding.top + spare * SHARES[style.specified.verticalAlign ?? "top"] +
      style.baseline;
    if (lines) return paintLines(painter, lines, style, { ...rect, y: origin.y }, share);
    // Asking for the recorder also brings it up to the painter's state, which the last cell may have changed.
    const recorder = recorderOf(painter);
    let sink = sinks.get(style);
    if (!sink) {
      sink = new GlyphSink(recorder, style.text, origin);
      sinks.set(style, sink);
    }
    origin.x = rect.x + style.padding.left;
    if (share > 0) origin.x += share * (rect.width - style.inset - layoutLine(text, style.resolved, 0));
    const width = layoutLine(text, style.resolved, 0, sink);
    if (style.text.underline || style.text.strikeOut) sink.decorate(width);
  });
}

function paintContent(tagged: TaggedPainter, stack: Stack, style: ComputedCellStyle, rect: Rect): void {
  const spare = Math.max(0, rect.height - heightOf(style, 0) - stack.height);
  const top = rect.y + style.padding.top + spare * SHARES[style.specified.verticalAlign ?? "top"];
  stack.paint(tagged, rect.x + style.padding.left, top);
}

/** The rectangle's `y` is the first baseline. */
function paintLines(
  painter: Painter,
  lines: readonly CellLine[],
  style: ComputedCellStyle,
  rect: Rect,
  share: number,
): void {
  const room = Math.max(rect.width - style.inset, rect.width / 2);
  const left = Math.min(style.padding.left, rect.width - room);
  lines.forEach(({ text, width, rightToLeft }, index) => {
    const scale = width > room + 1e-3 ? room / width : 1;
    const start = { x: rect.x + left + share * (room - width * scale), y: rect.y + index * style.lineHeight };
    painter.drawText(start, text, {
      ...style.text,
      size: style.resolved.size * scale,
      direction: rightToLeft ? "rtl" : "ltr",
    });
  });
}

function alignOf(
  grid: TableGrid,
  row: LaidRow,
  column: number,
  style: ComputedCellStyle,
  merged?: Merged,
): "left" | "center" | "right" {
  const { align = "auto" } = style.specified;
  const text = row.texts[column];
  if (align !== "auto") return align;
  // A heading lies over its column's text.
  if (row.section === "header") {
    if (merged && merged.placeEnd - merged.place > 1) return "center";
    if (grid.extents[column].numberLead > 0) return "right";
  } else if (looksNumeric(text)) return "right";
  else if (row.section === "footer" && /\d/.test(text) && grid.extents[column].numberLead > 0) return "right";
  return MAY_READ_LEFTWARD.test(text) && isRightToLeft(text, "auto") ? "right" : "left";
}
