// Cuts fragments that stand one under another, with the floats between them.
import {
  bottomOf,
  type Cut,
  type Cutting,
  FLAGS,
  type Fragment,
  isForced,
  LAST_RESORT,
  moved,
  type Region,
  ROUNDING,
  stretched,
  stronger,
} from "../box/fragment.ts";
import { within } from "../box/sizes.ts";
import { type Break, BREAKS, clipsDown } from "../box/style.ts";
import { cutAside, endsWithin, isSpent, splitInto } from "./parts.ts";

/** A child that has begun above the break. */
interface Begun extends Partial<Cut> {
  readonly child: Fragment;
  /** The rule of a break before it. It is undefined where none may be. */
  readonly rule: Break | undefined;
  /** How much the children before it have grown. */
  readonly growth: number;
  readonly isAtTop: boolean;
}

/** Of a page. A taller header or footer does not repeat. */
const REPEATED_SHARE = 0.25;

/** With `mustBreak` it is cut at its last break, though it fits. */
export function cutStack(stack: Fragment, region: Region, cutting: Cutting, mustBreak = false): Cut | undefined {
  return new StackCutter(stack, region, cutting).run(mustBreak);
}

export function countOf({ children, extra }: Fragment): number {
  return children.length + (extra?.more ? extra.more.list.length - extra.more.from : 0);
}

/** Its child at an index, moved down by `shift`. */
export function childAt({ children, extra }: Fragment, index: number, shift: number): Fragment {
  if (index < children.length) return shift === 0 ? children[index] : moved(children[index], children[index].y + shift);
  const { list, from, shift: own } = extra!.more!;
  const child = list[from + index - children.length];
  return moved(child, child.y + own + shift);
}

class StackCutter {
  readonly #begun: Begun[] = [];
  readonly #header: Fragment | undefined;
  readonly #footer: Fragment | undefined;
  /** For its children. Nothing may pass the foot of a float that goes on to the next page. */
  #room: number;
  #growth: number;

  constructor(private readonly stack: Fragment, private readonly region: Region, private readonly cutting: Cutting) {
    const { header, footer, gap = 0 } = stack.extra?.repeats ?? {};
    [this.#header, this.#footer] = [header, footer].map((it) =>
      it && it.height <= REPEATED_SHARE * cutting.height ? it : undefined
    );
    this.#room = region.room - (this.#footer ? this.#footer.height + 2 * gap : 0);
    this.#growth = stack.slack;
  }

  run(mustBreak: boolean): Cut | undefined {
    const { stack, region, cutting } = this;
    const isThemed = stack.style.text.isThemed;
    // What overflows a box that has ended is a flow of its own.
    const isOverflow = endsWithin(stack, region.room) && !mustBreak;
    if (isOverflow && clipsDown(stack.style) && stack.box && !(stack.flags & FLAGS.openTop)) return { head: stack };
    const tolerance = isOverflow ? Math.max(region.tolerance, 0) : region.tolerance;
    let previous: Fragment | undefined;
    let hasContent = false;
    for (let index = 0, count = countOf(stack); index < count; index++) {
      const child = childAt(stack, index, this.#growth);
      const isBeside = (child.flags & FLAGS.beside) !== 0;
      const isAtTop: boolean = region.isAtTop && !hasContent;
      const rule = this.#ruleBefore(child, previous, hasContent);
      const isCounted = isThemed ? !isAtTop : previous !== undefined || hasContent;
      if (rule !== undefined && isForced(rule) && isCounted && !(isThemed && isEmptyFrom(stack, index))) {
        return this.#breakBefore(child, rule);
      }
      const cut: Partial<Cut> | undefined = isBeside
        ? this.#cutBeside(child, isAtTop, tolerance)
        : this.#cutChild(child, isAtTop, tolerance);
      if (cutting.waiting) return undefined;
      const begun = {
        child,
        rule,
        growth: this.#growth,
        isAtTop,
        head: cut?.head,
        tail: cut?.tail,
        forced: cut?.forced,
      };
      if (!cut) {
        return this.#breakBack(begun, tolerance) ?? (isOverflow && tolerance < LAST_RESORT ? this.#again() : undefined);
      }
      this.#begun.push(begun);
      if (!isBeside && cut.tail && !isSpent(cut.tail)) return this.#breakWithin();
      if (cut.tail && child.floatReach > -Infinity && cut.tail.floatReach > -Infinity) {
        this.#room = Math.min(this.#room, child.y + child.floatReach - 10 * ROUNDING);
      }
      const isReal = !(child.flags & (FLAGS.repeat | FLAGS.spent));
      // What stands beside the first float, or beside a cell that spans, is at the top as well.
      hasContent ||= isReal && !isBeside && cut.head!.height > 0;
      if (isBeside) continue;
      this.#growth += cut.head!.height - child.height;
      if (isReal) previous = child;
    }
    return mustBreak ? this.#breakBack(undefined, tolerance) : this.#end(tolerance);
  }

  #again(): Cut | undefined {
    return cutStack(this.stack, { ...this.region, tolerance: Math.max(0, this.region.tolerance) + 1 }, this.cutting);
  }

