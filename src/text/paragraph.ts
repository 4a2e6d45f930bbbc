// Breaks text into lines, and places them in a box.
import { checkNumber, checkText } from "../check.ts";
import type { Size } from "../geometry/rect.ts";
import { isRightToLeft } from "./bidi.ts";
import { breakOpportunities } from "./breaks.ts";
import { isWordSeparator, type RunSink, setLine } from "./line.ts";
import { LineFitter, TOLERANCE, trimmedEnd } from "./line-fitter.ts";
import { metricsOf } from "./line-metrics.ts";
import { checkBoxStyle, type SettledStyle, settleStyle, type TextBoxStyle, type TextStyle } from "./style.ts";
import { graphemeEnds } from "./unicode.ts";

export interface Line {
  /**
   * What is drawn: the source from `start` to `end`, but for an ellipsis, or a soft hyphen that has become a hyphen.
   */
  readonly text: string;
  readonly start: number;
  /** Only trailing spaces and a line end lie between this and the next line's start. */
  readonly end: number;
  /** In points. */
  readonly width: number;
  /** The direction of its paragraph. */
  readonly rightToLeft: boolean;
  readonly endsParagraph: boolean;
}

/** A line whose place is given from the top left corner of its box. Its width includes its word spacing. */
export interface PlacedLine extends Line {
  readonly x: number;
  readonly baseline: number;
  /** The points that justification adds to each space. */
  readonly wordSpacing: number;
}

export interface BoxLayout {
  readonly lines: PlacedLine[];
  /** The width of the widest line. */
  readonly width: number;
  /** The height of all the lines. */
  readonly height: number;
  /** Whether an ellipsis stands for some of the text. */
  readonly truncated: boolean;
}

const LINE_END = /\r\n|[\n\v\f\r\x85\u2028\u2029]/g;
const ELLIPSIS = "…";

/**
 * Breaks text at its line ends, and wherever it is wider than `width`, which may be Infinity. There is always a line,
 * and a line end at the very end is followed by an empty one.
 */
export function breakLines(text: string, style: TextStyle, width: number): Line[] {
  return breakText(checkText("text", text), settleStyle(style), checkExtent("width", width), Infinity);
}

function checkExtent(name: string, value: number): number {
  return value === Infinity ? value : checkNumber(name, value, 0);
}

/** Stops once it has more than `enough` lines. */
function breakText(text: string, style: SettledStyle, width: number, enough: number): Line[] {
  const lines: Line[] = [];
  for (let start = 0; lines.length <= enough;) {
    LINE_END.lastIndex = start;
    const lineEnd = LINE_END.exec(text);
    breakParagraph(text.slice(start, lineEnd?.index), start, style, width, lines);
    if (!lineEnd) break;
    start = lineEnd.index + lineEnd[0].length;
  }
  return lines;
}

/** Adds the lines of a paragraph that starts at `offset` in the whole text. */
function breakParagraph(text: string, offset: number, style: SettledStyle, room: number, lines: Line[]): void {
  const rightToLeft = isRightToLeft(text, style.direction);
  const fitter = new LineFitter(text, directed(style, rightToLeft), room);
  const length = trimmedEnd(text, 0, text.length);
  const add = (start: number, end: number, width: number, endsParagraph: boolean): void => {
    const shown = fitter.shown(start, end);
    lines.push({ text: shown, start: offset + start, end: offset + end, width, rightToLeft, endsParagraph });
  };
  if (fitter.fits(0, length)) return add(0, length, fitter.width, true);

  const starts = breakOpportunities(text.slice(0, length));
  const ends: number[] = [];
  starts.forEach((next, i) => {
    const from = i > 0 ? starts[i - 1] : 0;
    const end = trimmedEnd(text, from, next);
    ends.push(end === from && i > 0 ? ends[i - 1] : end);
  });
  for (let start = 0, word = 0; word < starts.length;) {
    let last = fitter.lastFitting(start, ends, word);
    let width = fitter.width;
    if (last < word) {
      // The word is wider than a line. It fills lines until the rest of it fits, or is one grapheme.
      const graphemes = graphemeEnds(text, start, ends[word]);
      for (let next = 0; next < graphemes.length;) {
        next = Math.max(next, fitter.lastFitting(start, graphemes, next)) + 1;
        if (next === graphemes.length) break;
        const end = graphemes[next - 1];
        add(start, end, fitter.measure(start, end), false);
        start = end;
      }
      last = fitter.lastFitting(start, ends, word);
      width = last < word ? fitter.measure(start, ends[word]) : fitter.width;
      last = Math.max(last, word);
      while (ends[last + 1] === ends[last]) last++;
    }
    add(start, Math.max(start, ends[last]), width, last === starts.length - 1);
    start = starts[last];
    word = last + 1;
  }
}

