// An image within a content stream. Its length is seldom stated, and its data may hold the "EI" that ends it.
import { indexOfText, latin1Text } from "../../base/bytes.ts";
import { isSpace, type Lexer } from "../file/lexer.ts";
import { type Dict, type Entry, Stream } from "../file/objects.ts";
import { filtersOf } from "../filters/decode.ts";

const LONG_KEYS = new Map(Object.entries({
  BPC: "BitsPerComponent",
  CS: "ColorSpace",
  D: "Decode",
  DP: "DecodeParms",
  F: "Filter",
  H: "Height",
  IM: "ImageMask",
  I: "Interpolate",
  L: "Length",
  W: "Width",
}));
const COMPONENTS = new Map(Object.entries({ G: 1, DeviceGray: 1, RGB: 3, DeviceRGB: 3, CMYK: 4, DeviceCMYK: 4 }));
/** After a true "EI" and some white space, this many bytes look like text. */
const TEXT_AFTER_IMAGE = 10;
const MAX_SPACES = 64;
const END_OF_RUNS = 128;

/** The lexer is after "BI", and is left after "EI". The image has long keys. */
export function readInlineImage(lexer: Lexer): Stream {
  const { bytes } = lexer;
  const entries = new Map<string, Entry>();
  for (const [key, value] of lexer.dictionary("ID").entries) entries.set(LONG_KEYS.get(key) ?? key, value);
  const start = lexer.at + 1;
  const image: Stream = new Stream(entries, 0, () => bytes.subarray(start, end));
  const lengths = likelyLengths(image, bytes.subarray(start)).filter((length) => length > 0);
  const ends = lengths.map((length) => start + Math.floor(length)).filter((at) => at < bytes.length);
  const end: number = ends.map((at) => afterSpaces(bytes, at)).find((at) => isEndAt(bytes, at)) ??
    guessEnd(bytes, ends[0] ?? start);
  lexer.at = end + "EI".length;
  return image;
}

/** By its size, or by its filter's own mark. The shortest comes first. */
function likelyLengths(image: Dict, data: Uint8Array): number[] {
  const [filter] = filtersOf(image);
  if (filter === "ASCII85Decode" || filter === "ASCIIHexDecode") {
    const mark = filter === "ASCII85Decode" ? "~>" : ">";
    const at = indexOfText(data, mark);
    // If the mark is missing, this one is a later image's.
    return at >= 0 && !/\sEI\s+(Q|EMC)\s/.test(latin1Text(data.subarray(0, at))) ? [at + mark.length] : [];
  }
  if (filter === "RunLengthDecode") {
    let at = 0;
    while (at < data.length && data[at] !== END_OF_RUNS) at += data[at] < END_OF_RUNS ? data[at] + 2 : 2;
    return [at + 1];
  }
  if (filter !== undefined) return [image.number("Length") ?? 0];
  // Only the resources know the components of any other space.
  const known = image.get("ImageMask") === true ? 1 : COMPONENTS.get(image.name("ColorSpace") ?? "");
  const bits = (image.number("Width") ?? 0) * (image.number("BitsPerComponent") ?? 1);
  return (known ? [known] : [1, 3, 4]).map((count) => Math.ceil(count * bits / 8) * (image.number("Height") ?? 0));
}

function afterSpaces(bytes: Uint8Array, start: number): number {
  let at = start;
  while (at < start + MAX_SPACES && at < bytes.length && isSpace(bytes[at])) at++;
  return at;
}

function isEndAt(bytes: Uint8Array, at: number): boolean {
  return latin1Text(bytes.subarray(at, at + 2)) === "EI" && (at + 2 === bytes.length || isSpace(bytes[at + 2]));
}

function guessEnd(bytes: Uint8Array, from: number): number {
  for (let at = indexOfText(bytes, "EI", from); at >= 0; at = indexOfText(bytes, "EI", at + 1)) {
    if (!isEndAt(bytes, at)) continue;
    const next = afterSpaces(bytes, at + 2);
    const after = latin1Text(bytes.subarray(next, next + TEXT_AFTER_IMAGE));
    // A string may follow at once, and hold any bytes.
    if (/^[\s!-~]*$|^(Q|EMC)[\s\0]/.test(after)) return at;
  }
  return bytes.length;
}
