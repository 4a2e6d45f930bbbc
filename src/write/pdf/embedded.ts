// Brings in what other PDFs have. A page that stays whole is copied as a page, and any other as a form.
import type { Warning } from "../../base/errors.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { ClippedPdfPage, PdfPlacing } from "../../devices/engine/placed-pages.ts";
import { viewOf } from "../../pdf/copy/view.ts";
import { pdfOf } from "../../pdf/embedded.ts";
import { textOf } from "../../pdf/file/text-string.ts";
import type { PdfPage } from "../../pdf/pages.ts";
import { warnAbout } from "../../pdf/problems.ts";
import { copyAttachments } from "./copied/attachments.ts";
import {
  type Changes,
  checkAccessible,
  claimsArchival,
  describe,
  type Description,
  propertiesOf,
} from "./copied/description.ts";
import { FieldCopy, Form } from "./copied/fields.ts";
import { layerEntries } from "./copied/layers.ts";
import { PageLabels } from "./copied/page-labels.ts";
import { CopiedSheet, type Copy, type Placed, type TargetSheet } from "./copied/sheet.ts";
import { fitted, type Output, Source } from "./copied/source.ts";
import { isTagged, TagCopy } from "./copied/tags.ts";
import type { XmpProperty } from "./copied/xmp.ts";
import type { Painted } from "./store.ts";

export class EmbeddedPages {
  readonly changes: Changes = {
    isAllWhole: true,
    hasInk: false,
    hasUntaggedInk: false,
    hasColor: false,
    hasInks: false,
    hasTransparency: false,
  };
  readonly labels = new PageLabels();
  readonly #sources = new Map<ClippedPdfPage["document"], Source>();
  readonly #properties = new Map<Source, readonly XmpProperty[]>();
  /** The form for each page, size and view. */
  readonly #forms = new Map<string, number>();
  readonly #copies = new Map<Source, Copy[]>();
  readonly #form: Form;
  #sheets = 0;
  #taggedCopies = 0;

  constructor(readonly output: Output) {
    this.#form = new Form(output.store);
  }

  /** Comes before a sheet that shows pages of PDFs is drawn. */
  async begin(sheet: TargetSheet, placings: readonly PdfPlacing[]): Promise<CopiedSheet> {
    const placed: Placed[] = [];
    for (const placing of placings) {
      const source = await this.#sourceOf(placing, sheet.warn);
      if (!placing.isArtifact) checkAccessible(source, this.#properties.get(source)!, this.output);
      const page = source.document.pages.page(placing.page);
      const toPaper = placing.transform.multiply(fitted(page, placing.size));
      placed.push({ placing, source, page, toPaper, view: viewOf(page, placing.region.before(toPaper)) });
    }
    this.#sheets++;
    return new CopiedSheet(sheet, placed, this);
  }

  /**
   * A form that shows the page between the origin and its size, with y growing downward. `transform` is the one that it
   * is drawn under.
   *
   * @throws {Unsupported} If its clips run through something that cannot be cut.
   */
  async add(shown: ClippedPdfPage, transform: Transform, warn: (warning: Warning) => void): Promise<Painted> {
    const { document, copier } = await this.#sourceOf(shown, warn);
    const page = document.pages.page(shown.page);
    const matrix = fitted(page, shown.size);
    const view = viewOf(page, shown.region.before(transform.multiply(matrix)));
    const key = [document.access.id, shown.page, shown.size.width, shown.size.height, view.region.key].join();
    if (!this.#forms.has(key)) {
      const notes = warnAbout(document.access.name, shown.page, warn);
      this.#forms.set(key, copier.pageAsForm(page, matrix, { notes, view }));
      await copier.flush();
    }
    return { id: this.#forms.get(key)!, hasColor: true };
  }

  /** The first copy of a PDF that lacks this page, which it now has. Each copy has its own fields and tags. */
  copyFor(source: Source, { dict }: PdfPage): Copy {
    const copies = this.#copies.get(source) ?? [];
    this.#copies.set(source, copies);
    let copy = copies.find(({ pages }) => !pages.has(dict.id));
    if (!copy) {
      const suffix = this.#taggedCopies === 0 ? "" : `-${this.#taggedCopies + 1}`;
      const tags = isTagged(source) ? new TagCopy(source, this.output.structure, suffix) : undefined;
      if (tags) this.#taggedCopies++;
      copy = { pages: new Set(), fields: new FieldCopy(source, this.#form), tags };
      copies.push(copy);
    }
    copy.pages.add(dict.id);
    return copy;
  }

  /** Writes what belongs to no one page. `sheets` counts all those of the file, and `blanks` the empty ones. */
  async finish(sheets: number, blanks: number): Promise<Description> {
    const { settings, structure } = this.output;
    const sources = [...this.#sources.values()];
    this.changes.isAllWhole &&= this.#sheets + blanks === sheets;
    const isOneCopy = [...this.#copies.values()].every((copies) => copies.length === 1);
    const description = describe(this.#properties, this.changes, isOneCopy, this.output);
    const language = settings.language ?? structure.language ?? description.language;
    for (const [{ document }, copies] of this.#copies) {
      const own = document.catalog.get("Lang");
      for (const { pages, fields, tags } of copies) {
        fields.finish(pages.size >= document.pages.count);
        await tags?.finish(settings.language === undefined && textOf(own) !== language ? own : null);
      }
    }
    const printed = sources.filter(({ printed }) => printed.size > 0);
    if (!settings.forPrinter) await copyAttachments(printed, this.output);
    for (const source of sources) await source.copier.finish(source.showings.size >= source.document.pages.count);
    const catalog = {
      ...description.catalog,
      ...this.#form.finish(),
      ...this.labels.finish(sheets),
      ...layerEntries(sources),
    };
    return { ...description, catalog };
  }

  async #sourceOf({ document: embedded }: ClippedPdfPage, warn: (warning: Warning) => void): Promise<Source> {
    const known = this.#sources.get(embedded);
    if (known) return known;
    const source = new Source((await pdfOf(embedded)).document, this.output, warn);
    const properties = this.output.settings.forPrinter ? [] : await propertiesOf(source);
    this.#sources.set(embedded, source);
    this.#properties.set(source, properties);
    if (claimsArchival(properties)) this.output.images.forbidSmoothing();
    return source;
  }
}
