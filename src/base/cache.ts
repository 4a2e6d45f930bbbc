/** A map whose entries take a bounded number of bytes. When full it drops the older half. A hit changes nothing. */
export class BoundedCache<Key, Value> {
  readonly #entries = new Map<Key, { readonly value: Value; readonly cost: number }>();
  #bytes = 0;

  /** `onEvict` gets each value that is dropped to make room. */
  constructor(private readonly maxBytes: number, private readonly onEvict?: (value: Value) => void) {}

  get(key: Key): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  /** Makes it the newest entry, and returns the value. `bytes` is the size of the key's and the value's contents. */
  set(key: Key, value: Value, bytes: number): Value {
    const cost = bytes + ENTRY_BYTES;
    this.delete(key);
    this.#bytes += cost;
    if (this.#bytes > this.maxBytes) {
      for (const [oldest, entry] of this.#entries) {
        if (this.#bytes <= this.maxBytes / 2) break;
        this.delete(oldest);
        this.onEvict?.(entry.value);
      }
    }
    this.#entries.set(key, { value, cost });
    return value;
  }

  delete(key: Key): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#bytes -= entry.cost;
    this.#entries.delete(key);
  }
}

/** About what an entry and the headers of its objects take. */
const ENTRY_BYTES = 160;
