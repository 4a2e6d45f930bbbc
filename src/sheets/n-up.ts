// Several pages to a sheet: side by side, or as a booklet to fold.
import { inflate, type Rect } from "../base/geometry/rect.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Painter } from "../paint/painter.ts";
import { pictureOf } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { PageStore } from "../record/page-store.ts";
import { withNumberedBookmarks } from "../record/bookmarks.ts";
import { Recorder } from "../record/recorder.ts";
import { drawContent } from "./place.ts";
import { type Content, type Fit, fitTransform, scaleToFit } from "./fit.ts";
import {
  best,
  type Binding,
  bothWays,
  laidOut,
  paintSheet,
  roomFor,
  type SheetSetting,
  type SourcePage,
} from "./sheet.ts";
import { ownPaper } from "./single.ts";

/** In points, between images, which have no margins of their own. */
const GUTTER = 8;

interface CellGrid {
  readonly layout: PageLayout;
  readonly cells: readonly Rect[];
}

interface Arranging {
  readonly fit?: Fit;
  readonly binding?: Binding;
}

/** The paper's orientation, and the columns and rows, that show pages like the first at their largest. */
function gridFor(first: SourcePage, count: number, setting: SheetSetting): CellGrid {
  const paper = first.kind === "page" && !setting.hasPaper ? ownPaper(first) : {};
  const layouts = bothWays(setting, first.kind === "art" ? {} : { ...paper, margins: 0 });
  const divisors = Array.from({ length: count }, (_, index) => index + 1).filter((columns) => count % columns === 0);
  const grids = layouts.flatMap((layout) =>
    divisors.map((columns) => {
      const gap = first.kind === "art" ? GUTTER / 2 : 0;
      const room = inflate(roomFor(first, layout, setting), gap);
      const width = room.width / columns;
      const height = room.height / (count / columns);
      const cells = Array.from({ length: count }, (_, index) => {
        const x = room.x + index % columns * width;
        const y = room.y + Math.floor(index / columns) * height;
        return inflate({ x, y, width, height }, -Math.min(gap, width / 4, height / 4));
      });
      return { layout, cells };
    })
  );
  const score = (degrees: number) => ({ cells }: CellGrid): number => scaleAt(first.area, cells[0], degrees);
  // With the orientation fixed, the pages turn instead.
  return best(grids, (grid) => Math.max(score(0)(grid), setting.requested.orientation ? 0.99 * score(90)(grid) : 0));
}

function scaleAt({ width, height }: Rect, cell: Rect, degrees: number): number {
  return scaleToFit(degrees === 0 ? { width, height } : { width: height, height: width }, cell, "contain");
}

/** A page that lies the other way from its cell is turned, anticlockwise. */
function isTurnedIn(area: Rect, cell: Rect): boolean {
  return scaleAt(area, cell, 90) > 1.1 * scaleAt(area, cell, 0);
}

function drawInCell(painter: Painter, content: Content, cell: Rect, fit: Fit, extraTurn = 0): void {
  const degrees = (isTurnedIn(content.area, cell) ? -90 : 0) + extraTurn;
  drawContent(painter, content, fitTransform(content.area, cell, fit, degrees), cell);
}

/** In the order of one who holds the sheet so that the first page is upright. */
function inReadingOrder({ layout, cells }: CellGrid, first: SourcePage, binding = first.binding): CellGrid {
  const isTurned = isTurnedIn(first.area, cells[0]);
  const down = ({ x, y }: Rect): number => isTurned ? x : y;
  const across = ({ x, y }: Rect): number => (isTurned ? -y : x) * (binding === "right" ? -1 : 1);
  return { layout, cells: cells.toSorted((a, b) => down(a) - down(b) || across(a) - across(b)) };
}

export async function* nUpSheets(
  pages: AsyncIterable<SourcePage>,
  count: number,
  setting: SheetSetting,
  { fit = "contain", binding }: Arranging,
): AsyncGenerator<SourcePage> {
  let grid: CellGrid | undefined;
  let waiting: SourcePage[] = [];
  const flush = async (): Promise<SourcePage> => {
    const placed = waiting;
    waiting = [];
    const sheet = await paintSheet(
      grid!.layout,
      (painter) => placed.forEach((page, index) => drawInCell(painter, page, grid!.cells[index], fit)),
    );
    return laidOut(sheet, placed[0]);
  };
  for await (const page of pages) {
    grid ??= inReadingOrder(gridFor(page, count, setting), page, binding);
    if (waiting.length > 0 && waiting[0].part !== page.part) yield flush();
    if (waiting.push(page) === count) yield flush();
  }
  if (waiting.length > 0) yield flush();
}

/**
 * The sides of sheets that are stacked and folded in the middle. Blank pages fill the last sheet. The sheets must turn
 * over their short edge, or else have `turnsBacks`.
 */
export async function* bookletSheets(
  pages: AsyncIterable<SourcePage>,
  turnsBacks: boolean,
  setting: SheetSetting,
  { fit = "contain", binding }: Arranging,
): AsyncGenerator<SourcePage> {
  const store = new PageStore();
  const areas: Rect[] = [];
  try {
    let grid: CellGrid | undefined;
    let part: number | undefined;
    for await (const page of pages) {
      grid ??= inReadingOrder(foldedGrid(page, setting), page, binding);
      // Each part starts on the front of a leaf.
      if (page.part !== part && areas.length % 2 === 1) {
        areas.push(page.area);
        await store.add(new Recorder().finish());
      }
      part = page.part;
      areas.push(page.area);
      await store.add(withNumberedBookmarks(recordingOf(page.picture), areas.length));
      for (const warning of recordingOf(page.picture).warnings) setting.warn({ ...warning, page: areas.length });
    }
    const total = Math.ceil(areas.length / 4) * 4;
    for (let side = 0; side < total / 2; side++) {
      const isBack = side % 2 === 1;
      const isTurned = isBack && turnsBacks;
      const pair = [total - 1 - side, side];
      const contents: (Content | undefined)[] = [];
      for (const index of isBack === isTurned ? pair : pair.reverse()) {
        contents.push(
          areas[index] &&
            { picture: pictureOf({ recording: await store.read(index) }), area: areas[index] },
        );
      }
      const sheet = await paintSheet(grid!.layout, (painter) => {
        contents.forEach((content, cell) =>
          content && drawInCell(painter, content, grid!.cells[cell], fit, isTurned ? 180 : 0)
        );
      });
      yield laidOut(sheet);
    }
  } finally {
    await store.close();
  }
}

/** Two cells that meet at the middle of the sheet's long side, where it is folded, whatever the margins. */
function foldedGrid(first: SourcePage, setting: SheetSetting): CellGrid {
  const { layout } = gridFor(first, 2, setting);
  const room = roomFor(first, layout, setting);
  const gap = first.kind === "art" ? GUTTER : 0;
  if (layout.width > layout.height) {
    const edge = Math.max(room.x, layout.width - room.x - room.width);
    const width = layout.width / 2 - edge - gap;
    return { layout, cells: [edge, layout.width / 2 + gap].map((x) => ({ ...room, x, width })) };
  }
  const edge = Math.max(room.y, layout.height - room.y - room.height);
  const height = layout.height / 2 - edge - gap;
  return { layout, cells: [edge, layout.height / 2 + gap].map((y) => ({ ...room, y, height })) };
}
