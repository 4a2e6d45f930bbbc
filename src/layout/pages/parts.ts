// What the ways of cutting share: the head and the tail of a fragment.
import {
  bottomOf,
  copyOf,
  type Cut,
  type Cutting,
  extend,
  FLAGS,
  type Fragment,
  LAST_RESORT,
  moved,
  type Region,
  ROUNDING,
} from "../box/fragment.ts";
import { within } from "../box/sizes.ts";
import { BREAKS, clipsDown } from "../box/style.ts";

/** The cut that breaks the weakest rule, up to the region's tolerance. */
export function bestCut(fragment: Fragment, region: Region, cutting: Cutting): Cut | undefined {
  for (let tolerance = Math.min(0, region.tolerance); tolerance <= region.tolerance; tolerance++) {
    const cut = cutting.attempt(fragment, { ...region, tolerance });
    if (cut || cutting.waiting) return cut;
  }
}

/** A float or a positioned box is a flow of its own. If none of it can stay, it all moves on. */
export function cutAside(child: Fragment, room: number, isAtTop: boolean, cutting: Cutting): Partial<Cut> {
  const startsAtTop = isAtTop && child.y < room / 2;
  const region = { room: room - child.y, tolerance: startsAtTop ? LAST_RESORT : BREAKS.hold, isAtTop: startsAtTop };
  return bestCut(child, region, cutting) ?? { tail: moved(child, 0) };
}

export function isSpent(fragment: Fragment): boolean {
  return (fragment.flags & FLAGS.spent) !== 0;
}

/** Whether its own box ends within the room, whatever overflows it. */
export function endsWithin({ maxHeight }: Fragment, room: number): boolean {
  return maxHeight <= room + ROUNDING;
}

export interface Split {
  readonly heads: readonly Fragment[];
  /** Their places are from the top of the tail. */
  readonly tails: readonly Fragment[];
  /** The children that have not begun. */
  readonly more?: NonNullable<Fragment["extra"]>["more"];
  /** What is added to a place in the fragment to give that in its tail. */
  readonly shift: number;
  /** Where the head's content ends. */
  readonly end: number;
  /** What the head's height is, if the box ends in it. */
  readonly height?: number;
  readonly forced?: Cut["forced"];
}

export function splitInto(fragment: Fragment, { room, isAtTop }: Region, split: Split, cutting: Cutting): Cut {
  const { heads, tails, more, shift, end, forced } = split;
  const { flags, style } = fragment;
  const isEnded = split.height !== undefined;
  // One that goes on only for the sake of its least height must use that up.
  const isSnug = flags & FLAGS.snug && (tails.length > 0 || more !== undefined || fragment.minHeight <= room);
  const head = copyOf(fragment);
  head.children = heads;
  head.slack = 0;
  head.floatReach = Math.min(fragment.floatReach, room);
  head.flags = flags & ~FLAGS.visit | (isEnded ? 0 : FLAGS.openBottom);
  head.height = split.height ?? (isSnug || room === Infinity ? end : Math.max(room, 0));
  const positioned = cutPositioned(fragment, isEnded ? -room : shift, { room, isAtTop }, cutting);
  if (fragment.extra) extend(head, { more: undefined, positioned: positioned.heads });
  head.reach = clipsDown(style)
    ? head.height
    : heads.reduce((reach, child) => Math.max(reach, child.y + child.reach), head.height);
  const isOver = isEnded &&
    (tails.length + positioned.tails.length === 0 && !more || (clipsDown(style) && fragment.box));
  if (isOver) return { head };

  const tail = copyOf(fragment);
  const used = Math.min(room, Math.max(head.height, isSnug ? 0 : room));
  tail.y = 0;
  tail.slack = 0;
  tail.children = tails;
  tail.flags = flags | FLAGS.visit | FLAGS.openTop | (isEnded ? FLAGS.spent : 0);
  tail.edges = { ...fragment.edges, top: 0, bottom: isEnded ? 0 : fragment.edges.bottom };
  tail.natural = isEnded ? 0 : Math.max(0, fragment.natural + shift);
  tail.minHeight = isEnded ? 0 : Math.max(0, fragment.minHeight - used);
  tail.maxHeight = isEnded ? 0 : Math.max(0, fragment.maxHeight - used);
  tail.height = within(tail.natural, tail.minHeight, tail.maxHeight);
  tail.before = BREAKS.free;
  tail.firmMargin = 0;
  const all = [...tails, ...positioned.tails];
  tail.reach = all.reduce(
    (reach, child) => Math.max(reach, child.y + child.reach),
    Math.max(tail.height, more ? fragment.reach + shift : 0),
  );
  if (clipsDown(style) && fragment.box) tail.reach = tail.height;
  if (fragment.floatReach > -Infinity) {
    const floats = tails.reduce(
      (reach, child) => Math.max(reach, child.y + child.floatReach),
      more ? fragment.floatReach + shift : -Infinity,
    );
    tail.floatReach = flags & FLAGS.beside ? isEnded ? -Infinity : tail.height : floats;
  }
  return { head, tail: extend(tail, { more, positioned: positioned.tails }), forced };
}

/** One that has not begun keeps its place on the pages, unless it moves with the content, by `shift`. */
function cutPositioned(
  { extra }: Fragment,
  shift: number,
  { room, isAtTop }: Omit<Region, "tolerance">,
  cutting: Cutting,
): { heads: Fragment[]; tails: Fragment[] } {
  const heads = [];
  const tails = [];
  for (const child of extra?.positioned ?? []) {
    const follows = (child.flags & FLAGS.follows) !== 0 && Number.isFinite(shift);
    if (
      child.y >= (follows ? Math.min(room, -shift) : room) &&
      bottomOf(child) > Math.min(room, follows ? -shift : room) + ROUNDING
    ) {
      tails.push(moved(child, Math.max(0, child.y + (follows ? shift : -room))));
      continue;
    }
    const { head, tail } = cutAside(child, room, isAtTop, cutting);
    if (head) heads.push(head);
    if (tail) tails.push(tail);
  }
  return { heads, tails };
}
