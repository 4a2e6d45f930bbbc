// Replays a recording on a paint engine. Each command goes the first of these ways that the engine allows:
//
//   as it is, or as outlines       vectors.ts
//   as an image with alpha         in its place among the others
//   as a patch                     an opaque image of the finished page, over everything else
import { Path } from "../../base/geometry/path.ts";
import { contains, EMPTY_RECT, inflate, intersect, isEmpty, type Rect, unite } from "../../base/geometry/rect.ts";
import { Region } from "../../base/geometry/region.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { Unsupported } from "../../pdf/problems.ts";
import { unknownCommand } from "../../record/commands.ts";
import type { Image } from "../../image/image.ts";
import { Op, Reader, replay } from "../../record/reader.ts";
import { Recorder } from "../../record/recorder.ts";
import { hasPdfPages, type Paint as RecordedPaint, type Recording } from "../../record/recording.ts";
import { type BlendMode, DEFAULT_STYLE, isUnbounded, type MaskKind } from "../../record/values.ts";
import { exactBox } from "../../raster/bounds.ts";
import { type Picture, pictureOf } from "../picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { Abilities } from "./abilities.ts";
import { POINT_REACH, withoutHidden } from "./cut.ts";
import type { Drawn, MarkTaker, Paint, PaintEngine } from "./engine.ts";
import { type Recoloring, TO_GRAY, toCmyk } from "./recolor.ts";
import { loadPress } from "../../raster/renderer.ts";
import { changesLook, isTiled } from "./overprint.ts";
import { cutOut, Patches, type Piece, type PixelGrid } from "./pixels.ts";
import { type ClippedPdfPage, clipRegion } from "./placed-pages.ts";
import { isUnturned, VectorOutput } from "./vectors.ts";
import { Rasterizer } from "../rasterizer.ts";
import { TRANSPARENT } from "../../base/color/color.ts";

export interface PlayOptions extends PixelGrid {
  /** Turns every colour grey. */
  readonly gray?: boolean;
  /** Turns every colour in sRGB into CMYK. */
  readonly cmyk?: boolean;
  /** Overprint is drawn as it looks, and not left to the reader. Most printers' readers ignore it. */
  readonly drawsOverprint?: boolean;
}

interface Rendering extends Pick<PixelGrid, "resolution" | "antialias" | "press"> {
  readonly colorMode: string;
  readonly pdfVersion?: string;
  readonly forPrinter?: boolean;
}

/** For a job's settings. */
export function playOptionsFor(settings: Rendering, page: Rect): PlayOptions {
  const { resolution, antialias, press, colorMode, pdfVersion } = settings;
  return {
    page,
    resolution,
    antialias,
    press,
    isForPress: colorMode === "cmyk" || pdfVersion === "x-4",
    gray: colorMode === "gray" || colorMode === "mono",
    cmyk: colorMode === "cmyk",
    drawsOverprint: settings.forPrinter && colorMode !== "cmyk",
  };
}

interface Clip {
  readonly reader: Reader;
  /** Within the clips around it. */
  readonly box: Rect;
  /** It and the clips around it are all upright rectangles, so `box` is the clip itself. */
  readonly isBox: boolean;
}

const COMMANDS_PER_YIELD = 256;
const ONE_PIXEL = { x: 0, y: 0, width: 1, height: 1 };
/** In points. */
const MAX_CLIPPED_PIXEL = 2;
/** The same tile is then the same Picture, which an engine can store once. */
const tilePictures = new WeakMap<Recording, Picture>();

/** Makes an engine's drawing calls. Its `begin` and `end` are left to the caller. */
export async function play(recording: Recording, engine: PaintEngine, options: PlayOptions): Promise<void> {
  const expands = hasPdfPages(recording) && !takesPdfPages(engine, options);
  const whole = expands ? await expand(recording, options) : recording;
  const recoloring = options.cmyk
    ? toCmyk((await loadPress()).Press.of(options.press))
    : options.gray
    ? TO_GRAY
    : undefined;
  await new Player(await withoutHidden(whole, options.page, options.signal), engine, options, recoloring).run();
}

/** Plays the part of a picture that `transform` brings onto the page. It says whether anything in it blends. */
export async function playPicture(
  picture: Picture,
  transform: Transform,
  engine: PaintEngine,
  options: PlayOptions,
): Promise<{ blends: boolean }> {
  const recorder = new Recorder();
  replay(recordingOf(picture), recorder, transform);
  const recording = recorder.finish();
  await play(recording, engine, options);
  return recording;
}

function takesPdfPages(engine: PaintEngine, { gray, cmyk }: PlayOptions): boolean {
  return !gray && !cmyk && engine.drawPdfPage !== undefined;
}

