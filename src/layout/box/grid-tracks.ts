// The track sizing algorithm (CSS Grid 1, 12).
import { sum } from "../../base/arithmetic.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { LineSpan } from "./grid-placement.ts";
import { type Breadth, isKnown, orElse, resolve, type Track } from "./style.ts";

/** What an item asks of its tracks. Each size takes in its margins. */
export interface Contribution extends LineSpan {
  min(): number;
  max(): number;
  /** Its minimum contribution. With `isContentBased` its automatic minimum is its content's, up to `cap`. */
  least(isContentBased: boolean, cap: number): number;
}

export interface TrackSpace {
  /** NaN if it is not known. */
  readonly room: number;
  readonly gap: number;
  /** Whether the grid is as narrow as it can be. */
  readonly isMinContent?: boolean;
  /** The bounds on a room that is not known. */
  readonly minRoom?: number;
  readonly maxRoom?: number;
  readonly stretches: boolean;
}

interface Sized {
  readonly min: number | "auto" | "min-content" | "max-content";
  readonly max: number | "auto" | "min-content" | "max-content" | "flex";
  readonly fraction: number;
  readonly cap: number;
  base: number;
  limit: number;
}

export function sizeTracks(given: readonly Track[], items: readonly Contribution[], space: TrackSpace): number[] {
  const { room, gap } = space;
  const tracks = given.map((track) => sizedOf(track, room));
  const gaps = gap * Math.max(0, tracks.length - 1);
  const free = (whole: number): number => whole - gaps - sum(tracks.map(({ base }) => base));
  sizeIntrinsic(tracks, items, gap);
  for (const track of tracks) if (track.limit === Infinity) track.limit = track.base;
  if (isKnown(room)) {
    share(tracks, free(room), ({ base, limit }) => limit - base).forEach((more, at) => {
      tracks[at].base += more;
    });
  } else if (!space.isMinContent) { for (const track of tracks) track.base = track.limit; }
  if (!space.isMinContent) expandFlexible(tracks, items, space);
  const auto = space.stretches ? tracks.filter(({ max, cap }) => max === "auto" && cap === Infinity) : [];
  const spare = free(orElse(room, space.minRoom ?? 0));
  if (spare > 0) { for (const track of auto) track.base += spare / auto.length; }
  return tracks.map(({ base }) => base);
}

function sizedOf(track: Track, room: number): Sized {
  const valueOf = (breadth: Breadth): Sized["min"] => {
    if (typeof breadth === "string") return breadth;
    const size = typeof breadth === "object" && "fraction" in breadth ? NaN : resolve(breadth, room);
    return isKnown(size) ? Math.max(0, size) : "auto";
  };
  const min = valueOf(track.min);
  const fraction = typeof track.max === "object" && "fraction" in track.max ? track.max.fraction : NaN;
  const max = isKnown(fraction) ? "flex" : valueOf(track.max);
  const base = typeof min === "number" ? min : 0;
  const cap = track.cap === undefined ? Infinity : orElse(resolve(track.cap, room), Infinity);
  return { min, max, fraction, cap, base, limit: typeof max === "number" ? Math.max(max, base) : Infinity };
}

/** Shares out an amount evenly, or by weights, with none taking more than it has room for. */
function share(
  tracks: readonly Sized[],
  amount: number,
  roomOf: (track: Sized) => number,
  weightOf = (_: Sized) => 1,
): number[] {
  const shares = tracks.map(() => 0);
  let left = amount;
  let weights = sum(tracks.map(weightOf));
  const order = tracks.map((_, at) => at).sort((a, b) => roomOf(tracks[a]) - roomOf(tracks[b]) || 0);
  for (const at of left > 0 ? order : []) {
    const weight = weightOf(tracks[at]);
    shares[at] = Math.max(0, Math.min(roomOf(tracks[at]), left * weight / weights || 0));
    left -= shares[at];
    weights -= weight;
  }
  return shares;
}

