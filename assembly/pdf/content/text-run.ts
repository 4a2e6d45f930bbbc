// Gathers glyphs into runs. A run's transform only turns or slants it, so the rasterizer's cache finds each glyph again.
import { Matrix, roundHalfUp } from "../../geometry";
import { BoxField, GlyphField, MAX_PAGE, Op, TextField } from "../../layout";
import { field, Region, setWord, word } from "../../memory";
import { paintRunOnHost } from "../host";
import { FactField, FontField, InkField, InkKind, MetricsField, RunField, StateField } from "../layout";
import { Bounds, IDENTITY } from "./bounds";
import { beginCommand } from "./commands";
import { placeOf } from "./fonts";
import { frame, stack, stated, transform } from "./frame";
import { addInk, addWork, beginMark, place, Way, wayToPaint } from "./marks";

/** In ems. A glyph that is further from the baseline, or this far back along it, starts a new run. */
const SAME_LINE: f64 = 0.01;
const MAX_STEP_BACK: f64 = 2;
/** Rounding would make a new transform of each line. */
const PRECISION: f64 = 1e9;
const GLYPH_BYTES: usize = GlyphField.End * 8;
const MAX_BYTES: usize = 4096 * GLYPH_BYTES;

const toCanvas = new Matrix();
const turned = new Matrix();
const inverted = new Matrix();

export let keepsText = false;

export function setKeepsText(keeps: bool): void {
  keepsText = keeps;
}

@inline
function round(value: f64): f64 {
  return roundHalfUp(value * PRECISION) / PRECISION + 0;
}

@unmanaged
export class TextRun {
  /** What all its glyphs share, as `RunField` says. */
  private shared: usize = heap.alloc(RunField.End * 8);
  private inverse: Matrix = new Matrix();
  /** From the text space in hand to the run's coordinates. */
  private fromText: Matrix = new Matrix();
  private glyphs: Region = new Region();
  private bytes: usize = 0;
  isOpen: bool = false;

  @inline
  private get matrix(): Matrix {
    return changetype<Matrix>(field(this.shared, RunField.Transform));
  }

  @inline
  private get bounds(): Bounds {
    return changetype<Bounds>(field(this.shared, RunField.Bounds));
  }

  clear(): void {
    this.bytes = 0;
    this.isOpen = false;
    this.matrix.copy(IDENTITY);
    this.inverse.copy(IDENTITY);
  }

  /** Makes ready for glyphs in the current state, and says whether they have any size. */
  begin(font: usize, isInked: bool): bool {
    if (!this.continuesIn(font, isInked)) {
      this.end();
      // Painting may have run another stream, so the sizes are worked out after it.
      const size = measure(font);
      if (!(size > 0) || !inverted.invert(turned)) return false;
      this.matrix.copy(turned);
      this.inverse.copy(inverted);
      memory.copy(field(this.shared, RunField.Ink), field(frame.state, StateField.Fill), InkField.End * 8);
      if (!isInked) setWord(this.shared, RunField.Ink + InkField.Kind, InkKind.Clear);
      setWord(this.shared, RunField.Font, <f64> font);
      setWord(this.shared, RunField.Size, size);
      this.isOpen = true;
    }
    this.fromText.compose(this.inverse, toCanvas);
    return true;
  }

  private continuesIn(font: usize, isInked: bool): bool {
    const shared = this.shared;
    if (!this.isOpen || word(shared, RunField.Font) != <f64> font || measure(font) != word(shared, RunField.Size)) return false;
    const old = this.matrix;
    if (turned.a != old.a || turned.b != old.b || turned.c != old.c || turned.d != old.d) return false;
    if (!isInked) return word(shared, RunField.Ink + InkField.Kind) == InkKind.Clear;
    for (let index: i32 = InkField.Kind; index <= InkField.Overprints; index++) {
      if (word(shared, RunField.Ink + index) != stated(StateField.Fill + index)) return false;
    }
    return true;
  }

