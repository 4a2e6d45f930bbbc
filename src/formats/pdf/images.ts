// Stores each image once: a JPEG as it is where its colours allow, and any other without loss.
import type { Rect } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import { isBlackAndWhite } from "../../raster/black-and-white.ts";
import type { EncodedImage } from "../../record/image-content.ts";
import { contentOf, decodeImage, type Image, type Pixels } from "../../record/image.ts";
import type { Hint } from "../../record/values.ts";
import { deviceSpace } from "./content.ts";
import { type Entries, ref } from "./objects.ts";
import type { ObjectStore, Painted } from "./store.ts";

export interface StoredImage extends Painted {
  /** Its EXIF orientation. */
  readonly orientation: number;
}

/** By EXIF orientation: from PDF's unit square, whose first row is at y = 1, to the upright one with y downward. */
const UPRIGHT: readonly (readonly [number, number, number, number, number, number])[] = [
  [1, 0, 0, -1, 0, 1],
  [-1, 0, 0, -1, 1, 1],
  [-1, 0, 0, 1, 1, 0],
  [1, 0, 0, 1, 0, 0],
  [0, 1, -1, 0, 1, 0],
  [0, 1, 1, 0, 0, 0],
  [0, -1, 1, 0, 0, 1],
  [0, -1, -1, 0, 1, 1],
];
/** The side of a thumbnail that shows cheaply that most photographs have colour. */
const GLANCE = 64;
const PNG_UP = 2, PNG_PREDICTORS = 15;

/** The transform that puts a stored image upright over a rectangle. */
export function placement({ orientation }: StoredImage, { x, y, width, height }: Rect): Transform {
  return new Transform(width, 0, 0, height, x, y).multiply(new Transform(...UPRIGHT[orientation - 1]));
}

export class Images {
  readonly #store: ObjectStore;
  readonly #maySmooth: boolean;
  /** Smoothing is a property of the stored image, so an image that is drawn both ways is stored twice. */
  readonly #stored = new Map<string, StoredImage>();

  constructor(store: ObjectStore, maySmooth: boolean) {
    this.#store = store;
    this.#maySmooth = maySmooth;
  }

  async add(image: Image, hint: Hint): Promise<StoredImage> {
    const content = contentOf(image), smooth = this.#maySmooth && hint, key = `${smooth} ${content.digest}`;
    const known = this.#stored.get(key);
    if (known) return known;
    const passes = content.kind === "encoded" && isPortableJpeg(content) && (content.isGray || await showsColor(image));
    const stored = passes
      ? this.#addJpeg(content, smooth !== false)
      : this.#addPixels(await decodeImage(image), smooth);
    this.#stored.set(key, stored);
    const isSmooth = passes || stored.isSmooth;
    if (smooth === "auto") this.#stored.set(`${isSmooth} ${content.digest}`, stored);
    else if (passes && smooth) this.#stored.set(`auto ${content.digest}`, stored);
    await this.#store.settle();
    return stored;
  }

  #addJpeg(file: EncodedImage, isSmooth: boolean): StoredImage & { isSmooth: boolean } {
    const hasColor = file.jpeg!.components === 3;
    const id = this.#store.plainStream({
      ...imageEntries(file, hasColor, isSmooth),
      BitsPerComponent: 8,
      Filter: "DCTDecode",
      DecodeParms: hasColor && !file.jpeg!.colorTransform ? { ColorTransform: 0 } : undefined,
    }, file.bytes);
    return { id, hasColor, orientation: file.orientation, isSmooth };
  }

  #addPixels(pixels: Pixels, smooth: Hint): StoredImage & { isSmooth: boolean } {
    const isSmooth = smooth === "auto" ? !isBlackAndWhite(pixels) : smooth, hasColor = !isNeutral(pixels);
    const alpha = pixels.channels === 4 ? pick(pixels, 3, 1) : undefined;
    const SMask = alpha?.data.some((value) => value < 255) ? ref(this.#addSamples(alpha, isSmooth, {})) : undefined;
    const id = this.#addSamples(pick(pixels, 0, hasColor ? 3 : 1), isSmooth, { SMask });
    return { id, hasColor, orientation: 1, isSmooth };
  }

  #addSamples(pixels: Pixels, isSmooth: boolean, more: Entries): number {
    const { width, channels, data } = pixels, entries = { ...imageEntries(pixels, channels === 3, isSmooth), ...more };
    if (channels === 1 && data.every((value) => value === 0 || value === 255)) {
      return this.#store.stream({ ...entries, BitsPerComponent: 1 }, packBits(pixels));
    }
    const DecodeParms = { Predictor: PNG_PREDICTORS, Colors: channels, Columns: width };
    return this.#store.stream({ ...entries, BitsPerComponent: 8, DecodeParms }, subtractRowAbove(pixels));
  }
}

function imageEntries({ width, height }: Pixels | EncodedImage, hasColor: boolean, isSmooth: boolean): Entries {
  const ColorSpace = deviceSpace(hasColor);
  return { Subtype: "Image", Width: width, Height: height, ColorSpace, Interpolate: isSmooth || undefined };
}

/** Whether every reader decodes it to the colours that Platen would. */
function isPortableJpeg({ jpeg }: EncodedImage): boolean {
  return jpeg !== undefined && jpeg.isHuffmanDct && jpeg.isComplete && jpeg.bits === 8 && !jpeg.hasOtherProfile &&
    (jpeg.components === 1 || jpeg.components === 3);
}

async function showsColor(image: Image): Promise<boolean> {
  return !isNeutral(await decodeImage(image, { width: GLANCE, height: GLANCE })) ||
    !isNeutral(await decodeImage(image));
}

function isNeutral({ channels, data }: Pixels): boolean {
  for (let at = 0; channels > 1 && at < data.length; at += channels) {
    if ((data[at] !== data[at + 1] || data[at] !== data[at + 2]) && (channels === 3 || data[at + 3] > 0)) return false;
  }
  return true;
}

/** `count` of the channels, from `first` on. */
function pick(pixels: Pixels, first: number, count: 1 | 3): Pixels {
  const { width, height, channels, data } = pixels;
  if (count === channels) return pixels;
  const picked = new Uint8Array(width * height * count);
  for (let from = first, to = 0; to < picked.length; from += channels) {
    for (let channel = 0; channel < count; channel++) picked[to++] = data[from + channel];
  }
  return { width, height, channels: count, data: picked };
}

function packBits({ width, height, data }: Pixels): Uint8Array {
  const stride = Math.ceil(width / 8), bits = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) bits[y * stride + (x >> 3)] |= data[y * width + x] & 128 >> (x & 7);
  }
  return bits;
}

function subtractRowAbove({ width, height, channels, data }: Pixels): Uint8Array {
  const stride = width * channels, rows = new Uint8Array((stride + 1) * height);
  rows.set(data.subarray(0, stride), 1);
  for (let from = stride, to = stride + 1; to < rows.length;) {
    rows[to++] = PNG_UP;
    for (const end = from + stride; from < end; from++) rows[to++] = data[from] - data[from - stride];
  }
  return rows;
}
