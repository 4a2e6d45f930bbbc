// Converts between layouts of pixels.
import { checkChoice, checkInteger, optionError } from "../base/check.ts";
import { ArgumentError } from "../base/errors.ts";
import { everyPart, inTurns } from "../host/event-loop.ts";
import { checkImageSize, type Pixels, type RawImage } from "./content.ts";
import { cmykPixelsToRgb } from "../base/color/cmyk.ts";
import { PROCESS } from "../base/color/inks.ts";
import { DEPTHS, isCmykFormat, type PixelFormat } from "../base/pixel-format.ts";

/** Pixels in memory, from the top row down. A `Bitmap` and a canvas's `ImageData` both fit. */
export interface PixelData {
  /** Pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** The rows. */
  readonly data: Uint8Array | Uint8ClampedArray;
  /** `rgba8` by default. */
  readonly pixelFormat?: PixelFormat;
  /** Bytes from the start of one row to the next. By default, rows have no padding. */
  readonly stride?: number;
}

/** Checks a caller's pixels, and copies them without padding. Alpha that is opaque everywhere is dropped. */
export function packPixels(source: PixelData): Pixels & Pick<RawImage, "inks"> {
  if (typeof source !== "object" || source === null) throw optionError("The pixels", source, "{ width, height, data }");
  const width = checkInteger("width", source.width, 1);
  const height = checkInteger("height", source.height, 1);
  checkImageSize({ width, height }, "given as pixels");
  const { data, pixelFormat = "rgba8" } = source;
  checkChoice("pixelFormat", pixelFormat, Object.keys(DEPTHS));
  const rowSize = Math.ceil(width * DEPTHS[pixelFormat] / 8);
  const stride = checkInteger("stride", source.stride ?? rowSize, rowSize);
  if (!(data instanceof Uint8Array || data instanceof Uint8ClampedArray)) {
    throw optionError("data", data, "a Uint8Array");
  }
  const needed = stride * (height - 1) + rowSize;
  if (data.length < needed) {
    throw new ArgumentError(
      "invalid-option",
      `data has ${data.length} bytes, and ${width} × ${height} pixels of ${pixelFormat} need ${needed}. ` +
        "Check the size, pixelFormat and stride.",
    );
  }

  const row = (y: number): Uint8Array => new Uint8Array(data.buffer, data.byteOffset + y * stride, rowSize);
  if (isCmykFormat(pixelFormat)) {
    const tints = new Uint8Array(4 * width * height);
    for (let y = 0; y < height; y++) {
      const into = tints.subarray(4 * width * y, 4 * width * (y + 1));
      if (pixelFormat === "cmyk8") into.set(row(y));
      else expandBits(row(y), into, 255);
    }
    const look = new Uint8Array(3 * width * height);
    cmykPixelsToRgb(tints, look);
    return { width, height, channels: 3, data: look, inks: { colorants: PROCESS, tints } };
  }
  let hasAlpha = false;
  for (let y = 0; pixelFormat === "rgba8" && y < height && !hasAlpha; y++) hasAlpha = !isOpaque(row(y));
  const channels = hasAlpha ? 4 : DEPTHS[pixelFormat] > 8 ? 3 : 1;
  const packed = new Uint8Array(width * height * channels);
  for (let y = 0, at = 0; y < height; y++, at += width * channels) {
    if (pixelFormat === "black1") expandBits(row(y), packed.subarray(at, at + width), 0);
    else if (pixelFormat === "rgba8" && !hasAlpha) dropAlpha(row(y), packed.subarray(at, at + width * 3));
    else packed.set(row(y), at);
  }
  return { width, height, channels, data: packed };
}

/** The grey of RGB pixels, with the weights of `luminance`. */
export async function toGray({ width, height, data }: Pixels): Promise<Pixels> {
  const gray = new Uint8Array(width * height);
  await inTurns(gray.length, (start, end) => {
    for (let to = start, from = start * 3; to < end; to++, from += 3) {
      gray[to] = (54 * data[from] + 183 * data[from + 1] + 19 * data[from + 2] + 128) >> 8;
    }
  });
  return { width, height, channels: 1, data: gray };
}

export async function isNeutral({ channels, data }: Pixels): Promise<boolean> {
  return channels === 1 || await everyPart(data, (part) => {
    for (let at = 0; at < part.length; at += channels) {
      const isColored = part[at] !== part[at + 1] || part[at] !== part[at + 2];
      if (isColored && (channels === 3 || part[at + 3] > 0)) return false;
    }
    return true;
  });
}

/** A copy of any pixels as RGBA. */
export async function toRgba({ width, height, channels, data }: Pixels): Promise<Uint8Array> {
  if (channels === 4) return data.slice();
  const rgba = new Uint8Array(width * height * 4);
  const step = channels === 3 ? 1 : 0;
  await inTurns(width * height, (start, end) => {
    for (let to = start * 4, from = start * channels; to < end * 4; to += 4, from += channels) {
      rgba[to] = data[from];
      rgba[to + 1] = data[from + step];
      rgba[to + 2] = data[from + 2 * step];
      rgba[to + 3] = 255;
    }
  });
  return rgba;
}

function isOpaque(rgba: Uint8Array): boolean {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 255) return false;
  return true;
}

function dropAlpha(rgba: Uint8Array, rgb: Uint8Array): void {
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
}

function expandBits(bits: Uint8Array, bytes: Uint8Array, ink: number): void {
  for (let x = 0; x < bytes.length; x++) bytes[x] = bits[x >> 3] & (0x80 >> (x & 7)) ? ink : 255 - ink;
}
