// Sets what one cell shows within its box.
import type { Rect } from "../../../base/geometry/rect.ts";
import { GlyphSink } from "../../../paint/glyph-sink.ts";
import { measureText } from "../../../paint/measure-text.ts";
import type { Painter } from "../../../paint/painter.ts";
import { recorderOf } from "../../../paint/painter-state.ts";
import { isRightToLeft } from "../../../text/bidi.ts";
import { layoutLine } from "../../../text/line.ts";
import type { CellFormat } from "../formats.ts";
import { lookUp } from "../xml.ts";
import { type Content, INSET, type Type, widthOf } from "./content.ts";
import { firstLines, lineBetween } from "./cut-text.ts";
import { lineWidthOf } from "./measure.ts";

/** How much of the spare room goes before the text. */
const ACROSS = { left: 0, fill: 0, justify: 0, center: 0.5, centerContinuous: 0.5, distributed: 0.5, right: 1 };
const DOWN = { top: 0, justify: 0, center: 0.5, distributed: 0.5 };
/** Text that is only this much too large did fit in the author's font, and is made smaller rather than cut. */
const SQUEEZES = [0.96, 0.92, 0.88];
/** Of a line's height: where less shows, none of its letters do. */
const MIN_LINE_SHARE = 0.2;
const FAR = 1e5;

export interface TextCell {
  readonly content: Content;
  readonly format: CellFormat;
  readonly rect: Rect;
  /** In points. */
  readonly indent: number;
  /** Gives the left and right ends of the room that a line may run on into. */
  reach(): readonly [number, number];
}

/** Where the text lies, and whether some of it is cut off. */
export interface Painted {
  readonly left: number;
  readonly right: number;
  readonly isCut: boolean;
}

export class TextPainter {
  readonly #sinks = new Map<Type, GlyphSink>();
  readonly #origin = { x: 0, y: 0 };

  /** Nothing is painted that lies wholly beside `view`. */
  constructor(private readonly painter: Painter, private readonly view: Rect) {}

  paint(cell: TextCell): Painted {
    const { content, format, rect } = cell;
    if (format.rotation !== 0) return this.#turned(cell);
    if (format.isStacked) {
      const text = [...content.text].join("\n");
      return this.#wrapped({ ...cell, content: { ...content, text, spans: undefined } });
    }
    const width = lineWidthOf(content);
    const fits = width <= rect.width - 2 * INSET - cell.indent && !content.text.includes("\n");
    return format.wraps && content.kind === "text" && !fits ? this.#wrapped(cell) : this.#line(cell, width);
  }

  #line(cell: TextCell, natural: number): Painted {
    const { content, format, rect, indent } = cell;
    const { kind, type, lead, before, after } = content;
    const share = lead ? 1 : shareAcross(cell);
    const leadWidth = lead ? widthOf(lead.text, type) : 0;
    const room = Math.max(rect.width / 2, rect.width - 2 * INSET - indent);
    const need = natural + before + after + leadWidth;
    const start = rect.x + Math.min(INSET + (share === 0 ? indent : share < 1 ? indent / 2 : 0), rect.width - room);
    let scale = need > room && (kind !== "text" || format.shrinks) ? room / need : 1;
    let left = start + share * (room - scale * need);
    const [from, to] = scale * need > room + INSET ? cell.reach() : [rect.x, rect.x + rect.width];
    const hidden = (): number => Math.max(0, from - left) + Math.max(0, left + scale * need - to);
    for (const squeeze of hidden() > 0 && hidden() < 0.12 * need ? SQUEEZES : []) {
      if (hidden() === 0) break;
      scale = squeeze;
      left = start + share * (room - scale * need);
    }
    const painted = { left: Math.max(left, from), right: Math.min(left + scale * need, to), isCut: hidden() > 0 };
    const { view, painter } = this;
    if (painted.right <= view.x || painted.left >= view.x + view.width) return { ...painted, isCut: false };

