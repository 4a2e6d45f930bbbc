// Places the lines of a text in a box.
import { checkNumber, checkText } from "../base/check.ts";
import type { Size } from "../base/geometry/rect.ts";
import { isWordSeparator, layoutLine, type RunSink } from "./line.ts";
import { breakText, directed, type Line } from "./line-breaker.ts";
import { LineFitter, type Paragraph, TOLERANCE, trimmedEnd } from "./line-fitter.ts";
import { type Row, rowOf, strutOf } from "./line-metrics.ts";
import type { Piece } from "./pieces.ts";
import { checkBoxStyle, resolveStyle, type TextBoxStyle, type TextStyle } from "./style.ts";
import { graphemeEnds } from "./unicode.ts";

export type { Line };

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

const ELLIPSIS = "…";

/**
 * Breaks text at its line ends, and wherever it is wider than `width`, which may be Infinity. There is always a line,
 * and a line end at the very end is followed by an empty one.
 */
export function breakLines(text: string, style: TextStyle, width: number): Line[] {
  return breakText(checkText("text", text), resolveStyle(style), { room: checkExtent("width", width) });
}

function checkExtent(name: string, value: number): number {
  return value === Infinity ? value : checkNumber(name, value, 0);
}

/**
 * Sets text in a box, either side of which may be Infinity. Lines that do not fit run over, unless the style has
 * `ellipsis`, which always keeps the first line.
 */
export function layoutBox(text: string, style: TextBoxStyle, box: Size, pieces?: readonly Piece[]): BoxLayout {
  const resolved = resolveStyle(style);
  checkBoxStyle(style);
  const room = checkExtent("width", box.width);
  const depth = checkExtent("height", box.height);
  const strut = strutOf(resolved, style.lineHeight);
  const enough = style.ellipsis ? Math.max(1, Math.floor((depth + TOLERANCE) / strut.height)) : Infinity;
  const breaking = { room: style.wrap === false ? Infinity : room, enough, pieces };
  let lines = breakText(checkText("text", text), resolved, breaking);
  const rows = lines.map((line) => pieces ? rowOf(line, pieces, strut) : strut);
  let truncated = false;
  if (style.ellipsis) {
    const max = pieces ? rowsWithin(rows, depth) : enough;
    const losesLines = lines.length > max && text.slice(lines[max].start).trim() !== "";
    lines = lines.slice(0, max).map((line, index) => {
      if (line.width <= room + TOLERANCE && !(losesLines && index === max - 1)) return line;
      truncated = true;
      const own = { text: text.slice(line.start, line.end), offset: line.start, pieces };
      return withEllipsis(line, { ...own, style: directed(resolved, line.rightToLeft) }, room);
    });
  }

  const widest = lines.reduce((width, line) => Math.max(width, line.width), 0);
  // What taller lines add is summed apart, so that equal lines lie at exact multiples.
  const added = lines.reduce((sum, _, index) => sum + (rows[index].height - strut.height), 0);
  const height = lines.length * strut.height + added;
  const spare = depth === Infinity ? 0 : depth - height;
  let top = style.verticalAlign === "bottom" ? spare : style.verticalAlign === "middle" ? spare / 2 : 0;
  const placed = lines.map((line, index) => {
    const baseline = top + rows[index].baseline + index * strut.height;
    top += rows[index].height - strut.height;
    return placeLine(line, style.align ?? "start", room === Infinity ? widest : room, baseline);
  });
  return { lines: placed, width: placed.reduce((width, line) => Math.max(width, line.width), 0), height, truncated };
}

function rowsWithin(rows: readonly Row[], depth: number): number {
  let count = 0;
  for (let used = 0; count < rows.length && used + rows[count].height <= depth + TOLERANCE; count++) {
    used += rows[count].height;
  }
  return Math.max(1, count);
}

export function withEllipsis(line: Line, paragraph: Paragraph, room: number): Line {
  const { text } = paragraph;
  const fitter = new LineFitter(paragraph, room, ELLIPSIS);
  const ends = graphemeEnds(text, 0, text.length);
  const end = trimmedEnd(text, 0, ends[fitter.lastThatFits(0, ends, 0)] ?? 0);
  const width = fitter.measure(0, end);
  return { ...line, text: fitter.shown(0, end), end: line.start + end, width, endsParagraph: true };
}

export function placeLine(line: Line, align: TextBoxStyle["align"], room: number, baseline: number): PlacedLine {
  const { text, start, end, rightToLeft, isAllRightward, endsParagraph } = line;
  let spaces = 0;
  if (align === "justify" && !endsParagraph && line.width < room) {
    for (let at = 0; at < text.length; at++) if (isWordSeparator(text.charCodeAt(at))) spaces++;
  }
  const width = spaces > 0 ? room : line.width;
  const wordSpacing = spaces > 0 ? (room - line.width) / spaces : 0;
  const isRight = align === "right" || (align !== "left" && (align === "end") !== rightToLeft);
  const x = align === "center" ? (room - width) / 2 : isRight ? room - width : 0;
  return { text, start, end, width, rightToLeft, isAllRightward, endsParagraph, x, baseline, wordSpacing };
}

/** Shapes a line of a box from x = 0, in its direction and with its justification. Returns its advance. */
export function shapePlacedLine(line: PlacedLine, style: TextStyle, sink: RunSink): number {
  return layoutLine(line.text, directed(resolveStyle(style), line.rightToLeft), line.wordSpacing, sink);
}
