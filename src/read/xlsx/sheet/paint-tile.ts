// Paints one page's part of a sheet: up to four panes, where it repeats titles, and their headings.
import { inflate, type Rect, type Size } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Row } from "../cells.ts";
import { nameOfColumn, overlap } from "../range.ts";
import type { Axis } from "./axis.ts";
import type { Contents } from "./content.ts";
import { type Cut, extentOf, type Tile } from "./cuts.ts";
import type { Extras } from "./extras.ts";
import { BORDER_REACH, GRID_LINE, paintBorders } from "./paint-borders.ts";
import { CellPainter } from "./paint-cells.ts";
import { paintFills } from "./paint-fills.ts";
import { Pane, type SheetGrid } from "./pane.ts";

export interface Scene {
  readonly grid: SheetGrid;
  readonly rows: ReadonlyMap<number, Row>;
  /** Inside the page's margins. */
  readonly room: Rect;
  readonly contents: Contents;
  readonly extras: Extras;
}

/** The room that the numbers of rows and the letters of columns take. */
export function headingsOf({ stored: { settings, book, lastRow } }: SheetGrid): Size {
  const size = settings.printsHeadings ? book.formats[0].font.size : 0;
  return { width: size * (0.6 * Math.max(2, `${lastRow + 1}`.length) + 0.6), height: 1.3 * size };
}

export function paintTile(painter: Painter, tile: Tile, scene: Scene): void {
  const { grid, room } = scene;
  const { isCentred, isRightToLeft, printsHeadings } = grid.stored.settings;
  const headings = headingsOf(grid);
  const width = headings.width + extentOf(tile.columns, grid.columns);
  const height = headings.height + extentOf(tile.rows, grid.rows);
  // A row or a column that is larger than a page is made to fit, where a spreadsheet would cut it.
  const scale = Math.min(tile.scale, room.width / width, room.height / height);
  const x = room.x + (room.width - width * scale) * (isCentred.across ? 0.5 : isRightToLeft ? 1 : 0);
  painter.save();
  painter.translate(x, room.y + (isCentred.down ? (room.height - height * scale) / 2 : 0));
  painter.scale(scale);
  const leftOf = (start: number, size: number): number => isRightToLeft ? width - start - size : start;
  let top = headings.height;
  for (const down of tile.rows) {
    let start = headings.width;
    for (const across of tile.columns) {
      const range = { top: down.first, bottom: down.last, left: across.first, right: across.last };
      const pane = new Pane(grid, range, scene.rows);
      const rect = pane.rectOf(range);
      painter.save();
      painter.translate(leftOf(start, rect.width) - rect.x, top - rect.y);
      painter.clipRect(inflate(rect, BORDER_REACH));
      paintPane(painter, pane, scene);
      painter.restore();
      start += rect.width;
    }
    top += grid.rows.extent(down.first, down.last);
  }
  if (printsHeadings) {
    const { lettering } = scene.contents.typeOf(grid.stored.book.formats[0].font);
    const label = (rect: Rect, text: string): void => {
      painter.drawRect(rect, { stroke: { color: GRID_LINE.color, width: 0.5 } });
      painter.drawTextBox(rect, text, { ...lettering, align: "center", verticalAlign: "bottom", wrap: false });
    };
    for (const [index, y, size] of stepsOf(tile.rows, grid.rows, headings.height)) {
      label({ x: leftOf(0, headings.width), y, width: headings.width, height: size }, `${index + 1}`);
    }
    for (const [index, start, size] of stepsOf(tile.columns, grid.columns, headings.width)) {
      label({ x: leftOf(start, size), y: 0, width: size, height: headings.height }, nameOfColumn(index));
    }
  }
  painter.restore();
}

function paintPane(painter: Painter, pane: Pane, { contents, extras }: Scene): void {
  const cells = new CellPainter(painter, pane, contents, extras.cellPictures);
  paintFills(painter, pane);
  for (const sparkline of extras.sparklines?.meeting(pane.range) ?? []) {
    sparkline.paint(painter, pane.rectOf(pane.grid.merges.meeting(sparkline)[0] ?? sparkline));
  }
  cells.paint();
  paintBorders(painter, pane, cells.crossed);
  for (const { range, rect, paint } of extras.floats) {
    if (overlap(range, pane.range)) paint(painter, { ...rect, x: pane.xOf(rect.x, rect.width) });
  }
}

/** Each item that shows, with where it starts on the page and its size. */
function* stepsOf(cut: Cut, axis: Axis, start: number): Generator<[number, number, number]> {
  for (const index of cut.flatMap(({ first, last }) => axis.shown(first, last))) {
    yield [index, start, axis.size(index)];
    start += axis.size(index);
  }
}
