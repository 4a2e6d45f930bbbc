// Reads an image with its mask. A JPEG stays a JPEG wherever the decoder alone can give its colours, and an image of
// one bit stays one bit.
import { checkImageSize, type EncodedImage, type ImageSource } from "../../image/content.ts";
import { rawImage } from "../../image/stored.ts";
import { jobLimits } from "../../base/limits.ts";
import type { MaskKind } from "../../record/values.ts";
import { type ColorSpace, deviceSpaceOf, GRAY, profiled, RGB } from "../color/spaces.ts";
import { expectSteps, STEPS } from "../file/meter.ts";
import type { Stream, Value } from "../file/objects.ts";
import { filtersOf, unfilter, type Unfiltered } from "../filters/decode.ts";
import { decodeFax, faxColumns } from "../filters/fax.ts";
import { decodeJbig2 } from "../filters/jbig2.ts";
import { decodeJpx } from "../filters/jpx.ts";
import type { Transfer } from "../color/transfer.ts";
import { swellingError } from "../filters/simple.ts";
import { Damage, isDamage, type Problems } from "../problems.ts";
import { type DecodedJpeg, prepareJpeg } from "./jpeg.ts";
import {
  componentsOf,
  darkerSample,
  defaultDecode,
  flatPixels,
  keyedAlpha,
  pixelsOf,
  type Samples,
  stencilOf,
  strideOf,
  twoTonesOf,
  withAlpha,
} from "./samples.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { crc32 } from "../../host/digest.ts";
import { type Color, parseColor } from "../../base/color/color.ts";
import { channelsIn } from "../color/channels.ts";

export interface Layer<Content> {
  readonly content: Content;
  /** How much of the image's height it has. The rest is lost, and left blank. */
  readonly share: number;
}

export interface PdfImage<Content = ImageSource> {
  readonly color: Layer<Content>;
  readonly mask?: Layer<Content> & { readonly kind: MaskKind };
}

export interface ImageReading {
  readonly problems: Problems;
  /** It is not for a stencil, whose ink has had it. */
  readonly transfer?: Transfer;
  /** Tells apart the default spaces that may be in force. */
  readonly defaults: string;
  /** Whether the page is to be drawn as vectors, where an image may be stored as it was packed. */
  readonly isRedrawn: boolean;
  spaceOf(value: Value): ColorSpace;
  /** It is undefined until the JPEG has been decoded, for which the page is read again. */
  decoded(stream: Stream, jpeg: EncodedImage): DecodedJpeg | undefined;
}

interface Plane {
  readonly samples: Samples;
  readonly space: ColorSpace;
  readonly decode: readonly number[];
  readonly share: number;
  /** A JPEG 2000 image may hold its own. `isMixed` says that the colours have been multiplied by it. */
  readonly opacity?: { readonly data: Uint8Array; readonly isMixed: boolean };
  /** The JPEG 2000 codestream of just these samples. */
  readonly codestream?: Uint8Array;
}

const DEPTHS = [1, 2, 4, 8, 16];

export function isStencil(stream: Stream): boolean {
  return stream.get("ImageMask") === true;
}

/**
 * `ink` is a stencil's colour. It is undefined if there is nothing to draw yet.
 *
 * @throws {Damage} If nothing of it can be read.
 */
export function readImage(stream: Stream, ink: Color, reading: ImageReading): PdfImage | undefined {
  if (isStencil(stream)) {
    const color = readStencil(stream, ink, reading);
    return color && { color };
  }
  const image = readColors(stream, reading);
  if (!image || !reading.transfer || image.color.content.kind === "encoded") return image;
  return { ...image, color: { ...image.color, content: reading.transfer.image(image.color.content) } };
}

/** Such an image does without the soft mask of the graphics state. */
export function hasOwnMask(stream: Stream): boolean {
  return !isStencil(stream) &&
    ((stream.stream("SMask") ?? stream.stream("Mask")) !== undefined || (stream.number("SMaskInData") ?? 0) > 0);
}

function readColors(stream: Stream, reading: ImageReading): PdfImage | undefined {
  const softMask = stream.stream("SMask");
  const key = softMask ? undefined : stream.numbers("Mask");
  const matte = softMask?.numbers("Matte");
  const plane = readPlane(stream, reading, !key && !matte && !reading.transfer);
  const mask = readMask(stream, reading, !matte);
  if (!plane) return undefined;
  if ("content" in plane) return { color: plane, mask };
  const { samples, space, decode, share, opacity } = plane;
  if (opacity && !mask) {
    const pixels = withAlpha(pixelsOf(samples, space, decode), opacity.data, opacity.isMixed ? [] : undefined);
    return { color: { content: rawImage(pixels), share } };
  }
  const isTwoTone = samples.components === 1 && samples.bits === 1;
  const isMaskAlike = mask?.content.kind === "raw" && mask.content.isGray && mask.share === share &&
    mask.content.width === samples.width && mask.content.height === samples.height;
  const alpha = key ? keyedAlpha(samples, key) : isMaskAlike && !isTwoTone ? mask.content.data : undefined;
  if (!alpha) return { color: layerOf(plane), mask };
  const pixels = withAlpha(pixelsOf(samples, space, decode), alpha, matte && channelsIn(space, matte));
  return { color: { content: rawImage(pixels), share } };
}

