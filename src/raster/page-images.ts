// The decoded pixels that one page holds while it is painted.
import type { Size } from "../base/geometry/rect.ts";
import { contentOf, decodeImage, type Image } from "../image/image.ts";
import { nextTurn } from "../host/event-loop.ts";
import { canDecodeImages } from "../host/sharp.ts";
import type { Recording } from "../record/recording.ts";
import { isBlackAndWhite } from "./black-and-white.ts";
import { type Lease, leasePixels } from "./pixel-cache.ts";

/** Larger images are not searched for being black and white, nor enlarged bar by bar. */
export const MAX_CRISP_PIXELS = 9e6;

export class PageImages {
  readonly #leases = new Map<string, Lease>();

  /** The image, shrunk along each axis that is longer than `size`. */
  decode(image: Image, size: Size): Promise<Lease> {
    const width = Math.min(size.width, image.width);
    const height = Math.min(size.height, image.height);
    return this.lease(`${contentOf(image).digest} ${width}x${height}`, async () => {
      const pixels = await decodeImage(image, { width, height });
      const isWhole = width === image.width && height === image.height;
      return { ...pixels, isBlackAndWhite: isWhole && mayBeCrisp(image) && await isBlackAndWhite(pixels) };
    });
  }

  async lease(key: string, make: Parameters<typeof leasePixels>[1]): Promise<Lease> {
    if (!this.#leases.has(key)) this.#leases.set(key, await leasePixels(key, make));
    return this.#leases.get(key)!;
  }

  /** Comes when no slice of the page is being painted any more. */
  release(): void {
    for (const lease of this.#leases.values()) lease.release();
    this.#leases.clear();
  }
}

/** Does some work once the decoder's own threads are busy with a recording's image files, if it has any. */
export function whileDecoding({ images }: Recording, work: () => void): void {
  if (images.some((image) => contentOf(image).kind === "encoded")) canDecodeImages().then(nextTurn).then(work);
}

export function mayBeCrisp(image: Image): boolean {
  const content = contentOf(image);
  return image.width * image.height <= MAX_CRISP_PIXELS && !(content.kind === "encoded" && content.format === "jpeg");
}
