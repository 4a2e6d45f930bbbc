// A PDF's JPEGs, made fit for the native decoder. A PDF heeds neither a JPEG's own profile nor its turn.
import { InputError } from "../../base/errors.ts";
import { loadSharp } from "../../host/sharp.ts";
import { checkImageSize, type EncodedImage } from "../../image/content.ts";
import { forgivingly } from "../../image/decode.ts";
import { hasZeroedStretch, MARKER, readJpegHeader, START_OF_SCAN } from "../../image/jpeg.ts";
import { Damage } from "../problems.ts";
import { indexOfText, joinBytes, latin1, latin1Text } from "../../base/bytes.ts";

export interface JpegOptions {
  /** For a file that leaves its height to the end. */
  readonly height: number;
  /** PDF's `ColorTransform`, which counts unless the file has its own. */
  readonly colorTransform: number | undefined;
  readonly profile: Uint8Array | undefined;
}

/** Samples as the file has them, which are not yet colours. */
export interface DecodedJpeg {
  readonly data: Uint8Array;
  readonly isWhole: boolean;
}

const START_OF_IMAGE = Uint8Array.of(MARKER, 0xd8);
const FRAMES = [0xc0, 0xc1, 0xc2];
const JFIF = 0xe0;
const EXIF = 0xe1;
const PROFILE = 0xe2;
const ADOBE = 0xee;
const PROFILE_PART = 65_000;
const NAME = "in the PDF";

/** @throws {Damage} If it has no header. */
export function prepareJpeg(given: Uint8Array, requested: JpegOptions): EncodedImage {
  const { segments, scan } = split(given);
  const hasAdobe = segments.some((segment) => segment[1] === ADOBE);
  const added = profileSegments(requested.profile ?? new Uint8Array());
  const isUntransformed = !hasAdobe && requested.colorTransform === 0;
  if (isUntransformed) added.push(segmentOf(ADOBE, "Adobe", [0, 100, 0, 0, 0, 0, 0]));
  // The decoder would believe a JFIF marker before Adobe's.
  const dropped = hasAdobe || isUntransformed ? [JFIF, EXIF, PROFILE] : [EXIF, PROFILE];
  const kept = segments.filter((segment) => !dropped.includes(segment[1]));
  const parts = [START_OF_IMAGE, ...added, ...kept.map((segment) => withHeight(segment, requested.height)), scan];
  const bytes = joinBytes(parts);
  try {
    const header = readJpegHeader(bytes, NAME);
    checkImageSize(header, NAME);
    return { kind: "encoded", ...header, bytes };
  } catch (error) {
    throw error instanceof InputError ? new Damage("a JPEG image cannot be read") : error;
  }
}

/** @throws {InputError} If the decoder is missing. */
export async function decodeJpeg({ bytes, jpeg }: EncodedImage): Promise<DecodedJpeg> {
  const sharp = await loadSharp();
  const isCmyk = jpeg!.components === 4;
  const space = isCmyk ? "cmyk" : jpeg!.components === 1 ? "b-w" : "srgb";
  let isWhole = !hasZeroedStretch(bytes);
  const decoded = await forgivingly((failOn) => {
    const pipeline = sharp(bytes, { failOn, limitInputPixels: false, ignoreIcc: true });
    return pipeline.pipelineColourspace(space).toColourspace(space).raw().toBuffer();
  }, () => {
    isWhole = false;
  });
  const data = new Uint8Array(decoded ?? []);
  // The decoder inverts inks, as Adobe's files need. In a PDF that is left to the image's `Decode`.
  for (let at = 0; isCmyk && at < data.length; at++) data[at] ^= 255;
  return { data, isWhole };
}

function split(given: Uint8Array): { segments: Uint8Array[]; scan: Uint8Array } {
  const segments: Uint8Array[] = [];
  let at = indexOfText(given, latin1Text(START_OF_IMAGE)) + START_OF_IMAGE.length;
  while (at + 4 <= given.length && !(given[at] === MARKER && given[at + 1] === START_OF_SCAN)) {
    const marker = given[at + 1];
    const hasLength = given[at] === MARKER && marker >= 0xc0 && marker < MARKER && !(marker >= 0xd0 && marker <= 0xd9);
    const end = hasLength ? at + 2 + (given[at + 2] << 8 | given[at + 3]) : at + 1;
    if (hasLength) segments.push(given.subarray(at, end));
    at = end;
  }
  return { segments, scan: given.subarray(at) };
}

function withHeight(segment: Uint8Array, height: number): Uint8Array {
  if (!FRAMES.includes(segment[1]) || segment[5] + segment[6] !== 0) return segment;
  return Uint8Array.from(segment, (byte, at) => at === 5 ? height >> 8 : at === 6 ? height : byte);
}

function profileSegments(profile: Uint8Array): Uint8Array[] {
  const count = Math.ceil(profile.length / PROFILE_PART);
  return Array.from({ length: count }, (_, index) => {
    const part = profile.subarray(index * PROFILE_PART, (index + 1) * PROFILE_PART);
    return segmentOf(PROFILE, "ICC_PROFILE\0", [index + 1, count, ...part]);
  });
}

function segmentOf(marker: number, name: string, data: readonly number[]): Uint8Array {
  const length = 2 + name.length + data.length;
  return joinBytes([Uint8Array.of(MARKER, marker, length >> 8, length), latin1(name), Uint8Array.from(data)]);
}
