// A table among text. The tiler cuts it into bands, and each band is a slice.
import { checkKeys } from "../../base/check.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { type Band, bandsAtOnce, bandsOf, type Depth, type Pager } from "../table/bands.ts";
import { planColumns, sum } from "../table/columns.ts";
import { Grid, heightOfRows } from "../table/grid.ts";
import { checkTable } from "../table/options.ts";
import { type CellTagger, paintTile } from "../table/paint-cells.ts";
import { openSource, readAtOnce, type Reading, type Surveyed } from "../table/source.ts";
import { RowStore } from "../table/store.ts";
import { Tile } from "../table/tile.ts";
import type { Table } from "../table/types.ts";
import { isPercentage } from "../table/widths.ts";
import type { TableBlock } from "./blocks.ts";
import { CELL_SHARE, contentMaker } from "./cells.ts";
import { setCaption } from "./figure.ts";
import { type Box, type Galley, type Request, shareOf, slicesOf, type Steps } from "./block-layout.ts";
import { flushMarkers } from "./list.ts";
import { JOINTS, type Slice } from "./fragment.ts";
import { mergeCells } from "./theme.ts";

type TableRequest = Extract<Request, { request: "table" }>;

// deno-fmt-ignore
const KEYS = [
  "type", "caption", "blockStyle", "anchor", "rows", "columns", "width", "headerRows", "headerColumns", "rowsPerPage",
  "columnsPerPage", "pagesWide", "style", "headerStyle", "footerStyle", "stripes", "borders", "cellStyle", "paintCell",
  "footerRows", "subtotals", "carryForward", "totalLabels",
];
const SHORT_ROWS = 64;
/** Below this, a table's text is hard to read. */
const SMALL_SCALE = 0.6;
/** Below this it cannot be read, so its columns go onto further pages instead. */
const MIN_SCALE = 0.4;
/** In ems. */
const NARROWEST_CAPTION = 12;

export function setTable(galley: Galley, block: TableBlock, outer: Box): Steps {
  checkKeys("A table in a document", block, KEYS);
  const own = { style: block.blockStyle, anchor: block.anchor };
  return galley.boxed(own, outer.theme.table, outer, galley.tagIn(outer, "Table"), (box, { place }) => {
    return ask(galley, { request: "table", block, box, place });
  });
}

function* ask(galley: Galley, request: TableRequest): Steps {
  yield* flushMarkers(galley, request.box);
  if (galley.isNested) yield* setNested(galley, request);
  else yield request;
}

/** What a table is cut to: the columns that `pager` has, which are `height` deep. `endColumn` follows each full band. */
export interface TableColumns {
  readonly height: number;
  readonly signal?: AbortSignal;
  readonly pager: Pager;
  endColumn(): void;
}

/** Whether its rows are all there, and too few to hold up other jobs. */
export function isShort({ block: { rows } }: TableRequest): boolean {
  return Array.isArray(rows) && rows.length <= SHORT_ROWS;
}

export function* shortTableSlices(galley: Galley, request: TableRequest, columns: TableColumns): Generator<Slice> {
  const source = readAtOnce(tableOf(request), readingOf(galley, request));
  const grid = gridOf(galley, source, request, true);
  yield* slicesOf(captionOf(galley, request, grid));
  for (const band of bandsAtOnce(source, grid, depthOf(columns, grid))) {
    yield* slicesAcross(galley, request, { table: source.table, grid, band }, columns);
  }
}

export async function* longTableSlices(
  galley: Galley,
  request: TableRequest,
  columns: TableColumns,
): AsyncGenerator<Slice> {
  const store = new RowStore();
  const source = await openSource(tableOf(request), store, { ...readingOf(galley, request), signal: columns.signal })
    .catch(async (error) => {
      await store.close();
      throw error;
    });
  try {
    const grid = gridOf(galley, source, request, !source.streams);
    yield* slicesOf(captionOf(galley, request, grid));
    for await (const band of bandsOf(source, grid, depthOf(columns, grid))) {
      yield* slicesAcross(galley, request, { table: source.table, grid, band }, columns);
    }
  } finally {
    await store.close();
    await source.close();
  }
}

function depthOf({ height, pager }: TableColumns, { plan: { scale } }: Grid): Depth {
  return { room: height / scale, top: 0, caption: 0, pager: { used: () => pager.used() / scale, turn: pager.turn } };
}

function* slicesAcross(galley: Galley, request: TableRequest, part: Part, columns: TableColumns): Generator<Slice> {
  const count = part.grid.plan.ends.length;
  for (let across = 0; across < count; across++) {
    const slice = sliceOf(galley, request, part, across);
    slice.isFitted = true;
    yield slice;
    if (part.band.isLast && across === count - 1) continue;
    columns.endColumn();
    galley.join(JOINTS.column);
  }
}

