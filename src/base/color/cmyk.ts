// Process inks as they look on coated paper. Black ink alone stays neutral, and solid black is pure black.
import type { Triple } from "./spaces.ts";

/** The sRGB of solid inks over one another. In the index, 1 is cyan, 2 is magenta and 4 is yellow. */
const OVERPRINTS: readonly Triple[] = [
  [255, 255, 255],
  [0, 174, 239],
  [236, 0, 140],
  [46, 49, 146],
  [255, 242, 0],
  [0, 166, 81],
  [237, 28, 36],
  [54, 54, 57],
];

const BY_CHANNEL = Float64Array.from([0, 1, 2].flatMap((channel) => OVERPRINTS.map((color) => color[channel])));

/** Each ink is from 0 to 1. */
export function fromCmyk(cyan: number, magenta: number, yellow: number, black: number): Triple {
  const channel = (index: number): number => mix(index, cyan, magenta, yellow) / 255 * (1 - black);
  return [channel(0), channel(1), channel(2)];
}

export function cmykPixelsToRgb(inks: Uint8Array, rgb: Uint8Array): void {
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    const cyan = inks[from] / 255;
    const magenta = inks[from + 1] / 255;
    const yellow = inks[from + 2] / 255;
    const light = 1 - inks[from + 3] / 255;
    rgb[to] = mix(0, cyan, magenta, yellow) * light + 0.5;
    rgb[to + 1] = mix(1, cyan, magenta, yellow) * light + 0.5;
    rgb[to + 2] = mix(2, cyan, magenta, yellow) * light + 0.5;
  }
}

function mix(channel: number, cyan: number, magenta: number, yellow: number): number {
  const at = 8 * channel;
  const withoutYellow = between(alongCyan(at, cyan), alongCyan(at + 2, cyan), magenta);
  const withYellow = between(alongCyan(at + 4, cyan), alongCyan(at + 6, cyan), magenta);
  return between(withoutYellow, withYellow, yellow);
}

function alongCyan(at: number, cyan: number): number {
  return between(BY_CHANNEL[at], BY_CHANNEL[at + 1], cyan);
}

function between(start: number, end: number, share: number): number {
  return start + (end - start) * share;
}
