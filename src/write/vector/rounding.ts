// Numbers for PostScript and SVG, which both take exponents and hold only 32-bit floats.
const MAX_MAGNITUDE = 1e30;
const MIN_MAGNITUDE = 1e-30;

/** Numbers of any scale, such as a matrix, to the precision of a float. */
export function floats(...values: readonly number[]): string {
  return values.map((value) => Math.abs(value) >= MIN_MAGNITUDE ? Number(clamp(value).toPrecision(8)) : 0).join(" ");
}

/** A place on the page, to a thousandth of a point. */
export function fixed(value: number): number {
  return Math.round(clamp(value) * 1000) / 1000;
}

function clamp(value: number): number {
  return Math.max(-MAX_MAGNITUDE, Math.min(MAX_MAGNITUDE, value));
}
