import { jobLimits, limitError } from "../base/limits.ts";
import { strideOf } from "../raster/page-data.ts";
import { DEPTHS, type PixelFormat } from "../base/pixel-format.ts";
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
import { bandsFor, type PixelOptions, type PixelPlan, planPixels } from "./pixel-options.ts";
import type { Warning } from "../base/errors.ts";

/** A whole page of pixels in memory. To get a large page in flat memory, use `picture.bands` instead. */
export class Bitmap implements PaintDevice {
  /** Pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Bytes from the start of one row to the next. */
  readonly stride: number;
  /** How the pixels are laid out. */
  readonly pixelFormat: PixelFormat;
  /** The rows from the top. `end()` fills them. */
  readonly data: Uint8Array;
  /** Its size, resolution and depth. */
  readonly metrics: DeviceMetrics;
  readonly #plan: PixelPlan;
  readonly #page = new SinglePage("bitmap");

  /**
   * The size is A4 unless `pageSize` or `pixels` gives another.
   *
   * @throws {LimitError} If it would have more pixels than `limits.imagePixels`.
   */
  constructor(options: PixelOptions = {}) {
    this.#plan = planPixels("Bitmap", options);
    const { raster, size, resolution } = this.#plan;
    const { width, height, pixelFormat } = raster;
    if (width * height > jobLimits().imagePixels) {
      throw limitError("imagePixels", `A bitmap has ${width} × ${height} pixels`);
    }
    this.width = width;
    this.height = height;
    this.pixelFormat = pixelFormat;
    this.stride = strideOf(width, pixelFormat);
    this.data = new Uint8Array(this.stride * height);
    this.metrics = metricsOf(size, resolution, DEPTHS[pixelFormat]);
  }

  /** Starts from the background, and gives the painter. */
  async begin(): Promise<Painter> {
    return await this.#page.begin({ x: 0, y: 0, width: this.#plan.size.width, height: this.#plan.size.height });
  }

  /** Paints what was recorded into `data`. */
  async end(): Promise<PaintResult> {
    const recording = this.#page.end();
    const warnings = new Map(recording.warnings.map((warning) => [warning.message, warning]));
    const warn = (warning: Warning): unknown => warnings.set(warning.message, warning);
    for await (const band of bandsFor(recording, this.#plan, warn)) {
      this.data.set(band.data, band.y * this.stride);
    }
    return { warnings: [...warnings.values()] };
  }

  /** Begins, runs the callback, and ends. If the callback throws, the pixels stay as they were. */
  print(paint: PaintCallback): Promise<PaintResult> {
    return paintOn(this, paint);
  }

  /** Drops what was painted since `begin()`, unless `end()` came first. */
  [Symbol.asyncDispose](): Promise<void> {
    return Promise.resolve(this.#page.abort());
  }
}
