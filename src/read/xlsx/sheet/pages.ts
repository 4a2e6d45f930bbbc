// A sheet as the spreadsheet prints it.
//
//   stored rows  →  measure: sizes and ink  →  cuts: tiles  →  panes, painted a page at a time
import type { Rect } from "../../../base/geometry/rect.ts";
import type { InputFile } from "../../../host/input-file.ts";
import type { PageLayout } from "../../../base/page/page-layout.ts";
import { PageSize } from "../../../base/page/page-size.ts";
import { laidOut, paintSheet, type SourcePage } from "../../../sheets/sheet.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { ReaderContext } from "../../input.ts";
import type { Row } from "../cells.ts";
import { Typefaces } from "../fonts.ts";
import type { Losses } from "../losses.ts";
import { LAST_COLUMN, LAST_ROW, type Range, WHOLE_SHEET } from "../range.ts";
import type { StoredSheet, StoredSheets } from "../stored-sheet.ts";
import { isTrue, positive } from "../xml.ts";
import { isBlank } from "./blank.ts";
import { Contents } from "./content.ts";
import { type Cut, type Tile, tilesOf } from "./cuts.ts";
import { type Extras, loadExtras } from "./extras.ts";
import { SheetStyles } from "./cell-styles.ts";
import { measureSheet } from "./measure.ts";
import { grayPicture } from "./monochrome.ts";
import { headingsOf, paintTile } from "./paint-tile.ts";
import type { SheetGrid } from "./pane.ts";
import { RunningTexts } from "./running.ts";

const MAX_EMPTY = { rows: 500, columns: 100 };

/** What a page has between its header and its footer. */
interface Body {
  readonly scale: number;
  /** Gives what paints it. */
  readonly prepare: () => Promise<(painter: Painter) => void>;
}

/** Pages are numbered through the workbook. */
export interface Numbering {
  /** How many pages there have been, and the number of the next. */
  printed: number;
  next: number;
  total: number;
}

export interface Printout {
  readonly count: number;
  /** Whether its pages show the total. */
  readonly countsPages: boolean;
  readonly pages: (numbering: Numbering) => AsyncGenerator<SourcePage>;
}

export interface Printing {
  readonly sheets: StoredSheets;
  readonly stored: StoredSheet;
  readonly losses: Losses;
  readonly context: ReaderContext;
  readonly file: InputFile;
}

export async function planPrintout(printing: Printing): Promise<Printout> {
  const { stored, losses, context, file } = printing;
  const { options, job } = context;
  const { settings, book } = stored;
  const layout = await layoutOf(printing);
  const room = layout.paintRect();
  const typefaces = new Typefaces(book, options.font, losses);
  const ofCells = settings.isMonochrome ? new Typefaces(book, options.font, losses, "#000000") : typefaces;
  const contents = new Contents(stored, ofCells);
  const measures = await measureSheet(stored, contents);
  const extras = await loadExtras(printing, measures, typefaces);
  const grid: SheetGrid = { ...measures, ...extras, stored, sheetStyles: new SheetStyles(book.formats[0].font) };
  const path = file.path ?? file.name.replaceAll('"', "");
  const running = new RunningTexts(stored, ofCells, path, extras.headerPictures);
  const cutting = { stored, measures, options, room, headings: headingsOf(grid), losses };
  const reader = new RowReader(stored);
  const bodyOf = (tile: Tile): Body => ({
    scale: tile.scale,
    async prepare(): Promise<(painter: Painter) => void> {
      const rows = await reader.read(tile.rows);
      return (painter) => paintTile(painter, tile, { grid, rows, room, contents, extras });
    },
  });
  const ready = (paint: (painter: Painter) => void): Body => ({ scale: 1, prepare: () => Promise.resolve(paint) });
  const bodies: Body[] = [];
  if (stored.root.name === "chartsheet") {
    if (extras.floats.length > 0) bodies.push(ready((painter) => paintChartSheet(painter, extras, room)));
  } else {
    for (const area of stored.printAreas.length > 0 ? stored.printAreas : [WHOLE_SHEET]) {
      // A form may be nothing but its grid.
      const isRuled = (settings.printsGrid || settings.printsHeadings) && !isOpen(area);
      for (const tile of tilesOf(bounded(area, grid), isRuled, cutting)) {
        const body = bodyOf(tile);
        const isSure = measures.solidInk.within(rangeOf(tile));
        if (isSure || !isBlank(await paintSheet(layout, await body.prepare()))) bodies.push(body);
      }
    }
  }
  if (settings.setup.cellComments === "atEnd") {
    const { notePages, readNotes } = await import("../notes.ts");
    for (const paint of notePages(await readNotes(stored), layout, stored, typefaces)) bodies.push(ready(paint));
  }

  const frame = frameOf(layout, stored);
  async function* pages(numbering: Numbering): AsyncGenerator<SourcePage> {
    const { useFirstPageNumber, firstPageNumber } = settings.setup;
    if (isTrue(useFirstPageNumber)) numbering.next = Math.floor(positive(firstPageNumber, 2 ** 15) ?? 1);
    for (const [index, { scale, prepare }] of bodies.entries()) {
      const paintBody = await prepare();
      const page = { number: numbering.next, total: numbering.total, isFirst: index === 0, scale, frame };
      const picture = await paintSheet(layout, (painter) => {
        // A header's picture is often a watermark, which lies under the cells.
        if (!job.hasHeader) running.paint(painter, "Header", page);
        if (!job.hasFooter) running.paint(painter, "Footer", page);
        paintBody(painter);
      });
      yield laidOut(settings.isMonochrome ? await grayPicture(picture) : picture);
    }
  }
  return { count: bodies.length, countsPages: running.countsPages, pages };
}

