// Where a page has another width than the one before, the rest of a document comes from a layout at that width.
import type { Box } from "../box/box.ts";
import { bottomOf, copyOf, extend, FLAGS, type Fragment, moved } from "../box/fragment.ts";
import { layOutOnce } from "../box/layout.ts";
import { across, within } from "../box/sizes.ts";
import { BREAKS } from "../box/style.ts";
import { childAt, countOf } from "./cut-stack.ts";

/** What `tail` has left, as `whole` has it. A row or a float that has begun keeps its old layout. */
export function rebase(tail: Fragment, whole: Fragment): Fragment {
  if (!(tail.flags & FLAGS.openTop)) return whole;
  if (tail.flags & (FLAGS.row | FLAGS.monolithic | FLAGS.spent) || tail.extra?.cut) return tail;
  const children = Array.from({ length: countOf(tail) }, (_, at) => childAt(tail, at, 0)).filter(({ flags }) =>
    !(flags & FLAGS.repeat)
  );
  const first = children.findIndex(({ flags }) => !(flags & (FLAGS.beside | FLAGS.spent)));
  const next = children[first];
  if (!next) return tail;
  if (next.line) {
    return children.length === children.filter(({ line }) => line).length
      ? restOfLines(tail, whole, next.line.placed.start)
      : tail;
  }
  const keyOf = ({ box, children }: Fragment): Box | undefined => box ?? (children[0] && keyOf(children[0]));
  const at = whole.children.findIndex((child) => keyOf(child) === keyOf(next) && !(child.flags & FLAGS.beside));
  const isRegrouped = !next.box && next.children.length !== whole.children[at]?.children.length;
  if (at < 0 || isRegrouped || children.slice(0, first).some(({ flags }) => !(flags & (FLAGS.openTop | FLAGS.spent)))) {
    return tail;
  }
  const counterpart = whole.children[at];
  const lead = moved(rebase(next, counterpart), next.y);
  const shift = bottomOf(lead) - bottomOf(counterpart);
  const repeats = tail.children.flatMap((child) => {
    const header = child.flags & FLAGS.repeat ? whole.extra?.repeats?.header : undefined;
    return header ? { ...header, y: child.y, flags: header.flags | FLAGS.repeat } : [];
  });
  const rebased = tailOf(tail, whole, whole.natural + shift);
  rebased.children = [...repeats, ...children.slice(0, first), lead];
  rebased.reach = Math.max(tail.reach, whole.reach + shift, lead.y + lead.reach);
  // Those that are left, by their boxes. One that has begun goes on as it was.
  const positioned = tail.extra?.positioned?.map((old) => {
    const own = old.flags & FLAGS.openTop ? undefined : whole.extra?.positioned?.find(({ box }) => box === old.box);
    return own ? moved(own, own.flags & FLAGS.follows ? Math.max(0, own.y + shift) : old.y) : old;
  });
  return extend(rebased, {
    positioned,
    more: at + 1 < whole.children.length ? { list: whole.children, from: at + 1, shift } : undefined,
  });
}

function tailOf(tail: Fragment, whole: Fragment, natural: number): Fragment {
  const rebased = copyOf(whole);
  rebased.y = 0;
  rebased.flags |= FLAGS.openTop | FLAGS.visit;
  rebased.edges = { ...whole.edges, top: 0 };
  rebased.natural = natural;
  rebased.minHeight = tail.minHeight;
  rebased.maxHeight = tail.maxHeight;
  rebased.height = within(natural, tail.minHeight, tail.maxHeight);
  rebased.before = BREAKS.free;
  return rebased;
}

/** A paragraph from an offset of its text on. */
function restOfLines(tail: Fragment, whole: Fragment, from: number): Fragment {
  const box = whole.box!;
  const width = whole.width - across(whole.edges);
  const style = {
    ...box.style,
    width: "auto",
    height: "auto",
    minHeight: "auto",
    maxHeight: "auto",
    boxSizing: "content-box",
  } as const;
  const rest = {
    ...box,
    style,
    inline: { ...box.inline!, from, isContinued: true, whole: undefined },
    laid: undefined,
  };
  const laid = layOutOnce(rest, { width, height: NaN, ceiling: Infinity }, whole.width, "own");
  const rebased = tailOf(tail, whole, laid.natural - laid.edges.top);
  rebased.children = laid.children.map((child) => moved(child, child.y - laid.edges.top));
  rebased.reach = Math.max(rebased.height, laid.reach - laid.edges.top);
  return extend(rebased, { positioned: tail.extra?.positioned });
}
