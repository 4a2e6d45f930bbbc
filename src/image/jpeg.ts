// Reads the segments of a JPEG that come before its pixels.
import type { Resolution } from "../base/page/resolution.ts";
import { damagedImage, type ImageHeader, type JpegDetails } from "./content.ts";
import { type Exif, fromDensity, NO_EXIF, readExif } from "./exif.ts";
import { hasText, indexOfText, latin1Text, viewOf } from "../base/bytes.ts";

export const MARKER = 0xff;
export const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;
const APP0 = 0xe0;
const APP1 = 0xe1;
const APP2 = 0xe2;
const APP14 = 0xee;
const BASELINE = 0xc0;
const PROGRESSIVE = 0xc2;
const HUFFMAN_TABLES = 0xc4;
const FIRST_AC_TABLE = 0x10;
/** A table's class and number, then how many codes it has of each length. */
const TABLE_HEAD = 17;
/** One sector of a disk. */
const MIN_ZEROS = 512;
const LAST_FRAME = 0xcf;
/** Markers among the frame markers' numbers that start tables instead. */
const NOT_FRAMES = [0xc4, 0xc8, 0xcc];
/** By JFIF's density unit: none, inches, centimetres. */
const UNITS_PER_INCH = [0, 1, 2.54];

interface Segments {
  frame?: { readonly marker: number; readonly data: Uint8Array };
  density?: Resolution;
  exif?: Exif;
  adobeTransform?: number;
  /** The first part of the ICC profile, which has its description. */
  profile?: Uint8Array;
  scanStart?: number;
  zerosEndBlocks?: boolean;
}

export function readJpegHeader(bytes: Uint8Array, name: string): ImageHeader {
  const { frame, density, exif = NO_EXIF, adobeTransform, profile, scanStart } = readSegments(bytes);
  if (!frame || frame.data.length < 6 || scanStart === undefined) throw damagedImage(name, "it ends before its pixels");
  const view = viewOf(frame.data);
  const height = view.getUint16(1);
  const width = view.getUint16(3);
  const components = frame.data[5];
  if (width === 0 || height === 0 || ![1, 3, 4].includes(components)) {
    throw damagedImage(name, "its JPEG header makes no sense");
  }
  const isNamedRgb = String.fromCharCode(frame.data[6], frame.data[9], frame.data[12]) === "RGB";
  const jpeg: JpegDetails = {
    components,
    bits: frame.data[0],
    progressive: (frame.marker & 3) === (PROGRESSIVE & 3),
    isHuffmanDct: frame.marker <= PROGRESSIVE,
    colorTransform: adobeTransform === undefined
      ? components === 3 && !isNamedRgb
      : components > 1 && adobeTransform > 0,
    adobeTransform,
    inverted: components === 4 && adobeTransform !== undefined,
    hasOtherProfile: profile !== undefined && !isSrgbProfile(profile),
    isComplete: hasEnd(bytes, scanStart),
  };
  const { orientation } = exif;
  const resolution = density ?? exif.resolution;
  return { format: "jpeg", width, height, orientation, resolution, hasAlpha: false, isGray: components === 1, jpeg };
}

/**
 * Whether a stretch of its data is zeros, as a bad disk or an unfinished download leaves. The decoder often reads on.
 * A sound file has such a stretch only where it is flat, and then only if zeros are its code for "end of block".
 */
export function hasZeroedStretch(bytes: Uint8Array): boolean {
  const { frame, scanStart, zerosEndBlocks } = readSegments(bytes);
  if (frame?.marker !== BASELINE || zerosEndBlocks) return false;
  const scan = bytes.subarray(scanStart);
  const zeros = findZeros(scan);
  return zeros >= 0 && indexOfText(scan.subarray(0, zeros), String.fromCharCode(MARKER, END_OF_IMAGE)) < 0;
}

