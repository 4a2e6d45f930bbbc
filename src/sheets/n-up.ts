// Several pages to a sheet: side by side, or as a booklet to fold.
import { inflate, intersect, type Point, type Rect, rectFromEdges, unite } from "../base/geometry/rect.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { Transform } from "../base/geometry/transform.ts";
import { bleedOf, drawMarks, slugFor } from "./printers-marks.ts";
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
  isTrimmed,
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
  /** In points: what each cell keeps free around its page. */
  readonly bleed: number;
  /** Where a booklet's sheet is folded. */
  readonly fold?: Partial<Point>;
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
      const room = inflate(roomOf(first, layout, setting), gap);
      const width = room.width / columns;
      const height = room.height / (count / columns);
      const cells = Array.from({ length: count }, (_, index) => {
        const x = room.x + index % columns * width;
        const y = room.y + Math.floor(index / columns) * height;
        return inflate({ x, y, width, height }, -Math.min(gap, width / 4, height / 4));
      });
      return { layout, cells, bleed: bleedFor(first, setting) };
    })
  );
  const score = (degrees: number) => ({ cells }: CellGrid): number => scaleAt(first.area, cells[0], degrees);
  // With the orientation fixed, the pages turn instead.
  return best(grids, (grid) => Math.max(score(0)(grid), setting.requested.orientation ? 0.99 * score(90)(grid) : 0));
}

/** Unless the job is to be trimmed, a page's bleed gets only the room that happens to be left. */
function bleedFor({ area, bleed }: SourcePage, setting: SheetSetting): number {
  return !isTrimmed(setting) ? 0 : setting.bleed ?? (bleed ? bleedOf({ trim: area, bleed }) : 0);
}

/** What is left for the cells, within the marks. */
function roomOf(first: SourcePage, layout: PageLayout, setting: SheetSetting): Rect {
  const bleed = bleedFor(first, setting);
  const inset = slugFor(bleed, setting.marks === true) - bleed;
  const room = roomFor(first, layout, setting);
  return inflate(room, -Math.min(inset, room.width / 4, room.height / 4));
}

function scaleAt({ width, height }: Rect, cell: Rect, degrees: number): number {
  return scaleToFit(degrees === 0 ? { width, height } : { width: height, height: width }, cell, "contain");
}

/** A page that lies the other way from its cell is turned, anticlockwise. */
function isTurnedIn(area: Rect, cell: Rect): boolean {
  return scaleAt(area, cell, 90) > 1.1 * scaleAt(area, cell, 0);
}

interface Placing {
  readonly setting: SheetSetting;
  readonly fit: Fit;
  readonly extraTurn?: number;
  /** The first page on the sheet. */
  readonly source?: SourcePage;
  /** Stands for the size of a page that is missing. */
  readonly blank?: Omit<Content, "picture">;
}

/** Pages that are trimmed meet at the fold, and have no bleed there. */
function transformInto(
  cell: Rect,
  { area, bleed: own }: Omit<Content, "picture">,
  grid: CellGrid,
  placing: Placing,
): Transform {
  const { setting, fit, extraTurn = 0 } = placing;
  const degrees = (isTurnedIn(area, cell) ? -90 : 0) + extraTurn;
  const bleed = Math.min(grid.bleed, cell.width / 4, cell.height / 4);
  const { x = NaN, y = NaN } = grid.fold ?? {};
  const inner = inflate(cell, -bleed);
  const toFold = (start: number, length: number, fold: number): number =>
    Number.isNaN(fold) ? 0 : start + length / 2 < fold ? fold - start - length : fold - start;
  if (!grid.fold || !(own || isTrimmed(setting))) return fitTransform(area, inner, fit, degrees);
  const room = grid.fold.x === undefined ? inflate(inner, 0, bleed / 2) : inflate(inner, bleed / 2, 0);
  const centred = fitTransform(area, room, fit, degrees);
  const shown = centred.mapRect(area);
  return Transform.identity.translate(toFold(shown.x, shown.width, x), toFold(shown.y, shown.height, y)).multiply(
    centred,
  );
}

/** What a page may cover: its cell, and for its bleed the paper beyond the outer cells too. */
function frameOf(cell: Rect, { layout, cells }: CellGrid, hasBleed: boolean): Rect {
  if (!hasBleed) return cell;
  const all = inflate(cells.reduce(unite), -0.01);
  const [right, bottom] = [cell.x + cell.width, cell.y + cell.height];
  return rectFromEdges(
    cell.x < all.x ? 0 : cell.x,
    cell.y < all.y ? 0 : cell.y,
    right > all.x + all.width ? layout.width : right,
    bottom > all.y + all.height ? layout.height : bottom,
  );
}

