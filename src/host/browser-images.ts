// A browser's own image decoder, which gives upright pixels in sRGB.
import type { Size } from "../base/geometry/rect.ts";

/** Deno's types lack it. */
declare const OffscreenCanvas: new (width: number, height: number) => {
  getContext(kind: "2d", options: object): {
    drawImage(image: ImageBitmap, x: number, y: number): void;
    getImageData(x: number, y: number, width: number, height: number): ImageData;
  };
};

function open(bytes: Uint8Array, options?: ImageBitmapOptions): Promise<ImageBitmap> {
  return createImageBitmap(new Blob([bytes.slice()]), options);
}

export async function sizeInBrowser(bytes: Uint8Array): Promise<Size> {
  const bitmap = await open(bytes);
  const { width, height } = bitmap;
  bitmap.close();
  return { width, height };
}

export async function decodeInBrowser(
  bytes: Uint8Array,
  { width, height }: Size,
  channels: 1 | 3 | 4,
): Promise<Uint8Array> {
  const bitmap = await open(bytes, { resizeWidth: width, resizeHeight: height, resizeQuality: "high" });
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  const rgba = new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
  if (channels === 4) return rgba;
  const data = new Uint8Array(width * height * channels);
  for (let from = 0, to = 0; to < data.length; from += 4) {
    for (let channel = 0; channel < channels; channel++) data[to++] = rgba[from + channel];
  }
  return data;
}
