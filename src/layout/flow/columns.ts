// Fills columns with slices, page after page, and keeps room at the foot of each for its notes.
import { countWithin, type Frame, heightOfStack, type Joint, JOINTS, ROUNDING, type Slice } from "./fragment.ts";

/** Slices that are painted as one. `y` is the top of the first. */
export interface Stack {
  readonly x: number;
  readonly y: number;
  readonly slices: readonly Slice[];
  /** The width of the column whose notes they are, if they are notes. */
  readonly notesWidth?: number;
}

/** Where the columns stand on each page. */
export interface Shape {
  readonly x: number;
  readonly count: number;
  /** Of one column. */
  readonly width: number;
  readonly gap: number;
  /** The foot of each, down from the top margin. */
  readonly height: number;
  /** What lies behind them all. */
  readonly frame?: Frame;
}

/** In points, between the text and its notes. */
export const NOTE_GAP = 12;
/** Notes that would take more of a column than this go on in the next. */
const NOTES_SHARE = 0.5;
/** A row that no column holds whole starts where it is, if this much of the column is left. */
const WORTH_STARTING = 0.25;

export class Columns {
  /** The pages that are full. The taker removes them. */
  readonly pages: Stack[][] = [];
  /** Whether a slice is taller than a whole column. */
  overflows = false;
  /** Whether a column had to end where it should not. */
  #isStrained = false;
  /** Of the columns that are full on this page. */
  #stacks: Stack[] = [];
  #column = 0;
  #slices: Slice[] = [];
  /** The room above the first slice, and down to the foot of the last. */
  #lead = 0;
  #used = 0;
  #noteRoom = 0;
  #noteDepth = 0;
  /** The notes that earlier columns had no room for: now, and when this page began. */
  #carried: readonly Slice[] = [];
  #carriedIn: readonly Slice[] = [];
  /** Whether the column was asked for, so that a firm gap stays at its top. */
  #isAskedFor = true;

  /** They start at `top`, under the `earlier` stacks of the page. */
  constructor(readonly shape: Shape, private top: number, private earlier: Stack[] = []) {}

