// Writes commands. It is the one way into a recording, so the limits and the boxes that the kernel trusts are here.
import {
  BarcodeField,
  BoxField,
  CommandField,
  EmbeddedField,
  GlyphField,
  ImageField,
  LayerField,
  LayerFlag,
  MarkField,
  MAX_DISTANCE,
  MAX_PAGE,
  Op,
  PathField,
  TextField,
} from "../../assembly/layout.ts";
import { ArgumentError, type Warning } from "../base/errors.ts";
import type { FillRule } from "../base/geometry/path.ts";
import { CLOSE, CUBIC } from "../base/geometry/path-data.ts";
import { EMPTY_RECT, type Point, type Rect, rectFromEdges, type Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { free } from "../base/free.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import type { Font } from "../text/font.ts";
import { glyphsOf, type RecordedFont } from "../text/glyph-source.ts";
import { TRAITS } from "./commands.ts";
import { copyWords, measureOrigins } from "./glyph-words.ts";
import { leftOutWarning } from "../image/content.ts";
import { contentOf, type Image } from "../image/image.ts";
import { colorantsOf } from "../image/inks.ts";
import { InkTally } from "./ink-tally.ts";
import { type Mark, MARK_KINDS } from "./marks.ts";
import { brushFields, penFields, styleFields } from "./paint-words.ts";
import type { EmbeddedDocument, InkUse, Paint, Recording, Workload } from "./recording.ts";
import { keepsPlaces, relocate } from "./relocate.ts";
import {
  BLEND_MODES,
  BLEND_SPACES,
  type BlendMode,
  DEFAULT_STYLE,
  type LayerTraits,
  type LineStyle,
  type MaskStyle,
  type Modules,
  RECORDED_MASK_KINDS,
  type Shape,
  SHAPES,
  type Style,
} from "./values.ts";

/** Glyphs of one font and size, on one baseline. */
export interface GlyphRun {
  /** The font that the glyph ids belong to. */
  readonly font: Font;
  /** The height of the em. */
  readonly size: number;
  /** Where the baseline starts. */
  readonly origin: Point;
  /** The text that the glyphs show, in the order that it is read. */
  readonly text: string;
  /** Whether the text reads from right to left. */
  readonly rightToLeft: boolean;
  /** Four numbers a glyph, from left to right: its id, its x and y from the origin, and its offset in `text`. */
  readonly glyphs: Float64Array;
  /** The number of glyphs. */
  readonly count: number;
}

/** A run whose font may be only outlines, as a PDF's is. */
export interface RecordedRun extends Omit<GlyphRun, "font"> {
  readonly font: RecordedFont;
  /** Holds its ink, where the font does not know its own bounds. */
  readonly ink?: Rect;
}

/** Commands that were written elsewhere, for this recording. They assume no state. */
export interface Batch extends InkUse {
  readonly words: Float64Array;
  readonly box: Rect | undefined;
  readonly workload: Omit<Workload, "shaded">;
  /** In force after them, and at most among them. Their writer closes them. */
  readonly clips: number;
  readonly maxClips: number;
  readonly blends: boolean;
}

/** An image of one bit is painted by its edges, at about this share of what as many shaded pixels cost. */
const BITS_SHARE = 1 / 32;
const KEPT_WORDS = 2 ** 20;
/** One page may be painted while the last is given its header. */
const KEPT_BUFFERS = 2;
/** Past this size, a buffer is not doubled and copied again, but reserved at once. Unwritten memory costs nothing. */
const MAX_DOUBLED_WORDS = 2 ** 21;
const RESERVED_WORDS = 2 ** 27;
/** A large picture is often nearly all of its page. With only this much room after it, it needs no second copy. */
const SPARE_WORDS = 2 ** 14;
const STEP_WORDS = 2 ** 17;

let lastId = 0;
/** The buffers of spent recorders, so that each page need not grow its own. */
const spareWords: Float64Array[] = [];

export function nextRecordingId(): number {
  return ++lastId;
}

class Table<T> {
  readonly items: T[] = [];
  readonly #places = new Map<T, number>();
  #last = 0;

  placeOf(item: T): number {
    if (this.items[this.#last] === item) return this.#last;
    let place = this.#places.get(item);
    if (place === undefined) {
      place = this.items.push(item) - 1;
      this.#places.set(item, place);
    }
    this.#last = place;
    return this.#last;
  }
}

export class Recorder {
  // The state that the next command is painted in. It is written out only when a command needs it.
  transform: Transform = Transform.identity;
  style: Style = DEFAULT_STYLE;
  readonly inks: InkTally = new InkTally();

  /** A Printer's page is painted from outside its job. */
  readonly #limits = jobLimits();
  #words: Float64Array = spareWords.pop() ?? new Float64Array(1024);
  #length = 0;
  #writtenTransform: Transform | undefined = Transform.identity;
  #writtenStyle: Style | undefined = DEFAULT_STYLE;
  #writtenPaint: Paint | undefined;
  #writtenLine: LineStyle | undefined;
  readonly #fonts = new Table<RecordedFont>();
  readonly #images = new Table<Image>();
  readonly #pictures = new Table<Recording>();
  readonly #documents = new Table<EmbeddedDocument>();
  readonly #texts: string[] = [];
  readonly #warnings = new Map<string, Warning>();
  readonly #workload: Workload = { glyphs: 0, outlines: 0, shaded: 0 };
  /** For a layer, where its command starts. */
  readonly #open: ("clip" | number)[] = [];
  #clips = 0;
  #maxClips = 0;
  #hasCosmeticPens = false;
  #hasMarks = false;
  #hasBarcodes = false;
  #layers = 0;
  #depth = 0;
  /** Where the last command that blends starts. */
  #lastBlend = -1;
  #lastOverprint = -1;
  /** Left, top, right and bottom: of the command in hand, then of all the ink. */
  readonly #edges = Float64Array.of(0, 0, 0, 0, Infinity, Infinity, -Infinity, -Infinity);

  /** How many layers are open. */
  get layers(): number {
    return this.#layers;
  }

  /** Where the next command will start, in words. */
  get offset(): number {
    return this.#length;
  }

  get isEmpty(): boolean {
    return this.#length === 0;
  }

  /** Refuses work whose size is known, before any of it is done. */
  checkRoom(words: number): void {
    if ((this.#length + words) * 8 > this.#limits.pageBytes) {
      throw limitError("pageBytes", "A page's commands take more bytes");
    }
  }

  warn(warning: Warning): void {
    this.#warnings.set(warning.message, warning);
  }

  fill(data: ArrayLike<number>, paint: Paint, rule: FillRule, shape: Shape): void {
    if (data.length === 0) return;
    this.#measurePath(data);
    this.#place(0, 0);
    this.#usePaint(paint);
    this.#putPath(Op.Fill, data, rule, shape);
  }

  stroke(data: ArrayLike<number>, paint: Paint, line: LineStyle, shape: Shape): void {
    if (data.length === 0) return;
    const hasMiters = line.join === "miter" && data.length > 6 && shape !== "lines" && shape !== "points";
    const reach = line.width / 2 * Math.max(hasMiters ? line.miterLimit : 1, line.cap === "square" ? Math.SQRT2 : 1);
    this.#measurePath(data);
    this.#place(line.cosmetic ? 0 : reach, line.cosmetic ? reach : 0);
    this.#usePaint(paint);
    if (!this.#writtenLine || !isSameLine(line, this.#writtenLine)) this.#put(Op.Pen, penFields(line));
    this.#writtenLine = line;
    this.#hasCosmeticPens ||= line.cosmetic;
    this.#putPath(Op.Stroke, data, "nonzero", shape);
  }

  /** The transform says how large a module is. */
  barcode({ columns, rows, data }: Modules, paint: Paint): void {
    this.#edges.set([0, 0, columns, rows || 1]);
    this.#place(0, 0);
    this.#usePaint(paint);
    const at = this.#beginInk(Op.Barcode, BarcodeField.Data + data.length);
    this.#words[at + BarcodeField.Columns] = columns;
    this.#words[at + BarcodeField.Rows] = rows;
    this.#words.set(data, at + BarcodeField.Data);
    this.#workload.outlines += data.length / 4;
    this.#hasBarcodes = true;
  }

  text(run: RecordedRun, paint: Paint): void {
    const { glyphs, size, origin } = run;
    const length = run.count * GlyphField.End;
    if (length === 0) return;
    const edges = this.#edges;
    measureOrigins(glyphs, length, edges);
    // Fonts misstate their bounds, so the box is never less than the em.
    const bounds = run.ink ? EMPTY_RECT : glyphsOf(run.font).bounds;
    edges[0] = origin.x + edges[0] + Math.min(-0.5, bounds.x) * size;
    edges[1] = origin.y + edges[1] + Math.min(-1, bounds.y) * size;
    edges[2] = origin.x + edges[2] + Math.max(1.5, bounds.x + bounds.width) * size;
    edges[3] = origin.y + edges[3] + Math.max(0.5, bounds.y + bounds.height) * size;
    if (run.ink) widenTo(edges, 0, run.ink);
    this.#place(0, 0);
    this.#usePaint(paint);
    const at = this.#beginInk(Op.Text, TextField.Glyphs + length);
    const words = this.#words;
    words[at + TextField.Font] = this.#fonts.placeOf(run.font);
    words[at + TextField.Size] = size;
    words[at + TextField.X] = origin.x;
    words[at + TextField.Y] = origin.y;
    words[at + TextField.Source] = this.#texts.push(run.text) - 1;
    words[at + TextField.RightToLeft] = run.rightToLeft ? 1 : 0;
    copyWords(glyphs, length, words, at + TextField.Glyphs);
    const { a, b } = this.transform;
    this.#workload.glyphs += run.count * Math.min(MAX_PAGE, size * (Math.abs(a) + Math.abs(b)));
  }

  /** `source` is in the image's pixels, and lies within it. */
  image(target: Rect, image: Image, source: Rect): void {
    const at = this.#beginShaded(Op.Image, ImageField.End, target, contentOf(image).kind === "bits" ? BITS_SHARE : 1);
    const words = this.#words;
    words[at + ImageField.Image] = this.#placeOfImage(image);
    words.set([target.x, target.y, target.width, target.height], at + ImageField.Target);
    words.set([source.x, source.y, source.width, source.height], at + ImageField.Source);
  }

  /** The page lies between the origin and `size`. */
  embeddedPage(document: EmbeddedDocument, page: number, size: Size): void {
    const at = this.#beginShaded(Op.EmbeddedPage, EmbeddedField.End, { x: 0, y: 0, ...size });
    this.#words.set([this.#documents.placeOf(document), page, size.width, size.height], at + EmbeddedField.Document);
  }

  mark({ kind, area, text, detail }: Mark): void {
    const edges = this.#edges;
    edges[0] = area.x;
    edges[1] = area.y;
    edges[2] = area.x + area.width;
    edges[3] = area.y + area.height;
    this.#place(0, 0);
    const at = this.#beginInk(Op.Mark, MarkField.End);
    const words = this.#words;
    words[at + MarkField.Kind] = MARK_KINDS.indexOf(kind);
    words[at + MarkField.Text] = this.#texts.push(text) - 1;
    words[at + MarkField.Detail] = this.#texts.push(detail) - 1;
    words[at + MarkField.Area] = area.x;
    words[at + MarkField.Area + 1] = area.y;
    words[at + MarkField.Area + 2] = area.width;
    words[at + MarkField.Area + 3] = area.height;
    this.#hasMarks = true;
  }

  /** Says what the ink from here on belongs to. */
  tag(element: string, alternative = ""): void {
    this.mark({ kind: "tag", area: EMPTY_RECT, text: element, detail: alternative });
  }

  pushClip(data: ArrayLike<number>, rule: FillRule, shape: Shape): void {
    this.#reachClips(this.#clips + 1);
    if (data.length === 0) this.#edges.fill(0, 0, 4);
    else this.#measurePath(data);
    this.#place(0, 0);
    this.#putPath(Op.PushClip, data, rule, shape);
    this.#open.push("clip");
    this.#clips++;
  }

  popClip(): void {
    this.#put(Op.PopClip, []);
    this.#open.pop();
    this.#clips--;
  }

  beginLayer(opacity: number, blendMode: BlendMode, traits: LayerTraits = {}): void {
    const { seesBackdrop, asPixels, blendSpace = "auto" } = traits;
    this.inks.blendsInInks ||= blendSpace === "inks" && (opacity < 1 || blendMode !== "normal");
    this.#reachDepth(this.#layers + 1);
    if (blendMode !== "normal") this.#lastBlend = this.#length;
    this.#open.push(this.#length);
    const flags = (seesBackdrop ? LayerFlag.SeesBackdrop : 0) | (asPixels ? LayerFlag.AsPixels : 0) |
      BLEND_SPACES.indexOf(blendSpace) * LayerFlag.BlendSpace;
    this.#put(Op.BeginLayer, [opacity, BLEND_MODES.indexOf(blendMode), flags]);
    this.#layers++;
  }

  beginMask({ kind, transfer = [] }: MaskStyle): void {
    this.#put(Op.BeginMask, [RECORDED_MASK_KINDS.indexOf(kind), ...Array.from(transfer)]);
  }

  endLayer(): void {
    const start = this.#open.pop() as number;
    // Where nothing blends the backdrop makes no difference, and more formats can keep such a layer as vectors.
    if (Math.max(this.#lastBlend, this.#lastOverprint) < start) {
      this.#words[start + LayerField.Flags] &= ~LayerFlag.SeesBackdrop;
    }
    this.#put(Op.EndLayer, []);
    this.#layers--;
  }

  /** For commands that are written elsewhere. */
  placeOfFont(font: RecordedFont): number {
    return this.#fonts.placeOf(font);
  }

  placeOfText(text: string): number {
    return this.#texts.push(text) - 1;
  }

  adopt(batch: Batch): void {
    const { words, box, workload, clips, maxClips, blends } = batch;
    this.#reachClips(maxClips);
    const at = this.#begin(words[0], words.length);
    this.#words.set(words, at);
    if (box) widenTo(this.#edges, 4, box);
    this.#workload.glyphs += workload.glyphs;
    this.#workload.outlines += workload.outlines;
    this.#clips = clips;
    if (blends) this.#lastBlend = at;
    if (batch.overprints) this.#lastOverprint = at;
    this.inks.add(batch);
    this.#forgetWritten();
  }

  /** Adds a whole recording under the current transform and hints, at the speed of a copy. It has no cosmetic pens. */
  append(recording: Recording): void {
    for (const _ of this.#appendInSteps(recording)) continue;
  }

  /** As `append`, but other jobs go on meanwhile. */
  async appendInTurns(recording: Recording): Promise<void> {
    for (const _ of this.#appendInSteps(recording)) await yieldIfBusy();
  }

  *#appendInSteps(recording: Recording): Generator<void> {
    const { words, box, workload } = recording;
    if (words.length === 0) return;
    const { transform, style } = this;
    this.#reachDepth(this.#layers + recording.depth);
    this.#reachClips(this.#clips + recording.clips);
    this.style = { ...style, opacity: 1, blendMode: "normal", overprint: "none", blendSpace: "auto" };
    this.#edges.set([box.x, box.y, box.x + box.width, box.y + box.height]);
    this.#place(0, 0);
    this.style = style;
    this.#addToBox();

    const at = this.#begin(words[0], words.length);
    for (let from = 0; from < words.length; from += STEP_WORDS) {
      if (from > 0) yield;
      this.#words.set(words.subarray(from, from + STEP_WORDS), at + from);
    }
    const move = {
      transform,
      hints: style,
      fonts: recording.fonts.map((font) => this.#fonts.placeOf(font)),
      images: recording.images.map((image) => this.#images.placeOf(image)),
      pictures: recording.pictures.map((picture) => this.#pictures.placeOf(picture)),
      documents: recording.documents.map((document) => this.#documents.placeOf(document)),
      spots: this.inks.add(recording),
      firstText: this.#texts.length,
    };
    // What comes first is in the state that a page starts in.
    const isInPlace = at === 0 && keepsPlaces(move);
    for (let next = at; !isInPlace && next < this.#length;) {
      if (next > at) yield;
      next = relocate(this.#words, next, Math.min(this.#length, next + STEP_WORDS), move);
    }
    for (const text of recording.texts) this.#texts.push(text);

    const scale = Math.sqrt(Math.abs(transform.a * transform.d - transform.b * transform.c));
    this.#workload.glyphs += workload.glyphs * scale;
    this.#workload.outlines += workload.outlines * scale;
    this.#workload.shaded += workload.shaded * scale * scale;
    if (recording.blends) this.#lastBlend = at;
    if (recording.overprints) this.#lastOverprint = at;
    this.#hasMarks ||= recording.hasMarks;
    this.#hasBarcodes ||= recording.hasBarcodes;
    this.#forgetWritten();
  }

  #forgetWritten(): void {
    this.#writtenTransform = undefined;
    this.#writtenStyle = undefined;
    this.#writtenPaint = undefined;
    this.#writtenLine = undefined;
  }

  /** Runs some recording, then closes the clips and layers that it left open, even if it failed. */
  within(record: () => void): void {
    const open = this.#open.length;
    try {
      record();
    } finally {
      this.#closeTo(open);
    }
  }

  /** Closes whatever is open, and gives the recording. The recorder is spent. */
  finish(): Recording {
    this.#closeTo(0);
    const isSnug = this.#length > KEPT_WORDS && this.#words.length - this.#length <= SPARE_WORDS;
    const words = isSnug ? this.#words.subarray(0, this.#length) : this.#words.slice(0, this.#length);
    const [left, top, right, bottom] = this.#edges.subarray(4);
    if (this.#words.length <= KEPT_WORDS && spareWords.length < KEPT_BUFFERS) spareWords.push(this.#words);
    if (this.#words.length > KEPT_WORDS && !isSnug) free(this.#words);
    this.#words = new Float64Array(0);
    const { spots, hasInks, overprints, blendsInInks, outputIntent } = this.inks;
    return {
      id: nextRecordingId(),
      words,
      fonts: this.#fonts.items,
      images: this.#images.items,
      pictures: this.#pictures.items,
      documents: this.#documents.items,
      texts: this.#texts,
      spots,
      hasInks,
      overprints,
      blendsInInks,
      outputIntent,
      box: left <= right ? rectFromEdges(left, top, right, bottom) : EMPTY_RECT,
      workload: this.#workload,
      blends: this.#lastBlend >= 0,
      clips: this.#maxClips,
      hasCosmeticPens: this.#hasCosmeticPens,
      hasMarks: this.#hasMarks,
      hasBarcodes: this.#hasBarcodes,
      depth: this.#depth,
      warnings: [...this.#warnings.values()],
    };
  }

  #closeTo(open: number): void {
    while (this.#open.length > open) {
      if (this.#open.at(-1) === "clip") this.popClip();
      else this.endLayer();
    }
  }

  #reachClips(clips: number): void {
    if (clips > this.#limits.clips) throw limitError("clips", `${clips} clips are in force at once`);
    this.#maxClips = Math.max(this.#maxClips, clips);
  }

  #reachDepth(depth: number): void {
    if (depth > this.#limits.nesting) {
      throw limitError("nesting", `Layers and picture brushes are nested ${depth} deep`);
    }
    this.#depth = Math.max(this.#depth, depth);
  }

  #measurePath(data: ArrayLike<number>): void {
    let left = Infinity;
    let top = Infinity;
    let right = -Infinity;
    let bottom = -Infinity;
    let segments = 0;
    for (let at = 0; at < data.length; segments++) {
      const verb = data[at++];
      for (const end = at + (verb === CUBIC ? 6 : verb === CLOSE ? 0 : 2); at < end; at += 2) {
        const x = data[at];
        const y = data[at + 1];
        if (x < left) left = x;
        if (x > right) right = x;
        if (y < top) top = y;
        if (y > bottom) bottom = y;
      }
    }
    if (segments > this.#limits.pathSegments) throw limitError("pathSegments", `A path has ${segments} segments`);
    const edges = this.#edges;
    edges[0] = left;
    edges[1] = top;
    edges[2] = right;
    edges[3] = bottom;
  }

  /** Takes the box in hand onto the page, widened before and after the transform, and writes the state. */
  #place(before: number, after: number): void {
    const edges = this.#edges;
    const { a, b, c, d, e, f } = this.transform;
    const u = (edges[0] + edges[2]) / 2;
    const halfWidth = (edges[2] - edges[0]) / 2 + before;
    const v = (edges[1] + edges[3]) / 2;
    const halfHeight = (edges[3] - edges[1]) / 2 + before;
    const x = a * u + c * v + e;
    const reachX = Math.abs(a) * halfWidth + Math.abs(c) * halfHeight + after;
    const y = b * u + d * v + f;
    const reachY = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight + after;
    const farthest = Math.max(Math.abs(x) + reachX, Math.abs(y) + reachY);
    if (!(farthest <= MAX_DISTANCE)) {
      const message = `A shape reaches ${farthest.toPrecision(3)} points from the page, too far to place exactly. ` +
        "Keep it within 1e12 points.";
      throw new ArgumentError("invalid-geometry", message);
    }
    edges[0] = x - reachX;
    edges[1] = y - reachY;
    edges[2] = x + reachX;
    edges[3] = y + reachY;

    if (this.transform !== this.#writtenTransform && !this.#writtenTransform?.equals(this.transform)) {
      this.#put(Op.Transform, this.transform.toArray());
    }
    this.#writtenTransform = this.transform;
    if (this.style !== this.#writtenStyle && !isSameStyle(this.style, this.#writtenStyle)) {
      const { opacity, blendMode, overprint, blendSpace } = this.style;
      this.#put(Op.Style, styleFields(this.style));
      this.inks.overprints ||= overprint !== "none";
      this.inks.blendsInInks ||= blendSpace === "inks" && (opacity < 1 || blendMode !== "normal");
    }
    if (this.style.blendMode !== "normal") this.#lastBlend = this.#length;
    if (this.style.overprint !== "none") this.#lastOverprint = this.#length;
    this.#writtenStyle = this.style;
  }

  #usePaint(paint: Paint): void {
    if (paint.type !== "solid") this.#addShadedArea();
    if (paint === this.#writtenPaint) return;
    let resource = 0;
    if (paint.type === "image") resource = this.#placeOfImage(paint.image);
    else if (paint.type === "picture") {
      this.#reachDepth(this.#layers + paint.picture.depth + 1);
      resource = this.#pictures.placeOf(paint.picture);
      this.inks.add(paint.picture);
      if (paint.picture.overprints) this.#lastOverprint = this.#length;
      for (const warning of paint.picture.warnings) this.warn(warning);
    }
    this.#put(Op.Brush, brushFields(paint, resource, this.inks.numberOf));
    this.#writtenPaint = paint;
  }

  #placeOfImage(image: Image): number {
    const warning = leftOutWarning(contentOf(image));
    if (warning) this.warn(warning);
    colorantsOf(contentOf(image))?.forEach(this.inks.numberOf);
    return this.#images.placeOf(image);
  }

  #addShadedArea(share = 1): void {
    const [left, top, right, bottom] = this.#edges;
    this.#workload.shaded += share * Math.min(MAX_PAGE, right - left) * Math.min(MAX_PAGE, bottom - top);
  }

  #beginShaded(op: Op, length: number, area: Rect, share = 1): number {
    this.#edges.set([area.x, area.y, area.x + area.width, area.y + area.height]);
    this.#place(0, 0);
    this.#addShadedArea(share);
    return this.#beginInk(op, length);
  }

  #putPath(op: Op, data: ArrayLike<number>, rule: FillRule, shape: Shape): void {
    const at = this.#beginInk(op, PathField.Data + data.length);
    const words = this.#words;
    const edges = this.#edges;
    words[at + PathField.Rule] = rule === "evenodd" ? 1 : 0;
    words[at + PathField.Shape] = SHAPES.indexOf(shape);
    for (let index = 0, to = at + PathField.Data; index < data.length; index++) words[to + index] = data[index];
    this.#workload.outlines += Math.min(MAX_PAGE, edges[2] - edges[0] + edges[3] - edges[1]) + data.length / 4;
  }

  /** Starts a command that has the box in hand. */
  #beginInk(op: Op, length: number): number {
    const at = this.#begin(op, length);
    const words = this.#words;
    const edges = this.#edges;
    for (let side = 0; side < 4; side++) words[at + BoxField.Left + side] = edges[side];
    if (TRAITS[op].isInk) this.#addToBox();
    return at;
  }

  #addToBox(): void {
    const edges = this.#edges;
    if (edges[0] < edges[4]) edges[4] = edges[0];
    if (edges[1] < edges[5]) edges[5] = edges[1];
    if (edges[2] > edges[6]) edges[6] = edges[2];
    if (edges[3] > edges[7]) edges[7] = edges[3];
  }

  #put(op: Op, fields: readonly number[]): void {
    const at = this.#begin(op, CommandField.Fields + fields.length) + CommandField.Fields;
    const words = this.#words;
    for (let index = 0; index < fields.length; index++) words[at + index] = fields[index];
  }

  #grow(more: number): void {
    this.checkRoom(more);
    const doubled = Math.max(this.#length + more, 2 * this.#words.length);
    const roomy = doubled > MAX_DOUBLED_WORDS ? Math.max(doubled, RESERVED_WORDS) : doubled;
    const size = more > Math.max(KEPT_WORDS, this.#length) ? this.#length + more + SPARE_WORDS : roomy;
    const grown = new Float64Array(Math.min(this.#limits.pageBytes / 8, size));
    grown.set(this.#words.subarray(0, this.#length));
    this.#words = grown;
  }

  #begin(op: Op, length: number): number {
    const at = this.#length;
    if (at + length > this.#words.length) this.#grow(length);
    this.#words[at] = op;
    this.#words[at + CommandField.Length] = length;
    this.#length = at + length;
    return at;
  }
}

function widenTo(edges: Float64Array, at: number, { x, y, width, height }: Rect): void {
  edges[at] = Math.min(edges[at], x);
  edges[at + 1] = Math.min(edges[at + 1], y);
  edges[at + 2] = Math.max(edges[at + 2], x + width);
  edges[at + 3] = Math.max(edges[at + 3], y + height);
}

function isSameStyle(a: Style, b: Style | undefined): boolean {
  return a.opacity === b?.opacity && a.blendMode === b.blendMode && a.antialias === b.antialias && a.snap === b.snap &&
    a.smoothImages === b.smoothImages && a.overprint === b.overprint && a.blendSpace === b.blendSpace;
}

function isSameLine(a: LineStyle, b: LineStyle): boolean {
  return a.width === b.width && a.cap === b.cap && a.join === b.join && a.miterLimit === b.miterLimit &&
    a.cosmetic === b.cosmetic && a.dashOffset === b.dashOffset && a.dash === b.dash;
}
