// Undoes a stream's filters. A damaged stream gives what comes before the damage.
import { jobLimits } from "../../base/limits.ts";
import { spend, STEPS } from "../file/meter.ts";
import { Dict, type Stream } from "../file/objects.ts";
import type { Problems } from "../problems.ts";
import { inflate } from "./flate.ts";
import { unpredict } from "./predictor.ts";
import { ascii85, asciiHex, lzw, runLength, type Unpacked } from "./simple.ts";

export interface Unfiltered extends Unpacked {
  /** The first filter that is left for the caller, such as "DCTDecode". */
  readonly codec?: string;
  readonly parameters?: Dict;
}

type Filter = (bytes: Uint8Array, max: number, parameters: Dict) => Unpacked;

/** Beyond its free bytes and its pixels, a stream may unpack only to this many times its size. */
const MAX_RATIO = 64;
const FREE_BYTES = 64 * 2 ** 20;
const MIN_FREE_BYTES = 2 ** 16;
const MAX_PIXEL_BYTES = 16;

const FILTERS = new Map<string, Filter>([
  ["FlateDecode", (bytes, max, parameters) => unpredict(inflate(bytes, max), parameters)],
  ["LZWDecode", (bytes, max, given) => unpredict(lzw(bytes, given.number("EarlyChange") !== 0, max), given)],
  ["ASCII85Decode", ascii85],
  ["ASCIIHexDecode", asciiHex],
  ["RunLengthDecode", runLength],
  ["Crypt", (bytes) => ({ bytes, isWhole: true })],
]);

const LONG_NAMES = new Map([
  ["Fl", "FlateDecode"],
  ["LZW", "LZWDecode"],
  ["A85", "ASCII85Decode"],
  ["AHx", "ASCIIHexDecode"],
  ["RL", "RunLengthDecode"],
  ["CCF", "CCITTFaxDecode"],
  ["DCT", "DCTDecode"],
]);

/** The full names of a stream's filters. */
export function filtersOf(stream: Dict): string[] {
  const names = stream.list("Filter").filter((name) => typeof name === "string");
  return names.map((name) => LONG_NAMES.get(name) ?? name);
}

/**
 * Undoes the filters up to one that only images have.
 *
 * @throws {LimitError} If it swells past `limits.unpackedBytes`, or further than a real stream of its size would.
 */
export function unfilter(image: Stream): Unfiltered {
  const pixels = Math.abs((image.number("Width") ?? 0) * (image.number("Height") ?? 0));
  // A blank scan is honestly a thousand times its file.
  return unfilterWithin(image, freeBytes() + MAX_PIXEL_BYTES * pixels, STEPS.readByte);
}

/** What any stream may unpack to, however small it is. It rises with the limit. */
function freeBytes(): number {
  return Math.max(FREE_BYTES, jobLimits().unpackedBytes / 8);
}

function unfilterWithin(stream: Stream, free: number, stepsPerByte: number): Unfiltered {
  const allParameters = stream.list("DecodeParms");
  let bytes = stream.raw();
  const max = Math.floor(Math.min(jobLimits().unpackedBytes, free + MAX_RATIO * bytes.length));
  let isWhole = true;
  for (const [index, name] of filtersOf(stream).entries()) {
    const given = allParameters[index];
    const parameters = given instanceof Dict ? given : new Dict();
    const filter = FILTERS.get(name);
    if (!filter) return { bytes, isWhole, codec: name, parameters };
    const unpacked = filter(bytes, max, parameters);
    bytes = unpacked.bytes;
    spend(bytes.length * stepsPerByte);
    isWhole &&= unpacked.isWhole;
  }
  return { bytes, isWhole };
}

/**
 * The data of a stream that is no image. It must not be changed. `what` names it for `problems`, as in "a font".
 * `before` is what the earlier streams of the same page's content came to.
 */
export function decodeStream(
  stream: Stream,
  problems?: Pick<Problems, "damaged">,
  what = "a stream",
  before = 0,
): Uint8Array {
  const free = Math.max(MIN_FREE_BYTES, freeBytes() - before);
  const { bytes, isWhole, codec } = unfilterWithin(stream, free, STEPS.unpackedByte);
  if (!isWhole || codec !== undefined) problems?.damaged(`${what} cannot be unpacked`);
  return codec === undefined ? bytes : new Uint8Array();
}
