// What the readers of tables share: the options, the footer and the way onto pages.
import { ROLL_CELLS } from "../layout/blocks/theme.ts";
import { laidOut, type SourcePage } from "../sheets/sheet.ts";
import { tablePages } from "./table-pages.ts";
import type { Reading } from "../layout/table/source.ts";
import type { RunningText } from "../options/running-text.ts";
import type { Table, TablePage } from "../layout/table/types.ts";
import type { ReaderContext } from "./input.ts";

/** A table that is a little too wide reads better shrunk than split. */
const MIN_SCALE = 0.75;
const ORIENTATIONS = ["portrait", "landscape"] as const;

export interface TableAppearance {
  /** Goes in the footer. */
  readonly name?: string;
  /** Holds unless the caller chose. */
  readonly orientation?: "portrait" | "landscape";
  /** Needed if any cell has spans. */
  readonly makeContent?: Reading["makeContent"];
}

/** The pages of a table. The caller's options override what the file says. */
export async function* pagesOfTable(
  table: Table,
  context: ReaderContext,
  { name, orientation, makeContent }: TableAppearance = {},
): AsyncGenerator<SourcePage> {
  const { rowsPerPage, columnsPerPage, tileOrder = table.tileOrder, font, fontSize } = context.options;
  const { headerColumns = table.headerColumns, pagesWide = columnsPerPage ? undefined : table.pagesWide } =
    context.options;
  const style = {
    language: context.job.language,
    ...table.style,
    ...font && { font },
    ...fontSize && { size: fontSize },
  };
  const ownFooter = ({ tile }: TablePage): RunningText => ({
    left: name,
    center: "Page {page} of {pages}",
    right: tile.across > 1 ? "{tile}" : undefined,
  });
  const { isRoll } = (await context.layout()).pageSize;
  const pageFooter = context.job.hasFooter || isRoll ? undefined : ownFooter;
  const layouts = [];
  for (const way of isRoll ? ["portrait" as const] : orientation ? [orientation] : ORIENTATIONS) {
    layouts.push(await context.layout({ orientation: way }));
  }
  const paging = { rowsPerPage, columnsPerPage, headerColumns, pagesWide, tileOrder, pageFooter };
  const whole = { ...isRoll && ROLL_CELLS, ...table, ...paging, style };
  const shrinkTo = fontSize || columnsPerPage || pagesWide ? undefined : MIN_SCALE;
  const tagKey = context.job.isAccessible ? `${context.job.pagesBefore ?? 0}` : undefined;
  for await (const picture of tablePages(whole, layouts, { shrinkTo, makeContent, tagKey })) yield laidOut(picture);
}
