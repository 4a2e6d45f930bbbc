// Finds a page's content among the dust and the shadows that a scanner adds.
import { POINTS_PER_UNIT } from "../base/geometry/length.ts";
import { EMPTY_RECT, isEmpty, type Rect, rectFromEdges, unite } from "../base/geometry/rect.ts";
import type { InkMap } from "./ink.ts";

const MM = POINTS_PER_UNIT.mm;
/** Marks in cells of this size that touch are one cluster. */
const CELL = 3 * MM;
/** A cluster no larger than this is dust. The smallest digit that anyone prints is taller. */
const DUST = 1.4 * MM;
/** A cluster that never leaves this rim of a scan is the shadow of the paper's edge. */
const RIM = 3 * MM;

/** In pixels. */
interface Cluster {
  box: Rect;
  leavesRim: boolean;
}

/** The smallest rectangle around the ink that is meant. A page that has only stray marks keeps them. */
export function contentBounds(ink: InkMap, isScan: boolean): Rect {
  const dust = DUST * ink.scale;
  const meant = clustersOf(ink).filter(({ box, leavesRim }) =>
    Math.max(box.width, box.height) > dust && (leavesRim || !isScan)
  );
  const box = meant.map((cluster) => cluster.box).reduce(unite, EMPTY_RECT);
  return isEmpty(box) ? ink.bounds() : ink.onPage(box);
}

function clustersOf(ink: InkMap): Cluster[] {
  const size = Math.max(1, Math.round(CELL * ink.scale));
  // One more keeps a row's last cell from touching the next row's first.
  const columns = Math.ceil(ink.width / size) + 1;
  const cells = new Map<number, Cluster>();
  for (let y = 0; y < ink.height; y += size) {
    for (let x = 0; x < ink.width; x += size) {
      const cell = cellAt(ink, x, y, size);
      if (cell) cells.set((y * columns + x) / size, cell);
    }
  }
  const steps = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => down * columns + across));
  const clusters: Cluster[] = [];
  for (const [first, cluster] of cells) {
    cells.delete(first);
    for (const reached = [first]; reached.length > 0;) {
      const place = reached.pop()!;
      for (const next of steps.map((step) => place + step).filter((next) => cells.has(next))) {
        cluster.box = unite(cluster.box, cells.get(next)!.box);
        cluster.leavesRim ||= cells.get(next)!.leavesRim;
        cells.delete(next);
        reached.push(next);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}

function cellAt(ink: InkMap, fromX: number, fromY: number, size: number): Cluster | undefined {
  const { width, height } = ink;
  const rim = RIM * ink.scale;
  let [left, top, right, bottom] = [width, height, 0, 0];
  let leavesRim = false;
  for (let y = fromY; y < Math.min(height, fromY + size); y++) {
    for (let x = fromX; x < Math.min(width, fromX + size); x++) {
      if (!ink.isInk(x, y)) continue;
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x + 1);
      bottom = y + 1;
      leavesRim ||= Math.min(x, y, width - x, height - y) > rim;
    }
  }
  return right === 0 ? undefined : { box: rectFromEdges(left, top, right, bottom), leavesRim };
}
