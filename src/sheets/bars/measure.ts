// Tells a barcode's bars from other stripes, by their widths.
import { meanOf } from "../../base/arithmetic.ts";

export const MIN_BARS = 12;
/** In modules. */
const WIDEST = 4;
const MAX_ERROR = 0.34;
/** A space this many times the narrowest bar or space is a quiet zone. */
const QUIET = 6;
/** Before a barcode's first bar. Trying each stripe of a long hatching in turn would take time by its square. */
const MAX_STRAY_LINES = 4;
/** More are a hatching. */
const MAX_BARS = 2000;

export interface Bars {
  /** The place of its first bar among those given. */
  readonly first: number;
  readonly module: number;
  /** Where each bar starts and ends, in modules from the first. */
  readonly edges: readonly number[];
}

/** `edges` are where stripes of ink start and end in turn. */
export function findBars(edges: readonly number[]): Bars[] {
  const found: Bars[] = [];
  let strays = 0;
  for (let start = 0; start + 2 * MIN_BARS <= edges.length;) {
    let end = start + 2;
    let narrowest = edges[start + 1] - edges[start];
    for (; end < edges.length; end += 2) {
      const space = edges[end] - edges[end - 1];
      const bar = edges[end + 1] - edges[end];
      if (Math.max(space, bar) >= QUIET * narrowest) break;
      narrowest = Math.min(narrowest, space, bar);
    }
    const mayBeCode = end - start >= 2 * MIN_BARS && end - start <= 2 * MAX_BARS;
    const bars = mayBeCode ? measure(edges.slice(start, end)) : undefined;
    if (bars) found.push({ ...bars, first: start / 2 });
    // What came first may have been a frame's line, too near to be set apart by its space.
    strays = bars || !mayBeCode || strays === MAX_STRAY_LINES ? 0 : strays + 1;
    start = strays > 0 ? start + 2 : end;
  }
  return found;
}

function measure(edges: readonly number[]): Omit<Bars, "first"> | undefined {
  const widths = edges.slice(1).map((edge, index) => edge - edges[index]);
  // Writers thin their bars against the spread of ink, which widens the spaces as much.
  const [bar, space] = [0, 1].map((side) => narrowOf(widths.filter((_, index) => index % 2 === side)));
  const guess = (bar + space) / 2;
  const sizes = widths.map((width, index) => (width + (index % 2 ? guess - space : guess - bar)) / guess);
  if (Math.abs(bar - space) > 0.7 * guess) return undefined;
  const wide = sizes.filter((size) => size > 1.5);
  if (wide.length < MIN_BARS / 2) return undefined;
  // Some codes have only two widths, in a ratio that need not be whole.
  const ratio = Math.round(2 * meanOf(wide)) / 2;
  const hasTwoWidths = wide.every((size) => Math.abs(size - ratio) <= MAX_ERROR + 0.2);
  const modules = sizes.map((size) => hasTwoWidths && size > 1.5 ? ratio : Math.round(size));
  const stretch = meanOf(sizes) / meanOf(modules);
  const fits = (count: number, index: number): boolean =>
    count >= 1 && count <= WIDEST && Math.abs(sizes[index] / stretch - count) <= MAX_ERROR;
  if (!modules.every(fits)) return undefined;
  const places = [0];
  for (const count of modules) places.push(places.at(-1)! + count);
  return { module: (edges.at(-1)! - edges[0]) / places.at(-1)!, edges: places };
}

function narrowOf(widths: readonly number[]): number {
  const min = widths.reduce((a, b) => Math.min(a, b));
  return meanOf(widths.filter((width) => width <= 1.55 * min));
}
