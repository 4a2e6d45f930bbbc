// A sheet that has been parsed once, and whose rows can be read many times. Merges and settings come after the rows in
// the file, so nothing can be printed before all of it is parsed. The rows are packed, and a long sheet's go to disk.
import type { Element } from "../../base/xml/element.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { Spool } from "../../host/spool.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { joinBytes } from "../../base/bytes.ts";
import { type Cell, type Row, RowParser, type Value } from "./cells.ts";
import { holds, type Range } from "./range.ts";
import { SheetSettings } from "./settings.ts";
import { StoredFormulas } from "./stored-formulas.ts";
import { type Link, readLinks, type Sheet, type Workbook } from "./workbook.ts";
import { child, isTrue, scanXml, treeBuilderFor } from "./xml.ts";

/** In bytes. */
const MEMORY_BUDGET = 4 * 2 ** 20;
const NO_ROOT: Element = { name: "worksheet", attributes: {}, children: [] };
const KINDS = { number: 0, text: 1, json: 2 };
/** The numbers that a row starts with, and that a cell takes. */
const ROW_WORDS = 4;
const CELL_WORDS = 2;
const COLUMNS = 2 ** 14;
const BATCH_ROWS = 512;

interface Batch {
  readonly lastRow: number;
  readonly words: number;
  readonly record: number;
}

export class StoredSheet {
  /** All but its rows. */
  root: Element = NO_ROOT;
  settings: SheetSettings = new SheetSettings(NO_ROOT);
  links: readonly Link[] = [];
  formulas: StoredFormulas;
  printAreas: readonly Range[];
  /** The cells whose formulas could not be worked out. */
  readonly failures: { readonly row: number; readonly column: number; readonly error: Error }[] = [];
  readonly hiddenRows = new Set<number>();
  isRecalculated = false;
  /** Of the last stored row and cell, or -1. */
  lastRow = -1;
  lastColumn = -1;
  #batches: Batch[] = [];

  constructor(
    readonly book: Workbook,
    readonly sheet: Sheet,
    private readonly spool: Spool,
    private readonly signal: AbortSignal | undefined,
    origin = book.resultOrigin,
  ) {
    this.formulas = new StoredFormulas(origin);
    this.printAreas = sheet.printAreas;
  }

  async parse(): Promise<this> {
    const { archive } = this.book;
    const { path } = this.sheet;
    if (path === undefined) return this;
    const rest = treeBuilderFor(archive);
    const parser = new RowParser(this.book, rest, this.formulas);
    for await (const _ of scanXml(archive, path, parser)) {
      this.#checkWanted();
      if (parser.ready.length > 0) this.#batches.push(await this.#store(parser.ready.splice(0)));
    }
    this.root = rest.root;
    // A sheet says so only after its rows, by which time their formulas are forgotten.
    if (isTrue(child(this.root, "sheetCalcPr")?.attributes.fullCalcOnLoad) && this.formulas.origin !== "stale") {
      this.formulas = new StoredFormulas("stale");
      this.#batches = [];
      return await this.parse();
    }
    this.formulas.end();
    this.settings = new SheetSettings(this.root);
    this.links = await readLinks(archive, path);
    return this;
  }

  /** The rows in batches, which reach at least from one row to another. */
  async *rows(from = 0, to = Infinity): AsyncGenerator<Row[]> {
    for (const { lastRow, words, record } of this.#batches) {
      if (lastRow < from) continue;
      await yieldIfBusy();
      this.#checkWanted();
      yield unpack(await this.spool.read(record), words);
      if (lastRow >= to) return;
    }
  }

  /** Whether a cell lies in what is set to print, and is not hidden. */
  prints(row: number, column: number): boolean {
    const { printAreas, sheet: { printTitles } } = this;
    const isWithin = printAreas.length === 0 ||
      [...printAreas, ...printTitles].some((area) => holds(area, row, column));
    return isWithin && !this.settings.hiddenColumns.has(column) && !this.hiddenRows.has(row);
  }

