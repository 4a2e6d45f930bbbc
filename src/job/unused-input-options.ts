// Which of the options for inputs do nothing in a job.
import type { Warning } from "../base/errors.ts";
import { unusedOptions } from "../options/unused.ts";
import type { InputOptions } from "../read/input.ts";
import type { Kind } from "../read/readers.ts";

/** `kinds` has one for each file. `isLocked` says whether a PDF among them needed the password. */
export function unusedInputOptions(options: InputOptions, kinds: readonly Kind[], isLocked: boolean): Warning[] {
  const has = (...wanted: Kind[]): boolean => kinds.some((kind) => wanted.includes(kind));
  const { poster, booklet, nUp = 1, columns, toc, lineNumbers, sizeToImage, runOn, sheetLayout } = options;
  const hasDocument = has("markdown", "html", "email");
  const hasTable = has("csv", "xlsx");
  // To ask for the default of these is to ask for nothing.
  const given = {
    ...options,
    columns: columns === 1 ? undefined : columns,
    toc: toc || undefined,
    lineNumbers: lineNumbers || undefined,
    sizeToImage: sizeToImage || undefined,
    runOn: runOn || undefined,
    sheetLayout: sheetLayout === "table" && has("csv") ? undefined : sheetLayout,
  };
  return unusedOptions(given, [
    [["overlap"], "a poster", poster !== undefined],
    [["tileOrder"], "a poster or a table", poster !== undefined || hasTable],
    [["binding"], "booklet and nUp", booklet === true || nUp > 1],
    [["runOn"], "a job of several files", kinds.length > 1],
    [["password"], "opening a locked PDF (outputPassword locks one)", isLocked || has("platen")],
    [["annotations", "pdfEngine"], "PDF files", has("pdf")],
    [["sizeToImage"], "images", has("image")],
    [["toc"], "Markdown, HTML and several files", hasDocument || kinds.length > 1],
    [["documentStyle"], "Markdown and HTML", hasDocument || (toc === true && kinds.length > 1)],
    [["fetch"], "Markdown, HTML and e-mail", hasDocument],
    [["lineNumbers"], "code and text", has("code", "text")],
    [["columns"], "Markdown, HTML, code and text", hasDocument || has("code", "text")],
    [["encoding"], "text, code, tables, documents and SVG", hasDocument || has("code", "text", "csv", "svg")],
    [["font"], "text, code, tables, documents and SVG", hasDocument || hasTable || has("code", "text", "svg")],
    [["fontSize"], "text, code, tables and documents", hasDocument || hasTable || has("code", "text")],
    [["delimiter"], "CSV", has("csv")],
    [["sheet", "sheetLayout"], "workbooks", has("xlsx")],
    [["headerRows", "headerColumns", "rowsPerPage", "columnsPerPage", "pagesWide"], "tables", hasTable],
  ]);
}
