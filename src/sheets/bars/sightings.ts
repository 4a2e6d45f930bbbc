// Finds the barcodes that a page's files bring, as bars or in images.
import { contains, intersect, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Pixels } from "../../image/content.ts";
import { contentOf, decodeImage, type Image } from "../../image/image.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Style } from "../../record/values.ts";
import type { Expansion } from "../../pdf/page-commands.ts";
import { digitCountOf, type Placed, symbolOf, wayOf } from "./found.ts";
import { type FoundGrid, gridsAmong } from "./grids.ts";
import { hasLogo, outgrows } from "./hazards.ts";
import { MIN_BARS } from "./measure.ts";
import { type Searched, searchImage } from "./pixels.ts";
import { withSlack } from "./resize.ts";
import { barcodesAmong, rectsOf } from "./shapes.ts";

export interface Sighting extends Placed {
  /** Of the image that it is in, or else of the last of the commands that it was among. */
  readonly offset: number;
  readonly isInImage: boolean;
  /** The box of its clips. */
  readonly clip: Rect | undefined;
  /** The page or the image that it came with. Nothing is known of the room beyond. */
  readonly home?: Rect;
  readonly digitCount?: { readonly min: number; readonly max: number };
  /** The modules of blank image before and after it. */
  readonly clearance?: readonly [number, number];
  /** The parts of its image that have its digits, in pixels. */
  readonly strips?: readonly Rect[];
}

export interface Sightings {
  readonly codes: Sighting[];
  /** For each command that drew bars, by its offset: the rectangles that are no part of a code. */
  readonly leftovers: Map<number, readonly Rect[]>;
}

/** Lets other work run, and throws if the job has ended. */
export type Pause = () => Promise<void>;

/** A label of 4 × 6 in at 400 dpi. A larger image is a photo or a scan. */
const MAX_PIXELS = 4e6;
/** In dots. One of less than a dot may grow to that, and else the job warns of it. */
const MIN_MODULE = 0.5;
/** In points. */
const MAX_MODULE = 3;
/** More rectangles in a row than this are searched in parts, so that no search takes long. */
const MAX_RUN = 50_000;
export const COMMANDS_PER_PAUSE = 512;

const inImages = new WeakMap<Image, Promise<Searched>>();
const NOTHING: Searched = { barcodes: [], rects: [] };

interface DarkCommand {
  readonly reader: Reader;
  readonly rects: readonly Rect[];
  /** The box of the PDF's page that it is on. */
  readonly home: Rect | undefined;
}

/** `dot` is the size of one, in points. A two-dimensional code that a program paints keeps its size, and is not sought. */
export async function findBarcodes(
  { recording, brought = [] }: Expansion,
  dot: number,
  pause: Pause,
): Promise<Sightings> {
  const found: Sightings = { codes: [], leftovers: new Map() };
  /** The boxes of the clips that are open, each cut to those around it. */
  const clips: Rect[] = [];
  /** Commands in a row that paint only dark rectangles. */
  const run: DarkCommand[] = [];
  let runRects = 0;
  const flush = async (): Promise<void> => {
    if (runRects >= MIN_BARS) await searchRun(run, { found, dot, clip: clips.at(-1), pause });
    run.length = 0;
    runRects = 0;
  };
  let count = 0;
  for (const reader = new Reader(recording); reader.next();) {
    if (++count % COMMANDS_PER_PAUSE === 0) await pause();
    const home = brought.find(({ start, end }) => reader.offset >= start && reader.offset < end)?.box;
    const rects = isDark(reader) ? rectsOf(reader, MAX_RUN) : undefined;
    if (run.length > 0 && (!rects || runRects + rects.length > MAX_RUN)) await flush();
    if (rects) {
      run.push({ reader: reader.fork(), rects, home });
      runRects += rects.length;
    } else if (reader.op === Op.PushClip) clips.push(intersect(reader.box, clips.at(-1) ?? reader.box));
    else if (reader.op === Op.PopClip) clips.pop();
    else if (reader.op === Op.Image) await searchPlacedImage(reader, home, { found, dot, clip: clips.at(-1), pause });
  }
  await flush();
  return found;
}

