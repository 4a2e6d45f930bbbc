// Tells what an input with no signature is, from its name and its words.
import { InputError } from "../base/errors.ts";
import type { InputFile } from "../host/input-file.ts";
import { looksLikeTable } from "./csv/dialect.ts";
import { textOfHead } from "./encoding.ts";
import { foreignError, isEmail } from "./foreign.ts";
import type { InputOptions } from "./input.ts";
import { isDocument, type Kind } from "./readers.ts";
import { suffixMismatch } from "./suffixes.ts";
import { isSvg } from "./svg/sniff.ts";

/** Control characters that text does not have. */
// deno-lint-ignore no-control-regex
const BINARY = /[\0-\x06\x10-\x19\x1c-\x1f]/g;

const WEB_PAGE = /^\s*<(!doctype html|html)[\s>]/i;

/** `named` is what its name says. */
export function kindOfText(
  file: InputFile,
  { inputType, delimiter, encoding }: InputOptions,
  named: Kind | undefined,
): Kind {
  const { head, name, path = "" } = file;
  if (inputType === "zpl" || (!inputType && /\.zpl$/i.test(path))) return "zpl";
  // An SVG is text too, so it can be listed on request.
  if (!inputType && !isDocument(named) && isSvg(head)) return "svg";
  const refusal = foreignError(head, name, path);
  const text = textOfHead(head.subarray(0, 16384), encoding);
  // Even a short text may have a stray one, as fixed-width exports leave.
  const isText = (text.match(BINARY)?.length ?? 0) <= text.length / 100 + (text.includes("\ufffd") ? 0 : 1);
  if (refusal && !(isText && inputType)) throw refusal;
  if (!isText) {
    throw new InputError(
      "unsupported-input",
      `The input ${name} is not text, a table, an image, a PDF, an SVG or a .platen file. ` +
        "If it is UTF-16 with no byte order mark, give --encoding utf-16le or utf-16be.",
    );
  }
  if (inputType) return inputType === "table" ? "csv" : inputType;
  const broken = suffixMismatch(file, text);
  if (broken) throw broken;
  if (named) return named;
  if (isEmail(file, text)) return "email";
  if (WEB_PAGE.test(text) && !/\.(txt|log)$/i.test(path)) return "html";
  return delimiter !== undefined || /\.[ct]sv$/i.test(path) || looksLikeTable(text) ? "csv" : "text";
}
