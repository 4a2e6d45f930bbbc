// A table among text. The tiler cuts it into bands, and each band is a fragment.
import { checkKeys } from "../../base/check.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { type Depth, type Pager, type RowGroup, rowGroupsAtOnce, rowGroupsOf } from "../table/row-groups.ts";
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
import { type BlockLayout, type Box, fragmentsOf, type Request, shareOf, type Steps } from "./block-layout.ts";
import { flushMarkers } from "./list.ts";
import { BREAK_RULES, type Fragment } from "./fragment.ts";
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

export function setTable(blockLayout: BlockLayout, block: TableBlock, outer: Box): Steps {
  checkKeys("A table in a document", block, KEYS);
  const own = { style: block.blockStyle, anchor: block.anchor };
  return blockLayout.boxed(own, outer.theme.table, outer, blockLayout.tagIn(outer, "Table"), (box, { place }) => {
    return ask(blockLayout, { request: "table", block, box, place });
  });
}

function* ask(blockLayout: BlockLayout, request: TableRequest): Steps {
  yield* flushMarkers(blockLayout, request.box);
  if (blockLayout.isNested) yield* setNested(blockLayout, request);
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

export function* shortTableFragments(
  blockLayout: BlockLayout,
  request: TableRequest,
  columns: TableColumns,
): Generator<Fragment> {
  const source = readAtOnce(tableOf(request), readingOf(blockLayout, request));
  const grid = gridOf(blockLayout, source, request, true);
  yield* fragmentsOf(captionOf(blockLayout, request, grid));
  for (const band of rowGroupsAtOnce(source, grid, depthOf(columns, grid))) {
    yield* slicesAcross(blockLayout, request, { table: source.table, grid, band }, columns);
  }
}

export async function* longTableFragments(
  blockLayout: BlockLayout,
  request: TableRequest,
  columns: TableColumns,
): AsyncGenerator<Fragment> {
  const store = new RowStore();
  const source = await openSource(tableOf(request), store, {
    ...readingOf(blockLayout, request),
    signal: columns.signal,
  })
    .catch(async (error) => {
      await store.close();
      throw error;
    });
  try {
    const grid = gridOf(blockLayout, source, request, !source.streams);
    yield* fragmentsOf(captionOf(blockLayout, request, grid));
    for await (const band of rowGroupsOf(source, grid, depthOf(columns, grid))) {
      yield* slicesAcross(blockLayout, request, { table: source.table, grid, band }, columns);
    }
  } finally {
    await store.close();
    await source.close();
  }
}

function depthOf({ height, pager }: TableColumns, { plan: { scale } }: Grid): Depth {
  return { room: height / scale, top: 0, caption: 0, pager: { used: () => pager.used() / scale, turn: pager.turn } };
}

function* slicesAcross(
  blockLayout: BlockLayout,
  request: TableRequest,
  part: Part,
  columns: TableColumns,
): Generator<Fragment> {
  const count = part.grid.plan.ends.length;
  for (let across = 0; across < count; across++) {
    const fragment = fragmentOf(blockLayout, request, part, across);
    fragment.isFitted = true;
    yield fragment;
    if (part.band.isLast && across === count - 1) continue;
    columns.endColumn();
    blockLayout.join(BREAK_RULES.column);
  }
}

/** Within a cell or a note, a table is cut only where it is taller than a page. */
function* setNested(blockLayout: BlockLayout, request: TableRequest): Steps {
  const { box } = request;
  const source = readAtOnce(
    { ...tableOf(request), pagesWide: 1, columnsPerPage: undefined },
    readingOf(blockLayout, request),
  );
  if (blockLayout.extent) {
    const [word, whole] = [0, box.width].map((room) => widthIn(source, room));
    return blockLayout.need(box, word, whole);
  }
  const grid = gridOf(blockLayout, source, request, true);
  yield* captionOf(blockLayout, request, grid);
  const depth = { room: CELL_SHARE * box.height / grid.plan.scale, top: 0, caption: 0 };
  for (const band of rowGroupsAtOnce(source, grid, depth)) {
    yield fragmentOf(blockLayout, request, { table: source.table, grid, band }, 0);
  }
}

/** It is as wide as its table, unless that is very narrow. */
function* captionOf(blockLayout: BlockLayout, { block, box, place }: TableRequest, { plan }: Grid): Steps {
  if (block.caption === undefined) return;
  const own = sum(plan.widths, 0, plan.ends[0]) * plan.scale;
  const width = Math.min(box.width, Math.max(own, NARROWEST_CAPTION * box.text.size));
  yield* setCaption(
    blockLayout,
    block.caption,
    { ...box, x: box.x + (box.width - width) * shareOf(place), width },
    place,
  );
  blockLayout.join(BREAK_RULES.hold);
}

/** The width that it takes with its words wrapped, if `room` is 0, or else with none wrapped. */
function widthIn({ table, survey, cellStyles }: Surveyed, room: number): number {
  if (room === 0) return survey.columns.reduce((total, { word }) => total + word, 0);
  const isRelative = (width: Table["width"]): boolean => isPercentage(width) || `${width}`.endsWith("*");
  const columns = table.columns?.map((column) => isRelative(column.width) ? { ...column, width: undefined } : column);
  const { widths } = planColumns(
    { ...table, columns, width: isRelative(table.width) ? undefined : table.width },
    survey,
    cellStyles,
    room,
  );
  return sum(widths, 0, widths.length);
}

function readingOf(blockLayout: BlockLayout, { box }: TableRequest): Reading {
  return { makeContent: contentMaker(blockLayout.context, box), isAmongText: true };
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
  const cellStyles = mergeCells(mergeCells({ style: inherited }, box.theme.cells), own);
  return { ...own, ...cellStyles, pagesWide: own.pagesWide ?? (own.columnsPerPage ? undefined : 1) };
}

function gridOf(
  blockLayout: BlockLayout,
  { table, survey, cellStyles }: Surveyed,
  { block, box }: TableRequest,
  isSurveyed: boolean,
): Grid {
  const shrunk = planColumns(table, survey, cellStyles, box.width);
  const spreads = shrunk.scale < MIN_SCALE && !blockLayout.isNested && block.pagesWide === undefined;
  const plan = spreads
    ? planColumns({ ...table, pagesWide: undefined }, survey, cellStyles, box.width, SMALL_SCALE)
    : shrunk;
  if (plan.scale < SMALL_SCALE) {
    const message = `A table is shrunk to ${Math.round(100 * plan.scale)}% to fit its column. Give it a wider page.`;
    blockLayout.context.warn({ code: "shrunk-table", message });
  }
  return new Grid(plan, cellStyles, survey.columns, isSurveyed);
}

interface Part {
  readonly table: Table;
  readonly grid: Grid;
  readonly band: RowGroup;
}

/** `across` says which of the band's pages across it is. */
function fragmentOf(
  blockLayout: BlockLayout,
  { box, place }: TableRequest,
  { table, grid, band }: Part,
  across: number,
): Fragment {
  const { scale } = grid.plan;
  const tile = new Tile(grid, band.rows, across);
  const left = box.x + Math.max(0, box.width - tile.xs.at(-1)! * scale) * shareOf(place);
  const tagOf: CellTagger = ({ section, index }, column, merged) => {
    if (section === "header" && band.index > 0 && band.rows.some((row) => row.section === "body")) return ARTIFACT;
    const row = `${box.tag}/TR:${section}${index}.${across}${section === "footer" ? `.${band.index}` : ""}`;
    const span = merged ? `:${merged.rowEnd - merged.row}x${merged.placeEnd - merged.place}` : "";
    return `${row}/${section === "header" ? "TH" : "TD"}:${column}${span}`;
  };
  const fragment = blockLayout.fragment(box, heightOfRows(band.rows) * scale, (tagged, x, y) => {
    const { painter } = tagged;
    painter.save();
    painter.translate(x + left, y);
    painter.scale(scale);
    paintTile(tagged, tile, grid, table, tagOf);
    painter.restore();
  });
  const rows = across > 0
    ? []
    : band.rows.filter((row) => row.section === "body" || (row.section === "header" ? band.index === 0 : band.isLast));
  const notes = rows.flatMap(({ stacks }) => stacks?.flat().flatMap((inner) => inner.notes ?? []) ?? []);
  if (notes.length > 0) fragment.notes = notes;
  return fragment;
}
