// Gradients whose colours must be worked out between their stops too.

/** Each stop is a list of numbers that starts with its offset. A hard edge stays one. */
export function inSteps(stops: readonly (readonly number[])[], steps: number): number[][] {
  return stops.flatMap((from, index) => {
    const to = stops[index + 1] ?? from;
    const length = to[0] > from[0] ? steps : 1;
    return Array.from({ length }, (_, step) => from.map((value, at) => value + (to[at] - value) * step / steps));
  });
}
