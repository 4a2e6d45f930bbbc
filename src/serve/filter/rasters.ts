// The raster that a queue asks for, with the header that its PPD gives.
import { latin1 } from "../../base/bytes.ts";
import { OutputError } from "../../base/errors.ts";
import { DEPTHS } from "../../base/pixel-format.ts";
import { ColorSpace, encodeHeader, type HeaderFields } from "../../base/raster-header.ts";
import type { ColorMode, JobSettings, OutputPage, OwnFormat, RasterRequest } from "../../options/format.ts";
import { mediaTypeOf } from "../../options/formats.ts";
import { pwgFields } from "../../write/pwg.ts";
import { urf } from "../../write/urf.ts";
import type { DeviceSettings, PpdPaper } from "./ppd.ts";

export interface PixelKind {
  readonly colorMode: ColorMode;
  readonly pixelFormat: NonNullable<RasterRequest["pixelFormat"]>;
  /** Whether the queue wants each bit the other way round. */
  readonly isInverted?: boolean;
}

export interface QueueRaster {
  readonly device: DeviceSettings;
  readonly kind: PixelKind;
  paperOf(page: OutputPage): PpdPaper;
}

const { W, SW, K, RGB, SRGB, CMYK } = ColorSpace;
const KINDS: readonly (readonly [spaces: readonly number[], bits: number, PixelKind])[] = [
  [[K], 1, { colorMode: "mono", pixelFormat: "black1" }],
  [[W, SW], 1, { colorMode: "mono", pixelFormat: "black1", isInverted: true }],
  [[K], 8, { colorMode: "gray", pixelFormat: "gray8", isInverted: true }],
  [[W, SW], 8, { colorMode: "gray", pixelFormat: "gray8" }],
  [[RGB, SRGB], 8, { colorMode: "color", pixelFormat: "rgb8" }],
  [[CMYK], 1, { colorMode: "cmyk", pixelFormat: "cmyk1" }],
  [[CMYK], 8, { colorMode: "cmyk", pixelFormat: "cmyk8" }],
];
const DRIVERS_TYPE = "application/vnd.cups-raster";

/** A driverless printer's raster says what its pixels are, so it may be plainer than the one that was chosen. */
export function pixelKindOf(device: DeviceSettings, isForDriver: boolean): PixelKind {
  const { cupsColorSpace: space = isForDriver ? K : SRGB, cupsBitsPerColor: bits = 8, cupsColorOrder = 0 } = device;
  const [, , kind] = KINDS.find(([spaces, own]) => spaces.includes(space as number) && own === bits) ?? [];
  const isGray = ([W, SW, K] as unknown[]).includes(space);
  if (!isForDriver) {
    if (kind && !kind.isInverted && kind.pixelFormat !== "cmyk1") return kind;
    return isGray ? { colorMode: "gray", pixelFormat: "gray8" } : { colorMode: "color", pixelFormat: "rgb8" };
  }
  if (kind && (isGray || cupsColorOrder === 0)) return kind;
  const message =
    `The queue's driver wants the colour space ${space} with ${bits} bits in the order ${cupsColorOrder}, ` +
    "which Platen does not write. Leave this queue to Ghostscript.";
  throw new OutputError("write-failed", message);
}

export function isForDriver(contentType: string): boolean {
  return contentType !== mediaTypeOf("urf") && contentType !== mediaTypeOf("pwg");
}

export function formatFor(contentType: string, queue: QueueRaster): OwnFormat {
  if (contentType === mediaTypeOf("urf")) return { mediaType: contentType, ...urf };
  const isPwg = !isForDriver(contentType);
  return {
    mediaType: isPwg ? contentType : DRIVERS_TYPE,
    raster: () => ({ asFed: true, pixelFormat: queue.kind.pixelFormat, encoding: isPwg ? "runs" : "plain" }),
    async *write(pages, settings) {
      yield latin1(isPwg ? "RaS2" : "RaS3");
      for await (const page of pages) yield* (isPwg ? pwgPage : driversPage)(page, settings, queue);
    },
  };
}

async function* pwgPage(page: OutputPage, settings: JobSettings, queue: QueueRaster): AsyncGenerator<Uint8Array> {
  const { name, width, height } = queue.paperOf(page);
  const { MediaColor, MediaType, MediaPosition, NumCopies = 1 } = queue.device as HeaderFields;
  const own = pwgFields({ ...page, total: undefined }, { ...settings, quality: undefined });
  const paper = { PageSize: [width, height].map(Math.round), cupsPageSizeName: name };
  yield encodeHeader({ ...own, ...paper, MediaColor, MediaType, MediaPosition, NumCopies });
  for await (const band of page.bands) yield band.data;
}

/** A driver gets only the part of the paper that its printer reaches, and no compression. */
async function* driversPage(page: OutputPage, settings: JobSettings, queue: QueueRaster): AsyncGenerator<Uint8Array> {
  const { name, width, height, margins } = queue.paperOf(page);
  const { x, y } = settings.resolution;
  const depth = DEPTHS[page.pixelFormat];
  const colors = settings.colorMode === "cmyk" ? 4 : settings.colorMode === "color" ? 3 : 1;
  const box = [margins.left, margins.bottom, width - margins.right, height - margins.top];
  const columns = Math.round((box[2] - box[0]) * x / 72);
  const rows = Math.round((box[3] - box[1]) * y / 72);
  const left = Math.min(Math.round(margins.left * x / 72), page.pixels.width - columns);
  const top = Math.min(Math.round(margins.top * y / 72), page.pixels.height - rows);
  const bytesPerLine = Math.ceil(columns * depth / 8);
  yield encodeHeader({
    cupsColorSpace: K,
    cupsBorderlessScalingFactor: 1,
    NumCopies: 1,
    ...queue.device,
    HWResolution: [x, y],
    PageSize: [width, height].map(Math.round),
    cupsPageSize: [width, height],
    cupsPageSizeName: name,
    Margins: box.slice(0, 2).map(Math.round),
    ImagingBoundingBox: box.map(Math.round),
    cupsImagingBBox: box,
    cupsWidth: columns,
    cupsHeight: rows,
    cupsBitsPerColor: depth / colors,
    cupsBitsPerPixel: depth,
    cupsBytesPerLine: bytesPerLine,
    cupsNumColors: colors,
  });
  const [first, shift] = [left * depth >> 3, left * depth & 7];
  const flip = queue.kind.isInverted ? 255 : 0;
  for await (const { y, height, stride, data } of page.bands) {
    const start = Math.max(y, top);
    const lines = new Uint8Array(Math.max(0, Math.min(y + height, top + rows) - start) * bytesPerLine);
    for (let to = 0, from = (start - y) * stride + first; to < lines.length; to += bytesPerLine, from += stride) {
      if (shift === 0 && flip === 0) lines.set(data.subarray(from, from + bytesPerLine), to);
      else {
        for (let at = 0; at < bytesPerLine; at++) {
          lines[to + at] = (data[from + at] << shift | data[from + at + 1] >> 8 - shift) ^ flip;
        }
      }
    }
    yield lines;
  }
}