function readMask(image: Stream, reading: ImageReading, mayStayEncoded: boolean): PdfImage["mask"] {
  const mask = image.stream("SMask") ?? image.stream("Mask");
  if (!mask) return undefined;
  try {
    // A `Mask` that is no stencil is meant as a soft one: it shows the image where it is white.
    if (!image.stream("SMask") && isStencil(mask)) {
      const stencil = readStencil(mask, parseColor("black"), reading);
      return stencil && { ...stencil, kind: "alpha" };
    }
    const plane = readPlane(mask, { ...reading, spaceOf: () => GRAY }, mayStayEncoded);
    const layer = plane && ("content" in plane ? plane : layerOf(plane));
    return !layer || isOpaque(layer) ? undefined : { ...layer, kind: "luminance" };
  } catch (error) {
    if (!isDamage(error)) throw error;
    reading.problems.damaged("an image's mask cannot be read");
  }
}

function isOpaque({ content, share }: Layer<ImageSource>): boolean {
  if (content.kind !== "raw" || share < 1) return false;
  for (let at = 0; at < content.data.length; at++) if (content.data[at] !== 255) return false;
  return true;
}

function layerOf({ samples, space, decode, share, codestream }: Plane): Layer<ImageSource> {
  if (samples.components === 1 && samples.bits === 1) return { content: twoTonesOf(samples, space, decode), share };
  const jpx = codestream && !space.inks && { codestream: new Uint8Array(codestream), checksum: crc32(samples.data) };
  return { content: { ...rawImage(pixelsOf(samples, space, decode)), jpx: jpx || undefined }, share };
}

function readStencil(stream: Stream, ink: Color, reading: ImageReading): Layer<ImageSource> | undefined {
  const plane = readPlane(stream, { ...reading, spaceOf: () => GRAY }, false) as Plane | undefined;
  if (!plane) return undefined;
  const { samples, decode, share } = plane;
  if (samples.bits === 1) return { content: stencilOf(samples, decode[0] > decode[1] ? 1 : 0, ink), share };
  // Some writers give a stencil more bits, or save it as a JPEG.
  const alpha = pixelsOf(samples, plane.space, decode.toReversed());
  return { content: rawImage(withAlpha(flatPixels(samples, ink), alpha.data)), share };
}

function readPlane(
  stream: Stream,
  reading: ImageReading,
  mayStayEncoded: boolean,
): Plane | Layer<ImageSource> | undefined {
  if (filtersOf(stream).at(-1) === "JPXDecode") return readJpx(stream, reading);
  const { width, height } = sizeOf(stream);
  if (!(width >= 1 && height >= 1)) throw new Damage("an image has no size");
  checkImageSize({ width, height }, "in the PDF");
  checkRoomFor(stream, width * height, reading);
  const unfiltered = unfilter(stream);
  if (unfiltered.codec === "DCTDecode") return readJpeg(stream, unfiltered, reading, mayStayEncoded);
  const isFax = unfiltered.codec === "CCITTFaxDecode";
  const isJbig2 = unfiltered.codec === "JBIG2Decode";
  if (unfiltered.codec !== undefined && !isFax && !isJbig2) throw new Damage("an image is packed in an unknown way");
  const space = stream.get("ColorSpace") === null ? GRAY : reading.spaceOf(stream.get("ColorSpace"));
  const bits = isFax || isJbig2 || isStencil(stream) ? 1 : stream.number("BitsPerComponent") ?? 1;
  if (!DEPTHS.includes(bits) || space.isPattern) throw new Damage("an image cannot be read");
  if (space.isInvisible) return undefined;
  const shape = { width, height, components: space.components, bits };
  const decode = decodeOf(stream, space, bits);
  if (isJbig2) {
    const scan = decodeJbig2(unfiltered.bytes, unfiltered.parameters!, shape);
    if (!scan.isWhole) reading.problems.damaged("a scanned image is cut short");
    return planeOf(shape, scan.data, space, decode, reading.problems);
  }
  // Bytes that no filter made are the file's own.
  const isBorrowed = filtersOf(stream).every((name) => name === "Crypt");
  const bytes = isBorrowed ? new Uint8Array(unfiltered.bytes) : unfiltered.bytes;
  if (!isFax) return planeOf(shape, bytes, space, decode, reading.problems);
  const parameters = unfiltered.parameters!;
  checkImageSize({ width: faxColumns(parameters), height }, "in the PDF");
  // The bits of the ink are set, and the decoding is turned about to suit. A colour key needs the samples as they are.
  const ink = stream.numbers("Mask") || space.components !== 1 ? 1 : darkerSample(space, decode);
  const black = parameters.get("BlackIs1") === true ? 1 : 0;
  const fax = decodeFax(bytes, parameters, height, ink === black ? "black" : "white");
  if (!fax.isWhole) reading.problems.damaged("a scanned image cannot be unpacked");
  const data = restride(fax.data, fax.stride, strideOf(shape));
  return { samples: { ...shape, data }, space, decode: ink === 0 ? decode.toReversed() : decode, share: 1 };
}

