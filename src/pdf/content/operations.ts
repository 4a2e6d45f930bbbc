// Steps through the operators of a content stream, for the interpreter and for the copier.
import { jobLimits } from "../../base/limits.ts";
import { END, Lexer, WORD } from "../file/lexer.ts";
import { type Dict, Stream, type Value } from "../file/objects.ts";
import { decodeStream } from "../filters/decode.ts";
import { swellingError } from "../filters/simple.ts";
import type { Problems } from "../problems.ts";
import { readInlineImage } from "./inline-image.ts";

/** No operator takes more, so earlier ones are junk. */
const MAX_OPERANDS = 64;

export class Operations {
  operator = "";
  /** The first `count` are this operator's. That of "BI" is the whole inline image, as a Stream with long keys. */
  readonly operands: Value[] = [];
  count = 0;
  /** Where the operator and its operands lie in the stream. */
  start = 0;
  end = 0;
  readonly #lexer: Lexer;

  constructor(bytes: Uint8Array) {
    this.#lexer = new Lexer(bytes);
  }

  /**
   * Moves to the next operator, and says whether there is one.
   *
   * @throws {Damage} If arrays are nested without end.
   */
  next(): boolean {
    const lexer = this.#lexer;
    this.start = lexer.at;
    this.count = 0;
    for (let token = lexer.next(); token !== WORD; token = lexer.next()) {
      if (token === END) return false;
      if (this.count === MAX_OPERANDS) this.count = 0;
      this.operands[this.count++] = token as Value;
    }
    this.operator = lexer.word;
    if (this.operator === "BI") {
      this.operands[0] = readInlineImage(lexer);
      this.count = 1;
    }
    this.end = lexer.at;
    return true;
  }
}

/** A page's streams as one, or a form's. */
export function contentOf(owner: Dict, problems: Pick<Problems, "damaged">): Uint8Array {
  const decode = (stream: Stream, before = 0): Uint8Array =>
    decodeStream(stream, problems, "part of its content", before);
  if (owner instanceof Stream) return decode(owner);
  const streams = owner.list("Contents");
  const isLost = streams.length === 0 && owner.entries.get("Contents") && owner.get("Contents") === null;
  if (isLost || streams.some((stream) => !(stream instanceof Stream))) {
    problems.damaged("part of its content is missing");
  }
  let length = 0;
  const parts = streams.filter((stream) => stream instanceof Stream).map((stream) => {
    const part = decode(stream, length);
    length += part.length + 1;
    if (length > jobLimits().unpackedBytes) throw swellingError();
    return part;
  });
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(length).fill("\n".charCodeAt(0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length + 1;
  }
  return joined;
}
