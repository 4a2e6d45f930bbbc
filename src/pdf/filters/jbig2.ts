// JBIG2, in which scanners save pages of one bit. The decoder is PDFium's, as pdf.js builds it alone.
import { hasText, viewOf } from "../../base/bytes.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { abort, cLibrary } from "../../host/c-library.ts";
import { expectSteps, STEPS } from "../file/meter.ts";
import type { Dict } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import { decodeStream } from "./decode.ts";

export interface Jbig2Image {
  /** In rows of whole bytes, where 0 is black. */
  readonly data: Uint8Array;
  readonly isWhole: boolean;
}

/** Some writers leave in the header of a file of its own. */
const FILE_HEADER = "\x97JB2\r\n\x1a\n";
/** The types of the segments that start with a region's size. */
const TEXT_REGIONS = [4, 6, 7];
const HALFTONE_REGIONS = [20, 22, 23];
const REGIONS = [...TEXT_REGIONS, ...HALFTONE_REGIONS, 36, 38, 39, 40, 42, 43];
const REGION_HEADER = 17;
/** To place a symbol or a pattern counts as this many pixels. */
const SYMBOL_COST = 16;
const UNKNOWN = 0xffffffff;

let decoded: Uint8Array | undefined;

const withDecoder = cLibrary({
  asset: "pdfjs-dist/wasm/jbig2.wasm",
  exports: { memory: "i", start: ["j"], malloc: "k", free: "l" },
  resizeHeap: "b",
  imports: (library) => ({
    c: abort,
    e: abort,
    h(start, stride, ownStride, rows): void {
      const { heap } = library;
      decoded = new Uint8Array(stride * rows);
      for (let row = 0, at = start; row < rows; row++, at += ownStride) {
        decoded.set(heap.subarray(at, at + stride), row * stride);
      }
    },
  }),
});

/**
 * @throws {Damage} If nothing of it can be read.
 * @throws {LimitError} If its regions have too many pixels.
 */
export function decodeJbig2(bytes: Uint8Array, parameters: Dict, { width, height }: Size): Jbig2Image {
  const shared = parameters.stream("JBIG2Globals");
  const [own, globals] = [bytes, shared ? decodeStream(shared) : new Uint8Array()].map(withoutFileHeader);
  const { pixels, isWhole } = survey(own);
  if (pixels + survey(globals).pixels > jobLimits().imagePixels) {
    throw limitError("imagePixels", "The regions of a JBIG2 image in the PDF have more pixels");
  }
  expectSteps(Math.max(pixels, width * height) * STEPS.decodedBit);
  withDecoder((library) =>
    library.withBytes(
      own,
      (start) =>
        library.withBytes(globals, (globalsStart) =>
          library.calls.m(start, own.length, width, height, globalsStart, globals.length)),
    )
  );
  const data = decoded;
  decoded = undefined;
  if (!data) throw new Damage("a JBIG2 image cannot be unpacked");
  return { data, isWhole };
}

function withoutFileHeader(bytes: Uint8Array): Uint8Array {
  if (!hasText(bytes, 0, FILE_HEADER)) return bytes;
  const countsPages = (bytes[FILE_HEADER.length] & 2) === 0;
  return bytes.subarray(FILE_HEADER.length + (countsPages ? 5 : 1));
}

/** The decoder cannot be stopped, and says nothing of data that ends early. So the segments' headers are read first. */
function survey(bytes: Uint8Array): { pixels: number; isWhole: boolean } {
  const view = viewOf(bytes);
  let pixels = 0;
  let at = 0;
  try {
    // Less than a header is only padding.
    while (at + 11 <= bytes.length) {
      const number = view.getUint32(at);
      const flags = bytes[at + 4];
      const isLong = bytes[at + 5] >> 5 === 7;
      const references = isLong ? view.getUint32(at + 5) & 0x1fffffff : bytes[at + 5] >> 5;
      at += isLong ? 9 + Math.ceil((references + 1) / 8) : 6;
      at += references * (number <= 256 ? 1 : number <= 65536 ? 2 : 4) + (flags & 0x40 ? 4 : 1) + 4;
      const length = view.getUint32(at - 4);
      pixels += pixelsOfSegment(view, flags & 0x3f, at);
      if (length === UNKNOWN) break;
      at += length;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { pixels, isWhole: false };
  }
  return { pixels, isWhole: at <= bytes.length };
}

function pixelsOfSegment(view: DataView, type: number, start: number): number {
  if (!REGIONS.includes(type)) return 0;
  const area = (at: number): number => view.getUint32(at) * view.getUint32(at + 4);
  const own = start + REGION_HEADER;
  if (HALFTONE_REGIONS.includes(type)) return area(start) + SYMBOL_COST * area(own + 1);
  if (!TEXT_REGIONS.includes(type)) return area(start);
  const flags = view.getUint16(own);
  const hasRefinementPixels = (flags & 0x8002) === 2;
  const symbols = view.getUint32(own + 2 + (flags & 1 ? 2 : 0) + (hasRefinementPixels ? 4 : 0));
  return area(start) + SYMBOL_COST * symbols;
}
