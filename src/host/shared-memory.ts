// Memory that threads share. A page that is not isolated from other origins has none, so there a message copies it.

export const canShare: boolean = typeof SharedArrayBuffer === "function";

export function sharedBuffer(bytes: number): ArrayBufferLike {
  return canShare ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

export function isShared({ buffer }: ArrayBufferView): boolean {
  return canShare && buffer instanceof SharedArrayBuffer;
}

/** The same bytes, in a form that goes to other threads at no cost. */
export function shared(bytes: Uint8Array): Uint8Array {
  if (!canShare || isShared(bytes)) return bytes;
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}
