// Plain text as pages of lines.
import { yieldIfBusy } from "../host/event-loop.ts";
import type { Point } from "../base/geometry/rect.ts";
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
/** In ems. */
const COLUMN_GAP = 1.8;
const NUMBER_COLOR = "#69707a";

export interface ListingOptions {
  readonly columns?: number;
  readonly lineNumbers?: boolean;
}

/** A line on a page. */
interface Row {
  readonly line: Line;
  /** That of its paragraph, if it starts one. */
  readonly number: number | undefined;
  /** What was struck twice in its paragraph, and where it starts in that. */
  readonly stretches: readonly Emphasis[] | undefined;
  readonly offset: number;
}

/** Wraps long lines, and starts a new page at a form feed. The last page's columns are even. */
export async function* listingPages(
  text: AsyncIterable<string>,
  layout: PageLayout,
  style: TextStyle,
  { columns = 1, lineNumbers = false }: ListingOptions = {},
): AsyncGenerator<Picture> {
  const room = layout.paintRect();
  const { ascent, lineHeight } = lineMetrics(style);
  const perColumn = Math.max(1, Math.floor(room.height / lineHeight + 1e-6));
  const gap = Math.min(COLUMN_GAP * (style.size ?? lineHeight), room.width / (2 * columns));
  const pitch = (room.width + gap) / columns;
  const digit = lineNumbers ? widthOf("0", style) : 0;
  const gutter = lineNumbers ? Math.min((`${await countOf(text)}`.length + 2) * digit, (pitch - gap) / 2) : 0;
  const width = columns === 1 ? room.width - gutter : pitch - gap - gutter;
  const directed = { ltr: { ...style, direction: "ltr" }, rtl: { ...style, direction: "rtl" } } as const;
  const numberStyle = { ...directed.ltr, color: NUMBER_COLOR };
  const rows: Row[] = [];
  const turnPage = async (depth = perColumn): Promise<Picture> => {
    const page = new Picture(layout);
    const painter = await page.begin();
    rows.splice(0).forEach(({ line, number, stretches, offset }, at) => {
      const x = Math.floor(at / depth) * pitch + gutter;
      const y = ascent + at % depth * lineHeight;
      if (number) {
        painter.drawText(
          { x: Math.max(x - gutter, x - 2 * digit - widthOf(`${number}`, style)), y },
          `${number}`,
          numberStyle,
        );
      }
      if (line.rightToLeft) painter.drawText({ x: x + width - line.width, y }, line.text, directed.rtl);
      else if (stretches) drawEmphasized(painter, { x, y }, line.text, offset, stretches, directed.ltr);
      else painter.drawText({ x, y }, line.text, directed.ltr);
    });
    await page.end();
    await yieldIfBusy();
    return page;
  };

  let count = 0;
  for await (const paragraphs of paragraphsOf(text)) {
    for (const paragraph of paragraphs) {
      if (paragraph === "\f") {
        yield await turnPage();
        continue;
      }
      const typed = expandTabs(paragraph.replace(TERMINAL_CODES, ""));
      const struck = typed.includes("\b") ? readOverstrike(typed) : undefined;
      let number = lineNumbers ? ++count : undefined;
      let offset = 0;
      for (const line of linesOf(struck?.text ?? typed, style, width)) {
        if (rows.length === columns * perColumn) yield await turnPage();
        offset = struck?.text.indexOf(line.text, offset) ?? 0;
        rows.push({ line, number, stretches: struck?.stretches, offset });
        offset += line.text.length;
        number = undefined;
      }
    }
  }
  if (rows.length > 0) yield await turnPage(Math.ceil(rows.length / columns));
}

function widthOf(text: string, style: TextStyle): number {
  return shapeLine(text, style, { run() {}, missing() {} });
}

async function countOf(text: AsyncIterable<string>): Promise<number> {
  let count = 0;
  for await (const paragraphs of paragraphsOf(text)) count += paragraphs.filter((it) => it !== "\f").length;
  return count;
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
  { x: left, y }: Point,
  line: string,
  offset: number,
  stretches: readonly Emphasis[],
  plain: TextStyle,
): void {
  let x = left;
  for (const { start, end, bold, underline } of stretches) {
    const text = line.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    if (text === "") continue;
    const style = { ...plain, bold: bold || undefined, underline };
    painter.drawText({ x, y }, text, style);
    x += widthOf(text, style);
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
