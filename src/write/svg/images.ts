// Images as data URIs that every viewer shows alike.
import type { Size } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { hasText, joinBytes, viewOf } from "../../base/bytes.ts";
import { deflate } from "../../host/zlib.ts";
import { isBlackAndWhite } from "../../raster/black-and-white.ts";
import { contentOf, decodeImage, type Image } from "../../image/image.ts";
import { pngFile } from "../png.ts";
import { eachRow, fewestSamples, plainJpeg, type Samples, uprightTransform } from "../vector/samples.ts";
import { toBase64 } from "../../host/base64.ts";
import { MARKER, START_OF_SCAN } from "../../image/jpeg.ts";

export interface EmbeddedImage extends Size {
  readonly uri: string;
  /** Turns its unit square upright. */
  readonly upright: Transform;
  readonly isBlackAndWhite: boolean;
}

/** Profiles, gamma, orientation and animation, which only some viewers heed. */
const UNSURE_CHUNKS = ["iCCP", "gAMA", "cHRM", "cICP", "eXIf", "acTL"];
const COLOR_TYPES = { 1: 0, 3: 2, 4: 6 };
const EXIF_MARKER = 0xe1;

export async function embedImage(image: Image): Promise<EmbeddedImage> {
  const jpeg = await plainJpeg(image);
  const content = contentOf(image);
  if (jpeg) {
    const { width, height, orientation, bytes } = jpeg;
    const uri = dataUri("jpeg", orientation === 1 ? bytes : withoutExif(bytes));
    return { uri, width, height, upright: uprightTransform(orientation), isBlackAndWhite: false };
  }
  const pixels = await decodeImage(image);
  const { width, height } = pixels;
  const isKept = content.kind === "encoded" && content.format === "png" && isPlainPng(content.bytes);
  const uri = dataUri("png", isKept ? content.bytes : await encodePng(await fewestSamples(pixels)));
  return { uri, width, height, upright: Transform.identity, isBlackAndWhite: await isBlackAndWhite(pixels) };
}

function dataUri(type: string, bytes: Uint8Array): string {
  return `data:image/${type};base64,${toBase64(bytes)}`;
}

/** Browsers heed the orientation and most other viewers do not, so it is taken out and applied as a transform. */
function withoutExif(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes);
  const kept = [bytes.subarray(0, 2)];
  let at = 2;
  while (at + 4 <= bytes.length && bytes[at] === MARKER && bytes[at + 1] !== START_OF_SCAN) {
    const end = at + (bytes[at + 1] === MARKER ? 1 : 2 + view.getUint16(at + 2));
    if (bytes[at + 1] !== EXIF_MARKER) kept.push(bytes.subarray(at, end));
    at = end;
  }
  return joinBytes([...kept, bytes.subarray(at)]);
}

function isPlainPng(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
    if (UNSURE_CHUNKS.some((type) => hasText(bytes, at + 4, type))) return false;
  }
  return true;
}

async function encodePng(samples: Samples): Promise<Uint8Array> {
  const { height, channels, bits, data } = samples;
  const stride = data.length / height;
  // Each row starts with its filter, which is none.
  const rows = new Uint8Array(data.length + height);
  await eachRow(samples, (y) => rows.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1));
  return pngFile(samples, bits, COLOR_TYPES[channels], await deflate(rows));
}
