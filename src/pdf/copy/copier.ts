// Copies pages of one PDF into another. Only what a page uses and shows goes with it.
import { edgesOf, type Rect } from "../../base/geometry/rect.ts";
import type { Region } from "../../base/geometry/region.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { latin1 } from "../../base/bytes.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { annotationLayer } from "../annotations/layer.ts";
import { ColorSpaces } from "../color/spaces.ts";
import { contentOf } from "../content/operations.ts";
import type { PdfDocument } from "../document.ts";
import { Dict, dictOf, type Entry, resolve, Stream, type Value, withEntries } from "../file/objects.ts";
import type { PdfFile } from "../file/writer.ts";
import { filtersOf } from "../filters/decode.ts";
import { isStencil } from "../images/read.ts";
import { hasOptionalContent, isHidden } from "../optional-content.ts";
import type { PdfPage } from "../pages.ts";
import { isDamage, type Problems, UNHEARD, Unsupported } from "../problems.ts";
import { editContent, type Edited, type EditHost } from "./content.ts";
import { CopiedFont } from "./fonts.ts";
import { cutImage, findDamage, fullSpace, looksWhole, visiblePart } from "./images.ts";
import { type CopyRules, isTagged, ObjectCopier, PACKING } from "./objects.ts";
import { Copied, type Scope, UsedResources, within } from "./resources.ts";
import { type CopyState, firstState, type View } from "./view.ts";
import { deflateSync } from "../../host/zlib.ts";

export type Notes = Omit<Problems, "unsupported">;

/** Puts the images and forms of one page into the copy's tree of tags. */
export interface Tagging {
  /** The page's object. */
  readonly page: number;
  /** Gives the stream's entries. `cutMarks` are the numbers of its marked stretches that lost something. */
  add(stream: Stream, number: number, cutMarks?: ReadonlySet<number>): string;
}

/** How one page is copied. */
export interface PageCopying {
  readonly notes: Notes;
  /** Without one, nothing is cut. */
  readonly view?: View;
  readonly tagging?: Tagging;
}

export interface CopierOptions {
  /** Whether layers stay layers. Otherwise they are flattened to what prints. */
  readonly keepsLayers?: boolean;
  /** Whether `flush` follows each page, and `finish` the last. Images are then checked, and fonts' maps trimmed. */
  readonly isThorough?: boolean;
}

/** A content stream that has been edited. */
interface Draft extends Edited {
  readonly used: UsedResources;
  /** The stream whose packed data will do, if there is one. */
  readonly source: Stream | undefined;
}

/** How far the checks of images, which run on other threads, may fall behind. */
const MAX_CHECKS = 3;

export class Copier implements EditHost, CopyRules {
  readonly keepsLayers: boolean;
  readonly #isThorough: boolean;
  readonly #objects: ObjectCopier;
  readonly #spaces = new ColorSpaces();
  /** By the ids of their dictionaries. */
  readonly #fonts = new Map<number, CopiedFont>();
  /** The fonts whose maps to Unicode wait for the end, with the maps' numbers. */
  readonly #maps = new Map<CopiedFont, number>();
  /** What became of forms and images, by what was left of them. */
  readonly #cuts = new Map<string, Copied | undefined>();
  /** The forms that are being cut, each within the last. */
  readonly #cutting: number[] = [];
  readonly #tasks: (() => Promise<void>)[] = [];
  readonly #checks: { readonly notes: Notes; readonly found: Promise<string[]> }[] = [];
  #page: PageCopying = { notes: UNHEARD };
  #operators = 0;
  #hasLoss = false;
  /** Whether some text is in a font that is not known, so that any code of any font may be in use. */
  #hasStrayText = false;

  constructor(readonly document: PdfDocument, readonly file: PdfFile, options: CopierOptions = {}) {
    this.keepsLayers = options.keepsLayers === true && hasOptionalContent(document);
    this.#isThorough = options.isThorough ?? false;
    this.#objects = new ObjectCopier(file, this);
  }

