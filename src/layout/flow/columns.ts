// Fills columns with fragments, page after page, and keeps room at the foot of each for its notes.
import {
  BREAK_RULES,
  type BreakRule,
  countWithin,
  type Fragment,
  type Frame,
  heightOfStack,
  ROUNDING,
} from "./fragment.ts";

/** Fragments that are painted as one. `y` is the top of the first. */
export interface Stack {
  readonly x: number;
  readonly y: number;
  readonly fragments: readonly Fragment[];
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
  /** Whether a fragment is taller than a whole column. */
  overflows = false;
  /** Whether a column had to end where it should not. */
  #isStrained = false;
  /** Of the columns that are full on this page. */
  #stacks: Stack[] = [];
  #column = 0;
  #fragments: Fragment[] = [];
  /** The room above the first fragment, and down to the foot of the last. */
  #lead = 0;
  #used = 0;
  #noteRoom = 0;
  #noteDepth = 0;
  /** The notes that earlier columns had no room for: now, and when this page began. */
  #carried: readonly Fragment[] = [];
  #carriedIn: readonly Fragment[] = [];
  /** Whether the column was asked for, so that a firm gap stays at its top. */
  #isAskedFor = true;

  /** They start at `top`, under the `earlier` stacks of the page. */
  constructor(readonly shape: Shape, private top: number, private earlier: Stack[] = []) {}

