// Fills the columns of one page from a flow, each with the notes that it calls.
import type { Note } from "../box/box.ts";
import { type Cut, FLAGS, type Fragment, LAST_RESORT } from "../box/fragment.ts";
import { BREAKS } from "../box/style.ts";
import { balancedHeight } from "./columns.ts";
import { Cutter } from "./cutter.ts";
import { callsIn, type Footnotes, NOTE_GAP } from "./footnotes.ts";
import { bestCut } from "./parts.ts";

/** What is left to put on pages. */
export interface Rest {
  readonly flow: Fragment | undefined;
  /** The notes that earlier columns had no room for. */
  readonly carried: readonly Fragment[];
}

export interface Column {
  readonly text: Fragment | undefined;
  readonly notes: Fragment | undefined;
}

export interface FilledPage extends Rest {
  readonly columns: readonly Column[];
  readonly notes: ReadonlySet<Note>;
  readonly forced: Cut["forced"];
  /** Whether letters are taller than the page. */
  readonly overflows: boolean;
}

export interface PageShape {
  readonly count: number;
  readonly height: number;
  /** How much of it is used already. */
  readonly top: number;
  /** Whether a column's break ends a page that has just one. */
  readonly hasColumns: boolean;
  readonly footnotes: Footnotes;
}

/** It gives what must be waited for, if anything must. */
export function fillPage(rest: Rest, shape: PageShape): FilledPage | Promise<unknown> {
  const cutter = new Cutter({ height: shape.height, hasColumns: shape.hasColumns, slices: true });
  const page = fill(rest, shape, shape.height - shape.top, cutter, LAST_RESORT)!;
  return cutter.waiting ?? page;
}

/** The last page, in the shallowest columns that hold it with no rule broken. */
export function balancePage(rest: Rest, shape: PageShape): FilledPage | undefined {
  const fillTo = (room: number): FilledPage | undefined => {
    const page = fill(
      rest,
      shape,
      room,
      new Cutter({ height: shape.height, hasColumns: true, isStrict: true }),
      BREAKS.free,
    );
    return page && !page.flow && page.carried.length === 0 ? page : undefined;
  };
  const room = balancedHeight(0, shape.height - shape.top, (room) => room > 0 && fillTo(room) !== undefined);
  return Number.isNaN(room) ? undefined : fillTo(room);
}

function fill(
  rest: Rest,
  { count, top, footnotes }: PageShape,
  room: number,
  cutter: Cutter,
  tolerance: number,
): FilledPage | undefined {
  const columns: Column[] = [];
  const notes = new Set<Note>();
  let { flow, carried } = rest;
  let forced: Cut["forced"];
  while (columns.length < count && (flow || carried.length > 0) && !(forced! >= BREAKS.page)) {
    // An empty column helps only if the next has more room.
    const isAtTop = (top === 0 && carried.length === 0) || tolerance === BREAKS.free;
    const cutTo = (left: number): Cut | undefined => flow && bestCut(flow, { room: left, tolerance, isAtTop }, cutter);
    const open = footnotes.roomFor([], carried, room, notes);
    let cut = cutTo(open);
    const calls = cut && cut.head.flags & FLAGS.calls ? callsIn(cut.head) : [];
    const left = footnotes.roomFor(calls, carried, room, notes);
    if (left < open && cut!.head.height > left) cut = cutTo(left) ?? cut;
    if (cutter.waiting || (flow && !cut && tolerance === BREAKS.free)) return undefined;
    const text = cut?.head;
    const called = text && calls.length > 0 ? callsIn(text).map(({ note }) => note) : [];
    const bottom = text && text.children.length > 0 ? Math.min(contentBottomOf(text), left) + NOTE_GAP : 0;
    const under = footnotes.cut(
      [...carried, ...footnotes.notesFor(called, notes)],
      room - bottom,
      bottom === 0 && top === 0,
    );
    columns.push({ text, notes: under.head });
    carried = under.carried;
    flow = cut ? cut.tail : flow;
    forced = cut?.forced;
  }
  return { columns, notes, flow, carried, forced, overflows: cutter.overflows };
}

/** Where the text of a column ends. */
export function contentBottomOf({ children }: Fragment): number {
  return children.reduce((bottom, child) => Math.max(bottom, child.y + Math.max(child.height, child.floatReach)), 0);
}
