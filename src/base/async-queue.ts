/** A bounded queue from one asynchronous loop to another. */
export class AsyncQueue<T> implements AsyncIterable<T> {
  readonly #items: { item: T; bytes: number }[] = [];
  readonly #maxItems: number;
  readonly #maxBytes: number;
  #bytes = 0;
  #isClosed = false;
  #failure: { error: unknown } | undefined;
  #wakers: (() => void)[] = [];

  constructor(maxItems: number, maxBytes = Infinity) {
    this.#maxItems = maxItems;
    this.#maxBytes = maxBytes;
  }

  /** Adds an item at once, and resolves when there is room for another. */
  async put(item: T, bytes = 0): Promise<void> {
    if (this.#failure) throw this.#failure.error;
    this.#items.push({ item, bytes });
    this.#bytes += bytes;
    this.#wake();
    while (this.#items.length >= this.#maxItems || this.#bytes > this.#maxBytes) await this.#change();
  }

  close(): void {
    this.#isClosed = true;
    this.#wake();
  }

  /** Drops what is queued, and makes both ends throw. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#items.length = 0;
    this.#wake();
  }

  /** The next item, without taking it. It is undefined at the end. */
  async peek(): Promise<T | undefined> {
    while (this.#items.length === 0 && !this.#isClosed && !this.#failure) await this.#change();
    if (this.#failure) throw this.#failure.error;
    return this.#items[0]?.item;
  }

  async take(): Promise<T | undefined> {
    const item = await this.peek();
    this.#bytes -= this.#items.shift()?.bytes ?? 0;
    this.#wake();
    return item;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    for (let item = await this.take(); item !== undefined; item = await this.take()) yield item;
  }

  async #change(): Promise<void> {
    await new Promise<void>((resolve) => this.#wakers.push(resolve));
    if (this.#failure) throw this.#failure.error;
  }

  #wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }
}
