// The part of a long text that has not been parsed yet. Only its start is a string.
import { free } from "../../base/free.ts";

const BLANK_LINE = /\n[ \t]*\n/g;

export class PendingText {
  /** Its line ends are all line feeds. */
  #start = "";
  #endsInReturn = false;

  /** `rest` is UTF-8 that follows `start`. It is emptied as it is read. */
  constructor(start: string, private readonly rest: Uint8Array[]) {
    this.#add(start);
  }

  /** Its start, to the first blank line past `length` characters, or else all of it. */
  upToBlankLine(length: number): { text: string; isAll: boolean } {
    for (;;) {
      BLANK_LINE.lastIndex = length;
      if (BLANK_LINE.test(this.#start)) return { text: this.#start.slice(0, BLANK_LINE.lastIndex), isAll: false };
      if (this.rest.length === 0) return { text: this.#start, isAll: true };
      // Doubling keeps the search linear in a text that has no blank line.
      const wanted = 2 * this.#start.length;
      while (this.rest.length > 0 && this.#start.length <= wanted) this.#add(spend(this.rest.shift()!));
    }
  }

  pass(length: number): void {
    this.#start = this.#start.slice(length);
  }

  #add(text: string): void {
    if (text === "") return;
    const own = this.#endsInReturn && text.startsWith("\n") ? text.slice(1) : text;
    this.#start += own.replace(/\r\n?/g, "\n");
    this.#endsInReturn = text.endsWith("\r");
  }
}

/** Gives the text of some UTF-8, and frees its buffer. */
export function spend(bytes: Uint8Array): string {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  free(bytes);
  return text;
}
