import { builtin } from "./runtime.ts";

/** Browsers and newer runtimes have these calls. */
const Bytes = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> };

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (Bytes.fromBase64) return Bytes.fromBase64(text);
  const bytes = new Uint8Array(Math.ceil(text.length * 3 / 4));
  return bytes.subarray(0, builtin("node:buffer").Buffer.from(bytes.buffer).write(text, "base64"));
}

export function toBase64(bytes: Uint8Array): string {
  return (bytes as { toBase64?(): string }).toBase64?.() ??
    builtin("node:buffer").Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
}

/** Unlike the standard call, it passes over what is not base 64. */
export function fromLooseBase64(text: string): Uint8Array {
  return builtin("node:buffer").Buffer.from(text, "base64");
}