    const metrics = content.spans && measureText(content.spans, type.lettering);
    const height = scale * (metrics?.height ?? type.ascent + type.descent);
    const top = rect.y + (rect.height - height) * (lookUp(DOWN, format.vertical) ?? 1);
    // Letters have room above and below them, so a row may be somewhat lower than their line.
    painted.isCut ||= rect.height < 0.75 * height && content.text.trim() !== "";
    const isClipped = painted.isCut;
    if (isClipped) {
      painter.save();
      painter.clipRect({ ...rect, x: from, width: to - from });
    }
    const x = left + scale * (before + leadWidth);
    const baseline = top + scale * type.ascent;
    const { content: shown, offset } = hidden() > 0
      ? lineBetween(content, (from - x) / scale, (to - x) / scale)
      : { content, offset: 0 };
    const text = format.horizontal === "fill" ? repeated(shown.text, natural, room) : shown.text;
    if (shown.spans) this.#box(shown, { x: x + scale * offset, y: top, width: FAR, height: FAR }, scale, "left");
    else this.#run(text, type, x + scale * offset, baseline, scale);
    if (lead) {
      const filler = lead.filler.trim() &&
        lead.filler.repeat(Math.max(0, room - need) / (widthOf(lead.filler, type) || FAR));
      this.#run(lead.text + filler, type, start + scale * before, baseline, scale);
    }
    if (format.font.underline === "double") {
      const size = scale * type.lettering.size;
      painter.fillRect(
        { x, y: baseline + 0.22 * size, width: scale * natural, height: 0.05 * size },
        type.lettering.color,
      );
    }
    if (isClipped) painter.restore();
    return painted;
  }

  #run(text: string, type: Type, x: number, y: number, scale: number): void {
    const { lettering } = type;
    if (scale !== 1) return this.painter.drawText({ x, y }, text, { ...lettering, size: lettering.size * scale });
    // Asking for the recorder also brings it up to the painter's state.
    const recorder = recorderOf(this.painter);
    if (!this.#sinks.has(type)) this.#sinks.set(type, new GlyphSink(recorder, lettering, this.#origin));
    const sink = this.#sinks.get(type)!;
    this.#origin.x = x;
    this.#origin.y = y;
    const width = layoutLine(text, type.resolved, 0, sink);
    if (lettering.underline || lettering.strikeOut) sink.decorate(width);
  }

  #box(
    { text, spans, type }: Content,
    rect: Rect,
    scale: number,
    align: "left" | "center" | "right" | "justify",
  ): void {
    const { painter } = this;
    painter.save();
    painter.translate(rect.x, rect.y);
    painter.scale(scale);
    painter.drawTextBox({ x: 0, y: 0, width: rect.width / scale, height: Infinity }, spans ?? text, {
      ...type.lettering,
      align,
    });
    painter.restore();
  }

  #wrapped(cell: TextCell): Painted {
    const { content, format, rect, indent } = cell;
    const { text, spans, type } = content;
    const share = format.isStacked && format.horizontal === "general" ? 0.5 : shareAcross(cell);
    const width = Math.max(rect.width / 2, rect.width - 2 * INSET - indent);
    const heightAt = (scale: number): number =>
      scale * measureText(spans ?? text.trimEnd(), { ...type.lettering, width: width / scale }).height;
    const max = rect.height + type.descent;
    const natural = heightAt(1);
    const scale = natural <= max ? 1 : SQUEEZES.find((squeeze) => heightAt(squeeze) <= max) ?? 1;
    const height = scale === 1 ? natural : heightAt(scale);
    const isCut = height > max;
    const x = rect.x + Math.min(INSET + (share === 0 ? indent : 0), rect.width - width);
    const y = rect.y + (isCut ? 0 : (rect.height - height) * (lookUp(DOWN, format.vertical) ?? 1));
    this.painter.save();
    if (isCut) this.painter.clipRect(rect);
    const align = format.horizontal === "justify" ? "justify" : alignOf(share);
    const lines = isCut ? measureText(spans ?? text.trimEnd(), { ...type.lettering, width }).lines : [];
    const shown = isCut
      ? firstLines(content, lines.slice(0, Math.ceil(lines.length * rect.height / height - MIN_LINE_SHARE)))
      : content;
    this.#box(shown, { x, y, width, height }, scale, align);
    this.painter.restore();
    return { left: rect.x, right: rect.x + rect.width, isCut };
  }

  #turned({ content, format, rect }: TextCell): Painted {
    const { painter } = this;
    const { rotation, wraps, horizontal, vertical } = format;
    const sin = Math.abs(Math.sin(rotation * Math.PI / 180));
    const cos = Math.abs(Math.cos(rotation * Math.PI / 180));
    const room = Math.max(1, rect.height - 2 * INSET);
    const style = { ...content.type.lettering, width: wraps ? room / sin : undefined };
    const { width, height } = measureText(content.spans ?? content.text, style);
    const scale = Math.min(1, room / (width * sin + height * cos));
    const across = scale * (width * cos + height * sin);
    const down = scale * (width * sin + height * cos);
    const isUpright = Math.abs(rotation) === 90;
    const share = lookUp(ACROSS, horizontal) ?? (rotation > 0 === isUpright ? 1 : 0);
    // Slanted text that is wider than its cell leans over its neighbours from its foot.
    const leans = !isUpright && across > rect.width;
    const spare = rect.width - 2 * INSET - across;
    const foot = share * Math.max(0, rect.width - 2 * scale * height * sin);
    const left = rect.x + INSET + (!leans ? share * spare : rotation > 0 ? foot : spare);
    const shareDown = lookUp(DOWN, vertical) ?? 1;
    painter.save();
    painter.translate(left + across / 2, rect.y + INSET + (room - down) * shareDown + down / 2);
    painter.rotate(-rotation);
    const box = { x: -scale * width / 2, y: -scale * height / 2, width: scale * width + 0.01, height };
    this.#box(content, box, scale, alignOf(rotation > 0 ? 1 - shareDown : shareDown));
    painter.restore();
    return { left: rect.x, right: rect.x + rect.width, isCut: false };
  }
}

function shareAcross({ content: { kind, text }, format: { horizontal } }: TextCell): number {
  if (horizontal !== "general") return lookUp(ACROSS, horizontal) ?? 0;
  if (kind !== "text") return kind === "number" ? 1 : 0.5;
  return isRightToLeft(text, "auto") ? 1 : 0;
}

function alignOf(share: number): "left" | "center" | "right" {
  return share === 0 ? "left" : share === 1 ? "right" : "center";
}

function repeated(text: string, width: number, room: number): string {
  return text.repeat(Math.max(1, Math.floor(room / (width || FAR))));
}
