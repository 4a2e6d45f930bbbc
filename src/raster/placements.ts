// Decodes each image at the size that the page needs, and tells the kernel how to sample it.
import { Placement } from "../../assembly/layout.ts";
import {
  EMPTY_RECT,
  inflate,
  intersect,
  isEmpty,
  type Rect,
  rectFromEdges,
  type Size,
  unite,
} from "../geometry/rect.ts";
import { Transform } from "../geometry/transform.ts";
import { loadSharp } from "../io/sharp.ts";
import { nextTurn } from "../io/event-loop.ts";
import { contentOf, decodeImage, type Image } from "../image/image.ts";
import { bitStride, transposeBits } from "../image/bits.ts";
import type { BitImage, ImageContent } from "../image/content.ts";
import { Op, Reader } from "../record/reader.ts";
import type { Recording } from "../record/recording.ts";
import type { ImagePaint, PicturePaint, Style } from "../record/values.ts";
import { enlargeBars, isBlackAndWhite, sharpen, shortestRuns } from "./black-and-white.ts";
import { type Lease, leasePixels } from "./pixel-cache.ts";
import type { PageSource, PixelSource, RasterSpec } from "./task.ts";

/** Larger images are not searched for being black and white, nor enlarged bar by bar. */
const MOST_CRISP_PIXELS = 9e6;
/** Larger images are not searched for bars that are several of their pixels wide. */
const MOST_BARCODE_PIXELS = 2 ** 20;
/** A picture brush's tile is painted at no more than this many pixels a side. */
const LONGEST_TILE = 4096;

/** A smaller image of one bit may be a barcode, whose bars are worth enlarging one by one. */
const LEAST_SCAN_PIXELS = 2 ** 18;
/** A sharp image of one bit that is shrunk more than this would lose thin lines if its bits were only picked. */
const LEAST_BIT_SCALE = 0.75;
const OPAQUE_WHITE = 0xffffffff;

/** Paints a recording as RGBA on a clear ground. */
export type TilePainter = (
  tile: Recording,
  transform: Transform,
  size: Size,
  antialias: boolean,
) => Promise<Uint8Array>;

interface Sampling {
  /** From the source's pixels to the page's. */
  readonly matrix: Transform;
  /** The source pixels that may be read. */
  readonly window: Rect;
  readonly smooth: boolean;
  readonly tiled?: boolean;
  /** For a source of one bit a pixel. */
  readonly colors?: Pick<BitImage, "ink" | "paper">;
}

export class Placer {
  readonly sources: (PixelSource | PageSource)[] = [];
  readonly fields: number[] = [];
  readonly #leases = new Map<string, Lease>();
  readonly #places = new Map<PixelSource | PageSource, number>();
  readonly #spec: RasterSpec;
  readonly #paintTile: TilePainter;
  /** Where the command in hand starts. */
  #command = 0;

  constructor(spec: RasterSpec, paintTile: TilePainter) {
    this.#spec = spec;
    this.#paintTile = paintTile;
  }

  /** Adds a placement for each command that paints an image, a pattern or a page, in their order. */
  async place(recording: Recording): Promise<void> {
    if (recording.images.length + recording.pictures.length + recording.documents.length > 0) {
      await this.#placeAll(recording);
    }
    this.#command = recording.words.length;
    this.#addNothing();
  }

