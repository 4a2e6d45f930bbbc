// The appearance that is made for an annotation which has none. It is in the page's own coordinates.
import type { Rect } from "../../base/geometry/rect.ts";
import { latin1 } from "../../base/bytes.ts";
import { Dict, dictOf, type Entry, numbersOf, resolve, Stream } from "../file/objects.ts";
import { numbersSyntax } from "../file/syntax.ts";

export interface Border {
  readonly width: number;
  readonly dash: readonly number[];
  /** "S", "D", "B", "I" or "U": solid, dashed, bevelled, inset or only a line below. */
  readonly style: string;
}

/** How far a cubic's handles reach to draw a quarter of a circle of radius 1. */
const KAPPA = 0.5523;
const DEFAULT_DASH = [3];
/** By the number of components. */
const COLOR_OPERATORS = new Map([[1, "g"], [3, "rg"], [4, "k"]]);

export class Sketch {
  /** Whether it paints anything. */
  hasInk = false;
  /** Whether something that it should show could not be drawn. */
  isPartial = false;
  /** A highlight darkens what is under it. */
  multiplies = false;
  readonly #lines: string[] = [];
  readonly #fonts = new Map<string, Entry>();

  put(operator: string, ...operands: number[]): void {
    this.#lines.push(`${numbersSyntax(operands)} ${operator}`);
  }

  /** Says whether there is a colour. An empty one is clear. */
  setColor(target: "fill" | "stroke", color: readonly number[] | undefined): boolean {
    const operator = COLOR_OPERATORS.get(color?.length ?? 0);
    if (operator) this.put(target === "fill" ? operator : operator.toUpperCase(), ...color!);
    return operator !== undefined;
  }

  /** Says whether such a line shows. */
  setPen(color: readonly number[] | undefined, { width, dash }: Pick<Border, "width" | "dash">): boolean {
    this.put(`w [${numbersSyntax(dash)}] 0 d`, width);
    return this.setColor("stroke", color) && width > 0;
  }

  setFont(font: Dict, size: number): void {
    const name = `F${this.#fonts.size}`;
    this.#fonts.set(name, font);
    this.put(`/${name} ${numbersSyntax([size])} Tf`);
  }

  /** `points` has each x and then its y. */
  polyline(points: readonly number[], isClosed = false): void {
    for (let at = 0; at + 1 < points.length; at += 2) this.put(at === 0 ? "m" : "l", points[at], points[at + 1]);
    if (isClosed && points.length > 1) this.put("h");
  }

  rect({ x, y, width, height }: Rect): void {
    this.put("re", x, y, width, height);
  }

  ellipse({ x, y, width, height }: Rect): void {
    const [right, top, middleX, middleY] = [x + width, y + height, x + width / 2, y + height / 2];
    const [reachX, reachY] = [KAPPA * width / 2, KAPPA * height / 2];
    this.put("m", right, middleY);
    this.put("c", right, middleY + reachY, middleX + reachX, top, middleX, top);
    this.put("c", middleX - reachX, top, x, middleY + reachY, x, middleY);
    this.put("c", x, middleY - reachY, middleX - reachX, y, middleX, y);
    this.put("c", middleX + reachX, y, right, middleY - reachY, right, middleY);
    this.put("h");
  }

  /** Ends the path. */
  paint(fills: boolean, strokes: boolean): void {
    this.hasInk ||= fills || strokes;
    if (fills) this.put(strokes ? "B" : "f");
    else this.put(strokes ? "S" : "n");
  }

  /** `box` is the page's, since writers get an annotation's own rectangle wrong. */
  toForm(box: Rect, opacity: number): Stream {
    const state = dictOf({ CA: opacity, ca: opacity, BM: this.multiplies ? "Multiply" : "Normal" });
    const resources = dictOf({ Font: new Dict(this.#fonts), ExtGState: dictOf({ G: state }) });
    return formOf([opacity < 1 || this.multiplies ? "/G gs" : "", ...this.#lines].join("\n"), box, resources);
  }
}

export function formOf(content: string, { x, y, width, height }: Rect, resources: Dict): Stream {
  const bytes = latin1(content);
  const BBox = [x, y, x + width, y + height];
  return new Stream(dictOf({ Type: "XObject", Subtype: "Form", BBox, Resources: resources }).entries, 0, () => bytes);
}

export function borderOf(annotation: Dict): Border {
  const stated = annotation.dict("BS");
  if (stated) {
    const style = stated.name("S") ?? "S";
    const dash = style === "D" ? stated.numbers("D") ?? DEFAULT_DASH : [];
    return { width: Math.max(0, stated.number("W") ?? 1), dash: usable(dash), style };
  }
  const [, , width = 1, dash] = annotation.array("Border") ?? [];
  return {
    width: typeof width === "number" ? Math.max(0, width) : 0,
    dash: usable(numbersOf(resolve(dash)) ?? []),
    style: "S",
  };
}

function usable(dash: readonly number[]): readonly number[] {
  return dash.some((length) => length > 0) && dash.every((length) => length >= 0) ? dash : [];
}
