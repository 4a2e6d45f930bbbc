// Paints one line of spans.
import type { Point, Rect } from "../base/geometry/rect.ts";
import type { MissingReason } from "../text/fallback.ts";
import { layoutLine, type RunSink } from "../text/line.ts";
import type { PlacedLine } from "../text/paragraph.ts";
import { type PartSink, pieceAt, setPieces } from "../text/pieces.ts";
import { drawArt } from "./art.ts";
import { GlyphSink } from "./glyph-sink.ts";
import type { Painter } from "./painter.ts";
import { recorderOf } from "./painter-state.ts";
import type { SpanPiece } from "./spans.ts";

/** Tags what is painted next as a child of the line's own element, or with no role as that element. */
export type Tagger = (role?: "Link" | "Figure", key?: number, alternative?: string) => void;

export const NO_GLYPHS: RunSink = { run() {}, missing() {} };

/** `corner` is that of the line's box. */
export function paintSpanLine(
  painter: Painter,
  line: PlacedLine,
  pieces: readonly SpanPiece[],
  corner: Point,
  tag?: Tagger,
): void {
  const start = { x: corner.x + line.x, y: corner.y + line.baseline };
  const first = pieces[pieceAt(pieces, line.start)];
  if (first.end >= line.end && isOnlyLetters(first) && line.isAllRightward) {
    const sink = new GlyphSink(recorderOf(painter), first.spanStyle, start);
    layoutLine(line.text, first.style, line.wordSpacing, sink);
    return;
  }
  // A letter may reach into its neighbour's background, so all of those go first.
  if (hasBackground(pieces)) new Backgrounds(painter, start).paint(line, pieces);
  new Letters(painter, start, line.start, pieces, tag).paint(line, pieces);
}

function isOnlyLetters({ spanStyle, rise, box, anchors }: SpanPiece): boolean {
  return !(box || anchors || rise || spanStyle.link || spanStyle.underline || spanStyle.strikeOut ||
    spanStyle.background);
}

const backgrounds = new WeakMap<readonly SpanPiece[], boolean>();

function hasBackground(pieces: readonly SpanPiece[]): boolean {
  const search = (): boolean => pieces.some(({ spanStyle }) => spanStyle.background !== undefined);
  if (pieces.length < 64) return search();
  if (!backgrounds.has(pieces)) backgrounds.set(pieces, search());
  return backgrounds.get(pieces)!;
}

/** Follows a line's parts, and finishes each once its right edge is known. */
abstract class Parts implements PartSink<SpanPiece> {
  #piece: SpanPiece | undefined;
  #left = 0;

  constructor(protected readonly painter: Painter, protected readonly start: Point) {}

  paint(line: PlacedLine, pieces: readonly SpanPiece[]): void {
    this.#end(setPieces(line, pieces, line.wordSpacing, this));
  }

  begin(piece: SpanPiece, left: number, origin: number): RunSink {
    if (piece !== this.#piece) {
      this.#end(left);
      this.#piece = piece;
      this.#left = left;
      this.enter(piece, this.start.x + left);
    }
    return this.sinkAt(piece, this.start.x + origin);
  }

  missing(character: string, reason: MissingReason): void {
    new GlyphSink(recorderOf(this.painter), {}, this.start).missing(character, reason);
  }

  #end(right: number): void {
    const piece = this.#piece;
    if (!piece) return;
    const { style: { font, size }, box, rise } = piece;
    const above = box?.above ?? font.ascent * size;
    const height = above + (box?.below ?? font.descent * size);
    const width = Math.max(0, right - this.#left);
    this.leave(piece, { x: this.start.x + this.#left, y: this.start.y - rise - above, width, height });
  }

  protected abstract enter(piece: SpanPiece, x: number): void;
  protected abstract sinkAt(piece: SpanPiece, x: number): RunSink;
  protected abstract leave(piece: SpanPiece, area: Rect): void;
}

class Backgrounds extends Parts {
  protected enter(): void {}

  protected sinkAt(): RunSink {
    return NO_GLYPHS;
  }

  protected leave({ spanStyle }: SpanPiece, area: Rect): void {
    if (spanStyle.background !== undefined) this.painter.fillRect(area, spanStyle.background);
  }
}

export class Letters extends Parts {
  #link: SpanPiece["spanStyle"]["link"];
  #linkKey = 0;

  constructor(
    painter: Painter,
    start: Point,
    /** Where the line starts in the text. */
    private readonly offset: number,
    private readonly pieces: readonly SpanPiece[],
    private readonly tag: Tagger | undefined,
  ) {
    super(painter, start);
  }

  protected enter(piece: SpanPiece, x: number): void {
    const { spanStyle: { link }, anchors, art, box, end } = piece;
    if (anchors && (this.pieces[this.pieces.indexOf(piece) - 1]?.end ?? 0) >= this.offset) {
      const y = this.start.y - (box?.above ?? piece.style.size);
      for (const name of anchors) this.painter.addAnchor({ x, y }, name);
    }
    if (link !== this.#link) this.#linkKey = end;
    if (art) this.tag?.("Figure", end, art.alt);
    else if (link !== this.#link) this.tag?.(link && "Link", this.#linkKey);
    this.#link = link;
  }

  protected sinkAt({ spanStyle, rise }: SpanPiece, x: number): RunSink {
    return new GlyphSink(recorderOf(this.painter), spanStyle, { x, y: this.start.y - rise });
  }

  protected leave(piece: SpanPiece, area: Rect): void {
    const { spanStyle, box } = piece;
    if (box) {
      this.paintBox(piece, area);
      this.tag?.(spanStyle.link && "Link", this.#linkKey);
    } else this.decorate(piece, area);
    if (spanStyle.link) recorderOf(this.painter).mark({ ...spanStyle.link, area });
  }

  protected paintBox({ art }: SpanPiece, area: Rect): void {
    if (art) drawArt(this.painter, area, art.source);
  }

  protected decorate({ spanStyle, rise }: SpanPiece, { x, width }: Rect): void {
    if (!spanStyle.underline && !spanStyle.strikeOut) return;
    new GlyphSink(recorderOf(this.painter), spanStyle, { x, y: this.start.y - rise }).decorate(width);
  }
}
