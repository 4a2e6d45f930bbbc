// The buffers of bands that have been written, on their way back to the painters. Fresh memory costs a page fault for
// each 4 kB, which is more than it takes to paint a page of text.

export class Spares {
  /** Whether the job gives its buffers back. */
  areKept = false;
  readonly #buffers: ArrayBuffer[] = [];

  /** An empty one tells the painter that the buffer it makes will be used again. */
  take(): ArrayBuffer | undefined {
    return this.areKept ? this.#buffers.pop() ?? new ArrayBuffer(0) : undefined;
  }

  give(buffer: ArrayBuffer): void {
    this.#buffers.push(buffer);
  }
}
