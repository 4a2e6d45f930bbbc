// The rows of a table among text, as fragments. Each cut takes one row group from the tiler, and leaves what it started
// from as it was, since a page may be tried more than once.
import { alignedAt } from "../box/alignment.ts";
import type { Box } from "../box/box.ts";
import {
  type Cut,
  type Cutting,
  extend,
  FLAGS,
  type Fragment,
  LAST_RESORT,
  newFragment,
  type Region,
} from "../box/fragment.ts";
import { BREAKS } from "../box/style.ts";
import { heightOfRows, type LaidRow, type TableGrid } from "../table/grid.ts";
import { cellTagger, paintTile } from "../table/paint-cells.ts";
import type { GridRow } from "../table/reader.ts";
import { type Depth, type RowGroup, RowGroupCutter, rowGroupsAtOnce } from "../table/row-groups.ts";
import type { Source, Surveyed } from "../table/source.ts";
import { Tile } from "../table/tile.ts";
import type { BlockStyle } from "./blocks.ts";
import { CELL_SHARE } from "./cells.ts";
import type { BuildContext } from "./scope.ts";

export type RowSource = Source | (Surveyed & { readonly rows: readonly GridRow[] });

export interface RowSetting {
  readonly box: Box;
  readonly width: number;
  readonly ceiling: number;
  readonly place: BlockStyle["place"];
  readonly isMirrored: boolean;
  readonly context: BuildContext;
}

/** How far a table has got. */
interface Progress {
  readonly cutter: RowGroupCutter;
  /** The next batch of rows that it lacks. */
  readonly batch: number;
  /** A row group that has more pages across, and the next of those. */
  readonly group?: RowGroup;
  readonly across?: number;
}

const BATCH_ROWS = 64;
/** What rows that have not been read are taken to need. */
const UNKNOWN_HEIGHT = 1e6;
/** A row that no column holds whole starts where it is, if this much of the column is left. */
const WORTH_STARTING = 0.25;
/** A batch is dropped when so many pages have not asked for it. */
const KEPT_PAGES = 2;

export class TableRows {
  readonly #batches = new Map<number, { readonly rows: readonly LaidRow[]; page: number }>();
  /** How many there are, once the last has been read. */
  #count = Infinity;
  #read = 0;
  #reading: AsyncIterator<GridRow[]> | undefined;
  #waiting: Promise<void> | undefined;
  /** Of all the rows, where they are at hand. */
  #height = UNKNOWN_HEIGHT;
  readonly #depth: Depth;

  constructor(
    private readonly source: RowSource,
    private readonly grid: TableGrid,
    private readonly setting: RowSetting,
  ) {
    this.#depth = { room: Math.min(setting.ceiling, UNKNOWN_HEIGHT) / grid.plan.scale, top: 0, caption: 0 };
  }

