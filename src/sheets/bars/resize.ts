// Chooses a whole number of dots for a linear barcode's module, and where the code then lies.
import type { Rect } from "../../base/geometry/rect.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { Placed } from "./found.ts";
import type { Neighbours, Piece } from "./neighbours.ts";
import type { Sighting } from "./sightings.ts";

export interface Resizing {
  /** On the page, from where the code was to where it goes. */
  readonly move: Transform;
  readonly digits: readonly Piece[];
}

/** A barcode that is a little short of whole dots may grow into its quiet zone: by this share, or these modules. */
const SLACK = { share: 0.05, modules: 6 };
/** From a dot and a half to two. */
const MAX_GROWTH = 4 / 3;
/** In modules. One that grows by more keeps this clear at each side. */
const QUIET_ZONE = 11;
/** In modules. A book's price stands no further from its EAN, and must stay as near. */
const ADD_ON_GAP = 13;

/** The code at the maximum size that it grows to regardless of what is around it. */
export function withSlack(code: Placed): Placed {
  const { columns } = code.modules;
  const growth = slackOf(columns);
  return { ...code, transform: code.transform.translate(-columns * growth / 2, 0).scale(1 + growth, 1) };
}

function slackOf(columns: number): number {
  return Math.min(SLACK.share, SLACK.modules / columns);
}

/** The module gets the nearest number of dots if there is room for that, and else the one below. */
export function resize(code: Sighting, dot: number, neighbours: Neighbours, others: readonly Rect[]): Resizing {
  const { transform, modules: { columns } } = code;
  const module = Math.hypot(transform.a, transform.b);
  const height = Math.hypot(transform.c, transform.d) / module;
  const frame = transform.scale(1, 1 / height);
  const toFrame = frame.invert()!;
  const around = neighbours.around(code, frame, { x: 0, y: 0, width: columns, height }, others);
  const [before, after] = code.clearance ?? [Infinity, Infinity];
  const inkFrom = Math.max(around.clearFrom, -before);
  const inkTo = Math.min(around.clearTo, columns + after);
  const bounds = [code.home ?? code.area, code.clip ?? []].flat().map((box) => toFrame.mapRect(box));
  const from = Math.max(inkFrom, ...bounds.map(({ x }) => x));
  const to = Math.min(inkTo, ...bounds.map(({ x, width }) => x + width));

  const dots = module / dot;
  const nearest = Math.round(dots) / dots;
  let scale = Math.floor(dots * (1 + slackOf(columns))) / dots || 1;
  let start = columns * (1 - scale) / 2;
  const quiet = QUIET_ZONE * nearest;
  if (nearest > scale && nearest <= MAX_GROWTH && to - from >= columns * nearest + 2 * quiet) {
    scale = nearest;
    start = Math.max(from + quiet, Math.min(columns * (1 - scale) / 2, to - quiet - columns * scale));
  } else if (scale < 1 && code.digitCount && -inkFrom < ADD_ON_GAP !== inkTo - columns < ADD_ON_GAP) {
    start = -inkFrom < ADD_ON_GAP ? 0 : columns * (1 - scale);
  }
  // The kernel starts the bars on a whole dot, and their digits must start there too.
  const corner = frame.mapPoint({ x: start, y: 0 });
  const snapped = toFrame.mapPoint({ x: Math.round(corner.x / dot) * dot, y: Math.round(corner.y / dot) * dot });
  return { move: frame.translate(snapped.x, 0).scale(scale, 1).multiply(toFrame), digits: around.digits };
}