async function expand(recording: Recording, options: PlayOptions): Promise<Recording> {
  const onFallback = (reason: string): void => {
    options.onFallback?.(reason);
    const message = `${reason} It is sent as an image, so its text cannot be searched. A PDF in colour keeps it whole.`;
    options.warn?.({ code: "rasterized-page", message });
  };
  const rasterizer = new Rasterizer({ ...options, onFallback });
  try {
    return await rasterizer.commandsAndTell(recording, { keepsText: true });
  } finally {
    rasterizer.close();
  }
}

class Player {
  readonly #recording: Recording;
  readonly #engine: PaintEngine;
  readonly #options: PlayOptions;
  readonly #can: Abilities;
  readonly #vectors: VectorOutput;
  readonly #patches: Patches;
  readonly #clips: Clip[] = [];
  /** Whether all the ink lies on the page, so that only a clip can hide any. */
  readonly #isOnPage: boolean;
  #lastPaint: readonly [RecordedPaint, Paint] | undefined;

  constructor(
    recording: Recording,
    engine: PaintEngine,
    options: PlayOptions,
    private readonly recoloring?: Recoloring,
  ) {
    this.#recording = recording;
    this.#engine = engine;
    this.#options = options;
    this.#isOnPage = contains(options.page, recording.box);
    this.#can = new Abilities(engine, options.gray || options.drawsOverprint);
    this.#vectors = new VectorOutput(engine, this.#can, options.page, 72 / options.resolution.x);
    this.#patches = new Patches(options);
  }

  async run(): Promise<void> {
    const reader = new Reader(this.#recording);
    for (let count = 1; reader.next(); count++) {
      const drawn = this.#draw(reader);
      if (drawn) await drawn;
      if (count % COMMANDS_PER_YIELD !== 0) continue;
      await yieldIfBusy();
      this.#options.signal?.throwIfAborted();
    }
    for await (const piece of this.#patches.paint(this.#recording, this.#can.overprints)) {
      await this.#drawPiece(piece, "normal");
    }
  }

  #draw(reader: Reader): Drawn {
    const engine = this.#engine;
    switch (reader.op) {
      case Op.Fill:
      case Op.Barcode:
      case Op.Stroke:
      case Op.Text:
      case Op.Image:
      case Op.EmbeddedPage:
        return this.#drawInk(reader);
      case Op.PushClip: {
        const isBox = reader.shape === "rects" && reader.transform.isUpright && (this.#clips.at(-1)?.isBox ?? true);
        this.#clips.push({ reader: reader.fork(), box: this.#visible(exactBox(reader)), isBox });
        return this.#can.clips
          ? engine.pushClip!(reader.path.transformed(reader.transform), reader.fillRule)
          : undefined;
      }
      case Op.PopClip:
        this.#clips.pop();
        return this.#can.clips ? engine.popClip!() : undefined;
      case Op.BeginLayer:
        return this.#beginLayer(reader);
      case Op.BeginMask:
        return engine.beginMask!();
      case Op.EndLayer:
        return engine.endLayer!();
      case Op.Mark:
        return this.#mark(reader);
      default:
        return unknownCommand(reader.op);
    }
  }

  #mark({ mark, box }: Reader): void {
    const engine: PaintEngine & Partial<MarkTaker> = this.#engine;
    if (mark.kind === "tag") return engine.takeMark?.(mark);
    // An anchor is a point.
    const area = this.#visible(mark.kind === "link" ? box : inflate(box, POINT_REACH));
    if (!isEmpty(area)) engine.takeMark?.({ ...mark, area: mark.kind === "link" ? area : box });
  }

  #visible(box: Rect): Rect {
    return intersect(box, this.#clips.at(-1)?.box ?? this.#options.page);
  }

