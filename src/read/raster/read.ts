// PWG Raster, URF and CUPS raster. A page becomes strips that stay in the file, and its blank lines become nothing.
import { joinBytes } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { Picture } from "../../devices/picture.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import type { InputFile } from "../../host/input-file.ts";
import { fileOfVersion, type PartialFile, versionOf } from "../../host/partial-file.ts";
import { checkImageSize } from "../../image/content.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import type { ReaderContext } from "../input.ts";
import { extentOf, formatOf, type RasterPage } from "./headers.ts";
import { LineCodec, Tones } from "./lines.ts";
import { imageOfStrip, type Strip } from "./strip.ts";

/** A strip ends once its lines expand to this. A label is then one image, in which its barcodes can be found. */
const STRIP_BYTES = 4 * 2 ** 20;

/** The part of a file that is in hand. */
class Window {
  bytes: Uint8Array = new Uint8Array();
  at = 0;
  /** Where in the file `bytes` start. */
  offset = 0;
  #isAtEnd = false;

  constructor(private readonly pieces: AsyncIterator<Uint8Array>, private readonly signal?: AbortSignal) {}

  lacks(count: number): boolean {
    return !this.#isAtEnd && this.bytes.length - this.at < count;
  }

  async fill(count: number): Promise<void> {
    const parts = [this.bytes.subarray(this.at)];
    for (let size = parts[0].length; size < count && !this.#isAtEnd;) {
      const { done, value } = await this.pieces.next();
      if (done) this.#isAtEnd = true;
      else size += parts[parts.push(value) - 1].length;
      await yieldIfBusy();
      this.signal?.throwIfAborted();
    }
    this.bytes = parts.length > 1 ? joinBytes(parts) : parts[0];
    this.offset += this.at;
    this.at = 0;
  }

  /** It gives fewer only at the file's end. */
  async take(count: number): Promise<Uint8Array> {
    await this.fill(count);
    this.at = Math.min(count, this.bytes.length);
    return this.bytes.subarray(0, count);
  }
}

export async function* read(file: InputFile, { signal, job }: ReaderContext): AsyncGenerator<SourcePage> {
  const format = formatOf(file.head);
  const pieces = file.pieces()[Symbol.asyncIterator]();
  const window = new Window(pieces, signal);
  const version = file.path === undefined ? undefined : await versionOf(file.path);
  const source = version && fileOfVersion(version);
  try {
    await window.take(format.startBytes);
    for (let number = 1;; number++) {
      const header = await window.take(format.headerBytes);
      if (header.length === 0) return;
      const page = header.length < format.headerBytes ? "it is cut short" : format.read(header);
      if (typeof page === "string") throw unreadable(file, number, page);
      const name = `${file.name}, page ${number},`;
      checkImageSize(page, name);
      const codec = new LineCodec(page);
      const strips = await stripsOf(page, codec, window, source);
      if (!strips) throw unreadable(file, number, "it is cut short");
      const { corner, mirrored, paper } = page;
      const { width, height } = extentOf(page);
      const row = height / page.height;
      const picture = new Picture();
      await picture.print((painter) => {
        // Paper that has no ink shows what is under it.
        if (job.hasUnderlay) painter.blendMode = "multiply";
        painter.translate(corner.x + (mirrored.x ? width : 0), corner.y + (mirrored.y ? height : 0));
        painter.scale(mirrored.x ? -1 : 1, mirrored.y ? -1 : 1);
        for (const strip of strips) {
          const place = { x: 0, y: strip.top * row, width, height: strip.height * row };
          painter.drawImage(place, imageOfStrip(strip, page, codec, name));
        }
      });
      yield { kind: "page", picture, area: { x: 0, y: 0, ...paper } };
    }
  } finally {
    await pieces.return?.();
  }
}

/** Gives nothing if the file ends within the page. With a `source`, the lines are read again from there. */
async function stripsOf(
  page: RasterPage,
  codec: LineCodec,
  window: Window,
  source: PartialFile | undefined,
): Promise<(Strip & { top: number })[] | undefined> {
  const strips = [];
  const maxRows = STRIP_BYTES / page.bytesPerLine;
  for (let y = 0; y < page.height;) {
    const held: Uint8Array[] = [];
    // Blank lines count only between others.
    const inked = { top: y, bottom: y, start: window.offset + window.at, end: 0, tones: Tones.White as Tones };
    while (y < page.height && y - inked.top < maxRows) {
      if (window.lacks(codec.maxBytes)) await window.fill(codec.maxBytes);
      const { bytes, at } = window;
      window.at = codec.scan(bytes, at);
      if (window.at > bytes.length) return undefined;
      y = Math.min(page.height, y + codec.rowsAt(bytes, at));
      inked.tones = Math.max(inked.tones, codec.tones);
      if (inked.tones === Tones.White) Object.assign(inked, { top: y, start: window.offset + window.at });
      else if (!source) held.push(bytes.subarray(at, window.at));
      if (codec.tones !== Tones.White) Object.assign(inked, { bottom: y, end: window.offset + window.at });
    }
    const { top, bottom, start, end, tones } = inked;
    if (tones === Tones.White) continue;
    const kept = joinBytes(held.splice(0));
    const lines = (): Uint8Array => source?.read(start, end - start) ?? kept;
    strips.push({ top, height: bottom - top, tones, lines, packing: source ? "in-file" : "in-memory" } as const);
  }
  return strips;
}

function unreadable({ name }: InputFile, page: number, why: string): InputError {
  const message = `Page ${page} of the raster ${name} cannot be read: ${why}. Get a whole copy, or print its source.`;
  return new InputError("invalid-image", message);
}
