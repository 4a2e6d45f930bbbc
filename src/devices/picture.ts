import { checkInteger, checkKeys } from "../base/check.ts";
import { InputError } from "../base/errors.ts";
import { checkRect, EMPTY_RECT, type Rect, type Size } from "../base/geometry/rect.ts";
import { type Source, toPath } from "../host/files.ts";
import { AtomicFile } from "../host/atomic-file.ts";
import type { Owned } from "../base/owned.ts";
import { type InputStream, isOutputStream, type OutputStream, writeStream } from "../host/streams.ts";
import { joinBytes } from "../base/bytes.ts";
import { PageLayout, type PageLayoutOptions } from "../base/page/page-layout.ts";
import { PDF_CHECKS, type PdfOptions } from "../pdf/options.ts";
import type { Band } from "../raster/page-data.ts";
import { PictureFileWriter, type StoredPicture } from "../record/file-writer.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { inkBounds } from "../raster/bounds.ts";
import {
  type DeviceMetrics,
  metricsOf,
  type PaintCallback,
  type PaintDevice,
  paintOn,
  type PaintResult,
  SinglePage,
} from "../paint/device.ts";
import type { Painter } from "../paint/painter.ts";
import { openPictures, pagesOf } from "./picture-files.ts";
import { bandsFor, type PixelOptions, planPixels } from "./pixel-options.ts";
import {
  contentOfPicture,
  OwnedContent,
  type PictureContent,
  recordingOf,
  setContent,
} from "../paint/picture-content.ts";
import { PROCESS } from "../base/color/inks.ts";
import { Rasterizer } from "./rasterizer.ts";

/** A recording of paint calls, to replay on any device at any resolution, or to store with its fonts and images. */
export class Picture implements PaintDevice {
  /** The page that it is, if it is one. Its coordinates then start at the paper's corner. */
  readonly layout: PageLayout | undefined;
  readonly #page = new SinglePage("picture");
  #inkBounds: Rect | undefined;

  /** Makes an empty picture. With a layout it is a page, and its painter starts inside the margins. */
  constructor(layout?: PageLayout | PageLayoutOptions) {
    this.layout = layout === undefined || layout instanceof PageLayout ? layout : new PageLayout(layout);
    setContent(this, { recording: nothing() });
  }

  /**
   * Loads a `.platen` file or a PDF from a path, a file URL, bytes or a stream. If it has several pages, `page` says
   * which, from 1.
   *
   * @throws {InputError} If it cannot be read, is damaged or locked, or is from a newer Platen.
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Picture } from "platen";
   *
   * const stamp = new Picture();
   * await stamp.print((painter) => painter.fillRect({ x: 0, y: 0, width: 40, height: 20 }, "red"));
   * const loaded = await Picture.load(stamp.toBytes());
   * assert.equal(loaded.boundingRect.width, 40);
   * ```
   */
  static async load(
    source: Source | InputStream,
    options: { page?: number } & PdfOptions = {},
  ): Promise<Picture> {
    checkKeys("Picture.load", options, ["page", ...Object.keys(PDF_CHECKS)]);
    const { file, name } = await openPictures(source, options);
    const { pageCount } = file;
    if (options.page === undefined && pageCount > 1) {
      const message = `The picture ${name} has ${pageCount} pages. Give { page }, or use Picture.loadPages().`;
      throw new InputError("unsupported-input", message);
    }
    return pictureOf(file.page(checkInteger("page", options.page ?? 1, 1, pageCount) - 1));
  }

  /**
   * Loads each page of a `.platen` file or a PDF in turn. A `.platen` file's checksums are verified before the first.
   *
   * @throws {InputError} If it cannot be read, is damaged or locked, or is from a newer Platen.
   */
  static async *loadPages(
    source: Source | InputStream,
    options: PdfOptions = {},
  ): AsyncGenerator<Picture> {
    checkKeys("Picture.loadPages", options, Object.keys(PDF_CHECKS));
    const { file } = await openPictures(source, options);
    for (const page of pagesOf(file)) yield pictureOf(page);
  }

  /** Whether it holds no commands. */
  get isNull(): boolean {
    return recordingOf(this).words.length === 0;
  }

  /** The bytes that its commands take in memory, without their fonts and images. */
  get size(): number {
    return recordingOf(this).words.byteLength;
  }

