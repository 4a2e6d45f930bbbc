// Reads a .platen file. Nothing in it is trusted: its commands are checked, then recorded afresh.
import "../host/sha256-in-script.ts";
import { ArgumentError } from "../base/errors.ts";
import { checkRect, type Rect } from "../base/geometry/rect.ts";
import { digestOf } from "../host/digest.ts";
import { PageLayout, type PageLayoutOptions } from "../base/page/page-layout.ts";
import { fontFromBytes, type FontOptions } from "../text/font.ts";
import type { RecordedFont } from "../text/glyph-source.ts";
import { type Chunk, damagedPicture, type Payload, readChunks, versionOf } from "./chunks.ts";
import type { StoredPicture } from "./file-writer.ts";
import { type Image, imageFromStored } from "../image/image.ts";
import { restoreOutlines } from "./outlines-stored.ts";
import { replay } from "./reader.ts";
import { Recorder } from "./recorder.ts";
import type { EmbeddedDocument, Recording } from "./recording.ts";
import { findFault } from "./verify.ts";
import { readVersion1 } from "./version-1.ts";
import { areColorants } from "../base/color/inks.ts";

const RESOURCES = ["FONT", "GLYF", "IMAG", "BITS", "DOCU"];

export class PictureFile {
  readonly #name: string;
  readonly #pages: Chunk[] = [];
  readonly #fonts = new Map<unknown, RecordedFont>();
  readonly #images = new Map<unknown, Image>();
  readonly #documents = new Map<unknown, EmbeddedDocument>();
  readonly #tiles = new Map<unknown, Recording>();

  /** `name` follows "the picture" in messages. */
  constructor(file: Uint8Array, name: string) {
    this.#name = name;
    const read = versionOf(file) === 1 ? readVersion1 : readChunks;
    const chunks = read(file, name, ["PAGE", "TILE", ...RESOURCES]);
    this.#blameFile(() => {
      for (const chunk of chunks) {
        if (chunk.tag === "PAGE") this.#pages.push(chunk);
        else if (RESOURCES.includes(chunk.tag)) this.#addResource(chunk.tag, chunk.unpack());
      }
      // A tile may use only the tiles before it, so none can hold itself.
      for (const payload of chunks.filter(({ tag }) => tag === "TILE").map((chunk) => chunk.unpack())) {
        this.#tiles.set(payload.facts.id, this.#record(payload));
      }
    });
    if (this.#pages.length === 0) throw damagedPicture(name, "it has no pages");
  }

  get pageCount(): number {
    return this.#pages.length;
  }

  get documents(): EmbeddedDocument[] {
    return [...this.#documents.values()];
  }

  page(index: number): StoredPicture {
    return this.#blameFile(() => {
      const payload = this.#pages[index].unpack();
      const { layout, boundingRect } = payload.facts;
      return {
        recording: this.#record(payload),
        layout: layout ? readLayout(layout as PageLayoutOptions & Rect) : undefined,
        boundingRect: boundingRect ? checkRect(boundingRect as Rect) : undefined,
      };
    });
  }

  /** A value that a caller would be told to correct is here a fault of the file. */
  #blameFile<T>(read: () => T): T {
    try {
      return read();
    } catch (cause) {
      if (!(cause instanceof ArgumentError)) throw cause;
      throw damagedPicture(this.#name, `it holds a value that makes no sense (${cause.message})`, { cause });
    }
  }

  #addResource(tag: string, { facts, bytes }: Payload): void {
    if (tag === "IMAG" || tag === "BITS") this.#images.set(facts.id, imageFromStored(facts, bytes));
    else if (tag === "GLYF") {
      const font = restoreOutlines({ facts, bytes });
      if (!font) throw damagedPicture(this.#name, "the outlines of a font are malformed");
      this.#fonts.set(facts.id, font);
    } else if (tag === "DOCU") {
      if (typeof facts.provider !== "string") throw damagedPicture(this.#name, "a document does not say what it is");
      this.#documents.set(facts.id, { provider: facts.provider, bytes, digest: digestOf(bytes) });
    } else {
      const options = { index: facts.index, variations: facts.variations } as FontOptions;
      this.#fonts.set(facts.id, fontFromBytes(bytes, options, `in the picture ${this.#name}`));
    }
  }

  #record({ facts, bytes }: Payload): Recording {
    const list = <T>(ids: unknown, find: (id: unknown) => T | undefined): T[] => {
      const found = Array.isArray(ids) ? ids.map(find) : [undefined];
      if (found.includes(undefined)) throw damagedPicture(this.#name, "a page needs something that the file lacks");
      return found as T[];
    };
    if (bytes.length % 8 !== 0) throw damagedPicture(this.#name, "a page's commands are cut short");
    const { spots = [] } = facts;
    if (!areColorants(spots)) throw damagedPicture(this.#name, "a spot colour is malformed");
    const source = {
      spots,
      words: new Float64Array(bytes.slice().buffer),
      fonts: list(facts.fonts, (id) => this.#fonts.get(id)),
      images: list(facts.images, (id) => this.#images.get(id)),
      pictures: list(facts.pictures, (id) => this.#tiles.get(id)),
      documents: list(facts.documents, (id) => this.#documents.get(id)),
      texts: list(facts.texts, (text) => typeof text === "string" ? text : undefined),
    };
    const fault = findFault(source.words, source);
    if (fault) throw damagedPicture(this.#name, fault);
    const recorder = new Recorder();
    replay(source, recorder);
    return recorder.finish();
  }
}

function readLayout({ width, height, orientation, margins, fullPage }: PageLayoutOptions & Rect): PageLayout {
  return new PageLayout({ pageSize: { width, height }, orientation, margins, fullPage });
}
