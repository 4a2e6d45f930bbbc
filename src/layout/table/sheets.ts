// A table as a series of pages that are ready to paint.
import { toPoints } from "../../base/geometry/length.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Painter } from "../../paint/painter.ts";
import { TaggedPainter } from "../tagged-painter.ts";
import { type RowGroup, rowGroupsOf } from "./row-groups.ts";
import { type ColumnPlan, planColumns } from "./columns.ts";
import { heightOfRows, TableGrid } from "./grid.ts";
import { checkTable } from "./options.ts";
import { cellTagger, paintTile } from "./paint-cells.ts";
import { countsPages, paintRunningLine, type RunningLine, RunningTexts } from "./running.ts";
import { openSource, type Reading, type Source } from "./source.ts";
import { RowStore } from "./store.ts";
import { Tile } from "./tile.ts";
import type { Table, TablePage, TableResult } from "./types.ts";

export interface Setting extends Reading {
  /** The rooms inside the margins to choose from. */
  readonly sizes: readonly Size[];
  /** The number of the page that is open. */
  readonly firstNumber: number;
  readonly shrinkTo?: number;
  /** What tells it from the job's other tables, if it is to have tags. */
  readonly tagKey?: string;
}

export interface LaidPage {
  /** Which of the sizes it has. */
  readonly choice: number;
  /** The first sheet's is past the open page's if its rows do not fit below `top`. */
  readonly number: number;
  readonly isLast: boolean;
  /** The table so far. */
  readonly result: TableResult;
  /** `takeLine` gets the header and the footer, which are else painted at once. */
  paint(painter: Painter, takeLine?: (line: RunningLine) => void): void;
}

export async function* sheetsOf(table: Table, setting: Setting): AsyncGenerator<LaidPage> {
  checkTable(table);
  const store = new RowStore();
  let source: Source | undefined;
  try {
    source = await openSource(table, store, setting);
    yield* paginate(source, setting);
  } finally {
    await store.close();
    await source?.close();
  }
}

async function* paginate(source: Source, setting: Setting): AsyncGenerator<LaidPage> {
  const { sizes, firstNumber, shrinkTo, isCountedByJob, tagKey } = setting;
  const { table, survey, cellStyles } = source;
  const plans = sizes.map(({ width }) => planColumns(table, survey, cellStyles, width, shrinkTo));
  const plan = plans.reduce((leader, other) => isBetter(other, leader) ? other : leader);
  const choice = plans.indexOf(plan);
  const { width, height } = sizes[choice];
  const { scale, ends } = plan;
  const across = ends.length;
  const grid = new TableGrid(plan, cellStyles, survey.columns, !source.streams);
  const texts = new RunningTexts(table, cellStyles, width, height);
  const room = (height - texts.headerHeight - texts.footerHeight) / scale;
  const depth = { room, top: toPoints(table.top ?? 0) / scale, caption: texts.captionHeight / scale };
  const groups = (): AsyncGenerator<RowGroup> => rowGroupsOf(source, grid, depth);

  let down = 0;
  let pages = 0;
  let start = firstNumber;
  if (countsPages(table, isCountedByJob)) { for await (const _ of groups()) down++; }
  for await (const [group, column] of inOrder(groups, across, table)) {
    if (pages === 0 && group.top < depth.top) start++;
    const number = start + pages++;
    const top = group.top * scale;
    const body = group.rows.filter((row) => row.section === "body");
    const tableTop = top + texts.headerHeight + (group.index === 0 ? texts.captionHeight : 0);
    const page: TablePage = {
      number,
      total: start + down * across - 1,
      tile: { column: column + 1, row: group.index + 1, across, down },
      rows: { first: body[0]?.index ?? 0, last: body.at(-1)?.index ?? -1 },
      columns: { first: ends[column - 1] ?? (across > 1 ? plan.repeated : 0), last: ends[column] - 1 },
    };
    const paint: LaidPage["paint"] = (painter, takeLine = (line) => paintRunningLine(painter, line)) => {
      const header = texts.lineOf("header", page, top);
      if (header) takeLine(header);
      if (group.index === 0 && column === 0) texts.paintCaption(painter, top + texts.headerHeight);
      painter.save();
      painter.translate(0, tableTop);
      painter.scale(scale);
      const tagged = new TaggedPainter(painter, tagKey === undefined ? undefined : "");
      const tagOf = tagKey === undefined ? undefined : cellTagger(`/Table:${tagKey}`, group, column);
      paintTile(tagged, new Tile(grid, group.rows, column), grid, table, tagOf);
      tagged.end();
      painter.restore();
      const footer = texts.lineOf("footer", page, height - texts.footerHeight);
      if (footer) takeLine(footer);
    };
    const bottom = tableTop + heightOfRows(group.rows) * scale;
    const isLast = group.isLast && column === across - 1;
    yield { choice, number, isLast, paint, result: { pages, bottom, across, rows: source.count(), scale } };
  }
}

/** Going down first reads the rows again for each page across, so that no more than a page of them is held. */
async function* inOrder(
  groups: () => AsyncGenerator<RowGroup>,
  across: number,
  { tileOrder }: Table,
): AsyncGenerator<[RowGroup, number]> {
  if (tileOrder === "down-then-across") {
    for (let column = 0; column < across; column++) for await (const group of groups()) yield [group, column];
  } else for await (const group of groups()) for (let column = 0; column < across; column++) yield [group, column];
}

/** Fewer pages across come first, then larger text, then less wrapping. */
function isBetter(plan: ColumnPlan, than: ColumnPlan): boolean {
  if (plan.ends.length !== than.ends.length) return plan.ends.length < than.ends.length;
  return plan.scale !== than.scale ? plan.scale > than.scale : than.isSqueezed && !plan.isSqueezed;
}
