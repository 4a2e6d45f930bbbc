// Paints a line, and the marker of an item.
import { Path } from "../../base/geometry/path.ts";
import type { Point, Rect } from "../../base/geometry/rect.ts";
import { Letters, NO_GLYPHS, paintSpanLine, type Tagger } from "../../paint/span-line.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { faceOf } from "../../text/face-of.ts";
import { layoutLine, type RunSink } from "../../text/line.ts";
import { addGlyphs } from "../../text/measure.ts";
import { pieceAt, setPieces } from "../../text/pieces.ts";
import type { Box, InlinePiece, Marker } from "../box/box.ts";
import type { LineBox } from "../box/fragment.ts";
import { orElse, type TextStyle } from "../box/style.ts";
import { metricsOfText } from "../box/text-metrics.ts";
import { dashesOf } from "../grid-lines.ts";
import type { TaggedPainter } from "../tagged-painter.ts";

/** `paintAtom` paints each in its turn, so that a screen reader meets it there. */
export function paintLineBox(
  tagged: TaggedPainter,
  line: LineBox,
  corner: Point,
  paintAtom: (atom: Box) => void,
): void {
  const { placed, pieces, tag, content } = line;
  const tagPart: Tagger = (role, key, alternative) =>
    tagged.tag(alternative === "" ? ARTIFACT : role ? `${tag}/${role}:${key}` : tag, alternative);
  let isPlain = !content.isRich;
  let hasShadows = false;
  for (let index = pieceAt(pieces, placed.start), at = placed.start; at < placed.end; at = pieces[index++].end) {
    const { text, within } = pieces[index];
    isPlain &&= !text || (isShown(text) && !text.decoration && !text.overline && (!within || within.opacity === 1));
    hasShadows ||= text !== undefined && text.shadows.length > 0;
  }
  const start = { x: corner.x + placed.x, y: corner.y + placed.baseline };
  if (hasShadows) paintShadows(tagged, line, start);
  tagged.tag(tag);
  if (isPlain || !pieces[0].text) paintSpanLine(tagged.painter, placed, pieces, corner, tagPart);
  else new InlineLetters(tagged, line, start, tagPart, paintAtom).paint(placed, pieces);
}

function isShown({ visibility, color }: TextStyle): boolean {
  return visibility === "visible" && color !== "transparent";
}

class InlineLetters extends Letters {
  readonly #opacity: number;

  constructor(
    private readonly tagged: TaggedPainter,
    { placed, pieces }: LineBox,
    start: Point,
    tag: Tagger,
    private readonly paintAtom: (atom: Box) => void,
  ) {
    super(tagged.painter, start, placed.start, pieces, tag);
    this.#opacity = tagged.painter.opacity;
  }

  protected override sinkAt(piece: InlinePiece, x: number): RunSink {
    const { text, within, box } = piece;
    if (box || !isShown(text!)) return NO_GLYPHS;
    if (!within) return super.sinkAt(piece, x);
    this.painter.opacity = this.#opacity * within.opacity;
    return super.sinkAt({ ...piece, rise: piece.rise - within.offset.y }, x + within.offset.x);
  }

  protected override leave(piece: InlinePiece, area: Rect): void {
    const { x = 0, y = 0 } = piece.within?.offset ?? {};
    if (piece.text!.visibility === "visible" || piece.atom) {
      super.leave(piece, { ...area, x: area.x + x, y: area.y + y });
    }
    this.painter.opacity = this.#opacity;
  }

  protected override paintBox({ atom, leader, style, spanStyle }: InlinePiece, { x, width }: Rect): void {
    if (atom) this.paintAtom(atom);
    const step = leader ? layoutLine(leader, style, 0) : 0;
    if (step <= 0) return;
    // They stand in the same columns on each line.
    const first = Math.ceil(x / step + 0.5) * step;
    const count = Math.floor((x + width - first) / step - 0.5);
    const { font, size, color, bold } = spanStyle;
    if (count > 0) {
      this.tagged.artifact().drawText({ x: first, y: this.start.y }, leader!.repeat(count), {
        font,
        size,
        color,
        bold,
      });
    }
  }

  protected override decorate(piece: InlinePiece, area: Rect): void {
    const { underline, strikeOut, overline, decoration, color: own } = piece.text!;
    const { font, size } = piece.style;
    const face = faceOf(font);
    const { color = own, style = "solid", thickness = NaN } = decoration ?? {};
    const width = orElse(thickness, face.underlineThickness * size);
    const baseline = area.y + font.ascent * size;
    const tops = [
      ...underline ? [face.underlinePosition * size] : [],
      ...strikeOut ? [face.strikeOutPosition * size] : [],
      ...overline ? [-font.ascent * size] : [],
    ].flatMap((top) => style === "double" ? [top, top + 2 * width] : top);
    const dash = style === "solid" || style === "double" ? undefined : dashesOf(style, Math.min(width, 2));
    for (const top of color === "transparent" ? [] : tops) {
      const y = baseline + top + width / 2;
      if (dash) this.painter.drawLine({ x: area.x, y }, { x: area.x + area.width, y }, { color, width, dash });
      else this.painter.fillRect({ x: area.x, y: y - width / 2, width: area.width, height: width }, color);
    }
  }
}

/** They are outlines, so that the text is not there twice. A blur makes one fainter. */
function paintShadows(tagged: TaggedPainter, { placed, pieces }: LineBox, start: Point): void {
  const painter = tagged.artifact();
  setPieces(placed, pieces, placed.wordSpacing, {
    missing() {},
    begin: ({ text, rise, style: { size } }, _, origin) => ({
      missing() {},
      run(font, __, glyphs, count): void {
        for (
          const { x, y, blur, color = text!.color } of text?.visibility === "visible" ? text.shadows.toReversed() : []
        ) {
          const path = new Path();
          addGlyphs(path, { font, size, origin: { x: start.x + origin + x, y: start.y - rise + y }, glyphs, count }, 0);
          painter.save();
          painter.opacity *= 1 / (1 + 12 * blur / size);
          painter.fillPath(path, color);
          painter.restore();
        }
      },
    }),
  });
}

/** `end` is on the baseline, where the text that it marks starts. The marker stays within `room` of that. */
export function paintMarker(tagged: TaggedPainter, marker: Marker, end: Point, room: number): void {
  const { label, image, text, isRightToLeft } = marker;
  if (!isShown(text) || (label === "" && !image?.art)) return;
  const { resolved, ascent } = metricsOfText(text);
  const art = image?.art;
  const width = art ? orElse(art.width, ascent / 2) : layoutLine(label, resolved, 0);
  const gap = Math.max(0, Math.min(marker.gap, room - width));
  const x = isRightToLeft ? end.x + gap : end.x - gap - width;
  tagged.tag(art ? ARTIFACT : marker.tag);
  if (art) {
    return art.paint(tagged.painter, {
      x,
      y: end.y - orElse(art.height, width),
      width,
      height: orElse(art.height, width),
    });
  }
  const { font, size, color, bold, italic, features } = text;
  if (size > 0) {
    tagged.painter.drawText({ x, y: end.y }, label, {
      font,
      size,
      color,
      bold,
      italic,
      features,
      direction: isRightToLeft ? "rtl" : "ltr",
    });
  }
}