  /** Gives new values to some columns of some rows, whether those cells were stored or not. */
  async replace(
    changed: ReadonlyMap<number, readonly number[]>,
    valueAt: (row: number, column: number) => Value,
  ): Promise<void> {
    const { columnFormats, hidesOtherRows } = this.settings;
    const indexes = Int32Array.from(changed.keys()).sort();
    const batches: Batch[] = [];
    let ready: Row[] = [];
    let next = 0;
    const add = async (row: Row): Promise<void> => {
      const cells = new Map(row.cells.map((cell) => [cell.column, cell]));
      for (const column of changed.get(row.index) ?? []) {
        const otherwise = row.format >= 0 ? row.format : columnFormats.get(column) ?? 0;
        const format = cells.get(column)?.format ?? (this.book.formats[otherwise] ? otherwise : 0);
        cells.set(column, { column, format, value: valueAt(row.index, column) });
      }
      if (indexes[next] === row.index) next++;
      ready.push({ ...row, cells: [...cells.values()].sort((a, b) => a.column - b.column) });
      if (ready.length < BATCH_ROWS) return;
      batches.push(await this.#store(ready));
      ready = [];
    };
    const addMissing = async (before: number): Promise<void> => {
      while (indexes[next] < before) {
        await add({ index: indexes[next], isHidden: hidesOtherRows, height: 0, format: -1, cells: [] });
      }
    };
    for await (const rows of this.rows()) {
      for (const row of rows) {
        if (indexes[next] < row.index) await addMissing(row.index);
        await add(row);
      }
    }
    await addMissing(Infinity);
    if (ready.length > 0) batches.push(await this.#store(ready));
    this.#batches = batches;
    this.isRecalculated = true;
  }

  #checkWanted(): void {
    this.signal?.throwIfAborted();
    checkNotStopped();
  }

  async #store(rows: readonly Row[]): Promise<Batch> {
    let words = 0;
    for (const { index, isHidden, cells } of rows) {
      if (isHidden) this.hiddenRows.add(index);
      words += ROW_WORDS + CELL_WORDS * cells.length;
      this.lastRow = Math.max(this.lastRow, index);
      this.lastColumn = Math.max(this.lastColumn, cells.at(-1)?.column ?? -1);
    }
    return { lastRow: rows.at(-1)!.index, words, record: await this.spool.append(pack(rows, words)) };
  }
}

/** The sheets of a workbook, each parsed when it is first asked for. */
export class StoredSheets {
  readonly #parsed = new Map<Sheet, Promise<StoredSheet>>();
  readonly #spool = new Spool(MEMORY_BUDGET);

  constructor(readonly book: Workbook, private readonly signal: AbortSignal | undefined) {}

  async get(sheet: Sheet): Promise<StoredSheet> {
    return (await this.getAll([sheet]))[0];
  }

  /** Their formulas have results. */
  async getAll(sheets: readonly Sheet[]): Promise<StoredSheet[]> {
    const all: StoredSheet[] = [];
    for (const sheet of sheets) all.push(await this.#parse(sheet));
    const stale = all.filter(({ formulas }) => formulas.pending.length > 0).map(({ sheet }) => sheet);
    if (stale.length > 0) {
      const { calculate } = await import("./formulas/calculation.ts");
      await calculate(this.book, stale, (sheet) => this.#parse(sheet), this.signal);
    }
    return all;
  }

  /** A copy that has its formulas in the place of their results. */
  async withFormulasShown(sheet: Sheet): Promise<StoredSheet> {
    const copy = await new StoredSheet(this.book, sheet, this.#spool, this.signal, "stale").parse();
    const { showFormulas } = await import("./formulas/shown.ts");
    await showFormulas(copy);
    copy.printAreas = (await this.get(sheet)).printAreas;
    return copy;
  }

  close(): Promise<void> {
    return this.#spool.close();
  }

  #parse(sheet: Sheet): Promise<StoredSheet> {
    if (!this.#parsed.has(sheet)) {
      this.#parsed.set(sheet, new StoredSheet(this.book, sheet, this.#spool, this.signal).parse());
    }
    return this.#parsed.get(sheet)!;
  }
}

/** Numbers, and then all the texts as one. A text's number is its length. */
function pack(rows: readonly Row[], count: number): Uint8Array {
  const words = new Float64Array(count);
  let texts = "";
  let at = 0;
  for (const { index, isHidden, height, format, cells } of rows) {
    words[at++] = index;
    words[at++] = isHidden ? -1 : height;
    words[at++] = format;
    words[at++] = cells.length;
    for (const { column, format, value } of cells) {
      const kind = typeof value === "number" ? KINDS.number : typeof value === "string" ? KINDS.text : KINDS.json;
      const text = kind === KINDS.number ? "" : kind === KINDS.text ? value as string : JSON.stringify(value);
      words[at++] = (format * 4 + kind) * COLUMNS + column;
      words[at++] = kind === KINDS.number ? value as number : text.length;
      texts += text;
    }
  }
  return joinBytes([new Uint8Array(words.buffer), new TextEncoder().encode(texts)]);
}

function unpack(bytes: Uint8Array, count: number): Row[] {
  const words = new Float64Array(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + 8 * count));
  const texts = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(8 * count));
  const rows: Row[] = [];
  for (let at = 0, taken = 0; at < count;) {
    const height = words[at + 1];
    const cells: Cell[] = [];
    rows.push({
      index: words[at] | 0,
      isHidden: height < 0,
      height: Math.max(0, height),
      format: words[at + 2] | 0,
      cells,
    });
    const end = at + ROW_WORDS + CELL_WORDS * words[at + 3];
    for (at += ROW_WORDS; at < end; at += CELL_WORDS) {
      const code = words[at] / COLUMNS | 0;
      const kind = code & 3;
      let value: Value = words[at + 1];
      if (kind !== KINDS.number) {
        const text = texts.slice(taken, taken + value);
        taken += value;
        value = kind === KINDS.text ? text : JSON.parse(text);
      }
      cells.push({ column: words[at] - code * COLUMNS | 0, format: code >> 2, value });
    }
  }
  return rows;
}