  /** Whether the clips in force are no obstacle to drawing something as it is. */
  #isClipped(box: Rect): boolean {
    const clip = this.#clips.at(-1);
    return !clip || this.#can.clips || (clip.isBox && contains(clip.box, box));
  }

  #drawInk(reader: Reader): Drawn {
    const { style, paint, transform } = reader;
    const can = this.#can;
    if (transform.a * transform.d === transform.b * transform.c) return;
    if (reader.op === Op.Text && paint.type === "solid" && paint.color.alpha === 0 && !can.transparency) {
      return can.hidesText ? this.#vectors.drawText(reader.run, paint, transform, DEFAULT_STYLE) : undefined;
    }
    const isUncut = this.#isOnPage && this.#clips.length === 0;
    if (!isUncut && isEmpty(this.#visible(inflate(reader.box, 1)))) return;
    if ((!can.overprints || isTiled(reader)) && changesLook(reader, this.#recording)) {
      return this.#rasterize(reader, exactBox(reader), "normal", true);
    }
    const isPlain = can.blends(style.blendMode) && (can.transparency || style.opacity === 1) &&
      (isUncut || this.#isClipped(reader.box));
    if (isPlain && reader.isPdfPage && takesPdfPages(this.#engine, this.#options)) return this.#drawPdfPage(reader);
    if (isPlain && reader.op === Op.Image && this.#takesImage(reader)) return this.#drawImage(reader);
    if (isPlain && reader.usesPaint && (can.takesPaint(paint) || this.#takesAsTiledImage(reader))) {
      if (this.recoloring && paint.type === "image") {
        return this.recoloring.image(paint.image).then((image) => this.#vectors.draw(reader, { ...paint, image }));
      }
      return this.#vectors.draw(reader, this.#toEngine(paint));
    }
    return this.#rasterize(reader, reader.op === Op.Text ? exactBox(reader) : reader.box, style.blendMode);
  }

  async #drawPdfPage(reader: Reader): Promise<void> {
    const { page, warn = () => {} } = this.#options;
    const region = this.#clips.reduce((left, clip) => left.intersect(clipRegion(clip.reader)), Region.of(page));
    const clipped: ClippedPdfPage = { ...reader.embedded, region };
    this.#vectors.setState(reader.transform, reader.style);
    try {
      await this.#engine.drawPdfPage!(clipped, warn);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const message = `The crop of a PDF's page runs through ${error.message}, which Platen cannot cut. ` +
        "What shows is sent as an image, so its text cannot be searched.";
      warn({ code: "rasterized-page", message });
      await this.#rasterize(reader, reader.box, reader.style.blendMode);
    }
  }

  #takesAsTiledImage({ op, shape, paint, transform }: Reader): boolean {
    return op === Op.Fill && shape === "rects" && paint.type === "image" && Boolean(this.#engine.drawTiledImage) &&
      isUnturned(paint.transform) && (this.#can.transform || isUnturned(transform)) &&
      this.#can.takesImage(paint.image);
  }

  #toEngine(paint: RecordedPaint): Paint {
    if (this.#lastPaint?.[0] === paint) return this.#lastPaint[1];
    if (paint.type === "picture" && !tilePictures.has(paint.picture)) {
      tilePictures.set(paint.picture, pictureOf({ recording: paint.picture }));
    }
    const given = paint.type === "picture" ? { ...paint, picture: tilePictures.get(paint.picture)! } : paint;
    this.#lastPaint = [paint, this.recoloring?.paint(given) ?? given];
    return this.#lastPaint[1];
  }

  #takesImage(reader: Reader): boolean {
    const { image, source, target } = reader.image;
    const can = this.#can;
    // A part is drawn as the whole under a clip. Where pixels are large, those around it would visibly bleed in.
    const pixel = reader.transform.multiply(Transform.between(source, target)).mapRect(ONE_PIXEL);
    return can.takesImage(image) && (can.transform || isUnturned(reader.transform)) &&
      (isWhole(source, image) || (can.clips && Math.max(pixel.width, pixel.height) <= MAX_CLIPPED_PIXEL));
  }

  async #drawImage(reader: Reader): Promise<void> {
    const { image, target, source } = reader.image;
    const { transform, style } = reader;
    const engine = this.#engine;
    const isCropped = !isWhole(source, image);
    const whole = { x: 0, y: 0, width: image.width, height: image.height };
    const rect = isCropped ? Transform.between(source, target).mapRect(whole) : target;
    if (isCropped) await engine.pushClip!(new Path().addRect(target).transformed(transform), "nonzero");
    this.#vectors.setState(this.#can.transform ? transform : Transform.identity, style);
    await engine.drawImage(
      this.#can.transform ? rect : transform.mapRect(rect),
      await this.recoloring?.image(image) ?? image,
    );
    if (isCropped) await engine.popClip!();
  }

  #beginLayer(reader: Reader): Drawn {
    const { opacity, blendMode, seesBackdrop, asPixels } = reader.layer;
    const can = this.#can;
    let box = EMPTY_RECT;
    let mask: MaskKind | undefined;
    let canBlend = can.blends(blendMode);
    // A layer also sees its backdrop for the sake of overprint that turns out to change nothing.
    let looksBack = false;
    let needsBackdrop = false;
    for (const [inner, depth] of unitAt(reader.fork())) {
      if (inner.op === Op.BeginMask && depth === 1) {
        mask = inner.mask.kind === "alpha" ? "alpha" : "luminance";
        canBlend &&= !inner.mask.transfer;
      } else if (inner.op === Op.BeginLayer) {
        canBlend &&= can.blends(inner.layer.blendMode);
        looksBack ||= inner.layer.seesBackdrop;
        needsBackdrop ||= inner.layer.blendMode !== "normal" && (depth > 0 || seesBackdrop);
      } else if (inner.isInk) {
        // An image that stood in for a shape would erase the backdrop in all of its box, not only under the shape.
        canBlend &&= can.blends(inner.style.blendMode) &&
          (!isUnbounded(inner.style.blendMode) || (can.clips && inner.usesPaint && can.takesPaint(inner.paint)));
        const overprints = changesLook(inner, this.#recording);
        needsBackdrop ||= inner.style.blendMode !== "normal" || overprints;
        canBlend &&= !overprints || (can.overprints && !isTiled(inner));
        if (!mask) box = unite(box, inflate(inner.box, 1));
      }
    }
    canBlend &&= !(looksBack && needsBackdrop);
    if (isUnbounded(blendMode)) box = this.#options.page;
    if (can.layers && !asPixels && canBlend && (can.masks || !mask) && this.#isClipped(box)) {
      return this.#engine.beginLayer!({ opacity, blendMode, mask, bounds: this.#visible(box) });
    }
    return this.#rasterize(reader, box, blendMode, seesBackdrop && needsBackdrop);
  }

  /** Rasterizes the command, or the whole layer, that the reader is at, and leaves the reader at its end. */
  async #rasterize(reader: Reader, box: Rect, blendMode: BlendMode, seesBackdrop = false): Promise<void> {
    const can = this.#can;
    const isInPlace = can.transparency && can.blends(blendMode) && !seesBackdrop;
    const recorder = new Recorder();
    const visible = this.#visible(inflate(box, 1));
    // The image is upright, so its corners would hold what a slanted clip hides.
    if (!can.clips || this.#clips.at(-1)?.isBox === false) {
      for (const clip of this.#clips) copy(clip.reader, recorder);
    }
    let maskDepth = Infinity;
    for (const [inner, depth] of unitAt(reader)) {
      if (inner.op === Op.BeginMask) maskDepth = Math.min(maskDepth, depth);
      else if (depth < maskDepth) maskDepth = Infinity;
      if (inner.op === Op.Text && depth < maskDepth) await this.#keepSearchable(inner, isInPlace);
      if (inner.op === Op.Mark && inner.mark.kind !== "tag") this.#mark(inner);
      if (!isInPlace) continue;
      // The engine applies the outermost blend mode itself, to the image.
      if (depth === 0 && inner.op === Op.BeginLayer) recorder.beginLayer(inner.layer.opacity, "normal");
      else copy(inner, recorder, depth === 0);
    }
    const recording = recorder.finish();
    if (isEmpty(visible)) return;
    if (!isInPlace) return this.#patches.add(visible);
    for await (const piece of cutOut(recording, visible, this.#options, can.overprints)) {
      await this.#drawPiece(piece, blendMode);
    }
  }

  /** Draws rasterized text again where it cannot be seen: clear, or else under a patch. */
  #keepSearchable(reader: Reader, isInPlace: boolean): Drawn {
    if (!this.#vectors.takesAsText(reader.run) || !this.#can.transform || !reader.transform.invert()) return;
    const isClear = isInPlace || this.#can.transparency;
    if (!isClear) this.#patches.add(exactBox(reader));
    const paint = { type: "solid", color: { ...TRANSPARENT, alpha: isClear ? 0 : 1 } } as const;
    return this.#vectors.drawText(reader.run, paint, reader.transform, DEFAULT_STYLE);
  }

  async #drawPiece({ rect, image }: Piece, blendMode: BlendMode): Promise<void> {
    this.#vectors.setState(Transform.identity, { ...DEFAULT_STYLE, blendMode, smoothImages: false });
    await this.#engine.drawImage(rect, await this.recoloring?.image(image) ?? image);
  }
}

/** Steps through the command that a reader is at, or through the whole layer, with the layers open before each. */
function* unitAt(reader: Reader): Generator<[Reader, number]> {
  let depth = 0;
  do {
    yield [reader, depth];
    depth += reader.op === Op.BeginLayer ? 1 : reader.op === Op.EndLayer ? -1 : 0;
  } while (depth > 0 && reader.next());
}

function copy(reader: Reader, recorder: Recorder, asNormal = false): void {
  recorder.transform = reader.transform;
  recorder.style = asNormal ? { ...reader.style, blendMode: "normal" } : reader.style;
  reader.copyTo(recorder);
}

function isWhole(source: Rect, image: Image): boolean {
  return source.width === image.width && source.height === image.height;
}
