/** A map whose entries take a bounded number of bytes. When full it starts afresh, so a hit costs no bookkeeping. */
export class BoundedCache<Key, Value> {
  readonly #entries = new Map<Key, Value>();
  #bytes = 0;

  constructor(private readonly maxBytes: number) {}

  get(key: Key): Value | undefined {
    return this.#entries.get(key);
  }

  /** `bytes` is the size of the key's and the value's contents. Returns the value. */
  set(key: Key, value: Value, bytes: number): Value {
    const cost = bytes + ENTRY_BYTES;
    if (this.#bytes + cost > this.maxBytes) {
      this.#entries.clear();
      this.#bytes = 0;
    }
    this.#entries.set(key, value);
    this.#bytes += cost;
    return value;
  }
}

/** About what an entry and the headers of its objects take. */
const ENTRY_BYTES = 160;
