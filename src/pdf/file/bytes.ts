// The bytes of a PDF, which may be in memory or still in their file.
import type { PartialFile } from "../../host/partial-file.ts";
import { Lexer } from "./lexer.ts";
import { indexOfText } from "../../base/bytes.ts";

/** Most objects are smaller than this. */
const FIRST_WINDOW = 4096;
/** A token that ends this near to a window's end may have been cut. It leaves room for "0 R" and "stream". */
const WINDOW_EDGE = 32;
const SEARCH_STEP = 2 ** 20;

/** Reads from an offset, and again with more of the file if that ran off the end. */
export function lexAt<T>(file: PartialFile, offset: number, read: (lexer: Lexer) => T): T {
  for (let length = FIRST_WINDOW;; length *= 8) {
    const lexer = new Lexer(file.read(offset, length));
    const result = read(lexer);
    if (lexer.at + WINDOW_EDGE < length || offset + length >= file.size) return result;
  }
}

/** The offset of some text at or after `start`, or -1. */
export function findText(file: PartialFile, text: string, start: number): number {
  for (let at = start, step = FIRST_WINDOW; at < file.size; at += step, step = Math.min(8 * step, SEARCH_STEP)) {
    const found = indexOfText(file.read(at, step + text.length), text);
    if (found >= 0) return at + found;
  }
  return -1;
}
