// Cuts an image's file down to what decoding needs. A photo also says where it was taken and by whom, and may carry a
// thumbnail from before it was cropped, or a video clip. Each format is cut by a list of what stays.
import { crc32 } from "../host/digest.ts";
import { hasText, joinBytes, latin1, viewOf } from "../base/bytes.ts";
import { withoutAvifMetadata } from "./avif.ts";
import { readExif, writeExif } from "./exif.ts";
import { sniffImageFormat } from "./header.ts";
import { TiffFile } from "./tiff-pages.ts";

const JPEG = { marker: 0xff, app0: 0xe0, app1: 0xe1, app2: 0xe2, app14: 0xee, scan: 0xda, end: 0xd9 } as const;
/** A JFIF segment, from its marker up to the size of its thumbnail. */
const JFIF_HEAD = 16;
const PNG_CHUNKS = ["IHDR", "PLTE", "tRNS", "IDAT", "IEND", "iCCP", "gAMA", "cHRM", "sRGB", "sBIT", "cICP", "pHYs"];
const WEBP_CHUNKS = ["VP8X", "ICCP", "ANIM", "ALPH", "ANMF", "VP8 ", "VP8L"];
/** The bits of a VP8X chunk that announce EXIF and XMP. */
const WEBP_HAS_METADATA = 0b1100;
const GIF = { extension: 0x21, graphicControl: 0xf9, image: 0x2c, end: 0x3b } as const;

/**
 * The same pixels, colours, orientation and resolution, and nothing else. Of several frames or pages, the first stays.
 * Bytes that are no image are given back as they are.
 *
 * @throws {InputError} If they are a TIFF whose directory is damaged.
 */
export function withoutMetadata(bytes: Uint8Array, name = "in the job"): Uint8Array {
  switch (sniffImageFormat(bytes)) {
    case "jpeg":
      return join(jpegParts(bytes), bytes);
    case "png":
      return join(pngParts(bytes), bytes);
    case "gif":
      return join(gifParts(bytes), bytes);
    case "webp":
      return bareWebp(bytes);
    case "tiff":
      return new TiffFile(bytes, name).bareFirstPage();
    case "avif":
      return withoutAvifMetadata(bytes);
    case undefined:
      return bytes;
  }
}

/** A file that loses nothing is not copied. */
function join(parts: Iterable<Uint8Array>, whole: Uint8Array): Uint8Array {
  const list = [...parts];
  const isWhole = list.every(({ buffer }) => buffer === whole.buffer) &&
    list.reduce((length, part) => length + part.length, 0) === whole.length;
  return isWhole ? whole : joinBytes(list);
}

function* jpegParts(bytes: Uint8Array): Generator<Uint8Array> {
  const view = viewOf(bytes);
  let hasExif = false;
  yield bytes.subarray(0, 2);
  for (let at = nextMarker(bytes, 2); at < bytes.length;) {
    const marker = bytes[at + 1];
    if (marker === JPEG.end) return yield bytes.subarray(at, at + 2);
    if (at + 4 > bytes.length) return;
    const end = at + 2 + view.getUint16(at + 2);
    const next = nextMarker(bytes, end);
    const segment = bytes.subarray(at, marker === JPEG.scan ? next : end);
    const is = (app: number, label: string): boolean => marker === app && hasText(segment, 4, label);
    if (marker < JPEG.app0 || is(JPEG.app2, "ICC_PROFILE\0") || is(JPEG.app14, "Adobe")) yield segment;
    else if (is(JPEG.app0, "JFIF\0")) {
      const hasThumbnail = segment.length > JFIF_HEAD + 2;
      yield hasThumbnail ? jpegSegment(marker, [...segment.subarray(4, JFIF_HEAD), 0, 0]) : segment;
    } else if (is(JPEG.app1, "Exif\0") && !hasExif) {
      hasExif = true;
      const exif = writeExif(readExif(segment.subarray(4)));
      if (exif) yield jpegSegment(marker, [...latin1("Exif\0\0"), ...exif]);
    }
    at = next;
  }
}

/** Passes over a scan's data, in which a marker's first byte is followed by a zero or starts a restart marker. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(JPEG.marker, from); at >= 0; at = bytes.indexOf(JPEG.marker, at + 1)) {
    const code = bytes[at + 1];
    if (code >= 0xc0 && code !== JPEG.marker && (code < 0xd0 || code >= JPEG.end)) return at;
  }
  return bytes.length;
}

function jpegSegment(marker: number, data: readonly number[]): Uint8Array {
  return Uint8Array.of(JPEG.marker, marker, 0, data.length + 2, ...data);
}

function* pngParts(bytes: Uint8Array): Generator<Uint8Array> {
  const view = viewOf(bytes);
  let hasPixels = false;
  yield bytes.subarray(0, 8);
  for (let at = 8; at + 8 <= bytes.length; at += 12 + view.getUint32(at)) {
    const chunk = bytes.subarray(at, at + 12 + view.getUint32(at));
    if (PNG_CHUNKS.some((type) => hasText(chunk, 4, type))) yield chunk;
    if (hasText(chunk, 4, "IEND")) return;
    hasPixels ||= hasText(chunk, 4, "IDAT");
    const exif = !hasPixels && hasText(chunk, 4, "eXIf") && writeExif(readExif(chunk.subarray(8, -4)));
    if (!exif) continue;
    const bare = Uint8Array.of(0, 0, 0, exif.length, ...chunk.subarray(4, 8), ...exif, 0, 0, 0, 0);
    viewOf(bare).setUint32(bare.length - 4, crc32(bare.subarray(4, -4)));
    yield bare;
  }
}

function* gifParts(bytes: Uint8Array): Generator<Uint8Array> {
  const paletteBytes = (flags: number): number => flags & 0x80 ? 6 << (flags & 7) : 0;
  const afterBlocks = (start: number): number => {
    let at = start;
    while (bytes[at] > 0) at += 1 + bytes[at];
    return at + 1;
  };
  let at = 13 + paletteBytes(bytes[10]);
  yield bytes.subarray(0, at);
  for (; bytes[at] === GIF.extension; at = afterBlocks(at + 2)) {
    if (bytes[at + 1] === GIF.graphicControl) yield bytes.subarray(at, afterBlocks(at + 2));
  }
  if (bytes[at] !== GIF.image) return;
  yield bytes.subarray(at, afterBlocks(at + 11 + paletteBytes(bytes[at + 9])));
  yield Uint8Array.of(GIF.end);
}

/** The orientation and resolution go too. Whoever stores a WebP stores those beside it. */
function bareWebp(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes);
  const parts = [bytes.subarray(0, 12)];
  for (let at = 12; at + 8 <= bytes.length;) {
    const size = view.getUint32(at + 4, true);
    const chunk = bytes.subarray(at, at + 8 + size + size % 2);
    if (WEBP_CHUNKS.some((type) => hasText(chunk, 0, type))) parts.push(chunk);
    if (["ANMF", "VP8 ", "VP8L"].some((type) => hasText(chunk, 0, type))) break;
    at += chunk.length;
  }
  const bare = joinBytes(parts);
  viewOf(bare).setUint32(4, bare.length - 8, true);
  if (hasText(bare, 12, "VP8X")) bare[20] &= ~WEBP_HAS_METADATA;
  return bare;
}
