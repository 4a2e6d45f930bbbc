// What lies around a linear barcode: its digits, which go where its bars go, and the ink that it must keep clear of.
import { CLOSE, MOVE, VERB_LENGTHS } from "../../base/geometry/path-data.ts";
import {
  contains,
  EMPTY_RECT,
  inflate,
  intersect,
  isEmpty,
  type Rect,
  rectFromEdges,
  unite,
} from "../../base/geometry/rect.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Recording } from "../../record/recording.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf } from "../../text/glyph-source.ts";
import { DIGITS_REACH } from "./found.ts";
import { COMMANDS_PER_PAUSE, type Pause, type Sighting, type Sightings } from "./sightings.ts";

/** A glyph, or a whole command. Its box is in a barcode's modules, from the corner of its bars. */
export interface Piece {
  readonly reader: Reader;
  readonly glyph?: number;
  readonly box: Rect;
}

export interface Surroundings {
  readonly digits: readonly Piece[];
  /** Where the nearest ink ends before the bars, and starts after them, in modules from their start. */
  readonly clearFrom: number;
  readonly clearTo: number;
}

/** In modules. Ink this little into the height of the bars only touches their ends, as a rule or a bearer bar does. */
const TOUCHING = 0.5;
/** In modules. A glyph this near to the digits belongs to the same line, which is then other text. */
const WORD_GAP = 3;

export class Neighbours {
  private constructor(private readonly commands: readonly Reader[], private readonly sightings: Sightings) {}

  static async of(recording: Recording, sightings: Sightings, pause: Pause): Promise<Neighbours> {
    const commands = [];
    for (const reader = new Reader(recording); reader.next();) {
      if (!reader.isInk || sightings.leftovers.get(reader.offset)?.length === 0) continue;
      if (commands.push(reader.fork()) % COMMANDS_PER_PAUSE === 0) await pause();
    }
    return new Neighbours(commands, sightings);
  }

  /** `frame` goes from modules to the page. `bars` is the code's box there, and `others` are the other codes' on the page. */
  around(code: Sighting, frame: Transform, bars: Rect, others: readonly Rect[]): Surroundings {
    const toFrame = frame.invert()!;
    const near = frame.mapRect(inflate(bars, bars.width + DIGITS_REACH.beside, DIGITS_REACH.beyond));
    const pieces = this.commands
      .filter((reader) => meets(reader.box, near) && !(code.isInImage && reader.offset === code.offset))
      .flatMap((reader) => piecesOf(reader, toFrame));
    const movable = pieces.filter(({ reader }) => !this.sightings.leftovers.has(reader.offset));
    const digits = code.digitCount ? digitsAmong(movable, bars, code.digitCount) : [];
    const band = inflate(digits.reduce((all, { box }) => unite(all, box), bars), 0, -TOUCHING);
    const rest = pieces.filter((piece) => !digits.includes(piece));
    // White that lies under the code is only paper, unless it is a gap in something darker.
    const isOnGround = rest.some(({ reader, box }) =>
      reader.op !== Op.Stroke && !reader.isBlank && contains(box, bars)
    );
    const obstacles = rest
      .filter(({ reader }) => isOnGround || reader.offset > code.offset || !reader.isBlank)
      .flatMap((piece) => this.#obstaclesOf(piece, toFrame));
    let clearFrom = -bars.width;
    let clearTo = 2 * bars.width;
    for (const { x, y, width, height } of [...obstacles, ...others.map((area) => toFrame.mapRect(area))]) {
      if (y >= band.y + band.height || y + height <= band.y) continue;
      if (x < bars.width / 2) clearFrom = Math.max(clearFrom, x + width);
      if (x + width > bars.width / 2) clearTo = Math.min(clearTo, x);
    }
    return { digits, clearFrom, clearTo };
  }

  /** Of a path only the edges count, so that a frame or a tint around the code leaves room within it. */
  #obstaclesOf({ reader, box }: Piece, toFrame: Transform): Rect[] {
    const leftover = this.sightings.leftovers.get(reader.offset);
    if (leftover) return leftover.map((rect) => toFrame.mapRect(rect));
    if (reader.op !== Op.Fill && reader.op !== Op.Stroke) return [box];
    const transform = toFrame.multiply(reader.transform);
    const reach = reader.op === Op.Stroke ? reader.line.width / 2 : 0;
    return segmentBoxes(reader.pathData).map((segment) => transform.mapRect(inflate(segment, reach)));
  }
}

function meets(a: Rect, b: Rect): boolean {
  return !isEmpty(intersect(a, b));
}

function piecesOf(reader: Reader, toFrame: Transform): Piece[] {
  if (reader.op !== Op.Text) return [{ reader, box: toFrame.mapRect(reader.box) }];
  const { font, size, origin, glyphs, count } = reader.run;
  const transform = toFrame.multiply(reader.transform);
  return Array.from({ length: count }, (_, glyph) => {
    const [id, x, y] = glyphs.subarray(glyph * GLYPH_STRIDE);
    const box = transform.translate(origin.x + x, origin.y + y).scale(size).mapRect(glyphsOf(font).glyphBounds(id));
    return { reader, glyph, box };
  }).filter(({ box }) => !isEmpty(box));
}

/** They may be at either end of the bars, since a code may be upside down. White patches behind them count too. */
function digitsAmong(pieces: readonly Piece[], bars: Rect, { min, max }: { min: number; max: number }): Piece[] {
  const { beside, gap, beyond } = DIGITS_REACH;
  const middle = bars.height / 2;
  const places = [[-beyond, middle], [middle, bars.height + beyond]].map(([top, bottom]) =>
    rectFromEdges(-beside, top, bars.width + beside, bottom)
  );
  const attached = pieces.filter(({ box }) => meets(box, inflate(bars, beside + WORD_GAP, gap)));
  const [above, below] = places.map((place) => {
    const within = attached.filter(({ box }) => contains(place, box));
    const glyphs = within.filter(({ glyph }) => glyph !== undefined);
    const line = inflate(glyphs.reduce((all, { box }) => unite(all, box), EMPTY_RECT), WORD_GAP, 0);
    const goesOn = attached.some(({ glyph, box }) => glyph !== undefined && !contains(place, box) && meets(box, line));
    const isText = glyphs.length >= min && glyphs.length <= max && !goesOn;
    const isDigits = within.length <= 2 * max && (glyphs.length === 0 || isText);
    return isDigits ? within : [];
  });
  // The further ones may be those of the next code.
  const distanceOf = (digits: readonly Piece[]): number =>
    Math.min(...digits.map(({ box }) => Math.max(box.y - bars.height, -box.y - box.height)));
  return distanceOf(above) < distanceOf(below) ? above : below;
}

/** The box of each line's or curve's points. Each subpath counts as closed. */
function segmentBoxes(data: Float64Array): Rect[] {
  const boxes: Rect[] = [];
  let start = [0, 0];
  let last = start;
  const add = (points: readonly number[]): void => {
    const [xs, ys] = [0, 1].map((axis) => [...last, ...points].filter((_, at) => at % 2 === axis));
    boxes.push(rectFromEdges(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)));
    last = points.slice(-2);
  };
  for (let at = 0; at < data.length; at += VERB_LENGTHS[data[at]]) {
    const points = [...data.subarray(at + 1, at + VERB_LENGTHS[data[at]])];
    if (data[at] === MOVE || data[at] === CLOSE) {
      if (last !== start) add(start);
      if (data[at] === MOVE) start = points;
      last = start;
    } else add(points);
  }
  if (last !== start) add(start);
  return boxes;
}
