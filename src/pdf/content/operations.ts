// Steps through the operators of a content stream, for the interpreter and for the copier.
import { limits } from "../../base/limits.ts";
import { END, isSpace, Lexer, WORD } from "../file/lexer.ts";
import { type Dict, type Entry, Stream, type Value } from "../file/objects.ts";
import { decodeStream, filtersOf } from "../filters/decode.ts";
import { swellingError } from "../filters/simple.ts";
import type { Problems } from "../problems.ts";
import { indexOfText } from "../../base/bytes.ts";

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
/** No operator takes more, so earlier ones are junk. */
const MAX_OPERANDS = 64;
/** After a true "EI", this many bytes look like text. */
const TEXT_AFTER_IMAGE = 10;

export class Operations {
  operator = "";
  /** The first `count` are this operator's. That of "BI" is the whole inline image, as a Stream with long keys. */
  readonly operands: Value[] = [];
  count = 0;
  /** Where the operator and its operands lie in the stream. */
  start = 0;
  end = 0;
  readonly #lexer: Lexer;

  constructor(bytes: Uint8Array) {
    this.#lexer = new Lexer(bytes);
  }

  /**
   * Moves to the next operator, and says whether there is one.
   *
   * @throws {Damage} If arrays are nested without end.
   */
  next(): boolean {
    const lexer = this.#lexer;
    this.start = lexer.at;
    this.count = 0;
    for (let token = lexer.next(); token !== WORD; token = lexer.next()) {
      if (token === END) return false;
      if (this.count === MAX_OPERANDS) this.count = 0;
      this.operands[this.count++] = token as Value;
    }
    this.operator = lexer.word;
    if (this.operator === "BI") {
      this.operands[0] = this.#inlineImage();
      this.count = 1;
    }
    this.end = lexer.at;
    return true;
  }

  #inlineImage(): Stream {
    const lexer = this.#lexer;
    const entries = new Map<string, Entry>();
    for (const [key, value] of lexer.dictionary("ID").entries) entries.set(LONG_KEYS.get(key) ?? key, value);
    const start = lexer.at + 1;
    const image = new Stream(entries, 0, () => lexer.bytes.subarray(start, end));
    const end = findImageEnd(lexer.bytes, start, knownLength(image));
    lexer.at = end + "EI".length;
    return image;
  }
}

/** A page's streams as one, or a form's. */
export function contentOf(owner: Dict, problems: Pick<Problems, "damaged">): Uint8Array {
  const decode = (stream: Stream, before = 0): Uint8Array =>
    decodeStream(stream, problems, "part of its content", before);
  if (owner instanceof Stream) return decode(owner);
  const streams = owner.list("Contents");
  const isLost = streams.length === 0 && owner.entries.get("Contents") && owner.get("Contents") === null;
  if (isLost || streams.some((stream) => !(stream instanceof Stream))) {
    problems.damaged("part of its content is missing");
  }
  let length = 0;
  const parts = streams.filter((stream) => stream instanceof Stream).map((stream) => {
    const part = decode(stream, length);
    length += part.length + 1;
    if (length > limits.unpackedBytes) throw swellingError();
    return part;
  });
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(length).fill("\n".charCodeAt(0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length + 1;
  }
  return joined;
}

/** The minimum length of an inline image's data. */
function knownLength(image: Dict): number {
  if (filtersOf(image).length > 0) return Math.max(0, Math.floor(image.number("Length") ?? 0));
  const components = COMPONENTS.get(image.name("ColorSpace") ?? "") ?? 1;
  const rowBytes = Math.ceil((image.number("Width") ?? 0) * components * (image.number("BitsPerComponent") ?? 1) / 8);
  return Math.max(0, Math.floor(rowBytes * (image.number("Height") ?? 0)));
}

/** Where its "EI" starts. */
function findImageEnd(bytes: Uint8Array, start: number, min: number): number {
  const isText = (byte: number): boolean => byte < 0x7f && (byte >= 0x20 || (byte > 0 && isSpace(byte)));
  const from = start + min < bytes.length ? start + min : start;
  for (let at = indexOfText(bytes, "EI", from); at >= 0; at = indexOfText(bytes, "EI", at + 1)) {
    const after = bytes.subarray(at + 2, at + 2 + TEXT_AFTER_IMAGE);
    if (after.length > 0 && !isSpace(after[0])) continue;
    // A string may follow at once, and hold any bytes.
    if ((min > 0 && at <= from + 2) || after.every(isText) || /^\s+(Q|EMC)\s/.test(String.fromCharCode(...after))) {
      return at;
    }
  }
  return bytes.length;
}
