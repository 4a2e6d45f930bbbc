// The images of one document, each read once for a page. Those that come again, such as a letterhead, are kept.
import { type Image, imageOfSource } from "../../image/image.ts";
import type { ImageSource } from "../../image/content.ts";
import { BoundedCache } from "../../base/cache.ts";
import type { Stream } from "../file/objects.ts";
import { bytesOf, withData } from "../../record/packed.ts";
import { ProblemLog } from "../problems.ts";
import { type ImageReading, isStencil, type Layer, type PdfImage, readImage } from "./read.ts";
import { canShare, shared } from "../../host/shared-memory.ts";
import type { Color } from "../../base/color/color.ts";
import { channelsOf } from "../color/channels.ts";

interface Entry {
  readonly image: PdfImage<Image> | undefined;
  readonly log: ProblemLog;
}

const KEPT_BYTES = 32 * 2 ** 20;
/** Room for the keys of the last few pages' images. */
const SEEN_BYTES = 2 ** 13;
const NAME = "in the PDF";

export class ImageStore {
  readonly #documentId: number;
  readonly #onPage = new Map<string, Entry>();
  readonly #seen = new BoundedCache<string, true>(SEEN_BYTES);
  readonly #kept = new BoundedCache<string, Entry>(KEPT_BYTES);

  constructor(documentId: number) {
    this.#documentId = documentId;
  }

  /** Forgets what is not kept. Its pixels may then go to another thread. */
  endPage(): void {
    this.#onPage.clear();
  }

  /**
   * `ink` is a stencil's colour.
   *
   * @throws {Damage} If nothing of it can be read.
   */
  image(stream: Stream, ink: Color, reading: ImageReading): PdfImage<Image> | undefined {
    if (stream.id === 0) return imagesOf(readImage(stream, ink, reading), (source) => imageOfSource(source, NAME));
    const variant = isStencil(stream)
      ? `${channelsOf(ink)} ${ink.inks?.map(({ name }) => name)}`
      : `${reading.defaults} ${reading.isRedrawn} ${reading.transfer?.key ?? ""}`;
    const key = `pdf ${this.#documentId} ${stream.id} ${variant}`;
    const entry = this.#onPage.get(key) ?? this.#kept.get(key) ?? this.#read(key, stream, ink, reading);
    this.#onPage.set(key, entry);
    entry.log.tell(reading.problems);
    return entry.image;
  }

  #read(key: string, stream: Stream, ink: Color, reading: ImageReading): Entry {
    const log = new ProblemLog();
    let isWaiting = false;
    const read = readImage(stream, ink, {
      ...reading,
      problems: log,
      decoded(stream, jpeg): ReturnType<ImageReading["decoded"]> {
        const decoded = reading.decoded(stream, jpeg);
        isWaiting ||= !decoded;
        return decoded;
      },
    });
    const bytes = [read?.color, read?.mask].reduce((sum, layer) => sum + (layer ? bytesOf(layer.content) : 0), 0);
    // In shared memory, pixels go to the main thread with each page at no cost.
    const isKept = canShare && !isWaiting && bytes <= KEPT_BYTES && this.#seen.get(key);
    if (!isWaiting) this.#seen.set(key, true, 0);
    const image = imagesOf(
      read,
      (source, part) => imageOfSource(isKept ? withData(source, shared) : source, NAME, key + part),
    );
    return isKept ? this.#kept.set(key, { image, log }, bytes) : { image, log };
  }
}

function imagesOf(
  image: PdfImage | undefined,
  make: (source: ImageSource, part: string) => Image,
): PdfImage<Image> | undefined {
  if (!image) return undefined;
  const color: Layer<Image> = { ...image.color, content: make(image.color.content, "") };
  return { color, mask: image.mask && { ...image.mask, content: make(image.mask.content, " mask") } };
}