  /**
   * Writes a page with its annotations as a form, and gives its number. `matrix` starts from the page's coordinates.
   *
   * @throws {Unsupported} If the job's crop runs through something that cannot be cut.
   */
  pageAsForm(page: PdfPage, matrix: Transform, copying: PageCopying, isGroup = true): number {
    const draft = this.#draftPage(page, copying);
    const annotations = this.flatten(annotationLayer(this.document, page, copying.notes));
    const frame = { Type: "XObject", Subtype: "Form", BBox: edgesOf(page.box) };
    const outer = dictOf({ ...frame, Matrix: matrix.toArray(), Group: isGroup ? groupOf(page) : null });
    let form = this.#write(annotations ? dictOf(frame) : outer, draft);
    if (annotations) {
      const forms = `/Resources <</XObject <</P ${form} 0 R /A ${annotations} 0 R>>>>`;
      form = this.file.stream(`${this.#objects.entriesOf(outer, [])} ${forms}`, latin1("/P Do /A Do"));
    }
    this.#objects.drain();
    return form;
  }

  /**
   * Writes a page's content as a stream for another page. Its resources are given in the copy's syntax, by their kinds.
   * `toCopy` leads to that page's default coordinates, in which patterns lie.
   */
  pageAsContent(page: PdfPage, toCopy: Transform, copying: PageCopying): {
    readonly stream: number;
    readonly resources: ReadonlyMap<string, string>;
    readonly cutMarks: ReadonlySet<number>;
  } {
    const draft = this.#draftPage(page, copying, toCopy);
    const { dict, scope } = draft.used;
    const [packing, data] = this.#pack(draft);
    const stream = this.file.stream(packing, data);
    const kinds = [...dict.entries.keys()];
    const resources = new Map(kinds.map((kind) => [kind, this.#objects.entriesOf(dict.dict(kind)!, scope)]));
    this.#objects.drain();
    return { stream, resources, cutMarks: draft.cutMarks };
  }

  /** Writes a form that has the coordinates of the page in hand, and gives its number. */
  flatten(form: Stream | undefined): number | undefined {
    const number = form && this.#write(form, this.#draft(form, within([], form), firstState(this.#page.view?.region)));
    this.#objects.drain();
    return number;
  }

  /** A value in the copy's syntax. What it refers to is copied. */
  value(entry: Entry): string {
    const syntax = this.#objects.syntaxOf(entry, []);
    this.#objects.drain();
    return syntax;
  }

  /** As `value`, for what is between a dictionary's brackets. */
  entries(dict: Dict, without: readonly string[] = []): string {
    const syntax = this.#objects.entriesOf(dict, [], without);
    this.#objects.drain();
    return syntax;
  }

  /** The number of a dictionary, if it has been copied. */
  numberOf(dict: Dict): number | undefined {
    return this.#objects.numberOf(dict);
  }

  /** Writes the images that are cut, and tells of those that have proved damaged. */
  async flush(maxChecks = MAX_CHECKS): Promise<void> {
    const awaitChecks = async (): Promise<void> => {
      while (this.#checks.length > maxChecks) {
        const { notes, found } = this.#checks.shift()!;
        for (const what of await found) notes.damaged(what);
      }
    };
    for (const task of this.#tasks.splice(0)) {
      await task();
      await awaitChecks();
      await yieldIfBusy();
    }
    await awaitChecks();
  }

  /** `hasAllPages` says that no page was left out. */
  async finish(hasAllPages: boolean): Promise<void> {
    const trims = (this.#hasLoss || !hasAllPages) && !this.#hasStrayText;
    for (const [font, number] of this.#maps) {
      const trimmed = trims ? font.trimmedMap() : undefined;
      if (trimmed) this.file.stream("/Filter /FlateDecode", deflateSync(trimmed), number);
      else this.#objects.writeStream(font.dict.stream("ToUnicode")!, [], number);
      await yieldIfBusy();
    }
    this.#objects.drain();
    await this.flush(0);
  }

  get problems(): Notes {
    return this.#page.notes;
  }

  get crop(): View["crop"] {
    return this.#page.view?.crop;
  }

  hides(membership: Value): boolean {
    return isHidden(this.document, membership) && (!this.keepsLayers || isHidden(this.document, membership, "View"));
  }

  spend(operators: number): void {
    checkNotStopped();
    this.#operators += operators;
    if (this.#operators > jobLimits().pageOperators) {
      throw limitError("pageOperators", "A page of the PDF runs more operators");
    }
  }

  fontOf(dict: Value): CopiedFont | undefined {
    if (dict === null) this.#hasStrayText = true;
    if (!(dict instanceof Dict)) return undefined;
    const font = this.#fonts.get(dict.id) ?? new CopiedFont(dict);
    if (dict.id !== 0) this.#fonts.set(dict.id, font);
    return font;
  }

  cutForm(form: Stream, state: CopyState, scope: Scope): Copied | undefined {
    if (form.id !== 0 && this.#cutting.includes(form.id)) return undefined;
    if (this.#cutting.length >= jobLimits().nesting) {
      throw limitError("nesting", "A page of the PDF has more forms in one another");
    }
    const { transform, region, font, ...numbers } = state;
    const key = [
      form.id,
      scope.at(-1)?.id,
      isTagged(form) && this.tagScope(),
      this.crop,
      transform.toArray(),
      region!.key,
      font?.dict.id,
      Object.values(numbers),
    ].join();
    if (form.id !== 0 && this.#cuts.has(key)) return this.#cuts.get(key);
    this.#cutting.push(form.id);
    try {
      const draft = this.#draft(form, within(scope, form), state);
      const cut = draft.hasLoss ? new Copied(this.#write(form, draft)) : undefined;
      this.#cuts.set(key, cut);
      return cut;
    } finally {
      this.#cutting.pop();
    }
  }

  cutImage(
    image: Stream,
    visible: Region,
    transform: Transform,
    resources: UsedResources,
  ): { part: Copied; box: Rect } | undefined {
    const box = this.#visiblePart(image, visible, transform);
    if (!box) return undefined;
    const key = [image.id, isTagged(image) && this.tagScope(), visible.key].join();
    const known = image.id === 0 ? undefined : this.#cuts.get(key);
    if (known) return { part: known, box };
    const space = fullSpace(image.entries.get("ColorSpace"), (name) => resources.find("ColorSpace", name));
    const components = this.#componentsOf(image, resolve(space)) ?? 1;
    const part = new Copied(this.file.reserve());
    const { problems } = this;
    this.#cuts.set(key, part);
    this.#tasks.push(async () => {
      const cut = await cutImage(image, { box, visible, space, components }, problems);
      const tags = this.tagEntries(image, part.objectNumber);
      const entries = `${this.#objects.entriesOf(cut, [], PACKING)} ${this.#objects.packingOf(cut)} ${tags}`;
      this.file.stream(entries, cut.raw(), part.objectNumber);
      this.#objects.drain();
    });
    return { part, box };
  }

  writeContent(stream: Stream, scope: Scope, number: number): void {
    this.#write(stream, this.#draft(stream, scope, firstState()), number);
  }

  onImage(image: Stream, jpeg: Uint8Array | undefined): void {
    const notes = this.problems;
    if (jpeg && !looksWhole(jpeg)) return notes.damaged("an image cannot be decoded in full");
    if (!this.#isThorough) return;
    // deno-lint-ignore require-await
    this.#tasks.push(async () => {
      const found = findDamage(image, jpeg ? 1 : this.#componentsOf(image, image.get("ColorSpace")) ?? 1);
      // A failure surfaces in `flush`, unless the job has ended by then.
      found.catch(() => {});
      this.#checks.push({ notes, found });
    });
  }

  fontEntries(font: Dict, scope: Scope): Dict {
    const changes: Record<string, Entry> = {};
    if (font.name("Subtype") === "Type3") changes.Resources = this.#resourcesOfType3(font, scope);
    if (this.#isThorough && font.id !== 0 && font.stream("ToUnicode")) {
      const copied = this.fontOf(font)!;
      if (!this.#maps.has(copied)) this.#maps.set(copied, this.file.reserve());
      changes.ToUnicode = new Copied(this.#maps.get(copied)!);
    }
    return withEntries(font, changes);
  }

  tagScope(): number | undefined {
    return this.#page.tagging?.page;
  }

  tagEntries(stream: Stream, number: number, cutMarks?: ReadonlySet<number>): string {
    return stream.id !== 0 && isTagged(stream) ? this.#page.tagging?.add(stream, number, cutMarks) ?? "" : "";
  }

  #draftPage(page: PdfPage, copying: PageCopying, toCopy?: Transform): Draft {
    this.#page = copying;
    this.#operators = 0;
    if (page.isMissing) copying.notes.damaged("the page itself is missing");
    return this.#draft(page.dict, [page.resources], firstState(copying.view?.region), toCopy);
  }

  /** `owner` is a form, a pattern or a page. */
  #draft(owner: Dict, scope: Scope, state: CopyState, patternMatrix?: Transform): Draft {
    let isWhole = true;
    const content = contentOf(owner, {
      damaged: (what): void => {
        isWhole = false;
        this.problems.damaged(what);
      },
    });
    const used = new UsedResources(scope);
    const edited = editContent(content, used, state, this, patternMatrix);
    const sources = owner instanceof Stream ? [owner] : owner.list("Contents");
    const source = isWhole && edited.content === content && sources.length === 1 ? sources[0] as Stream : undefined;
    this.#hasLoss ||= edited.hasLoss;
    return { ...edited, used, source: source && filtersOf(source).length > 0 ? source : undefined };
  }

  #pack({ source, content }: Draft): [packing: string, data: Uint8Array] {
    return source ? [this.#objects.packingOf(source), source.raw()] : ["/Filter /FlateDecode", deflateSync(content)];
  }

  /** `dict` has the entries for the copy. */
  #write(dict: Dict, draft: Draft, number = this.file.reserve()): number {
    const { scope } = draft.used;
    const [packing, data] = this.#pack(draft);
    const entries = [
      this.#objects.entriesOf(dict, scope, [...PACKING, "Resources"]),
      `/Resources ${this.#objects.syntaxOf(draft.used.dict, scope)}`,
      packing,
      dict instanceof Stream ? this.tagEntries(dict, number, draft.cutMarks) : "",
    ];
    return this.file.stream(entries.join(" "), data, number);
  }

  /** A Type 3 font often shares the resources of every page. */
  #resourcesOfType3(font: Dict, scope: Scope): Dict {
    const used = new UsedResources(within(scope, font));
    for (const entry of font.dict("CharProcs")?.entries.values() ?? []) {
      const glyph = resolve(entry);
      if (glyph instanceof Stream) editContent(contentOf(glyph, UNHEARD), used, firstState(), this);
    }
    return used.dict;
  }

  /** Only a crop that the job made is worth turning the page into pixels for. */
  #visiblePart(image: Stream, visible: Region, transform: Transform): Rect | undefined {
    try {
      return visiblePart(image, visible, transform);
    } catch (error) {
      if (!isDamage(error) && !(error instanceof Unsupported)) throw error;
      if (this.crop === "job") throw error instanceof Unsupported ? error : new Unsupported("a damaged image");
      if (this.crop === undefined || !(error instanceof Unsupported)) return undefined;
      const message =
        `The PDF ${this.document.access.name} has ${error.message} that reaches past its page's crop box, ` +
        'and all of that image is in the copy. The format "raster-pdf" holds only what shows.';
      this.problems.warn("uncut-image", message);
    }
  }

  #componentsOf(image: Stream, space: Value): number | undefined {
    try {
      return isStencil(image) || space === null ? 1 : this.#spaces.read(space, () => null).components;
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
  }
}

/** A page always blends in its own colour space, but a form only if it is isolated. */
function groupOf({ dict }: PdfPage): Dict | null {
  const group = dict.dict("Group");
  const space = group?.get("CS") ?? "DeviceRGB";
  return group && space !== "DeviceRGB" ? withEntries(group, { I: true }) : group ?? null;
}
