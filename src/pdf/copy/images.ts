// The images of a page that is being copied: whether they are whole, and the parts of them that a crop leaves.
import { InputError } from "../../base/errors.ts";
import { contains, intersect, type Rect, type Size } from "../../base/geometry/rect.ts";
import { cellsUnder, LARGE_PIXEL, type Region } from "../../base/geometry/region.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { checkImageSize, type EncodedImage } from "../../image/content.ts";
import { forgivingly } from "../../image/decode.ts";
import { hasZeroedStretch, readJpegHeader } from "../../image/jpeg.ts";
import { deflate } from "../../host/zlib.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { loadSharp } from "../../host/sharp.ts";
import { type Entry, resolve, Stream, type Value, withEntries } from "../file/objects.ts";
import { filtersOf, unfilter } from "../filters/decode.ts";
import { decodeFax, faxColumns } from "../filters/fax.ts";
import { decodeJbig2 } from "../filters/jbig2.ts";
import { decodeJpx } from "../filters/jpx.ts";
import { decodeJpeg, prepareJpeg } from "../images/jpeg.ts";
import { isStencil, sizeOf } from "../images/read.ts";
import { componentsOf, type Samples, strideOf } from "../images/samples.ts";
import { Damage, isDamage, type Problems, Unsupported } from "../problems.ts";
import { encodeJpeg } from "../../image/encode-jpeg.ts";

/** Samples whose rows may be padded, and may stop short. */
interface Plane extends Samples {
  readonly stride: number;
}

type Damaged = Pick<Problems, "damaged">;

/** What an inline image calls the colour spaces. */
const SHORT_SPACES = new Map(Object.entries({ G: "DeviceGray", RGB: "DeviceRGB", CMYK: "DeviceCMYK", I: "Indexed" }));
/** The side to which a JPEG is shrunk while it is checked, which lets the decoder skip most of its work. */
const GLANCE = 8;
/** To check such an image would take longer than all the rest of a copy. */
const SLOW_CODECS = ["JPXDecode", "JBIG2Decode"];
const ROWS_PER_YIELD = 128;
const NAME = "in the PDF";

/**
 * The box, in its unit square, of the whole pixels of an image that show. It is undefined if nothing can be cut.
 *
 * @throws {Unsupported} If it is packed in a way that Platen cannot undo.
 */
export function visiblePart(image: Stream, visible: Region, { a, b, c, d }: Transform): Rect | undefined {
  const size = sizeOf(image);
  if (!(size.width >= 1 && size.height >= 1)) return undefined;
  const toPixels = pixelsOf(size);
  const margin = Math.max(Math.hypot(a, b) / size.width, Math.hypot(c, d) / size.height) > LARGE_PIXEL ? 1 : 0;
  const whole = { x: 0, y: 0, ...size };
  const part = intersect(whole, cellsUnder(toPixels.mapRect(visible.box), margin));
  if (contains(part, whole) && visible.isBox && masksOf(image).length === 0) return undefined;
  for (const plane of [image, ...masksOf(image).map(([, mask]) => mask)]) checkCodec(plane);
  return toPixels.invert()!.mapRect(part);
}

/** `box` and `visible` are in the image's unit square. `space` is its colour space, without any name of a resource. */
export async function cutImage(
  image: Stream,
  { box, visible, space, components }: { box: Rect; visible: Region; space: Entry; components: number },
  problems: Damaged,
): Promise<Stream> {
  const cut = await cutPlane(image, components, box, visible, problems);
  cut.entries.set("Subtype", "Image").set("ColorSpace", space);
  for (const [key, mask] of masksOf(image)) {
    // A colour that was mixed into the edges needs a mask of the image's own size.
    const size = mask.entries.has("Matte") ? sizeOf(cut) : undefined;
    cut.entries.set(key, await cutPlane(mask, 1, box, visible, problems, size));
  }
  return cut;
}

/** An image's colour space as an image outside the content would state it. */
export function fullSpace(given: Entry | undefined, named: (name: string) => Value): Entry {
  const space = resolve(given);
  if (typeof space === "string") return SHORT_SPACES.get(space) ?? (space.startsWith("Device") ? space : named(space));
  const isInline = Array.isArray(given) && (given[0] === "I" || given[0] === "Indexed");
  return isInline ? ["Indexed", fullSpace(given[1], named), ...given.slice(2)] : given ?? null;
}

