// A sheet that has been parsed once, and whose rows can be read many times. Merges and settings come after the rows in
// the file, so nothing can be printed before all of it is parsed. The rows are packed, and a long sheet's go to disk.
import { breathe } from "../../io/event-loop.ts";
import { Spool } from "../../io/spool.ts";
import { joinBytes } from "../../io/streams.ts";
import { type Cell, type Row, RowParser, type Value } from "./cells.ts";
import { SheetSettings } from "./settings.ts";
import { type Link, readLinks, type Sheet, type Workbook } from "./workbook.ts";
import { type Element, scanXml, TreeBuilder } from "./xml.ts";

/** In bytes. */
const MEMORY_BUDGET = 4 * 2 ** 20;
const NO_ROOT: Element = { name: "worksheet", attributes: {}, children: [], text: "" };
const KINDS = { number: 0, text: 1, json: 2 };
/** The numbers that a row starts with, and that a cell takes. */
const ROW_WORDS = 4;
const CELL_WORDS = 2;
const COLUMNS = 2 ** 14;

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
  /** Of the last stored row and cell, or -1. */
  lastRow = -1;
  lastColumn = -1;
  readonly #spool = new Spool(MEMORY_BUDGET);
  readonly #batches: Batch[] = [];

  constructor(readonly book: Workbook, readonly sheet: Sheet, private readonly signal: AbortSignal | undefined) {}

  async parse(): Promise<this> {
    const { archive } = this.book;
    const { path } = this.sheet;
    if (path === undefined) return this;
    const rest = new TreeBuilder(archive);
    const parser = new RowParser(this.book, rest);
    for await (const _ of scanXml(archive, path, parser)) {
      this.signal?.throwIfAborted();
      if (parser.ready.length > 0) await this.#add(parser.ready.splice(0));
    }
    this.root = rest.root;
    this.settings = new SheetSettings(this.root);
    this.links = await readLinks(archive, path);
    return this;
  }

  /** The rows in batches, which reach at least from one row to another. */
  async *rows(from = 0, to = Infinity): AsyncGenerator<Row[]> {
    for (const { lastRow, words, record } of this.#batches) {
      if (lastRow < from) continue;
      await breathe();
      this.signal?.throwIfAborted();
      yield unpack(await this.#spool.read(record), words);
      if (lastRow >= to) return;
    }
  }

  close(): Promise<void> {
    return this.#spool.close();
  }

  async #add(rows: readonly Row[]): Promise<void> {
    let words = 0;
    for (const { index, cells } of rows) {
      words += ROW_WORDS + CELL_WORDS * cells.length;
      this.lastRow = index;
      this.lastColumn = Math.max(this.lastColumn, cells.at(-1)?.column ?? -1);
    }
    this.#batches.push({ lastRow: this.lastRow, words, record: await this.#spool.append(pack(rows, words)) });
  }
}

/** The sheets of a workbook, each parsed when it is first asked for. */
export class StoredSheets {
  readonly #parsed = new Map<Sheet, Promise<StoredSheet>>();
  readonly #all: StoredSheet[] = [];

  constructor(readonly book: Workbook, private readonly signal: AbortSignal | undefined) {}

  get(sheet: Sheet): Promise<StoredSheet> {
    if (!this.#parsed.has(sheet)) {
      const stored = new StoredSheet(this.book, sheet, this.signal);
      this.#all.push(stored);
      this.#parsed.set(sheet, stored.parse());
    }
    return this.#parsed.get(sheet)!;
  }

  /** Frees those that are parsed. */
  async close(): Promise<void> {
    this.#parsed.clear();
    for (const stored of this.#all.splice(0)) await stored.close();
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
