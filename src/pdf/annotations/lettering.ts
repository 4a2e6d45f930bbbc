// Sets the text of a field or of a free-text annotation, in the font and colour of its default appearance.
import { inflate, type Rect } from "../../base/geometry/rect.ts";
import { Operations } from "../content/operations.ts";
import type { Dict } from "../file/objects.ts";
import type { Sketch } from "./sketch.ts";
import { type Typeface, typefaceFor } from "./typeface.ts";

export interface TextStyle {
  readonly fontName: string;
  readonly font: Dict | undefined;
  /** 0 asks for what fits. */
  readonly size: number;
  readonly color: readonly number[];
  /** The share of the spare room that goes before a line. */
  readonly alignment: number;
}

/** As shares of the font's size. */
const ASCENT = 0.8;
const DESCENT = 0.2;
const LEADING = 1.15;
/** In points. */
const PADDING = 2;
const DEFAULT_SIZE = 12;
const MIN_SIZE = 4;
const LINE_END = /\r\n|[\r\n\u2028\u2029]/;
const SELECTION_COLOR = [0.6, 0.75, 0.85];

/** `quadding` is 0 for left, 1 for centred and 2 for right. The font is sought in each of `resources`. */
export function styleOf(appearance: Uint8Array | undefined, quadding: number, resources: readonly Dict[]): TextStyle {
  let fontName = "";
  let size = 0;
  let color = [0];
  for (const operations = new Operations(appearance ?? new Uint8Array()); operations.next();) {
    const operands = operations.operands.slice(0, operations.count);
    const numbers = operands.filter((operand) => typeof operand === "number");
    if (["g", "rg", "k"].includes(operations.operator)) color = numbers;
    if (operations.operator !== "Tf") continue;
    fontName = operands.find((operand) => typeof operand === "string") ?? "";
    size = Math.abs(numbers[0] ?? 0);
  }
  const font = resources.map((dict) => dict.dict("Font")?.dict(fontName)).find(Boolean);
  return { fontName, font, size, color, alignment: Math.max(0, Math.min(2, quadding)) / 2 };
}

/** Text in a box, to which it is clipped. */
export class Lettering {
  readonly #sketch: Sketch;
  readonly #style: TextStyle;
  readonly #text: string;
  readonly #face: Typeface;
  readonly #box: Rect;
  readonly #room: Rect;

  constructor(sketch: Sketch, style: TextStyle, text: string, box: Rect) {
    this.#sketch = sketch;
    this.#style = style;
    this.#text = text.normalize().replaceAll("\t", " ").replaceAll("\0", "");
    const letters = this.#text.split(LINE_END).join("");
    this.#face = typefaceFor(style.font, style.fontName, letters);
    this.#box = box;
    this.#room = inflate(box, -PADDING, 0);
    sketch.isPartial ||= !this.#face.has(letters);
  }

  /** On one line, in the middle of the box's height. */
  drawLine(): void {
    const text = this.#text.split(LINE_END).join(" ");
    const sizeToFit = Math.min(this.#box.height / LEADING, this.#room.width / this.#face.measure(text));
    const size = this.#style.size || Math.max(MIN_SIZE, sizeToFit || 0);
    this.#write(size, [[text, this.#startOf(text, size), this.#middleBaseline(size)]]);
  }

  /** A letter in each of some equal cells. */
  drawComb(cells: number): void {
    const { x, width, height } = this.#box;
    const size = this.#style.size || Math.max(MIN_SIZE, Math.min(height / LEADING, width / cells));
    const letters = [...this.#text].slice(0, cells);
    const first = Math.floor((cells - letters.length) * this.#style.alignment);
    const startOf = (letter: string, index: number): number =>
      x + (first + index + 0.5) * width / cells - this.#face.measure(letter) * size / 2;
    this.#write(size, letters.map((letter, index) => [letter, startOf(letter, index), this.#middleBaseline(size)]));
  }

  /** Wrapped, from the top. */
  drawParagraphs(): void {
    let size = this.#style.size || DEFAULT_SIZE;
    const overflows = (): boolean => this.#wrap(size).length * size * LEADING > this.#box.height - PADDING;
    while (this.#style.size === 0 && size > MIN_SIZE && overflows()) size--;
    this.#writeRows(this.#wrap(size), size);
  }

  /** Each line as a row, with a bar behind those that are selected. */
  drawList(selected: readonly number[]): void {
    const { x, y, width, height } = this.#box;
    const size = this.#style.size || DEFAULT_SIZE;
    const step = size * LEADING;
    this.#sketch.setColor("fill", SELECTION_COLOR);
    for (const row of selected.filter((row) => row >= 0 && row * step < height)) {
      const top = y + height - row * step;
      const bottom = Math.max(y, top - step);
      this.#sketch.rect({ x, y: bottom, width, height: top - bottom });
      this.#sketch.paint(true, false);
    }
    this.#writeRows(this.#text.split(LINE_END), size);
  }

  #wrap(size: number): string[] {
    const room = this.#room.width / size;
    const lines: string[] = [];
    for (const paragraph of this.#text.split(LINE_END)) {
      let used = 0;
      lines.push("");
      const words = paragraph.match(/ *[^ ]+ */g) ?? [];
      for (const piece of words.flatMap((word) => this.#face.measure(word.trimEnd()) > room ? [...word] : [word])) {
        if (used > 0 && used + this.#face.measure(piece.trimEnd()) > room) {
          used = 0;
          lines.push("");
        }
        used += this.#face.measure(piece);
        lines[lines.length - 1] += piece;
      }
    }
    return lines.map((line) => line.trimEnd());
  }

  #writeRows(lines: readonly string[], size: number): void {
    const { y, height } = this.#box;
    const first = y + height - PADDING / 2 - size * ASCENT;
    const shown = lines.slice(0, Math.max(1, Math.ceil(height / (size * LEADING))));
    this.#write(size, shown.map((line, row) => [line, this.#startOf(line, size), first - row * size * LEADING]));
  }

  #startOf(line: string, size: number): number {
    return this.#room.x + (this.#room.width - this.#face.measure(line) * size) * this.#style.alignment;
  }

  #middleBaseline(size: number): number {
    return this.#box.y + (this.#box.height - size * (ASCENT - DESCENT)) / 2;
  }

  #write(size: number, pieces: readonly (readonly [text: string, x: number, y: number])[]): void {
    if (this.#text.trim() === "") return;
    const sketch = this.#sketch;
    sketch.hasInk = true;
    sketch.put("q");
    sketch.rect(this.#box);
    sketch.put("W n BT");
    sketch.setColor("fill", this.#style.color);
    this.#face.write(sketch, size, pieces);
    sketch.put("ET Q");
  }
}
