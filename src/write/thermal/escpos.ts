// ESC/POS, for receipt printers. A page is strips of raster, then a cut:
//
//   ESC @    GS v 0 0 bytes rows dots ...    GS V m 0    ...    ESC p 0 on off
import { POINTS_PER_UNIT, toPoints } from "../../base/geometry/length.ts";
import { joinBytes } from "../../base/bytes.ts";
import type { Band } from "../../raster/page-data.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../../options/format.ts";
import { checkWholeDpi } from "../raster-codes.ts";

const DLE = 0x10;
const ENQ = 0x05;
const DC4 = 0x14;
const ESC = 0x1b;
const GS = 0x1d;
const RESET = Uint8Array.of(ESC, 0x40);
/** Each first feeds the page's end to the blade. */
const CUTS = { full: Uint8Array.of(GS, 0x56, 65, 0), partial: Uint8Array.of(GS, 0x56, 66, 0) };
/** A pulse on the first drawer's pin: 100 ms on, and 500 off. */
const OPEN_DRAWER = Uint8Array.of(ESC, 0x70, 0, 50, 250);
/** Even 104 mm of it then fits the 4 kB that a small printer holds. */
const STRIP_ROWS = 32;
const TO_TEAR_BAR = 15 * POINTS_PER_UNIT.mm;

/** The dots of each row that the head reaches. */
interface Window {
  readonly left: number;
  readonly bytes: number;
}

export const escpos: FormatWriter = {
  raster(settings) {
    checkWholeDpi("ESC/POS", settings, "alike");
    return { pixelFormat: "black1", asFed: true, stripRows: STRIP_ROWS };
  },
  async *write(pages, settings) {
    const { cut = "partial", feed = cut === "none" ? TO_TEAR_BAR : 0, openDrawer } = settings.thermal ?? {};
    const blankRows = Math.round(toPoints(feed) * settings.resolution.y / 72);
    yield RESET.slice();
    for await (const page of pages) {
      const window = windowOf(page, settings);
      for await (const band of page.bands) yield stripOf(window.bytes, dotsOf(band, window));
      // The commands that feed count in units that differ between printers. A row of raster does not.
      for (let left = blankRows; left > 0; left -= STRIP_ROWS) {
        yield stripOf(window.bytes, new Uint8Array(window.bytes * Math.min(left, STRIP_ROWS)));
      }
      if (cut !== "none") yield CUTS[cut].slice();
    }
    if (openDrawer) yield OPEN_DRAWER.slice();
  },
};

function windowOf({ layout: { pageSize, minimumMargins } }: OutputPage, { resolution }: JobSettings): Window {
  // Only the two sides along the paper have a margin, whichever way the page is turned.
  const margin = Math.max(...Object.values(minimumMargins));
  const dots = resolution.x / 72;
  return { left: Math.round(margin * dots), bytes: Math.max(1, Math.round((pageSize.width - 2 * margin) * dots / 8)) };
}

function dotsOf({ data, stride, height, blank }: Band, { left, bytes }: Window): Uint8Array {
  const dots = new Uint8Array(bytes * height);
  const first = left >> 3;
  const shift = left & 7;
  for (let row = 0; row < height && !blank; row++) {
    const line = data.subarray(row * stride + first, (row + 1) * stride);
    for (let at = 0; at < bytes; at++) dots[row * bytes + at] = line[at] << shift | line[at + 1] >> 8 - shift;
  }
  return dots;
}

function stripOf(bytes: number, dots: Uint8Array): Uint8Array {
  disarm(dots);
  const rows = dots.length / bytes;
  return joinBytes([Uint8Array.of(GS, 0x76, 0x30, 0, bytes & 255, bytes >> 8, rows, 0), dots]);
}

/**
 * A printer obeys its real-time commands even within a raster, and they can open the drawer or switch it off. Where
 * dots spell one, the first moves a place to the left.
 */
function disarm(dots: Uint8Array): void {
  for (let at = dots.indexOf(DLE); at >= 0; at = dots.indexOf(DLE, at + 1)) {
    const code = dots[at + 2];
    const isCommand = dots[at + 1] === DC4 ? code >= 1 && code <= 8 : dots[at + 1] === ENQ && code <= 2;
    if (isCommand) dots[at] = DLE << 1;
  }
}
