// Text whose style changes along the way, and the setting of one line of it.
import { embeddingLevels, reorderVisually } from "./bidi.ts";
import { firstAtLeast } from "./cmap.ts";
import { GLYPH_STRIDE } from "./glyph-buffer.ts";
import { itemize, type Run } from "./itemize.ts";
import { layoutLine, type LineText, type RunSink, setRun } from "./line.ts";
import type { ResolvedStyle } from "./style.ts";
import { withoutControls } from "./unicode.ts";

/** Stands in the text for a box. */
export const OBJECT = "\ufffc";

/** A stretch of a text. Neighbours that have the very same style are shaped as one. */
export interface Piece {
  /** It starts where the one before ends. */
  readonly end: number;
  readonly style: ResolvedStyle;
  /** Points above the baseline. */
  readonly rise: number;
  /** Something other than text, such as an image. */
  readonly box?: { readonly width: number; readonly above: number; readonly below: number };
}

/** What a line shows: the text from `start` to `end`, and perhaps a hyphen or an ellipsis in the last piece's style. */
export interface Excerpt {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly rightToLeft: boolean;
  /** It is known to have nothing that reads from right to left. */
  readonly isAllRightward?: boolean;
}

/** Receives the parts of a line from left to right. Each is all or some of a piece, and ends where the next begins. */
export interface PartSink<P extends Piece> extends Pick<RunSink, "missing"> {
  /** Gives what takes the part's glyphs, which are placed from `origin`. */
  begin(piece: P, left: number, origin: number): RunSink;
}

/** Pieces that are shaped as one. Its ends count from the line's start. */
interface Segment<P extends Piece> {
  readonly start: number;
  end: number;
  readonly piece: P;
  isMixed: boolean;
}

/** The piece that has the character at an offset, or else the last. */
export function pieceAt(pieces: readonly Piece[], offset: number): number {
  return pieces.length === 1 ? 0 : firstAtLeast(pieces.length - 1, (index) => pieces[index].end, offset + 1);
}

/** Lays out a line from x = 0, and returns its advance. */
export function setPieces<P extends Piece>(
  line: Excerpt,
  pieces: readonly P[],
  wordSpacing: number,
  sink?: PartSink<P>,
): number {
  const { text } = line;
  const segments = segmentsOf(line, pieces);
  const levels = line.isAllRightward ? undefined : embeddingLevels(text, line.rightToLeft ? "rtl" : "ltr");
  if (levels) {
    return setInRuns(line, { text, drawn: withoutControls(text), wordSpacing }, { pieces, segments, levels }, sink);
  }
  let x = 0;
  for (const { start, end, piece, isMixed } of segments) {
    const glyphs = sink && (isMixed ? inTurn(line, start, pieces, x, sink) : sink.begin(piece, x, x));
    x += piece.box?.width ?? layoutLine(text.slice(start, end), piece.style, wordSpacing, glyphs);
  }
  return x;
}

/** Takes the runs, from left to right, of a segment that starts at `from` in the line and at `origin` on it. */
function inTurn<P extends Piece>(
  line: Excerpt,
  from: number,
  pieces: readonly P[],
  origin: number,
  sink: PartSink<P>,
): RunSink {
  let next = from;
  return {
    missing: (character, reason) => sink.missing(character, reason),
    run(font, text, glyphs, count): void {
      const start = line.text.indexOf(text, next);
      const left = origin + (next === from ? 0 : glyphs[1]);
      next = start + text.length;
      splitter(line, start, pieces, { left, origin }, sink).run(font, text, glyphs, count, false);
    },
  };
}

function segmentsOf<P extends Piece>({ text, start, end }: Excerpt, pieces: readonly P[]): Segment<P>[] {
  const segments: Segment<P>[] = [];
  let last: Segment<P> | undefined;
  let index = pieceAt(pieces, start);
  for (let at = start; at < end; at = pieces[index++].end) {
    const piece = pieces[index];
    const to = Math.min(end, piece.end) - start;
    if (last?.piece.style === piece.style && last.piece.rise === piece.rise && !last.piece.box && !piece.box) {
      last.end = to;
      last.isMixed = true;
    } else {
      last = { start: at - start, end: to, piece, isMixed: false };
      segments.push(last);
    }
  }
  if (last && !last.piece.box) last.end = text.length;
  else if (text.length > end - start) {
    const piece = { ...last?.piece ?? pieces[index], box: undefined };
    segments.push({ start: end - start, end: text.length, piece, isMixed: false });
  }
  return segments;
}

interface Parts<P extends Piece> {
  readonly pieces: readonly P[];
  readonly segments: readonly Segment<P>[];
  readonly levels: Uint8Array;
}

function setInRuns<P extends Piece>(excerpt: Excerpt, line: LineText, parts: Parts<P>, sink?: PartSink<P>): number {
  const { pieces, segments, levels } = parts;
  const items = segments.flatMap((segment): { level: number; segment: Segment<P>; run?: Run }[] => {
    const { start, end, piece } = segment;
    if (piece.box) return [{ level: levels[start], segment }];
    return itemize(line.drawn, piece.style, levels, start, end).map((run) => ({ level: run.level, segment, run }));
  });
  reorderVisually(items);
  let x = 0;
  for (const { segment: { piece, isMixed }, run } of items) {
    const glyphs = sink &&
      (isMixed ? splitter(excerpt, run!.start, pieces, { left: x, origin: 0 }, sink) : sink.begin(piece, x, 0));
    x += run ? setRun(line, run, piece.style, x, glyphs) : piece.box!.width;
  }
  return x;
}

/** Deals out the glyphs of a run, which starts at `start` in the line, to the pieces that their clusters are in. */
function splitter<P extends Piece>(
  line: Excerpt,
  start: number,
  pieces: readonly P[],
  { left, origin }: { left: number; origin: number },
  sink: PartSink<P>,
): RunSink {
  const placeOf = (cluster: number): number => pieceAt(pieces, Math.min(line.end - 1, line.start + start + cluster));
  return {
    missing: (character, reason) => sink.missing(character, reason),
    run(font, text, glyphs, count, rightToLeft): void {
      const clusterOf = (glyph: number): number => glyphs[glyph * GLYPH_STRIDE + 3];
      let before = text.length;
      for (let first = 0, end = 1; first < count; first = end++) {
        const place = placeOf(clusterOf(first));
        const min = (pieces[place - 1]?.end ?? 0) - line.start - start;
        const max = pieces[place].end >= line.end ? Infinity : pieces[place].end - line.start - start;
        while (end < count && clusterOf(end) >= min && clusterOf(end) < max) end++;
        const from = rightToLeft ? clusterOf(end - 1) : clusterOf(first);
        const to = rightToLeft ? before : end < count ? clusterOf(end) : text.length;
        const own = glyphs.subarray(first * GLYPH_STRIDE, end * GLYPH_STRIDE);
        for (let at = 3; at < own.length; at += GLYPH_STRIDE) own[at] -= from;
        sink.begin(pieces[place], first === 0 ? left : origin + own[1], origin)
          .run(font, text.slice(from, to), own, end - first, rightToLeft);
        before = from;
      }
    },
  };
}
