// Turns a .platen file of version 1 into the chunks of version 2. No other code knows how the two differ.
import { type Chunk, type Payload, readChunks } from "./chunks.ts";

/** These are empty. They only told the first readers that a file was too new for them. */
const NOTICES = ["FLAG", "MARK", "BARS"];
// The numbers of version 1, which must not follow the kernel's.
const STYLE = 2;
const BEGIN_LAYER = 12;
/** By a command's code: its length where it lacks fields, and how many it lacks. They are all 0. */
const SHORT = new Map([[STYLE, { length: 7, missing: 2 }], [BEGIN_LAYER, { length: 4, missing: 1 }]]);

/** As `readChunks`. */
export function readVersion1(file: Uint8Array, name: string, known: readonly string[]): Chunk[] {
  const chunks = readChunks(file, name, [...known, ...NOTICES]).filter(({ tag }) => !NOTICES.includes(tag));
  return chunks.map(({ tag, unpack }) => ({
    tag,
    unpack: tag === "PAGE" || tag === "TILE" ? () => withAllFields(unpack()) : unpack,
  }));
}

/** A layer could end before its flags, and a style had nothing about inks. What is malformed is passed on, for the reader to refuse. */
function withAllFields({ facts, bytes }: Payload): Payload {
  if (bytes.length % 8 !== 0) return { facts, bytes };
  const old = new Float64Array(bytes.slice().buffer);
  const short = [];
  let added = 0;
  for (let at = 0; old[at + 1] >= 2; at += old[at + 1]) {
    const form = SHORT.get(old[at]);
    if (form?.length !== old[at + 1] || at + form.length > old.length) continue;
    short.push({ at, ...form });
    added += form.missing;
  }
  const words = new Float64Array(old.length + added);
  let from = 0;
  let to = 0;
  for (const { at, length, missing } of short) {
    old[at + 1] += missing;
    words.set(old.subarray(from, at + length), to);
    to += at + length - from + missing;
    from = at + length;
  }
  words.set(old.subarray(from), to);
  return { facts, bytes: new Uint8Array(words.buffer) };
}
