// The frame of a PDF, streamed: objects go out as they are made, and only their offsets are kept.
import { joinBytes, latin1 } from "../../base/bytes.ts";
import type { Encryption } from "./encryption.ts";

const USED_ROW = latin1("0000000000 00000 n \n");
const FREE_ROW = latin1("0000000000 65535 f \n");
const LAST_DIGIT = 9;
const STREAM_END = "\nendstream\nendobj\n";

export class PdfFile {
  /** By object number. Number 0 is never used. */
  readonly #offsets: number[] = [0];
  #parts: Uint8Array[] = [];
  /** What follows the parts. Turning each small piece of it into bytes would be slow. */
  #text = "";
  #length = 0;

  /** `header` has the lines before the first object. */
  constructor(header: string, readonly encryption?: Encryption) {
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

  object(body: string, id = this.reserve()): number {
    this.#open(id);
    this.put(`${this.encryption?.strings(body) ?? body}\nendobj\n`);
    return id;
  }

  /** `entries` are those of the stream's dictionary, but for its length. */
  stream(entries: string, given: Uint8Array, id = this.reserve()): number {
    const data = this.encryption?.whole(given) ?? given;
    this.#openStream(entries, `${data.length}`, id);
    this.put(data);
    this.put(STREAM_END);
    return id;
  }

  /** As `stream`, for data that comes in pieces. It yields after each, and nothing else may be written meanwhile. */
  async *streamInPieces(entries: string, pieces: AsyncIterable<Uint8Array>, id: number): AsyncGenerator<void> {
    const length = this.reserve();
    this.#openStream(entries, `${length} 0 R`, id);
    const start = this.#length;
    for await (const piece of this.encryption?.pieces(pieces) ?? pieces) yield this.put(piece);
    const bytes = this.#length - start;
    this.put(STREAM_END);
    this.object(`${bytes}`, length);
  }

  /** Adds the table of offsets, and a trailer with these entries and the size. A locked file needs no `id`. */
  finish(entries: string, id: string | undefined = this.encryption?.fileId): void {
    const more = (id ? ` /ID [<${id}> <${id}>]` : "") + (this.encryption ? ` /Encrypt ${this.#putLock()} 0 R` : "");
    const start = this.#length;
    const count = this.#offsets.length;
    this.put(`xref\n0 ${count}\n`);
    this.put(rowsOf(this.#offsets));
    this.put(`trailer\n<</Size ${count} ${entries}${more}>>\nstartxref\n${start}\n%%EOF\n`);
  }

  /** What has been put since the last call. */
  take(): Uint8Array {
    return joinBytes([...this.#parts.splice(0), this.#takeText()]);
  }

  #open(id: number): void {
    this.#offsets[id] = this.#length;
    this.put(`${id} 0 obj\n`);
  }

  #openStream(entries: string, length: string, id: number): void {
    this.#open(id);
    this.put(`<<${this.encryption?.strings(entries) ?? entries} /Length ${length}>>\nstream\n`);
  }

  /** Its strings are the only ones that are not encrypted. */
  #putLock(): number {
    const id = this.reserve();
    this.#open(id);
    this.put(`${this.encryption!.dictionary()}\nendobj\n`);
    return id;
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
