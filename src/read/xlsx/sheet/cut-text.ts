// Drops what a cell cuts off of its text. Under a clip alone it would still be there to find in a PDF.
import type { TextSpan } from "../../../paint/spans.ts";
import { isRightToLeft } from "../../../text/bidi.ts";
import { countWhile } from "../range.ts";
import type { Content } from "./content.ts";
import { lineWidthOf } from "./measure.ts";

const LOW_SURROGATE = /[\udc00-\udfff]/;

function sliced(content: Content, from: number, to: number): Content {
  const [start, end] = [from, to].map((at) => LOW_SURROGATE.test(content.text[at] ?? "") ? at + 1 : at);
  let passed = 0;
  const cut = (text: string): string => {
    passed += text.length;
    return text.slice(Math.max(0, start - passed + text.length), Math.max(0, end - passed + text.length));
  };
  const spans = content.spans?.map((span): TextSpan => {
    const own = span.text as string | { readonly text: string };
    return { ...span, text: typeof own === "string" ? cut(own) : { ...own, text: cut(own.text) } };
  });
  return { ...content, text: content.text.slice(start, end), spans };
}

/** The shortest start, or end, of a line that is at least so wide. */
function partOf(content: Content, width: number, keepsStart: boolean): Content {
  const { length } = content.text;
  const take = (count: number): Content =>
    keepsStart ? sliced(content, 0, count) : sliced(content, length - count, length);
  return take(countWhile(length, (count) => lineWidthOf(take(count)) < width));
}

/** The part of a line that lies between two distances from its left end, and how far from that end it starts. */
export function lineBetween(content: Content, from: number, to: number): { content: Content; offset: number } {
  const isForward = !isRightToLeft(content.text, "auto");
  const left = partOf(content, to, isForward);
  if (from <= 0) return { content: left, offset: 0 };
  const width = lineWidthOf(left);
  const middle = partOf(left, width - from, !isForward);
  return { content: middle, offset: width - lineWidthOf(middle) };
}

/** The text as far as the end of some of its lines. */
export function firstLines(content: Content, lines: readonly string[]): Content {
  let end = 0;
  for (const line of lines) end = Math.max(end, content.text.indexOf(line, end)) + line.length;
  return sliced(content, 0, end);
}
