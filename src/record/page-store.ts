// Recordings that must be kept for later, such as for copies. They spill to a temporary file, so memory stays flat.
import { contentOf, type Image, imageFromStored } from "../image/image.ts";
import { store } from "../image/stored.ts";
import { Spool } from "../host/spool.ts";
import { packPayload, unpackPayload } from "./chunks.ts";
import type { Recording } from "./recording.ts";

/** What stays in memory: all that is small, or the same from page to page. */
interface Kept {
  readonly rest: Omit<Recording, "words" | "texts" | "images">;
  /** The records of its commands and texts, and of its images. An image that lies in a file stays as it is. */
  readonly record: number;
  readonly images: readonly (number | Image)[];
}

export class PageStore {
  readonly #spool = new Spool();
  readonly #pages: Kept[] = [];
  /** Each image's record, by its content. */
  readonly #images = new Map<string, number>();
  /** The images of the page read last, which the next one often shares. */
  #recent = new Map<number, Image>();

  async add({ words, texts, images: given, ...rest }: Recording): Promise<void> {
    const images = [];
    for (const image of given) {
      images.push(contentOf(image).packing === "in-file" ? image : await this.#addImage(image));
    }
    const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    const record = await this.#spool.append(packPayload({ facts: { texts }, bytes }));
    this.#pages.push({ rest: { ...rest, warnings: [] }, record, images });
  }

  /** The caller owns its commands. */
  async read(index: number): Promise<Recording> {
    const { rest, record, images: records } = this.#pages[index];
    const { facts, bytes } = unpackPayload(await this.#spool.read(record));
    const recent = new Map<number, Image>();
    for (const place of records.filter((place) => typeof place === "number")) {
      recent.set(place, this.#recent.get(place) ?? await this.#readImage(place));
    }
    this.#recent = recent;
    const images = records.map((place) => typeof place === "number" ? recent.get(place)! : place);
    return { ...rest, images, texts: facts.texts as string[], words: new Float64Array(bytes.slice().buffer) };
  }

  close(): Promise<void> {
    return this.#spool.close();
  }

  async #addImage(image: Image): Promise<number> {
    const { digest } = contentOf(image);
    if (!this.#images.has(digest)) {
      const { info, bytes } = store(contentOf(image));
      this.#images.set(digest, await this.#spool.append(packPayload({ facts: info, bytes })));
    }
    return this.#images.get(digest)!;
  }

  async #readImage(record: number): Promise<Image> {
    const { facts, bytes } = unpackPayload(await this.#spool.read(record));
    return imageFromStored(facts, bytes);
  }
}
