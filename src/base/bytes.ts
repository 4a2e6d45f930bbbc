// Bytes, without Node's Buffer, which a browser lacks.

/** Shorter text is copied sooner than a call into the runtime returns. */
const ENCODED_FROM = 256;

/** The parts end to end, in memory of their own. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Text whose characters are all below 256, a byte each. */
export function latin1(text: string): Uint8Array {
  const { length } = text;
  const ascii = length < ENCODED_FROM ? undefined : new TextEncoder().encode(text);
  if (ascii?.length === length) return ascii;
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** A call takes only so many arguments. */
const MAX_ARGUMENTS = 2 ** 13;

/** A character for each byte. TextDecoder's "latin1" is Windows-1252, which changes some. */
export function latin1Text(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += MAX_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + MAX_ARGUMENTS));
  }
  return text;
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + HEX[byte], "");
}

/** Where some Latin-1 text first stands at or after `from`, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    let matched = 1;
    while (matched < text.length && bytes[at + matched] === text.charCodeAt(matched)) matched++;
    if (matched === text.length) return at;
  }
  return -1;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether the bytes at a place spell a text, a byte to a character. */
export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** Numbers as four bytes each, the highest first. */
export function int32Bytes(...values: number[]): Uint8Array {
  return Uint8Array.from(values.flatMap((value) => [value >> 24, value >> 16, value >> 8, value]));
}

export function haveSameContent(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const left = viewOf(a);
  const right = viewOf(b);
  let at = 0;
  for (; at + 4 <= a.length; at += 4) if (left.getInt32(at, true) !== right.getInt32(at, true)) return false;
  for (; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
