// Reads a table's rows once: into a store while they are measured, or as a stream if nothing depends on them all.
import { ArgumentError } from "../../errors.ts";
import { breathe } from "../../io/event-loop.ts";
import type { Content } from "./bands.ts";
import { Looks } from "./looks.ts";
import { Sums } from "./numbers.ts";
import { hasTotals, labelOf, type SumKind } from "./options.ts";
import { type GridRow, reachOf, RowReader } from "./reader.ts";
import { countsPages } from "./running.ts";
import type { RowStore } from "./store.ts";
import { Survey } from "./survey.ts";
import type { Table } from "./types.ts";

export interface Source extends Content {
  readonly looks: Looks;
  readonly survey: Survey;
  /** If so, only the first rows were surveyed, and the body can be read only once. */
  readonly streams: boolean;
  /** How many rows of the body have been read. */
  count(): number;
  close(): Promise<unknown>;
}

export async function openSource(table: Table, store: RowStore, signal?: AbortSignal): Promise<Source> {
  const looks = new Looks(table);
  const reader = new RowReader(table, looks);
  const survey = new Survey(looks);
  const sums = new Sums();
  const streams = canStream(table);
  const batches = reader.batches();
  const close = () => batches.return(undefined);
  try {
    const first = streams ? (await batches.next()).value ?? [] : [];
    for await (const batch of streams ? [first] : batches) {
      signal?.throwIfAborted();
      for (const row of batch) {
        survey.add(row);
        sums.add(row.amounts);
      }
      if (!streams) await store.add(batch);
      await breathe();
    }
    const { header, footer } = reader.repeatedRows();
    for (const row of [...header, ...footer]) survey.add(row);
    survey.reach(reader.columns.length);
    const columns = survey.columns.map((_, column) => reader.columns[column] ?? {});
    for (const kind of sumKinds(table)) {
      survey.add({ section: "footer", index: 0, texts: sums.texts(columns, labelOf(table, kind)) }, true);
    }
    const body = streams ? () => streamed(first, batches, columns.length) : () => store.read(signal);
    return { table, columns, header, footer, looks, survey, streams, body, close, count: () => reader.bodyRows };
  } catch (error) {
    await close();
    throw error;
  }
}

function canStream(table: Table): boolean {
  const { columns = [], tileOrder } = table;
  return columns.length > 0 && columns.every(({ width }) => width !== undefined) && !countsPages(table) &&
    tileOrder !== "down-then-across";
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
