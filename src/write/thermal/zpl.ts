// ZPL, for Zebra's label printers and those like them. A page is one label, made of graphic fields:
//
//   ^XA ^PW width ^LL length ^LH0,0 settings   ^FO0,y ^GFA,bytes,bytes,stride,:Z64:base64:crc ^FS ...   ^PQ count ^XZ
//
// Base64 has no ^ or ~, and no text of the job is written, so nothing on a page can become a command.
import { ArgumentError } from "../../base/errors.ts";
import { Spool } from "../../host/spool.ts";
import type { Band } from "../../raster/page-data.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../../options/format.ts";
import { checkWholeDpi } from "../raster-codes.ts";
import { toBase64 } from "../../host/base64.ts";
import { utf8 } from "../../base/bytes.ts";

const TRACKING = { gap: "^MNY", mark: "^MNM", continuous: "^MNN" };
/** ZPL's own bounds, in bytes and in dots. */
const MAX_FIELD = 99_999;
const MAX_LABEL = 32_000;
/** CRC-16 as XMODEM has it. */
const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1;
  return crc;
});

/** All but its end, and how many of it follow one another. */
interface Label {
  readonly body: string;
  count: number;
}

export const zpl: FormatWriter = {
  makesCopies: true,
  raster(settings) {
    checkWholeDpi("ZPL", settings, "alike");
    return {
      encoding: "deflate",
      compact: true,
      pixelFormat: "black1",
      asFed: true,
      stripRows: stripRowsFor(settings),
    };
  },
  async *write(pages, settings) {
    const { copies, collate, thermal: { darkness } = {} } = settings;
    if (darkness !== undefined) yield utf8(`~SD${`${darkness}`.padStart(2, "0")}\n`);
    if (copies > 1 && collate) return yield* collated(labelsOf(pages, settings), copies);
    for await (const { body, count } of labelsOf(pages, settings)) yield finish(body, count * copies);
  },
};

/** Even on a printer that is 9 inches wide, a field then stays within its bound. */
function stripRowsFor({ resolution }: JobSettings): number {
  return resolution.x <= 305 ? 256 : 128;
}

/** The printer counts out labels that are alike. */
async function* labelsOf(pages: AsyncIterable<OutputPage>, settings: JobSettings): AsyncGenerator<Label> {
  let last: Label | undefined;
  for await (const page of pages) {
    let body = headOf(page, settings);
    // A label with no field at all would not be fed.
    for await (const band of page.bands) body += band.blank && band.y > 0 ? "" : fieldOf(band);
    if (last?.body === body) last.count++;
    else {
      if (last) yield last;
      last = { body, count: 1 };
    }
  }
  yield last!;
}

/** A count repeats one label, so a set of several is sent once for each copy. */
async function* collated(labels: AsyncIterable<Label>, copies: number): AsyncGenerator<Uint8Array> {
  const set = new Spool();
  try {
    let last!: Label;
    for await (const label of labels) {
      last = label;
      await set.append(finish(label.body, label.count));
    }
    if (set.length === 1) return yield finish(last.body, last.count * copies);
    for (let sent = 0; sent < copies * set.length; sent++) yield await set.read(sent % set.length);
  } finally {
    await set.close();
  }
}

function headOf({ pixels: { width, height } }: OutputPage, settings: JobSettings): string {
  const widest = 8 * Math.floor(MAX_FIELD / stripRowsFor(settings));
  if (width > widest || height > MAX_LABEL) {
    const message = `A label of ${width} × ${height} dots is too large for ZPL. ` +
      `Keep it within ${widest} × ${MAX_LABEL}.`;
    throw new ArgumentError("invalid-page-size", message);
  }
  const { printSpeed, mediaTracking, cut } = settings.thermal ?? {};
  const commands = [
    `^XA^PW${width}^LL${height}^LH0,0`,
    mediaTracking && TRACKING[mediaTracking],
    printSpeed && `^PR${printSpeed}`,
    cut && (cut === "none" ? "^MMT" : "^MMC"),
  ];
  return `${commands.filter(Boolean).join("")}\n`;
}

function fieldOf({ y, height, stride, data }: Band): string {
  const text = toBase64(data);
  let crc = 0;
  for (let at = 0; at < text.length; at++) crc = (crc << 8 ^ CRC_TABLE[crc >> 8 ^ text.charCodeAt(at)]) & 0xffff;
  const bytes = height * stride;
  return `^FO0,${y}^GFA,${bytes},${bytes},${stride},:Z64:${text}:${crc.toString(16).padStart(4, "0")}^FS\n`;
}

function finish(body: string, count: number): Uint8Array {
  return utf8(`${body}^PQ${count}^XZ\n`);
}
