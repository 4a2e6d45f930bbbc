import { builtin } from "./runtime.ts";

/** Browsers and newer runtimes have these calls. */
const Bytes = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> };

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Bytes.fromBase64?.(text) ?? new Uint8Array(builtin("node:buffer").Buffer.from(text, "base64"));
}

export function toBase64(bytes: Uint8Array): string {
  return (bytes as { toBase64?(): string }).toBase64?.() ??
    builtin("node:buffer").Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
}

/** Unlike the standard call, it passes over what is not base 64. */
export function fromLooseBase64(text: string): Uint8Array {
  return builtin("node:buffer").Buffer.from(text, "base64");
}
