// Turns a .platen file of version 1 into the chunks of version 2. No other code knows how the two differ.
import { type Chunk, type Payload, readChunks } from "./chunks.ts";

/** These are empty. They only told the first readers that a file was too new for them. */
const NOTICES = ["FLAG", "MARK", "BARS"];
// The numbers of version 1, which must not follow the kernel's.
const BEGIN_LAYER = 12;
const LENGTH_WITHOUT_FLAGS = 4;

/** As `readChunks`. */
export function readVersion1(file: Uint8Array, name: string, known: readonly string[]): Chunk[] {
  const chunks = readChunks(file, name, [...known, ...NOTICES]).filter(({ tag }) => !NOTICES.includes(tag));
  return chunks.map(({ tag, unpack }) => ({
    tag,
    unpack: tag === "PAGE" || tag === "TILE" ? () => withLayerFlags(unpack()) : unpack,
  }));
}

/** A layer could end before its flags. What is malformed is passed on, for the reader to refuse. */
function withLayerFlags({ facts, bytes }: Payload): Payload {
  if (bytes.length % 8 !== 0) return { facts, bytes };
  const old = new Float64Array(bytes.slice().buffer);
  const layers = [];
  for (let at = 0; old[at + 1] >= 2; at += old[at + 1]) {
    if (old[at] === BEGIN_LAYER && old[at + 1] === LENGTH_WITHOUT_FLAGS) layers.push(at);
  }
  const words = new Float64Array(old.length + layers.length);
  let from = 0;
  for (const [added, at] of layers.entries()) {
    old[at + 1]++;
    words.set(old.subarray(from, at + LENGTH_WITHOUT_FLAGS), from + added);
    from = at + LENGTH_WITHOUT_FLAGS;
  }
  if (from < old.length) words.set(old.subarray(from), from + layers.length);
  return { facts, bytes: new Uint8Array(words.buffer) };
}
