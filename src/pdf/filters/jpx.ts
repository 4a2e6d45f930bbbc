// JPEG 2000. The decoder is OpenJPEG, as pdf.js builds it.
import { hasText, indexOfText, viewOf } from "../../base/bytes.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { jobLimits } from "../../base/limits.ts";
import { cLibrary } from "../../host/c-library.ts";
import { checkImageSize } from "../../image/content.ts";
import { expectSteps, STEPS } from "../file/meter.ts";
import { Damage } from "../problems.ts";
import { swellingError } from "./simple.ts";

/** Each sample is a byte. The colours come first, and then any opacity. */
export interface JpxImage extends Size {
  readonly components: number;
  readonly data: Uint8Array;
  /** What the file itself says of its colours. */
  readonly colors: { readonly components: number; readonly profile?: Uint8Array };
  /** Its codestream, if that alone gives the same samples. */
  readonly codestream?: Uint8Array;
}

/** The start of the codestream, and of its header. */
const CODESTREAM = "\xff\x4f\xff\x51";
/** Eight bits with no sign, and a sample for each point of the grid. */
const PLAIN_COMPONENT = "\x07\x01\x01";
const SYCC = 18;
/** The components of the colour spaces that a file can name by a number. */
const ENUMERATED = new Map([[12, 4], [16, 3], [17, 1], [SYCC, 3]]);
const PROFILED = new Map(Object.entries({ "GRAY": 1, "RGB ": 3, "CMYK": 4 }));
/** More than any image has, so that the decoder gives them all. */
const ALL_COMPONENTS = 2 ** 14;

let decoded: Uint8Array | undefined;

const withDecoder = cLibrary({
  asset: "pdfjs-dist/wasm/openjpeg.wasm",
  exports: { memory: "i", start: ["j"], malloc: "k", free: "l" },
  resizeHeap: "c",
  imports: (library) => ({
    f(start, length): void {
      decoded = library.heap.slice(start, start + length);
    },
    h(length): void {
      decoded = new Uint8Array(length);
    },
    g(start, component, components, pixels): void {
      const samples = new Int32Array(library.heap.buffer, start, pixels);
      const data = new Uint8ClampedArray(decoded!.buffer);
      for (let pixel = 0; pixel < pixels; pixel++) data[pixel * components + component] = samples[pixel];
    },
  }),
});

/**
 * Samples that are indexes are left as they are, and any others are scaled to a byte.
 *
 * @throws {Damage | RangeError} If it cannot be read.
 * @throws {LimitError} If it is too large.
 */
export function decodeJpx(bytes: Uint8Array, areIndexes: boolean): JpxImage {
  const boxes = boxesOf(bytes);
  const codestream = boxes.get("jp2c") ?? bytes;
  const { width, height, count, isPlain } = readHeader(codestream);
  checkImageSize({ width, height }, "in the PDF");
  if (width * height * count > jobLimits().unpackedBytes) throw swellingError();
  expectSteps(width * height * count * STEPS.decodedSample);
  const status = withDecoder((library) =>
    library.withBytes(
      bytes,
      (start) => library.calls.m(start, bytes.length, ALL_COMPONENTS, Number(areIndexes), 0, 0, 0),
    )
  );
  const data = decoded;
  decoded = undefined;
  const components = (data?.length ?? 0) / (width * height);
  if (status !== 0 || !data || !Number.isInteger(components) || components < 1) {
    throw new Damage("a JPEG 2000 image cannot be unpacked");
  }
  const space = boxes.get("colr");
  const isEnough = isPlain && !boxes.has("pclr") && !boxes.has("cdef") && !(space?.[0] === 1 && space[6] === SYCC);
  const colors = colorsOf(space, components);
  return { width, height, components, data, colors, codestream: isEnough ? codestream : undefined };
}

/** The first box of each type, those within the header too. A bare codestream has none. */
function boxesOf(bytes: Uint8Array): Map<string, Uint8Array> {
  const boxes = new Map<string, Uint8Array>();
  const view = viewOf(bytes);
  for (let at = 0; hasText(bytes, 4, "jP") && at + 8 <= bytes.length && !boxes.has("jp2c");) {
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    const end = view.getUint32(at) < 8 ? bytes.length : at + view.getUint32(at);
    if (!boxes.has(type)) boxes.set(type, bytes.subarray(at + 8, end));
    at = type === "jp2h" ? at + 8 : end;
  }
  return boxes;
}

function readHeader(codestream: Uint8Array): Size & { count: number; isPlain: boolean } {
  const start = indexOfText(codestream, CODESTREAM);
  if (start < 0) throw new Damage("a JPEG 2000 image has no header");
  const view = viewOf(codestream.subarray(start));
  // The first component may have a sample for only some of the grid's points.
  const side = (at: number, step: number): number =>
    Math.ceil(view.getUint32(at) / step) - Math.ceil(view.getUint32(at + 8) / step);
  const size = { width: side(8, view.getUint8(43)), height: side(12, view.getUint8(44)) };
  if (!(size.width >= 1 && size.height >= 1)) throw new Damage("an image has no size");
  const count = view.getUint16(40);
  const isPlain = start === 0 && count <= 4 && hasText(codestream, 42, PLAIN_COMPONENT.repeat(count));
  return { ...size, count, isPlain };
}

function colorsOf(box: Uint8Array | undefined, all: number): JpxImage["colors"] {
  const profile = box && box[0] !== 1 ? box.subarray(3) : undefined;
  const stated = profile
    ? PROFILED.get(String.fromCharCode(...profile.subarray(16, 20)))
    : ENUMERATED.get(box?.[6] ?? 0);
  return stated && stated <= all ? { components: stated, profile } : { components: all < 3 ? 1 : all === 3 ? 3 : 4 };
}
