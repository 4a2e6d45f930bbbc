// An image as a picture file holds it: its bytes, and the facts that cannot be read from them at once.
import { InputError } from "../base/errors.ts";
import { isDpi } from "../base/page/resolution.ts";
import { bitImage, bitStride } from "./bits.ts";
import { checkImageSize, type ImageSource, type Pixels, type RawImage } from "./content.ts";
import { isOrientation } from "./exif.ts";
import { readOwnHeader, sniffImageFormat } from "./header.ts";
import { joinBytes } from "../base/bytes.ts";
import { areColorants, MAX_INKS } from "../base/color/inks.ts";

export interface StoredImage {
  /** Plain data, fit for JSON. */
  readonly info: Readonly<Record<string, unknown>>;
  /** The image's own memory, which must not be changed. */
  readonly bytes: Uint8Array;
}

export function rawImage(pixels: Pixels & Pick<RawImage, "inks">): RawImage {
  return { kind: "raw", ...pixels, hasAlpha: pixels.channels === 4, isGray: pixels.channels === 1 };
}

export function store(image: ImageSource): StoredImage {
  const { width, height } = image;
  if (image.kind !== "encoded" && image.inks) {
    const { info, bytes } = store({ ...image, inks: undefined });
    return { info: { ...info, inks: image.inks.colorants }, bytes: joinBytes([bytes, image.inks.tints]) };
  }
  if (image.kind === "raw") {
    return { info: { format: "raw", width, height, channels: image.channels }, bytes: image.data };
  }
  if (image.kind === "bits") {
    return { info: { format: "bits", width, height, ink: image.ink, paper: image.paper ?? false }, bytes: image.data };
  }
  const { format, orientation, hasAlpha, isGray, isCmyk, resolution, bytes } = image;
  if (format === "png" || format === "jpeg") return { info: { format }, bytes };
  const dpi = resolution && { dpiX: resolution.x, dpiY: resolution.y };
  return { info: { format, width, height, orientation, hasAlpha, isGray, ...isCmyk && { isCmyk }, ...dpi }, bytes };
}

/** Undoes `store`. The file may have been altered, so nothing in `info` is trusted. */
export function restore(info: unknown, bytes: Uint8Array, name: string): ImageSource {
  const image = typeof info === "object" && info !== null
    ? read(info as Record<string, unknown>, bytes, name)
    : undefined;
  if (!image) {
    throw new InputError("invalid-image", `The image ${name} does not match its description. Save the picture again.`);
  }
  checkImageSize(image, name);
  return image;
}

function read(info: Record<string, unknown>, bytes: Uint8Array, name: string): ImageSource | undefined {
  const { width, height, channels, orientation, hasAlpha, isGray, dpiX, dpiY } = info;
  const hasSize = isCount(width) && isCount(height);
  if (info.inks !== undefined) {
    const { inks: colorants, ...plain } = info;
    if (!hasSize || !areColorants(colorants) || !(colorants.length > 0 && colorants.length <= MAX_INKS)) {
      return undefined;
    }
    const start = bytes.length - colorants.length * (info.format === "bits" ? 2 : width * height);
    const image = start > 0 ? read(plain, bytes.subarray(0, start), name) : undefined;
    if (!image || image.kind === "encoded") return undefined;
    return { ...image, inks: { colorants, tints: bytes.subarray(start) } };
  }
  if (info.format === "raw") {
    if (!hasSize || !(channels === 1 || channels === 3 || channels === 4)) return undefined;
    return bytes.length === width * height * channels ? rawImage({ width, height, channels, data: bytes }) : undefined;
  }
  if (info.format === "bits") {
    const { ink, paper } = info;
    const isWhole = hasSize && bytes.length === bitStride(width) * height;
    if (!isWhole || !isColor(ink) || !(paper === false || isColor(paper))) return undefined;
    return bitImage({ width, height, data: bytes, ink, paper: paper === false ? undefined : paper });
  }
  const format = sniffImageFormat(bytes);
  if (format === undefined || format !== info.format) return undefined;
  const header = readOwnHeader(bytes, format, name);
  if (header) return { kind: "encoded", ...header, bytes };
  if (!hasSize || !isOrientation(orientation) || typeof hasAlpha !== "boolean" || typeof isGray !== "boolean") {
    return undefined;
  }
  const resolution = isDpi(dpiX) && isDpi(dpiY) ? { x: dpiX, y: dpiY } : undefined;
  if (!resolution && (dpiX !== undefined || dpiY !== undefined)) return undefined;
  return {
    kind: "encoded",
    format,
    width,
    height,
    orientation,
    resolution,
    hasAlpha,
    isGray,
    isCmyk: info.isCmyk === true,
    bytes,
  };
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isSafeInteger(value) && value > 0;
}

function isColor(value: unknown): value is number {
  return typeof value === "number" && value === (value & 0xffffff);
}
