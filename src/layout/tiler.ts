// The kernel's pagination tiler, for tables and posters.
import { Joint } from "../../assembly/layout.ts";
import { withKernel } from "../raster/local.ts";

export { Joint };

/** The order of the pages of something both too wide and too long for one. */
export type TileOrder = "across-then-down" | "down-then-across";

export const TILE_ORDERS: readonly TileOrder[] = ["across-then-down", "down-then-across"];

/** The rows, or the columns, to cut into pages. Repeated headers are not among them. */
export interface Axis {
  readonly sizes: ArrayLike<number>;
  /** What follows each item. */
  readonly joints: ArrayLike<Joint>;
  readonly room: number;
  /** Less than `room` when the first page is partly used. Its tile may then be empty. */
  readonly firstRoom?: number;
  /** The room that repeated headers and footers take on each page. */
  readonly header?: number;
  /** The maximum number of items on a page. */
  readonly max?: number;
  /** False while more items may come. Those of the last, unfinished tile then belong to no tile yet. */
  readonly complete?: boolean;
}

/** For each tile, one past its last item. */
export function breakAxis({ sizes, joints, room, firstRoom = room, header = 0, max, complete = true }: Axis): number[] {
  const count = sizes.length;
  return withKernel((kernel) => {
    const start = kernel.calls.tileSpace(count);
    const ends = start + 8 * count;
    kernel.words(start, count).set(sizes);
    kernel.bytes(ends + 4 * (count + 1), count).set(joints);
    const tiles = kernel.calls.breakAxis(count, room, firstRoom, header, Math.min(max ?? count, count), complete);
    return Array.from(new Int32Array(kernel.calls.memory.buffer, ends, tiles));
  });
}

/** How many tiles of `room`, each repeating `overlap` of the one before, cover `extent`. */
export function coverAxis(extent: number, room: number, overlap: number): number {
  return withKernel(({ calls }) => calls.coverAxis(extent, room, overlap));
}

/** Each tile's column and row, from 0, in the order of printing. */
export function* tilesInOrder(
  across: number,
  down: number,
  order: TileOrder,
): Generator<{ column: number; row: number }> {
  for (let index = 0; index < across * down; index++) {
    const place = withKernel(({ calls }) => calls.tileAt(index, across, down, order === "down-then-across"));
    yield { column: place % across, row: Math.floor(place / across) };
  }
}
