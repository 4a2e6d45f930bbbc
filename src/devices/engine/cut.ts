// Takes out of a recording what its clips and its page hide. A vector format would only cover that up, and anyone
// could uncover it.
import { cutPath } from "../../base/geometry/cut-path.ts";
import { contains, inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { cellsUnder, LARGE_PIXEL, Region } from "../../base/geometry/region.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Image } from "../../image/image.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { isLiveUrl, type Mark, UNTAGGED } from "../../record/marks.ts";
import { Op, Reader } from "../../record/reader.ts";
import { type RecordedRun, Recorder } from "../../record/recorder.ts";
import type { Recording } from "../../record/recording.ts";
import { type ImagePaint, isUnbounded } from "../../record/values.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf } from "../../text/glyph-source.ts";
import { ImageCutter } from "./cut-image.ts";
import { clipRegion } from "./placed-pages.ts";

/** Records what is left of a command. */
type Edit = (recorder: Recorder) => void | Promise<void>;

const LEAVE_OUT: Edit = () => {};
const COMMANDS_PER_YIELD = 4096;
/** In points. A device's pixel at a clip's edge may be touched by what lies this far outside. */
const EDGE = 1;
/** In points. An image that loses no more than this on any side was only rounded, and stays as it is. */
const SLIVER = 0.5;
/** In points. A point or a line grows by this much, to have an area that can meet a clip. */
export const POINT_REACH = 1e-3;

/** It gives the same recording if nothing is hidden. The pages of PDFs that show at all are left to their copier. */
export async function withoutHidden(recording: Recording, page: Rect, signal?: AbortSignal): Promise<Recording> {
  const isPlain = recording.clips === 0 && recording.images.length === 0 && contains(page, recording.box);
  if (isPlain) return recording;
  return await edited(recording, await new Survey(page).run(recording, signal));
}

/** As `withoutHidden`, for a recording that is stored with its marks, and so must lose its dead links too. */
export async function forStoring(recording: Recording, page: Rect): Promise<Recording> {
  return await edited(recording, await new Survey(page, true).run(recording));
}

async function edited(recording: Recording, edits: ReadonlyMap<number, Edit>): Promise<Recording> {
  if (edits.size === 0) return recording;
  const recorder = new Recorder();
  const reader = new Reader(recording);
  for (let count = 1; reader.next(); count++) {
    recorder.transform = reader.transform;
    recorder.style = reader.style;
    const edit = edits.get(reader.offset);
    const pending = edit ? edit(recorder) : reader.copyTo(recorder);
    if (pending) await pending;
    if (count % COMMANDS_PER_YIELD === 0) await yieldIfBusy();
  }
  return recorder.finish();
}

class Survey {
  /** By where their commands start. */
  readonly #edits = new Map<number, Edit>();
  readonly #regions: Region[];
  readonly #images = new ImageCutter();
  /** The tag in force, if it describes a figure. */
  #figure: { readonly offset: number; hasLoss: boolean; hasInk: boolean } | undefined;

  constructor(page: Rect, private readonly cutsMarks = false) {
    this.#regions = [Region.of(page)];
  }

  async run(recording: Recording, signal?: AbortSignal): Promise<Map<number, Edit>> {
    const reader = new Reader(recording);
    for (let count = 1; reader.next(); count++) {
      const edit = this.#visit(reader);
      if (edit) this.#edits.set(reader.offset, edit);
      if (this.#figure && reader.isInk) this.#figure[edit === LEAVE_OUT ? "hasLoss" : "hasInk"] = true;
      if (count % COMMANDS_PER_YIELD !== 0) continue;
      await yieldIfBusy();
      signal?.throwIfAborted();
    }
    this.#endFigure();
    return this.#edits;
  }

  #visit(reader: Reader): Edit | undefined {
    const { op } = reader;
    const region = this.#regions.at(-1)!;
    if (op === Op.PopClip) return void this.#regions.pop();
    if (op === Op.PushClip) {
      this.#regions.push(region.intersect(clipRegion(reader)));
      return region.holds(reader.box) ? undefined : cutShape(reader, region);
    }
    if (op === Op.Mark) return this.#visitMark(reader, region);
    if (!reader.isInk) return undefined;
    const { box } = reader;
    // Such a mode also clears what is around its shape.
    if (!region.meets(inflate(box, POINT_REACH))) return isUnbounded(reader.style.blendMode) ? undefined : LEAVE_OUT;
    if (op === Op.Image) return this.#cutImage(reader, region);
    if (reader.usesPaint && reader.paint.type === "image" && op === Op.Fill) {
      return this.#cutBrush(reader, reader.paint, region) ?? cutShape(reader, region);
    }
    if (region.holds(box)) return undefined;
    if (op === Op.Text) return cutText(reader, region);
    return op === Op.Fill || op === Op.Stroke ? cutShape(reader, region) : undefined;
  }

  #visitMark({ mark, box, offset }: Reader, region: Region): Edit | undefined {
    if (mark.kind !== "tag") return this.cutsMarks ? cutMark(mark, region.meets(inflate(box, POINT_REACH))) : undefined;
    this.#endFigure();
    if (mark.detail !== "") this.#figure = { offset, hasLoss: false, hasInk: false };
  }

  /** A figure that is gone takes its description with it. */
  #endFigure(): void {
    const figure = this.#figure;
    if (figure?.hasLoss && !figure.hasInk) this.#edits.set(figure.offset, (recorder) => recorder.tag(UNTAGGED));
    this.#figure = undefined;
  }

  #cutImage(reader: Reader, region: Region): Edit | undefined {
    const { image, source, target } = reader.image;
    const toTarget = Transform.between(source, target);
    const toPage = reader.transform.multiply(toTarget);
    const isShown = region.holds(inflate(reader.box, -Math.min(SLIVER, reader.box.width / 4, reader.box.height / 4)));
    const visible = isShown ? Region.of(source) : region.before(toPage).intersect(Region.of(source));
    if (visible.isEmpty) return LEAVE_OUT;
    const margin = reader.style.smoothImages !== false && pixelSize(toPage) > LARGE_PIXEL ? 1 : 0;
    const part = intersect(cellsUnder(visible.box, margin), intersect(cellsUnder(source), wholeOf(image)));
    if (isEmpty(part)) return LEAVE_OUT;
    if (visible.isBox && contains(part, wholeOf(image))) return undefined;
    const shown = intersect(part, source);
    return async (recorder) => {
      const cut = await this.#images.cut(image, part, visible);
      recorder.image(toTarget.mapRect(shown), cut, { ...shown, x: shown.x - part.x, y: shown.y - part.y });
    };
  }

  /** A shape that lies within one tile of an image brush is a way to crop that image. */
  #cutBrush(reader: Reader, paint: ImagePaint, region: Region): Edit | undefined {
    const { transform, pathData, fillRule, shape } = reader;
    const { image } = paint;
    const shown = region.before(transform).intersect(Region.aroundPath(pathData)).before(paint.transform);
    if (shown.isEmpty) return undefined;
    const cells = cellsUnder(shown.box);
    const x = Math.floor(cells.x / image.width) * image.width;
    const y = Math.floor(cells.y / image.height) * image.height;
    const tile = { ...wholeOf(image), x, y };
    // A small tile is a texture, which many shapes share.
    if (!contains(tile, cells) || isSmall(image)) return undefined;
    // The margin keeps the next tile from bleeding in.
    const part = intersect(inflate(cells, 1), tile);
    if (contains(part, tile)) return undefined;
    return async (recorder) => {
      const visible = shown.transformed(Transform.identity.translate(-x, -y));
      const cut = await this.#images.cut(image, { ...part, x: part.x - x, y: part.y - y }, visible);
      const brush = { ...paint, image: cut, transform: paint.transform.translate(part.x, part.y) };
      recorder.fill(pathData, brush, fillRule, shape);
    };
  }
}

