// The things that a canvas can draw as images.
import { checkInteger, optionError } from "../base/check.ts";
import { EMPTY_RECT, type Rect } from "../base/geometry/rect.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import { Bitmap } from "../devices/bitmap.ts";
import { PageRecorder } from "../paint/page-recorder.ts";
import { Picture, pictureOf, storedOf } from "../devices/picture.ts";
import { Image } from "../image/image.ts";
import type { Surface } from "./surface.ts";

/** Pixels, as in a browser's `ImageData`. */
export interface CanvasImageData {
  /** Pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Red, green, blue and straight alpha, row by row. */
  readonly data: Uint8ClampedArray;
}

/** A source as it was at one moment. */
export interface Snapshot {
  readonly content: Image | Picture;
  readonly extent: Rect;
}

export const surfaces: WeakMap<object, Surface> = new WeakMap();

export function snapshotOf(source: object): Snapshot {
  if (source instanceof Image) return { content: source, extent: wholeOf(source) };
  if (source instanceof Bitmap) {
    const { width, height, stride, pixelFormat, data } = source;
    return snapshotOf(Image.fromPixels({ width, height, stride, pixelFormat, data: data.slice() }));
  }
  if (source instanceof Picture) {
    return {
      content: pictureOf(storedOf(source)),
      extent: source.layout ? wholeOf(source.layout) : source.boundingRect,
    };
  }
  const surface = surfaces.get(source);
  if (!surface) throw optionError("image", source, "an Image, a Bitmap, a Picture or a Canvas");
  const page = new PageRecorder(EMPTY_RECT);
  surface.paint(page.painter);
  return { content: pictureOf({ recording: page.finish() }), extent: surface.bounds };
}

export function blankImageData(width: number, height: number): CanvasImageData {
  const side = (name: string, length: number): number => checkInteger(name, Math.abs(Math.trunc(length)), 1);
  const size = { width: side("width", width), height: side("height", height) };
  const pixels = size.width * size.height;
  if (pixels > jobLimits().imagePixels) throw limitError("imagePixels", `Image data has ${pixels} pixels`);
  return { ...size, data: new Uint8ClampedArray(pixels * 4) };
}

function wholeOf({ width, height }: { width: number; height: number }): Rect {
  return { x: 0, y: 0, width, height };
}
