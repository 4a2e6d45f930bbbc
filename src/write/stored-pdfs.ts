// The PDFs that a stored job holds. Each has only what the job shows of it, and keeps its lock.
import type { Warning } from "../base/errors.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { Region } from "../base/geometry/region.ts";
import { Transform } from "../base/geometry/transform.ts";
import { joinBytes } from "../base/bytes.ts";
import { placedPdfPages } from "../devices/engine/placed-pages.ts";
import { play } from "../devices/engine/play.ts";
import { pictureOf } from "../devices/picture.ts";
import { viewOf } from "../pdf/copy/view.ts";
import type { PdfDocument } from "../pdf/document.ts";
import { pdfOf } from "../pdf/embedded.ts";
import { Recorder } from "../record/recorder.ts";
import type { EmbeddedDocument, Recording } from "../record/recording.ts";
import type { JobSettings } from "../options/format.ts";
import { type PageToWrite, writePdf } from "./pdf/pdf.ts";

interface Use {
  readonly embedded: EmbeddedDocument;
  /** By the page's index, what shows of it anywhere in the job, in a square of side 1. */
  readonly regions: Map<number, Region>;
  readonly warn: (warning: Warning) => void;
}

const BLANK = { width: 72, height: 72 };

export class StoredPdfs {
  /** It is known after `finish`. */
  hasLockedInput = false;
  /** By their digests. */
  readonly #uses = new Map<string, Use>();

  constructor(private readonly settings: JobSettings) {}

  add(recording: Recording, paper: Rect, warn: Use["warn"], seen = new Set<Recording>()): void {
    for (const embedded of recording.documents.filter(({ provider }) => provider === "pdf")) {
      if (!this.#uses.has(embedded.digest)) this.#uses.set(embedded.digest, { embedded, regions: new Map(), warn });
    }
    for (const { document, page, size, transform, region } of placedPdfPages(recording, paper)) {
      const { regions } = this.#uses.get(document.digest)!;
      const shown = region.before(transform.scale(size.width, size.height));
      regions.set(page, shown.unite(regions.get(page) ?? Region.EMPTY));
    }
    for (const tile of recording.pictures) if (!seen.has(tile)) this.add(tile, tile.box, warn, seen.add(tile));
  }

  /** The bytes to store, by the documents' digests. */
  async finish(): Promise<Map<string, Uint8Array>> {
    const files = new Map<string, Uint8Array>();
    for (const [digest, use] of this.#uses) {
      const { document } = await pdfOf(use.embedded);
      this.hasLockedInput ||= document.reader.lock !== undefined;
      files.set(digest, isAsItIs(document, use) ? use.embedded.bytes : await this.#rewrite(document, use));
    }
    return files;
  }

  async #rewrite(document: PdfDocument, use: Use): Promise<Uint8Array> {
    const { resolution, antialias, halftone, outputPassword } = this.settings;
    const { lock } = document.reader;
    const settings: JobSettings = {
      ...{ resolution, antialias, halftone, colorMode: "color", duplex: "none", copies: 1, collate: true, raster: {} },
      pdfVersion: "1.7",
      forPrinter: false,
      textAsOutlines: false,
      outputPassword: outputPassword === false || !lock ? false : outputPassword || lock.password,
    };
    const parts = [];
    for await (const part of writePdf(this.#pagesOf(document, use), settings)) parts.push(part);
    return joinBytes(parts);
  }

  /** A page that the job leaves out is blank, so that the others keep their indexes. */
  *#pagesOf({ pages }: PdfDocument, { embedded, regions, warn }: Use): Generator<PageToWrite> {
    const { resolution, antialias } = this.settings;
    for (let index = 0; index < pages.count; index++) {
      const region = regions.get(index);
      const size = region ? pages.page(index).size : BLANK;
      const page = { x: 0, y: 0, ...size };
      const recorder = new Recorder();
      if (region) {
        const shown = region.transformed(Transform.identity.scale(size.width, size.height));
        recorder.pushClip(shown.pathData, "nonzero", "path");
        recorder.embeddedPage(embedded, index, size);
        recorder.popClip();
      }
      const recording = recorder.finish();
      yield {
        number: index + 1,
        layout: { fullRect: () => page },
        picture: pictureOf({ recording }),
        blends: false,
        play: (engine) => play(recording, engine, { page, resolution, antialias, warn }),
        warn,
      };
    }
  }
}

function isAsItIs({ reader, access, pages }: PdfDocument, { regions }: Use): boolean {
  if (reader.isEncrypted || access.annotations !== "printable" || regions.size < pages.count) return false;
  return [...regions].every(([index, region]) => {
    const page = pages.page(index);
    const toSquare = Transform.identity.scale(1 / page.size.width, 1 / page.size.height).multiply(page.transform);
    return viewOf(page, region.before(toSquare)).crop !== "job";
  });
}