/** A tile's own cells, without the titles. */
function rangeOf({ rows, columns }: Tile): Range {
  const [down, across] = [rows.at(-1)!, columns.at(-1)!];
  return { top: down.first, left: across.first, bottom: down.last, right: across.last };
}

function paintChartSheet(painter: Painter, { floats: [chart, ...others] }: Extras, room: Rect): void {
  chart.paint(painter, room);
  for (const { paint, rect } of others) paint(painter, { ...rect, x: room.x + rect.x, y: room.y + rect.y });
}

async function layoutOf({ stored, context }: Printing): Promise<PageLayout> {
  const { setup, margins: { top, right, bottom, left }, orientation: own } = stored.settings;
  const isMeasured = [setup.paperWidth, setup.paperHeight].every((side) =>
    /^[1-9]\d{0,2}(\.\d+)?(mm|cm)$|^[1-9]\d?(\.\d+)?in$/.test(side ?? "")
  );
  const pageSize = isMeasured
    ? { width: setup.paperWidth as "1mm", height: setup.paperHeight as "1mm" }
    : PageSize.fromWindowsId(Number(setup.paperSize))?.name;
  const orientation = own ?? (stored.root.name === "chartsheet" ? "landscape" : "portrait");
  const paper = { ...pageSize && { pageSize }, orientation } as const;
  const { width, height } = await context.layout(paper);
  // Margins that were meant for larger paper leave at least a third of this.
  const share = Math.min(1, 2 / 3 * width / (left + right), 2 / 3 * height / (top + bottom));
  const margins = { top: top * share, right: right * share, bottom: bottom * share, left: left * share };
  return await context.layout({ ...paper, margins });
}

function frameOf(layout: PageLayout, { settings: { margins } }: StoredSheet): Rect {
  const { x, width } = layout.paintRect();
  // Where the job has given narrower margins, the header and the footer move out with them.
  const inset = (side: "top" | "bottom", own: number): number =>
    Math.max(layout.minimumMargins[side], own * Math.min(1, layout.margins[side] / margins[side] || 1));
  const y = inset("top", margins.header);
  return { x, y, width, height: Math.max(0, layout.height - y - inset("bottom", margins.footer)) };
}

function isOpen({ bottom, right }: Range): boolean {
  return bottom === LAST_ROW || right === LAST_COLUMN;
}

/** An area of whole rows or columns ends with its ink, and so does one that reaches nearly as far past it. */
function bounded(area: Range, { ink }: SheetGrid): Range {
  const { bottom = area.top - 1, right = area.left - 1 } = ink.within(area) ?? {};
  return {
    ...area,
    ...(area.bottom === LAST_ROW || area.bottom - bottom > MAX_EMPTY.rows) && { bottom },
    ...(area.right === LAST_COLUMN || area.right - right > MAX_EMPTY.columns) && { right },
  };
}

/** Gives the rows of one page after another, and keeps only those that the next may need. */
class RowReader {
  #batches: Row[][] = [];
  #titles: { key: string; rows: Row[] } | undefined;

  constructor(private readonly stored: StoredSheet) {}

  async read(cut: Cut): Promise<Map<number, Row>> {
    const rows = new Map<number, Row>();
    for (const [index, { first, last }] of cut.entries()) {
      const key = index < cut.length - 1 ? `${first} ${last}` : undefined;
      const found = key && this.#titles?.key === key ? this.#titles.rows : await this.#between(first, last);
      if (key) this.#titles = { key, rows: found };
      for (const row of found) rows.set(row.index, row);
    }
    return rows;
  }

  async #between(first: number, last: number): Promise<Row[]> {
    const goesBack = this.#batches.length > 0 && first < this.#batches[0][0].index;
    const batches = goesBack ? [] : this.#batches.filter((batch) => batch.at(-1)!.index >= first);
    const next = batches.length > 0 ? batches.at(-1)!.at(-1)!.index + 1 : first;
    if (next <= last) { for await (const batch of this.stored.rows(next, last)) batches.push(batch); }
    this.#batches = batches;
    return batches.flatMap((batch) => batch.filter(({ index }) => index >= first && index <= last));
  }
}
