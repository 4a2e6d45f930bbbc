import assert from "node:assert/strict";
import process from "node:process";
import { fileURLToPath } from "node:url";
import sharp from "sharp";
import { Bitmap, Image, type PaintCallback, Picture, type PixelOptions, type Rect } from "platen";

export { at, box } from "../../examples/gallery/sheet.ts";

export async function paint(options: PixelOptions, callback: PaintCallback): Promise<Bitmap> {
  const bitmap = new Bitmap(options);
  await bitmap.print(callback);
  return bitmap;
}

/** Paints at a pixel a point, in RGB unless the options say otherwise. */
export function paintPixels(width: number, height: number, callback: PaintCallback, options: PixelOptions = {}) {
  return paint({ pixels: { width, height }, pixelFormat: "rgb8", ...options }, callback);
}

export async function record(callback: PaintCallback): Promise<Picture> {
  const picture = new Picture();
  await picture.print(callback);
  return picture;
}

/** A pixel's channels. One of "black1" is given as a grey. */
export function pixel({ data, stride, width, pixelFormat }: Bitmap, x: number, y: number): number[] {
  if (pixelFormat === "black1") return [data[y * stride + (x >> 3)] & 128 >> (x & 7) ? 0 : 255];
  const channels = stride / width;
  const start = y * stride + x * channels;
  return [...data.subarray(start, start + channels)];
}

/** The first channel of each pixel in a row. */
export function row(bitmap: Bitmap, y: number): number[] {
  return Array.from({ length: bitmap.width }, (_, x) => pixel(bitmap, x, y)[0]);
}

export function grays(width: number, values: number[]): Image {
  return Image.fromPixels({
    width,
    height: values.length / width,
    pixelFormat: "gray8",
    data: Uint8Array.from(values),
  });
}

/** The box around the pixels of a "gray8" bitmap that are darker than `level`. */
export function inkBox({ data, width }: Bitmap, level = 128): Rect {
  let left = Infinity;
  let right = -1;
  let top = Infinity;
  let bottom = -1;
  for (let index = 0; index < data.length; index++) {
    if (data[index] >= level) continue;
    left = Math.min(left, index % width);
    right = Math.max(right, index % width);
    top = Math.min(top, bottom = Math.floor(index / width));
  }
  return { x: left, y: top, width: right + 1 - left, height: bottom + 1 - top };
}

export function assertNear(actual: number[], expected: number[], tolerance: number, what = ""): void {
  const isNear = actual.length === expected.length &&
    actual.every((value, index) => Math.abs(value - expected[index]) <= tolerance);
  assert.ok(isNear, `${what}: ${actual} is not within ${tolerance} of ${expected}`);
}

/** Bounds the mean difference in levels, and the share of samples that are more than 64 levels apart. */
export function assertAlike(a: Uint8Array, b: Uint8Array, max: { mean: number; far: number }, what = ""): void {
  assert.equal(a.length, b.length, what);
  let sum = 0;
  let count = 0;
  for (let index = 0; index < a.length; index++) {
    const difference = Math.abs(a[index] - b[index]);
    sum += difference;
    if (difference > 64) count++;
  }
  const mean = sum / a.length;
  const far = count / a.length;
  assert.ok(mean <= max.mean && far <= max.far, `${what}: the mean difference is ${mean}, and ${far} are far off`);
}

export function assertSame(a: Uint8Array, b: Uint8Array, what = ""): void {
  assertAlike(a, b, { mean: 0, far: 0 }, what);
}

/** Compares an RGB bitmap with a PNG in the fixtures. `UPDATE_GOLDENS=1` rewrites it: look at it before committing. */
export async function assertGolden({ data, width, height }: Bitmap, name: string): Promise<void> {
  const path = fileURLToPath(new URL(`../fixtures/${name}.png`, import.meta.url));
  if (process.env.UPDATE_GOLDENS) {
    await sharp(data, { raw: { width, height, channels: 3 } }).png({ compressionLevel: 9 }).toFile(path);
  }
  assertAlike(data, await sharp(path).raw().toBuffer(), { mean: 0.02, far: 0 }, name);
}
