// Cuts a table's rows into groups that each fill a page's height. The pages that lie side by side share one group.
import { sum } from "../../base/arithmetic.ts";
import { breakAxis, Joint } from "../tiler.ts";
import { cutRows } from "./cut.ts";
import { heightOfRows, type LaidRow, type TableGrid } from "./grid.ts";
import { Sums } from "./numbers.ts";
import { hasTotals, labelOf, type SumKind } from "./options.ts";
import type { GridRow } from "./reader.ts";
import type { Column, Table } from "./types.ts";

export interface RowGroup {
  /** From 0. */
  readonly index: number;
  /** With the header, the sums and the footer. */
  readonly rows: readonly LaidRow[];
  /** The room above it that was already used. */
  readonly top: number;
  readonly isLast: boolean;
}

/** A place in a document, where a row group starts wherever the text has got to. */
export interface Among {
  /** The room above it. */
  readonly used: number;
  /** Whether a row that does not fit there is cut. It `isTall` if no page would hold it. */
  cuts(isTall: boolean): boolean;
}

/** A page's room for rows, and what the first page has less. */
export interface Depth {
  readonly room: number;
  readonly top: number;
  readonly caption: number;
}

export interface Content {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly header: readonly GridRow[];
  readonly footer: readonly GridRow[];
}

/** The maximum share of a page's height that repeated rows take. If they need more, they print once. */
const REPEATED_SHARE = 0.6;
/** Of a page. A first or last row that takes more than this with its neighbour may stand alone. */
const KEPT_ENDS_SHARE = 0.5;

export async function* rowGroupsOf(
  content: Content & { body(): AsyncIterable<GridRow[]> },
  grid: TableGrid,
  depth: Depth,
): AsyncGenerator<RowGroup> {
  const cutter = new RowGroupCutter(content, grid, depth);
  for await (const batch of content.body()) {
    for (const row of batch) cutter.add(grid.lay(row));
    yield* cutter.take(false);
  }
  yield* cutter.take(true);
}

export function rowGroupsAtOnce(
  content: Content & { readonly rows: readonly GridRow[] },
  grid: TableGrid,
  depth: Depth,
): Generator<RowGroup> {
  const cutter = new RowGroupCutter(content, grid, depth);
  for (const row of content.rows) cutter.add(grid.lay(row));
  return cutter.take(true);
}

export class RowGroupCutter {
  readonly #pending: LaidRow[] = [];
  readonly #sums: Sums = new Sums();
  readonly #header: LaidRow[];
  readonly #footer: LaidRow[];
  /** Footer rows that are too high to repeat. */
  readonly #closing: LaidRow[] = [];
  #index = 0;
  #top: number;