  #ruleBefore(child: Fragment, previous: Fragment | undefined, hasContent: boolean): Break | undefined {
    if (!previous) {
      if (this.stack.flags & FLAGS.flow && !this.region.isAtTop && this.#begun.length === 0) {
        return child.before === BREAKS.hold ? BREAKS.free : child.before;
      }
      const follows = this.#begun.some(({ child: earlier }) =>
        (earlier.flags & FLAGS.beside || earlier.floatReach > -Infinity) && child.y > earlier.y + ROUNDING
      );
      // The room above the first is a place to break only where it is no margin.
      const isFarDown = child.y >= this.region.room && this.region.room > this.stack.edges.top &&
        (this.region.isAtTop || this.stack.flags & FLAGS.rigid);
      return follows ? child.before : isFarDown && !hasContent ? BREAKS.free : undefined;
    }
    const rule = stronger(previous.after, child.before);
    return rule === BREAKS.column && !this.cutting.hasColumns ? BREAKS.free : rule;
  }

  #cutChild(child: Fragment, isAtTop: boolean, tolerance: number): Partial<Cut> | undefined {
    const isFooter = this.#footer !== undefined && child.box === this.#footer.box;
    const room = (isFooter ? this.region.room : this.#room) - child.y;
    const isBarred = this.#room < this.region.room && room < 0;
    // The margin before something empty is cut short at the foot of the page.
    if (child.reach <= 0 && !(child.flags & FLAGS.visit) && !isBarred) {
      return { head: room < 0 ? moved(child, child.y + room) : child };
    }
    if (room < 0 && (!isAtTop || child.y > this.stack.edges.top + ROUNDING || isBarred)) return undefined;
    const startsPage = isAtTop &&
      !this.#begun.some(({ child: float }) => float.flags & FLAGS.beside && child.y > float.y + ROUNDING);
    return this.cutting.attempt(child, { room, tolerance, isAtTop: startsPage });
  }

  #cutBeside(child: Fragment, isAtTop: boolean, tolerance: number): Partial<Cut> | undefined {
    const room = this.#room;
    if (child.y + child.reach <= room + ROUNDING && !(child.flags & FLAGS.visit)) return { head: child };
    const isFirst = isAtTop && !this.#begun.some(({ child: earlier }) => child.y > earlier.y + ROUNDING);
    // Text that follows a float may stand above it, so the float waits by itself.
    if (child.y >= room && !(isFirst && child.y <= this.stack.edges.top)) {
      return tolerance < 0 || isSpan(child) || !this.#hasAnyAbove(child) ? undefined : { tail: child };
    }
    const cut = cutAside(child.slack > 0 ? { ...child, slack: 0 } : child, room, isFirst, this.cutting);
    return (tolerance < 0 && cut.tail && !cut.forced) || (!cut.head && this.#begun.length === 0 && !isSpent(this.stack))
      ? undefined
      : cut;
  }

  #hasAnyAbove({ y }: Fragment): boolean {
    const next = this.#nextTop();
    return next < Infinity
      ? next < y - ROUNDING
      : this.stack.floatReach > -Infinity && this.stack.height < y - ROUNDING;
  }

  /** That of the first child in the flow that has not begun. */
  #nextTop(): number {
    for (let at = this.#begun.length; at < countOf(this.stack); at++) {
      const next = childAt(this.stack, at, this.#growth);
      if (!(next.flags & FLAGS.beside)) return next.y;
    }
    return Infinity;
  }

  /** All its children have begun. It may yet be taller than the room. */
  #end(tolerance: number): Cut | undefined {
    const { stack, region: { room, isAtTop } } = this;
    const { edges, minHeight, maxHeight } = stack;
    const natural = stack.natural + this.#growth - stack.slack;
    const height = within(natural, minHeight, maxHeight);
    const floatsGoOn = this.#begun.some(({ tail }) =>
      tail && (tail.floatReach > -Infinity || (tail.flags & FLAGS.beside && !isSpent(tail)))
    );
    const isHolding = floatsGoOn && (stack.floatReach === -Infinity || (stack.flags & FLAGS.beside) !== 0) &&
      !endsWithin(stack, room);
    const end = this.#contentEnd();
    if (height <= room + ROUNDING && !isHolding) return this.#split(this.#begun.length, -room, height);
    if (isHolding) {
      return tolerance < 0 && !this.#begun.some(({ forced }) => forced)
        ? undefined
        : this.#split(this.#begun.length, -Math.min(room, natural));
    }
    const isThemed = stack.style.text.isThemed;
    // Only a margin is left over, or the padding under a table that was cut to the room.
    const givesWay = isThemed && (tolerance === LAST_RESORT || this.#begun.at(-1)?.child.extra?.cut !== undefined);
    if (
      (end + edges.bottom <= room + ROUNDING && minHeight <= room + ROUNDING) || (givesWay && end <= room + ROUNDING)
    ) {
      return this.#split(this.#begun.length, -room, Math.max(0, room));
    }
    const hasGap = minHeight - edges.bottom > room && (isAtTop || room > edges.top + ROUNDING) && room > 0;
    if (hasGap && tolerance >= (isThemed ? BREAKS.hold : BREAKS.free)) return this.#split(this.#begun.length, -room);
    const earlier = this.#breakBack(undefined, Math.min(tolerance, BREAKS.hold));
    if (earlier || tolerance < LAST_RESORT || (!isAtTop && this.#begun.length === 0)) return earlier;
    if (end > room + ROUNDING || room <= 0) return this.#split(this.#begun.length, -room, height);
    return this.#split(this.#begun.length, -Math.min(room, Math.max(end, room - edges.bottom / 2)));
  }

  #contentEnd(): number {
    return this.#begun.reduce(
      (end, { head }) => head ? Math.max(end, bottomOf(head), head.y + head.floatReach) : end,
      this.stack.edges.top,
    );
  }

  /** Seeks the last break that is allowed before `next`, which does not fit. */
  #breakBack(next: Begun | undefined, tolerance: number): Cut | undefined {
    const begun = this.#begun;
    const allows = ({ rule }: Begun): boolean =>
      rule !== undefined && (isForced(rule) ? tolerance >= 0 : rule <= tolerance);
    // Only empty boxes stand above the first thing on a page.
    if (next && allows(next) && !(next.isAtTop && next.child.y <= this.stack.edges.top + ROUNDING)) {
      return this.#breakBefore(next.child);
    }
    const kept = begun.slice();
    const growth = this.#growth;
    while (tolerance >= 0 && begun.length > 0) {
      const last = begun.pop()!;
      const { child, isAtTop } = last;
      this.#growth = last.growth;
      const mayBreak = !(child.flags & (FLAGS.beside | FLAGS.monolithic | FLAGS.row | FLAGS.repeat)) &&
        !child.extra?.cut &&
        (!child.box || child.style.breakInside <= tolerance);
      const cut = mayBreak
        ? cutStack(child, { room: this.#room - child.y, tolerance, isAtTop }, this.cutting, true)
        : undefined;
      if (cut?.tail && !isSpent(cut.tail)) {
        begun.push({ ...last, ...cut });
        return this.#breakWithin();
      }
      if (allows(last) && !isAtTop) return this.#breakBefore(child);
    }
    begun.splice(0, begun.length, ...kept);
    this.#growth = growth;
    return undefined;
  }

  #breakBefore(child: Fragment, forced?: Break): Cut {
    const { stack, region: { room } } = this;
    const isRigid = stack.flags & FLAGS.rigid && stack.minHeight >= stack.height - ROUNDING && !forced;
    const resume = isRigid
      ? Math.min(child.y, Math.max(room, child.y - child.firmMargin - ROUNDING > room ? room : child.y))
      : child.flags & FLAGS.beside
      ? Math.min(child.y, this.#nextTop())
      : child.y;
    // The cells that span from its row go with it.
    const begun = this.#begun;
    while (
      begun.length > 1 && begun.at(-1)!.child.flags & FLAGS.beside && begun.at(-1)!.child.y >= child.y - ROUNDING
    ) begun.pop();
    return this.#split(begun.length, (forced ? child.firmMargin : 0) - resume, undefined, forced);
  }

  #breakWithin(): Cut {
    const { child, tail, forced } = this.#begun.at(-1)!;
    return this.#split(this.#begun.length, tail!.height - bottomOf(child), undefined, forced);
  }

  /** The children from `index` on have not begun. `given` moves their places, with their growth, to the tail's. */
  #split(index: number, given: number, height?: number, forced?: Break): Cut {
    const { stack, region, cutting } = this;
    const { gap = 0 } = stack.extra?.repeats ?? {};
    const isBroken = height === undefined;
    const begun = isBroken ? this.#begun.map((it) => this.#endSpan(it, -given)) : this.#begun;
    const heads = begun.flatMap(({ head }) => head ?? []);
    let end = heads.reduce((most, head) => Math.max(most, bottomOf(head)), stack.edges.top);
    const rest = countOf(stack) - index;
    const hasRows = isBroken && begun.some(({ child }) => child.box !== this.#header?.box);
    const lead = this.#header && hasRows ? this.#header.height + 2 * gap : 0;
    if (this.#footer && hasRows && !begun.some(({ child }) => child.box === this.#footer!.box)) {
      heads.push(repeated(this.#footer, end + gap));
      end += this.#footer.height + 2 * gap;
    }
    const shift = Math.max(given, floatShift(begun, -given)) + lead;
    const tails = begun.flatMap(({ child, tail }) => {
      if (!tail) return [];
      if (tail === child) return moved(child, Math.max(lead, child.y + shift));
      if (isSpan(child) && !isSpent(tail)) {
        return moved(stretched(tail, Math.max(0, bottomOf(child) + shift - lead)), lead);
      }
      return moved(tail, child.flags & FLAGS.beside || isSpent(tail) ? lead : shift - given);
    });
    if (lead > 0) tails.unshift(repeated(this.#header!, gap));
    const moves = shift + this.#growth;
    const { children, extra } = stack;
    const isLazy = extra?.more === undefined;
    for (let at = index; !isLazy && at < children.length; at++) tails.push(childAt(stack, at, moves));
    const more = isLazy ? rest > 0 ? { list: children, from: index, shift: moves } : undefined : {
      ...extra.more,
      from: extra.more.from + Math.max(0, index - children.length),
      shift: extra.more.shift + moves,
    };
    const isEnded = !isBroken ||
      (endsWithin(stack, region.room) && !(forced && stack.maxHeight >= region.room - ROUNDING));
    const split = {
      heads,
      tails,
      more: more && more.from < more.list.length ? more : undefined,
      shift: moves - stack.slack,
      end,
      forced: forced ?? begun.find((it) => it.forced)?.forced,
    };
    return splitInto(stack, region, { ...split, height: isEnded ? height ?? stack.height : undefined }, cutting);
  }

  /** A cell that spans rows ends where the last of them on the page does. */
  #endSpan(begun: Begun, resume: number): Begun {
    const { child, isAtTop } = begun;
    const end = Math.min(resume, this.#room);
    if (!isSpan(child) || bottomOf(child) <= end + ROUNDING || end === this.#room) return begun;
    return {
      ...begun,
      head: undefined,
      tail: undefined,
      ...cutAside({ ...child, slack: 0 }, end, isAtTop, this.cutting),
    };
  }
}

/** Whether nothing but marks is left of a document. A break there would give a blank page. */
function isEmptyFrom(stack: Fragment, index: number): boolean {
  for (let at = index; at < countOf(stack); at++) if (childAt(stack, at, 0).reach > 0) return false;
  return (stack.flags & FLAGS.flow) !== 0;
}

function isSpan({ flags }: Fragment): boolean {
  return (flags & FLAGS.beside) !== 0 && (flags & FLAGS.stretched) !== 0;
}

function repeated(section: Fragment, y: number): Fragment {
  const copy = moved(section, y);
  copy.flags |= FLAGS.repeat;
  return copy;
}

/** The shift that keeps what follows as far from the foot of each float as it was. `resume` is where that starts. */
function floatShift(begun: readonly Begun[], resume: number): number {
  let each = -Infinity;
  let oldFoot = -Infinity;
  let newFoot = -Infinity;
  for (const { child, tail } of begun) {
    if (!tail || tail === child || (!(child.flags & FLAGS.beside) && !isSpent(tail))) continue;
    const isBeside = (child.flags & FLAGS.beside) !== 0 && !isSpent(tail);
    const before = child.y + (isBeside ? child.height : child.floatReach);
    const after = isSpan(child) ? tail.natural : isBeside ? tail.height : tail.floatReach;
    if (!(after > -Infinity && before > -Infinity)) continue;
    each = Math.max(each, after - before);
    oldFoot = Math.max(oldFoot, before);
    newFoot = Math.max(newFoot, after);
  }
  return resume >= oldFoot - ROUNDING && oldFoot > -Infinity ? newFoot - oldFoot : each;
}
