import assert from "node:assert/strict";
import { createCanvas, Path2D as SkiaPath } from "@napi-rs/canvas";
import { Bitmap, Canvas, type CanvasContext, type Painter, Path2D } from "../../src/mod.ts";

export const AREA = { x: 0, y: 0, width: 200, height: 200 };
export type Scene = (context: CanvasContext, PathClass: typeof Path2D) => void;

/** Paints on white, a pixel to a point. */
export async function render(paint: (painter: Painter) => unknown): Promise<{ data: Uint8Array; warnings: string[] }> {
  const pixels = { width: AREA.width, height: AREA.height };
  const bitmap = new Bitmap({ pixels, resolution: 72, pixelFormat: "rgba8", background: "white" });
  const { warnings } = await bitmap.print((painter) => {
    painter.snap = false;
    return paint(painter);
  });
  return { data: bitmap.data, warnings: warnings.map(({ code }) => code) };
}

export function contextOn(painter: Painter): CanvasContext {
  return new Canvas(painter, AREA).getContext("2d");
}

export function pixel(data: Uint8Array, x: number, y: number): number[] {
  const at = (y * AREA.width + x) * 4;
  return [...data.subarray(at, at + 3)];
}

/** The tolerance: at most 0.5% of the pixels differ from Skia's by more than 48 of 255 in a channel. */
export async function assertLikeSkia(scene: Scene): Promise<void> {
  const { data } = await render((painter) => scene(contextOn(painter), Path2D));
  const skia = createCanvas(AREA.width, AREA.height).getContext("2d");
  scene(skia as unknown as CanvasContext, SkiaPath as unknown as typeof Path2D);
  const expected = skia.getImageData(0, 0, AREA.width, AREA.height).data;
  let different = 0;
  let inked = 0;
  for (let at = 0; at < data.length; at += 4) {
    const onWhite = (channel: number): number => 255 + (expected[at + channel] - 255) * expected[at + 3] / 255;
    if ([0, 1, 2].some((channel) => Math.abs(onWhite(channel) - data[at + channel]) > 48)) different++;
    if (expected[at + 3] > 0) inked++;
  }
  assert.ok(inked > 1000, "the scene is nearly blank");
  assert.ok(different <= 0.005 * AREA.width * AREA.height, `${different} pixels differ`);
}
