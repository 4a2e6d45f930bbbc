// The orientation and resolution in the first directory of a TIFF structure, which is also what EXIF is.
import { isDpi, type Resolution } from "../base/page/resolution.ts";
import { hasText, viewOf } from "../base/bytes.ts";

/** How stored pixels are turned and mirrored, as EXIF numbers it. 1 is upright; 5 to 8 swap the sides. */
export type ExifOrientation = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

export interface Exif {
  readonly orientation: ExifOrientation;
  /** Along the stored axes. */
  readonly resolution: Resolution | undefined;
}

export const NO_EXIF: Exif = { orientation: 1, resolution: undefined };

const ORIENTATION = 274;
const X_RESOLUTION = 282;
const Y_RESOLUTION = 283;
const RESOLUTION_UNIT = 296;
const SHORT = 3;
const LONG = 4;
const RATIONAL = 5;
const INCH = 2;
const CENTIMETRE = 3;
const ENTRY_SIZE = 12;

/** Damaged tags count as absent, since the pixels may still be sound. */
export function readExif(bytes: Uint8Array): Exif {
  const tags = readNumericTags(hasText(bytes, 0, "Exif\0") ? bytes.subarray(6) : bytes);
  const orientation = tags.get(ORIENTATION);
  const unit = tags.get(RESOLUTION_UNIT) ?? INCH;
  const unitsPerInch = unit === INCH ? 1 : unit === CENTIMETRE ? 2.54 : 0;
  return {
    orientation: isOrientation(orientation) ? orientation : 1,
    resolution: fromDensity(tags.get(X_RESOLUTION) ?? 0, tags.get(Y_RESOLUTION) ?? 0, unitsPerInch),
  };
}

/** A TIFF structure that says only this, or none if there is nothing to say. */
export function writeExif({ orientation, resolution }: Exif): Uint8Array | undefined {
  if (orientation === 1 && !resolution) return undefined;
  const densities = resolution ? [[X_RESOLUTION, resolution.x], [Y_RESOLUTION, resolution.y]] : [];
  const firstEntry = 10;
  const firstValue = firstEntry + (1 + densities.length) * ENTRY_SIZE + 4;
  const bytes = new Uint8Array(firstValue + 8 * densities.length);
  const view = viewOf(bytes);
  const setEntry = (index: number, words: readonly number[]): void =>
    words.forEach((word, at) => view.setUint16(firstEntry + index * ENTRY_SIZE + 2 * at, word));
  bytes.set([0x4d, 0x4d, 0, 42, 0, 0, 0, 8, 0, 1 + densities.length]);
  setEntry(0, [ORIENTATION, SHORT, 0, 1, orientation]);
  densities.forEach(([tag, dpi], index) => {
    setEntry(1 + index, [tag, RATIONAL, 0, 1, 0, firstValue + 8 * index]);
    view.setUint32(firstValue + 8 * index, Math.round(dpi * 1000));
    view.setUint32(firstValue + 8 * index + 4, 1000);
  });
  return bytes;
}

export function isOrientation(value: unknown): value is ExifOrientation {
  return typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= 8;
}

/** The resolution of a file's density, if that is plausible. */
export function fromDensity(perUnitX: number, perUnitY: number, unitsPerInch: number): Resolution | undefined {
  // Whole dots a metre cannot say 300 dpi, only 299.9994, and the image would be placed a fraction too large.
  const [x, y] = [perUnitX * unitsPerInch, perUnitY * unitsPerInch].map((dpi) =>
    Math.abs(dpi - Math.round(dpi)) < 0.026 ? Math.round(dpi) : dpi
  );
  return isDpi(x) && isDpi(y) ? { x, y } : undefined;
}

function readNumericTags(bytes: Uint8Array): Map<number, number> {
  const tags = new Map<number, number>();
  const little = hasText(bytes, 0, "II*\0");
  if (bytes.length < 8 || !(little || hasText(bytes, 0, "MM\0*"))) return tags;
  const view = viewOf(bytes);
  const start = view.getUint32(4, little) + 2;
  if (start > bytes.length) return tags;
  const end = Math.min(bytes.length, start + view.getUint16(start - 2, little) * ENTRY_SIZE);
  for (let at = start; at + ENTRY_SIZE <= end; at += ENTRY_SIZE) {
    const tag = view.getUint16(at, little);
    const type = view.getUint16(at + 2, little);
    const value = type === SHORT ? view.getUint16(at + 8, little) : view.getUint32(at + 8, little);
    if (type === SHORT || type === LONG) tags.set(tag, value);
    else if (type === RATIONAL && value + 8 <= bytes.length) {
      tags.set(tag, view.getUint32(value, little) / view.getUint32(value + 4, little));
    }
  }
  return tags;
}