  /** Within a cell or a note, a table is cut only where it is taller than a page. */
  precut(): Fragment[] {
    let y = 0;
    const depth = { ...this.#depth, room: CELL_SHARE * this.#depth.room };
    return Array.from(rowGroupsAtOnce(this.source as Surveyed & { rows: GridRow[] }, this.grid, depth), (group) => {
      const fragment = this.#fragmentOf(group, 0);
      fragment.y = y;
      y += fragment.height;
      return fragment;
    });
  }

  whole(): Fragment {
    const { source, grid } = this;
    const start = { cutter: new RowGroupCutter(source, grid, this.#depth), batch: 0 };
    if (!("rows" in source)) return this.#rest(start, UNKNOWN_HEIGHT);
    const rows = source.rows.map((row) => grid.lay(row));
    for (let at = 0; at < rows.length; at += BATCH_ROWS) {
      this.#batches.set(this.#read++, { rows: rows.slice(at, at + BATCH_ROWS), page: Infinity });
    }
    this.#count = this.#read;
    this.#height = heightOfRows(rows) * grid.plan.scale;
    const group = this.#height < this.setting.ceiling ? this.#take(start, 0, () => true)?.group : undefined;
    if (!group?.isLast || grid.plan.ends.length > 1) return this.#rest(start, Math.max(this.#height, 1));
    return extend(this.#fragmentOf(group, 0), { cut: (...given) => this.#cut(start, ...given) });
  }

  #rest(progress: Progress, height: number): Fragment {
    const fragment = newFragment(undefined, this.setting.box.style, this.setting.width, height);
    fragment.flags |= FLAGS.visit;
    return extend(fragment, { cut: (...given) => this.#cut(progress, ...given) });
  }

  #cut(
    progress: Progress,
    fragment: Fragment,
    { room, tolerance, isAtTop }: Region,
    cutting: Cutting,
  ): Cut | undefined {
    const { ceiling } = this.setting;
    const isRoomy = room >= WORTH_STARTING * ceiling;
    const cuts = (isTall: boolean): boolean =>
      isAtTop || (isRoomy && tolerance >= (isTall ? BREAKS.free : BREAKS.hold)) ||
      (tolerance === LAST_RESORT && room > 0);
    const used = (Math.min(ceiling, UNKNOWN_HEIGHT) - Math.min(room, ceiling)) / this.grid.plan.scale;
    const taken = progress.group ? progress : this.#take(progress, used, cuts);
    cutting.waiting ??= this.#waiting;
    if (!taken?.group) return undefined;
    const { group, across = 0 } = taken;
    const head = this.#fragmentOf(group, across);
    head.y = fragment.y;
    if (head.height > room + 0.01 && !isAtTop) return undefined;
    const isAcross = across + 1 < this.grid.plan.ends.length;
    if (group.isLast && !isAcross) return { head };
    if (tolerance < 0 && !(fragment.flags & FLAGS.visit)) return undefined;
    const next = isAcross ? { ...taken, across: across + 1 } : { cutter: taken.cutter, batch: taken.batch };
    const left = "rows" in this.source ? Math.max(1, fragment.height - (isAcross ? 0 : head.height)) : UNKNOWN_HEIGHT;
    return { head, tail: this.#rest(next, left) };
  }

  /** The next row group, with the progress after it. It is undefined if no row starts there, or more must be read. */
  #take(from: Progress, used: number, cuts: (isTall: boolean) => boolean): Progress | undefined {
    const cutter = new RowGroupCutter(this.source, this.grid, this.#depth, from.cutter);
    let isRefused = false;
    const among = {
      used,
      cuts(isTall: boolean): boolean {
        isRefused = !cuts(isTall);
        return !isRefused;
      },
    };
    for (let { batch } = from;; batch++) {
      const isComplete = batch >= this.#count;
      const { value: group } = batch > 0 || isComplete ? cutter.take(isComplete, among).next() : { value: undefined };
      if (group) return { cutter, batch, group };
      if (isComplete || (isRefused && cutter.hasRows(2))) return undefined;
      const own = this.#batches.get(batch);
      if (!own) return void this.#readMore();
      own.page = Math.max(own.page, this.setting.context.page);
      for (const row of own.rows) cutter.add({ ...row });
    }
  }

  #readMore(): void {
    const source = this.source as Source;
    const { page } = this.setting.context;
    for (const [index, batch] of this.#batches) if (batch.page < page - KEPT_PAGES) this.#batches.delete(index);
    this.#reading ??= source.body()[Symbol.asyncIterator]();
    this.#waiting ??= this.#reading.next().then(async ({ done, value }) => {
      if (done) await source.close();
      if (done) this.#count = this.#read;
      else this.#batches.set(this.#read++, { rows: value.map((row) => this.grid.lay(row)), page });
      this.#waiting = undefined;
    });
    // Whoever waits for it hears of a failure.
    this.#waiting.catch(() => {});
  }

  /** `across` says which of the row group's pages across it is. */
  #fragmentOf(group: RowGroup, across: number): Fragment {
    const { grid, source: { table }, setting: { box, width, place, isMirrored } } = this;
    const { scale } = grid.plan;
    const fragment = newFragment(undefined, box.style, width, heightOfRows(group.rows) * scale);
    fragment.flags |= FLAGS.monolithic;
    let bottom = 0;
    const calls = group.rows.flatMap(({ height, stacks }) => {
      bottom += height * scale;
      return stacks?.flatMap((stack) => stack?.notes().map((note) => ({ note, bottom })) ?? []) ?? [];
    });
    if (calls.length > 0) fragment.flags |= FLAGS.calls;
    return extend(fragment, {
      calls,
      paint(tagged, { x, y }): void {
        const { painter } = tagged;
        const tile = new Tile(grid, group.rows, across, isMirrored);
        painter.save();
        painter.translate(x + alignedAt(place ?? "left", Math.max(0, width - tile.width * scale)), y);
        painter.scale(scale);
        paintTile(tagged, tile, grid, table, cellTagger(box.tag, group, across));
        painter.restore();
      },
    });
  }
}