async function sheetOf(
  contents: readonly (Content | undefined)[],
  grid: CellGrid,
  placing: Placing,
): Promise<SourcePage> {
  const { setting, fit, source, blank } = placing;
  const trims: Rect[] = [];
  const picture = await paintSheet(grid.layout, (painter) => {
    for (const [index, content] of contents.entries()) {
      const cell = grid.cells[index];
      const transform = transformInto(cell, content ?? blank!, grid, placing);
      trims.push(intersect(transform.mapRect((content ?? blank!).area), inflate(cell, GUTTER)));
      const frame = frameOf(cell, grid, content?.bleed !== undefined && fit !== "cover");
      if (content) drawContent(painter, content, transform, frame);
    }
    if (setting.marks) drawMarks(recorderOf(painter), trims, grid.bleed, grid.fold);
  });
  const trim = trims.reduce(unite);
  const bleed = intersect(inflate(trim, grid.bleed), grid.layout.fullRect());
  return { ...laidOut(picture, source), boxes: isTrimmed(setting) ? { trim, bleed } : undefined };
}

/** In the order of one who holds the sheet so that the first page is upright. */
function inReadingOrder(grid: CellGrid, first: SourcePage, binding = first.binding): CellGrid {
  const { cells } = grid;
  const isTurned = isTurnedIn(first.area, cells[0]);
  const down = ({ x, y }: Rect): number => isTurned ? x : y;
  const across = ({ x, y }: Rect): number => (isTurned ? -y : x) * (binding === "right" ? -1 : 1);
  return { ...grid, cells: cells.toSorted((a, b) => down(a) - down(b) || across(a) - across(b)) };
}

export async function* nUpSheets(
  pages: AsyncIterable<SourcePage>,
  count: number,
  setting: SheetSetting,
  { fit = isTrimmed(setting) ? "shrink" : "contain", binding }: Arranging,
): AsyncGenerator<SourcePage> {
  let grid: CellGrid | undefined;
  let waiting: SourcePage[] = [];
  const flush = (): Promise<SourcePage> => {
    const placed = waiting;
    waiting = [];
    return sheetOf(placed, grid!, { setting, fit, source: placed[0] });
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
  { fit = isTrimmed(setting) ? "shrink" : "contain", binding }: Arranging,
): AsyncGenerator<SourcePage> {
  const store = new PageStore();
  const areas: Omit<Content, "picture">[] = [];
  try {
    let grid: CellGrid | undefined;
    let part: number | undefined;
    for await (const page of pages) {
      grid ??= inReadingOrder(foldedGrid(page, setting), page, binding);
      // Each part starts on the front of a leaf.
      if (page.part !== part && areas.length % 2 === 1) {
        areas.push({ area: page.area });
        await store.add(new Recorder().finish());
      }
      part = page.part;
      areas.push({ area: page.area, bleed: page.bleed });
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
            { picture: pictureOf({ recording: await store.read(index) }), ...areas[index] },
        );
      }
      yield await sheetOf(contents, grid!, { setting, fit, extraTurn: isTurned ? 180 : 0, blank: areas[0] });
    }
  } finally {
    await store.close();
  }
}

/** Two cells that meet at the middle of the sheet's long side, where it is folded, whatever the margins. */
function foldedGrid(first: SourcePage, setting: SheetSetting): CellGrid {
  const { layout, bleed } = gridFor(first, 2, setting);
  const room = roomOf(first, layout, setting);
  const gap = first.kind === "art" ? GUTTER : 0;
  if (layout.width > layout.height) {
    const edge = Math.max(room.x, layout.width - room.x - room.width);
    const width = layout.width / 2 - edge - gap;
    return {
      layout,
      bleed,
      fold: { x: layout.width / 2 },
      cells: [edge, layout.width / 2 + gap].map((x) => ({ ...room, x, width })),
    };
  }
  const edge = Math.max(room.y, layout.height - room.y - room.height);
  const height = layout.height / 2 - edge - gap;
  return {
    layout,
    bleed,
    fold: { y: layout.height / 2 },
    cells: [edge, layout.height / 2 + gap].map((y) => ({ ...room, y, height })),
  };
}
