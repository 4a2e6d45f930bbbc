import type { InputFile } from "../../host/input-file.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import { readRecords } from "./records.ts";
import { decodingOf, readText } from "../encoding.ts";
import type { ReaderContext } from "../input.ts";
import { captionOf, findHead, HEAD_ROWS } from "./head.ts";
import { pagesOfTable } from "../table.ts";

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { headerRows } = context.options;
  const batches = tidy(await recordsOf(file, context));
  try {
    let first: string[][] = [];
    while (first.length < HEAD_ROWS) {
      const next = await batches.next();
      if (next.done) break;
      first = first.concat(next.value);
    }
    if (first.length === 0) return;
    // A caller who counts header rows counts them from the top.
    const head = headerRows === undefined ? findHead(first.slice(0, HEAD_ROWS)) : { start: 0, headerRows };
    const caption = captionOf(first.slice(0, head.start));
    const rows = rowsOf(first.slice(head.start), batches);
    yield* pagesOfTable({ rows, caption, headerRows: head.headerRows }, context);
  } finally {
    await batches.return(undefined);
  }
}

export async function recordsOf(file: InputFile, context: ReaderContext): Promise<AsyncIterable<string[][]>> {
  const { delimiter } = context.options;
  const text = await readText(file, decodingOf(context));
  return readRecords(text, file.name, delimiter === "tab" || delimiter === "\\t" ? "\t" : delimiter);
}

async function* rowsOf(first: string[][], batches: AsyncIterable<string[][]>): AsyncGenerator<string[]> {
  for (const row of first) yield row;
  for await (const batch of batches) for (const row of batch) yield row;
}

/** Leaves out what holds nothing: empty rows, and the empty cells with which spreadsheets pad a row. */
async function* tidy(batches: AsyncIterable<string[][]>): AsyncGenerator<string[][]> {
  for await (const batch of batches) {
    yield batch.filter((row) => {
      while (row.length > 0 && row[row.length - 1].trim() === "") row.pop();
      return row.length > 0;
    });
  }
}
