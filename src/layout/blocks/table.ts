// A table among Platen's own text. The tiler sizes its columns, and cuts it to the room that each page leaves.
import { sum } from "../../base/arithmetic.ts";
import { checkKeys } from "../../base/check.ts";
import { alignedAt } from "../box/alignment.ts";
import { type Box, type Extent, type Formatting, newBox, type Sizes } from "../box/box.ts";
import { FLAGS, type Fragment, moved } from "../box/fragment.ts";
import { finish, layOut } from "../box/layout.ts";
import { marginsOf } from "../box/sizes.ts";
import { anonymousStyle } from "../box/style.ts";
import { planColumns } from "../table/columns.ts";
import { TableGrid } from "../table/grid.ts";
import { checkTable } from "../table/options.ts";
import type { ContentMaker } from "../table/reader.ts";
import { openSource, readAtOnce, type Source, type Surveyed } from "../table/source.ts";
import { RowStore } from "../table/store.ts";
import type { Table } from "../table/types.ts";
import { isPercentage } from "../table/widths.ts";
import type { BlockStyle, TableBlock } from "./blocks.ts";
import { contentMaker } from "./cells.ts";
import { captionBox, placeOf } from "./figure.ts";
import { setText } from "./paragraph.ts";
import { type Scope, styledBox, tagIn } from "./scope.ts";
import { type RowSource, TableRows } from "./table-rows.ts";
import { mergeCells } from "./theme.ts";

// deno-fmt-ignore
const KEYS = [
  "type", "caption", "blockStyle", "anchor", "rows", "columns", "width", "headerRows", "headerColumns", "rowsPerPage",
  "columnsPerPage", "pagesWide", "style", "headerStyle", "footerStyle", "stripes", "borders", "cellStyle", "paintCell",
  "footerRows", "subtotals", "carryForward", "totalLabels",
];
/** A table with more rows is read a part at a time, so that it holds up no other job. */
const SHORT_ROWS = 64;
/** Below this, a table's text is hard to read. */
const SMALL_SCALE = 0.6;
/** Below this it cannot be read, so its columns go onto further pages instead. */
const MIN_SCALE = 0.4;
/** In ems. */
const NARROWEST_CAPTION = 12;

export function tableOfBlock(block: TableBlock, outer: Scope): Box {
  checkKeys("A table in a document", block, KEYS);
  const { type: _, caption, blockStyle: style, anchor, ...table } = block;
  const isShort = Array.isArray(table.rows) && table.rows.length <= SHORT_ROWS;
  return styledBox({ style, anchor }, outer.theme.table, outer, tagIn(outer, "Table"), (box, scope) => {
    const fill = caption === undefined ? undefined : (own: Box, inner: Scope) => void setText(own, caption, inner);
    setTable(box, { table, caption: fill, isLong: !isShort && !scope.isNested }, scope);
  });
}

export interface TableSetting {
  readonly table: Table;
  readonly caption?: (box: Box, scope: Scope) => void;
  readonly isLong?: boolean;
  /** Whether its first column is on the right. */
  readonly isMirrored?: boolean;
  /** By default, cells hold spans and blocks. */
  contents?(ceilingOf: () => number): ContentMaker;
}

/** Gives a block a table as its content. */
export function setTable(box: Box, setting: TableSetting, scope: Scope): void {
  const place = placeOf(box) ?? (setting.isMirrored ? "right" : undefined);
  const caption = setting.caption && captionBox(setting.caption, scope, place, "breakAfter");
  const formatting = new TiledTable(setting, scope, place);
  box.children = [newBox(formatting, anonymousStyle(scope.text), box.tag, caption && [caption])];
}

class TiledTable implements Formatting {
  readonly name = "other";
  #source!: RowSource;
  #ceiling = Infinity;