/** A wrapped line has its paragraph's direction, whatever its own first letter is. */
function directed(style: SettledStyle, rightToLeft: boolean): SettledStyle {
  return { ...style, direction: rightToLeft ? "rtl" : "ltr" };
}

/**
 * Sets text in a box, either side of which may be Infinity. Lines that do not fit run over, unless the style has
 * `ellipsis`, which always keeps the first line.
 */
export function layoutBox(text: string, style: TextBoxStyle, box: Size): BoxLayout {
  const settled = settleStyle(style);
  checkBoxStyle(style);
  const room = checkExtent("width", box.width);
  const depth = checkExtent("height", box.height);
  const { ascent, descent, lineHeight } = metricsOf(settled, style.lineHeight);
  const most = style.ellipsis ? Math.max(1, Math.floor((depth + TOLERANCE) / lineHeight)) : Infinity;
  let lines = breakText(checkText("text", text), settled, style.wrap === false ? Infinity : room, most);
  let truncated = false;
  if (style.ellipsis) {
    const losesLines = lines.length > most && text.slice(lines[most].start).trim() !== "";
    lines = lines.slice(0, most).map((line, index) => {
      if (line.width <= room + TOLERANCE && !(losesLines && index === most - 1)) return line;
      truncated = true;
      return withEllipsis(line, text, settled, room);
    });
  }

  const widest = lines.reduce((width, line) => Math.max(width, line.width), 0);
  const height = lines.length * lineHeight;
  const spare = depth === Infinity ? 0 : depth - height;
  const top = style.verticalAlign === "bottom" ? spare : style.verticalAlign === "middle" ? spare / 2 : 0;
  // As in CSS, half of the room between lines goes above each, and half below.
  const firstBaseline = top + (lineHeight - ascent - descent) / 2 + ascent;
  const placed = lines.map((line, index) =>
    place(line, style.align ?? "start", room === Infinity ? widest : room, firstBaseline + index * lineHeight)
  );
  return { lines: placed, width: placed.reduce((width, line) => Math.max(width, line.width), 0), height, truncated };
}

function withEllipsis(line: Line, source: string, style: SettledStyle, room: number): Line {
  const text = source.slice(line.start, line.end);
  const fitter = new LineFitter(text, directed(style, line.rightToLeft), room, ELLIPSIS);
  const ends = graphemeEnds(text, 0, text.length);
  const end = trimmedEnd(text, 0, ends[fitter.lastFitting(0, ends, 0)] ?? 0);
  const width = fitter.measure(0, end);
  return { ...line, text: fitter.shown(0, end), end: line.start + end, width, endsParagraph: true };
}

function place(line: Line, align: NonNullable<TextBoxStyle["align"]>, room: number, baseline: number): PlacedLine {
  const { text, start, end, rightToLeft, endsParagraph } = line;
  let spaces = 0;
  if (align === "justify" && !endsParagraph && line.width < room) {
    for (let at = 0; at < text.length; at++) if (isWordSeparator(text.charCodeAt(at))) spaces++;
  }
  const width = spaces > 0 ? room : line.width;
  const wordSpacing = spaces > 0 ? (room - line.width) / spaces : 0;
  const isRight = align === "right" || (align !== "left" && (align === "end") !== rightToLeft);
  const x = align === "center" ? (room - width) / 2 : isRight ? room - width : 0;
  return { text, start, end, width, rightToLeft, endsParagraph, x, baseline, wordSpacing };
}

/** Shapes a line of a box from x = 0, in its direction and with its justification. Returns its advance. */
export function shapePlacedLine(line: PlacedLine, style: TextStyle, sink: RunSink): number {
  return setLine(line.text, directed(settleStyle(style), line.rightToLeft), line.wordSpacing, sink);
}
