// The frame of a PDF, streamed: objects go out as they are made, and only their offsets are kept.
import { joinBytes, latin1 } from "../../io/streams.ts";

const USED_ROW = latin1("0000000000 00000 n \n");
const FREE_ROW = latin1("0000000000 65535 f \n");
const LAST_DIGIT = 9;

export class PdfFile {
  /** By object number. Number 0 is never used. */
  readonly #offsets: number[] = [0];
  #parts: Uint8Array[] = [];
  /** What follows the parts. Turning each small piece of it into bytes would be slow. */
  #text = "";
  #length = 0;

  /** `header` has the lines before the first object. */
  constructor(header: string) {
    this.put(header);
  }

  /** The bytes so far, taken or not. */
  get length(): number {
    return this.#length;
  }

  /** A number for an object that will be written before the end. */
  reserve(): number {
    return this.#offsets.push(0) - 1;
  }

  put(part: string | Uint8Array): void {
    this.#length += part.length;
    if (typeof part === "string") this.#text += part;
    else this.#parts.push(this.#takeText(), part);
  }

  /** Starts an object whose body, and `endobj`, the caller puts. */
  open(id: number): void {
    this.#offsets[id] = this.#length;
    this.put(`${id} 0 obj\n`);
  }

  object(body: string | Uint8Array, id = this.reserve()): number {
    this.open(id);
    this.put(body);
    this.put("\nendobj\n");
    return id;
  }

  /** `entries` are those of the stream's dictionary, but for its length. */
  stream(entries: string, data: Uint8Array, id = this.reserve()): number {
    this.open(id);
    this.put(`<<${entries} /Length ${data.length}>>\nstream\n`);
    this.put(data);
    this.put("\nendstream\nendobj\n");
    return id;
  }

  /** Adds the table of offsets, and a trailer with these entries and the size. */
  finish(entries: string): void {
    const start = this.#length;
    const count = this.#offsets.length;
    this.put(`xref\n0 ${count}\n`);
    this.put(rowsOf(this.#offsets));
    this.put(`trailer\n<</Size ${count} ${entries}>>\nstartxref\n${start}\n%%EOF\n`);
  }

  /** What has been put since the last call. */
  take(): Uint8Array {
    return joinBytes([...this.#parts.splice(0), this.#takeText()]);
  }

  #takeText(): Uint8Array {
    const text = this.#text;
    this.#text = "";
    return latin1(text);
  }
}

function rowsOf(offsets: readonly number[]): Uint8Array {
  const rows = new Uint8Array(offsets.length * USED_ROW.length);
  rows.set(USED_ROW);
  for (let filled = USED_ROW.length; filled < rows.length; filled *= 2) rows.copyWithin(filled, 0, filled);
  offsets.forEach((offset, index) => {
    const start = index * USED_ROW.length;
    if (!offset) rows.set(FREE_ROW, start);
    for (let at = start + LAST_DIGIT, rest = offset; rest > 0; at--) {
      const higher = Math.floor(rest / 10);
      rows[at] += rest - 10 * higher;
      rest = higher;
    }
  });
  return rows;
}

/** Any text as a PDF string. In hexadecimal, no character can end it. */
export function textString(text: string): string {
  let units = "";
  for (let index = 0; index < text.length; index++) units += text.charCodeAt(index).toString(16).padStart(4, "0");
  return `<feff${units}>`;
}