  constructor(
    private readonly setting: TableSetting,
    private readonly scope: Scope,
    private readonly place: BlockStyle["place"],
  ) {
    const { context } = scope;
    const { contents = (ceilingOf) => contentMaker(scope, ceilingOf), isLong } = setting;
    const reading = { makeContent: contents(() => this.#ceiling), isAmongText: true, signal: context.signal };
    const table = themed(setting.table, scope);
    if (!isLong) {
      this.#source = readAtOnce(
        scope.isNested ? { ...table, pagesWide: 1, columnsPerPage: undefined } : table,
        reading,
      );
      return;
    }
    context.opening.push(async () => {
      const store = new RowStore();
      let source: Source | undefined = undefined;
      const close = async (): Promise<void> => {
        await store.close();
        await source?.close();
      };
      context.closing.push(close);
      source = await openSource(table, store, reading);
      this.#source = { ...source, close };
    });
  }

  /** With its words wrapped, and with none wrapped. */
  measure(): Extent {
    const { table, survey, cellStyles } = this.#source;
    const isRelative = (width: Table["width"]): boolean => isPercentage(width) || `${width}`.endsWith("*");
    const columns = table.columns?.map((column) => isRelative(column.width) ? { ...column, width: undefined } : column);
    const width = isRelative(table.width) ? undefined : table.width;
    const min = sum(survey.columns.map(({ word }) => word));
    return { min, max: sum(planColumns({ ...table, columns, width }, survey, cellStyles, 1e6).widths) };
  }

  layOut(box: Box, sizes: Sizes): Fragment {
    const { place, scope, setting } = this;
    const { width, inner: { ceiling } } = sizes;
    this.#ceiling = ceiling;
    const grid = this.#gridOf(this.#source, width);
    const { isMirrored = false } = setting;
    const rows = new TableRows(this.#source, grid, { box, width, ceiling, place, isMirrored, context: scope.context });
    const children = scope.isNested ? rows.precut() : [rows.whole()];
    const [caption] = box.children;
    let top = 0;
    if (caption) {
      // It is as wide as its table, unless that is very narrow.
      const { widths, ends, scale } = grid.plan;
      const own = Math.min(width, Math.max(sum(widths, 0, ends[0]) * scale, NARROWEST_CAPTION * box.style.text.size));
      const fragment = layOut(caption, { ...sizes.inner, width: own }, own);
      fragment.x = alignedAt(place ?? "left", width - own);
      top = fragment.height + marginsOf(caption.style, own).bottom;
      children.splice(0, children.length, fragment, ...children.map((child) => moved(child, child.y + top)));
    }
    const last = children.at(-1)!;
    return finish(box, sizes, { children, natural: last.y + last.height, flags: FLAGS.snug });
  }

  #gridOf({ table, survey, cellStyles }: Surveyed, width: number): TableGrid {
    const shrunk = planColumns(table, survey, cellStyles, width);
    const spreads = shrunk.scale < MIN_SCALE && !this.scope.isNested && this.setting.table.pagesWide === undefined;
    const plan = spreads
      ? planColumns({ ...table, pagesWide: undefined }, survey, cellStyles, width, SMALL_SCALE)
      : shrunk;
    if (plan.scale < SMALL_SCALE) {
      const message = `A table is shrunk to ${Math.round(100 * plan.scale)}% to fit its column. Give it a wider page.`;
      this.scope.context.warn({ code: "shrunk-table", message });
    }
    return new TableGrid(plan, cellStyles, survey.columns, !("streams" in this.#source && this.#source.streams));
  }
}

function themed(own: Table, { text, theme }: Scope): Table {
  checkTable(own);
  const { font, size, bold, italic, language } = text;
  const lineHeight = typeof text.lineHeight === "object" ? text.lineHeight.points / size : text.lineHeight;
  const color = typeof text.color === "string" ? text.color : undefined;
  const inherited = { font, size, bold, italic, lineHeight, language, color };
  const cellStyles = mergeCells(mergeCells({ style: inherited }, theme.cells), own);
  return { ...own, ...cellStyles, pagesWide: own.pagesWide ?? (own.columnsPerPage ? undefined : 1) };
}
