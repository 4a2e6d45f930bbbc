// What all paint devices share.
import { optionError } from "../base/check.ts";
import { StateError, type Warning } from "../base/errors.ts";
import { POINTS_PER_UNIT, toPixels } from "../base/geometry/length.ts";
import type { Rect, Size } from "../base/geometry/rect.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { Recording } from "../record/recording.ts";
import type { Painter } from "./painter.ts";
import type { PageRecorder } from "./page-recorder.ts";

/** The size, resolution and depth of a paint device. */
export interface DeviceMetrics {
  /** Its whole size in pixels. */
  readonly pixels: Size;
  /** Its whole size in millimetres. */
  readonly millimeters: Size;
  /** Its dots per inch. */
  readonly resolution: Resolution;
  /** Its bits per pixel. */
  readonly depth: number;
}

/** The result of painting on a device. */
export interface PaintResult {
  /** The warnings that painting gave. */
  readonly warnings: readonly Warning[];
}

/** Something to paint on: a `Printer`, a `Picture`, a `Bitmap` or an `EngineDevice`. */
export interface PaintDevice {
  /** Its size, resolution and depth. */
  readonly metrics: DeviceMetrics;
  /** Starts afresh, and gives the painter. */
  begin(): Promise<Painter>;
  /** Finishes what was painted. */
  end(): Promise<PaintResult>;
}

/** `size` is in points. */
export function metricsOf(size: Size, resolution: Resolution, depth: number): DeviceMetrics {
  return {
    pixels: { width: toPixels(size.width, resolution.x), height: toPixels(size.height, resolution.y) },
    millimeters: { width: size.width / POINTS_PER_UNIT.mm, height: size.height / POINTS_PER_UNIT.mm },
    resolution,
    depth,
  };
}

let recording: typeof import("./page-recorder.ts") | undefined;

/** The one page that a simple device may have open. `name` is the device's, for messages. */
export class SinglePage {
  #page: PageRecorder | undefined;

  constructor(readonly name: string) {}

  async begin(area: Rect): Promise<Painter> {
    // Even an import that is already loaded waits for a turn of the event loop.
    recording ??= await import("./page-recorder.ts");
    if (this.#page) throw new StateError("already-active", `The ${this.name} has already begun. Call end() first.`);
    this.#page = new recording.PageRecorder(area);
    return this.#page.painter;
  }

  end(): Recording {
    const page = this.#page;
    if (!page) throw new StateError("not-active", `The ${this.name} has not begun. Call begin() first.`);
    this.#page = undefined;
    return page.finish();
  }

  /** Drops the open page, if there is one. */
  abort(): void {
    if (this.#page) this.end();
  }
}

/** Begins, paints and ends. A throw disposes of the device, which drops what was painted. */
export async function paintOn<Result>(
  device: { begin(): Promise<Painter>; end(): Promise<Result> } & AsyncDisposable,
  paint: PaintCallback,
): Promise<Result> {
  if (typeof paint !== "function") throw optionError("The callback", paint, "a function that takes the painter");
  const painter = await device.begin();
  try {
    await paint(painter);
  } catch (error) {
    await device[Symbol.asyncDispose]();
    throw error;
  }
  return device.end();
}

/** Paints with a painter, synchronously or asynchronously. */
export type PaintCallback = (painter: Painter) => unknown;
