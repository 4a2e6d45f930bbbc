// The page's fonts, and the metrics of their glyphs. The host describes a glyph once, and it then outlives the page.
import { Arena, integer, Region } from "../../memory";
import { describeFont, describeGlyph, placeOfFont } from "../host";
import { FontField, MetricsField } from "../layout";
import { frame, stack } from "./frame";

const MOST_BYTES: usize = 8 << 20;
const BUCKET_BITS = 14;
const FONT_BYTES: usize = FontField.End * 8 + 8;
const METRICS_BYTES: usize = MetricsField.End * 8;

/** It follows the fields that the host fills in. */
@unmanaged
class Listing {
  /** The serial of the canvas whose recording has the font at `place`. */
  canvas: i32;
  place: i32;
}

/** It follows the metrics. */
@unmanaged
class Link {
  key: u64;
  next: usize;
}

const fonts = new Arena();
const glyphs = new Arena();
const buckets = new Region();
const described = memory.data(<i32> METRICS_BYTES, 16);

/** For text that names no font, or one that is missing. */
export const NO_FONT = memory.data(<i32> FONT_BYTES, 16);

export function forgetFonts(): void {
  fonts.reset();
  memory.fill(NO_FONT, 0, FONT_BYTES);
}

export function addFont(): usize {
  const font = fonts.allocate(FONT_BYTES);
  memory.fill(font, 0, FONT_BYTES);
  return font;
}

export function metricsSpace(): usize {
  return described;
}

/** Says whether the font can be used. */
@inline
export function loadFont(font: usize): bool {
  return integer(font, FontField.Serial) != 0 || describeFont(font);
}

export function placeOf(font: usize): i32 {
  const listing = changetype<Listing>(font + FontField.End * 8);
  if (listing.canvas != frame.canvas.serial) listing.place = placeOfFont(font);
  listing.canvas = frame.canvas.serial;
  return listing.place;
}

@inline
function linkOf(glyph: usize): Link {
  return changetype<Link>(glyph + METRICS_BYTES);
}

/** The metrics hold until the host is next called. They have bounds only if the glyph `needsOutline`. */
export function findMetrics(font: usize, code: u32, length: i32, needsOutline: bool): usize {
  const key = <u64> integer(font, FontField.Serial) << 35 | <u64> ((length - 1) << 1 | <i32> needsOutline) << 32 | code;
  const bucket = buckets.reserve(4 << BUCKET_BITS) + (<usize> (key * 0x9e3779b97f4a7c15 >> (64 - BUCKET_BITS)) << 2);
  for (let glyph = load<usize>(bucket); glyph; glyph = linkOf(glyph).next) if (linkOf(glyph).key == key) return glyph;
  // A Type 3 glyph is traced on a canvas of its own.
  const mark = stack.mark;
  const isSound = describeGlyph(font, code, length, needsOutline);
  stack.release(mark);
  if (!isSound) return described;
  if (glyphs.used > MOST_BYTES) {
    glyphs.reset();
    memory.fill(buckets.start, 0, 4 << BUCKET_BITS);
  }
  const glyph = glyphs.allocate(METRICS_BYTES + offsetof<Link>());
  memory.copy(glyph, described, METRICS_BYTES);
  linkOf(glyph).key = key;
  linkOf(glyph).next = load<usize>(bucket);
  store<usize>(bucket, glyph);
  return glyph;
}
