// Baseline JPEG, in flat memory. The library encodes each strip as a file of its own, all with the same tables, and
// their scans are joined by restart markers.
import { joinBytes, latin1, viewOf } from "../base/bytes.ts";
import { ArgumentError } from "../base/errors.ts";
import { loadSharp } from "../host/sharp.ts";
import { MARKER, START_OF_SCAN } from "../image/jpeg.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../options/format.ts";
import type { Band } from "../raster/page-data.ts";
import { checkWholeDpi } from "./raster-codes.ts";

const QUALITIES = { draft: 75, normal: 90, high: 97 };
/** The side of the squares that are coded, since colour is not subsampled. */
const BLOCK = 8;
/** The widest page then still has few enough blocks between two restarts. */
const STRIP_ROWS = 64;
/** It is the most that the usual decoder takes. */
const MAX_SIDE = 65500;
const STRIPS_AHEAD = 4;
const BASELINE = 0xc0;
const FIRST_RESTART = 0xd0;
const END_OF_IMAGE = 0xd9;
const RESTART_INTERVAL = 0xdd;
const JFIF = 0xe0;

export const jpeg: FormatWriter = {
  onePage: true,
  raster(settings) {
    checkWholeDpi("JPEG", settings, "apart");
    const { colorMode, forPrinter } = settings;
    return { pixelFormat: colorMode === "color" ? "rgb8" : "gray8", stripRows: STRIP_ROWS, asFed: forPrinter };
  },
  async *write(pages, settings) {
    for await (const page of pages) {
      const { width, height } = page.pixels;
      if (Math.max(width, height) > MAX_SIDE) {
        const message = `A JPEG cannot have ${width} × ${height} pixels. Lower the resolution, or write TIFF or PNG.`;
        throw new ArgumentError("invalid-page-size", message);
      }
      let count = 0;
      for await (const file of encodeStrips(page, QUALITIES[settings.quality ?? "normal"])) {
        const { segments, scan } = split(file);
        yield count === 0 ? header(segments, page, settings) : Uint8Array.of(MARKER, FIRST_RESTART + (count - 1) % 8);
        yield scan;
        count++;
      }
      yield Uint8Array.of(MARKER, END_OF_IMAGE);
    }
  },
};

/** Several are encoded at once, on the library's threads. */
async function* encodeStrips(
  { bands, pixels: { width }, pixelFormat }: OutputPage,
  quality: number,
): AsyncGenerator<Uint8Array> {
  const sharp = await loadSharp();
  const channels = pixelFormat === "rgb8" ? 3 : 1;
  const encode = ({ data, height }: Band): Promise<Uint8Array> =>
    sharp(data, { raw: { width, height, channels }, limitInputPixels: false }).toColourspace(
      channels === 1 ? "b-w" : "srgb",
    )
      .jpeg({ quality, chromaSubsampling: "4:4:4", optimiseCoding: false }).toBuffer();
  const files: Promise<Uint8Array>[] = [];
  let blank: Promise<Uint8Array> | undefined;
  for await (const band of bands) {
    const isPlain = band.blank && band.height === STRIP_ROWS;
    const file = isPlain && blank ? blank : encode(band);
    if (isPlain) blank = file;
    // A failure surfaces when its turn comes.
    file.catch(() => {});
    if (files.push(file) > STRIPS_AHEAD) yield await files.shift()!;
  }
  for (const file of files) yield await file;
}

/** The last of its segments starts the scan. */
function split(file: Uint8Array): { segments: Uint8Array[]; scan: Uint8Array } {
  const segments: Uint8Array[] = [];
  let at = 2;
  while (segments.at(-1)?.[1] !== START_OF_SCAN) {
    const end = at + 2 + viewOf(file).getUint16(at + 2);
    segments.push(new Uint8Array(file.subarray(at, end)));
    at = end;
  }
  return { segments, scan: new Uint8Array(file.subarray(at, -2)) };
}

function header(segments: Uint8Array[], { pixels }: OutputPage, { resolution }: JobSettings): Uint8Array {
  const word = (value: number): number[] => [value >> 8 & 255, value & 255];
  viewOf(segments.find((segment) => segment[1] === BASELINE)!).setUint16(5, pixels.height);
  const inches = [...latin1("JFIF\0"), 1, 2, 1, ...word(resolution.x), ...word(resolution.y), 0, 0];
  const interval = Math.ceil(pixels.width / BLOCK) * STRIP_ROWS / BLOCK;
  return joinBytes([
    Uint8Array.of(MARKER, 0xd8, MARKER, JFIF, ...word(2 + inches.length), ...inches),
    ...segments.slice(0, -1).filter((segment) => segment[1] !== JFIF),
    Uint8Array.of(MARKER, RESTART_INTERVAL, ...word(4), ...word(interval)),
    segments.at(-1)!,
  ]);
}