function cutMark(mark: Mark, isSeen: boolean): Edit | undefined {
  if (!isSeen) return LEAVE_OUT;
  if (mark.kind !== "link" || mark.text === "" || isLiveUrl(mark.text.trim())) return undefined;
  return mark.detail === "" ? LEAVE_OUT : (recorder) => recorder.mark({ ...mark, text: "" });
}

function cutShape(reader: Reader, region: Region): Edit | undefined {
  const { op, transform, paint, line, fillRule, pathData, shape } = reader;
  const inverse = transform.invert();
  if (!inverse || isUnbounded(reader.style.blendMode)) return undefined;
  const point = pixelSize(inverse);
  const isStroke = op === Op.Stroke;
  const pen = isStroke ? line.width * Math.max(1, line.join === "miter" ? line.miterLimit / 2 : 0) : 0;
  const reach = 2 * EDGE * point + pen * (isStroke && line.cosmetic ? 2 * point : 1);
  // An engine may have a call of its own for a shape with a name, which then stays whole.
  const keepsSubpaths = shape === "rects" || shape === "ellipse" || (isStroke && line.dash.length > 0);
  const data = cutPath(pathData, region.transformed(inverse), reach, keepsSubpaths);
  if (!data) return undefined;
  const left = shape === "lines" || shape === "points" ? shape : "path";
  if (op === Op.PushClip) return (recorder) => recorder.pushClip(data, fillRule, "path");
  if (data.length === 0) return LEAVE_OUT;
  return (recorder) => isStroke ? recorder.stroke(data, paint, line, left) : recorder.fill(data, paint, fillRule, left);
}

