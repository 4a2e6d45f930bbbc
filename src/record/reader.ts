// Steps through a recording, and keeps track of its state.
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
  MaskField,
  Op,
  PathField,
  TextField,
} from "../../assembly/layout.ts";
import { type FillRule, Path, visitData } from "../base/geometry/path.ts";
import { type Rect, rectFromEdges, type Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { type StateOp, TRAITS, unknownCommand } from "./commands.ts";
import type { Image } from "../image/image.ts";
import { type Mark, MARK_KINDS } from "./marks.ts";
import { readBrush, readPen, readRect, readStyle, readTransform } from "./paint-words.ts";
import { type RecordedRun, Recorder } from "./recorder.ts";
import type { EmbeddedDocument, Paint, Recording, Resources } from "./recording.ts";
import {
  BLEND_MODES,
  BLEND_SPACES,
  type BlendMode,
  DEFAULT_STYLE,
  FILL_RULES,
  type LayerTraits,
  type LineStyle,
  type MaskStyle,
  type Modules,
  RECORDED_MASK_KINDS,
  type Shape,
  SHAPES,
  type Style,
} from "./values.ts";

export { Op };

export class Reader {
  // Each of these is replaced when it changes, and never altered.
  transform: Transform = Transform.identity;
  style: Style = DEFAULT_STYLE;
  paint!: Paint;
  line!: LineStyle;
  /** The current command. Those that only set state are never current. */
  op!: Exclude<Op, StateOp>;

  readonly #source: Resources & Pick<Recording, "words">;
  readonly #words: Float64Array;
  readonly #buffer: ArrayBufferLike;
  readonly #byteOffset: number;
  #at = 0;
  #end = 0;

  constructor(source: Resources & Pick<Recording, "words">) {
    this.#source = source;
    this.#words = source.words;
    this.#buffer = source.words.buffer;
    this.#byteOffset = source.words.byteOffset;
  }

  /** Moves to the next command, and says whether there is one. */
  next(): boolean {
    const words = this.#words;
    while (this.#end < words.length) {
      const at = this.#end;
      this.#at = at;
      const op = words[at];
      this.#end = at + words[at + CommandField.Length];
      if (op === Op.Transform) this.transform = readTransform(words, at + CommandField.Fields);
      else if (op === Op.Style) this.style = readStyle(words, at);
      else if (op === Op.Brush) this.paint = readBrush(words, at, this.#source);
      else if (op === Op.Pen) this.line = readPen(words, at);
      else {
        this.op = op;
        return true;
      }
    }
    return false;
  }

  /** A reader at the same place, which moves on its own. */
  fork(): Reader {
    const fork = Object.assign(new Reader(this.#source), this);
    fork.#at = this.#at;
    fork.#end = this.#end;
    return fork;
  }

  /** Where the command starts, in words. */
  get offset(): number {
    return this.#at;
  }

  /** Whether the command puts ink on the page. */
  get isInk(): boolean {
    return TRAITS[this.op].isInk;
  }

  /** Whether it paints in white, or in a clear colour, and so leaves blank paper blank. */
  get isBlank(): boolean {
    if (!this.usesPaint || this.paint.type !== "solid") return false;
    const { red, green, blue, alpha, inks } = this.paint.color;
    return alpha === 0 || (inks ? inks.every(({ tint }) => tint === 0) : red + green + blue === 3);
  }

  /** Whether the command stands for a page of a PDF that has not been interpreted. */
  get isPdfPage(): boolean {
    return this.op === Op.EmbeddedPage && this.embedded.document.provider === "pdf";
  }

  /** Whether the command is painted with the current brush. */
  get usesPaint(): boolean {
    return TRAITS[this.op].usesPaint;
  }

  /** Holds the command's ink or clip, in the picture's coordinates, often with room to spare. */
  get box(): Rect {
    const words = this.#words;
    const at = this.#at + BoxField.Left;
    return rectFromEdges(words[at], words[at + 1], words[at + 2], words[at + 3]);
  }

  get pathData(): Float64Array {
    return this.#words.subarray(this.#at + PathField.Data, this.#end);
  }

  get path(): Path {
    const path = new Path();
    visitData(this.#words, this.#at + PathField.Data, this.#end, path);
    return path;
  }

  get fillRule(): FillRule {
    return this.op === Op.Barcode ? "nonzero" : FILL_RULES[this.#field(PathField.Rule)];
  }

  get shape(): Shape {
    return this.op === Op.Barcode ? "path" : SHAPES[this.#field(PathField.Shape)];
  }

  get modules(): Modules {
    return { columns: this.#field(BarcodeField.Columns), rows: this.#field(BarcodeField.Rows), data: this.pathData };
  }

  get run(): RecordedRun {
    // A table has a run for each cell, and `subarray` is slower than this.
    const start = this.#at + TextField.Glyphs;
    const glyphs = new Float64Array(this.#buffer, this.#byteOffset + 8 * start, this.#end - start);
    return {
      font: this.#source.fonts[this.#field(TextField.Font)],
      size: this.#field(TextField.Size),
      origin: { x: this.#field(TextField.X), y: this.#field(TextField.Y) },
      text: this.#source.texts[this.#field(TextField.Source)],
      rightToLeft: this.#field(TextField.RightToLeft) === 1,
      glyphs,
      count: glyphs.length / GlyphField.End,
    };
  }

  get image(): { image: Image; target: Rect; source: Rect } {
    return {
      image: this.#source.images[this.#field(ImageField.Image)],
      target: readRect(this.#words, this.#at + ImageField.Target),
      source: readRect(this.#words, this.#at + ImageField.Source),
    };
  }

  get embedded(): { document: EmbeddedDocument; page: number; size: Size } {
    return {
      document: this.#source.documents[this.#field(EmbeddedField.Document)],
      page: this.#field(EmbeddedField.Page),
      size: { width: this.#field(EmbeddedField.Width), height: this.#field(EmbeddedField.Height) },
    };
  }

  get layer(): { opacity: number; blendMode: BlendMode } & Required<LayerTraits> {
    return {
      opacity: this.#field(LayerField.Opacity),
      blendMode: BLEND_MODES[this.#field(LayerField.Blend)],
      seesBackdrop: (this.#field(LayerField.Flags) & LayerFlag.SeesBackdrop) !== 0,
      asPixels: (this.#field(LayerField.Flags) & LayerFlag.AsPixels) !== 0,
      blendSpace: BLEND_SPACES[Math.floor(this.#field(LayerField.Flags) / LayerFlag.BlendSpace)],
    };
  }

  get mask(): MaskStyle {
    const levels = this.#field(CommandField.Length) - MaskField.Transfer;
    const transfer = Array.from({ length: levels }, (_, level) => this.#field(MaskField.Transfer + level));
    return { kind: RECORDED_MASK_KINDS[this.#field(MaskField.Kind)], transfer: levels > 0 ? transfer : undefined };
  }

  get mark(): Mark {
    const { texts } = this.#source;
    return {
      kind: MARK_KINDS[this.#field(MarkField.Kind)],
      area: readRect(this.#words, this.#at + MarkField.Area),
      text: texts[this.#field(MarkField.Text)],
      detail: texts[this.#field(MarkField.Detail)],
    };
  }

  /** Records the current command, in whatever state the recorder is in. */
  copyTo(recorder: Recorder): void {
    switch (this.op) {
      case Op.Fill:
        return recorder.fill(this.pathData, this.paint, this.fillRule, this.shape);
      case Op.Stroke:
        return recorder.stroke(this.pathData, this.paint, this.line, this.shape);
      case Op.Barcode:
        return recorder.barcode(this.modules, this.paint);
      case Op.Text:
        return recorder.text(this.run, this.paint);
      case Op.Image: {
        const { target, image, source } = this.image;
        return recorder.image(target, image, source);
      }
      case Op.EmbeddedPage: {
        const { document, page, size } = this.embedded;
        return recorder.embeddedPage(document, page, size);
      }
      case Op.PushClip:
        return recorder.pushClip(this.pathData, this.fillRule, this.shape);
      case Op.PopClip:
        return recorder.popClip();
      case Op.BeginLayer: {
        const { opacity, blendMode, ...traits } = this.layer;
        return recorder.beginLayer(opacity, blendMode, traits);
      }
      case Op.BeginMask:
        return recorder.beginMask(this.mask);
      case Op.EndLayer:
        return recorder.endLayer();
      case Op.Mark:
        return recorder.mark(this.mark);
      default:
        return unknownCommand(this.op);
    }
  }

  #field(field: number): number {
    return this.#words[this.#at + field];
  }
}

/** Records a whole recording again under a transform. Hints that it leaves to the device come from `hints`. */
export function replay(
  source: Resources & Pick<Recording, "words" | "outputIntent">,
  recorder: Recorder,
  outer: Transform = Transform.identity,
  hints: Style = DEFAULT_STYLE,
): void {
  recorder.inks.outputIntent ??= source.outputIntent;
  recorder.within(() => {
    let transform;
    let style;
    for (const reader = new Reader(source); reader.next();) {
      if (reader.transform !== transform) {
        transform = reader.transform;
        recorder.transform = outer.multiply(transform);
      }
      if (reader.style !== style) {
        style = reader.style;
        recorder.style = inherit(style, hints);
      }
      reader.copyTo(recorder);
    }
  });
}

/** One recording painted over another. */
export function overlay(under: Recording, over: Recording): Recording {
  if (over.words.length === 0) return under;
  const recorder = new Recorder();
  for (const recording of [under, over]) {
    replay(recording, recorder);
    for (const warning of recording.warnings) recorder.warn(warning);
  }
  return recorder.finish();
}

function inherit(style: Style, hints: Style): Style {
  return {
    ...style,
    antialias: style.antialias === "auto" ? hints.antialias : style.antialias,
    snap: style.snap === "auto" ? hints.snap : style.snap,
    smoothImages: style.smoothImages === "auto" ? hints.smoothImages : style.smoothImages,
  };
}
