// Reads a table's rows once: into a store while they are measured, or as a stream if nothing depends on them all.
import { optionError } from "../../base/check.ts";
import { ArgumentError } from "../../base/errors.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import type { Content } from "./row-groups.ts";
import { CellStyles } from "./styles.ts";
import { Sums } from "./numbers.ts";
import { hasTotals, labelOf, type SumKind } from "./options.ts";
import { type ContentMaker, type GridRow, reachOf, RowReader } from "./reader.ts";
import { countsPages } from "./running.ts";
import type { RowStore } from "./store.ts";
import { Survey } from "./survey.ts";
import type { Table } from "./types.ts";

export interface Surveyed extends Content {
  readonly cellStyles: CellStyles;
  readonly survey: Survey;
}

export interface Source extends Surveyed {
  body(): AsyncIterable<GridRow[]>;
  /** If so, only the first rows were surveyed, and the body can be read only once. */
  readonly streams: boolean;
  /** How many rows of the body have been read. */
  count(): number;
  close(): Promise<unknown>;
}

export interface Reading {
  readonly signal?: AbortSignal;
  /** Needed if any cell has spans or blocks. */
  readonly makeContent?: ContentMaker;
  readonly isAmongText?: boolean;
  /** Whether the job fills in `{pages}`. */
  readonly isCountedByJob?: boolean;
}

/** Measures rows as they are read. */
class Surveyor {
  readonly cellStyles: CellStyles;
  readonly reader: RowReader;
  readonly #survey: Survey;
  readonly #sums = new Sums();

  constructor(private readonly table: Table, { makeContent, isAmongText }: Reading) {
    this.cellStyles = new CellStyles(table);
    this.reader = new RowReader(table, this.cellStyles, makeContent);
    this.#survey = new Survey(this.cellStyles, isAmongText);
  }

  add(batch: readonly GridRow[]): void {
    for (const row of batch) {
      this.#survey.add(row);
      this.#sums.add(row.amounts);
    }
  }

  finish(): Surveyed {
    const { table, reader, cellStyles } = this;
    const survey = this.#survey;
    const { header, footer } = reader.repeatedRows();
    for (const row of [...header, ...footer]) survey.add(row);
    survey.reach(reader.columns.length);
    const columns = survey.columns.map((_, column) => reader.columns[column] ?? {});
    for (const kind of sumKinds(table)) {
      const sums = this.#sums.row(columns, labelOf(table, kind), table.headerColumns);
      survey.add({ section: "footer", index: 0, ...sums }, true);
    }
    return { table, columns, header, footer, cellStyles, survey };
  }
}

export async function openSource(table: Table, store: RowStore, reading: Reading): Promise<Source> {
  const { signal } = reading;
  const surveyor = new Surveyor(table, reading);
  const { reader } = surveyor;
  const streams = canStream(table) && !countsPages(table, reading.isCountedByJob);
  const batches = reader.batches();
  const close = () => batches.return(undefined);
  try {
    const first = streams ? (await batches.next()).value ?? [] : [];
    for await (const batch of streams ? [first] : batches) {
      signal?.throwIfAborted();
      surveyor.add(batch);
      if (!streams) await store.add(batch);
      await yieldIfBusy();
    }
    const surveyed = surveyor.finish();
    const body = streams ? () => streamed(first, batches, surveyed.columns.length) : () => store.read(signal);
    return { ...surveyed, streams, body, close, count: () => reader.bodyRows };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Reads all of a table that is short, or that lies within a cell or a footnote. */
export function readAtOnce(table: Table, reading: Reading): Surveyed & { readonly rows: readonly GridRow[] } {
  if (!Array.isArray(table.rows)) throw optionError("The rows of a table in a cell or a note", table.rows, "a list");
  const surveyor = new Surveyor(table, reading);
  const rows: GridRow[] = [];
  for (const row of table.rows) surveyor.reader.readInto(rows, row);
  surveyor.add(rows);
  return { ...surveyor.finish(), rows };
}

function canStream(table: Table): boolean {
  const { columns = [], tileOrder } = table;
  return columns.length > 0 && columns.every(({ width }) => width !== undefined) && tileOrder !== "down-then-across";
}

function sumKinds(table: Table): SumKind[] {
  if (!hasTotals(table)) return [];
  return [
    "total",
    ...table.subtotals ? ["subtotal"] as const : [],
    ...table.carryForward ? ["carried", "brought"] as const : [],
  ];
}

async function* streamed(first: GridRow[], rest: AsyncIterable<GridRow[]>, columns: number): AsyncGenerator<GridRow[]> {
  yield first;
  for await (const batch of rest) {
    const long = batch.find((row) => reachOf(row) > columns);
    if (long) {
      const message = `Row ${long.index + 1} has ${reachOf(long)} cells, but the table has ${columns} columns. ` +
        "Add columns for them, or leave out a width so that the rows are measured first.";
      throw new ArgumentError("invalid-option", message);
    }
    yield batch;
  }
}
