// A barcode that was found among a file's shapes or pixels.
import { pushRect } from "../../geometry/path-data.ts";
import type { Rect } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import type { Modules } from "../../record/values.ts";
import type { Bars } from "./measure.ts";

/** Its bars stand upright, once x and y have changed places in one that `isTurned`. */
export interface Found extends Bars {
  readonly isTurned: boolean;
  readonly left: number;
  /** The top and the bottom of each bar. */
  readonly ends: readonly (readonly [number, number])[];
}

export interface Placed {
  readonly modules: Modules;
  /** From its modules to the coordinates that it was found in, with room to grow. */
  readonly transform: Transform;
  /** Where it was drawn. */
  readonly area: Rect;
}

/** A barcode that is a little short of whole dots may grow into its quiet zone: by this share, or these modules. */
const MOST_GROWTH = { share: 0.05, modules: 6 };
const SWAP = new Transform(0, 1, 1, 0, 0, 0);

export function symbolOf(found: Found): Placed {
  const { isTurned, left, module, edges, ends } = found;
  const top = Math.min(...ends.map(([start]) => start));
  const height = Math.max(...ends.map(([, end]) => end)) - top;
  const columns = edges.at(-1)!;
  const data: number[] = [];
  ends.forEach(([start, end], bar) => {
    pushRect(data, edges[2 * bar], (start - top) / height, edges[2 * bar + 1], (end - top) / height);
  });
  const way = isTurned ? SWAP : Transform.identity;
  const width = module * columns;
  const growth = Math.min(MOST_GROWTH.share, MOST_GROWTH.modules / columns);
  return {
    modules: { columns, rows: 0, data },
    transform: way.translate(left - width * growth / 2, top).scale(module * (1 + growth), height),
    area: way.mapRect({ x: left, y: top, width, height }),
  };
}
