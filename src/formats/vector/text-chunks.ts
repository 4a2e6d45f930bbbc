const CHUNK_CHARACTERS = 2 ** 18;

/** Encodes many strings as a few chunks of UTF-8. A whole page may be longer than one string can be. */
export function* textChunks(parts: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let chunk = "";
  for (const part of parts) {
    chunk += part;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield encoder.encode(chunk);
    chunk = "";
  }
  if (chunk) yield encoder.encode(chunk);
}
