// Text that a PDF holds outside its pages, such as a field's value or a bookmark's title.
import { Stream, type Value } from "./objects.ts";
import { decodeStream } from "../filters/decode.ts";

/** Where PDFDocEncoding differs from Latin-1. */
const ACCENTS = { first: 0x18, letters: "˘ˇˆ˙˝˛˚˜" };
const PUNCTUATION = { first: 0x80, letters: "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€" };
/** A language's code between two escapes. */
// deno-lint-ignore no-control-regex
const LANGUAGE = /\x1b[^\x1b]{1,4}\x1b/g;

/** It is empty for a value that is no string or stream. */
export function textOf(value: Value): string {
  const bytes = value instanceof Stream ? decodeStream(value) : value;
  if (!(bytes instanceof Uint8Array)) return "";
  // The general decoder would bring its tables of legacy encodings to every thread that reads a PDF.
  const encoding =
    ({ 0xfe_ff: "utf-16be", 0xff_fe: "utf-16le", 0xef_bb: bytes[2] === 0xbf && "utf-8" })[bytes[0] << 8 | bytes[1]];
  // A decoder takes no shared memory.
  if (encoding) return new TextDecoder(encoding).decode(bytes.slice()).replace(LANGUAGE, "");
  return Array.from(bytes, letterOf).join("");
}

/** It is undefined if the encoding lacks one of the letters. */
export function inDocEncoding(text: string): Uint8Array | undefined {
  const letters = Array.from({ length: 256 }, (_, code) => letterOf(code));
  const codes = Array.from(text.normalize(), (letter) => letters.indexOf(letter));
  return codes.includes(-1) ? undefined : Uint8Array.from(codes);
}

function letterOf(code: number): string {
  return ACCENTS.letters[code - ACCENTS.first] ?? PUNCTUATION.letters[code - PUNCTUATION.first] ??
    String.fromCharCode(code);
}
