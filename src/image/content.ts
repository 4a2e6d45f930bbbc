// What an Image holds, for the modules that decode, store and embed it.
import { InputError, type Warning } from "../base/errors.ts";
import type { Colorant } from "../base/color/inks.ts";
import type { Size } from "../base/geometry/rect.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { ExifOrientation } from "./exif.ts";

export type ImageFormat = "png" | "jpeg" | "webp" | "tiff" | "gif" | "avif";

/** What a writer must know to embed a JPEG as it is. */
export interface JpegDetails {
  /** 1 is grey, 3 is colour, 4 is CMYK. */
  readonly components: number;
  /** Bits a sample. PDF and PostScript take only 8. */
  readonly bits: number;
  readonly progressive: boolean;
  /** Whether it is Huffman-coded DCT, the only kind that PDF and PostScript readers all take. */
  readonly isHuffmanDct: boolean;
  /** Whether the samples are YCbCr or YCCK: PDF's `ColorTransform`. */
  readonly colorTransform: boolean;
  /** The transform in its Adobe marker, if it has one: 0 none, 1 YCbCr, 2 YCCK. */
  readonly adobeTransform: number | undefined;
  /** Whether it is CMYK stored with 0 as full ink, as Adobe's programs write it. */
  readonly inverted: boolean;
  /** Whether it has an ICC profile other than sRGB, without which its colours are wrong. */
  readonly hasOtherProfile: boolean;
  /** Whether its end marker is there. A file without one is probably cut short. */
  readonly isComplete: boolean;
}

/** What a file's header says. The size and resolution are along the stored axes, before the orientation. */
export interface ImageHeader extends Size {
  readonly format: ImageFormat;
  readonly orientation: ExifOrientation;
  readonly resolution: Resolution | undefined;
  readonly hasAlpha: boolean;
  readonly isGray: boolean;
  /** Of a TIFF. A JPEG says so by its components. */
  readonly isCmyk?: boolean;
  /** What the file has beyond the one image that is drawn. */
  readonly leftOut?: "frames" | "pages";
  /** Present when the format is JPEG. */
  readonly jpeg?: JpegDetails;
}

/** Upright 8-bit sRGB in rows without padding: grey, RGB, or RGB with straight alpha. */
export interface Pixels extends Size {
  readonly channels: 1 | 3 | 4;
  readonly data: Uint8Array;
}

/** What an image is printed with. Its pixels then say how it looks. */
export interface ImageInks {
  readonly colorants: readonly Colorant[];
  /** A byte for each colorant of each pixel, where 255 is solid. An image of one bit has its ink's, then its paper's. */
  readonly tints: Uint8Array;
}

export interface EncodedImage extends ImageHeader {
  readonly kind: "encoded";
  readonly bytes: Uint8Array;
  /** With this, damage is no error: it is told, and what can be decoded is used. */
  readonly onDamage?: () => void;
}

export interface RawImage extends Pixels {
  readonly kind: "raw";
  readonly inks?: ImageInks;
  /** The JPEG 2000 codestream that it came from. That is the same image only while the data has this CRC-32. */
  readonly jpx?: { readonly codestream: Uint8Array; readonly checksum: number };
  readonly hasAlpha: boolean;
  readonly isGray: boolean;
}

/** One bit a pixel, the leftmost highest, in rows of whole bytes. Colours have red in their lowest byte. */
export interface BitImage extends Size {
  readonly kind: "bits";
  readonly inks?: ImageInks;
  readonly data: Uint8Array;
  /** The colour of a 1. */
  readonly ink: number;
  /** The colour of a 0. A stencil has none, and is clear there. */
  readonly paper: number | undefined;
  readonly hasAlpha: boolean;
  readonly isGray: boolean;
}

export type ImageSource = EncodedImage | RawImage | BitImage;

/** Where the bytes are that an image's pixels are made from. */
export type Packing = "in-file" | "in-memory";

export type ImageContent = ImageSource & {
  /** With it, `data` is made anew whenever it is wanted. */
  readonly packing?: Packing;
  /** Unique in the process. */
  readonly id: number;
  /** Follows "the image" in a message: a quoted path, or words such as `given as 120 bytes`. */
  readonly name: string;
  /** The same for images with the same content. It is worked out on first use. */
  readonly digest: string;
};

/** Refuses an image with more pixels than the limit. */
export function checkImageSize({ width, height }: Size, name: string): void {
  if (width * height <= jobLimits().imagePixels) return;
  throw limitError("imagePixels", `The image ${name} has ${width} × ${height} pixels`);
}

/** The warning for drawing an image whose file has more. */
export function leftOutWarning(image: ImageContent): Warning | undefined {
  if (image.kind !== "encoded" || !image.leftOut) return undefined;
  const message = image.leftOut === "frames"
    ? `The image ${image.name} is an animation, and only its first frame is printed.`
    : `The image ${image.name} has several pages, and only its first is drawn. Use Image.loadPages().`;
  return { code: "partial-image", message };
}

/** The error for an image that cannot be read. `why` is a clause. */
export function damagedImage(name: string, why: string, options?: ErrorOptions): InputError {
  const message = `The image ${name} is damaged or cut short: ${why}. Get a whole copy, or export it again.`;
  return new InputError("invalid-image", message, options);
}
