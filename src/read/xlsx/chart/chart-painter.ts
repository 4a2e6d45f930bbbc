// What the parts of a chart are painted with.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import type { Point, Rect, Size } from "../../../base/geometry/rect.ts";
import { measureText } from "../../../paint/measure-text.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Pen } from "../../../paint/pen.ts";
import type { RichText } from "../../../paint/spans.ts";
import type { Theme } from "../colors.ts";
import { fillingOf, penOf } from "../drawing/paints.ts";
import { faceWith, runsOf } from "../drawing/text-body.ts";
import type { Typefaces } from "../fonts.ts";
import type { Typeface } from "../formats.ts";
import type { Notation } from "../number-format.ts";
import { child, numberOf, valueAt } from "../xml.ts";
import type { ChartReader } from "./model.ts";

/** Text that has been measured. Its size is the room that it takes once it is turned. */
export interface Label extends Size {
  paint(center: Point): void;
}

export class ChartPainter {
  readonly face: Typeface;

  constructor(
    readonly painter: Painter,
    readonly root: Element,
    readonly reader: ChartReader,
    readonly book: Notation & { readonly theme: Theme },
    private readonly typefaces: Typefaces,
  ) {
    this.face = this.faceOf(root, { name: book.theme.bodyFont, size: 10 });
  }

  faceOf(holder: Element | undefined, around = this.face): Typeface {
    return faceWith(around, child(holder, "txPr", "p", "pPr", "defRPr"), this.book.theme);
  }

  penOf(holder: Element | undefined, fallback?: Pen): Pen | undefined {
    return penOf(child(holder, "spPr"), this.book.theme, fallback);
  }

  /** Fills and outlines a box as an element asks. */
  box(holder: Element | undefined, rect: Rect, fill?: string, pen?: Pen): void {
    const filling = fillingOf(child(holder, "spPr"), this.book.theme, fill);
    const stroke = this.penOf(holder, pen);
    if (filling || stroke) this.painter.drawRect(rect, { fill: filling?.(rect), stroke });
  }

  /** It wraps at `width`, and is turned clockwise by `degrees`. */
  label(text: RichText, face: Typeface, width = Infinity, degrees = 0): Label {
    const { painter } = this;
    const style = { ...this.typefaces.letteringOf(face), align: "center" } as const;
    const own = measureText(text, { ...style, width: Math.max(1, width) });
    const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)].map(Math.abs);
    return {
      width: own.width * cos + own.height * sin,
      height: own.width * sin + own.height * cos,
      paint({ x, y }): void {
        painter.save();
        painter.translate(x, y);
        painter.rotate(degrees);
        painter.drawTextBox(
          { x: -own.width / 2, y: -own.height / 2, width: own.width + 0.01, height: Infinity },
          text,
          style,
        );
        painter.restore();
      },
    };
  }

  /** `fallback` is its text if it has none. */
  title(title: Element | undefined, fallback: string, size: number, width: number, degrees = 0): Label | undefined {
    if (!title) return undefined;
    const rich = child(title, "tx", "rich");
    const face = this.faceOf(title, { ...this.face, size, bold: true });
    const runs = childrenOf(rich, "p").flatMap((paragraph, at) => [
      ...at > 0 ? [{ text: "\n", font: { size: 1 } }] : [],
      ...runsOf(paragraph, face, this.book.theme),
    ]);
    const text = runs.length > 0
      ? this.typefaces.spansOf(runs, face)
      : this.reader.textOf(child(title, "tx")) ?? fallback;
    const around = { ...face, size: runs[0]?.font?.size ?? face.size };
    return this.label(text, around, width, turnOf(rich ?? child(title, "txPr")) ?? degrees);
  }
}

/** In degrees, clockwise, unless it is left to the reader. */
export function turnOf(body: Element | undefined): number | undefined {
  const degrees = (numberOf(child(body, "bodyPr")?.attributes.rot) ?? Infinity) / 6e4;
  return Math.abs(degrees) <= 90 ? degrees : undefined;
}

/** Where its author put a part of a chart, if anywhere. */
export function placeOf(holder: Element | undefined, whole: Rect): Partial<Rect> & Point | undefined {
  const layout = child(holder, "layout", "manualLayout");
  const [x, y, w, h] = ["x", "y", "w", "h"].map((name) => numberOf(valueAt(layout, name), 0, 1));
  if (x === undefined || y === undefined || valueAt(layout, "xMode") !== "edge") return undefined;
  const corner = { x: whole.x + x * whole.width, y: whole.y + y * whole.height };
  return w && h ? { ...corner, width: w * whole.width, height: h * whole.height } : corner;
}

export type Edge = "top" | "right" | "bottom" | "left";

/** What is left of a box once a strip is taken from one side. */
export function without({ x, y, width, height }: Rect, edge: Edge, depth: number): Rect {
  const isAcross = edge === "left" || edge === "right";
  const by = Math.max(0, Math.min(depth, 0.7 * (isAcross ? width : height)));
  if (isAcross) return { x: edge === "left" ? x + by : x, y, width: width - by, height };
  return { x, y: edge === "top" ? y + by : y, width, height: height - by };
}
