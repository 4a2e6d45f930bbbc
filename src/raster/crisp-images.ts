// Tells barcodes and line art from photos, and keeps their edges crisp and their equal bars equal.
import type { Size } from "../base/geometry/rect.ts";
import { contentOf, type Image } from "../image/image.ts";
import type { Style } from "../record/values.ts";
import { enlargeBars, sharpen, shortestRuns } from "./black-and-white.ts";
import { MAX_CRISP_PIXELS, mayBeCrisp, type PageImages } from "./page-images.ts";
import type { Lease } from "./pixel-cache.ts";

/** Larger images are not searched for bars that are several of their pixels wide. */
const MAX_BARCODE_PIXELS = 2 ** 20;

/** A page may show one image many times. */
const runsOfImages = new WeakMap<Image, Size>();

/** How an image will lie on the page. */
interface PixelRequest {
  /** In the page's pixels. */
  readonly size: Size;
  readonly scaleX: number;
  readonly scaleY: number;
  readonly isUpright: boolean;
  readonly style: Style;
  readonly isHalftoned: boolean;
}

export async function pixelsToPaint(
  images: PageImages,
  image: Image,
  { size, scaleX, scaleY, isUpright, style, isHalftoned }: PixelRequest,
): Promise<{ pixels: Lease["pixels"]; isCrisp: boolean }> {
  const { pixels, isBlackAndWhite: isCrisp } = await images.decode(image, size);
  if (style.smoothImages === true || style.snap === false) return { pixels, isCrisp };
  const { digest } = contentOf(image);
  const isEnlarged = isCrisp && Math.min(scaleX, scaleY) >= 1 && Math.max(scaleX, scaleY) >= 2;
  if (isUpright && (isEnlarged || await hasWideBars(images, image, size))) {
    if (size.width * size.height > MAX_CRISP_PIXELS) return { pixels, isCrisp: true };
    const whole = await images.decode(image, image);
    const key = `${digest} bars ${size.width}x${size.height}`;
    const bars = await images.lease(key, () => Promise.resolve(enlargeBars(whole.pixels, size)));
    return { pixels: bars.pixels, isCrisp: true };
  }
  const maySharpen = !isCrisp && (isHalftoned || style.snap === true) && mayBeCrisp(image);
  if (!maySharpen || !(await images.decode(image, image)).isBlackAndWhite) return { pixels, isCrisp };
  const key = `${digest} sharp ${pixels.width}x${pixels.height}`;
  const sharpened = await images.lease(key, () => Promise.resolve(sharpen(pixels)));
  return { pixels: sharpened.pixels, isCrisp: true };
}

/** Whether it is black and white, and each of its bars and gaps is at least two pixels wide at another size. */
async function hasWideBars(images: PageImages, image: Image, size: Size): Promise<boolean> {
  const scaleX = size.width / image.width;
  const scaleY = size.height / image.height;
  if ((scaleX === 1 && scaleY === 1) || image.width * image.height > MAX_BARCODE_PIXELS || !mayBeCrisp(image)) {
    return false;
  }
  const { pixels, isBlackAndWhite } = await images.decode(image, image);
  if (!isBlackAndWhite) return false;
  if (!runsOfImages.has(image)) runsOfImages.set(image, shortestRuns(pixels));
  const { width, height } = runsOfImages.get(image)!;
  return Math.min(width * scaleX, height * scaleY) >= 2;
}
