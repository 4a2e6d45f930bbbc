// A table on a Printer's pages. Its header and footer go through the job, which alone knows how many pages there are.
import { recorderOf } from "../paint/painter-state.ts";
import type { BarePage, Decoration } from "../sheets/decoration/decorator.ts";
import { hasInkBeyond } from "../sheets/decoration/clearance.ts";
import { fieldsOf, type MarginLine, marginLine } from "../sheets/decoration/lines.ts";
import { openPageOf, type Printer } from "./printer.ts";
import { fillFields, hasField } from "../options/running-text.ts";
import { paintRunningText } from "../options/running-line.ts";
import { contentMakerFor } from "../layout/blocks/lone-table.ts";
import { paintRunningLine, type RunningLine } from "../layout/table/running.ts";
import { sheetsOf } from "../layout/table/sheets.ts";
import type { Table, TableResult } from "../layout/table/types.ts";

export async function paintTable(printer: Printer, table: Table): Promise<TableResult> {
  const { painter, options: { signal, pdfVersion, defaultLanguage, language = defaultLanguage } } = printer;
  const makeContent = contentMakerFor(painter.bounds, (warning) => recorderOf(painter).warn(warning));
  const setting = {
    sizes: [painter.bounds],
    firstNumber: printer.pageNumber,
    signal,
    makeContent,
    isCountedByJob: true,
    tagKey: pdfVersion === "ua-1" ? `${printer.pageNumber}.${recorderOf(painter).offset}` : undefined,
  };
  let result!: TableResult;
  for await (const sheet of sheetsOf(withLanguage(table, language), setting)) {
    if (result || sheet.number > printer.pageNumber) await printer.newPage();
    // A page that is left out may still have a footer to hand on.
    if (printer.includesPage() || sheet.isLast) sheet.paint(painter, (line) => takeLine(printer, line));
    result = sheet.result;
  }
  const { page } = openPageOf(printer);
  page.bottom = painter.transform.mapPoint({ x: 0, y: result.bottom }).y;
  return result;
}

/** A table or a style that is no object is left for its own check to refuse. */
function withLanguage(table: Table, language: string | undefined): Table {
  const isSound = typeof table === "object" && typeof (table?.style ?? {}) === "object";
  return language && isSound ? { ...table, style: { language, ...table.style } } : table;
}

function takeLine(printer: Printer, line: RunningLine): void {
  const { painter, layout, options } = printer;
  const { page } = openPageOf(printer);
  const { edge, parts } = line;
  const countsPages = hasField(parts, "pages");
  const { x, y } = layout.paintRect();
  // A header lies where its table starts. A footer lies at the page's foot, wherever the painter's origin is.
  const origin = edge === "header" ? painter.transform.mapPoint(line.place) : line.place;
  const place = { x: x + origin.x, y: y + origin.y, width: line.place.width };
  const hasRoom = (bare: BarePage, isOwnPage: boolean): boolean =>
    edge === "header"
      ? isOwnPage
      : bare.height === layout.height && bare.width === layout.width && !hasInkBeyond(bare, edge, place.y);
  const decoration = (tile: string | number, isOwnPage: boolean): Decoration => ({
    countsPages,
    paint(painter, bare): void {
      if (hasRoom(bare, isOwnPage)) paintRunningText(painter, place, parts, { ...fieldsOf(bare), tile }, line.style);
    },
    lineOn(bare): MarginLine | undefined {
      const filled = Object.entries(parts).map(([part, text = ""]) => [part, fillFields(text, { tile })]);
      return hasRoom(bare, isOwnPage) ? undefined : marginLine(edge, Object.fromEntries(filled), bare, line.style);
    },
  });
  page.decorations.delete(edge);
  if (edge === "header" && !countsPages) paintRunningLine(painter, line);
  else page.decorations.set(edge === "header" ? `header ${place.y}` : edge, decoration(line.fields.tile, true));
  if ((countsPages || hasField(parts, "page")) && !options[edge]) page.lasting.set(edge, decoration("", false));
  else page.lasting.delete(edge);
}
