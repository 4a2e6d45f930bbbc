/** Frees a view's whole buffer, which must have no other use. Before Node 21 that is left to the collector. */
export function free({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength > 0) (buffer as Partial<ArrayBuffer>).transfer?.(0);
}