  async #placeAll(recording: Recording): Promise<void> {
    const { width, height, transform: [a, b, c, d, e, f], background } = this.#spec;
    const device = new Transform(a, b, c, d, e, f);
    const page = { x: -2, y: -2, width: width + 4, height: height + 4 };
    const isPlainPaper = background === OPAQUE_WHITE && recording.depth === 0 && !recording.blends;
    let inked = EMPTY_RECT;
    for (const reader = new Reader(recording); reader.next();) {
      const { paint, style, op } = reader;
      const under = inked;
      if (recording.documents.length > 0 && reader.isInk) inked = unite(inked, inflate(reader.box, 1e-6));
      const isPattern = reader.usesPaint && (paint.type === "image" || paint.type === "picture");
      if (!isPattern && op !== Op.Image && op !== Op.EmbeddedPage) continue;
      this.#command = reader.offset;
      const matrix = device.multiply(reader.transform);
      const box = device.mapRect(reader.box);
      const isSeen = !isEmpty(intersect(page, { ...box, width: box.width + 1, height: box.height + 1 }));
      if (!isSeen || !matrix.invert()) this.#addNothing();
      else if (op === Op.Image) await this.#placeImage(reader.image, matrix, style);
      else if (op === Op.EmbeddedPage) {
        this.#placePage(reader.embedded, matrix, style, isPlainPaper && isEmpty(intersect(under, reader.box)));
      } else if (paint.type === "image") await this.#placeImageBrush(paint, matrix.multiply(paint.transform), style);
      else if (paint.type === "picture") await this.#placePictureBrush(paint, matrix.multiply(paint.transform), style);
    }
  }

  /** Comes when no slice of the page is being painted any more. */
  release(): void {
    for (const lease of this.#leases.values()) lease.release();
    this.#leases.clear();
  }

  async #placeImage(use: { image: Image; target: Rect; source: Rect }, outer: Transform, style: Style): Promise<void> {
    const { image, source } = use;
    let matrix = outer.multiply(Transform.between(source, use.target));
    const exact = matrix.mapRect(source);
    if (isEmpty(exact)) return this.#addNothing();
    if (matrix.isUpright) matrix = Transform.between(exact, toWholePixels(exact)).multiply(matrix);
    const [scaleX, scaleY] = scalesOf(matrix);
    const content = contentOf(image);
    if (content.kind === "bits" && this.#staysBits(content, source, matrix, style)) {
      return await this.#placeBits(content, matrix);
    }
    const size = { width: pixelsFor(image.width * scaleX), height: pixelsFor(image.height * scaleY) };
    const wantsCrisp = style.smoothImages !== true && style.snap !== false;
    let { pixels, isBlackAndWhite: isCrisp } = await this.#decode(image, size);

    const isEnlarged = isCrisp && Math.min(scaleX, scaleY) >= 1 && Math.max(scaleX, scaleY) >= 2;
    if (wantsCrisp && matrix.isUpright && (isEnlarged || await this.#hasWideBars(image, size))) {
      isCrisp = true;
      if (size.width * size.height <= MOST_CRISP_PIXELS) {
        const whole = (await this.#decode(image, image)).pixels;
        const key = `${contentOf(image).digest} bars ${size.width}x${size.height}`;
        ({ pixels } = await this.#lease(key, () => Promise.resolve(enlargeBars(whole, size))));
      }
    } else if (wantsCrisp && !isCrisp && (this.#spec.halftone || style.snap === true) && mayBeCrisp(image)) {
      if ((await this.#decode(image, image)).isBlackAndWhite) {
        const shrunk = pixels;
        const key = `${contentOf(image).digest} sharp ${shrunk.width}x${shrunk.height}`;
        ({ pixels } = await this.#lease(key, () => Promise.resolve(sharpen(shrunk))));
        isCrisp = true;
      }
    }

    const toPixels = Transform.identity.scale(pixels.width / image.width, pixels.height / image.height);
    const part = toPixels.mapRect(source);
    const left = Math.min(pixels.width - 1, Math.floor(part.x + 1e-6));
    const top = Math.min(pixels.height - 1, Math.floor(part.y + 1e-6));
    const right = Math.min(pixels.width, Math.max(left + 1, Math.ceil(part.x + part.width - 1e-6)));
    const bottom = Math.min(pixels.height, Math.max(top + 1, Math.ceil(part.y + part.height - 1e-6)));
    const smooth = style.smoothImages === "auto" ? !isCrisp && style.snap !== true : style.smoothImages;
    const sampling = {
      matrix: matrix.multiply(toPixels.invert()!),
      window: rectFromEdges(left, top, right, bottom),
      smooth,
    };
    const corners = cornersOf(source, matrix);
    this.#add(pixels, sampling, matrix.isUpright ? corners.map(Math.round) : corners);
  }

  #staysBits({ width, height, paper }: BitImage, source: Rect, matrix: Transform, style: Style): boolean {
    const antialias = style.antialias === "auto" ? this.#spec.antialias : style.antialias;
    const keepsDetail = Math.min(...scalesOf(matrix)) >= (antialias ? 1 : LEAST_BIT_SCALE);
    // The kernel paints the ink over the paper, which would show if either were not opaque.
    const isScan = width * height >= LEAST_SCAN_PIXELS && style.opacity === 1 && style.blendMode === "normal";
    return matrix.isUpright && source.width === width && source.height === height && keepsDetail &&
      style.smoothImages !== true && (paper === undefined || isScan);
  }

  async #placeBits(bits: BitImage & ImageContent, matrix: Transform): Promise<void> {
    const isTurned = matrix.a === 0;
    const [width, height] = isTurned ? [bits.height, bits.width] : [bits.width, bits.height];
    const { pixels } = await this.#lease(`${bits.digest} bits ${isTurned}`, () => {
      const data = isTurned ? transposeBits(bits) : bits.data;
      return Promise.resolve({ width: bitStride(width), height, channels: 1, data });
    });
    const window = { x: 0, y: 0, width, height };
    const upright = isTurned ? matrix.multiply(new Transform(0, 1, 1, 0, 0, 0)) : matrix;
    const corners = cornersOf(window, upright).map(Math.round);
    this.#add(pixels, { matrix: upright, window, smooth: false, colors: bits }, corners);
  }

  /** Whether it is black and white, and each of its bars and gaps is at least two pixels wide at another size. */
  async #hasWideBars(image: Image, size: Size): Promise<boolean> {
    const scaleX = size.width / image.width;
    const scaleY = size.height / image.height;
    if ((scaleX === 1 && scaleY === 1) || image.width * image.height > MOST_BARCODE_PIXELS || !mayBeCrisp(image)) {
      return false;
    }
    const { pixels, isBlackAndWhite } = await this.#decode(image, image);
    if (!isBlackAndWhite) return false;
    const { width, height } = shortestRuns(pixels);
    return Math.min(width * scaleX, height * scaleY) >= 2;
  }

  async #placeImageBrush({ image }: ImagePaint, matrix: Transform, style: Style): Promise<void> {
    const [scaleX, scaleY] = scalesOf(matrix);
    const size = { width: pixelsFor(image.width * scaleX), height: pixelsFor(image.height * scaleY) };
    const { pixels, isBlackAndWhite: isCrisp } = await this.#decode(image, size);
    const smooth = style.smoothImages === "auto" ? !isCrisp : style.smoothImages;
    this.#addTiles(pixels, { x: 0, y: 0, width: image.width, height: image.height }, matrix, smooth);
  }

  async #placePictureBrush({ picture, tile }: PicturePaint<Recording>, matrix: Transform, style: Style): Promise<void> {
    const [scaleX, scaleY] = scalesOf(matrix);
    const width = Math.min(LONGEST_TILE, pixelsFor(tile.width * scaleX));
    const height = Math.min(LONGEST_TILE, pixelsFor(tile.height * scaleY));
    const antialias = style.antialias === "auto" ? this.#spec.antialias : style.antialias;
    const key = `tile ${[picture.id, tile.x, tile.y, tile.width, tile.height, width, height, antialias]}`;
    const { pixels } = await this.#lease(key, async () => {
      const transform = Transform.between(tile, { x: 0, y: 0, width, height });
      return {
        width,
        height,
        channels: 4,
        data: await this.#paintTile(picture, transform, { width, height }, antialias),
      };
    });
    // An upright tile is within half a pixel of its true size, and smoothing would only blur it.
    this.#addTiles(pixels, tile, matrix, (antialias && !matrix.isUpright) || Math.max(width, height) === LONGEST_TILE);
  }

  #addTiles(pixels: PixelSource, tile: Rect, matrix: Transform, smooth: boolean): void {
    const window = { x: 0, y: 0, width: pixels.width, height: pixels.height };
    this.#add(pixels, { matrix: matrix.multiply(Transform.between(window, tile)), window, smooth, tiled: true }, []);
  }

  /** A page with only white paper under it is painted on white, which is quicker than clear. */
  #placePage(use: Reader["embedded"], matrix: Transform, style: Style, isOnPaper: boolean): void {
    const { provider, digest, bytes } = use.document;
    const area = { x: 0, y: 0, ...use.size };
    const corners = cornersOf(area, matrix);
    const { width, height, pixelFormat, halftone } = this.#spec;
    const window = { x: 0, y: 0, width, height };
    // The kernel asks for whole cells of sixteen pixels.
    const box = intersect(window, inflate(toWholePixels(matrix.mapRect(area)), 17, 1));
    const source: PageSource = {
      provider,
      digest,
      bytes,
      page: use.page,
      transform: matrix.toArray(),
      box,
      channels: !isOnPaper ? 4 : pixelFormat === "gray8" || halftone ? 1 : 3,
      antialias: style.antialias === "auto" ? this.#spec.antialias : style.antialias,
      smooth: style.smoothImages === "auto" ? !halftone : style.smoothImages,
    };
    const sampling = { matrix: Transform.identity, window, smooth: false };
    this.#add(source, sampling, matrix.isUpright ? corners.map(Math.round) : corners);
  }

  /** The image, shrunk along each axis that is longer than `size`. */
  #decode(image: Image, size: Size): Promise<Lease> {
    const width = Math.min(size.width, image.width);
    const height = Math.min(size.height, image.height);
    return this.#lease(`${contentOf(image).digest} ${width}x${height}`, async () => {
      const pixels = await decodeImage(image, { width, height });
      const isWhole = width === image.width && height === image.height;
      return { ...pixels, isBlackAndWhite: isWhole && mayBeCrisp(image) && isBlackAndWhite(pixels) };
    });
  }

  async #lease(key: string, make: Parameters<typeof leasePixels>[1]): Promise<Lease> {
    if (!this.#leases.has(key)) this.#leases.set(key, await leasePixels(key, make));
    return this.#leases.get(key)!;
  }

  #addNothing(): void {
    this.fields.push(-1, ...new Array(Placement.Command - 1).fill(0), this.#command, 0, 0);
  }

  #add(source: PixelSource | PageSource, sampling: Sampling, corners: readonly number[]): void {
    const inverse = sampling.matrix.invert();
    if (!inverse) return this.#addNothing();
    if (!this.#places.has(source)) this.#places.set(source, this.sources.push(source) - 1);
    const { a, b, c, d, e, f } = inverse;
    const { x, y, width, height } = sampling.window;
    // The kernel is quickest along rows, so it reads the columns of an image on its side as rows.
    const transposed = a === 0 && d === 0;
    const end = this.fields.length + Placement.Command;
    this.fields.push(
      this.#places.get(source)!,
      sampling.colors ? 0 : source.channels,
      Number(sampling.smooth),
      Number(sampling.tiled ?? false),
      Number(transposed),
      ...(transposed
        ? [b, a, d, c, f, e, y, x, y + height, x + width]
        : [a, b, c, d, e, f, x, y, x + width, y + height]),
      ...corners,
    );
    while (this.fields.length < end) this.fields.push(0);
    this.fields.push(this.#command, sampling.colors?.ink ?? 0, sampling.colors?.paper ?? -1);
  }
}

