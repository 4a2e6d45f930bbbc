// Source code as pages.
import type { InputFile } from "../../host/input-file.ts";
import type { Block } from "../../layout/blocks/blocks.ts";
import { languageOfFile } from "../../layout/blocks/languages.ts";
import { sourceOfBlocks } from "../../layout/pages/pages.ts";
import { TERMINAL_CODES } from "../../layout/overstrike.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import { LINE_END } from "../../text/unicode.ts";
import { decodingOf, readText } from "../encoding.ts";
import { isBlankText } from "../blank.ts";
import type { ReaderContext } from "../input.ts";
import { layoutWithMargins, pagesOfSource } from "./read.ts";

/** Of the paper's shorter side: 15 mm on A4. */
const MARGIN_SHARE = 0.071;
/** In characters. A longer file is coloured a part at a time, so memory stays flat. */
const PART_LENGTH = 2 ** 19;
const LINE_ENDS = new RegExp(LINE_END, "g");
/** A form feed's own line end starts no line. */
const FORM_FEED = /(?:\r?\n)?\f(?:\r?\n)?/g;

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { font, fontSize, lineNumbers = false } = context.options;
  const text = await readText(file, decodingOf(context));
  if (await isBlankText(text)) return;
  const language = languageOfFile(file.path ?? "");
  const size = fontSize ?? (language ? 9 : 10);
  const style = { font, size, lineHeight: 1.25, background: "transparent", margin: 0, padding: 0 };
  let count = 0;
  if (lineNumbers) { for await (const part of partsOf(text)) count += linesIn(part); }
  const digits = `${count}`.length;
  async function* blocks(): AsyncGenerator<Block> {
    let number = 1;
    for await (const part of partsOf(text)) {
      yield { type: "code", text: part, language, lineNumbers: lineNumbers && number, digits, style };
      number += linesIn(part);
    }
  }
  const layout = await layoutWithMargins(context, MARGIN_SHARE);
  yield* pagesOfSource(sourceOfBlocks(blocks()), { language: context.job.language }, context, { layout });
}

function linesIn(part: string): number {
  return (part.match(LINE_ENDS)?.length ?? 0) + (part.endsWith("\n") ? 0 : 1);
}

/** Each but the last ends at a line's end: if it can at an empty line, where a comment or a string seldom goes on. */
async function* partsOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  const cleaned = (part: string): string => part.replace(TERMINAL_CODES, "").replace(FORM_FEED, "\f");
  let open = "";
  for await (const piece of text) {
    open += piece;
    if (open.length < PART_LENGTH) continue;
    const gap = open.lastIndexOf("\n\n");
    const end = gap > PART_LENGTH / 2 ? gap + 2 : open.lastIndexOf("\n") + 1;
    if (end > 0) yield cleaned(open.slice(0, end));
    open = open.slice(end);
  }
  if (open !== "") yield cleaned(open);
}
