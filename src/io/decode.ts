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
  encodingdetector_new(): number;
  encodingdetector_feed(detector: number, bytes: number, length: number, isLast: number): number;
  encodingdetector_guess(result: number, detector: number, domain: number, length: number, allowsUtf8: number): void;
  __wbg_encodingdetector_free(detector: number): void;
  __wbindgen_malloc(length: number): number;
  __wbindgen_free(address: number, length: number): void;
}

/** The address and the length of a string. */
const RESULT_BYTES = 8;

let chardetng: Chardetng | undefined;

/**
 * chardetng-wasm's `detect`, with its hint of a top-level `domain`. The package's own binding imports WebAssembly as a
 * module, which Node 20 cannot.
 */
export function detect(bytes: Uint8Array, domain = "com"): string {
  chardetng ??= new WebAssembly.Instance(new WebAssembly.Module(readChardetng()), {
    "./chardetng_wasm_bg.js": { __wbindgen_throw() {} },
  }).exports as unknown as Chardetng;
  const { memory, __wbindgen_malloc: malloc, __wbindgen_free: free } = chardetng;
  /** The call that takes it frees it. */
  const copyOf = (given: Uint8Array): number => {
    const address = malloc(given.length);
    new Uint8Array(memory.buffer).set(given, address);
    return address;
  };
  const detector = chardetng.encodingdetector_new();
  const result = malloc(RESULT_BYTES);
  chardetng.encodingdetector_feed(detector, copyOf(bytes), bytes.length, 0);
  chardetng.encodingdetector_guess(result, detector, copyOf(new TextEncoder().encode(domain)), domain.length, 1);
  const [address, length] = new Uint32Array(memory.buffer, result, 2);
  const name = String.fromCharCode(...new Uint8Array(memory.buffer, address, length));
  free(address, length);
  free(result, RESULT_BYTES);
  chardetng.__wbg_encodingdetector_free(detector);
  return name;
}
