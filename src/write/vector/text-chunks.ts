const CHUNK_CHARACTERS = 2 ** 18;

/** Encodes many strings as a few chunks of UTF-8. A whole page may be longer than one string can be. */
export function* textChunks(parts: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let chunk = "";
  for (const part of parts) {
    chunk += part;
    while (chunk.length >= CHUNK_CHARACTERS) {
      // A chunk must not end between the halves of a character.
      const end = CHUNK_CHARACTERS - (/[\ud800-\udbff]/.test(chunk[CHUNK_CHARACTERS - 1]) ? 1 : 0);
      yield encoder.encode(chunk.slice(0, end));
      chunk = chunk.slice(end);
    }
  }
  if (chunk) yield encoder.encode(chunk);
}
