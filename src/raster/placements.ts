// Works out where each image, pattern and embedded page falls on the page's pixels.
import {
  cornersOf,
  EMPTY_RECT,
  inflate,
  intersect,
  isEmpty,
  type Rect,
  rectFromEdges,
  type Size,
  unite,
} from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { contentOf, type Image } from "../image/image.ts";
import { bitStride, transposeBits } from "../image/bits.ts";
import type { BitImage, ImageContent } from "../image/content.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { Op, Reader } from "../record/reader.ts";
import type { Recording } from "../record/recording.ts";
import type { ImagePaint, PicturePaint, Style } from "../record/values.ts";
import { pixelsToPaint } from "./crisp-images.ts";
import type { ImageInks } from "./image-inks.ts";
import { colorantsOf } from "../image/inks.ts";
import { platesFor } from "./plan.ts";
import { PageImages } from "./page-images.ts";
import { type PlacedInks, PlacementTable } from "./placement-table.ts";
import type { Inking, PageSource, PixelSource, RasterSpec, Slice } from "./page-data.ts";

/** A picture brush's tile is painted at no more than this many pixels a side. */
const MAX_TILE_SIDE = 4096;

/** A smaller image of one bit may be a barcode, whose bars are worth enlarging one by one. */
const MIN_SCAN_PIXELS = 2 ** 18;
/** A sharp image of one bit that is shrunk more than this would lose thin lines if its bits were only picked. */
const MIN_BIT_SCALE = 0.75;
/** A stencil is stretched to whole pixels, unless its samples are so large that their edges would be seen to move. */
const MIN_TRUE_SCALE = 4;
const OPAQUE_WHITE = 0xffffffff;

/** Paints a recording, or one of its plates, as RGBA on a clear ground. */
export type TilePainter = (
  tile: Recording,
  transform: Transform,
  size: Size,
  antialias: boolean,
  inking?: Inking,
) => Promise<Uint8Array>;

export class Placer {
  readonly table: PlacementTable = new PlacementTable();
  readonly #images = new PageImages();
  readonly #spec: RasterSpec;
  readonly #rows: Slice;
  readonly #paintTile: TilePainter | undefined;
  /** Only a page with plates has them. */
  #inks: ImageInks | undefined;

  /** Only a page with picture brushes needs `paintTile`. What lies outside `rows` gets no pixels. */
  constructor(spec: RasterSpec, paintTile?: TilePainter, rows: Slice = { top: 0, bottom: spec.height }) {
    this.#rows = rows;
    this.#spec = spec;
    this.#paintTile = paintTile;
  }

  /** Adds a placement for each command that paints an image, a pattern or a page, in their order. */
  async place(recording: Recording, isStopped: () => boolean): Promise<void> {
    if (recording.images.length + recording.pictures.length + recording.documents.length > 0) {
      const plates = platesFor(recording, this.#spec);
      if (plates) this.#inks = new (await import("./image-inks.ts")).ImageInks(plates, this.#images);
      await this.#placeAll(recording, isStopped);
    }
    this.table.command = recording.words.length;
    this.table.addNothing();
  }

  async #placeAll(recording: Recording, isStopped: () => boolean): Promise<void> {
    const { top, bottom } = this.#rows;
    const { width, transform: [a, b, c, d, e, f], background } = this.#spec;
    const device = new Transform(a, b, c, d, e, f);
    const page = { x: -2, y: top - 2, width: width + 4, height: bottom - top + 4 };
    const isPlainPaper = background === OPAQUE_WHITE && recording.depth === 0 && !recording.blends;
    let inked = EMPTY_RECT;
    for (const reader = new Reader(recording); reader.next();) {
      const { paint, style, op } = reader;
      const under = inked;
      if (recording.documents.length > 0 && reader.isInk) inked = unite(inked, inflate(reader.box, 1e-6));
      const isPattern = reader.usesPaint && (paint.type === "image" || paint.type === "picture");
      if (!isPattern && op !== Op.Image && op !== Op.EmbeddedPage) continue;
      await yieldIfBusy();
      if (isStopped()) return;
      this.table.command = reader.offset;
      const matrix = device.multiply(reader.transform);
      const box = device.mapRect(reader.box);
      const isSeen = !isEmpty(intersect(page, { ...box, width: box.width + 1, height: box.height + 1 }));
      if (!isSeen || !matrix.invert()) this.table.addNothing();
      else if (op === Op.Image) await this.#placeImage(reader.image, matrix, style);
      else if (op === Op.EmbeddedPage) {
        this.#placePage(reader.embedded, matrix, style, isPlainPaper && isEmpty(intersect(under, reader.box)));
      } else if (paint.type === "image") await this.#placeImageBrush(paint, matrix.multiply(paint.transform), style);
      else if (paint.type === "picture") await this.#placePictureBrush(paint, matrix.multiply(paint.transform), style);
    }
  }

