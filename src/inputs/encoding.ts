// Reads text as people save it.
import { isAscii, isUtf8 } from "node:buffer";
import { optionError } from "../check.ts";
import type { Warning } from "../errors.ts";
import { type InputFile, PIECE_BYTES } from "../io/input-file.ts";
import { encodingOfHead } from "./unicode-forms.ts";

/** Out of 100. Below this, chardet takes many a short Western file for Turkish or Baltic. */
const LEAST_CONFIDENCE = 80;
const SAMPLE_BYTES = 2 ** 15;
const LINE_FEED = 0x0a;
const WESTERN = /^(windows-1252|ISO-8859-1)$/;
/** What Western text does not have: a run of accents and signs, a sign inside a word, or a code with no character. */
const NOT_WESTERN = /([^ -~\s])(?!\1\1)[^ -~\s]{3}|\p{L}[¡£¥¦¨¯³¸¹¼¾¿†‡]\p{L}|[\x80-\x9f]/u;
/** ISO-2022 text is all ASCII, and switches to its other letters with this. */
const ISO_2022 = "\x1b$";
const GIVE_IT = 'Give its encoding, such as "shift_jis" or "windows-1250", with --encoding.';

/** A file's text in pieces, which can be read more than once. A sign of the wrong encoding gives one warning. */
export async function readText(
  file: InputFile,
  given: string | undefined,
  warn: (warning: Warning) => void,
): Promise<AsyncIterable<string>> {
  const known = given ?? encodingOfHead(file.head) ?? await detect(file);
  const label = known ?? "windows-1252";
  // Node 20's own decoder has Windows-1252 wrong.
  const Decoder = label === "utf-8" ? TextDecoder : (await loadDecoders()).TextDecoder;
  const start = (): InstanceType<typeof TextDecoder> => {
    try {
      return new Decoder(label);
    } catch {
      throw optionError("encoding", given, 'a name such as "utf-8", "utf-16le", "windows-1250" or "shift_jis"');
    }
  };
  const { encoding } = start();
  const check = (text: string): string => {
    const tell = (what: string): void => warn({ code: "wrong-encoding", message: `${what} ${GIVE_IT}` });
    if (text.includes("\ufffd")) tell(`Some bytes of the text ${file.name} are not ${encoding}, and show as "\ufffd".`);
    if (known ? text.includes(ISO_2022) : NOT_WESTERN.test(text)) {
      tell(`The text ${file.name} is read as ${encoding}, which looks wrong.`);
    }
    return text;
  };
  return {
    async *[Symbol.asyncIterator]() {
      const decoder = start();
      for await (const piece of file.pieces()) yield check(decoder.decode(piece, { stream: true }));
      yield check(decoder.decode());
    },
  };
}

function loadDecoders(): Promise<typeof import("@exodus/bytes/encoding.js")> {
  return import("@exodus/bytes/encoding.js" as string) as Promise<typeof import("@exodus/bytes/encoding.js")>;
}

/** It goes by the first piece that is not ASCII, and gives `undefined` if that leaves a doubt. */
async function detect(file: InputFile): Promise<string | undefined> {
  for await (const piece of file.pieces()) {
    if (isAscii(piece)) continue;
    // A piece that is not the last may end inside a character.
    if (isUtf8(piece.length < PIECE_BYTES ? piece : piece.subarray(0, piece.findLastIndex((byte) => byte < 0x80)))) {
      break;
    }
    const first = piece.findIndex((byte) => byte >= 0x80);
    const sample = piece.subarray(piece.lastIndexOf(LINE_FEED, first) + 1).subarray(0, SAMPLE_BYTES);
    const { analyse } = await import("chardet" as string) as typeof import("chardet");
    const [{ name, confidence }] = analyse(sample);
    return confidence >= LEAST_CONFIDENCE && !WESTERN.test(name) ? name : undefined;
  }
  return "utf-8";
}
