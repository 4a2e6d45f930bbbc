// Makes one side of a sheet ready for its format.
import type { Warning } from "../base/errors.ts";
import type { OutputPage } from "../options/format.ts";
import { Transform } from "../base/geometry/transform.ts";
import { type DeviceMetrics, metricsOf } from "../paint/device.ts";
import { placedPdfPages } from "../devices/engine/placed-pages.ts";
import { pictureOfPage } from "../devices/picture.ts";
import { DEPTHS, isCmykFormat } from "../base/pixel-format.ts";
import type { RasterOptions } from "../raster/plan.ts";
import { rasterize, type Rasterizer } from "../devices/rasterizer.ts";
import type { Recording } from "../record/recording.ts";
import { feedTransform, mirrorOfBack } from "../options/paper.ts";
import type { Side } from "./page-order.ts";
import { type JobPlan, PIXEL_FORMATS } from "./plan.ts";
import type { Band } from "../raster/page-data.ts";
import { rulingOf } from "../devices/ink-options.ts";
import type { Coverage } from "./coverage.ts";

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
  /** In separations, the ink whose plate it is. */
  readonly plate?: string;
  /** No raster follows it. */
  readonly isLast: boolean;
}

interface SideRaster extends Pick<OutputPage, "pixels" | "mirrored"> {
  readonly raster: RasterOptions & Pick<OutputPage, "pixelFormat">;
  readonly metrics: DeviceMetrics;
}

export function rasterOfSide(side: Side & Pick<ReadySide, "plate">, plan: JobPlan): SideRaster {
  const { layout, plate } = side;
  const { settings, raster: request = {} } = plan;
  const { resolution, colorMode, antialias, duplex, screenFrequency, dotGain, press } = settings;
  const { asFed = false } = request;
  const pixelFormat = request.pixelFormat ?? PIXEL_FORMATS[colorMode];
  const metrics = metricsOf(layout, resolution, DEPTHS[pixelFormat]);
  const own = asFed ? layout.pageSize.pixels(resolution) : metrics.pixels;
  const pixels = { width: request.rowPixels?.(own.width) ?? own.width, height: own.height };
  const isBack = asFed && duplex !== "none" && side.index % 2 === 1;
  const mirrored = mirrorOfBack(isBack ? plan.options.backSide ?? "normal" : "normal", duplex);
  const raster: SideRaster["raster"] = {
    ...pixels,
    transform: Transform.identity.translate(pixels.width - own.width >> 1, 0).multiply(
      asFed
        ? feedTransform(layout, own, resolution, plan.settlement.turnsClockwise ?? false, mirrored)
        : Transform.identity.scale(resolution.x / 72, resolution.y / 72),
    ),
    pixelFormat,
    encoding: request.encoding ?? "plain",
    stripRows: request.stripRows,
    compact: request.compact,
    antialias,
    halftone: colorMode === "mono" || settings.screensInks || DEPTHS[pixelFormat] < 8 ? settings.halftone : undefined,
    ruling: screenFrequency === undefined ? undefined : rulingOf(screenFrequency, resolution),
    dotGain,
    plate,
    press: plate !== undefined || isCmykFormat(pixelFormat) ? press : undefined,
  };
  return { raster, metrics, pixels, mirrored };
}

/** A raster format's page starts on its way through the pool at once. `total` is what the first page knew. */
export function toOutputPage(
  side: ReadySide,
  total: number | undefined,
  plan: JobPlan,
  rasterizer: Rasterizer,
  coverage: Coverage,
): OutputPage {
  const { content, layout, boxes, plate, paperSource, listener, isLast } = side;
  const { raster, metrics, pixels, mirrored } = rasterOfSide(side, plan);
  const { pixelFormat } = raster;
  const bands = plan.raster && rasterizer.bandsOf(side.expanded, raster, { isLast, painted: side.painted });
  const isInked = plate !== undefined || isCmykFormat(pixelFormat);
  return {
    number: side.number,
    layout,
    boxes,
    plate,
    picture: pictureOfPage(content, layout),
    blends: content.value.blends,
    pdfPages: placedPdfPages(content.value, layout.fullRect()),
    paperSource,
    total,
    pixels,
    pixelFormat,
    mirrored,
    bands: bands && isInked
      ? coverage.measure(bands, { page: side.number, plate, pixels })
      : bands ?? { [Symbol.asyncIterator]: () => rasterize(content.value, raster, listener) },
    warn: listener.warn,
    async play(engine): Promise<void> {
      player ??= await import("../devices/engine/play.ts");
      const { play, playOptionsFor } = player;
      await engine.begin?.(metrics);
      await play(content.value, engine, { ...playOptionsFor(plan.settings, layout.fullRect()), ...listener });
      await engine.end?.();
    },
  };
}
