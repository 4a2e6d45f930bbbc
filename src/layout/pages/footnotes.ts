// The notes at the foot of a column, and the room that they take from its text.
import { blockBox } from "../box/block.ts";
import { addExtra, type Containing, type Note } from "../box/box.ts";
import { adopt, FLAGS, type Fragment, LAST_RESORT, moved, newFragment, ROUNDING, walk } from "../box/fragment.ts";
import { layOutOnce } from "../box/layout.ts";
import { anonymousStyle, BREAKS, SOFT_BOTTOM } from "../box/style.ts";
import { Cutter } from "./cutter.ts";

/** In points, between the text and its notes. */
export const NOTE_GAP = 12;
/** Notes that would take more of a column than this go on in the next. */
const NOTES_SHARE = 0.5;

export interface Call {
  readonly note: Note;
  /** The foot of the line that calls it. */
  readonly bottom: number;
}

export function callsIn(fragment: Fragment): Call[] {
  const calls: Call[] = [];
  walk(fragment, ({ flags, extra }, _, y) => {
    if (!(flags & FLAGS.calls)) return false;
    for (const { note, bottom } of extra?.calls ?? []) calls.push({ note, bottom: y - fragment.y + bottom });
  });
  return calls;
}

/** The notes of one column. Each one's `y` is the room above it, which the first does not get. */
export class Footnotes {
  readonly #laid = new WeakMap<Note, Fragment>();
  /** Those that stand on a page that is done. */
  readonly #placed = new WeakSet<Note>();

  constructor(private readonly column: Containing) {}

  /** The room that is left for text. It ends above a line whose note could not even start under it. */
  roomFor(calls: readonly Call[], carried: readonly Fragment[], room: number, taken: ReadonlySet<Note>): number {
    const seen = new Set(taken);
    let depth = heightOf(carried);
    let left = room - (carried.length > 0 ? this.#reserved(NOTE_GAP, depth, 0) : 0);
    depth += carried.length > 0 ? NOTE_GAP : 0;
    for (const { note, bottom } of calls) {
      if (bottom > left + ROUNDING) break;
      const notes = this.notesFor([note], seen);
      if (notes.length === 0) continue;
      const before = depth === 0 ? NOTE_GAP : depth + notes[0].y;
      const reserved = this.#reserved(before, heightOf(notes), startOf(notes[0]));
      if (bottom + reserved > room + ROUNDING) return Math.min(left, bottom - 0.01);
      depth = before + heightOf(notes);
      left = room - reserved;
    }
    return left;
  }

  /** The fragments of some notes, and of those that they call, but for those that are `seen`, to which it adds. */
  notesFor(called: readonly Note[], seen: Set<Note>): Fragment[] {
    const queue = [...called];
    const fragments = [];
    for (const note of queue) {
      if (seen.has(note) || this.#placed.has(note)) continue;
      seen.add(note);
      const fragment = this.#fragmentOf(note);
      fragments.push(fragment);
      queue.push(...callsIn(fragment).map((call) => call.note));
    }
    return fragments;
  }

  markPlaced(notes: Iterable<Note>, isPlaced = true): void {
    for (const note of notes) this.#placed[isPlaced ? "add" : "delete"](note);
  }

  /** As much of them as fits, and the rest. With `mustAdvance`, something always fits. */
  cut(notes: readonly Fragment[], room: number, mustAdvance: boolean): { head?: Fragment; carried: Fragment[] } {
    if (notes.length === 0) return { carried: [] };
    let y = -notes[0].y;
    const children = notes.map((note) => {
      y += note.y + note.height;
      return moved(note, y - note.height);
    });
    const stack = newFragment(undefined, notes[0].style, this.column.width, y);
    stack.flags |= FLAGS.snug;
    const cutter = new Cutter({ height: this.column.ceiling, hasColumns: false });
    const cut = cutter.attempt(adopt(stack, children), {
      room,
      tolerance: mustAdvance ? LAST_RESORT : BREAKS.hold,
      isAtTop: mustAdvance,
    });
    return { head: cut?.head, carried: !cut ? [...notes] : cut.tail ? [cut.tail] : [] };
  }

  /** A note that is too long need only start in this column. */
  #reserved(before: number, own: number, start: number): number {
    return before + Math.min(own, Math.max(start, NOTES_SHARE * this.column.ceiling - before));
  }

  #fragmentOf(note: Note): Fragment {
    if (!this.#laid.has(note)) {
      const box = note.box();
      const holder = addExtra(blockBox(anonymousStyle(box.style.text), "", [box]), { trims: SOFT_BOTTOM });
      // A note must share its column with a line of the text.
      const containing = { ...this.column, ceiling: this.column.ceiling / 2 };
      const laid = layOutOnce(holder, containing, containing.width, "own");
      this.#laid.set(note, laid.children[0] ?? laid);
    }
    return this.#laid.get(note)!;
  }
}

function heightOf(notes: readonly Fragment[]): number {
  return notes.reduce((total, { y, height }, index) => total + (index > 0 ? y : 0) + height, 0);
}

/** The depth of its first two lines. */
function startOf(note: Fragment): number {
  const bottoms: number[] = [];
  walk(note, ({ flags, height }, _, y) => {
    if (flags & FLAGS.monolithic) bottoms.push(y - note.y + height);
    return bottoms.length < 2 && !(flags & FLAGS.monolithic);
  });
  return bottoms[1] ?? note.height;
}
