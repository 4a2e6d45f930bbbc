// Reads text as people save it.
import { optionError } from "../check.ts";
import { InputError, type Warning } from "../errors.ts";
import type { InputFile } from "../io/input-file.ts";

/** Windows-1252 from 0x80 to 0x9f. Node 20's own decoder leaves these as control characters. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const SAMPLE_BYTES = 4096;

/** The encoding that a byte order mark names, or that UTF-16's zero bytes betray. */
export function encodingOfHead(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return "utf-8";
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const sample = head.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    zeros[index % 2] += byte === 0 ? 1 : 0;
  });
  // Spaces, digits and line ends have a zero byte in any language, and always on the same side.
  // One alone is likelier a stray NUL.
  const least = Math.max(sample.length > 8 ? 2 : 1, sample.length / 64);
  if (zeros[1] >= least && zeros[0] <= zeros[1] / 4) return "utf-16le";
  return zeros[0] >= least && zeros[1] <= zeros[0] / 4 ? "utf-16be" : undefined;
}

/** The start of a file as text, well enough to tell what it is. */
export function textOfHead(head: Uint8Array): string {
  return new TextDecoder(encodingOfHead(head) ?? "utf-8").decode(head);
}

/** Text with no byte order mark is UTF-8 if nearly all of it reads as that, and else Windows-1252. */
async function detect(file: InputFile): Promise<string> {
  const decoder = new TextDecoder();
  let wrong = 0;
  let right = 0;
  const count = (text: string): void => {
    for (const [character] of text.matchAll(/[^\0-\x7f]/g)) character === "\ufffd" ? wrong++ : right++;
  };
  for await (const piece of file.pieces()) {
    count(decoder.decode(piece, { stream: true }));
    if (wrong + right > SAMPLE_BYTES) break;
  }
  if (right === 0) count(decoder.decode());
  return wrong > right ? "windows-1252" : "utf-8";
}

/** A file's text in pieces, which can be read more than once. Bytes that make no character give one warning. */
export async function readText(
  file: InputFile,
  given: string | undefined,
  warn: (warning: Warning) => void,
): Promise<AsyncIterable<string>> {
  const label = given ?? encodingOfHead(file.head) ?? await detect(file);
  let encoding: string;
  try {
    encoding = new TextDecoder(label).encoding;
  } catch {
    throw optionError("encoding", given, 'a name such as "utf-8", "utf-16le", "windows-1250" or "shift_jis"');
  }
  if (encoding === "utf-16le" && file.head[2] === 0 && file.head[3] === 0 && file.head[0] === 0xff) {
    throw new InputError("unsupported-input", `The text ${file.name} is in UTF-32. Save it as UTF-8.`);
  }
  const finish = (text: string): string => {
    if (text.includes("\ufffd")) {
      const message =
        `Some bytes of the text ${file.name} are not ${encoding}, and show as "\ufffd". Give its encoding.`;
      warn({ code: "wrong-encoding", message });
    }
    return encoding === "windows-1252"
      ? text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_EXTRAS[byte.charCodeAt(0) - 0x80])
      : text;
  };
  return {
    async *[Symbol.asyncIterator]() {
      const decoder = new TextDecoder(encoding);
      for await (const piece of file.pieces()) yield finish(decoder.decode(piece, { stream: true }));
      yield finish(decoder.decode());
    },
  };
}
