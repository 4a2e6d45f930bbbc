// Paints a page's cells. It shapes straight into the painter's recorder, so no style is checked for each cell.
import type { Rect } from "../../base/geometry/rect.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { GlyphSink } from "../../paint/glyph-sink.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { setLine } from "../../text/line.ts";
import { heightOfStack, paintStack, type Slice, type Stage } from "../flow/fragment.ts";
import type { CellLine, Grid, LaidRow } from "./grid.ts";
import { heightOf, type Look } from "./styles.ts";
import { looksNumeric } from "./numbers.ts";
import { paintBorders, paintFills, paintRules } from "./paint-lines.ts";
import type { Merged, Tile } from "./tile.ts";
import type { Table } from "./types.ts";

export type CellTagger = (row: LaidRow, column: number, merged: Merged | undefined) => string;

/** How much of a cell's spare room goes before its text. */
const SHARES = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };
const MAY_READ_LEFTWARD = /[\u0590-\uffff]/;

/** `tagOf` gives a cell's tag, on a stage that has tags. */
export function paintTile(stage: Stage, tile: Tile, grid: Grid, table: Table, tagOf?: CellTagger): void {
  const { painter } = stage;
  if (tile.rows.length === 0 || tile.columns.length === 0) return;
  stage.tag(ARTIFACT);
  paintFills(painter, tile, grid.looks, table);
  paintCells(stage, tile, grid, table, tagOf);
  stage.tag(ARTIFACT);
  paintRules(painter, tile, table);
  paintBorders(painter, tile, grid.looks);
}

function paintCells(stage: Stage, tile: Tile, grid: Grid, { paintCell }: Table, tagOf?: CellTagger): void {
  const { painter } = stage;
  const sinks = new Map<Look, GlyphSink>();
  const origin = { x: 0, y: 0 };
  tile.forEachCell((row, column, rect, merged) => {
    if (merged?.hasText === false) return;
    const text = row.texts[column] ?? "";
    const tag = tagOf?.(row, column, merged) ?? "";
    stage.tag(tag);
    if (paintCell) {
      painter.save();
      const isPainted = paintCell(painter, { row: row.index, column, section: row.section, text, rect: { ...rect } });
      painter.restore();
      if (isPainted === true) return;
    }
    const stack = row.stacks?.[column];
    if (stack) return paintContent(stage.within(tag), stack, grid.looks.at(row, column), rect);
    if (text === "") return;
    const look = grid.looks.at(row, column);
    const lines = row.lines?.[column];
    const share = SHARES[alignOf(grid, row, column, look, merged)];
    const spare = Math.max(0, rect.height - heightOf(look, lines?.length ?? 1));
    origin.y = rect.y + look.padding.top + spare * SHARES[look.style.verticalAlign ?? "top"] + look.baseline;
    if (lines) return paintLines(painter, lines, look, { ...rect, y: origin.y }, share);
    // Asking for the recorder also brings it up to the painter's state, which the last cell may have changed.
    const recorder = recorderOf(painter);
    let sink = sinks.get(look);
    if (!sink) {
      sink = new GlyphSink(recorder, look.text, origin);
      sinks.set(look, sink);
    }
    origin.x = rect.x + look.padding.left;
    if (share > 0) origin.x += share * (rect.width - look.inset - setLine(text, look.settled, 0));
    const width = setLine(text, look.settled, 0, sink);
    if (look.text.underline || look.text.strikeOut) sink.decorate(width);
  });
}

function paintContent(stage: Stage, stack: readonly Slice[], look: Look, rect: Rect): void {
  const spare = Math.max(0, rect.height - heightOf(look, 0) - heightOfStack(stack));
  const top = rect.y + look.padding.top + spare * SHARES[look.style.verticalAlign ?? "top"];
  paintStack(stage, stack, rect.x + look.padding.left, top + (stack[0]?.firmGap ?? 0));
}

/** The rectangle's `y` is the first baseline. */
function paintLines(painter: Painter, lines: readonly CellLine[], look: Look, rect: Rect, share: number): void {
  const room = Math.max(rect.width - look.inset, rect.width / 2);
  const left = Math.min(look.padding.left, rect.width - room);
  lines.forEach(({ text, width, rightToLeft }, index) => {
    const scale = width > room + 1e-3 ? room / width : 1;
    const start = { x: rect.x + left + share * (room - width * scale), y: rect.y + index * look.lineHeight };
    painter.drawText(start, text, {
      ...look.text,
      size: look.settled.size * scale,
      direction: rightToLeft ? "rtl" : "ltr",
    });
  });
}

function alignOf(grid: Grid, row: LaidRow, column: number, look: Look, merged?: Merged): "left" | "center" | "right" {
  const { align = "auto" } = look.style;
  const text = row.texts[column];
  if (align !== "auto") return align;
  // A heading lies over its column's text.
  if (row.section === "header") {
    if (merged && merged.placeEnd - merged.place > 1) return "center";
    if (grid.extents[column].numberLead > 0) return "right";
  } else if (
    looksNumeric(text) || (row.section === "footer" && /\d/.test(text) && grid.extents[column].numberLead > 0)
  ) {
    return "right";
  }
  return MAY_READ_LEFTWARD.test(text) && isRightToLeft(text, "auto") ? "right" : "left";
}
