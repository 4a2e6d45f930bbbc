// A sheet as a data table.
import { contentMakerFor } from "../../../paginate/flow/cells.ts";
import type { SourcePage } from "../../../paginate/sheet.ts";
import type { ReaderContext } from "../../input.ts";
import { pagesOfTable } from "../../table.ts";
import type { Losses } from "../losses.ts";
import { WHOLE_SHEET } from "../range.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { AS_SPREADSHEET, extrasOf } from "./left-out.ts";
import { stylesOf } from "./styles.ts";
import { surveySheet } from "./survey.ts";
import { tablesOf } from "./tables.ts";

/** With `hasOthers`, the footer names the sheet. */
export async function* listPages(
  stored: StoredSheet,
  losses: Losses,
  context: ReaderContext,
  hasOthers: boolean,
): AsyncGenerator<SourcePage> {
  const { sheet, settings, book } = stored;
  const source = { stored, losses, styles: stylesOf(book.formats, context.options.fontSize) };
  // The name that a new workbook gives its first sheet says nothing.
  const isNamed = hasOthers && !/^(Sheet|Tabelle|Feuil|Hoja)\s?1$/.test(sheet.name);
  const makeContent = contentMakerFor((await context.layout()).paintRect(), context.warn);
  const look = { name: isNamed ? sheet.name : undefined, orientation: settings.orientation, makeContent };
  for (const { kind, what } of await extrasOf(stored)) losses[kind](what, undefined, AS_SPREADSHEET);
  for (const area of sheet.printAreas.length > 0 ? sheet.printAreas : [WHOLE_SHEET]) {
    const survey = await surveySheet(source, area);
    const tables = survey.rows.length > 0 ? tablesOf(source, survey, context.options.headerRows) : [];
    for (const table of tables) yield* pagesOfTable(table, context, look);
  }
}
