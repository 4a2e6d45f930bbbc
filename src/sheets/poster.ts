// One page over several sheets, to be trimmed and joined.
import { optionError } from "../base/check.ts";
import { type Point, type Rect, rectFromEdges } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Painter } from "../paint/painter.ts";
import type { Picture } from "../devices/picture.ts";
import { drawContent } from "./place.ts";
import { type Fit, fitTransform, scaleToFit } from "./fit.ts";
import { best, bothWays, paintSheet, type SheetSetting, type SourcePage } from "./sheet.ts";
import { coverAxis, type TileOrder, tilesInOrder } from "../layout/tiler.ts";

export interface Poster {
  /** Without it, the page keeps its size and takes as many sheets as it needs. */
  readonly sheets: { readonly columns: number; readonly rows: number } | undefined;
  readonly overlap: number;
  readonly marks: boolean;
  readonly order: TileOrder;
  readonly fit: Fit | undefined;
}

interface Tiling {
  readonly layout: PageLayout;
  /** Where on each sheet its tile lies. */
  readonly room: Rect;
  readonly step: Point;
  readonly columns: number;
  readonly rows: number;
  /** The whole poster, from the first tile's corner. */
  readonly whole: Rect;
}

const MARK = { gap: 2, length: 10, pen: { width: 0.25 } };
const LABEL_SIZE = 7;

export async function* posterSheets(page: SourcePage, poster: Poster, setting: SheetSetting): AsyncGenerator<Picture> {
  const { area } = page;
  const tilings = bothWays(setting, {}).map((layout) => tile(area, layout, poster, setting));
  const tiling = best(
    tilings,
    ({ whole, columns, rows }) => poster.sheets ? scaleToFit(area, whole, "contain") : 1 / (columns * rows),
  );
  const { layout, room, step, columns, rows, whole } = tiling;
  if (columns * rows > jobLimits().posterSheets) {
    throw limitError("posterSheets", `A poster has ${columns} × ${rows} sheets`);
  }
  const placed = poster.sheets
    ? fitTransform(area, whole, poster.fit ?? "contain")
    : Transform.identity.translate(-area.x, -area.y);
  for (const { column, row } of tilesInOrder(columns, rows, poster.order)) {
    const shift = Transform.identity.translate(room.x - column * step.x, room.y - row * step.y);
    yield paintSheet(layout, (painter) => {
      drawContent(painter, page, shift.multiply(placed), room);
      if (poster.marks) drawMarks(painter, tiling, column, row);
    });
  }
}

/** Tiles lie on whole pixels, so that each has just the pixels that one large raster would have there. */
function tile(area: Rect, layout: PageLayout, { sheets, overlap }: Poster, { resolution }: SheetSetting): Tiling {
  const snap = (round: (pixels: number) => number, dpi: number) => (points: number): number => {
    return round(+(points * dpi / 72).toFixed(6)) * 72 / dpi;
  };
  const { x, y, width, height } = layout.paintRect();
  const [upX, upY] = [snap(Math.ceil, resolution.x), snap(Math.ceil, resolution.y)];
  const [downX, downY] = [snap(Math.floor, resolution.x), snap(Math.floor, resolution.y)];
  const room = rectFromEdges(upX(x), upY(y), downX(x + width), downY(y + height));
  const shared = { x: upX(overlap), y: upY(overlap) };
  if (shared.x > room.width / 2 || shared.y > room.height / 2) {
    throw optionError("overlap", `${+overlap.toFixed(2)}pt`, "at most half of the sheet inside its margins");
  }
  const step = { x: room.width - shared.x, y: room.height - shared.y };
  const columns = sheets?.columns ?? coverAxis(area.width, room.width, shared.x);
  const rows = sheets?.rows ?? coverAxis(area.height, room.height, shared.y);
  const whole = { x: 0, y: 0, width: columns * step.x + shared.x, height: rows * step.y + shared.y };
  return { layout, room, step, columns, rows, whole };
}

/**
 * Marks in the margins show where to cut, and where the next sheet's edge goes. They stay within the printer's reach.
 */
function drawMarks(painter: Painter, { layout, room, step, columns, rows }: Tiling, column: number, row: number): void {
  const reach = layout.with({ margins: layout.minimumMargins, fullPage: false }).paintRect();
  const right = room.x + room.width;
  const bottom = room.y + room.height;
  const { gap, length, pen } = MARK;
  painter.clipRect(reach);
  for (const x of [room.x, right, ...column + 1 < columns ? [room.x + step.x] : []]) {
    painter.drawLine({ x, y: room.y - gap }, { x, y: room.y - gap - length }, pen);
    painter.drawLine({ x, y: bottom + gap }, { x, y: bottom + gap + length }, pen);
  }
  for (const y of [room.y, bottom, ...row + 1 < rows ? [room.y + step.y] : []]) {
    painter.drawLine({ x: room.x - gap, y }, { x: room.x - gap - length, y }, pen);
    painter.drawLine({ x: right + gap, y }, { x: right + gap + length, y }, pen);
  }
  const needed = gap + 1.25 * LABEL_SIZE;
  const label = `Row ${row + 1} of ${rows}, column ${column + 1} of ${columns}`;
  const top = reach.y + reach.height - bottom >= needed
    ? bottom + gap
    : room.y - reach.y >= needed
    ? room.y - needed
    : undefined;
  if (top !== undefined) painter.drawText({ x: room.x + 6, y: top + LABEL_SIZE }, label, { size: LABEL_SIZE });
}
