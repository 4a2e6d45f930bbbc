// Writes pictures, and each of their resources once, as a .platen file.
import { Op } from "../../assembly/layout.ts";
import { InputError } from "../base/errors.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Face } from "../text/face.ts";
import { faceOf } from "../text/face-of.ts";
import { OutlineFont } from "../text/glyph-source.ts";
import { subsetFace } from "../text/subset.ts";
import { ChunkWriter } from "./chunks.ts";
import { addGlyphsUsed } from "./glyph-use.ts";
import { contentOf, storedImage } from "../image/image.ts";
import { storeOutlines } from "./outlines-stored.ts";
import { Reader } from "./reader.ts";
import type { EmbeddedDocument, Recording } from "./recording.ts";

/** A picture as a file holds it. */
export interface StoredPicture {
  readonly recording: Recording;
  readonly layout?: PageLayout;
  /** Only one that was set, not one that was computed. */
  readonly boundingRect?: Rect;
}

type Part = Parameters<ChunkWriter["chunk"]>;

export class PictureFileWriter {
  readonly #chunks = new ChunkWriter();
  /** The ids of what has been written, by its content. */
  readonly #ids = new Map<string, number>();
  readonly #fonts = new Map<string, { id: number; face: Face; glyphs: Set<number> }>();
  readonly #documents = new Map<string, { id: number; document: EmbeddedDocument; pages: Set<number> }>();
  #lastId = 0;

  begin(): Uint8Array {
    return this.#chunks.header();
  }

  add(picture: StoredPicture): Uint8Array[] {
    return this.#partsOf(picture).map((part) => this.#chunks.chunk(...part));
  }

  /** As `add`, but other jobs go on meanwhile. */
  async *addInTurns(picture: StoredPicture): AsyncGenerator<Uint8Array> {
    for (const part of this.#partsOf(picture)) yield await this.#chunks.chunkInTurns(...part);
  }

  #partsOf({ recording, layout, boundingRect }: StoredPicture): Part[] {
    const parts: Part[] = [];
    const page = layout && {
      width: layout.pageSize.width,
      height: layout.pageSize.height,
      orientation: layout.orientation,
      margins: layout.margins,
      fullPage: layout.fullPage,
    };
    this.#addRecording("PAGE", recording, { layout: page, boundingRect }, parts);
    return parts;
  }

  /**
   * Documents and fonts come last, when it is known which of their pages and glyphs are needed. `files` has what to
   * store for some of the documents, by their digests.
   */
  end(files?: ReadonlyMap<string, Uint8Array>): Uint8Array[] {
    const parts = [];
    for (const { id, document, pages } of this.#documents.values()) {
      const bytes = files?.get(document.digest) ?? document.excerpt?.(pages) ?? document.bytes;
      parts.push(this.#chunks.chunk("DOCU", { facts: { id, provider: document.provider }, bytes }));
    }
    for (const { id, face, glyphs } of this.#fonts.values()) {
      const { bytes, index } = reduce(face, glyphs);
      parts.push(this.#chunks.chunk("FONT", { facts: { id, index, variations: face.variations }, bytes }));
    }
    return [...parts, this.#chunks.last()];
  }

  /** Gives their ids. */
  #addDocuments(recording: Recording): number[] {
    const known = this.#documents;
    for (const document of recording.documents) {
      if (!known.has(document.digest)) known.set(document.digest, { id: ++this.#lastId, document, pages: new Set() });
    }
    for (const reader = new Reader(recording); recording.documents.length > 0 && reader.next();) {
      if (reader.op === Op.EmbeddedPage) known.get(reader.embedded.document.digest)!.pages.add(reader.embedded.page);
    }
    return recording.documents.map(({ digest }) => known.get(digest)!.id);
  }

  #addRecording(tag: string, recording: Recording, facts: object, parts: Part[]): void {
    const once = (key: string, write: (id: number) => void): number => {
      let id = this.#ids.get(key);
      if (id !== undefined) return id;
      id = ++this.#lastId;
      this.#ids.set(key, id);
      write(id);
      return id;
    };
    const images = recording.images.map((image) =>
      once(`image ${contentOf(image).digest}`, (id) => {
        const { info, bytes } = storedImage(image);
        const tag = info.format === "bits" ? "BITS" : "IMAG";
        parts.push([tag, { facts: { id, ...info }, bytes }, contentOf(image).kind !== "encoded"]);
      })
    );
    const documents = this.#addDocuments(recording);
    const pictures = recording.pictures.map((tile) =>
      once(`tile ${tile.id}`, (id) => this.#addRecording("TILE", tile, { id }, parts))
    );
    const fonts = recording.fonts.map((font): { id: number; glyphs?: Set<number> } => {
      if (font instanceof OutlineFont) {
        const id = ++this.#lastId;
        parts.push(["GLYF", storeOutlines(id, font)]);
        return { id };
      }
      const face = faceOf(font);
      if (!this.#fonts.has(face.digest)) this.#fonts.set(face.digest, { id: ++this.#lastId, face, glyphs: new Set() });
      return this.#fonts.get(face.digest)!;
    });
    addGlyphsUsed(recording, fonts.map(({ glyphs }) => glyphs));
    const { words, texts, spots } = recording;
    parts.push([tag, {
      facts: {
        ...facts,
        fonts: fonts.map(({ id }) => id),
        images,
        pictures,
        documents,
        texts,
        ...spots.length > 0 && { spots },
      },
      bytes: new Uint8Array(words.buffer, words.byteOffset, words.byteLength),
    }]);
  }
}

/** A font that cannot be subset is stored whole. */
function reduce(face: Face, glyphs: Set<number>): { bytes: Uint8Array; index: number } {
  try {
    return { bytes: subsetFace(face, glyphs, { keepGlyphIds: true }).bytes, index: 0 };
  } catch (error) {
    if (error instanceof InputError && error.code === "invalid-font") return face;
    throw error;
  }
}