  /** With `from`, it goes on from where that is, and leaves that as it was. */
  constructor(
    private readonly content: Content,
    private readonly grid: TableGrid,
    private readonly depth: Depth,
    from?: RowGroupCutter,
  ) {
    this.#top = depth.top;
    if (from) {
      this.#pending = from.#pending.map((row) => ({ ...row }));
      this.#sums = from.#sums.copy();
      this.#header = from.#header;
      this.#footer = from.#footer;
      this.#closing = from.#closing.slice();
      this.#index = from.#index;
      return;
    }
    [this.#header, this.#footer] = [content.header, content.footer].map((given) => {
      const rows = given.map((row) => grid.lay(row));
      grid.stretch(rows, true);
      return rows;
    });
    const max = REPEATED_SHARE * depth.room;
    if (heightOfRows(this.#header) > max) {
      this.#pending = this.#header.splice(0).map((row) => ({ ...row, keepWithNext: true }));
    }
    if (heightOfRows([...this.#header, ...this.#footer]) > max) this.#closing = this.#footer.splice(0);
  }

  add(row: LaidRow): void {
    this.#pending.push(row);
  }

  hasRows(count: number): boolean {
    return this.#pending.length >= count;
  }

  /** The row groups that no later row can change. */
  *take(isComplete: boolean, among?: Among): Generator<RowGroup> {
    const pending = this.#pending;
    const { table } = this.content;
    const keepsEnds = among !== undefined && table.rowsPerPage === undefined;
    const sumHeight = this.grid.lineHeight("footer");
    if (isComplete && this.#closing.length > 0) {
      this.grid.stretch(pending, true);
      pending.push(...this.#closing.splice(0).map((row) => ({ ...row })));
    }
    if (isComplete && pending.length === 0) yield this.#group([], true);
    while (pending.length > 0) {
      const isFirst = this.#index === 0;
      this.#top = among?.used ?? this.#top;
      const sumRows = (table.subtotals ? 1 : 0) + (table.carryForward ? isFirst ? 1 : 2 : 0);
      const room = this.depth.room - (isFirst ? this.depth.caption : 0) - sumRows * sumHeight -
        heightOfRows(this.#header) - heightOfRows(this.#footer);
      this.grid.stretch(pending, isComplete);
      const sizes = pending.map((row) => row.height);
      // The total goes with the last row, unless it takes the place of what is carried forward.
      const total = isComplete && hasTotals(table) && !table.carryForward ? sumHeight : 0;
      sizes[sizes.length - 1] += total;
      const joints = jointsOf(pending, keepsEnds ? KEPT_ENDS_SHARE * room : 0, isComplete);
      const axis = { sizes, joints, room, firstRoom: room - this.#top, max: table.rowsPerPage };
      let [end] = breakAxis({ ...axis, complete: isComplete });
      if (end === 0 && among) {
        const spanned = joints.findIndex((joint) => joint !== Joint.Span);
        if (!among.cuts(sum(sizes, 0, spanned < 0 ? sizes.length : spanned + 1) > room)) return;
        [end] = breakAxis({ ...axis, room: axis.firstRoom, complete: isComplete });
      }
      // A row that would start the next page may yet prove to be the last.
      if (end === undefined || (!isComplete && end >= pending.length - Number(keepsEnds))) return;
      if (end === 0) {
        this.#top = 0;
        continue;
      }
      const rows = pending.splice(0, end);
      const left = room - this.#top - (pending.length === 0 ? total : 0);
      cutRows(this.grid, rows, pending, Math.max(left, Math.min(rows[0].height, this.grid.lineHeight("body"))));
      yield this.#group(rows, pending.length === 0);
    }
  }

  #group(body: readonly LaidRow[], isLast: boolean): RowGroup {
    const { table, columns } = this.content;
    const rows = [...this.#header];
    const own = new Sums();
    let index = this.content.footer.length;
    const addSums = (sums: Sums, kind: SumKind): number =>
      rows.push(this.grid.laySums(sums.row(columns, labelOf(table, kind), table.headerColumns), index++));
    if (table.carryForward && this.#index > 0) addSums(this.#sums, "brought");
    for (const row of body) {
      rows.push(row);
      own.add(row.amounts);
      this.#sums.add(row.amounts);
    }
    if (table.subtotals) addSums(own, "subtotal");
    if (isLast ? hasTotals(table) : table.carryForward) addSums(this.#sums, isLast ? "total" : "carried");
    const group = { index: this.#index++, rows: [...rows, ...this.#footer], top: this.#top, isLast };
    if (body.length === 0 && group.top + this.depth.caption + heightOfRows(group.rows) > this.depth.room) group.top = 0;
    this.#top = 0;
    return group;
  }
}

/** The table's first two rows stay together if they take less than `keptRoom`, and so do its last two. */
function jointsOf(rows: readonly LaidRow[], keptRoom: number, isComplete: boolean): Joint[] {
  let spanned = 0;
  return rows.map((row, at) => {
    const isEnd = (row.section === "body" && row.index === 0) || (isComplete && at === rows.length - 2);
    const isKept = row.keepWithNext || (isEnd && row.height + (rows[at + 1]?.height ?? 0) < keptRoom);
    for (const span of row.spans ?? []) spanned = Math.max(spanned, at + span.rows - 1);
    return rows[at + 1]?.breakBefore ? Joint.Break : spanned > at ? Joint.Span : isKept ? Joint.Keep : Joint.Free;
  });
}
