import { checkPositive } from "../base/check.ts";
import { digestOf } from "../host/digest.ts";
import { describeSource, readSource, type Source } from "../host/files.ts";
import type { Resolution } from "../base/page/resolution.ts";
import { spreadBits } from "./bits.ts";
import {
  type BitImage,
  checkImageSize,
  damagedImage,
  type ImageContent,
  type ImageSource,
  type Packing,
  type Pixels,
  type RawImage,
} from "./content.ts";
import { isDamaged } from "./damage.ts";
import { decodeFile, orientSize } from "./decode.ts";
import { readImageHeader, sniffImageFormat } from "./header.ts";
import { withoutMetadata } from "./metadata.ts";
import { packPixels, type PixelData, toGray, toRgba } from "./pixels.ts";
import { shrinkPixels } from "./shrink.ts";
import { rawImage, restore, store, type StoredImage } from "./stored.ts";
import { TiffFile } from "./tiff-pages.ts";
import { utf8 } from "../base/bytes.ts";

export type { ImageContent, ImageFormat, JpegDetails, Pixels } from "./content.ts";
export type { PixelData } from "./pixels.ts";
export type { StoredImage } from "./stored.ts";

/** Decoded pixels: sRGB with straight alpha, from the top row down. */
export interface RgbaPixels {
  /** Pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Bytes from the start of one row to the next. */
  readonly stride: number;
  /** Four bytes a pixel: red, green, blue, alpha. */
  readonly pixelFormat: "rgba8";
  /** The rows, which the caller owns. */
  readonly data: Uint8Array;
}

/** What an image holds. */
export let contentOf: (image: Image) => ImageContent;
/** It keeps the source's bytes. A `digest` that is given must be the same only for the same content. */
export let imageOfSource: (source: ImageSource, name: string, digest?: string) => Image;
let lastId = 0;

/** An immutable grid of pixels to paint. One that comes from a file stays encoded until a page needs it. */
export class Image {
  /** The width in pixels, once upright. */
  readonly width: number;
  /** The height in pixels, once upright. */
  readonly height: number;
  /** The dots per inch that its file states, if it states any. */
  readonly resolution: Resolution | undefined;
  readonly #content: ImageContent;

  static {
    contentOf = (image) => image.#content;
    imageOfSource = (source, name, digest) => new Image(source, name, digest);
  }

