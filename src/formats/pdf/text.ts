// Writes runs of glyphs. A text object stays open from run to run, so a table's cell costs a move and a string.
import { codeAt } from "../../io/code-units.ts";
import { Transform } from "../../geometry/transform.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import type { Content } from "./content.ts";
import { textString } from "../../pdf/file/writer.ts";
import type { EmbeddedFont, Fonts } from "./fonts.ts";
import { formatMatrix, formatNumber } from "./operators.ts";

/** How far, in points, a glyph may lie from its place: a third of a pixel at 600 dpi. */
const SLACK = 0.04;
/** The widest gap within a string, in thousandths of an em. It is the largest real number of PDF 1.4. */
const WIDEST_KERN = 32767;
/** A zero-width space. A glyph that maps to nothing at all is copied as junk. */
const NO_TEXT = "\u200b";

export class TextWriter {
  readonly #content: Content;
  #transform: Transform | undefined;
  /** The transform's scale goes into the font's size, so that a unit of text space is about a point. */
  #scale = 1;
  #matrix = Transform.identity;
  /** From the run's coordinates to text space. */
  #toText = Transform.identity;
  #font: EmbeddedFont | undefined;
  #size = 0;
  #fontSyntax = "";
  /** Where the reader's line starts, in thousandths of text space. */
  #lineX = 0;
  #lineY = 0;

  constructor(content: Content) {
    this.#content = content;
  }

  draw(run: RecordedRun, fonts: Fonts, transform: Transform): void {
    if (transform !== this.#transform && !this.#setTransform(transform)) return;
    const content = this.#content;
    const size = run.size * this.#scale;
    const font = fonts.withRoom(run.font, run.count);
    if (content.textMatrix !== this.#matrix) {
      content.out.put(`${content.textMatrix ? "" : "BT\n"}${matrixSyntax(this.#matrix)} Tm\n`);
      content.textMatrix = this.#matrix;
      this.#lineY = 0;
      this.#lineX = 0;
    }
    if (font !== this.#font || size !== this.#size) {
      this.#fontSyntax = `${content.use("Font", font.id)} ${formatNumber(size)} Tf\n`;
      this.#font = font;
      this.#size = size;
    }
    content.set("font", this.#fontSyntax);
    if (isOneToOne(run)) this.#show(run, 0, run.count, undefined);
    else this.#showClusters(run);
  }

  /** Says whether text can be seen under it. */
  #setTransform(transform: Transform): boolean {
    const { a, b, c, d } = transform;
    const scale = Math.hypot(c, d);
    if (!(scale > 1e-12)) return false;
    // Glyphs have y upward.
    const matrix = new Transform(a / scale, b / scale, -c / scale, -d / scale, 0, 0);
    const inverse = matrix.invert();
    if (!inverse) return false;
    if (!matrix.equals(this.#matrix)) this.#matrix = matrix;
    this.#transform = transform;
    this.#scale = scale;
    this.#toText = inverse.multiply(transform);
    return true;
  }

  /** A cluster of several glyphs has no text for each, so it is marked with its text as a whole. */
  #showClusters(run: RecordedRun): void {
    const { glyphs, count, text, rightToLeft } = run;
    const { out } = this.#content;
    const clusterOf = (index: number): number => glyphs[index * GLYPH_STRIDE + 3];
    const starts = [...new Set(Array.from({ length: count }, (_, index) => clusterOf(index)))].sort((a, b) => a - b);
    const sources = new Map(starts.map((start, index) => [start, text.slice(start, starts[index + 1])]));
    const texts = new Array<string>(count).fill("");
    let shown = 0;
    for (let first = 0, end = 1; first < count; first = end++) {
      while (end < count && clusterOf(end) === clusterOf(first)) end++;
      const source = sources.get(clusterOf(first))!;
      const characters = [...source];
      sources.set(clusterOf(first), "");
      // For readers that ignore the mark, the characters are dealt out to the glyphs in the order of reading.
      for (let turn = 0, last = end - first - 1; turn <= last; turn++) {
        const share = turn < last ? characters[turn] : characters.slice(turn).join("");
        texts[rightToLeft ? end - 1 - turn : first + turn] = share || NO_TEXT;
      }
      if (end - first === 1 && !(rightToLeft && characters.length > 1)) continue;
      this.#show(run, shown, first, texts);
      // Poppler lays the marked text out from left to right, and then reverses all that reads the other way.
      out.put(`/Span<</ActualText${textString(rightToLeft ? characters.reverse().join("") : source)}>>BDC\n`);
      shown = end;
      this.#show(run, first, shown, texts);
      out.put("EMC\n");
    }
    this.#show(run, shown, count, texts);
  }

  /** Without `texts`, each glyph stands for the code unit at its own index. */
  #show(run: RecordedRun, first: number, end: number, texts: readonly string[] | undefined): void {
    if (first === end) return;
    const { glyphs, text } = run;
    const { out } = this.#content;
    const font = this.#font!;
    const { widths } = font;
    const perPoint = 1000 / run.size;
    const slack = Math.max(0.5, 1000 * SLACK / this.#size);
    let pen = 0;
    let baseline = NaN;
    for (let index = first, at = first * GLYPH_STRIDE; index < end; index++, at += GLYPH_STRIDE) {
      const x = glyphs[at + 1];
      const y = glyphs[at + 2];
      const ahead = pen - x * perPoint;
      const gap = Math.abs(ahead);
      if (y !== baseline || gap > WIDEST_KERN) {
        if (index > first) out.put(")]TJ\n");
        this.#moveTo(run.origin.x + x, run.origin.y + y);
        pen = x * perPoint;
        baseline = y;
      } else if (gap > slack) {
        const amount = Math.round(ahead);
        out.kern(amount);
        pen -= amount;
      }
      const code = texts ? font.codeOf(glyphs[at], texts[index]) : font.codeOfUnit(glyphs[at], codeAt(text, index));
      out.code(code);
      pen += widths[code];
    }
    out.put(")]TJ\n");
  }

  /** Moves to a point of the run's coordinates, and opens a string. */
  #moveTo(x: number, y: number): void {
    const { a, b, c, d, e, f } = this.#toText;
    const { out } = this.#content;
    const lineX = Math.round(1000 * (a * x + c * y + e));
    const lineY = Math.round(1000 * (b * x + d * y + f));
    out.thousandths(lineX - this.#lineX);
    out.thousandths(lineY - this.#lineY);
    out.put("Td[(");
    this.#lineX = lineX;
    this.#lineY = lineY;
  }
}

function matrixSyntax(matrix: Transform): string {
  const { a, b, c, d } = matrix;
  return a === 1 && b === 0 && c === 0 && d === -1 ? "1 0 0 -1 0 0" : formatMatrix(matrix);
}

function isOneToOne({ glyphs, count, text }: RecordedRun): boolean {
  if (count !== text.length) return false;
  for (let index = 0; index < count; index++) if (glyphs[index * GLYPH_STRIDE + 3] !== index) return false;
  return true;
}
