// PDFium's WebAssembly build, instantiated by hand. It gets no file system, clock or output.
import type { Methods } from "npm:@embedpdf/pdfium@2.15.1";
import { readAsset } from "../../host/assets.ts";
import { addToTable } from "../../base/wasm-function.ts";

/** A call as the package declares it, but with a number for each pointer, string and boolean. */
type Raw<Call> = Call extends (...values: infer Values) => unknown
  ? (...values: { [Index in keyof Values]: number }) => number
  : never;

type Calls = { readonly [Name in keyof Methods]: Raw<Methods[Name]> } & {
  malloc(bytes: number): number;
  free(pointer: number): void;
  setThrew(threw: number, value: number): void;
  emscripten_stack_init(): void;
  emscripten_stack_get_current(): number;
  _emscripten_stack_restore(pointer: number): void;
  __wasm_call_ctors(): void;
};

/** It has no use for the time of day or the environment, and these may do nothing. */
const IDLE_IMPORTS = ["_tzset_js", "_localtime_js", "_gmtime_js", "emscripten_date_now", "environ_get"];
const FILE_IMPORTS = ["fd_close", "fd_read", "fd_seek", "fd_sync"];
/** Memory grows by this many pages more than is asked for, since each growth is slow. */
const SPARE_PAGES = 64;
const NO_SUCH_FILE = -44;
const BAD_DESCRIPTOR = 8;
const PAGE_BYTES = 65536;
/** What a C `longjmp` is thrown as. The image decoders use one to give up on damaged data. */
const LONG_JUMP = Symbol("longjmp");

let module: WebAssembly.Module | undefined;

export class Pdfium {
  readonly c: Calls;
  readonly #memory: WebAssembly.Memory;
  readonly #table: WebAssembly.Table;

  constructor() {
    module ??= new WebAssembly.Module(readAsset("@embedpdf/pdfium/dist/pdfium.wasm"));
    const imports: Record<string, WebAssembly.ModuleImports> = {};
    for (const { module: group, name } of WebAssembly.Module.imports(module)) {
      imports[group] ??= {};
      imports[group][name] = this.#import(name);
    }
    const { exports } = new WebAssembly.Instance(module, imports);
    this.c = exports as typeof exports & Calls;
    this.#memory = exports.memory as WebAssembly.Memory;
    this.#table = exports.__indirect_function_table as WebAssembly.Table;
    this.c.emscripten_stack_init();
    this.c.__wasm_call_ctors();
    this.c.PDFiumExt_Init();
  }

  /** Views of its memory, which are good until its next call. */
  get bytes(): Uint8Array {
    return new Uint8Array(this.#memory.buffer);
  }

  get view(): DataView {
    return new DataView(this.#memory.buffer);
  }

  allocate(length: number): number {
    const start = this.c.malloc(length) >>> 0;
    if (start === 0) throw new RangeError("the PDF needs more memory than its reader can have");
    return start;
  }

  /** Copies bytes in, with a NUL after them. */
  put(bytes: Uint8Array): number {
    const start = this.allocate(bytes.length + 1);
    this.bytes.set(bytes, start);
    this.bytes[start + bytes.length] = 0;
    return start;
  }

  putFloats(...values: number[]): number {
    return this.put(new Uint8Array(Float32Array.from(values).buffer));
  }

  text(start: number): string {
    const { bytes } = this;
    return new TextDecoder().decode(bytes.subarray(start, bytes.indexOf(0, start)));
  }

  /** A C function pointer for a function that takes and gives 32-bit integers. */
  pointerTo(callback: (...values: number[]) => number, parameters: number): number {
    return addToTable(this.#table, callback, new Array(parameters).fill("i32"), ["i32"]);
  }

  #import(name: string): (...args: number[]) => unknown {
    if (name.startsWith("invoke_")) return (pointer, ...args) => this.#invoke(pointer, args);
    if (name.startsWith("__syscall_")) return () => NO_SUCH_FILE;
    if (FILE_IMPORTS.includes(name)) return () => BAD_DESCRIPTOR;
    if (IDLE_IMPORTS.includes(name)) return () => 0;
    switch (name) {
      case "_emscripten_memcpy_js":
        return (to, from, length) => this.bytes.copyWithin(to >>> 0, from >>> 0, (from >>> 0) + length);
      case "emscripten_resize_heap":
        return (wanted) => this.#grow(wanted >>> 0);
      case "environ_sizes_get":
        return (count, size) => [count, size].forEach((at) => this.view.setUint32(at, 0));
      case "fd_write":
        // What it prints is dropped, and must count as written.
        return (_, parts, count, written) => {
          const lengths = Array.from({ length: count }, (_, part) => this.view.getUint32(parts + 8 * part + 4, true));
          this.view.setUint32(written, lengths.reduce((sum, length) => sum + length, 0), true);
        };
      case "_emscripten_throw_longjmp":
        return () => {
          throw LONG_JUMP;
        };
      case "_abort_js":
      case "__assert_fail":
        return () => {
          throw new Error("the PDF reader gave up on it");
        };
      default:
        throw new Error(`this build of PDFium needs ${name}, which Platen does not give it`);
    }
  }

  #invoke(pointer: number, args: number[]): unknown {
    const stack = this.c.emscripten_stack_get_current();
    try {
      return this.#table.get(pointer)!(...args);
    } catch (error) {
      this.c._emscripten_stack_restore(stack);
      if (error !== LONG_JUMP) throw error;
      this.c.setThrew(1, 0);
    }
  }

  #grow(wanted: number): boolean {
    try {
      return this.#memory.grow(Math.ceil((wanted - this.#memory.buffer.byteLength) / PAGE_BYTES) + SPARE_PAGES) > 0;
    } catch {
      return false;
    }
  }
}
