// Changes to a content stream, by where they lie in it.
import { joinBytes, latin1 } from "../../base/bytes.ts";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export class Edits {
  /** By their starts. */
  readonly #edits = new Map<number, { readonly end: number; readonly syntax: string }>();

  constructor(readonly content: Uint8Array) {}

  /** It takes the place of an earlier change with the same start, and of any within it. */
  replace({ start, end }: Span, syntax: string): void {
    this.#edits.set(start, { end, syntax });
  }

  /** The content up to `end`, and then `closing`. It is the very same bytes if that changes nothing. */
  apply(end: number, closing: string): Uint8Array {
    const { content } = this;
    if (this.#edits.size === 0 && closing === "" && end === content.length) return content;
    const parts: Uint8Array[] = [];
    let done = 0;
    for (const [start, edit] of [...this.#edits].sort(([a], [b]) => a - b)) {
      if (start < done) continue;
      if (start > done) parts.push(content.subarray(done, start));
      if (edit.syntax !== "" || start > done) parts.push(latin1(` ${edit.syntax} `));
      done = edit.end;
    }
    return joinBytes([...parts, content.subarray(done, end), latin1(closing)]);
  }
}