function sizeIntrinsic(tracks: readonly Sized[], items: readonly Contribution[], gap: number): void {
  /** By the number of tracks that they span. Those that cross a flexible one come last, and all together. */
  const groups = new Map<number, Contribution[]>();
  for (const item of items) {
    const span = tracks.slice(item.start, item.end).some(({ max }) => max === "flex")
      ? Infinity
      : item.end - item.start;
    if (!groups.has(span)) groups.set(span, []);
    groups.get(span)!.push(item);
  }
  const leastOf = (item: Contribution): number => {
    const own = tracks.slice(item.start, item.end);
    const isContentBased = own.some(({ min }) => min === "auto") &&
      (own.length === 1 || own.every(({ max }) => max !== "flex"));
    return item.least(
      isContentBased,
      sum(own.map(({ max }) => typeof max === "number" ? max : Infinity)) + gap * (own.length - 1),
    );
  };
  for (const [span, group] of [...groups].sort(([a], [b]) => a - b)) {
    const isFlexible = span === Infinity;
    const grow = (
      side: "base" | "limit",
      affects: (track: Sized) => boolean,
      sizeOf: (item: Contribution) => number,
    ): void =>
      growTracks(tracks, group, {
        side,
        gap,
        isFlexible,
        affects: (it) => affects(it) && (!isFlexible || it.max === "flex"),
        sizeOf,
      });
    grow("base", ({ min }) => min === "auto", leastOf);
    grow("base", ({ min }) => min === "min-content", (item) => item.min());
    grow("base", ({ min }) => min === "max-content", (item) => item.max());
    for (const track of tracks) track.limit = Math.max(track.limit, track.base);
    if (isFlexible) continue;
    grow("limit", ({ max }) => max === "min-content", (item) => item.min());
    grow("limit", ({ max }) => max === "max-content" || max === "auto", (item) => item.max());
  }
}

interface Growth {
  readonly side: "base" | "limit";
  readonly gap: number;
  readonly isFlexible: boolean;
  affects(track: Sized): boolean;
  sizeOf(item: Contribution): number;
}

/** Each track grows by the most that any of the items asks of it. */
function growTracks(tracks: readonly Sized[], items: readonly Contribution[], growth: Growth): void {
  const { side, gap, isFlexible, affects, sizeOf } = growth;
  const current = (track: Sized): number => track[side] === Infinity ? track.base : track[side];
  const planned = new Map<Sized, number>();
  for (const item of items) {
    checkNotStopped();
    const spanned = tracks.slice(item.start, item.end);
    const affected = spanned.filter(affects);
    if (affected.length === 0) continue;
    const extra = sizeOf(item) - sum(spanned.map(current)) - gap * (spanned.length - 1);
    const weightOf = isFlexible && affected.some(({ fraction }) => fraction > 0)
      ? ({ fraction }: Sized) => fraction
      : undefined;
    const capped = (track: Sized): number => side === "limit" ? Math.max(0, track.cap - current(track)) : Infinity;
    const first = share(affected, extra, (track) => Math.min(capped(track), track.limit - current(track)), weightOf);
    const intrinsic = affected.filter(({ max }) => typeof max !== "number");
    const takers = intrinsic.length > 0 ? intrinsic : affected;
    const beyond = share(
      takers,
      extra - sum(first),
      (track) => capped(track) - first[affected.indexOf(track)],
      weightOf,
    );
    affected.forEach((track, at) => {
      planned.set(track, Math.max(planned.get(track) ?? 0, first[at] + (beyond[takers.indexOf(track)] ?? 0)));
    });
  }
  for (const [track, more] of planned) track[side] = current(track) + more;
}

function expandFlexible(tracks: readonly Sized[], items: readonly Contribution[], space: TrackSpace): void {
  const { room, gap, minRoom = 0, maxRoom = Infinity } = space;
  const flexible = tracks.filter(({ max }) => max === "flex");
  if (flexible.length === 0) return;
  let unit = 0;
  if (isKnown(room)) unit = fractionIn(tracks, room, gap);
  else {
    for (const { base, fraction } of flexible) unit = Math.max(unit, base / Math.max(1, fraction));
    for (const item of items) {
      const spanned = tracks.slice(item.start, item.end);
      if (spanned.some(({ max }) => max === "flex")) unit = Math.max(unit, fractionIn(spanned, item.max(), gap));
    }
    const total = sum(tracks.map(({ base, fraction }) => Math.max(base, unit * fraction || 0))) +
      gap * (tracks.length - 1);
    if (total < minRoom || total > maxRoom) unit = fractionIn(tracks, total < minRoom ? minRoom : maxRoom, gap);
  }
  for (const track of flexible) track.base = Math.max(track.base, unit * track.fraction);
}

/** The size of 1fr at which some tracks fill a room. */
function fractionIn(tracks: readonly Sized[], room: number, gap: number): number {
  for (let open = new Set(tracks.filter(({ max }) => max === "flex"));;) {
    const left = room - gap * (tracks.length - 1) - sum(tracks.map((track) => open.has(track) ? 0 : track.base));
    const unit = left / Math.max(1, sum([...open].map(({ fraction }) => fraction)));
    const kept = [...open].filter(({ base, fraction }) => unit * fraction >= base);
    if (kept.length === open.size) return Math.max(0, unit);
    open = new Set(kept);
  }
}
