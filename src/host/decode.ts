// Bytes as text, for every reader: Firefox's detector names the encoding, and the Encoding Standard's decoders read it.
import * as lite from "npm:@exodus/bytes@1.16.0/encoding-lite.js";
import { loadModule, readAsset } from "./assets.ts";
import { latin1Text } from "../base/bytes.ts";
import { builtin } from "./runtime.ts";
import { optionError } from "../base/check.ts";

let full: typeof lite | undefined;

/** The tables of East Asian encodings are slow to load. */
function decodersOf(encoding: string): typeof lite {
  if (!/^(gb|big5|euc|iso-2022|shift)/.test(lite.normalizeEncoding(encoding) ?? "")) return lite;
  full ??= loadModule<typeof lite>("@exodus/bytes/encoding.js");
  return full;
}

/** @throws {ArgumentError} If no decoder has that name. */
export function checkEncoding(encoding: string): void {
  if ((lite.normalizeEncoding(encoding) ?? "replacement") !== "replacement") return;
  throw optionError("encoding", encoding, 'a name such as "utf-8", "utf-16le", "windows-1250" or "shift_jis"');
}

/** A byte order mark wins over `encoding`. Bytes that make no character become U+FFFD. */
export function decodeText(bytes: Uint8Array, encoding: string = detect(bytes)): string {
  return decodersOf(encoding).legacyHookDecode(bytes, encoding);
}

/** The same for a text that starts with `head`, and is decoded in pieces to keep memory flat. */
export function decoderFor(head: Uint8Array, encoding: string): InstanceType<typeof lite.TextDecoder> {
  return new (decodersOf(encoding).TextDecoder)(lite.getBOMEncoding(head) ?? encoding);
}

export function isAscii(bytes: Uint8Array): boolean {
  return builtin("node:buffer").isAscii(bytes);
}

export function isUtf8(bytes: Uint8Array): boolean {
  return builtin("node:buffer").isUtf8(bytes);
}

/** These two match bytes as Latin-1: a letter beyond ASCII within a word, and units such as m³, µg and £m. */
const WORD = /[a-z\x80-\xff][\x81-\x90\x98-\xff]|[\x81-\x90\x98-\xff][a-z]/i;
const UNIT = /(?<![a-z\x80-\xff])([cdkm]?m\xb3|\xb5[a-z]{1,3}|\xa3(k|m|[bm]n)|GB\xa3)(?![a-z\x80-\xff])/gi;

/** Names the encoding of a text, or of a part of one. */
export function detect(bytes: Uint8Array): string {
  const text = latin1Text(bytes);
  // With no word to go by, it needs its hint of a Western country, or it takes each "£" for a Polish "Ł".
  const domain = WORD.test(text.replace(UNIT, "")) ? "com" : "uk";
  // UTF-8 may be cut short within a character, but a lone last byte is no sign of UTF-8.
  return guess(bytes, domain, text.search(/[\x80-\xff]/) === text.length - 1);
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
function guess(bytes: Uint8Array, domain: string, isWhole: boolean): string {
  chardetng ??= new WebAssembly.Instance(
    new WebAssembly.Module(readAsset("chardetng-wasm/dist/chardetng_wasm_bg.wasm")),
    {
      "./chardetng_wasm_bg.js": { __wbindgen_throw() {} },
    },
  ).exports as unknown as Chardetng;
  const { memory, __wbindgen_malloc: malloc, __wbindgen_free: free } = chardetng;
  /** The call that takes it frees it. */
  const copyOf = (given: Uint8Array): number => {
    const address = malloc(given.length);
    new Uint8Array(memory.buffer).set(given, address);
    return address;
  };
  const detector = chardetng.encodingdetector_new();
  const result = malloc(RESULT_BYTES);
  chardetng.encodingdetector_feed(detector, copyOf(bytes), bytes.length, Number(isWhole));
  chardetng.encodingdetector_guess(result, detector, copyOf(new TextEncoder().encode(domain)), domain.length, 1);
  const [address, length] = new Uint32Array(memory.buffer, result, 2);
  const name = String.fromCharCode(...new Uint8Array(memory.buffer, address, length));
  free(address, length);
  free(result, RESULT_BYTES);
  chardetng.__wbg_encodingdetector_free(detector);
  return name;
}
