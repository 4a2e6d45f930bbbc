// A table among text. The tiler cuts it into row groups, each of which is a fragment.
import { checkKeys } from "../../base/check.ts";
import { type Depth, type Pager, type RowGroup, rowGroupsAtOnce, rowGroupsOf } from "../table/row-groups.ts";
import { planColumns } from "../table/columns.ts";
import { sum } from "../../base/arithmetic.ts";
import { heightOfRows, TableGrid } from "../table/grid.ts";
import { checkTable } from "../table/options.ts";
import { cellTagger, paintTile } from "../table/paint-cells.ts";
import { openSource, readAtOnce, type Reading, type Source, type Surveyed } from "../table/source.ts";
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

export type TableRequest = Extract<Request, { request: "table" }>;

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

export function setTable(flow: BlockLayout, block: TableBlock, outer: Box): Steps {
  checkKeys("A table in a document", block, KEYS);
  const own = { style: block.blockStyle, anchor: block.anchor };
  return flow.boxed(own, outer.theme.table, outer, flow.tagIn(outer, "Table"), (box, { place }) => {
    return ask(flow, { request: "table", block, box, place });
  });
}

function* ask(flow: BlockLayout, request: TableRequest): Steps {
  yield* flushMarkers(flow, request.box);
  if (flow.isNested) yield* setNested(flow, request);
  else yield request;
}

/** The columns that a table is cut to, which are `height` deep. `endColumn` follows each full row group. */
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
  flow: BlockLayout,
  request: TableRequest,
  columns: TableColumns,
): Generator<Fragment> {
  const source = readAtOnce(tableOf(request), readingOf(flow, request));
  const grid = gridOf(flow, source, request, true);
  yield* fragmentsOf(captionOf(flow, request, grid));
  for (const group of rowGroupsAtOnce(source, grid, depthOf(columns, grid))) {
    yield* fragmentsAcross(flow, request, { table: source.table, grid, group }, columns);
  }
}

export async function* longTableFragments(
  flow: BlockLayout,
  request: TableRequest,
  columns: TableColumns,
): AsyncGenerator<Fragment> {
  const store = new RowStore();
  let source: Source | undefined;
  try {
    source = await openSource(tableOf(request), store, { ...readingOf(flow, request), signal: columns.signal });
    const grid = gridOf(flow, source, request, !source.streams);
    yield* fragmentsOf(captionOf(flow, request, grid));
    for await (const group of rowGroupsOf(source, grid, depthOf(columns, grid))) {
      yield* fragmentsAcross(flow, request, { table: source.table, grid, group }, columns);
    }
  } finally {
    await store.close();
    await source?.close();
  }
}

function depthOf({ height, pager }: TableColumns, { plan: { scale } }: TableGrid): Depth {
  return { room: height / scale, top: 0, caption: 0, pager: { used: () => pager.used() / scale, turn: pager.turn } };
}

function* fragmentsAcross(
  flow: BlockLayout,
  request: TableRequest,
  part: Part,
  columns: TableColumns,
): Generator<Fragment> {
  const count = part.grid.plan.ends.length;
  for (let across = 0; across < count; across++) {
    const fragment = fragmentOf(flow, request, part, across);
    fragment.isFitted = true;
    yield fragment;
    if (part.group.isLast && across === count - 1) continue;
    columns.endColumn();
    flow.join(BREAK_RULES.column);
  }
}

/** Within a cell or a note, a table is cut only where it is taller than a page. */
function* setNested(flow: BlockLayout, request: TableRequest): Steps {
  const { box } = request;
  const source = readAtOnce({ ...tableOf(request), pagesWide: 1, columnsPerPage: undefined }, readingOf(flow, request));
  if (flow.extent) {
    const [word, whole] = [0, box.width].map((room) => widthIn(source, room));
    return flow.need(box, word, whole);
  }
  const grid = gridOf(flow, source, request, true);
  yield* captionOf(flow, request, grid);
  const depth = { room: CELL_SHARE * box.height / grid.plan.scale, top: 0, caption: 0 };
  for (const group of rowGroupsAtOnce(source, grid, depth)) {
    yield fragmentOf(flow, request, { table: source.table, grid, group }, 0);
  }
}

