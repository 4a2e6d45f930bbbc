// Makes one side of a sheet ready for its format.
import type { Warning } from "../base/errors.ts";
import type { OutputPage } from "../options/format.ts";
import { Transform } from "../base/geometry/transform.ts";
import { type DeviceMetrics, metricsOf } from "../paint/device.ts";
import { placedPdfPages } from "../devices/engine/placed-pages.ts";
import { pictureOfPage } from "../devices/picture.ts";
import { DEPTHS } from "../devices/pixel-options.ts";
import type { RasterOptions } from "../raster/plan.ts";
import { rasterize, type Rasterizer } from "../devices/rasterizer.ts";
import type { Recording } from "../record/recording.ts";
import { feedTransform, mirrorOfBack } from "../options/paper.ts";
import type { Side } from "./page-order.ts";
import type { JobPlan } from "./plan.ts";
import type { Band } from "../raster/page-data.ts";

export const PIXEL_FORMATS = { color: "rgb8", gray: "gray8", mono: "black1" } as const;

/** Kept, since even a second `import()` waits for a turn of the event loop. */
let player: typeof import("../devices/engine/play.ts") | undefined;

/** Hears of what comes out differently on one page. */
export interface PageListener {
  /** Stops the work on the page. */
  readonly signal: AbortSignal;
  warn(warning: Warning): void;
  onFallback(reason: string): void;
}

export interface ReadySide extends Side {
  /** For a raster format, the recording with the commands of its PDFs' pages. */
  readonly expanded: Recording;
  /** The bands from its top that were painted where it was read. */
  readonly painted?: Band[];
  readonly listener: PageListener;
}

interface SideRaster extends Pick<OutputPage, "pixels" | "mirrored"> {
  readonly raster: RasterOptions & Pick<OutputPage, "pixelFormat">;
  readonly metrics: DeviceMetrics;
}

export function rasterOfSide(side: Side, plan: JobPlan): SideRaster {
  const { layout } = side;
  const { settings, raster: request = {} } = plan;
  const { resolution, colorMode, antialias, duplex } = settings;
  const { asFed = false } = request;
  const pixelFormat = request.pixelFormat ?? PIXEL_FORMATS[colorMode];
  const metrics = metricsOf(layout, resolution, DEPTHS[pixelFormat]);
  const pixels = asFed ? layout.pageSize.pixels(resolution) : metrics.pixels;
  const isBack = asFed && duplex !== "none" && side.index % 2 === 1;
  const mirrored = mirrorOfBack(isBack ? plan.options.backSide ?? "normal" : "normal", duplex);
  const raster: SideRaster["raster"] = {
    ...pixels,
    transform: asFed
      ? feedTransform(layout, pixels, resolution, plan.settlement.turnsClockwise ?? false, mirrored)
      : Transform.identity.scale(resolution.x / 72, resolution.y / 72),
    pixelFormat,
    encoding: request.encoding ?? "plain",
    stripRows: request.stripRows,
    compact: request.compact,
    antialias,
    halftone: colorMode === "mono" || pixelFormat === "black1" ? settings.halftone : undefined,
  };
  return { raster, metrics, pixels, mirrored };
}

/** A raster format's page starts on its way through the pool at once. `total` is what the first page knew. */
export function toOutputPage(
  side: ReadySide,
  total: number | undefined,
  plan: JobPlan,
  rasterizer: Rasterizer,
): OutputPage {
  const { content, layout, paperSource, listener } = side;
  const { resolution, colorMode, antialias } = plan.settings;
  const { raster, metrics, pixels, mirrored } = rasterOfSide(side, plan);
  const { pixelFormat } = raster;
  const isLast = side.index + 1 === side.total;
  return {
    number: side.number,
    layout,
    picture: pictureOfPage(content, layout),
    blends: content.value.blends,
    pdfPages: placedPdfPages(content.value, layout.fullRect()),
    paperSource,
    total,
    pixels,
    pixelFormat,
    mirrored,
    bands: plan.raster
      ? rasterizer.bandsOf(side.expanded, raster, { isLast, painted: side.painted })
      : { [Symbol.asyncIterator]: () => rasterize(content.value, raster, listener) },
    warn: listener.warn,
    async play(engine): Promise<void> {
      player ??= await import("../devices/engine/play.ts");
      const { play } = player;
      await engine.begin?.(metrics);
      await play(content.value, engine, {
        page: layout.fullRect(),
        resolution,
        antialias,
        gray: colorMode !== "color",
        ...listener,
      });
      await engine.end?.();
    },
  };
}
