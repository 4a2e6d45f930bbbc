// Widths that depend on the room: "30%" and "*".
import { type Length, toPoints } from "../../base/geometry/length.ts";
import { sum } from "../../base/arithmetic.ts";

/** How many shares of the spare room a width such as "*" or "2*" asks for. */
export function sharesOf(width: Length | undefined): number | undefined {
  const match = typeof width === "string" ? /^(\d*\.?\d+)?\*$/.exec(width) : null;
  return match ? Number(match[1] ?? 1) : undefined;
}

export function isPercentage(width: Length | undefined): boolean {
  return typeof width === "string" && /^\d*\.?\d+%$/.test(width);
}

/** In points. A percentage is of `whole`. */
export function partOf(width: Length, whole: number): number {
  return isPercentage(width) ? parseFloat(width as string) / 100 * whole : toPoints(width);
}

/** Widens columns by `spare` in all, until they stand in the proportion of their weights. None gets narrower. */
export function shareOut(widths: number[], weights: ReadonlyMap<number, number>, spare: number): void {
  const open = new Map(weights);
  let room = [...open.keys()].reduce((total, column) => total + widths[column], spare);
  while (spare > 0 && open.size > 0) {
    const unit = room / sum([...open.values()]);
    const wide = [...open].filter(([column, weight]) => widths[column] > weight * unit);
    if (wide.length === 0) {
      for (const [column, weight] of open) widths[column] = weight * unit;
      return;
    }
    for (const [column] of wide) {
      open.delete(column);
      room -= widths[column];
    }
  }
}
