// A C library that Emscripten compiled. The packages' own scripts must be awaited, so their modules are driven directly.
import { jobLimits, limitError } from "../base/limits.ts";
import { readAsset } from "./assets.ts";
import { backgroundTimer } from "./event-loop.ts";

export type CFunction = (...values: number[]) => number;

/** What a module calls its parts. */
export interface Linkage {
  readonly asset: string;
  readonly exports: {
    readonly memory: string;
    readonly start: readonly string[];
    readonly malloc: string;
    readonly free: string;
  };
  /** The import that asks for more memory. */
  readonly resizeHeap: string;
  /** Any other import does nothing. */
  imports(library: CLibrary): Readonly<Record<string, (...values: number[]) => unknown>>;
}

const PAGE_BYTES = 2 ** 16;
const MAX_MEMORY = 2 ** 31 - PAGE_BYTES;
/** In milliseconds. Memory never shrinks, so an instance is let go after this long. */
const LIFETIME = 5000;

export class CLibrary {
  readonly calls: Readonly<Record<string, CFunction>>;
  /** Whether it has asked for more memory than it may have. */
  isStarved = false;
  readonly #memory: WebAssembly.Memory;

  constructor(module: WebAssembly.Module, private readonly linkage: Linkage) {
    const given = { ...linkage.imports(this), [linkage.resizeHeap]: (bytes: number) => this.#resize(bytes >>> 0) };
    const imports: WebAssembly.Imports = {};
    for (const { module: space, name } of WebAssembly.Module.imports(module)) {
      imports[space] = { ...imports[space], [name]: given[name] ?? (() => 0) };
    }
    const { exports } = new WebAssembly.Instance(module, imports);
    this.calls = exports as Record<string, CFunction>;
    this.#memory = exports[linkage.exports.memory] as WebAssembly.Memory;
    for (const name of linkage.exports.start) this.calls[name]();
  }

  /** It is good until the library's next call. */
  get heap(): Uint8Array {
    return new Uint8Array(this.#memory.buffer);
  }

  /** Runs some work with a copy of the bytes in the library's memory, or with that many bytes of room. */
  withBytes<T>(given: Uint8Array | number, work: (address: number) => T): T {
    const { malloc, free } = this.linkage.exports;
    const address = this.calls[malloc](Math.max(1, typeof given === "number" ? given : given.length));
    if (address === 0) throw new WebAssembly.RuntimeError("out of memory");
    if (typeof given !== "number") this.heap.set(given, address);
    const result = work(address);
    this.calls[free](address);
    return result;
  }

  #resize(bytes: number): number {
    const size = this.#memory.buffer.byteLength;
    // A decoder holds a sample in four bytes.
    const max = Math.min(MAX_MEMORY, Math.max(size, 4 * jobLimits().unpackedBytes));
    this.isStarved ||= bytes > max;
    if (bytes > max) return 0;
    this.#memory.grow(Math.ceil((Math.min(max, Math.max(bytes, 1.25 * size)) - size) / PAGE_BYTES));
    return 1;
  }
}

/**
 * Gives a function that runs work with this thread's instance, which is made on first use. The work's result is
 * undefined if the library crashes.
 *
 * @throws {LimitError} If the library needs too much memory.
 */
export function cLibrary(linkage: Linkage): <T>(work: (library: CLibrary) => T) => T | undefined {
  let module: WebAssembly.Module | undefined;
  let kept: CLibrary | undefined;
  let isTimed = false;
  const forget = (): void => {
    kept = undefined;
    isTimed = false;
  };
  return <T>(work: (library: CLibrary) => T): T | undefined => {
    module ??= new WebAssembly.Module(readAsset(linkage.asset));
    const library = kept ?? new CLibrary(module, linkage);
    let result: T | undefined;
    // Work that is cut off leaves the library in no state to be used again.
    kept = undefined;
    try {
      result = work(library);
      if (!library.isStarved) kept = library;
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    }
    if (library.isStarved) throw limitError("unpackedBytes", "An image or a profile takes more memory to unpack");
    if (!isTimed) backgroundTimer(forget, LIFETIME);
    isTimed = true;
    return result;
  };
}

/** For the imports by which a library gives up. */
export function abort(): never {
  throw new WebAssembly.RuntimeError("aborted");
}
