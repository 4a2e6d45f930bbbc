import { optionError } from "../../check.ts";
import type { InputFile } from "../../io/input-file.ts";
import type { SourcePage } from "../../paginate/sheet.ts";
import { foreignError } from "../foreign.ts";
import type { ReaderContext } from "../input.ts";
import { emptyPage, pagesOfTable } from "../table.ts";
import { Archive } from "./archive.ts";
import { lossWarnings } from "./losses.ts";
import { WHOLE_SHEET } from "./range.ts";
import { type Survey, surveySheet } from "./survey.ts";
import { tablesOf } from "./tables.ts";
import { readWorkbook, type Sheet } from "./workbook.ts";

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { sheet: wanted, headerRows, fontSize } = context.options;
  const archive = new Archive(await file.bytes(), file.name);
  const book = await readWorkbook(archive, fontSize);
  if (!book) throw foreignError(file.head, file.name) ?? archive.broken("it has no sheets");
  const sheets = wanted === undefined ? book.sheets.filter(({ isHidden }) => !isHidden) : [find(book.sheets, wanted)];
  let isEmpty = true;
  for (const sheet of sheets) {
    for (const area of sheet.printAreas.length > 0 ? sheet.printAreas : [WHOLE_SHEET]) {
      const survey = await surveySheet(book, sheet, area);
      const tables = survey.rows.length > 0 ? tablesOf(book, sheet, survey, headerRows) : [];
      warnOfGaps(survey, `The sheet "${sheet.name}" of the workbook ${file.name}`, context);
      if (tables.length === 0) continue;
      isEmpty = false;
      // The name that a new workbook gives its first sheet says nothing.
      const isNamed = sheets.length > 1 && !/^(Sheet|Tabelle|Feuil|Hoja)\s?1$/.test(sheet.name);
      const look = { name: isNamed ? sheet.name : undefined, orientation: survey.settings.orientation };
      for (const table of tables) yield* pagesOfTable(table, context, look);
    }
  }
  if (isEmpty) yield await emptyPage(file.name, context);
}

/** A name comes before a number, since sheets are often named "2024". */
function find(sheets: readonly Sheet[], wanted: string | number): Sheet {
  const named = sheets.find(({ name }) => typeof wanted === "string" && name.toLowerCase() === wanted.toLowerCase());
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => `"${name}"`).join(", ");
  throw optionError("sheet", wanted, `a number from 1 to ${sheets.length}, or one of: ${names}`);
}

function warnOfGaps({ uncalculated, settings }: Survey, subject: string, { warn }: ReaderContext): void {
  if (uncalculated > 0) {
    const message = `${subject} has formulas with no stored value (${uncalculated}), which print as empty cells. ` +
      "Open it in a spreadsheet and save it again.";
    warn({ code: "formula-without-value", message });
  }
  for (const warning of lossWarnings(settings.losses, subject)) warn(warning);
}
