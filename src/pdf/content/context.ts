// What the interpreter keeps while it reads a page, and what it keeps of a document from page to page.
import { digestOf } from "../../host/digest.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { EncodedImage } from "../../image/content.ts";
import type { Recording } from "../../record/recording.ts";
import { BoundedCache } from "../../base/cache.ts";
import { ColorSpaces } from "../color/spaces.ts";
import type { PdfDocument } from "../document.ts";
import type { Dict, Stream } from "../file/objects.ts";
import { type LoadedFont, PageFont } from "../fonts/page-font.ts";
import { type DecodedJpeg, decodeJpeg } from "../images/jpeg.ts";
import { ImageStore } from "../images/store.ts";
import { ProblemLog, type Problems } from "../problems.ts";
import { contentOf } from "./operations.ts";

const CACHED_CONTENT_BYTES = 8 * 2 ** 20;
/** A font counts as a unit, and most documents have a few dozen. */
const CACHED_FONT_BYTES = 96 * 2 ** 20;
const FONT_BYTES = 2 ** 20;
/** In operators. */
const HEAVY_PAGE = 500_000;

export class DocumentStores {
  readonly spaces: ColorSpaces = new ColorSpaces();
  readonly images: ImageStore;
  readonly fonts: BoundedCache<number, LoadedFont> = new BoundedCache(CACHED_FONT_BYTES);
  readonly contents: BoundedCache<number, { bytes: Uint8Array; log: ProblemLog }> = new BoundedCache(
    CACHED_CONTENT_BYTES,
  );

  constructor(readonly document: PdfDocument) {
    this.images = new ImageStore(document.access.id);
  }
}

/** The JPEGs whose samples a page needs. The decoder cannot be waited for in mid-page, so the page is read twice. */
export class PageJpegs {
  readonly #wanted = new Map<number | string, EncodedImage>();
  readonly #decoded = new Map<number | string, DecodedJpeg>();

  get areWanted(): boolean {
    return this.#wanted.size > 0;
  }

  get(stream: Stream, jpeg: EncodedImage): DecodedJpeg | undefined {
    const key = stream.id || digestOf(jpeg.bytes);
    if (!this.#decoded.has(key)) this.#wanted.set(key, jpeg);
    return this.#decoded.get(key);
  }

  async decode(): Promise<void> {
    for (const [key, jpeg] of this.#wanted) this.#decoded.set(key, await decodeJpeg(jpeg));
    this.#wanted.clear();
  }
}

export interface PageReading {
  readonly problems: Problems;
  /** Whether what the glyphs read as is kept, and text that is invisible. */
  readonly keepsText: boolean;
  readonly jpegs: PageJpegs;
}

export class PageContext implements PageReading {
  readonly problems: Problems;
  readonly keepsText: boolean;
  readonly jpegs: PageJpegs;
  /** The forms, patterns and glyphs that are being drawn, the outermost first. */
  readonly running: Dict[] = [];
  /** The cells of tiling patterns. */
  readonly cells: Map<string, Recording> = new Map();
  /** Whether something blends in a way that tells white paper from nothing. */
  needsIsolation = false;
  /** Says whether the whole page will be past the limit. It is asked once, when the page has proved heavy. */
  willOverrun: (() => boolean) | undefined;
  readonly #fonts = new Map<number | Dict, PageFont>();
  #operators = 0;

  constructor(readonly stores: DocumentStores, reading: PageReading) {
    this.problems = reading.problems;
    this.keepsText = reading.keepsText;
    this.jpegs = reading.jpegs;
  }

  /** Counts work against the limit. */
  spend(operators: number): void {
    checkNotStopped();
    this.#operators += operators;
    if (this.#operators < Math.min(HEAVY_PAGE, limits.pageOperators)) return;
    const { willOverrun } = this;
    this.willOverrun = undefined;
    if (this.#operators > limits.pageOperators || willOverrun?.()) {
      throw limitError("pageOperators", "A page of the PDF runs more operators");
    }
  }

  font(dict: Dict): PageFont {
    const key = dict.id || dict;
    if (!this.#fonts.has(key)) {
      const { fonts, document } = this.stores;
      const known = dict.id === 0 ? undefined : fonts.get(dict.id);
      const font = new PageFont(dict, known, document.access.id, this.problems);
      if (!known && dict.id !== 0) fonts.set(dict.id, font.loaded, FONT_BYTES);
      this.#fonts.set(key, font);
    }
    return this.#fonts.get(key)!;
  }

  /** A form's operators, which many pages may share. */
  contentOf(form: Stream): Uint8Array {
    if (form.id === 0) return contentOf(form, this.problems);
    let content = this.stores.contents.get(form.id);
    if (!content) {
      const log = new ProblemLog();
      const bytes = contentOf(form, log);
      content = this.stores.contents.set(form.id, { bytes, log }, bytes.length);
    }
    content.log.tell(this.problems);
    return content.bytes;
  }
}
