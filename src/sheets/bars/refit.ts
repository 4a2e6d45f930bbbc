// Turns the barcodes that files bring, as bars or in images, into commands of their own. On a coarse printer each
// edge would otherwise be rounded alone, and equal bars would differ by a dot or two.
import { pushRect } from "../../base/geometry/path-data.ts";
import { inflate, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { Op, Reader } from "../../record/reader.ts";
import { Recorder } from "../../record/recorder.ts";
import type { Paint, Recording } from "../../record/recording.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import type { Expansion } from "../../pdf/page-commands.ts";
import { Neighbours } from "./neighbours.ts";
import { resize } from "./resize.ts";
import { COMMANDS_PER_PAUSE, findBarcodes, type Pause, type Sighting, type Sightings } from "./sightings.ts";

const BLACK: Paint = { type: "solid", color: { space: "srgb", red: 0, green: 0, blue: 0, alpha: 1 } };
const WHITE: Paint = { type: "solid", color: { space: "srgb", red: 1, green: 1, blue: 1, alpha: 1 } };

/** In modules. */
const GUARD_FRINGE = 0.8;

/** What changes on a page, by the offsets of its commands. */
interface Changes {
  /** The codes to draw after a command. */
  readonly codes: Map<number, { code: Sighting; move: Transform }[]>;
  /** How each of a command's glyphs moves. Any other command is its own glyph 0. */
  readonly moves: Map<number, Map<number, Transform>>;
}

/** Gives the same recording if it has no such barcodes. `dot` is the size of one, in points. */
export async function refitBarcodes(expansion: Expansion, dot: number, signal?: AbortSignal): Promise<Recording> {
  const { recording } = expansion;
  const pause = async (): Promise<void> => {
    await yieldIfBusy();
    signal?.throwIfAborted();
  };
  const sightings = await findBarcodes(expansion, dot, pause);
  if (sightings.codes.length === 0) return recording;
  const { codes, moves } = await changesFor(recording, sightings, dot, pause);
  const recorder = new Recorder();
  let count = 0;
  for (const reader = new Reader(recording); reader.next();) {
    if (++count % COMMANDS_PER_PAUSE === 0) await pause();
    const leftover = sightings.leftovers.get(reader.offset);
    recorder.style = reader.style;
    if (leftover) fillRects(recorder, leftover, reader.paint);
    else copy(reader, recorder, moves.get(reader.offset));
    const own = codes.get(reader.offset) ?? [];
    for (const { code } of own) if (code.isInImage) erase(code, reader, recorder, dot);
    for (const { code, move } of own) draw(code, move, reader, recorder);
  }
  for (const warning of recording.warnings) recorder.warn(warning);
  return recorder.finish();
}

async function changesFor(recording: Recording, sightings: Sightings, dot: number, pause: Pause): Promise<Changes> {
  const { codes, moves }: Changes = { codes: new Map(), moves: new Map() };
  const neighbours = await Neighbours.of(recording, sightings, pause);
  const areas = sightings.codes.map(({ area }) => area);
  for (const [index, code] of sightings.codes.entries()) {
    await pause();
    const { move, digits } = code.modules.rows === 0
      ? resize(code, dot, neighbours, areas.toSpliced(index, 1))
      : { move: Transform.identity, digits: [] };
    areas[index] = move.mapRect(code.area);
    if (!codes.has(code.offset)) codes.set(code.offset, []);
    codes.get(code.offset)!.push({ code, move });
    for (const { reader: { offset }, glyph = 0 } of digits) {
      moves.set(offset, (moves.get(offset) ?? new Map()).set(glyph, move));
    }
  }
  return { codes, moves };
}

/** One run of text may have the digits of several codes, and other words. */
function copy(reader: Reader, recorder: Recorder, moves: ReadonlyMap<number, Transform> | undefined): void {
  const transformOf = (glyph: number): Transform => moves?.get(glyph)?.multiply(reader.transform) ?? reader.transform;
  recorder.transform = transformOf(0);
  if (!moves || reader.op !== Op.Text) return reader.copyTo(recorder);
  const { run } = reader;
  for (let glyph = 0; glyph < run.count; glyph++) {
    recorder.transform = transformOf(glyph);
    const glyphs = run.glyphs.subarray(glyph * GLYPH_STRIDE, (glyph + 1) * GLYPH_STRIDE);
    recorder.text({ ...run, glyphs, count: 1 }, reader.paint);
  }
}

function fillRects(recorder: Recorder, rects: readonly Rect[], paint: Paint): void {
  const data: number[] = [];
  for (const { x, y, width, height } of rects) pushRect(data, x, y, x + width, y + height);
  recorder.transform = Transform.identity;
  if (rects.length > 0) recorder.fill(data, paint, "nonzero", "path");
}

/** From the pixels of the reader's image to the page. */
function pixelsToPage({ transform, image: { source, target } }: Reader): Transform {
  return transform.multiply(Transform.between(source, target));
}

/** The image's own bars may have been rounded outward, or have soft ends. */
function erase({ area, strips = [] }: Sighting, reader: Reader, recorder: Recorder, dot: number): void {
  fillRects(recorder, [inflate(area, dot)], WHITE);
  for (const strip of strips) fillRects(recorder, [pixelsToPage(reader).mapRect(strip)], WHITE);
}

function draw(
  { modules, transform, strips = [] }: Sighting,
  move: Transform,
  reader: Reader,
  recorder: Recorder,
): void {
  for (const strip of strips.filter((strip) => !isEmpty(strip))) {
    recorder.transform = move.multiply(pixelsToPage(reader));
    recorder.image(strip, reader.image.image, strip);
  }
  // The guards among the digits would show beside their new selves.
  for (const side of strips.length > 0 ? [-GUARD_FRINGE, GUARD_FRINGE] : []) {
    recorder.transform = move.multiply(transform).translate(side, 0);
    recorder.fill(modules.data, WHITE, "nonzero", "path");
  }
  recorder.transform = move.multiply(transform);
  recorder.barcode(modules, BLACK);
}
