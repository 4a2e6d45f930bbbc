// Plain text as pages of lines.
import { yieldIfBusy } from "../host/event-loop.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Painter } from "../paint/painter.ts";
import { Picture } from "../devices/picture.ts";
import { shapeLine } from "../text/line.ts";
import { lineMetrics } from "../text/measure.ts";
import { breakLines, type Line } from "../text/paragraph.ts";
import type { TextStyle } from "../text/style.ts";
import { LINE_END } from "../text/unicode.ts";
import { type Emphasis, readOverstrike, TERMINAL_CODES } from "./overstrike.ts";
import { expandTabs } from "./tabs.ts";

const PART_LENGTH = 2 ** 13;
const BREAKS = new RegExp(LINE_END, "g");

/** Wraps long lines, and starts a new page at a form feed. */
export async function* listingPages(
  text: AsyncIterable<string>,
  layout: PageLayout,
  style: TextStyle,
): AsyncGenerator<Picture> {
  const { width, height } = layout.paintRect();
  const { ascent, lineHeight } = lineMetrics(style);
  const linesPerPage = Math.max(1, Math.floor(height / lineHeight + 1e-6));
  const directed = { ltr: { ...style, direction: "ltr" }, rtl: { ...style, direction: "rtl" } } as const;
  let page = new Picture(layout);
  let painter: Painter = await page.begin();
  let row = 0;
  const turnPage = async (): Promise<Picture> => {
    const finished = page;
    await finished.end();
    await yieldIfBusy();
    page = new Picture(layout);
    painter = await page.begin();
    row = 0;
    return finished;
  };

  for await (const paragraphs of paragraphsOf(text)) {
    for (const paragraph of paragraphs) {
      if (paragraph === "\f") {
        yield await turnPage();
        continue;
      }
      const typed = expandTabs(paragraph.replace(TERMINAL_CODES, ""));
      const struck = typed.includes("\b") ? readOverstrike(typed) : undefined;
      let offset = 0;
      for (const line of linesOf(struck?.text ?? typed, style, width)) {
        if (row === linesPerPage) yield await turnPage();
        const start = { x: line.rightToLeft ? width - line.width : 0, y: ascent + row++ * lineHeight };
        if (!struck || line.rightToLeft) {
          painter.drawText(start, line.text, line.rightToLeft ? directed.rtl : directed.ltr);
          continue;
        }
        offset = struck.text.indexOf(line.text, offset);
        drawEmphasized(painter, start.y, line.text, offset, struck.stretches, directed.ltr);
        offset += line.text.length;
      }
    }
  }
  if (row > 0) yield await turnPage();
}

/** A long paragraph is broken a part at a time, so that other jobs get their turn between its pages. */
function linesOf(paragraph: string, style: TextStyle, width: number): Iterable<Line> {
  return paragraph.length > PART_LENGTH ? linesInParts(paragraph, style, width) : breakLines(paragraph, style, width);
}

function* linesInParts(paragraph: string, given: TextStyle, width: number): Generator<Line> {
  let style = given;
  for (let start = 0;;) {
    const lines = breakLines(paragraph.slice(start, start + PART_LENGTH), style, width);
    if (start + PART_LENGTH >= paragraph.length) return yield* lines;
    // The last two lines may have been broken differently for want of what follows.
    const kept = lines.length > 2 ? lines.length - 2 : lines.length;
    yield* lines.slice(0, kept);
    start += lines[kept]?.start ?? PART_LENGTH;
    style = { ...given, direction: lines[0].rightToLeft ? "rtl" : "ltr" };
  }
}

/** The line starts at `offset` in the text that the stretches cover. */
function drawEmphasized(
  painter: Painter,
  y: number,
  line: string,
  offset: number,
  stretches: readonly Emphasis[],
  plain: TextStyle,
): void {
  let x = 0;
  for (const { start, end, bold, underline } of stretches) {
    const text = line.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    if (text === "") continue;
    const style = { ...plain, bold: bold || undefined, underline };
    painter.drawText({ x, y }, text, style);
    x += shapeLine(text, style, { run() {}, missing() {} });
  }
}

/** The lines of each piece of text, with "\f" for each form feed. A line end right after a form feed belongs to it. */
async function* paragraphsOf(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let open = "";
  let previous = "";
  for await (const piece of text) {
    const paragraphs = [];
    let start = 0;
    for (const { 0: end, index } of piece.matchAll(BREAKS)) {
      const line = open + piece.slice(start, index);
      const endsNothing = line === "" && (end === "\f" || previous === "\f" || (previous === "\r" && end === "\n"));
      if (!endsNothing) paragraphs.push(line);
      if (end === "\f") paragraphs.push(end);
      [open, previous, start] = ["", end, index + end.length];
    }
    open += piece.slice(start);
    yield paragraphs;
  }
  if (open !== "") yield [open];
}