  /** The place is in text space. */
  add(metrics: usize, cluster: f64, isVertical: bool, textX: f64, textY: f64): void {
    const id = word(metrics, MetricsField.Id);
    const ems = changetype<Bounds>(field(metrics, MetricsField.Bounds));
    const low = ems.low;
    const high = ems.high;
    if (ems.left > ems.right && !keepsText) return;
    const shared = this.shared;
    const x = this.fromText.x(textX, textY);
    const y = this.fromText.y(textX, textY);
    if (this.bytes > 0 && !this.continuesAt(isVertical, x - word(shared, RunField.X), y - word(shared, RunField.Y))) {
      this.flush();
    }
    if (this.bytes == 0) {
      setWord(shared, RunField.X, x);
      setWord(shared, RunField.Y, y);
      this.bounds.clear();
    }
    const glyph = this.glyphs.reserve(this.bytes + GLYPH_BYTES) + this.bytes;
    this.bytes += GLYPH_BYTES;
    setWord(glyph, GlyphField.Id, id);
    setWord(glyph, GlyphField.X, x - word(shared, RunField.X));
    setWord(glyph, GlyphField.Y, y - word(shared, RunField.Y));
    setWord(glyph, GlyphField.Cluster, cluster);
    const origin = f64x2(x, y);
    const size = f64x2.splat(word(shared, RunField.Size));
    // Only these keep a place that is not a number, which makes the box fail its check.
    this.bounds.set(
      f64x2.min(this.bounds.low, f64x2.add(origin, f64x2.mul(low, size))),
      f64x2.max(this.bounds.high, f64x2.add(origin, f64x2.mul(high, size))),
    );
  }

  @inline
  private continuesAt(isVertical: bool, x: f64, y: f64): bool {
    const size = word(this.shared, RunField.Size);
    if (this.bytes >= MAX_BYTES) return false;
    if (isVertical) return abs(x) <= size;
    const lastX = word(this.glyphs.start + this.bytes - GLYPH_BYTES, GlyphField.X);
    return abs(y) <= SAME_LINE * size && x >= lastX - MAX_STEP_BACK * size;
  }

  /** Comes before the state changes, or anything else is painted. */
  end(): void {
    this.flush();
    this.isOpen = false;
  }

  /** Paints the glyphs so far. More may follow in the same state. */
  flush(): void {
    const bytes = this.bytes;
    if (bytes == 0) return;
    this.bytes = 0;
    const ink = field(this.shared, RunField.Ink);
    const way = wayToPaint(ink);
    if (way == Way.Plain && !keepsText) return this.put(ink, bytes);
    if (way == Way.Not) return;
    const mark = stack.mark;
    paintRunOnHost(this.shared, this.glyphs.start, this.glyphs.start + bytes);
    stack.release(mark);
  }

  private put(ink: usize, bytes: usize): void {
    const shared = this.shared;
    const matrix = this.matrix;
    const font = placeOf(<usize> word(shared, RunField.Font));
    const size = word(shared, RunField.Size);
    beginMark(ink, matrix);
    const command = beginCommand(Op.Text, TextField.Glyphs + <i32> (bytes >> 3));
    const box = changetype<Bounds>(field(command, BoxField.Left));
    box.set(this.bounds.low, this.bounds.high);
    place(box, matrix, 0);
    addInk(box);
    setWord(command, TextField.Font, font);
    setWord(command, TextField.Size, size);
    setWord(command, TextField.X, word(shared, RunField.X));
    setWord(command, TextField.Y, word(shared, RunField.Y));
    // The first text of a canvas's recording is the empty one.
    setWord(command, TextField.Source, 0);
    setWord(command, TextField.RightToLeft, 0);
    memory.copy(field(command, TextField.Glyphs), this.glyphs.start, bytes);
    addWork(FactField.Glyphs, <f64> (bytes / GLYPH_BYTES) * min(MAX_PAGE, size * (abs(matrix.a) + abs(matrix.b))));
  }
}

/** Gives the size of an em on the canvas, and sets `toCanvas`, and `turned` to what is left once the size is out. */
function measure(font: usize): f64 {
  toCanvas.compose(transform(), frame.line);
  const width = word(font, FontField.Em) * stated(StateField.FontSize) * stated(StateField.Stretch);
  const height = -word(font, FontField.Em) * stated(StateField.FontSize);
  const size = round(sqrt(abs((toCanvas.a * toCanvas.d - toCanvas.b * toCanvas.c) * width * height)));
  turned.a = round(toCanvas.a * width / size);
  turned.b = round(toCanvas.b * width / size);
  turned.c = round(toCanvas.c * height / size);
  turned.d = round(toCanvas.d * height / size);
  turned.e = 0;
  turned.f = 0;
  return size;
}