  add(slice: Slice): void {
    if (slice.joint >= JOINTS.column) this.breakFor(slice.joint);
    const queue = [slice];
    for (let next = queue.shift(); next; next = queue.shift()) {
      this.#push(next);
      if (this.#used + (next.isFitted ? 0 : this.#noteRoom) <= this.#room + ROUNDING) continue;
      const at = this.#bestBreak(this.#slices.length - 1);
      if (at >= 0) queue.unshift(...this.#endColumn(at));
      else this.overflows ||= this.#used > this.#room + ROUNDING;
    }
  }

  /** Goes to the top of a column or of a page, unless it is there. */
  breakFor(joint: Joint): void {
    const isAtTop = this.#slices.length === 0 && (joint === JOINTS.column || this.#column === 0);
    if (!isAtTop || (this.top > 0 && this.#column === 0)) this.endColumn();
    while (joint === JOINTS.page && this.#column > 0) this.endColumn();
    this.#isAskedFor = true;
  }

  endColumn(): void {
    this.#endColumn(this.#slices.length);
  }

  /** How much of the column's height a slice with these gaps could not have. */
  usedBefore(gaps: Pick<Slice, "gap" | "firmGap">): number {
    const taken = this.#slices.length === 0 ? this.#leadOf(gaps) : this.#used + gaps.gap;
    return this.top + taken + this.#noteRoom;
  }

  /** Goes on to the next column, with the slices that `joint` ties to what follows. Says whether that is any use. */
  turn(joint: Joint, isTall: boolean): boolean {
    const isRoomy = this.#room - this.#used - this.#noteRoom >= WORTH_STARTING * this.shape.height;
    if (isTall && isRoomy) return false;
    const at = this.#bestBreak(this.#slices.length, joint);
    const isTied = joint !== JOINTS.free && at === this.#slices.length;
    if (at < 0 || (isTied && isRoomy)) return false;
    for (const slice of this.#endColumn(at)) this.add(slice);
    return true;
  }

  /** Ends the columns, evenly deep. Gives the stacks of the last page, and the depth that they reach. */
  finish(areNotesAtFoot: boolean): { stacks: Stack[]; bottom: number } {
    const even = this.#balanced();
    if (even) return even.#finish(false, this.earlier);
    return this.#finish(areNotesAtFoot);
  }

  get #room(): number {
    return this.shape.height - this.top;
  }

  #leadOf({ gap, firmGap }: Pick<Slice, "gap" | "firmGap">): number {
    if (this.#column > 0 && !this.#isAskedFor) return 0;
    return this.top > 0 && this.shape.count === 1 ? gap : this.#isAskedFor ? firmGap : 0;
  }

  #push(slice: Slice): void {
    if (this.#slices.length === 0) this.#lead = Math.max(0, Math.min(this.#leadOf(slice), this.#room - slice.height));
    this.#used += this.#slices.length === 0 ? this.#lead : slice.gap;
    // A frame's foot gives way before it takes lines to the next column.
    const left = this.#room - this.#used - this.#noteRoom;
    const gives = slice.edge === "bottom" && this.#slices.at(-1)?.isFitted && left >= 0;
    if (gives) slice.height = Math.min(slice.height, left);
    this.#used += slice.height;
    this.#slices.push(slice);
    if (slice.notes?.length) this.#reserve(slice.notes, true);
  }

  /** A note that is too long need only start in this column. */
  #reserve(notes: readonly Slice[], mustStart: boolean): void {
    const before = this.#noteDepth === 0 ? NOTE_GAP : this.#noteDepth + notes[0].gap;
    const own = heightOfStack(notes);
    const least = mustStart ? heightOfStack(notes.slice(0, 2)) : 0;
    this.#noteDepth = before + own;
    this.#noteRoom = before + Math.min(own, Math.max(least, NOTES_SHARE * this.shape.height - before));
  }

  /** The last of the weakest joints up to the one before the slice `last`, or -1. Past the slices, it is `next`. */
  #bestBreak(last: number, next: Joint = JOINTS.free): number {
    // An empty column helps only if the next has more room.
    const first = this.top > 0 || this.#carried.length > 0 ? 0 : 1;
    const strengthAt = (index: number): number => (this.#slices[index]?.joint ?? next) % JOINTS.column;
    let best = -1;
    for (let index = last; index >= first; index--) {
      if (best < 0 || strengthAt(index) < strengthAt(best)) best = index;
      if (strengthAt(best) === JOINTS.free) break;
    }
    this.#isStrained ||= best < 0 || strengthAt(best) !== JOINTS.free;
    return best;
  }

  /** Ends the column before a slice, and gives those from there on. */
  #endColumn(at: number): Slice[] {
    const rest = this.#slices.splice(at);
    this.#close(true);
    if (++this.#column < this.shape.count) return rest;
    this.pages.push(this.#pageWith(this.earlier, this.shape.height));
    this.earlier = [];
    this.#stacks = [];
    this.#column = 0;
    this.top = 0;
    this.#carriedIn = this.#carried;
    return rest;
  }

  #close(areNotesAtFoot: boolean): void {
    const { width, gap, height } = this.shape;
    const slices = this.#slices;
    const x = this.shape.x + this.#column * (width + gap);
    const text = { x, y: this.top + this.#lead, slices };
    const bottom = slices.length > 0 ? bottomOf(text) : this.top - NOTE_GAP;
    const notes = [...this.#carried, ...slices.flatMap((slice) => slice.notes ?? [])];
    const isBare = slices.length === 0 && this.top === 0;
    const count = Math.max(Math.min(notes.length, Number(isBare)), countWithin(notes, height - bottom - NOTE_GAP));
    if (slices.length > 0) this.#stacks.push(text);
    if (count > 0) {
      const kept = notes.slice(0, count);
      const y = areNotesAtFoot ? height - heightOfStack(kept) + kept[0].firmGap : bottom + NOTE_GAP;
      this.#stacks.push({ x, y: Math.max(0, y), slices: kept, notesWidth: width });
    }
    this.#carried = notes.slice(count);
    this.#slices = [];
    this.#used = 0;
    this.#noteRoom = 0;
    this.#noteDepth = 0;
    this.#isAskedFor = false;
    if (this.#carried.length > 0) this.#reserve(this.#carried, false);
  }

  #pageWith(earlier: readonly Stack[], bottom: number): Stack[] {
    const { frame } = this.shape;
    const ground = { height: bottom - this.top, gap: 0, firmGap: 0, joint: JOINTS.free, frame };
    return [...earlier, ...frame ? [{ x: 0, y: this.top, slices: [ground] }] : [], ...this.#stacks];
  }

  #finish(areNotesAtFoot: boolean, earlier?: readonly Stack[]): { stacks: Stack[]; bottom: number } {
    while (this.#noteDepth > 0 && this.#used + this.#noteDepth > this.#room + ROUNDING) {
      const pages = this.pages.length;
      this.endColumn();
      if (this.#carried.length > 0) continue;
      // The last notes filled the page, which stays open.
      if (this.pages.length > pages) return { stacks: this.pages.pop()!, bottom: this.shape.height };
    }
    this.#close(areNotesAtFoot);
    const bottom = Math.max(this.top, ...this.#stacks.map(bottomOf));
    return { stacks: this.#pageWith(earlier ?? this.earlier, bottom), bottom };
  }

  /** This page's slices in the shallowest columns that hold them well. */
  #balanced(): Columns | undefined {
    if (this.shape.count === 1) return undefined;
    const slices = [...this.#stacks.flatMap((stack) => stack.notesWidth ? [] : stack.slices), ...this.#slices];
    const fill = (height: number): Columns | undefined => {
      const trial = new Columns({ ...this.shape, height }, this.top);
      trial.#carried = this.#carriedIn;
      trial.#isAskedFor = false;
      if (this.#carriedIn.length > 0) trial.#reserve(this.#carriedIn, false);
      for (const slice of slices) trial.add({ ...slice });
      const holds = trial.pages.length === 0 && trial.#used + trial.#noteDepth <= trial.#room + ROUNDING;
      return holds && !trial.#isStrained ? trial : undefined;
    };
    let best;
    for (let least = this.top, most = this.shape.height; most - least > 0.5;) {
      const middle = (least + most) / 2;
      const trial = fill(middle);
      best = trial ?? best;
      if (trial) most = middle;
      else least = middle;
    }
    return best;
  }
}

function bottomOf({ y, slices }: Stack): number {
  return y + heightOfStack(slices) - (slices[0]?.firmGap ?? 0);
}