function cutText({ run, paint, transform }: Reader, region: Region): Edit | undefined {
  const { glyphs, count, origin, size } = run;
  const visible = region.before(transform);
  const face = glyphsOf(run.font);
  const shows = (at: number): boolean => {
    const x = origin.x + glyphs[at + 1];
    const y = origin.y + glyphs[at + 2];
    const ink = face.glyphBounds(glyphs[at]);
    // A space, or a letter that is there only to be found, counts as the middle of its place.
    const box = isEmpty(ink) ? { x: face.advance(glyphs[at]) / 2, y: -0.25, width: 0, height: 0 } : ink;
    return visible.meets({
      x: x + box.x * size,
      y: y + box.y * size,
      width: box.width * size,
      height: box.height * size,
    });
  };
  let first = 0;
  while (first < count && shows(first * GLYPH_STRIDE)) first++;
  if (first === count) return undefined;
  const clusters = new Set<number>();
  for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) if (shows(at)) clusters.add(glyphs[at + 3]);
  if (clusters.size === 0) return LEAVE_OUT;
  const left = withClusters(run, clusters);
  return left.count === count ? undefined : (recorder) => recorder.text(left, paint);
}

/** `kept` has the clusters' offsets in the run's text. */
function withClusters(run: RecordedRun, kept: ReadonlySet<number>): RecordedRun {
  const all = Array.from({ length: run.count }, (_, index) => [
    ...run.glyphs.subarray(index * GLYPH_STRIDE, (index + 1) * GLYPH_STRIDE),
  ]);
  const starts = [...new Set(all.map((glyph) => glyph[3]))].sort((a, b) => a - b);
  const offsets = new Map<number, number>();
  let text = "";
  for (const [index, start] of starts.entries()) {
    if (!kept.has(start)) continue;
    offsets.set(start, text.length);
    text += run.text.slice(start, starts[index + 1]);
  }
  const glyphs = all.flatMap(([id, x, y, cluster]) => kept.has(cluster) ? [id, x, y, offsets.get(cluster)!] : []);
  return { ...run, text, glyphs: Float64Array.from(glyphs), count: glyphs.length / GLYPH_STRIDE };
}

/** The longer side of what a unit square becomes. */
function pixelSize({ a, b, c, d }: Transform): number {
  return Math.max(Math.hypot(a, b), Math.hypot(c, d));
}

function wholeOf({ width, height }: Image): Rect {
  return { x: 0, y: 0, width, height };
}

function isSmall({ width, height }: Image): boolean {
  return width * height <= 64 * 64;
}
