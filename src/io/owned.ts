// Frees large buffers at once. Left to the collector they pile up by tens of megabytes in each thread, since a thread
// that makes little other garbage seldom collects.

const passing = new WeakSet<ArrayBufferView>();
const lenders = new WeakMap<ArrayBufferView, ArrayBuffer[]>();

/** Frees a view's whole buffer, which must have no other use. Before Node 21 that is left to the collector. */
export function free({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength > 0) (buffer as Partial<ArrayBuffer>).transfer?.(0);
}

/** Marks bytes that their maker will not read again. */
export function markPassing<View extends ArrayBufferView>(bytes: View): View {
  passing.add(bytes);
  return bytes;
}

/**
 * If these bytes pass, their buffer joins `spares` instead of being freed. Fresh memory costs a page fault per 4 kB.
 */
export function returnTo(spares: ArrayBuffer[], bytes: ArrayBufferView): void {
  lenders.set(bytes, spares);
}

/** For their last reader, which keeps none of them. */
export function freeIfPassing(bytes: ArrayBufferView): void {
  if (!passing.delete(bytes)) return;
  const spares = lenders.get(bytes);
  if (spares) spares.push(bytes.buffer as ArrayBuffer);
  else free(bytes);
}
