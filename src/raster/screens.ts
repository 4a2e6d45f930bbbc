// The tiles of thresholds that turn tones into dots, and the curve that makes up for their gain.
import { BLUE_NOISE_SIZE, SCREEN_SIZE } from "../../assembly/layout.ts";
import { fromBase64 } from "../host/base64.ts";
import { BLUE_NOISE } from "./kernel.generated.ts";
import type { Inking } from "./page-data.ts";

/** In degrees. A spot is screened as black is. */
const ANGLES = new Map([["Cyan", 15], ["Magenta", 75], ["Yellow", 0]]);
const BLACK_ANGLE = 45;
/** Where each ink starts in the blue noise, so that light tints do not put their dots on one another. */
const SHIFTS = new Map([["Cyan", [32, 32]], ["Magenta", [16, 48]], ["Yellow", [48, 21]]]);
/** Of the spot function. */
const LEVELS = 2 ** 14;
const PIXELS = SCREEN_SIZE * SCREEN_SIZE;

export function periodOf({ halftone }: Inking): number {
  return halftone === "clustered" ? SCREEN_SIZE : BLUE_NOISE_SIZE;
}

/** A pixel is inked where its tone is below its threshold. */
export function screenFor({ halftone, ruling }: Inking, ink: string): Uint8Array {
  return halftone === "clustered" ? clusteredDots(ruling!, ANGLES.get(ink) ?? BLACK_ANGLE) : blueNoise(ink);
}

function blueNoise(ink: string): Uint8Array {
  const noise = fromBase64(BLUE_NOISE);
  const [left, top] = SHIFTS.get(ink) ?? [0, 0];
  const screen = new Uint8Array(PIXELS);
  for (let y = 0; y < SCREEN_SIZE; y++) {
    const start = (y + top) % BLUE_NOISE_SIZE * BLUE_NOISE_SIZE;
    for (let x = -left; x < SCREEN_SIZE; x += BLUE_NOISE_SIZE) {
      const part = noise.subarray(start + Math.max(0, -x), start + Math.min(BLUE_NOISE_SIZE, SCREEN_SIZE - x));
      screen.set(part, y * SCREEN_SIZE + Math.max(0, x));
    }
  }
  return screen;
}

/**
 * Two waves at right angles, each of which fits the tile a whole number of times, give dots that are round in light tones
 * and meet at a half. Pixels are ranked over the whole tile, so there are 256 tones however small a dot's cell is.
 */
function clusteredDots(ruling: NonNullable<Inking["ruling"]>, degrees: number): Uint8Array {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => SCREEN_SIZE * part(degrees * Math.PI / 180));
  const [a, b, c, d] = [cos * ruling.x, -sin * ruling.y, sin * ruling.x, cos * ruling.y].map(Math.round);
  // The phase keeps pixels on either side of a dot's centre from tying.
  const wave = Float64Array.from({ length: SCREEN_SIZE }, (_, at) => Math.cos(2 * Math.PI * (at + 0.3) / SCREEN_SIZE));
  const levels = new Uint16Array(PIXELS);
  const ranks = new Uint32Array(LEVELS + 1);
  for (let at = 0; at < PIXELS; at++) {
    const [x, y] = [at % SCREEN_SIZE, at / SCREEN_SIZE | 0];
    const height = wave[a * x + b * y & SCREEN_SIZE - 1] + wave[c * x + d * y & SCREEN_SIZE - 1];
    levels[at] = (height + 2) / 4 * (LEVELS - 1);
    ranks[levels[at] + 1]++;
  }
  for (let level = 1; level <= LEVELS; level++) ranks[level] += ranks[level - 1];
  const screen = new Uint8Array(PIXELS);
  // A step that is far from any simple share of the tile spreads the pixels that still tie.
  for (let count = 0, at = 0; count < PIXELS; count++, at = (at + 40_503) % PIXELS) {
    screen[at] = 1 + ranks[levels[at]]++ * 255 / PIXELS;
  }
  return screen;
}

/** For each tone, the one that will print as it. Paper's tone falls by a power, such that a half gains `dotGain`. */
export function curveFor(dotGain: number): Uint8Array {
  const power = Math.log(0.5) / Math.log(0.5 - dotGain);
  return Uint8Array.from({ length: 256 }, (_, tone) => 255 * (tone / 255) ** power + 0.5);
}