/** Does some work once the decoder's own threads are busy with a recording's image files, if it has any. */
export function whileDecoding({ images }: Recording, work: () => void): void {
  // The placer reports a decoder that does not load.
  if (images.some((image) => contentOf(image).kind === "encoded")) loadSharp().then(nextTurn).then(work, () => {});
}

function mayBeCrisp(image: Image): boolean {
  const content = contentOf(image);
  return image.width * image.height <= MOST_CRISP_PIXELS && !(content.kind === "encoded" && content.format === "jpeg");
}

/** The page's pixels for each unit along x, and along y. */
function scalesOf({ a, b, c, d }: Transform): [number, number] {
  return [Math.hypot(a, b), Math.hypot(c, d)];
}

function pixelsFor(length: number): number {
  return Math.max(1, Math.round(length));
}

/** The pixels whose centres a rectangle holds, and at least one. */
function toWholePixels({ x, y, width, height }: Rect): Rect {
  const edge = (place: number): number => Math.ceil(Math.round(place * 256) / 256 - 0.5);
  const left = edge(x);
  const top = edge(y);
  return rectFromEdges(left, top, Math.max(left + 1, edge(x + width)), Math.max(top + 1, edge(y + height)));
}

function cornersOf({ x, y, width, height }: Rect, matrix: Transform): number[] {
  return [[x, y], [x + width, y], [x + width, y + height], [x, y + height]].flatMap(([x, y]) => {
    const corner = matrix.mapPoint({ x, y });
    return [corner.x, corner.y];
  });
}
