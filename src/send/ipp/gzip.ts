import { constants, createGzip } from "node:zlib";

/** Compresses a stream. Each part is flushed, so that a page's end does not wait for the next page. */
export async function* gzipped(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const gzip = createGzip({ level: constants.Z_BEST_SPEED, flush: constants.Z_SYNC_FLUSH, chunkSize: 64 * 1024 });
  const made: Uint8Array[] = [];
  gzip.on("data", (bytes) => made.push(bytes));
  try {
    for await (const part of parts) {
      await new Promise<void>((resolve, reject) => gzip.write(part, (error) => error ? reject(error) : resolve()));
      yield* made.splice(0);
    }
    await new Promise((resolve, reject) => gzip.once("end", resolve).once("error", reject).end());
    yield* made;
  } finally {
    gzip.destroy();
  }
}
