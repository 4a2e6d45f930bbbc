// Finds two-dimensional codes among dark rectangles, which may be a file's shapes or an image's runs of pixels.
import { pushRect } from "../../base/geometry/path-data.ts";
import { contains, inflate, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Modules } from "../../record/values.ts";
import { clustersOf } from "./clusters.ts";
import type { Placed } from "./found.ts";
import { isCode, type ModuleGrid } from "./signatures.ts";

export interface FoundGrid extends Placed {
  /** The rectangles that it is made of. */
  readonly parts: readonly Rect[];
}

/** In dots. A smaller module would shrink to one dot, and a larger one loses little by rounding. */
const MODULE = { min: 2, max: 6 };
/** In modules: how far an edge may lie from the grid. */
const MAX_ERROR = 0.4;
/** One that is a little short of whole dots may grow into its quiet zone: by this share, or these modules. */
const MAX_GROWTH = { share: 0.05, modules: 2 };
const MIN_MODULES = 8;
const MIN_ROWS = 3;
const MIN_PARTS = 15;
export const MAX_PARTS = 50_000;
/** Each looks at all the rectangles. */
const MAX_TRIES = 2000;
/** Of the counts of modules that fit an axis. The later ones are multiples of the true one. */
const MAX_COUNTS = 6;

/** `dot` is the size of one, in points. A try that finds nothing gives `undefined`, so that the caller can pause. */
export function* gridsAmong(given: readonly Rect[], dot: number): Generator<FoundGrid | undefined> {
  if (given.length < MIN_PARTS || given.length > MAX_PARTS) return;
  const toPage = Transform.identity.scale(dot);
  const toDots = Transform.identity.scale(1 / dot);
  const rects = given.map((rect) => toDots.mapRect(rect));
  const tried = new Set<string>();
  for (const box of clustersOf(rects)) {
    const key = Object.values(box).map(Math.round).join();
    if (Math.min(box.width, box.height) < MIN_MODULES * MODULE.min || tried.has(key)) continue;
    if (tried.add(key).size > MAX_TRIES) break;
    const parts = rects.filter((rect) => meets(rect, box));
    const isWhole = parts.length >= MIN_PARTS && parts.every((rect) => contains(inflate(box, 1), rect));
    const grid = isWhole ? codeOf(parts, box) : undefined;
    if (!grid) {
      yield undefined;
      continue;
    }
    const growth = 1 + growthOf(grid);
    const grown = inflate(box, box.width * (growth - 1) / 2, box.height * (growth - 1) / 2);
    yield {
      modules: modulesOf(grid),
      transform: toPage.translate(grown.x, grown.y).scale(grown.width / grid.columns, grown.height / grid.rows),
      area: toPage.mapRect(box),
      parts: given.filter((_, index) => meets(rects[index], box)),
    };
  }
}

function meets(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function growthOf({ columns, rows }: Pick<ModuleGrid, "columns" | "rows">): number {
  return Math.min(MAX_GROWTH.share, MAX_GROWTH.modules / Math.max(columns, rows));
}

function codeOf(parts: readonly Rect[], box: Rect): ModuleGrid | undefined {
  const across = countsOf(parts.flatMap(({ x, width }) => [x, x + width]), box.x, box.width);
  const down = across.length > 0 ? countsOf(parts.flatMap(({ y, height }) => [y, y + height]), box.y, box.height) : [];
  for (const columns of across) {
    for (const rows of down) {
      const module = Math.min(box.width / columns, box.height / rows);
      if (module * (1 + growthOf({ columns, rows })) < MODULE.min || module >= MODULE.max) continue;
      const grid = gridOf(parts, box, columns, rows);
      if (isCode(grid)) return grid;
    }
  }
  return undefined;
}

/** The numbers of equal steps over a length at which all the edges lie on steps, the smallest first. */
function countsOf(edges: readonly number[], start: number, length: number): number[] {
  const shares = Array.from(new Set(edges), (edge) => (edge - start) / length);
  const max = length * (1 + MAX_GROWTH.share) / MODULE.min;
  const counts: number[] = [];
  for (let count = MIN_ROWS; count <= max && counts.length < MAX_COUNTS; count++) {
    if (shares.every((share) => Math.abs(share * count - Math.round(share * count)) <= MAX_ERROR)) counts.push(count);
  }
  return counts;
}

function gridOf(parts: readonly Rect[], box: Rect, columns: number, rows: number): ModuleGrid {
  const ink = new Uint8Array(columns * rows);
  const columnAt = (x: number): number => Math.round((x - box.x) / box.width * columns);
  const rowAt = (y: number): number => Math.round((y - box.y) / box.height * rows);
  for (const { x, y, width, height } of parts) {
    for (let row = rowAt(y); row < rowAt(y + height); row++) {
      ink.fill(1, row * columns + columnAt(x), row * columns + columnAt(x + width));
    }
  }
  return { columns, rows, at: (column, row) => ink[row * columns + column] };
}

function modulesOf({ columns, rows, at }: ModuleGrid): Modules {
  const data: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const left = column;
      while (column < columns && at(column, row)) column++;
      if (column > left) pushRect(data, left, row, column, row + 1);
    }
  }
  return { columns, rows, data };
}
