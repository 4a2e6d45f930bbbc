// Tells what an input is from its content, and loads the reader for it.
import { InputError } from "../errors.ts";
import type { InputFile } from "../io/input-file.ts";
import { isPdf } from "../pdf/sniff.ts";
import { isPictureFile } from "../record/chunks.ts";
import { sniffImageFormat } from "../image/header.ts";
import { looksLikeTable } from "./csv-dialect.ts";
import { textOfHead } from "./unicode-forms.ts";
import { foreignError } from "./foreign.ts";
import type { InputOptions, JobReader } from "./input.ts";
import { type Kind, loadReader } from "./readers.ts";
import { brokenPromise } from "./suffixes.ts";
import { isSvg } from "./svg-sniff.ts";

/** Control characters that text does not have. */
// deno-lint-ignore no-control-regex
const BINARY = /[\0-\x06\x10-\x19\x1c-\x1f]/g;

/** A table of up to this many bytes is laid out sooner than a thread could start. */
const SMALL_TABLE = 2 ** 15;

/** The kinds that their first bytes give away. The first match holds. */
const SIGNATURES: readonly (readonly [Kind, (head: Uint8Array) => unknown])[] = [
  ["platen", isPictureFile],
  ["image", sniffImageFormat],
  ["pdf", isPdf],
  // Only a ZIP archive's end lists its parts, so this reader is also the one to refuse other archives.
  ["xlsx", (head) => head[0] === 0x50 && head[1] === 0x4b && head[2] === 3 && head[3] === 4],
];

export async function readerFor(file: InputFile, options: InputOptions): Promise<JobReader> {
  const kind = kindOf(file, options);
  const mayTakeLong = kind === "svg" || kind === "xlsx" || (kind === "csv" && file.head.length > SMALL_TABLE);
  if (!mayTakeLong) return await loadReader(kind);
  const { readAside } = await import("./aside/read.ts" as string) as typeof import("./aside/read.ts");
  return (file, context) => readAside(kind, file, context);
}

function kindOf(file: InputFile, { inputType, delimiter }: InputOptions): Kind {
  const { head, name, path = "" } = file;
  const signed = SIGNATURES.find(([, matches]) => matches(head));
  if (signed) return signed[0];
  // An SVG is text too, so it can be listed on request.
  if (!inputType && isSvg(head)) return "svg";
  const refusal = foreignError(head, name);
  const text = textOfHead(head.subarray(0, 16384));
  // Even a short text may have a stray one, as fixed-width exports leave.
  const isText = (text.match(BINARY)?.length ?? 0) <= text.length / 100 + (text.includes("\ufffd") ? 0 : 1);
  if (refusal && !(isText && inputType)) throw refusal;
  if (!isText) {
    throw new InputError(
      "unsupported-input",
      `The input ${name} is not text, a table, an image, a PDF, an SVG or a .platen file.`,
    );
  }
  if (inputType) return inputType === "table" ? "csv" : "text";
  const broken = brokenPromise(file, text);
  if (broken) throw broken;
  return delimiter !== undefined || /\.[ct]sv$/i.test(path) || looksLikeTable(text) ? "csv" : "text";
}
