// Frees large buffers at once. Left to the collector they pile up by tens of megabytes in each thread, since a thread
// that makes little other garbage seldom collects.

const passing = new WeakSet<ArrayBufferView>();

/** Frees a view's whole buffer, which must have no other use. Before Node 21 that is left to the collector. */
export function free({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength > 0) (buffer as Partial<ArrayBuffer>).transfer?.(0);
}

/** Marks bytes that their maker will not read again. */
export function markPassing<View extends ArrayBufferView>(bytes: View): View {
  passing.add(bytes);
  return bytes;
}

/** For their last reader, which keeps none of them. */
export function freeIfPassing(bytes: ArrayBufferView): void {
  if (passing.has(bytes)) free(bytes);
}