/** Where the first long stretch of zeros starts, or -1. It looks at one byte in a stretch's length, so it is quick. */
function findZeros(bytes: Uint8Array): number {
  for (let probe = 0; probe < bytes.length; probe += MIN_ZEROS) {
    if (bytes[probe] !== 0) continue;
    let start = probe;
    while (bytes[start - 1] === 0) start--;
    let end = probe;
    while (end - start < MIN_ZEROS && bytes[end] === 0) end++;
    if (end - start >= MIN_ZEROS) return start;
  }
  return -1;
}

/** Whether the first table for the brightness's AC coefficients gives its shortest code to "end of block". */
function startsWithEndOfBlock(tables: Uint8Array): boolean {
  for (let at = 0; at + TABLE_HEAD < tables.length;) {
    if (tables[at] === FIRST_AC_TABLE) return tables[at + TABLE_HEAD] === 0;
    at += tables.subarray(at + 1, at + TABLE_HEAD).reduce((sum, count) => sum + count, TABLE_HEAD);
  }
  return false;
}

function readSegments(bytes: Uint8Array): Segments {
  const found: Segments = {};
  const view = viewOf(bytes);
  for (let at = 2; at + 4 <= bytes.length;) {
    const marker = bytes[at + 1];
    // Decoders skip padding and stray bytes between segments, and markers that stand alone.
    if (bytes[at] !== MARKER || marker === MARKER || marker < BASELINE || (marker >= 0xd0 && marker <= END_OF_IMAGE)) {
      at++;
      continue;
    }
    if (marker === START_OF_SCAN) return { ...found, scanStart: at };
    const end = at + 2 + view.getUint16(at + 2);
    const data = bytes.subarray(at + 4, end);
    if (marker <= LAST_FRAME && !NOT_FRAMES.includes(marker)) found.frame ??= { marker, data };
    else if (marker === HUFFMAN_TABLES) found.zerosEndBlocks ||= startsWithEndOfBlock(data);
    else if (marker === APP0 && hasText(data, 0, "JFIF\0") && data.length >= 12) {
      found.density ??= fromDensity(view.getUint16(at + 12), view.getUint16(at + 14), UNITS_PER_INCH[data[7]] ?? 0);
    } else if (marker === APP1 && hasText(data, 0, "Exif\0")) found.exif ??= readExif(data);
    else if (marker === APP2 && hasText(data, 0, "ICC_PROFILE\0")) found.profile ??= data.subarray(14);
    else if (marker === APP14 && hasText(data, 0, "Adobe")) found.adobeTransform = data[11];
    at = end;
  }
  return found;
}

/** Goes by the profile's description. A wrong "no" only costs a decode. */
function isSrgbProfile(profile: Uint8Array): boolean {
  const TAG_COUNT = 128;
  const TAG_SIZE = 12;
  if (profile.length < TAG_COUNT + 4) return false;
  const view = viewOf(profile);
  const end = Math.min(profile.length, TAG_COUNT + 4 + view.getUint32(TAG_COUNT) * TAG_SIZE);
  for (let at = TAG_COUNT + 4; at + TAG_SIZE <= end; at += TAG_SIZE) {
    if (!hasText(profile, at, "desc")) continue;
    const start = view.getUint32(at + 4);
    const size = Math.min(view.getUint32(at + 8), 512);
    // Without its zeros, UTF-16 reads as ASCII does.
    const description = latin1Text(profile.subarray(start, start + size).filter((byte) => byte !== 0));
    return description.includes("sRGB") && !/linear|g10/i.test(description);
  }
  return false;
}

/** Searches from the back, since some cameras add data of their own after the image. */
function hasEnd(bytes: Uint8Array, scanStart: number): boolean {
  for (let at = bytes.lastIndexOf(END_OF_IMAGE); at > scanStart; at = bytes.lastIndexOf(END_OF_IMAGE, at - 1)) {
    if (bytes[at - 1] === MARKER) return true;
  }
  return false;
}