/** Whether a JPEG has its end, and no stretch of zeros that shows without decoding it. */
export function looksWhole(jpeg: Uint8Array): boolean {
  try {
    return readJpegHeader(jpeg, NAME).jpeg!.isComplete && !hasZeroedStretch(jpeg);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Unpacks an image only to find what a raster would: a clause for each thing that is wrong with it. */
export async function findDamage(image: Stream, components: number): Promise<string[]> {
  const found: string[] = [];
  const codec = filtersOf(image).at(-1) ?? "";
  try {
    if (codec === "DCTDecode") {
      const { bytes, jpeg } = jpegOf(image);
      const sharp = await loadSharp().catch(() => undefined);
      if (!sharp || !isCommon(jpeg!)) return found;
      await forgivingly(
        (failOn) =>
          sharp(bytes, { failOn, limitInputPixels: false, ignoreIcc: true }).resize(GLANCE, GLANCE, {
            fit: "fill",
            kernel: "nearest",
          }).raw().toBuffer(),
        () => found.push("an image cannot be decoded in full"),
      );
    } else if (!SLOW_CODECS.includes(codec)) await planeOf(image, components, { damaged: (what) => found.push(what) });
  } catch (error) {
    if (!isDamage(error)) throw error;
    found.push(error.message);
  }
  return found;
}

function masksOf(image: Stream): [string, Stream][] {
  return ["SMask", "Mask"].flatMap((key) => image.stream(key) ? [[key, image.stream(key)!]] : []);
}

function isIndexed(image: Stream): boolean {
  return image.list("ColorSpace")[0] === "Indexed";
}

/** From the unit square, whose first row is at the top. */
function pixelsOf({ width, height }: Size): Transform {
  return new Transform(width, 0, 0, -height, 0, height);
}

function checkCodec(image: Stream): void {
  const codec = filtersOf(image).at(-1) ?? "";
  if (codec === "JPXDecode" && (image.get("ColorSpace") === null || image.number("SMaskInData"))) {
    throw new Unsupported("a JPEG 2000 image with colours or a mask of its own");
  }
  if (codec === "DCTDecode" && !isCommon(jpegOf(image).jpeg!)) throw new Unsupported("a rare kind of JPEG image");
}

function isCommon({ bits, isHuffmanDct }: NonNullable<EncodedImage["jpeg"]>): boolean {
  return bits === 8 && isHuffmanDct;
}

function jpegOf(image: Stream): EncodedImage {
  const { bytes, parameters } = unfilter(image);
  return prepareJpeg(bytes, {
    height: sizeOf(image).height,
    colorTransform: parameters?.number("ColorTransform"),
    profile: undefined,
  });
}

async function planeOf(image: Stream, components: number, problems: Damaged): Promise<Plane> {
  const size = sizeOf(image);
  checkImageSize(size, NAME);
  if (filtersOf(image).at(-1) === "DCTDecode") {
    const file = jpegOf(image);
    const { data, isWhole } = await decodeJpeg(file);
    if (!isWhole) problems.damaged("an image cannot be decoded in full");
    const shape = { width: file.width, height: file.height, components: file.jpeg!.components, bits: 8 };
    return { ...shape, stride: strideOf(shape), data };
  }
  const { bytes, codec, parameters } = unfilter(image);
  if (codec === "JPXDecode") {
    const all = { ...decodeJpx(bytes, isIndexed(image)), bits: 8 };
    if (all.components < components) throw new Damage("an image lacks some of its colours");
    const samples = componentsOf(all, 0, components);
    return { ...samples, stride: strideOf(samples) };
  }
  if (codec === "JBIG2Decode") {
    const scan = decodeJbig2(bytes, parameters!, size);
    if (!scan.isWhole) problems.damaged("a scanned image is cut short");
    return { ...size, components: 1, bits: 1, stride: Math.ceil(size.width / 8), data: scan.data };
  }
  if (codec === "CCITTFaxDecode") {
    checkImageSize({ width: faxColumns(parameters!), height: size.height }, NAME);
    const fax = decodeFax(bytes, parameters!, size.height, parameters!.get("BlackIs1") === true ? "black" : "white");
    if (!fax.isWhole) problems.damaged("a scanned image cannot be unpacked");
    return { ...size, components: 1, bits: 1, stride: fax.stride, data: fax.data };
  }
  const stated = image.number("BitsPerComponent") ?? 1;
  const shape = { ...size, components, bits: isStencil(image) || ![2, 4, 8, 16].includes(stated) ? 1 : stated };
  const data = codec === undefined ? bytes : new Uint8Array();
  if (data.length < strideOf(shape) * size.height) problems.damaged("an image is cut short");
  return { ...shape, stride: strideOf(shape), data };
}

async function cutPlane(
  image: Stream,
  components: number,
  box: Rect,
  visible: Region,
  problems: Damaged,
  wanted?: Size,
): Promise<Stream> {
  const plane = await planeOf(image, components, problems).catch((error): Plane => {
    if (!isDamage(error)) throw error;
    problems.damaged(error.message);
    // What cannot be cut is not copied either.
    return { width: 1, height: 1, components, bits: 8, stride: components, data: new Uint8Array(components).fill(255) };
  });
  const part = pixelsOf(plane).mapRect(box);
  const { width, height } = wanted ??
    { width: countOf(part.width, plane.width), height: countOf(part.height, plane.height) };
  const toOutput = pixelsOf({ width, height }).multiply(Transform.between(box, { x: 0, y: 0, width: 1, height: 1 }));
  const data = await resample(plane, part, { width, height }, visible.transformed(toOutput));
  // A colour key needs its samples exactly.
  const isPhoto = ["DCTDecode", "JPXDecode"].includes(filtersOf(image).at(-1)!) && [1, 3].includes(plane.components) &&
    !image.numbers("Mask") && !isIndexed(image);
  const jpeg = isPhoto ? await encodeJpeg({ width, height, channels: plane.components as 1 | 3, data }) : undefined;
  const packed = jpeg ?? await deflate(data);
  const own = {
    Width: width,
    Height: height,
    BitsPerComponent: plane.bits,
    DecodeParms: null,
    Filter: jpeg ? "DCTDecode" : "FlateDecode",
  };
  return new Stream(withEntries(image, own).entries, 0, () => packed);
}

/**
 * A mask's pixels need not line up with its image's. One that is cut between its pixels is made finer, so that their
 * edges stay about where they were.
 */
function countOf(pixels: number, all: number): number {
  const FINE = 256;
  const isWhole = Math.abs(pixels - Math.round(pixels)) < 1e-3;
  return Math.max(1, isWhole || all >= FINE ? Math.round(pixels) : FINE);
}

/** Takes the nearest sample for each of the output's, and leaves zeros where `visible`, in its pixels, does not reach. */
async function resample(plane: Plane, part: Rect, { width, height }: Size, visible: Region): Promise<Uint8Array> {
  const depth = plane.components * plane.bits;
  const stride = strideOf({ ...plane, width });
  const data = new Uint8Array(stride * height);
  const columns = Int32Array.from({ length: width }, (_, x) => part.x + (x + 0.5) * part.width / width);
  const isCopy = depth % 8 === 0 && Math.abs(part.width - width) < 1e-3;
  for (let y = 0; y < height; y++) {
    const start = Math.floor(part.y + (y + 0.5) * part.height / height) * plane.stride;
    const from = plane.data.subarray(start, start + plane.stride);
    const row = data.subarray(y * stride, (y + 1) * stride);
    const [first, end] = visible.columnsAt(y, width);
    if (first >= end) continue;
    if (isCopy) {
      row.set(from.subarray(columns[first] * depth / 8, (columns[end - 1] + 1) * depth / 8), first * depth / 8);
    } else {
      for (let x = first, to = first * depth; x < end; x++) {
        for (let bit = columns[x] * depth, last = bit + depth; bit < last; bit++, to++) {
          row[to >> 3] |= (from[bit >> 3] >> 7 - (bit & 7) & 1) << 7 - (to & 7);
        }
      }
    }
    if (y % ROWS_PER_YIELD === 0) await yieldIfBusy();
  }
  return data;
}
