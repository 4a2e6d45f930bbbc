// Tells what an input is from its content, and loads the reader for it.
import { InputError } from "../errors.ts";
import type { InputFile } from "../io/input-file.ts";
import { isPictureFile } from "../record/chunks.ts";
import { sniffImageFormat } from "../record/image-header.ts";
import { textOfHead } from "./encoding.ts";
import type { InputReader } from "./input.ts";

const READERS = {
  text: () => import("./text.ts"),
  image: () => import("./image.ts"),
  pdf: () => import("./pdf.ts"),
  platen: () => import("./platen.ts"),
};

/** Control characters that text does not have. */
// deno-lint-ignore no-control-regex
const BINARY = /[\0-\x06\x10-\x19\x1c-\x1f]/g;

export async function readerFor(file: InputFile): Promise<InputReader> {
  return (await READERS[kindOf(file)]()).read;
}

function kindOf({ head, name }: InputFile): keyof typeof READERS {
  if (isPictureFile(head)) return "platen";
  if (isPdf(head)) return "pdf";
  if (sniffImageFormat(head)) return "image";
  const text = textOfHead(head.subarray(0, 8192));
  if ((text.match(BINARY)?.length ?? 0) <= text.length / 100) return "text";
  throw new InputError("unsupported-input", `The input ${name} is not text, an image or a .platen file.`);
}

/** Readers allow some junk before the header. Text that only mentions one has no object after it. */
export function isPdf(head: Uint8Array): boolean {
  return /^%PDF-\d|^[^]{0,1024}?%PDF-\d\.\d[^]{0,100}?\d 0 obj/.test(String.fromCharCode(...head.subarray(0, 1200)));
}
