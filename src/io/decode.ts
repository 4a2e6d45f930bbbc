// Bytes as text, for every reader: Firefox's detector names the encoding, and the Encoding Standard's decoders read it.
import { getBOMEncoding, legacyHookDecode, TextDecoder } from "@exodus/bytes/encoding.js";
import { readChardetng } from "./assets.ts";

/** A byte order mark wins over `encoding`. Bytes that make no character become U+FFFD. */
export function decodeText(bytes: Uint8Array, encoding: string = detect(bytes)): string {
  return legacyHookDecode(bytes, encoding);
}

/** The same for a text that starts with `head`, and is decoded in pieces to keep memory flat. */
export function decoderFor(head: Uint8Array, encoding: string): InstanceType<typeof TextDecoder> {
  return new TextDecoder(getBOMEncoding(head) ?? encoding);
}

interface Chardetng {
  readonly memory: WebAssembly.Memory;
  detect(result: number, bytes: number, length: number): void;
  __wbindgen_malloc(length: number): number;
  __wbindgen_free(address: number, length: number): void;
}

/** The address and the length of a string. */
const RESULT_BYTES = 8;

let chardetng: Chardetng | undefined;

/** chardetng-wasm's `detect`. The package's own binding imports WebAssembly as a module, which Node 20 cannot. */
export function detect(bytes: Uint8Array): string {
  chardetng ??= new WebAssembly.Instance(new WebAssembly.Module(readChardetng()), {
    "./chardetng_wasm_bg.js": { __wbindgen_throw() {} },
  }).exports as unknown as Chardetng;
  const { memory, __wbindgen_malloc: malloc, __wbindgen_free: free } = chardetng;
  const result = malloc(RESULT_BYTES);
  // The call frees its input.
  const input = malloc(bytes.length);
  new Uint8Array(memory.buffer).set(bytes, input);
  chardetng.detect(result, input, bytes.length);
  const [address, length] = new Uint32Array(memory.buffer, result, 2);
  const name = String.fromCharCode(...new Uint8Array(memory.buffer, address, length));
  free(address, length);
  free(result, RESULT_BYTES);
  return name;
}
