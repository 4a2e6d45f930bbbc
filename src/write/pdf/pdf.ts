// Vector PDF, streamed. Each page goes out as it comes, and the fonts follow the last one.
import "../../host/sha256-in-script.ts";
import { optionError } from "../../base/check.ts";
import { parseColor } from "../../base/color/color.ts";
import { edgesOf, intersect, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { placedPdfPages } from "../../devices/engine/placed-pages.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import type { Encryption } from "../../pdf/file/encryption.ts";
import { PdfFile, textString } from "../../pdf/file/writer.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Recording } from "../../record/recording.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../../options/format.ts";
import { Tiles } from "./brush-tiles.ts";
import { Content, plainSpace } from "./content.ts";
import type { EmbeddedPages } from "./embedded.ts";
import { PdfEngine, type Shared } from "./engine.ts";
import { Fonts } from "./fonts.ts";
import { Images } from "./images.ts";
import { Links } from "./links.ts";
import { OutputLock } from "./lock.ts";
import { PageMarks } from "./marks.ts";
import { claimEntries, information, viewerPreferences } from "./metadata.ts";
import { type Entries, ref, type Value, verbatim } from "./objects.ts";
import { PageTree } from "./page-tree.ts";
import { ObjectStore } from "./store.ts";
import { Structure } from "./structure.ts";
import { latin1 } from "../../base/bytes.ts";
import { digestOf } from "../../host/digest.ts";
import { checkDescribed, checkNaming, checkOrder, checkSettings } from "./accessibility.ts";
import { Attachments } from "./attachments.ts";
import { nonconformity, redraws, type Standard, standardOf } from "./standard.ts";
import type { Press } from "../../image/press.ts";
import { loadPress } from "../../raster/renderer.ts";
import { ownBoxes } from "./boxes.ts";
import { pressClaim } from "./pdf-x.ts";

/** What the writer needs of a page. */
export interface PageToWrite extends Pick<OutputPage, "number" | "picture" | "boxes" | "blends" | "play" | "warn"> {
  readonly layout: { fullRect(): Rect };
}

/** The longest side of a page, in its own units: 200 inches if they are points. */
const MAX_SIDE = 14400;
const MIN_SIDE = 3;
/** Of deflating. Level 6 would make a page's content 6% smaller, in twice the time. */
const CONTENT_LEVEL = 3;

export const pdf: FormatWriter = { write: writePdf };

export async function* writePdf(
  pages: AsyncIterable<PageToWrite> | Iterable<PageToWrite>,
  settings: JobSettings,
): AsyncGenerator<Uint8Array> {
  const lock = new OutputLock(settings);
  const press = redraws(standardOf(settings.pdfVersion)) ? (await loadPress()).Press.of(settings.press) : undefined;
  let writer: PdfWriter | undefined;
  for await (const page of pages) {
    await lock.admit(page);
    writer ??= new PdfWriter(settings, lock.encryption, press);
    yield await writer.add(page);
  }
  if (writer) yield* writer.finish();
}

class PdfWriter {
  readonly #settings: JobSettings;
  readonly #standard: Standard;
  readonly #attachments: Attachments;
  readonly #store: ObjectStore;
  readonly #tree: PageTree;
  readonly #links: Links;
  readonly #structure: Structure;
  readonly #shared: Shared;
  /** Of all the bytes so far. */
  #digest = "";
  #embedded: EmbeddedPages | undefined;
  #count = 0;
  #blanks = 0;
  #lastNumber = 0;
  #hasLargePage = false;

  constructor(settings: JobSettings, encryption: Encryption | undefined, private readonly press: Press | undefined) {
    const standard = standardOf(settings.pdfVersion);
    if (standard.isAccessible) checkSettings(standard, settings);
    this.#settings = settings;
    this.#standard = standard;
    // The high bytes tell programs that guess that the file is binary.
    const store = new ObjectStore(
      new PdfFile(`%PDF-${standard.version}\n%\xe2\xe3\xcf\xd3\n`, encryption),
      standard,
      () => press!.profile,
    );
    this.#store = store;
    this.#attachments = new Attachments(store);
    this.#tree = new PageTree(store);
    this.#links = new Links(store);
    this.#structure = new Structure(store);
    this.#shared = {
      store,
      fonts: settings.textAsOutlines ? undefined : new Fonts(store),
      images: new Images(store, !redraws(standard)),
      tiles: new Tiles(settings),
      embeddedPages: () => this.#embeddedPages(),
    };
  }

  async add(page: PageToWrite): Promise<Uint8Array> {
    const { width, height } = page.layout.fullRect();
    const unit = Math.ceil(Math.max(width, height) / MAX_SIDE);
    const standard = this.#standard;
    if (unit > 1 && standard.archivalPart === 1) {
      throw optionError("pdfVersion", "a-1b", '"a-2b", "1.6" or "1.7" for a page over 200 inches');
    }
    if ((standard.archivalPart ?? 0) > 1 && Math.min(width, height) / unit < MIN_SIDE) {
      throw nonconformity(
        standard,
        `page ${page.number} is less than ${MIN_SIDE * unit} points across`,
        "Give it a larger size.",
      );
    }
    if (standard.isAccessible && !page.picture.isNull) {
      checkOrder(standard, page.number, this.#lastNumber);
      checkDescribed(standard, recordingOf(page.picture), page.number);
      this.#lastNumber = page.number;
    }
    this.#hasLargePage ||= unit > 1;
    const id = this.#store.file.reserve();
    this.#tree.add(await this.#draw(page, id, unit), id);
    this.#count++;
    if (page.picture.isNull) this.#blanks++;
    await this.#store.flush();
    return this.#take();
  }

  async *finish(): AsyncGenerator<Uint8Array> {
    const store = this.#store;
    const { file } = store;
    this.#shared.fonts?.write();
    const { eInvoice, attachments = [] } = this.#settings;
    if (eInvoice) await this.#attachments.addInvoice(eInvoice);
    for (const attachment of attachments) this.#attachments.add(attachment);
    // The tags of copied links wait for the links.
    const navigation = this.#links.finish();
    const copied = await this.#embedded?.finish(this.#count, this.#blanks);
    const settings = { ...this.#settings, title: this.#settings.title ?? copied?.title, author: copied?.author };
    const claim = this.#standard.isForPress
      ? pressClaim(store, settings, { press: this.press!, id: this.#digest })
      : undefined;
    const info = store.add({ ...information(settings, copied?.information), ...claim?.information });
    // The user's locale says nothing of the language of someone else's PDF.
    const fallback = copied?.hasPages ? copied.language : settings.defaultLanguage;
    const language = settings.language ?? this.#structure.language ?? fallback;
    if (this.#standard.isAccessible) checkNaming(this.#standard, settings.title, language);
    const root = store.add({
      Type: "Catalog",
      // The header has gone out before a page can show that it needs UserUnit.
      Version: this.#hasLargePage && this.#standard.version < "1.6" ? "1.6" : undefined,
      Extensions: file.encryption && verbatim(file.encryption.extensions),
      Pages: ref(this.#tree.finish()),
      ...navigation,
      ...this.#structure.finish(),
      ...copied?.catalog,
      ...this.#attachments.finish(),
      Lang: language && verbatim(textString(language)),
      ViewerPreferences: { ...viewerPreferences(settings), Direction: copied?.direction },
      ...copied?.catalog.Metadata
        ? {}
        : claim?.catalog ?? claimEntries(store, settings, this.#attachments.invoiceMetadata),
    });
    await store.flush(true);
    yield this.#take();
    file.finish(`/Root ${root} 0 R /Info ${info} 0 R`, this.#digest.slice(0, 32));
    yield file.take();
  }

  /** Gives the entries of the page's dictionary. `unit` is the points in each of its units. */
  async #draw(page: PageToWrite, id: number, unit: number): Promise<Entries> {
    const paper = page.layout.fullRect();
    const recording = recordingOf(page.picture);
    const isTagged = hasTags(recording);
    const width = inUnits(paper.width, unit);
    const height = inUnits(paper.height, unit);
    const upright = { base: new Transform(1 / unit, 0, 0, -1 / unit, 0, height), box: { x: 0, y: 0, width, height } };
    const { number = id } = page;
    this.#links.pageNumber = number;
    const placings = placedPdfPages(recording, paper);
    const sheet = placings.length === 0 ? undefined : await (await this.#embeddedPages()).begin(
      { id, index: this.#count, paper, ...upright, recording, isTagged, warn: page.warn },
      placings,
    );
    const { base, box } = sheet ?? upright;
    const content = new Content(this.#store, base, sheet?.namePrefix);
    const blends = this.#standard.hasTransparency && page.blends;
    // A page that is copied has its own tags.
    const isAccessible = this.#standard.isAccessible === true && !sheet?.hasMainPage;
    const marks = new PageMarks({ id, number, content, isTagged, isAccessible }, this.#links, this.#structure);
    if (blends) {
      // A PDF's page is clear until it is finished, but Platen blends against white paper.
      marks.beforeInk(false);
      content.setColor("fill", parseColor("white"));
      content.fillRect(paper);
    }
    await page.play(new PdfEngine(this.#shared, content, paper, marks, sheet));
    marks.end();
    const copied = await sheet?.end(content.hasColor);
    const brought = (this.#standard.isForPress ? [] : copied?.annotations ?? []).map((link) =>
      typeof link === "number" ? link : marks.adopted(link)
    );
    const boxes = page.boxes ?? (this.#isForPress ? await ownBoxes(placings, paper) : undefined);
    const edgesOnPage = (rect: Rect): number[] => edgesOf(intersect(box, base.mapRect(rect)));
    return {
      ...this.#links.addPage([...brought, ...marks.links]),
      ...this.#structure.endPage(id),
      ...isAccessible && { Tabs: "S" },
      MediaBox: edgesOf(box),
      UserUnit: unit > 1 ? unit : undefined,
      ...copied?.entries,
      ...boxes && { TrimBox: edgesOnPage(boxes.trim), BleedBox: edgesOnPage(boxes.bleed), ArtBox: undefined },
      ...blends
        ? { Group: { S: "Transparency", CS: this.#blendingSpace(content.hasColor || sheet !== undefined) } }
        : {},
      Resources: content.finish(),
      Contents: content.toPageContents(CONTENT_LEVEL),
    };
  }

  get #isForPress(): boolean {
    return this.#standard.isForPress === true || this.#settings.colorMode === "cmyk";
  }

  /** Inks would not pass through any other, so with them it is left to the device or the output intent. */
  #blendingSpace(hasColor: boolean): Value | undefined {
    const { spaces } = this.#store;
    return spaces.hasInks || this.#isForPress ? undefined : spaces.valueOf(plainSpace(hasColor));
  }

  async #embeddedPages(): Promise<EmbeddedPages> {
    if (this.#embedded) return this.#embedded;
    const { EmbeddedPages } = await import("./embedded.ts");
    const parts = {
      links: this.#links,
      structure: this.#structure,
      images: this.#shared.images,
      attachments: this.#attachments,
    };
    this.#embedded = new EmbeddedPages({ store: this.#store, settings: this.#settings, ...parts });
    return this.#embedded;
  }

  #take(): Uint8Array {
    const bytes = this.#store.file.take();
    this.#digest = digestOf(latin1(this.#digest + digestOf(bytes)));
    return bytes;
  }
}

function hasTags(recording: Recording): boolean {
  for (const reader = new Reader(recording); recording.hasMarks && reader.next();) {
    if (reader.op === Op.Mark && reader.mark.kind === "tag" && reader.mark.text.startsWith("/")) return true;
  }
  return false;
}

function inUnits(points: number, unit: number): number {
  return Math.round(points / unit * 1000) / 1000;
}
