// Images of one bit a pixel: scans, and stencils through which one colour is painted.
import type { Size } from "../base/geometry/rect.ts";
import { nextTurn, PIXELS_PER_TURN } from "../host/event-loop.ts";
import type { BitImage, Pixels } from "./content.ts";

export type Bits = Pick<BitImage, "width" | "height" | "data" | "ink" | "paper">;

const BYTE = 8;

export function bitStride(width: number): number {
  return Math.ceil(width / BYTE);
}

export function bitImage(bits: Bits): BitImage {
  const { ink, paper } = bits;
  const isGray = [ink, paper ?? 0].every((color) => color === (color & 255) * 0x010101);
  return { kind: "bits", ...bits, hasAlpha: paper === undefined, isGray };
}

/** As bytes, at a size that is no larger. Each pixel is the exact average of the area under it. */
export async function spreadBits(image: BitImage, { width, height }: Size): Promise<Pixels> {
  const channels = image.hasAlpha ? 4 : image.isGray ? 1 : 3;
  const tones = tonesOf(image, channels);
  const data = new Uint8Array(width * height * channels);
  const scaleY = image.height / height;
  // Ink is added where it starts and taken away where it ends, so time follows the edges.
  const changes = new Float64Array(width + 2);
  const rowsPerTurn = Math.ceil(PIXELS_PER_TURN / (width + scaleY * bitStride(image.width)));
  for (let y = 0, at = 0; y < height; y++) {
    if (y > 0 && y % rowsPerTurn === 0) await nextTurn();
    const top = y * scaleY;
    const bottom = Math.min(image.height, top + scaleY);
    changes.fill(0);
    for (let row = Math.floor(top); row < bottom; row++) {
      addEdges(changes, image, row, width / image.width, (Math.min(bottom, row + 1) - Math.max(top, row)) / scaleY);
    }
    for (let x = 0, cover = 0; x < width; x++) {
      cover += changes[x];
      const tone = ((cover * 255 + 0.5) & 255) * channels;
      for (let channel = 0; channel < channels; channel++) data[at++] = tones[tone + channel];
    }
  }
  return { width, height, channels, data };
}

/** The same bits with rows for columns. */
export function transposeBits({ width, height, data }: Bits): Uint8Array {
  const stride = bitStride(width);
  const turnedStride = bitStride(height);
  const turned = new Uint8Array(turnedStride * width);
  for (let y = 0; y < height; y++) {
    const bit = 0x80 >> (y & 7);
    for (let column = 0; column < stride; column++) {
      for (let byte = data[y * stride + column]; byte !== 0; byte &= byte - 1) {
        const x = BYTE * column + Math.clz32(byte & -byte) - 24;
        if (x < width) turned[x * turnedStride + (y >> 3)] |= bit;
      }
    }
  }
  return turned;
}

function addEdges(changes: Float64Array, { width, data }: Bits, row: number, scale: number, weight: number): void {
  const stride = bitStride(width);
  let isInk = 0;
  for (let column = 0; column < stride; column++) {
    const byte = data[row * stride + column];
    for (let edges = byte ^ (byte >> 1 | isInk << 7); edges !== 0; edges &= edges - 1) {
      const bit = edges & -edges;
      const place = Math.min(width, BYTE * column + Math.clz32(bit) - 24) * scale;
      const x = Math.floor(place);
      const change = byte & bit ? weight : -weight;
      changes[x] += change * (x + 1 - place);
      changes[x + 1] += change * (place - x);
    }
    isInk = byte & 1;
  }
}

/** The pixel for each of 256 shares of ink. */
function tonesOf({ ink, paper = ink }: Bits, channels: number): Uint8Array {
  return Uint8Array.from({ length: 256 * channels }, (_, at) => {
    const share = Math.floor(at / channels);
    const shift = BYTE * (at % channels);
    if (at % channels === 3) return share;
    return Math.round(((ink >> shift & 255) * share + (paper >> shift & 255) * (255 - share)) / 255);
  });
}
