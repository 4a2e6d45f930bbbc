// Fills columns from a flow, and makes them evenly deep.
import { type Cut, type Fragment, LAST_RESORT, type Region } from "../box/fragment.ts";
import { BREAKS } from "../box/style.ts";
import { Cutter } from "./cutter.ts";
import { bestCut } from "./parts.ts";

export interface Filled {
  readonly heads: readonly Fragment[];
  readonly tail: Fragment | undefined;
  /** A break of the page that was asked for. */
  readonly forced?: Cut["forced"];
}

/** Fills up to `count` columns. It is undefined if one of them can take nothing. */
export function fillColumns(flow: Fragment, count: number, region: Region, cutter: Cutter): Filled | undefined {
  const heads = [];
  let tail: Fragment | undefined = flow;
  while (tail && heads.length < count) {
    const cut: Cut | undefined = bestCut(tail, region, cutter);
    if (!cut) return undefined;
    heads.push(cut.head);
    tail = cut.tail;
    if (cut.forced !== undefined && cut.forced >= BREAKS.page) return { heads, tail, forced: cut.forced };
  }
  return { heads, tail };
}

/** The least height, up to `max`, at which `holds` says that the columns hold it all. It is NaN if there is none. */
export function balancedHeight(min: number, max: number, holds: (height: number) => boolean): number {
  if (holds(min)) return min;
  let best = NaN;
  for (let low = min, high = max; high - low > 0.5;) {
    const middle = (low + high) / 2;
    if (holds(middle)) {
      best = middle;
      high = middle;
    } else low = middle;
  }
  return best;
}

/** The shallowest columns, up to `max`, that hold all of a flow with no rule broken. */
export function balanced(flow: Fragment, count: number, max: number, pageHeight: number): Filled | undefined {
  const fill = (room: number): Filled | undefined => {
    const cutter = new Cutter({ height: pageHeight, hasColumns: true, isStrict: true });
    const filled = fillColumns(flow, count, { room, tolerance: BREAKS.free, isAtTop: true }, cutter);
    return filled && !filled.tail ? filled : undefined;
  };
  const most = Math.min(max, flow.reach + 1);
  const height = balancedHeight(Math.min(most, flow.height / count), most, (room) => fill(room) !== undefined);
  return fill(Number.isNaN(height) ? most : height);
}

/** Columns of one height, as many as it takes. */
export function overflowing(flow: Fragment, room: number, count = Infinity): Filled {
  const cutter = new Cutter({ height: room, hasColumns: true });
  return fillColumns(flow, count, { room, tolerance: LAST_RESORT, isAtTop: true }, cutter) ??
    { heads: [flow], tail: undefined };
}
