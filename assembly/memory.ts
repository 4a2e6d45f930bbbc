// Memory is never given back. Regions and arenas keep their memory from page to page, so a steady job allocates none.

/** SIMD loops may read or write this far past the end of their data. */
const SLACK: usize = 128;
/** From the end of one of the heap's blocks, whose size is a multiple of 16, to the start of the next. */
const BLOCK_GAP: usize = 16;

/** One block that grows, and may move when it does. New bytes are zero. */
@unmanaged
export class Region {
  start: usize = 0;
  capacity: usize = 0;
  private block: usize = 0;

  /** Makes room for `bytes` in all, keeps the contents, and returns their start. */
  @inline
  reserve(bytes: usize): usize {
    if (bytes > this.capacity) this.grow(bytes);
    return this.start;
  }

  private grow(bytes: usize): void {
    const capacity = (max(bytes, this.capacity + (this.capacity >> 1)) + 1023) & ~1023;
    const size = capacity + SLACK + 64;
    const end = this.start + this.capacity;
    const top = heapTop();
    if (this.block != 0 && top - this.block <= this.capacity + SLACK + 64 + BLOCK_GAP) {
      // The newest block grows where it is. Loops have written into its slack.
      memory.fill(end, 0, top - end);
      heap.realloc(this.block, size);
    } else {
      this.block = heap.alloc(size);
      const start = (this.block + 63) & ~63;
      memory.copy(start, this.start, this.capacity);
      this.start = start;
    }
    this.capacity = capacity;
  }
}

/** Where the next block would start, which is also how many bytes are in use. */
export function heapTop(): usize {
  const probe = heap.alloc(0);
  heap.free(probe);
  return probe;
}

@unmanaged
class Chunk {
  next: usize;
  end: usize;
}

const CHUNK_BYTES: usize = 1 << 20;
const CHUNK_HEADER: usize = 16;

/** Many blocks that never move, and are all dropped at once. */
@unmanaged
export class Arena {
  private first: usize = 0;
  private chunk: usize = 0;
  private at: usize = 0;
  private end: usize = 0;
  used: usize = 0;

  @inline
  allocate(bytes: usize): usize {
    const size = (bytes + 15) & ~15;
    if (size > this.end - this.at) this.advance(size);
    const block = this.at;
    this.at = block + size;
    this.used += size;
    return block;
  }

  reset(): void {
    this.used = 0;
    this.end = 0;
    this.at = this.end;
    this.chunk = this.at;
  }

  /** What `release` goes back to. */
  @inline
  get mark(): usize {
    return this.at;
  }

  /** Drops the blocks that were allocated after a mark. */
  release(mark: usize): void {
    if (mark == 0) return this.reset();
    if (mark <= this.chunk || mark > this.end) {
      this.chunk = this.first;
      while (mark <= this.chunk || mark > changetype<Chunk>(this.chunk).end) this.chunk = changetype<Chunk>(this.chunk).next;
      this.end = changetype<Chunk>(this.chunk).end;
    }
    this.at = mark;
  }

  private advance(size: usize): void {
    do {
      let next = this.chunk ? changetype<Chunk>(this.chunk).next : this.first;
      if (!next) {
        const bytes = max(CHUNK_BYTES, size + (size >> 2)) & ~15;
        next = heap.alloc(CHUNK_HEADER + bytes + SLACK);
        changetype<Chunk>(next).end = next + CHUNK_HEADER + bytes;
        if (this.chunk) changetype<Chunk>(this.chunk).next = next;
        else this.first = next;
      }
      this.chunk = next;
      this.at = next + CHUNK_HEADER;
      this.end = changetype<Chunk>(next).end;
    } while (size > this.end - this.at);
  }
}

/** Holds what is prepared for one slice of a page. */
export const sliceArena = new Arena();

/** Stores `value` from `start` to at least `end`. Short fills are quicker this way than by `memory.fill`. */
@inline
export function fillVectors(start: usize, end: usize, value: v128): void {
  for (let at = start; at < end; at += 16) v128.store(at, value);
}

/** A word of a recording, or of another array of floats. */
@inline
export function word(base: usize, index: i32): f64 {
  return load<f64>(base + (<usize> index << 3));
}

@inline
export function setWord(base: usize, index: i32, value: f64): void {
  store<f64>(base + (<usize> index << 3), value);
}

@inline
export function integer(base: usize, index: i32): i32 {
  return <i32> word(base, index);
}

@inline
export function field(base: usize, index: i32): usize {
  return base + (<usize> index << 3);
}
