// Compresses strips of rows, each on its own, so that any thread can do any strip.
import type { RasterSpec } from "./task.ts";

/** Returns bytes of its own. */
export type Compress = (rows: Uint8Array) => Uint8Array;

/** Gives nothing for an encoding that the kernel finishes itself. */
export async function compressorFor({ encoding, compact }: RasterSpec): Promise<Compress | undefined> {
  if (encoding === "plain" || encoding === "runs") return undefined;
  if (encoding === "run-length") return runLength;
  const { constants, deflateRawSync, deflateSync } = await import("node:zlib");
  // Each call takes a fresh chunk, which is garbage afterwards.
  const optionsFor = ({ length }: Uint8Array): { level: number; chunkSize: number } => {
    return { level: compact ? 6 : 1, chunkSize: Math.max(2 ** 12, length >> 3) };
  };
  if (encoding === "deflate") return (rows) => new Uint8Array(deflateSync(rows, optionsFor(rows)));
  // A sync flush ends on a whole byte without ending the stream, so strips can be joined.
  return (rows) => new Uint8Array(deflateRawSync(rows, { ...optionsFor(rows), finishFlush: constants.Z_SYNC_FLUSH }));
}

const LONGEST = 128;
const END_OF_DATA = 128;

function runLength(rows: Uint8Array): Uint8Array {
  const out = new Uint8Array(rows.length + Math.ceil(rows.length / LONGEST) + 2);
  let length = 0;
  for (let at = 0; at < rows.length;) {
    const start = at;
    const max = Math.min(rows.length, start + LONGEST);
    while (at < max && rows[at] === rows[start]) at++;
    if (at - start > 2) {
      out[length++] = 257 - (at - start);
      out[length++] = rows[start];
      continue;
    }
    while (at < max && !(rows[at] === rows[at + 1] && rows[at] === rows[at + 2])) at++;
    out[length++] = at - start - 1;
    out.set(rows.subarray(start, at), length);
    length += at - start;
  }
  out[length++] = END_OF_DATA;
  return out.slice(0, length);
}