  add(fragment: Fragment): void {
    if (fragment.breakRule >= BREAK_RULES.column) this.breakFor(fragment.breakRule);
    const queue = [fragment];
    for (let next = queue.shift(); next; next = queue.shift()) {
      this.#push(next);
      if (this.#used + (next.isFitted ? 0 : this.#noteRoom) <= this.#room + ROUNDING) continue;
      const at = this.#bestBreak(this.#fragments.length - 1);
      if (at >= 0) queue.unshift(...this.#endColumn(at));
      else this.overflows ||= this.#used > this.#room + ROUNDING;
    }
  }

  /** Goes to the top of a column or of a page, unless it is there. */
  breakFor(breakRule: BreakRule): void {
    const isAtTop = this.#fragments.length === 0 && (breakRule === BREAK_RULES.column || this.#column === 0);
    if (!isAtTop || (this.top > 0 && this.#column === 0)) this.endColumn();
    while (breakRule === BREAK_RULES.page && this.#column > 0) this.endColumn();
    this.#isAskedFor = true;
  }

  endColumn(): void {
    this.#endColumn(this.#fragments.length);
  }

  /** How much of the column's height a fragment with these gaps could not have. */
  usedBefore(gaps: Pick<Fragment, "gap" | "firmGap">): number {
    const taken = this.#fragments.length === 0 ? this.#leadOf(gaps) : this.#used + gaps.gap;
    return this.top + taken + this.#noteRoom;
  }

  /** Goes on to the next column, with the fragments that `breakRule` ties to what follows. Says whether that is any use. */
  turn(breakRule: BreakRule, isTall: boolean): boolean {
    const isRoomy = this.#room - this.#used - this.#noteRoom >= WORTH_STARTING * this.shape.height;
    if (isTall && isRoomy) return false;
    const at = this.#bestBreak(this.#fragments.length, breakRule);
    const isTied = breakRule !== BREAK_RULES.free && at === this.#fragments.length;
    if (at < 0 || (isTied && isRoomy)) return false;
    for (const fragment of this.#endColumn(at)) this.add(fragment);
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

  #leadOf({ gap, firmGap }: Pick<Fragment, "gap" | "firmGap">): number {
    if (this.#column > 0 && !this.#isAskedFor) return 0;
    return this.top > 0 && this.shape.count === 1 ? gap : this.#isAskedFor ? firmGap : 0;
  }

  #push(fragment: Fragment): void {
    if (this.#fragments.length === 0) {
      this.#lead = Math.max(0, Math.min(this.#leadOf(fragment), this.#room - fragment.height));
    }
    this.#used += this.#fragments.length === 0 ? this.#lead : fragment.gap;
    // A frame's foot gives way before it takes lines to the next column.
    const left = this.#room - this.#used - this.#noteRoom;
    const gives = fragment.edge === "bottom" && this.#fragments.at(-1)?.isFitted && left >= 0;
    if (gives) fragment.height = Math.min(fragment.height, left);
    this.#used += fragment.height;
    this.#fragments.push(fragment);
    if (fragment.notes?.length) this.#reserve(fragment.notes, true);
  }

  /** A note that is too long need only start in this column. */
  #reserve(notes: readonly Fragment[], mustStart: boolean): void {
    const before = this.#noteDepth === 0 ? NOTE_GAP : this.#noteDepth + notes[0].gap;
    const own = heightOfStack(notes);
    const min = mustStart ? heightOfStack(notes.slice(0, 2)) : 0;
    this.#noteDepth = before + own;
    this.#noteRoom = before + Math.min(own, Math.max(min, NOTES_SHARE * this.shape.height - before));
  }

  /** The index of the last weakest break rule up to the fragment `last`, or -1. `next` is the rule after them all. */
  #bestBreak(last: number, next: BreakRule = BREAK_RULES.free): number {
    // An empty column helps only if the next has more room.
    const first = this.top > 0 || this.#carried.length > 0 ? 0 : 1;
    const strengthAt = (index: number): number => (this.#fragments[index]?.breakRule ?? next) % BREAK_RULES.column;
    let best = -1;
    for (let index = last; index >= first; index--) {
      if (best < 0 || strengthAt(index) < strengthAt(best)) best = index;
      if (strengthAt(best) === BREAK_RULES.free) break;
    }
    this.#isStrained ||= best < 0 || strengthAt(best) !== BREAK_RULES.free;
    return best;
  }

  /** Ends the column before a fragment, and gives those from there on. */
  #endColumn(at: number): Fragment[] {
    const rest = this.#fragments.splice(at);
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
    const fragments = this.#fragments;
    const x = this.shape.x + this.#column * (width + gap);
    const text = { x, y: this.top + this.#lead, fragments };
    const bottom = fragments.length > 0 ? bottomOf(text) : this.top - NOTE_GAP;
    const notes = [...this.#carried, ...fragments.flatMap((fragment) => fragment.notes ?? [])];
    const isBare = fragments.length === 0 && this.top === 0;
    const count = Math.max(Math.min(notes.length, Number(isBare)), countWithin(notes, height - bottom - NOTE_GAP));
    if (fragments.length > 0) this.#stacks.push(text);
    if (count > 0) {
      const kept = notes.slice(0, count);
      const y = areNotesAtFoot ? height - heightOfStack(kept) + kept[0].firmGap : bottom + NOTE_GAP;
      this.#stacks.push({ x, y: Math.max(0, y), fragments: kept, notesWidth: width });
    }
    this.#carried = notes.slice(count);
    this.#fragments = [];
    this.#used = 0;
    this.#noteRoom = 0;
    this.#noteDepth = 0;
    this.#isAskedFor = false;
    if (this.#carried.length > 0) this.#reserve(this.#carried, false);
  }

  #pageWith(earlier: readonly Stack[], bottom: number): Stack[] {
    const { frame } = this.shape;
    const ground = { height: bottom - this.top, gap: 0, firmGap: 0, breakRule: BREAK_RULES.free, frame };
    return [...earlier, ...frame ? [{ x: 0, y: this.top, fragments: [ground] }] : [], ...this.#stacks];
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

  /** This page's fragments in the shallowest columns that hold them well. */
  #balanced(): Columns | undefined {
    if (this.shape.count === 1) return undefined;
    const fragments = [...this.#stacks.flatMap((stack) => stack.notesWidth ? [] : stack.fragments), ...this.#fragments];
    const fill = (height: number): Columns | undefined => {
      const trial = new Columns({ ...this.shape, height }, this.top);
      trial.#carried = this.#carriedIn;
      trial.#isAskedFor = false;
      if (this.#carriedIn.length > 0) trial.#reserve(this.#carriedIn, false);
      for (const fragment of fragments) trial.add({ ...fragment });
      const holds = trial.pages.length === 0 && trial.#used + trial.#noteDepth <= trial.#room + ROUNDING;
      return holds && !trial.#isStrained ? trial : undefined;
    };
    let best;
    for (let min = this.top, max = this.shape.height; max - min > 0.5;) {
      const middle = (min + max) / 2;
      const trial = fill(middle);
      best = trial ?? best;
      if (trial) max = middle;
      else min = middle;
    }
    return best;
  }
}

function bottomOf({ y, fragments }: Stack): number {
  return y + heightOfStack(fragments) - (fragments[0]?.firmGap ?? 0);
}
