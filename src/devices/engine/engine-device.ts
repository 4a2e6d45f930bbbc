import { checkBoolean, checkKeys } from "../../base/check.ts";
import { PageSize, type PageSizeLike } from "../../base/page/page-size.ts";
import { type Resolution, toResolution } from "../../base/page/resolution.ts";
import { isSoftByDefault } from "../../raster/plan.ts";
import {
  type DeviceMetrics,
  metricsOf,
  type PaintCallback,
  type PaintDevice,
  paintOn,
  type PaintResult,
  SinglePage,
} from "../../paint/device.ts";
import type { Painter } from "../../paint/painter.ts";
import { Abilities } from "./abilities.ts";
import type { PaintEngine } from "./engine.ts";
import type { PlayOptions } from "./play.ts";

/** The page that a paint engine draws. */
export interface EngineDeviceOptions {
  /** The default is A4. */
  readonly pageSize?: PageSizeLike;
  /** Dots per inch of the images that stand in for what the engine cannot draw. The default is 300. */
  readonly resolution?: number | Resolution;
  /** Whether those images are antialiased. By default they are at resolutions below 600 dpi. */
  readonly antialias?: boolean;
}

/** A paint device that draws through a `PaintEngine` of your own. The engine gets its calls during `end()`. */
export class EngineDevice implements PaintDevice {
  /** Its size, resolution and depth. */
  readonly metrics: DeviceMetrics;
  readonly #engine: PaintEngine;
  readonly #options: PlayOptions;
  readonly #page = new SinglePage("device");

  /**
   * Joins an engine to a page of some size and resolution.
   *
   * @throws {ArgumentError} If the engine lacks `fillPath` or `drawImage`, or an option makes no sense.
   */
  constructor(engine: PaintEngine, options: EngineDeviceOptions = {}) {
    checkKeys("EngineDevice", options, ["pageSize", "resolution", "antialias"]);
    const { width, height } = PageSize.from(options.pageSize ?? "A4");
    const resolution = toResolution(options.resolution ?? 300);
    const antialias = checkBoolean("antialias", options.antialias ?? isSoftByDefault(resolution, false));
    this.metrics = metricsOf({ width, height }, resolution, new Abilities(engine).transparency ? 32 : 24);
    this.#engine = engine;
    this.#options = { page: { x: 0, y: 0, width, height }, resolution, antialias };
  }

  /** Starts a page, and gives the painter. */
  async begin(): Promise<Painter> {
    return await this.#page.begin(this.#options.page);
  }

  /** Has the engine draw the page. */
  async end(): Promise<PaintResult> {
    const recording = this.#page.end();
    const { play } = await import("./play.ts");
    await this.#engine.begin?.(this.metrics);
    await play(recording, this.#engine, this.#options);
    await this.#engine.end?.();
    return { warnings: recording.warnings };
  }

  /** Begins, runs the callback, and ends. If the callback throws, the engine is not called. */
  print(paint: PaintCallback): Promise<PaintResult> {
    return paintOn(this, paint);
  }

  /** Drops what was painted since `begin()`, unless `end()` came first. */
  [Symbol.asyncDispose](): Promise<void> {
    return Promise.resolve(this.#page.abort());
  }
}