function isPlain({ opacity, blendMode, snap }: Style): boolean {
  return opacity === 1 && blendMode === "normal" && snap !== false;
}

function isDark({ usesPaint, paint, style }: Reader): boolean {
  if (!usesPaint || paint.type !== "solid" || !isPlain(style)) return false;
  const { red, green, blue, alpha } = paint.color;
  return alpha === 1 && Math.max(red, green, blue) < 0.3;
}

interface Search {
  readonly found: Sightings;
  readonly dot: number;
  readonly clip: Rect | undefined;
  readonly pause: Pause;
}

/** The two-dimensional codes that can be fitted. `reader` is at the last command that draws them. */
async function gridsIn(rects: readonly Rect[], reader: Reader, { dot, clip, pause }: Search): Promise<FoundGrid[]> {
  const grids = [];
  for (const grid of gridsAmong(rects, dot)) {
    await pause();
    if (grid && !outgrows(grid, clip, dot) && !hasLogo(grid, reader)) grids.push(grid);
  }
  return grids;
}

async function searchRun(run: readonly DarkCommand[], search: Search): Promise<void> {
  const { found, dot, clip } = search;
  const { reader: last, home } = run.at(-1)!;
  const place = { offset: last.offset, isInImage: false, clip, home };
  const grids = await gridsIn(run.flatMap(({ rects, home }) => home ? rects : []), last, search);
  const taken = new Set(grids.flatMap(({ parts }) => parts));
  for (const grid of grids) found.codes.push({ ...grid, ...place });
  await search.pause();
  for (const [bars, parts] of barcodesAmong(run.flatMap(({ rects }) => rects).filter((rect) => !taken.has(rect)))) {
    const code = symbolOf(bars);
    if (bars.module < MIN_MODULE * dot || outgrows(withSlack(code), clip, dot)) continue;
    found.codes.push({ ...code, ...place, digitCount: digitCountOf(bars) });
    for (const part of parts) taken.add(part);
  }
  for (const { reader, rects } of run) {
    const left = rects.filter((rect) => !taken.has(rect));
    if (left.length < rects.length) found.leftovers.set(reader.offset, left);
  }
}

async function searchPlacedImage(reader: Reader, page: Rect | undefined, search: Search): Promise<void> {
  const { found, dot, clip } = search;
  const { image, source, target } = reader.image;
  const content = contentOf(image);
  const isStencil = content.kind === "bits" && content.paper === undefined;
  const isOfSize = image.width * image.height <= MAX_PIXELS && Math.max(image.width, image.height) >= MIN_BARS;
  if (!isOfSize || !reader.transform.isUpright || !isPlain(reader.style) || (isStencil && content.ink !== 0)) return;
  await search.pause();
  const searchPixels = (pixels: Pixels): Searched => searchImage(pixels, page !== undefined);
  // An image that cannot be decoded is reported when it is painted.
  if (!inImages.has(image)) inImages.set(image, decodeImage(image, image).then(searchPixels, () => NOTHING));
  const toPage = reader.transform.multiply(Transform.between(source, target));
  const { barcodes, rects } = await inImages.get(image)!;
  const place = { offset: reader.offset, isInImage: true, clip, home: page ?? reader.box };
  for (const bars of barcodes) {
    const { modules, transform: toImage, area } = symbolOf(bars);
    const code = { modules, transform: toPage.multiply(toImage), area: toPage.mapRect(area) };
    const module = Math.hypot(code.transform.a, code.transform.b);
    if (!contains(source, area) || module < MIN_MODULE * dot || module > MAX_MODULE) continue;
    if (outgrows(withSlack(code), clip, dot)) continue;
    const strips = bars.strips.map((strip) => intersect(wayOf(bars).mapRect(strip), source));
    found.codes.push({ ...code, ...place, digitCount: digitCountOf(bars), clearance: bars.clearance, strips });
  }
  const shown = rects.filter((rect) => contains(source, rect)).map((rect) => toPage.mapRect(rect));
  for (const grid of await gridsIn(shown, reader, search)) found.codes.push({ ...grid, ...place });
}
