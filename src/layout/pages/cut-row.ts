// Cuts fragments that stand side by side, each by itself.
import {
  bottomOf,
  copyOf,
  type Cut,
  type Cutting,
  FLAGS,
  type Fragment,
  LAST_RESORT,
  moved,
  type Region,
  ROUNDING,
  stretched,
} from "../box/fragment.ts";
import { within } from "../box/sizes.ts";
import { bestCut, endsWithin, isSpent, splitInto } from "./parts.ts";

export function cutRow(row: Fragment, region: Region, cutting: Cutting): Cut | undefined {
  const { room, isAtTop, tolerance } = region;
  const fits = row.height <= room + ROUNDING;
  if (!fits && !isAtTop && (room <= row.edges.top + ROUNDING || (tolerance < 0 && !(row.flags & FLAGS.visit)))) {
    return undefined;
  }
  const heads: Fragment[] = [];
  const tails: Fragment[] = [];
  /** For each tail that reaches to the row's foot, the room under it. */
  const trailing = new Map<Fragment, number>();
  let forced: Cut["forced"];
  let growth = 0;
  const first = row.children.reduce((top, { y }) => Math.min(top, y), Infinity);
  for (const given of row.children) {
    const child = given.slack > 0 && bottomOf(given) > room + ROUNDING ? { ...given, slack: 0 } : given;
    // One that is aligned far down its row has a better place on the next page.
    const isFirst = child.y <= first + ROUNDING && child.y <= Math.max(room / 2, row.edges.top);
    const startsRow = isFirst || (child.flags & FLAGS.stretched) !== 0;
    const cut = bestCut(
      child,
      { room: room - child.y, tolerance, isAtTop: isAtTop && isFirst },
      cutting,
    );
    if (!cut && (cutting.waiting || tolerance < 0 || (startsRow && tolerance < LAST_RESORT))) return undefined;
    const tail = cut ? cut.tail : moved(child, Math.max(0, child.y - room));
    if (cut) heads.push(cut.head);
    if (cut && !tail) growth = Math.max(growth, cut.head.height - child.height);
    if (tail) tails.push(tail);
    if (tail && !isSpent(tail) && child.flags & FLAGS.stretched) trailing.set(tail, row.height - bottomOf(child));
    forced ??= cut?.forced;
  }
  const open = tails.filter((tail) => !isSpent(tail));
  if (endsWithin(row, room) || (open.length === 0 && fits)) {
    const height = Math.min(within(row.natural + growth, row.minHeight, row.maxHeight), Math.max(room, row.height));
    return splitInto(row, region, { heads, tails, shift: -room, end: height, height }, cutting);
  }
  if (heads.length === 0 && row.children.length > 0 && !isAtTop) return undefined;
  if (tolerance < 0 && forced === undefined) return undefined;
  const content = open.reduce((most, tail) => Math.max(most, bottomOf(tail) + (trailing.get(tail) ?? 0)), 0);
  const natural = content + row.edges.bottom;
  const height = within(natural, row.minHeight - room, Infinity);
  const reached = tails.map((tail) =>
    trailing.has(tail) ? stretched(tail, height - row.edges.bottom - trailing.get(tail)!) : tail
  );
  const end = heads.reduce((most, head) => Math.max(most, bottomOf(head)), 0);
  const whole = copyOf(row);
  whole.natural = natural + room;
  return splitInto(room === Infinity ? row : whole, region, {
    heads,
    tails: reached,
    shift: room === Infinity ? natural - row.natural : -room,
    end,
    forced,
  }, cutting);
}
