// Undoes a stream's filters. A damaged stream gives what comes before the damage.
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

type Filter = (bytes: Uint8Array, parameters: Dict) => Unpacked;

const FILTERS = new Map<string, Filter>([
  ["FlateDecode", (bytes, parameters) => unpredict(inflate(bytes), parameters)],
  ["LZWDecode", (bytes, parameters) => unpredict(lzw(bytes, parameters.number("EarlyChange") !== 0), parameters)],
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
 * @throws {LimitError} If it swells past `limits.unpackedBytes`.
 */
export function unfilter(stream: Stream): Unfiltered {
  const allParameters = stream.list("DecodeParms");
  let bytes = stream.raw();
  let isWhole = true;
  for (const [index, name] of filtersOf(stream).entries()) {
    const given = allParameters[index];
    const parameters = given instanceof Dict ? given : new Dict();
    const filter = FILTERS.get(name);
    if (!filter) return { bytes, isWhole, codec: name, parameters };
    const unpacked = filter(bytes, parameters);
    bytes = unpacked.bytes;
    isWhole &&= unpacked.isWhole;
  }
  return { bytes, isWhole };
}

/** The data of a stream that is no image. It must not be changed. `what` names it for `problems`, as in "a font". */
export function decodeStream(stream: Stream, problems?: Pick<Problems, "damaged">, what = "a stream"): Uint8Array {
  const { bytes, isWhole, codec } = unfilter(stream);
  if (!isWhole || codec !== undefined) problems?.damaged(`${what} cannot be unpacked`);
  return codec === undefined ? bytes : new Uint8Array();
}
