// Clamps, sums and extremes. A list may have any length, unlike the arguments of `Math.max(...values)`.

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** Of the values from `start` to before `end`. */
export function sum(values: ArrayLike<number>, start = 0, end = values.length): number {
  let total = 0;
  for (let at = start; at < end; at++) total += values[at];
  return total;
}

export function meanOf(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function minOf(values: readonly number[], start = Infinity): number {
  return values.reduce((min, value) => Math.min(min, value), start);
}

export function maxOf(values: readonly number[], start = -Infinity): number {
  return values.reduce((max, value) => Math.max(max, value), start);
}