  /**
   * The smallest rectangle around its ink, strokes included, unless another was set. Setting `undefined` undoes that.
   */
  get boundingRect(): Rect {
    if (this.#content.boundingRect) return this.#content.boundingRect;
    this.#inkBounds ??= inkBounds(recordingOf(this));
    return this.#inkBounds;
  }

  set boundingRect(rect: Rect | undefined) {
    const { x, y, width, height } = checkRect(rect ?? EMPTY_RECT);
    this.#content.boundingRect = rect && { x, y, width, height };
  }

  /** The size of its page, or else of its bounding rectangle, at 72 dots per inch. */
  get metrics(): DeviceMetrics {
    const size = this.layout ??
      (this.#content.recording ? this.boundingRect : this.#content.boundingRect ?? EMPTY_RECT);
    return metricsOf(size, { x: 72, y: 72 }, 32);
  }

  /** Forgets its commands, and gives a painter that records new ones. */
  async begin(): Promise<Painter> {
    const painter = await this.#page.begin(this.layout?.paintRect() ?? EMPTY_RECT);
    this.#inkBounds = undefined;
    setContent(this, { recording: undefined });
    return painter;
  }

  /** Finishes the recording. */
  // deno-lint-ignore require-await
  async end(): Promise<PaintResult> {
    const recording = this.#page.end();
    setContent(this, { boundingRect: this.#content.boundingRect, recording });
    return { warnings: recording.warnings };
  }

  /** Begins, runs the callback, and ends. If the callback throws, the picture is left empty. */
  print(paint: PaintCallback): Promise<PaintResult> {
    return paintOn(this, paint);
  }

  /** Drops what was painted since `begin()`, unless `end()` came first. */
  [Symbol.asyncDispose](): Promise<void> {
    this.#page.abort();
    if (!this.#content.recording) setContent(this, { ...this.#content, recording: nothing() });
    return Promise.resolve();
  }

  /**
   * Its pixels in bands from the top, in flat memory. Unless the options give a size, it is the picture's page, or else
   * reaches from the origin to the far corner of the bounding rectangle.
   */
  async *bands(options: PixelOptions = {}): AsyncGenerator<Band> {
    const plan = planPixels("picture.bands", options, () => this.#extent());
    yield* bandsFor(recordingOf(this), plan);
  }

  /**
   * The inks that it has a plate for: the four of the process, and then its spots.
   *
   * @throws {InputError} If it is a page of a PDF that cannot be read.
   */
  async inks(): Promise<string[]> {
    const rasterizer = new Rasterizer({});
    try {
      const { recording } = await rasterizer.commandsOf(recordingOf(this));
      return [...PROCESS, ...recording.spots].map(({ name }) => name);
    } finally {
      rasterizer.close();
    }
  }

  /** The picture as a `.platen` file, with its fonts and images. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const writer = new PictureFileWriter();
    return joinBytes([writer.begin(), ...writer.add(storedOf(this)), ...writer.end()]);
  }

  /**
   * Writes it as a `.platen` file, which appears whole or not at all, or to a stream, which it closes.
   *
   * @throws {OutputError} If it cannot be written.
   */
  async save(target: string | URL | OutputStream): Promise<void> {
    const bytes = this.toBytes();
    if (isOutputStream(target)) return writeStream(target, [bytes]);
    const file = await AtomicFile.open(toPath(target));
    // A failed write fails the commit, which discards the file.
    file.write(bytes).catch(() => {});
    await file.commit();
  }

  get #content(): PictureContent {
    return contentOfPicture(this)!;
  }

  #extent(): Size {
    if (this.layout) return this.layout;
    const { x, y, width, height } = this.boundingRect;
    return { width: Math.max(1, Math.ceil(x + width)), height: Math.max(1, Math.ceil(y + height)) };
  }
}

/** A picture of what a file holds. */
export function pictureOf({ recording, layout, boundingRect }: StoredPicture): Picture {
  const picture = new Picture(layout);
  setContent(picture, { recording, boundingRect });
  return picture;
}

/** A picture of a job's page, which throws when it is read after the page's release. */
export function pictureOfPage(page: Owned<Recording>, layout: PageLayout): Picture {
  const picture = new Picture(layout);
  setContent(picture, new OwnedContent(page));
  return picture;
}

/** What a file keeps of a picture. */
export function storedOf(picture: Picture): StoredPicture {
  const recording = recordingOf(picture);
  return { recording, layout: picture.layout, boundingRect: contentOfPicture(picture)!.boundingRect };
}

let empty: Recording | undefined;

function nothing(): Recording {
  empty ??= new Recorder().finish();
  return empty;
}
