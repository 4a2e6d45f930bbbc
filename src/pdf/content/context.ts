// What the interpreter keeps while it reads a page, and what it keeps of a document from page to page.
import { Problem } from "../../../assembly/pdf/layout.ts";
import { digestOf } from "../../host/digest.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import type { EncodedImage } from "../../image/content.ts";
import type { Recording } from "../../record/recording.ts";
import { BoundedCache } from "../../base/cache.ts";
import { ColorSpaces } from "../color/spaces.ts";
import type { PdfDocument } from "../document.ts";
import { type Dict, dictOf, type Stream } from "../file/objects.ts";
import { PageFont } from "../fonts/page-font.ts";
import { type DecodedJpeg, decodeJpeg } from "../images/jpeg.ts";
import { ImageStore } from "../images/store.ts";
import { ProblemLog, type Problems } from "../problems.ts";
import { contentOf } from "./operations.ts";
import { type Address, pdfKernel } from "../kernel.ts";
import type { Handles } from "./state.ts";
import { STREAM_COST } from "./survey.ts";
import type { StandInMaker } from "../fonts/pdf-font.ts";
import { Transfer } from "../color/transfer.ts";
import type { Color } from "../../base/color/color.ts";
import { channelsOf } from "../color/channels.ts";
import { outputIntentOf } from "../color/output-intent.ts";

const CACHED_CONTENT_BYTES = 8 * 2 ** 20;
/** A font counts as a unit, and most documents have a few dozen. */
const CACHED_FONT_BYTES = 96 * 2 ** 20;
const FONT_BYTES = 2 ** 20;
/** In the operators of forms, patterns and glyphs. */
const HEAVY_PAGE = 500_000;
/** Stands in for a font that is missing. */
const LAST_RESORT = dictOf({ Subtype: "Type1", BaseFont: "Helvetica", Encoding: "WinAnsiEncoding" });

export class DocumentStores {
  readonly spaces: ColorSpaces;
  readonly images: ImageStore;
  readonly fonts: BoundedCache<number, PageFont> = new BoundedCache(CACHED_FONT_BYTES);
  readonly contents: BoundedCache<number, { bytes: Uint8Array; log: ProblemLog }> = new BoundedCache(
    CACHED_CONTENT_BYTES,
  );
  readonly #transfers = new WeakMap<Dict, Transfer | undefined>();

  constructor(readonly document: PdfDocument) {
    this.spaces = new ColorSpaces(outputIntentOf(document)?.bytes);
    this.images = new ImageStore(document.access.id);
  }

  /** The function under a key of a graphics state. */
  transferOf(settings: Dict, key: string): Transfer | undefined {
    if (!this.#transfers.has(settings)) this.#transfers.set(settings, Transfer.of(settings.list(key)));
    return this.#transfers.get(settings);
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
  readonly standInFor: StandInMaker;
}

export class PageContext implements PageReading, Handles {
  readonly problems: Problems;
  readonly keepsText: boolean;
  readonly jpegs: PageJpegs;
  readonly standInFor: StandInMaker;
  /** The forms, patterns and glyphs that are being drawn, the outermost first. */
  readonly running: Dict[] = [];
  /** The cells of tiling patterns. */
  readonly cells: Map<string, Recording> = new Map();
  /** Whether something blends in a way that tells white paper from nothing. */
  needsIsolation = false;
  /** Says whether the whole page will be past the limit. It is asked once, when the page has proved heavy. */
  willOverrun: (() => boolean) | undefined;
  /** Where the kernel has each font, and what it has at each address. */
  readonly #addresses = new Map<number | Dict, Address>();
  readonly #fonts = new Map<Address, Dict | PageFont>();
  /** A handle is a place here, from 1. */
  readonly #objects: unknown[] = [];
  readonly #handles = new Map<unknown, number>();
  readonly #spots = new Map<string, number>();
  readonly #reported = new Set<string>();
  #operators = 0;
  #nestedOperators = 0;

  constructor(readonly stores: DocumentStores, reading: PageReading) {
    this.problems = reading.problems;
    this.keepsText = reading.keepsText;
    this.jpegs = reading.jpegs;
    this.standInFor = reading.standInFor;
  }

  /** Counts work against the limit. */
  spend(operators: number): void {
    checkNotStopped();
    this.#operators += operators;
    if (this.running.length > 0) this.#nestedOperators += operators;
    if (this.#operators <= jobLimits().pageOperators && this.#nestedOperators < HEAVY_PAGE) return;
    const { willOverrun } = this;
    this.willOverrun = undefined;
    if (this.#operators > jobLimits().pageOperators || willOverrun?.()) {
      throw limitError("pageOperators", "A page of the PDF runs more operators");
    }
  }

  /** `operator` is the one at fault, if that matters. */
  report(problem: Problem, operator: string): void {
    const { problems } = this;
    if (problem === Problem.TooManyClips) {
      throw limitError("clips", "A page of the PDF has more clips in force at once");
    }
    if (problem === Problem.TooManySegments) throw limitError("pathSegments", "A path in the PDF has more segments");
    if (problem === Problem.FarShape) return problems.unsupported("a shape that lies too far from the page");
    if (this.#reported.has(problem + operator)) return;
    this.#reported.add(problem + operator);
    problems.damaged(
      {
        [Problem.UnknownWord]: "its content has words that are no operators",
        [Problem.MissingNumbers]: `the operator ${operator} lacks its numbers`,
        [Problem.MissingText]: "some text is missing",
        [Problem.DeepObjects]: "its objects are nested too deep",
      }[problem],
    );
  }

  /** The kernel's states refer to an object by this. It is kept until the page ends. */
  handleOf(object: unknown): number {
    if (!this.#handles.has(object)) {
      this.spend(STREAM_COST);
      this.#handles.set(object, this.#objects.push(object));
    }
    return this.#handles.get(object)!;
  }

  /** For a colour that the kernel has no room for. */
  handleOfColor(color: Color): number {
    const key = `${channelsOf(color)} ${color.inks!.map(({ name }) => name).join("\0")}`;
    if (!this.#spots.has(key)) this.#spots.set(key, this.handleOf({ type: "solid", color }));
    return this.#spots.get(key)!;
  }

  objectOf<T>(handle: number): T {
    return this.#objects[handle - 1] as T;
  }

  /** The font is loaded only once something is shown in it. */
  addressOf(font: Dict): Address {
    const key = font.id || font;
    if (!this.#addresses.has(key)) {
      const address = pdfKernel().calls.addFont() >>> 0;
      this.#addresses.set(key, address);
      this.#fonts.set(address, font);
    }
    return this.#addresses.get(key)!;
  }

  fontAt(address: Address): PageFont {
    const known = this.#fonts.get(address >>> 0);
    if (known instanceof PageFont) return known;
    if (!known) this.problems.damaged("a font is missing");
    const dict = known ?? LAST_RESORT;
    const { fonts, document } = this.stores;
    const cached = dict.id === 0 ? undefined : fonts.get(dict.id);
    const font = cached ?? new PageFont(dict, document.access.id, this.standInFor);
    if (!cached && dict.id !== 0) fonts.set(dict.id, font, FONT_BYTES);
    font.log.tell(this.problems);
    this.#fonts.set(address >>> 0, font);
    return font;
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