/** Refuses, before they are unpacked, samples that cannot be. */
function checkRoomFor(stream: Stream, pixels: number, reading: ImageReading): void {
  const last = filtersOf(stream).at(-1);
  if (last === undefined || last === "DCTDecode") return;
  const components = stream.get("ColorSpace") === null ? 1 : reading.spaceOf(stream.get("ColorSpace")).components;
  const bytes = pixels * components * Math.min(16, stream.number("BitsPerComponent") ?? 1) / 8;
  if (bytes > jobLimits().unpackedBytes) throw swellingError();
  expectSteps(bytes * STEPS.unpackedByte);
}

function readJpeg(
  stream: Stream,
  { bytes, parameters }: Unfiltered,
  reading: ImageReading,
  mayStayEncoded: boolean,
): Plane | Layer<ImageSource> | undefined {
  const stated = stream.get("ColorSpace") === null ? undefined : reading.spaceOf(stream.get("ColorSpace"));
  if (stated?.isInvisible) return undefined;
  const requested = { height: stream.number("Height")!, colorTransform: parameters!.number("ColorTransform") };
  const file = prepareJpeg(bytes, { ...requested, profile: stated?.profile });
  const { components, bits, isHuffmanDct } = file.jpeg!;
  if (bits !== 8) throw new Damage(`a JPEG image has ${bits} bits a sample, where PDF allows only 8`);
  const space = stated?.components === components ? stated : deviceSpaceOf(components)!;
  const decode = decodeOf(stream, space, bits);
  const isPlain = (space === GRAY || space === RGB || space.profile) && decode.every((end, at) => end === at % 2);
  if (isPlain && mayStayEncoded && isHuffmanDct) return { content: file, share: 1 };
  const decoded = reading.decoded(stream, file);
  if (!decoded) return undefined;
  if (!decoded.isWhole) reading.problems.damaged("a JPEG image cannot be decoded in full");
  const shape = { width: file.width, height: file.height, components, bits };
  return planeOf(shape, decoded.data.slice(), space, decode, reading.problems);
}

/** The file has its own size and depth, and its own colours unless the PDF says otherwise. */
function readJpx(stream: Stream, reading: ImageReading): Plane | undefined {
  const stated = stream.get("ColorSpace") === null && !isStencil(stream)
    ? undefined
    : reading.spaceOf(stream.get("ColorSpace"));
  if (stated?.isInvisible) return undefined;
  if (stated?.isPattern) throw new Damage("an image cannot be read");
  const { colors, codestream, ...image } = decodeJpx(unfilter(stream).bytes, stated !== undefined && !stated.ranges);
  const device = deviceSpaceOf(colors.components)!;
  const fits = stated && stated.components <= image.components;
  const space = fits ? stated : colors.profile ? profiled(device, colors.profile) : device;
  const all = { ...image, bits: 8 };
  const inData = image.components > space.components ? stream.number("SMaskInData") ?? 0 : 0;
  return {
    samples: componentsOf(all, 0, space.components),
    space,
    decode: space.ranges ? decodeOf(stream, space, 8) : defaultDecode(space, 8),
    share: 1,
    codestream: reading.isRedrawn && image.components === space.components ? codestream : undefined,
    opacity: inData > 0 ? { data: componentsOf(all, space.components, 1).data, isMixed: inData === 2 } : undefined,
  };
}

function decodeOf(stream: Stream, space: ColorSpace, bits: number): readonly number[] {
  const defaults = defaultDecode(space, bits);
  const stated = stream.numbers("Decode") ?? [];
  return stated.length >= defaults.length ? stated.slice(0, defaults.length) : defaults;
}

function planeOf(
  shape: Omit<Samples, "data">,
  bytes: Uint8Array,
  space: ColorSpace,
  decode: readonly number[],
  problems: Problems,
): Plane {
  const stride = strideOf(shape);
  const height = Math.min(shape.height, Math.floor(bytes.length / stride));
  if (height === 0) throw new Damage("an image cannot be unpacked");
  if (height < shape.height) problems.damaged("an image is cut short");
  const data = bytes.subarray(0, stride * height);
  return { samples: { ...shape, height, data }, space, decode, share: height / shape.height };
}

function restride(data: Uint8Array, from: number, to: number): Uint8Array {
  if (from === to) return data;
  const rows = data.length / from;
  const moved = new Uint8Array(rows * to);
  for (let row = 0; row < rows; row++) moved.set(data.subarray(row * from, row * from + Math.min(from, to)), row * to);
  return moved;
}

export function sizeOf(image: Stream): Size {
  return { width: Math.floor(image.number("Width") ?? 0), height: Math.floor(image.number("Height") ?? 0) };
}
