// Pages that must be kept for later, such as for copies. They spill to a temporary file, so memory stays flat.
import { Spool } from "../io/spool.ts";
import type { PageLayout } from "../page/page-layout.ts";
import { packPayload, unpackPayload } from "../record/chunks.ts";
import { contentOf, type Image, imageFromStored, storedImage } from "../image/image.ts";
import type { Recording } from "../record/recording.ts";

/** A page as the program painted it. */
export interface RecordedPage {
  readonly recording: Recording;
  readonly layout: PageLayout;
  readonly paperSource: string | undefined;
}

/** What is the same from page to page, and stays in memory. */
interface Kept extends Pick<Recording, "fonts" | "pictures" | "documents"> {
  readonly layout: PageLayout;
  readonly record: number;
}

export class PageStore {
  readonly #spool = new Spool();
  readonly #pages: Kept[] = [];
  /** Each image's record, by its content. */
  readonly #images = new Map<string, number>();
  /** The images of the page read last, which the next one often shares. */
  #recent = new Map<number, Image>();

  get length(): number {
    return this.#pages.length;
  }

  async add({ recording, layout, paperSource }: RecordedPage): Promise<void> {
    const { words, fonts, pictures, documents, images: given, warnings: _, ...facts } = recording;
    const images = [];
    for (const image of given) {
      const { digest } = contentOf(image);
      const { info, bytes } = storedImage(image);
      if (!this.#images.has(digest)) {
        this.#images.set(digest, await this.#spool.append(packPayload({ facts: info, bytes })));
      }
      images.push(this.#images.get(digest));
    }
    const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    const record = await this.#spool.append(packPayload({ facts: { ...facts, images, paperSource }, bytes }));
    this.#pages.push({ fonts, pictures, documents, layout, record });
  }

  async read(index: number): Promise<RecordedPage> {
    const { layout, record, ...kept } = this.#pages[index];
    const { facts, bytes } = unpackPayload(await this.#spool.read(record));
    const recent = new Map<number, Image>();
    const images = [];
    for (const place of facts.images as number[]) {
      const image = this.#recent.get(place) ?? await this.#readImage(place);
      recent.set(place, image);
      images.push(image);
    }
    this.#recent = recent;
    const recording = { ...facts, ...kept, images, words: new Float64Array(bytes.slice().buffer), warnings: [] };
    return {
      recording: recording as unknown as Recording,
      layout,
      paperSource: facts.paperSource as string | undefined,
    };
  }

  close(): Promise<void> {
    return this.#spool.close();
  }

  async #readImage(record: number): Promise<Image> {
    const { facts, bytes } = unpackPayload(await this.#spool.read(record));
    return imageFromStored(facts, bytes);
  }
}
