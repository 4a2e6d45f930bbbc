// An input file as text.
import type { Warning } from "../base/errors.ts";
import { decoderFor, decodeText, detect, isAscii } from "../host/decode.ts";
import type { InputFile } from "../host/input-file.ts";
import type { ReaderContext } from "./input.ts";
import { latin1, latin1Text } from "../base/bytes.ts";

/** The detector reads this much in a few milliseconds. */
const SAMPLE_BYTES = 2 ** 16;

export interface Decoding {
  /** By default it is detected. */
  readonly encoding?: string;
  warn(warning: Warning): void;
}

export function decodingOf({ options: { encoding }, warn }: ReaderContext): Decoding {
  return { encoding, warn };
}

/** A file's text in pieces, which can be read more than once. */
export async function readText(file: InputFile, decoding: Decoding): Promise<AsyncIterable<string>> {
  const { encoding = await detectEncoding(file), warn } = decoding;
  return {
    async *[Symbol.asyncIterator]() {
      const decoder = decoderFor(file.head, encoding);
      const checked = (text: string): string => {
        if (text.includes("\ufffd")) warn(wrongEncoding(file, decoder.encoding));
        return text;
      };
      for await (const piece of file.pieces()) yield checked(decoder.decode(piece, { stream: true }));
      yield checked(decoder.decode());
    },
  };
}

/** The start of a file as text, well enough to tell what it is. */
export function textOfHead(head: Uint8Array, encoding = "utf-8"): string {
  return decodeText(head, encoding);
}

/** The detector is slow, so of a long file it gets the lines that tell encodings apart, however late they come. */
export async function detectEncoding(file: InputFile): Promise<string> {
  let sample = "";
  for await (const piece of file.pieces()) {
    if (isAscii(piece)) continue;
    const lines = latin1Text(piece).split(/(?<=[\r\n])/);
    sample += lines.filter((line) => /[\x80-\xff]/.test(line)).join("");
    if (sample.length >= SAMPLE_BYTES) break;
  }
  const end = sample.search(/[\x80-\xff]/) + SAMPLE_BYTES;
  return detect(sample === "" ? file.head : latin1(sample.slice(0, end)));
}

function wrongEncoding({ name }: InputFile, encoding: string): Warning {
  const message = `Some characters of the text ${name} are lost, and show as "\ufffd". ` +
    `If it is not ${encoding}, give its encoding with --encoding, such as "shift_jis" or "windows-1250".`;
  return { code: "wrong-encoding", message };
}
