// The forms of Unicode that a file's first bytes give away, which tell text from other files.
import { Buffer } from "node:buffer";

const SAMPLE_BYTES = 4096;
/** Byte order marks. The first match holds. */
const MARKS = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** The encoding that a byte order mark names, or that UTF-16's zero bytes betray. No detector knows the latter. */
export function encodingOfHead(head: Uint8Array): string | undefined {
  const start = Buffer.from(head.subarray(0, 4)).toString("latin1");
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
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
