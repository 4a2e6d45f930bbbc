// A sheet as a data table.
import { contentMakerFor } from "../../../layout/blocks/lone-table.ts";
import type { SourcePage } from "../../../sheets/sheet.ts";
import { pagesOfTable } from "../../table.ts";
import { languageOf } from "../fonts.ts";
import { readNotes } from "../notes.ts";
import { nameOfCell, WHOLE_SHEET } from "../range.ts";
import { RangeIndex } from "../range-index.ts";
import { SheetStyles } from "../sheet/cell-styles.ts";
import type { Printing } from "../sheet/pages.ts";
import { readStyledRanges } from "../sheet/table-styles.ts";
import { Values } from "../values.ts";
import { pathOfType } from "../workbook.ts";
import { descendants } from "../xml.ts";
import { AS_SPREADSHEET, extrasOf } from "./left-out.ts";
import type { ListSource } from "./rows.ts";
import { stylerOf } from "./styles.ts";
import { surveySheet } from "./survey.ts";
import { tablesOf } from "./tables.ts";

/** With `hasOthers`, the footer names the sheet. */
export async function* listPages(printing: Printing, hasOthers: boolean): AsyncGenerator<SourcePage> {
  const { stored, losses, context } = printing;
  const { sheet, settings, book } = stored;
  const source = await sourceOf(printing);
  // The name that a new workbook gives its first sheet says nothing.
  const isNamed = hasOthers && !/^(Sheet|Tabelle|Feuil|Hoja)\s?1$/.test(sheet.name);
  const makeContent = contentMakerFor((await context.layout()).paintRect(), context.warn);
  const appearance = { name: isNamed ? sheet.name : undefined, orientation: settings.orientation, makeContent };
  for (const { kind, what } of await extrasOf(stored)) losses[kind](what, undefined, AS_SPREADSHEET);
  for (const area of stored.printAreas.length > 0 ? stored.printAreas : [WHOLE_SHEET]) {
    const survey = await surveySheet(source, area);
    const tables = survey.rows.length > 0 ? tablesOf(source, survey, context.options.headerRows) : [];
    for (const table of tables) yield* pagesOfTable(table, context, appearance);
  }
  if (settings.setup.cellComments === "atEnd") {
    const rows = (await readNotes(stored)).map(({ row, column, text }) => [nameOfCell(row, column), text]);
    const style = { language: languageOf(book.formats[0].font, book) };
    if (rows.length > 0) yield* pagesOfTable({ rows, headerRows: 0, stripes: false, style }, context, appearance);
  } else if (settings.setup.cellComments === "asDisplayed" && pathOfType(stored.links, "comments")) {
    losses.drawing("notes over its cells, which are left out", undefined, AS_SPREADSHEET);
  }
}

async function sourceOf({ sheets, stored, losses, context }: Printing): Promise<ListSource> {
  const { book, settings, root } = stored;
  const rules = descendants(root, "cfRule").length > 0 ? await import("../rules/rules.ts") : undefined;
  const values = new Values(book, (sheet) => sheets.get(sheet));
  return {
    stored,
    losses,
    stylesOf: stylerOf(stored, context.options.fontSize),
    sheetStyles: new SheetStyles(book.formats[0].font),
    styled: await readStyledRanges(stored, losses),
    rules: rules && new RangeIndex(await rules.readRules({ stored, values, losses })),
    merges: new RangeIndex(settings.merges),
  };
}
