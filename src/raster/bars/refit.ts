// Turns the barcodes that files bring, as bars or in images, into commands of their own. On a coarse printer each
// edge would otherwise be rounded alone, and equal bars would differ by a dot or two.
import { pushRect } from "../../geometry/path-data.ts";
import { contains, inflate, intersect, type Rect } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import type { Pixels } from "../../image/content.ts";
import { contentOf, decodeImage, type Image } from "../../image/image.ts";
import { breathe } from "../../io/event-loop.ts";
import { Op, Reader } from "../../record/reader.ts";
import { Recorder } from "../../record/recorder.ts";
import type { Paint, Recording } from "../../record/recording.ts";
import type { Style } from "../../record/values.ts";
import type { Expansion } from "../expand.ts";
import { type Placed, symbolOf } from "./found.ts";
import { gridsAmong } from "./grids.ts";
import { hasLogo, outgrows } from "./hazards.ts";
import { FEWEST_BARS } from "./measure.ts";
import { type Searched, searchImage } from "./pixels.ts";
import { barcodesAmong, rectsOf } from "./shapes.ts";

/** A label of 4 × 6 in at 400 dpi. A larger image is a photo or a scan. */
const MOST_PIXELS = 4e6;
/** In points. */
const LARGEST_MODULE = 3;
const BLACK: Paint = { type: "solid", color: { space: "srgb", red: 0, green: 0, blue: 0, alpha: 1 } };
const WHITE: Paint = { type: "solid", color: { space: "srgb", red: 1, green: 1, blue: 1, alpha: 1 } };

const inImages = new WeakMap<Image, Promise<Searched>>();
const NOTHING: Searched = { barcodes: [], rects: [] };

/** Commands in a row that paint only dark rectangles. */
type Run = { readonly reader: Reader; readonly rects: readonly Rect[]; readonly isOfPdf: boolean }[];

interface Sheet {
  readonly recorder: Recorder;
  readonly dot: number;
  /** The boxes of the clips that are open, each cut to those around it. */
  readonly clips: Rect[];
}

/**
 * Gives the same recording if it has no such barcodes. `dot` is the size of one, in points.
 * A two-dimensional code that a program paints keeps the size that it was given.
 */
export async function refitBarcodes({ recording, brought = [] }: Expansion, dot: number): Promise<Recording> {
  const recorder = new Recorder();
  const clips: Rect[] = [];
  const sheet = { recorder, dot, clips };
  const run: Run = [];
  let count = 0;
  for (const reader = new Reader(recording); reader.next();) {
    const isOfPdf = brought.some(({ start, end }) => reader.offset >= start && reader.offset < end);
    const rects = isDark(reader) ? rectsOf(reader) : undefined;
    if (rects) {
      run.push({ reader: reader.fork(), rects, isOfPdf });
      continue;
    }
    if (run.length > 0) count += flush(run, sheet);
    copy(reader, recorder);
    if (reader.op === Op.PushClip) clips.push(intersect(reader.box, clips.at(-1) ?? reader.box));
    else if (reader.op === Op.PopClip) clips.pop();
    else if (reader.op === Op.Image) count += await coverBarcodes(reader, sheet, isOfPdf);
  }
  count += flush(run, sheet);
  for (const warning of recording.warnings) recorder.warn(warning);
  const refitted = recorder.finish();
  return count > 0 ? refitted : recording;
}

function isPlain({ opacity, blendMode, snap }: Style): boolean {
  return opacity === 1 && blendMode === "normal" && snap !== false;
}

function isDark({ usesPaint, paint, style }: Reader): boolean {
  if (!usesPaint || paint.type !== "solid" || !isPlain(style)) return false;
  const { red, green, blue, alpha } = paint.color;
  return alpha === 1 && Math.max(red, green, blue) < 0.3;
}

function copy(reader: Reader, recorder: Recorder): void {
  recorder.transform = reader.transform;
  recorder.style = reader.style;
  reader.copyTo(recorder);
}

function hasRoom(code: Placed, { clips, dot }: Sheet): boolean {
  return clips.length === 0 || !outgrows(code, clips.at(-1)!, dot);
}

/** Records a run, and says how many barcodes it had. */
function flush(run: Run, sheet: Sheet): number {
  const { recorder, dot } = sheet;
  const commands = run.splice(0);
  const all = commands.flatMap(({ rects }) => rects);
  const grids = gridsAmong(commands.flatMap(({ rects, isOfPdf }) => isOfPdf ? rects : []), dot)
    .filter((grid) => hasRoom(grid, sheet) && !hasLogo(grid, commands.at(-1)!.reader));
  const taken = new Set(grids.flatMap(({ parts }) => parts));
  const others = all.length < FEWEST_BARS ? [] : all.filter((rect) => !taken.has(rect));
  const found = [...barcodesAmong(others)].filter(([bars]) => bars.module >= dot && hasRoom(symbolOf(bars), sheet));
  for (const part of found.flatMap(([, parts]) => parts)) taken.add(part);
  for (const { reader, rects } of commands) {
    const left = rects.filter((rect) => !taken.has(rect));
    if (left.length === rects.length) copy(reader, recorder);
    else fillRects(recorder, left, reader.paint, reader.style);
  }
  for (const { modules, transform } of [...found.map(([barcode]) => symbolOf(barcode)), ...grids]) {
    recorder.transform = transform;
    recorder.barcode(modules, BLACK);
  }
  return found.length + grids.length;
}

function fillRects(recorder: Recorder, rects: readonly Rect[], paint: Paint, style: Style): void {
  const data: number[] = [];
  for (const { x, y, width, height } of rects) pushRect(data, x, y, x + width, y + height);
  recorder.transform = Transform.identity;
  recorder.style = style;
  recorder.fill(data, paint, "nonzero", "path");
}

/** Paints each barcode of an image afresh, over it. */
async function coverBarcodes(reader: Reader, sheet: Sheet, isOfPdf: boolean): Promise<number> {
  const { recorder, dot } = sheet;
  const { image, source, target } = reader.image;
  const content = contentOf(image);
  const isStencil = content.kind === "bits" && content.paper === undefined;
  const isSmall = image.width * image.height <= MOST_PIXELS;
  if (!isSmall || !reader.transform.isUpright || !isPlain(reader.style) || (isStencil && content.ink !== 0)) return 0;
  await breathe();
  const search = (pixels: Pixels): Searched => searchImage(pixels, isOfPdf);
  // An image that cannot be decoded is reported when it is painted.
  if (!inImages.has(image)) inImages.set(image, decodeImage(image, image).then(search, () => NOTHING));
  const toPage = reader.transform.multiply(Transform.between(source, target));
  const { barcodes, rects } = await inImages.get(image)!;
  const linear = barcodes.map(symbolOf).filter(({ area }) => contains(source, area)).flatMap((code) => {
    const transform = toPage.multiply(code.transform);
    const module = Math.hypot(transform.a, transform.b);
    return module < dot || module > LARGEST_MODULE ? [] : { ...code, transform, area: toPage.mapRect(code.area) };
  });
  const shown = rects.filter((rect) => contains(source, rect)).map((rect) => toPage.mapRect(rect));
  const grids = gridsAmong(shown, dot).filter((grid) => !hasLogo(grid, reader));
  const codes = [...linear, ...grids].filter((code) => hasRoom(code, sheet));
  for (const { modules, transform, area } of codes) {
    // The image's own bars may have been rounded outward, or have soft ends.
    fillRects(recorder, [inflate(area, dot)], WHITE, reader.style);
    recorder.transform = transform;
    recorder.barcode(modules, BLACK);
  }
  return codes.length;
}
