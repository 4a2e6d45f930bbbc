// Writes runs of glyphs. A text object stays open from run to run, so a table's cell costs a move and a string.
import { Transform } from "../../base/geometry/transform.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import type { Content } from "./content.ts";
import { textString } from "../../pdf/file/writer.ts";
import { type EmbeddedFont, type Fonts, MAX_CODES } from "./fonts.ts";
import type { Operators } from "./operators.ts";
import { NO_TEXT } from "../../pdf/file/unicode-map.ts";

/** How far, in points, a glyph may lie from its place: a third of a pixel at 600 dpi. */
const SLACK = 0.04;
/** The widest gap within a string, in thousandths of an em. It is the largest real number of PDF 1.4. */
const MAX_KERN = 32767;
/** In UTF-16 units. PDF/A limits the length of a string. */
const MAX_CLUSTER = 16000;

/** Those of the run in hand. */
const codes = new Uint16Array(MAX_CODES);
/** Pairs of a glyph's index, and how far it moves back. */
const kerns = new Int32Array(2 * MAX_CODES);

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
      if (!content.textMatrix) content.out.put("BT\n");
      content.out.put(matrixSyntax(this.#matrix, content.out));
      content.textMatrix = this.#matrix;
      this.#lineY = 0;
      this.#lineX = 0;
    }
    if (font !== this.#font || size !== this.#size) {
      this.#fontSyntax = `${content.use("Font", font.id)} ${content.out.format(size)} Tf\n`;
      this.#font = font;
      this.#size = size;
    }
    content.set("font", this.#fontSyntax);
    if (!font.knownCodes(run, codes)) {
      if (!isOneToOne(run)) return this.#showClusters(run);
      const { glyphs, text } = run;
      for (let at = 0; at < run.count; at++) {
        codes[at] = font.codeOfUnit(glyphs[at * GLYPH_STRIDE], text.charCodeAt(at));
      }
    }
    this.#show(run, 0, run.count);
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
    const show = (first: number, end: number): void => {
      for (let at = first; at < end; at++) codes[at] = this.#font!.codeOf(glyphs[at * GLYPH_STRIDE], texts[at]);
      this.#show(run, first, end);
    };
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
      show(shown, first);
      // Poppler lays the marked text out from left to right, and then reverses all that reads the other way.
      const actual = rightToLeft ? characters.reverse().join("") : source;
      out.put(`/Span<</ActualText${textString(actual.slice(0, MAX_CLUSTER))}>>BDC\n`);
      shown = end;
      show(first, shown);
      out.put("EMC\n");
    }
    show(shown, count);
  }

  /** Shows glyphs whose codes are in `codes`. */
  #show(run: RecordedRun, first: number, end: number): void {
    const { glyphs, origin } = run;
    const { out } = this.#content;
    const slack = Math.max(0.5, 1000 * SLACK / this.#size);
    for (let start = first; start < end;) {
      this.#moveTo(origin.x + glyphs[start * GLYPH_STRIDE + 1], origin.y + glyphs[start * GLYPH_STRIDE + 2]);
      const count = findKerns(run, start, end, this.#font!.widths, slack);
      for (let at = 0; at <= count; at += 2) {
        out.codes(codes, start, kerns[at]);
        if (at < count) out.kern(kerns[at + 1]);
        start = kerns[at];
      }
      out.put(")]TJ\n");
    }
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

/**
 * Finds the kerns of the glyphs from `first` on, for as long as they can be one string. Gives how many numbers it put
 * in `kerns`, and after those the first glyph that is left. It calls nothing, so V8 checks its arrays only once.
 */
function findKerns(run: RecordedRun, first: number, end: number, widths: readonly number[], slack: number): number {
  const { glyphs } = run;
  const stride = GLYPH_STRIDE;
  const perPoint = 1000 / run.size;
  const baseline = glyphs[first * stride + 2];
  let pen = glyphs[first * stride + 1] * perPoint + widths[codes[first]];
  let count = 0;
  let index = first + 1;
  for (let at = index * stride; index < end && glyphs[at + 2] === baseline; index++, at += stride) {
    const ahead = pen - glyphs[at + 1] * perPoint;
    if (Math.abs(ahead) > slack) {
      if (Math.abs(ahead) > MAX_KERN) break;
      const amount = Math.round(ahead);
      kerns[count++] = index;
      kerns[count++] = amount;
      pen -= amount;
    }
    pen += widths[codes[index]];
  }
  kerns[count] = index;
  return count;
}

function matrixSyntax(matrix: Transform, out: Operators): string {
  const { a, b, c, d } = matrix;
  return a === 1 && b === 0 && c === 0 && d === -1 ? "1 0 0 -1 0 0 Tm\n" : `${out.format(...matrix.toArray())} Tm\n`;
}

function isOneToOne({ glyphs, count, text }: RecordedRun): boolean {
  if (count !== text.length) return false;
  for (let index = 0; index < count; index++) if (glyphs[index * GLYPH_STRIDE + 3] !== index) return false;
  return true;
}
