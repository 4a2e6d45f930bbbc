// Keeps images of only black and white crisp, and the equal bars of a barcode equal.
import type { Size } from "../base/geometry/rect.ts";
import { everyPart } from "../host/event-loop.ts";
import type { PixelSource } from "./page-data.ts";

const DARKEST_PAPER = 240;
const LIGHTEST_INK = 15;

/** Whether every pixel is black or paper. Paper is white, or in an image with alpha either all white or all clear. */
export async function isBlackAndWhite({ channels, data }: PixelSource): Promise<boolean> {
  const paper = { hasClear: false, hasWhite: false };
  return await everyPart(data, (part) => isInkOrPaper(part, channels, paper)) && !(paper.hasClear && paper.hasWhite);
}

function isInkOrPaper(data: Uint8Array, channels: number, paper: { hasClear: boolean; hasWhite: boolean }): boolean {
  for (let at = 0; at < data.length; at += channels) {
    if (channels === 4 && data[at + 3] < 255) {
      if (data[at + 3] > 0) return false;
      paper.hasClear = true;
      continue;
    }
    const isWhite = data[at] >= DARKEST_PAPER;
    for (let channel = Math.min(channels, 3) - 1; channel >= 0; channel--) {
      if (isWhite ? data[at + channel] < DARKEST_PAPER : data[at + channel] > LIGHTEST_INK) return false;
    }
    paper.hasWhite ||= isWhite;
  }
  return true;
}

/** Cuts the greys that shrinking made back to black and white. */
export function sharpen(pixels: PixelSource): PixelSource {
  return { ...pixels, data: pixels.data.map((value) => value < 128 ? 0 : 255) };
}

/** The shortest run of ink or paper along the rows, and along the columns, of a black and white image. */
export function shortestRuns({ width, height, channels, data }: PixelSource): Size {
  const isInk = (pixel: number): boolean =>
    data[pixel * channels] <= LIGHTEST_INK && (channels < 4 || data[pixel * channels + 3] > 0);
  const shortest = (lines: number, lineStep: number, length: number, step: number): number => {
    let min = Infinity;
    for (let line = 0; line < lines && min > 1; line++) {
      for (let place = 1, start = 0, pixel = line * lineStep + step; place <= length; place++, pixel += step) {
        if (place < length && isInk(pixel) === isInk(pixel - step)) continue;
        min = Math.min(min, place - start);
        start = place;
      }
    }
    return min;
  };
  return { width: shortest(height, width, width, 1), height: shortest(width, 1, height, width) };
}

/** Resizes a black and white image so that dark runs of one length get one size, each within a pixel of its place. */
export function enlargeBars({ width, height, channels, data }: PixelSource, size: Size): PixelSource {
  const ink = new Uint8Array(width * height);
  let isClear = false;
  for (let pixel = 0, at = 0; pixel < ink.length; pixel++, at += channels) {
    if (channels === 4 && data[at + 3] === 0) isClear = true;
    else if (data[at] <= LIGHTEST_INK) ink[pixel] = 1;
  }
  const enlarged = stretchAndTurn(stretchAndTurn(ink, width, size.width), height, size.height);
  if (!isClear) return { ...size, channels: 1, data: enlarged.map((isInk) => isInk ? 0 : 255) };
  const rgba = new Uint8Array(4 * enlarged.length);
  enlarged.forEach((isInk, pixel) => {
    rgba[4 * pixel + 3] = isInk * 255;
  });
  return { ...size, channels: 4, data: rgba };
}

/** Stretches rows of `from` pixels to `to`, and writes them as columns. Doing it twice does both axes. */
function stretchAndTurn(ink: Uint8Array, from: number, to: number): Uint8Array {
  const rows = ink.length / from;
  const scale = to / from;
  const turned = new Uint8Array(rows * to);
  for (let row = 0; row < rows; row++) {
    for (let x = 0; x < from; x++) {
      if (!ink[row * from + x]) continue;
      const start = x;
      while (x < from && ink[row * from + x]) x++;
      const length = Math.round((x - start) * scale);
      const centered = Math.round(((start + x) * scale - length) / 2);
      const first = Math.max(0, Math.min(centered, to - length));
      for (let place = first; place < first + length; place++) turned[place * rows + row] = 1;
    }
  }
  return turned;
}