/** It is as wide as its table, unless that is very narrow. */
function* captionOf(flow: BlockLayout, { block, box, place }: TableRequest, { plan }: TableGrid): Steps {
  if (block.caption === undefined) return;
  const own = sum(plan.widths, 0, plan.ends[0]) * plan.scale;
  const width = Math.min(box.width, Math.max(own, NARROWEST_CAPTION * box.text.size));
  yield* setCaption(flow, block.caption, { ...box, x: box.x + (box.width - width) * shareOf(place), width }, place);
  flow.join(BREAK_RULES.hold);
}

/** The width that it takes with its words wrapped, if `room` is 0, or else with none wrapped. */
function widthIn({ table, survey, cellStyles }: Surveyed, room: number): number {
  if (room === 0) return survey.columns.reduce((total, { word }) => total + word, 0);
  const isRelative = (width: Table["width"]): boolean => isPercentage(width) || `${width}`.endsWith("*");
  const columns = table.columns?.map((column) => isRelative(column.width) ? { ...column, width: undefined } : column);
  const width = isRelative(table.width) ? undefined : table.width;
  return sum(planColumns({ ...table, columns, width }, survey, cellStyles, room).widths);
}

function readingOf(flow: BlockLayout, { box }: TableRequest): Reading {
  return { makeContent: contentMaker(flow.context, box), isAmongText: true };
}

function tableOf({ block, box }: TableRequest): Table {
  const { type: _, caption: __, blockStyle: ___, anchor: ____, ...own } = block;
  checkTable(own);
  const { font, size, bold, italic, lineHeight, language } = box.text;
  const color = typeof box.text.color === "string" ? box.text.color : undefined;
  const inherited = { font, size, bold, italic, lineHeight, language, color };
  const cellStyles = mergeCells(mergeCells({ style: inherited }, box.theme.cells), own);
  return { ...own, ...cellStyles, pagesWide: own.pagesWide ?? (own.columnsPerPage ? undefined : 1) };
}

function gridOf(
  flow: BlockLayout,
  { table, survey, cellStyles }: Surveyed,
  { block, box }: TableRequest,
  isSurveyed: boolean,
): TableGrid {
  const shrunk = planColumns(table, survey, cellStyles, box.width);
  const spreads = shrunk.scale < MIN_SCALE && !flow.isNested && block.pagesWide === undefined;
  const plan = spreads
    ? planColumns({ ...table, pagesWide: undefined }, survey, cellStyles, box.width, SMALL_SCALE)
    : shrunk;
  if (plan.scale < SMALL_SCALE) {
    const message = `A table is shrunk to ${Math.round(100 * plan.scale)}% to fit its column. Give it a wider page.`;
    flow.context.warn({ code: "shrunk-table", message });
  }
  return new TableGrid(plan, cellStyles, survey.columns, isSurveyed);
}

interface Part {
  readonly table: Table;
  readonly grid: TableGrid;
  readonly group: RowGroup;
}

/** `across` says which of the row group's pages across it is. */
function fragmentOf(
  flow: BlockLayout,
  { box, place }: TableRequest,
  { table, grid, group }: Part,
  across: number,
): Fragment {
  const { scale } = grid.plan;
  const tile = new Tile(grid, group.rows, across);
  const left = box.x + Math.max(0, box.width - tile.xs.at(-1)! * scale) * shareOf(place);
  const tagOf = cellTagger(box.tag, group, across);
  const fragment = flow.fragment(box, heightOfRows(group.rows) * scale, (tagged, x, y) => {
    const { painter } = tagged;
    painter.save();
    painter.translate(x + left, y);
    painter.scale(scale);
    paintTile(tagged, tile, grid, table, tagOf);
    painter.restore();
  });
  const rows = across > 0
    ? []
    : group.rows.filter((row) =>
      row.section === "body" || (row.section === "header" ? group.index === 0 : group.isLast)
    );
  const notes = rows.flatMap(({ stacks }) => stacks?.flat().flatMap((inner) => inner.notes ?? []) ?? []);
  if (notes.length > 0) fragment.notes = notes;
  return fragment;
}