  /** Comes when no slice of the page is being painted any more. */
  release(): void {
    this.#images.release();
  }

  async #placeImage(use: { image: Image; target: Rect; source: Rect }, outer: Transform, style: Style): Promise<void> {
    const { image, source } = use;
    const exact = outer.multiply(Transform.between(source, use.target));
    const box = exact.mapRect(source);
    if (isEmpty(box)) return this.table.addNothing();
    const matrix = exact.isUpright ? Transform.between(box, toWholePixels(box)).multiply(exact) : exact;
    const [scaleX, scaleY] = scalesOf(matrix);
    const content = contentOf(image);
    if (content.kind === "bits" && this.#staysBits(content, source, matrix, style)) {
      return await this.#placeBits(content, Math.min(scaleX, scaleY) < MIN_TRUE_SCALE ? matrix : exact);
    }
    const size = { width: pixelsFor(image.width * scaleX), height: pixelsFor(image.height * scaleY) };
    const request = { size, scaleX, scaleY, isUpright: matrix.isUpright, style, isHalftoned: !!this.#spec.halftone };
    // Its plates must have the pixels of its look.
    const { pixels, isCrisp } = this.#inks && colorantsOf(content)
      ? await this.#images.decode(image, size).then(({ pixels, isBlackAndWhite }) => ({
        pixels,
        isCrisp: isBlackAndWhite,
      }))
      : await pixelsToPaint(this.#images, image, request);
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
      inks: await this.#inks?.ofImage(image, pixels),
    };
    const corners = mappedCorners(source, matrix);
    this.table.add(pixels, sampling, matrix.isUpright ? corners.map(Math.round) : corners);
  }

  #isAntialiased({ antialias }: Style): boolean {
    return antialias === "auto" ? this.#spec.antialias : antialias;
  }

  #staysBits({ width, height, paper }: BitImage, source: Rect, matrix: Transform, style: Style): boolean {
    const keepsDetail = Math.min(...scalesOf(matrix)) >= (this.#isAntialiased(style) ? 1 : MIN_BIT_SCALE);
    // The kernel paints the ink over the paper, which would show if either were not opaque.
    const isScan = width * height >= MIN_SCAN_PIXELS && style.opacity === 1 && style.blendMode === "normal";
    return matrix.isUpright && source.width === width && source.height === height && keepsDetail &&
      style.smoothImages !== true && (paper === undefined || isScan);
  }

  async #placeBits(bits: BitImage & ImageContent, matrix: Transform): Promise<void> {
    const isTurned = matrix.a === 0;
    const [width, height] = isTurned ? [bits.height, bits.width] : [bits.width, bits.height];
    const { pixels } = await this.#images.lease(`${bits.digest} bits ${isTurned}`, () => {
      const data = isTurned ? transposeBits(bits) : bits.data;
      return Promise.resolve({ width: bitStride(width), height, channels: 1, data });
    });
    const window = { x: 0, y: 0, width, height };
    const upright = isTurned ? matrix.multiply(new Transform(0, 1, 1, 0, 0, 0)) : matrix;
    const corners = mappedCorners(window, upright).map(pixelEdge);
    this.table.add(
      pixels,
      { matrix: upright, window, smooth: false, colors: bits, inks: this.#inks?.ofBits(bits) },
      corners,
    );
  }

  async #placeImageBrush({ image }: ImagePaint, matrix: Transform, style: Style): Promise<void> {
    const [scaleX, scaleY] = scalesOf(matrix);
    const size = { width: pixelsFor(image.width * scaleX), height: pixelsFor(image.height * scaleY) };
    const { pixels, isBlackAndWhite: isCrisp } = await this.#images.decode(image, size);
    const smooth = style.smoothImages === "auto" ? !isCrisp : style.smoothImages;
    const inks = await this.#inks?.ofImage(image, pixels);
    this.#addTiles(pixels, { x: 0, y: 0, width: image.width, height: image.height }, matrix, { smooth, inks });
  }

  async #placePictureBrush({ picture, tile }: PicturePaint<Recording>, matrix: Transform, style: Style): Promise<void> {
    const [scaleX, scaleY] = scalesOf(matrix);
    const width = Math.min(MAX_TILE_SIDE, pixelsFor(tile.width * scaleX));
    const height = Math.min(MAX_TILE_SIDE, pixelsFor(tile.height * scaleY));
    const antialias = this.#isAntialiased(style);
    const key = `tile ${[picture.id, tile.x, tile.y, tile.width, tile.height, width, height, antialias]}`;
    const transform = Transform.between(tile, { x: 0, y: 0, width, height });
    const paint = (inking?: Inking): Promise<Uint8Array> =>
      this.#paintTile!(picture, transform, { width, height }, antialias, inking);
    const { pixels } = await this.#images.lease(key, async () => ({ width, height, channels: 4, data: await paint() }));
    const inks = await this.#inks?.ofTile(picture, key, { width, height }, paint);
    // An upright tile is within half a pixel of its true size, and smoothing would only blur it.
    const smooth = (antialias && !matrix.isUpright) || Math.max(width, height) === MAX_TILE_SIDE;
    this.#addTiles(pixels, tile, matrix, { smooth, inks });
  }

  #addTiles(pixels: PixelSource, tile: Rect, matrix: Transform, how: { smooth: boolean; inks?: PlacedInks }): void {
    const window = { x: 0, y: 0, width: pixels.width, height: pixels.height };
    const sampling = { matrix: matrix.multiply(Transform.between(window, tile)), window, ...how, tiled: true };
    this.table.add(pixels, sampling, []);
  }

  /** A page with only white paper under it is painted on white, which is quicker than clear. */
  #placePage(use: Reader["embedded"], matrix: Transform, style: Style, isOnPaper: boolean): void {
    const { provider, digest, bytes } = use.document;
    const area = { x: 0, y: 0, ...use.size };
    const corners = mappedCorners(area, matrix);
    const { width, height, pixelFormat, halftone } = this.#spec;
    const window = { x: 0, y: 0, width, height };
    // The kernel asks for whole cells of sixteen pixels, and a soft edge reaches one more.
    const box = intersect(window, inflate(toWholePixels(matrix.mapRect(area)), 17, 1));
    const source: PageSource = {
      provider,
      digest,
      bytes,
      page: use.page,
      transform: matrix.toArray(),
      box,
      channels: !isOnPaper ? 4 : !this.#inks && (pixelFormat === "gray8" || halftone) ? 1 : 3,
      antialias: this.#isAntialiased(style),
      smooth: style.smoothImages === "auto" ? !halftone : style.smoothImages,
    };
    const sampling = { matrix: Transform.identity, window, smooth: false };
    this.table.add(source, sampling, matrix.isUpright ? corners.map(Math.round) : corners);
  }
}

/** The page's pixels for each unit along x, and along y. */
function scalesOf({ a, b, c, d }: Transform): [number, number] {
  return [Math.hypot(a, b), Math.hypot(c, d)];
}

function pixelsFor(length: number): number {
  return Math.max(1, Math.round(length));
}

/** Of the first pixel whose centre is at or past a place. */
function pixelEdge(place: number): number {
  return Math.ceil(Math.round(place * 256) / 256 - 0.5);
}

/** The pixels whose centres a rectangle holds, and at least one. */
function toWholePixels({ x, y, width, height }: Rect): Rect {
  const left = pixelEdge(x);
  const top = pixelEdge(y);
  return rectFromEdges(left, top, Math.max(left + 1, pixelEdge(x + width)), Math.max(top + 1, pixelEdge(y + height)));
}

function mappedCorners(rect: Rect, matrix: Transform): number[] {
  return cornersOf(rect).map((corner) => matrix.mapPoint(corner)).flatMap(({ x, y }) => [x, y]);
}