  private constructor(given: ImageSource, name: string, digest?: string) {
    // Writers embed these two as they are, so no writer has to remember this.
    const isEmbedded = given.kind === "encoded" && (given.format === "jpeg" || given.format === "png");
    const source = isEmbedded ? { ...given, bytes: withoutMetadata(given.bytes) } : given;
    const { orientation = 1, resolution: dpi } = source.kind === "encoded" ? source : {};
    const { width, height } = orientSize(source, orientation);
    this.width = width;
    this.height = height;
    this.resolution = dpi && Object.freeze(orientation >= 5 ? { x: dpi.y, y: dpi.x } : { ...dpi });
    this.#content = {
      ...source,
      id: ++lastId,
      name,
      get digest(): string {
        digest ??= digestOfStored(store(source));
        return digest;
      },
    };
    Object.freeze(this);
  }

  /**
   * Loads a PNG, JPEG, WebP, TIFF, GIF or AVIF image from a path, a file URL or bytes. Only its header is read, so
   * damage further in shows when it is first printed. An animation, or a TIFF of several pages, gives its first
   * image, and a warning when that is drawn.
   *
   * @throws {InputError} If it cannot be read, or is not such an image.
   * @throws {LimitError} If it has more pixels than `limits.imagePixels`.
   */
  static async load(source: Source): Promise<Image> {
    return imageOfFile(await readSource(source, "image"), describeSource(source));
  }

  /**
   * Loads each page of a TIFF in turn, such as a fax's. Any other image is one page.
   *
   * @throws {InputError} If it cannot be read, or is not an image.
   * @throws {LimitError} If a page has more pixels than `limits.imagePixels`.
   */
  static async *loadPages(source: Source): AsyncGenerator<Image> {
    const bytes = await readSource(source, "image");
    const name = describeSource(source);
    const tiff = sniffImageFormat(bytes) === "tiff" ? new TiffFile(bytes, name) : undefined;
    const pages = [...tiff?.pages() ?? []];
    if (pages.length < 2) return yield await imageOfFile(bytes, name);
    for (const [index, page] of pages.entries()) {
      yield await imageOfFile(tiff!.extract(page), `${name}, page ${index + 1},`);
    }
  }

  /**
   * Makes an image from a copy of pixels in memory.
   *
   * @throws {ArgumentError} If the data is too short for the size.
   * @throws {LimitError} If it has more pixels than `limits.imagePixels`.
   */
  static fromPixels(pixels: PixelData): Image {
    return new Image(rawImage(packPixels(pixels)), "given as pixels");
  }

  /**
   * Decodes the image, upright and at its full size.
   *
   * @throws {InputError} If its file is damaged.
   */
  async pixels(): Promise<RgbaPixels> {
    const { width, height } = this;
    const pixels = await decodeImage(this);
    // There is no job here to take a warning.
    if (isDamaged(this.#content)) throw damagedImage(this.#content.name, "not all of its pixels can be decoded");
    return { width, height, stride: width * 4, pixelFormat: "rgba8", data: await toRgba(pixels) };
  }
}

/** An image whose `data` is what `unpack` gives, and is not kept. It is like no other image. */
export function imageOfPacked(
  source: RawImage | BitImage,
  name: string,
  packing: Packing,
  unpack: () => Uint8Array,
): Image {
  const image = imageOfSource(source, name, `packed ${lastId}`);
  let recent: WeakRef<Uint8Array> | undefined;
  const get = (): Uint8Array => {
    const data = recent?.deref() ?? unpack();
    recent = new WeakRef(data);
    return data;
  };
  Object.defineProperties(contentOf(image), { data: { get }, packing: { value: packing } });
  return image;
}

/** It keeps `bytes` without copying them. `name` follows "the image" in messages. */
async function imageOfFile(bytes: Uint8Array, name: string): Promise<Image> {
  const header = await readImageHeader(bytes, name);
  checkImageSize(header, name);
  return imageOfSource({ kind: "encoded", ...header, bytes }, name);
}

/**
 * The pixels of an image, shrunk along each axis that is longer than asked for, and never enlarged. `gray` makes an
 * image without alpha one channel. The data may be the image's own or the decoder's, so do not change or transfer it.
 *
 * @throws {InputError} If its file is damaged.
 */
export async function decodeImage(
  image: Image,
  options: { readonly width?: number; readonly height?: number; readonly gray?: boolean } = {},
): Promise<Pixels> {
  const side = (axis: "width" | "height"): number =>
    Math.ceil(checkPositive(axis, Math.min(options[axis] ?? Infinity, image[axis])));
  const width = side("width");
  const height = side("height");
  const content = contentOf(image);
  let pixels: Pixels;
  if (content.kind === "encoded") pixels = await decodeFile(content, { width, height });
  else if (content.kind === "bits") pixels = await spreadBits(content, { width, height });
  else if (width < image.width || height < image.height) pixels = await shrinkPixels(content, { width, height });
  else pixels = { width, height, channels: content.channels, data: content.data };
  return options.gray && pixels.channels === 3 ? await toGray(pixels) : pixels;
}

/** What a picture file keeps of an image. The path that it came from is left out, and so is its metadata. */
export function storedImage(image: Image): StoredImage {
  const content = contentOf(image);
  const { info, bytes } = store(content);
  return { info, bytes: content.kind === "encoded" ? withoutMetadata(bytes, content.name) : bytes };
}

/**
 * Undoes `storedImage`. The image keeps `bytes` without copying them.
 *
 * @throws {InputError} If `info` is malformed or does not fit the bytes.
 */
export function imageFromStored(info: unknown, bytes: Uint8Array): Image {
  const name = "stored in the picture";
  return imageOfSource(restore(info, bytes, name), name);
}

/** The facts count too: the same bytes can be pixels of another shape. */
function digestOfStored({ info, bytes }: StoredImage): string {
  return digestOf(utf8(JSON.stringify(info) + digestOf(bytes)));
}
