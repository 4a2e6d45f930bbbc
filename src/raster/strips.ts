// Compresses strips of rows, each on its own, so that any thread can do any strip.
import type { RasterSpec } from "./page-data.ts";

/** Returns bytes of its own. */
export type Compress = (rows: Uint8Array) => Uint8Array;

/** Gives nothing for an encoding that the kernel finishes itself. */
export async function compressorFor({ encoding, compact }: RasterSpec): Promise<Compress | undefined> {
  if (encoding === "run-length") return runLength;
  if (encoding !== "deflate" && encoding !== "png") return undefined;
  const { deflateSync } = await import("../host/zlib.ts");
  // PNG's strips are joined into one stream.
  const isPart = encoding === "png";
  return (rows) => deflateSync(rows, { level: compact ? 6 : 1, isRaw: isPart, staysOpen: isPart });
}

const MAX_RUN = 128;
const END_OF_DATA = 128;

function runLength(rows: Uint8Array): Uint8Array {
  const out = new Uint8Array(rows.length + Math.ceil(rows.length / MAX_RUN) + 2);
  let length = 0;
  for (let at = 0; at < rows.length;) {
    const start = at;
    const max = Math.min(rows.length, start + MAX_RUN);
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