/** Within a cell or a note, a table is cut only where it is taller than a page. */
function* setNested(galley: Galley, request: TableRequest): Steps {
  const { box } = request;
  const source = readAtOnce(
    { ...tableOf(request), pagesWide: 1, columnsPerPage: undefined },
    readingOf(galley, request),
  );
  if (galley.extent) {
    const [word, whole] = [0, box.width].map((room) => widthIn(source, room));
    return galley.need(box, word, whole);
  }
  const grid = gridOf(galley, source, request, true);
  yield* captionOf(galley, request, grid);
  const depth = { room: CELL_SHARE * box.height / grid.plan.scale, top: 0, caption: 0 };
  for (const band of bandsAtOnce(source, grid, depth)) {
    yield sliceOf(galley, request, { table: source.table, grid, band }, 0);
  }
}

/** It is as wide as its table, unless that is very narrow. */
function* captionOf(galley: Galley, { block, box, place }: TableRequest, { plan }: Grid): Steps {
  if (block.caption === undefined) return;
  const own = sum(plan.widths, 0, plan.ends[0]) * plan.scale;
  const width = Math.min(box.width, Math.max(own, NARROWEST_CAPTION * box.text.size));
  yield* setCaption(galley, block.caption, { ...box, x: box.x + (box.width - width) * shareOf(place), width }, place);
  galley.join(JOINTS.hold);
}

/** The width that it takes with its words wrapped, if `room` is 0, or else with none wrapped. */
function widthIn({ table, survey, looks }: Surveyed, room: number): number {
  if (room === 0) return survey.columns.reduce((total, { word }) => total + word, 0);
  const isRelative = (width: Table["width"]): boolean => isPercentage(width) || `${width}`.endsWith("*");
  const columns = table.columns?.map((column) => isRelative(column.width) ? { ...column, width: undefined } : column);
  const { widths } = planColumns(
    { ...table, columns, width: isRelative(table.width) ? undefined : table.width },
    survey,
    looks,
    room,
  );
  return sum(widths, 0, widths.length);
}

function readingOf(galley: Galley, { box }: TableRequest): Reading {
  return { makeContent: contentMaker(galley.shop, box), isAmongText: true };
}

function tableOf({ block, box }: TableRequest): Table {
  const { type: _, caption: __, blockStyle: ___, anchor: ____, ...own } = block;
  checkTable(own);
  const { font, size, bold, italic, color, lineHeight, language } = box.text;
  const inherited = {
    font,
    size,
    bold,
    italic,
    lineHeight,
    language,
    color: typeof color === "string" ? color : undefined,
  };
  const looks = mergeCells(mergeCells({ style: inherited }, box.theme.cells), own);
  return { ...own, ...looks, pagesWide: own.pagesWide ?? (own.columnsPerPage ? undefined : 1) };
}

function gridOf(
  galley: Galley,
  { table, survey, looks }: Surveyed,
  { block, box }: TableRequest,
  isSurveyed: boolean,
): Grid {
  const shrunk = planColumns(table, survey, looks, box.width);
  const spreads = shrunk.scale < MIN_SCALE && !galley.isNested && block.pagesWide === undefined;
  const plan = spreads
    ? planColumns({ ...table, pagesWide: undefined }, survey, looks, box.width, SMALL_SCALE)
    : shrunk;
  if (plan.scale < SMALL_SCALE) {
    const message = `A table is shrunk to ${Math.round(100 * plan.scale)}% to fit its column. Give it a wider page.`;
    galley.shop.warn({ code: "shrunk-table", message });
  }
  return new Grid(plan, looks, survey.columns, isSurveyed);
}

interface Part {
  readonly table: Table;
  readonly grid: Grid;
  readonly band: Band;
}

/** `across` says which of the band's pages across it is. */
function sliceOf(galley: Galley, { box, place }: TableRequest, { table, grid, band }: Part, across: number): Slice {
  const { scale } = grid.plan;
  const tile = new Tile(grid, band.rows, across);
  const left = box.x + Math.max(0, box.width - tile.xs.at(-1)! * scale) * shareOf(place);
  const tagOf: CellTagger = ({ section, index }, column, merged) => {
    if (section === "header" && band.index > 0 && band.rows.some((row) => row.section === "body")) return ARTIFACT;
    const row = `${box.tag}/TR:${section}${index}.${across}${section === "footer" ? `.${band.index}` : ""}`;
    const span = merged ? `:${merged.rowEnd - merged.row}x${merged.placeEnd - merged.place}` : "";
    return `${row}/${section === "header" ? "TH" : "TD"}:${column}${span}`;
  };
  const slice = galley.slice(box, heightOfRows(band.rows) * scale, (stage, x, y) => {
    const { painter } = stage;
    painter.save();
    painter.translate(x + left, y);
    painter.scale(scale);
    paintTile(stage, tile, grid, table, tagOf);
    painter.restore();
  });
  const rows = across > 0
    ? []
    : band.rows.filter((row) => row.section === "body" || (row.section === "header" ? band.index === 0 : band.isLast));
  const notes = rows.flatMap(({ stacks }) => stacks?.flat().flatMap((inner) => inner.notes ?? []) ?? []);
  if (notes.length > 0) slice.notes = notes;
  return slice;
}
