// Resolving flexible lengths (CSS Flexbox 1, 9.7).
import { within } from "./sizes.ts";

/** Sizes are of an item's border box, along the main axis. */
export interface Flexible {
  readonly base: number;
  readonly min: number;
  readonly max: number;
  readonly hypothetical: number;
  readonly grow: number;
  readonly shrink: number;
  readonly edges: number;
  readonly margins: number;
  size: number;
}

/** Gives each item of a line its size. */
export function flexLengths(items: readonly Flexible[], room: number): void {
  const grows = items.reduce((total, { hypothetical, margins }) => total + hypothetical + margins, 0) < room;
  const factorOf = ({ grow, shrink }: Flexible): number => grows ? grow : shrink;
  const weightOf = (item: Flexible): number => grows ? item.grow : item.shrink * (item.base - item.edges);
  const open = new Set(
    items.filter((item) =>
      factorOf(item) > 0 && (grows ? item.base <= item.hypothetical : item.base >= item.hypothetical)
    ),
  );
  const freeRoom = (): number =>
    items.reduce((left, item) => left - item.margins - (open.has(item) ? item.base : item.size), room);
  const initial = freeRoom();
  while (open.size > 0) {
    let factors = 0;
    let weights = 0;
    for (const item of open) {
      factors += factorOf(item);
      weights += weightOf(item);
    }
    const left = freeRoom();
    const free = factors < 1 && Math.abs(initial * factors) < Math.abs(left) ? initial * factors : left;
    const targetOf = (item: Flexible): number => item.base + (weights > 0 ? free * weightOf(item) / weights : 0);
    let violation = 0;
    for (const item of open) {
      item.size = within(targetOf(item), item.min, item.max);
      violation += item.size - targetOf(item);
    }
    if (!(Math.abs(violation) > 1e-9)) return;
    for (const item of open) if ((item.size - targetOf(item)) * violation > 0) open.delete(item);
  }
}
