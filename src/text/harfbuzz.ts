// The HarfBuzz instance. Its JavaScript wrapper is slow to import and hides the heap, so the WASM is driven directly.
import { LimitError } from "../base/errors.ts";
import { readAsset } from "../host/assets.ts";

/** C functions, whose arguments and results are all numbers or pointers. */
export type CFunctions = Record<`hb_${string}` | "malloc" | "free", (...values: number[]) => number> & {
  readonly memory: WebAssembly.Memory;
};

/** HarfBuzz's HB_MEMORY_MODE_WRITABLE: it uses the bytes in place. */
export const IN_PLACE = 2;
const PAGE_BYTES = 65536;
const GROWTH_PAGES = 16;
const RESULT_BYTES = 64;

export class HarfBuzz {
  readonly c: CFunctions;
  /** Room for what a function returns through a pointer. */
  readonly result: number;
  readonly callbacks: WebAssembly.Table;
  /** Views of the heap. Any call may replace them, so read them afresh after one. */
  int32!: Int32Array;
  uint16!: Uint16Array;

  constructor() {
    const abort = (): never => {
      throw outOfMemory();
    };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readAsset("harfbuzzjs/dist/harfbuzz.wasm")), {
      wasi_snapshot_preview1: { proc_exit: abort },
      env: {
        _abort_js: abort,
        _emscripten_runtime_keepalive_clear: () => {},
        _setitimer_js: () => 0,
        emscripten_resize_heap: (bytes: number) => this.#grow(bytes >>> 0),
      },
    });
    this.c = exports as unknown as CFunctions;
    this.callbacks = exports.__indirect_function_table as WebAssembly.Table;
    this.#makeViews();
    (exports.__wasm_call_ctors as () => void)();
    this.result = this.allocate(RESULT_BYTES);
  }

  allocate(bytes: number): number {
    const pointer = this.c.malloc(bytes);
    if (pointer === 0) throw outOfMemory();
    return pointer;
  }

  /** Copies data into the heap. The caller frees it. */
  copyIn(data: ArrayBufferView): number {
    const pointer = this.allocate(data.byteLength);
    new Uint8Array(this.c.memory.buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), pointer);
    return pointer;
  }

  #grow(bytes: number): boolean {
    try {
      this.c.memory.grow(Math.ceil((bytes - this.int32.byteLength) / PAGE_BYTES) + GROWTH_PAGES);
    } catch {
      return false;
    }
    this.#makeViews();
    return true;
  }

  #makeViews(): void {
    this.int32 = new Int32Array(this.c.memory.buffer);
    this.uint16 = new Uint16Array(this.c.memory.buffer);
  }
}

let instance: HarfBuzz | undefined;

export function harfBuzz(): HarfBuzz {
  instance ??= new HarfBuzz();
  return instance;
}

export function outOfMemory(): LimitError {
  return new LimitError("limit-exceeded", "There is no memory left to shape text. Use shorter lines or smaller fonts.");
}
