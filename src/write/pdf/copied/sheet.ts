// A page of the file that shows pages of other PDFs.
import type { Warning } from "../../../base/errors.ts";
import { contains, edgesOf, inflate, intersect, isEmpty, type Rect } from "../../../base/geometry/rect.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { contentOf } from "../../../image/image.ts";
import type { ClippedPdfPage, PdfPlacing } from "../../../devices/engine/placed-pages.ts";
import { annotationLayer } from "../../../pdf/annotations/layer.ts";
import { cutsIntoPage, type View } from "../../../pdf/copy/view.ts";
import type { PdfPage } from "../../../pdf/pages.ts";
import { warnAbout } from "../../../pdf/problems.ts";
import { ARTIFACT } from "../../../record/marks.ts";
import { Op, Reader } from "../../../record/reader.ts";
import type { Recording } from "../../../record/recording.ts";
import type { Content } from "../content.ts";
import type { EmbeddedPages } from "../embedded.ts";
import type { PageLink } from "../links.ts";
import { type Entries, type Value, verbatim } from "../objects.ts";
import { copyAnnotations, isLink, lossesOf, sortAnnotations, type SortedAnnotations } from "./annotations.ts";
import type { Changes } from "./description.ts";
import type { FieldCopy } from "./fields.ts";
import type { Source } from "./source.ts";
import { isTagged, PageTags, type TagCopy } from "./tags.ts";
import { Dict } from "../../../pdf/file/objects.ts";
import { textOf } from "../../../pdf/file/text-string.ts";
import { redraws } from "../standard.ts";

export interface TargetSheet {
  /** Its object. */
  readonly id: number;
  /** Its place in the file, from 0. */
  readonly index: number;
  /** In the recording's coordinates. */
  readonly paper: Rect;
  /** From those to the page's default ones, if it is not turned. */
  readonly base: Transform;
  /** The paper in the default coordinates. */
  readonly box: Rect;
  readonly recording: Recording;
  /** Whether the recording has tags of its own. */
  readonly isTagged: boolean;
  readonly warn: (warning: Warning) => void;
}

export interface Placed {
  readonly placing: PdfPlacing;
  readonly source: Source;
  readonly page: PdfPage;
  /** From the page's own coordinates to the recording's. */
  readonly toPaper: Transform;
  readonly view: View;
}

/** One copy of one PDF. */
export interface Copy {
  /** The ids of the dictionaries of its whole pages. */
  readonly pages: Set<number>;
  readonly fields: FieldCopy;
  readonly tags: TagCopy | undefined;
}

const BOXES = ["BleedBox", "TrimBox", "ArtBox"];
/** A slide's change, and the files that belong to the page. */
const PAGE_KEYS = ["Group", "Trans", "Dur", "Tabs", "AF"];
const NAME_PREFIX = "P_";

export class CopiedSheet {
  readonly base: Transform;
  readonly box: Rect;
  /** For the names of the job's own resources, which then cannot clash with those of the page. */
  readonly namePrefix: string = "";
  /** The page that the sheet is, if it is one page and some decorations. */
  readonly #main: Placed | undefined;
  /** Those of that page, if it is to be copied as a page. */
  readonly #annotations: SortedAnnotations | undefined;
  #copied: { readonly entries: Entries; readonly annotations: (PageLink | number)[] } | undefined;
  readonly #rotation: number = 0;

  constructor(
    private readonly sheet: TargetSheet,
    private readonly placed: readonly Placed[],
    private readonly all: EmbeddedPages,
  ) {
    const { forPrinter, colorMode } = all.output.settings;
    const pages = placed.filter(({ placing }) => !placing.isArtifact);
    this.base = sheet.base;
    this.box = sheet.box;
    this.#main = pages.length === 1 && !sheet.isTagged && isWhole(pages[0], sheet.paper) ? pages[0] : undefined;
    // Printers differ on annotations, and have no use for the rest.
    if (!this.#main || forPrinter || colorMode !== "color" || redraws(all.output.store.standard)) return;
    const { source, page, toPaper } = this.#main;
    this.#annotations = sortAnnotations(source, page);
    const kinds = [...page.resources.entries.keys()];
    const names = kinds.flatMap((kind) => [...page.resources.dict(kind)?.entries.keys() ?? []]);
    this.namePrefix = NAME_PREFIX;
    while (names.some((name) => name.startsWith(this.namePrefix))) this.namePrefix += "_";
    if (this.#annotations.live.every(isLink)) return;
    // An annotation cannot be turned, so the page keeps its own axes, and the reader turns it.
    const { a, b } = sheet.base.multiply(toPaper);
    this.#rotation = (360 - Math.round(Math.atan2(b, a) * 2 / Math.PI) * 90) % 360;
    const turn = Transform.identity.rotate(this.#rotation);
    const turned = turn.mapRect(sheet.box);
    this.base = Transform.identity.translate(-turned.x, -turned.y).multiply(turn).multiply(sheet.base);
    this.box = { ...turned, x: 0, y: 0 };
  }

  get hasMainPage(): boolean {
    return this.#main !== undefined;
  }

  /** Draws a page that stays whole, and says whether this is it. */
  async drawAsPage(shown: ClippedPdfPage, transform: Transform, content: Content): Promise<boolean> {
    if (!this.#annotations || this.#copied) return false;
    const { placing, source, page, toPaper, view } = this.#main!;
    if (shown.document !== placing.document || shown.page !== placing.page || !transform.equals(placing.transform)) {
      return false;
    }
    const { document, copier } = source;
    const { id, warn } = this.sheet;
    const toSheet = this.base.multiply(toPaper);
    const notes = warnAbout(document.access.name, placing.page, warn);
    const copy = this.all.copyFor(source, page);
    const tags = copy.tags && new PageTags(id, toSheet, this.all.output.structure);
    if (tags) copy.tags!.pages.set(page.dict.id, tags);
    const { stream, resources, cutMarks } = copier.pageAsContent(page, toSheet, { notes, view, tagging: tags });
    content.placePage(stream, resources, toPaper, page.box);
    const flat = copier.flatten(annotationLayer(document, page, notes, this.#annotations.flat));
    if (flat) content.placeForeign({ id: flat, hasColor: true }, toPaper);
    const copying = { source, sheet: id, toSheet, fields: copy.fields, tags, notes };
    const { annotations, hasNewAppearances } = copyAnnotations(page, this.#annotations.live, copying);
    this.all.changes.isAllWhole &&= !hasNewAppearances;
    this.all.changes.hasUntaggedInk ||= flat !== undefined;
    const entries = { ...this.#entriesOf(this.#main!, toSheet), StructParents: tags?.addPage(page, cutMarks) };
    this.#copied = { entries, annotations };
    await copier.flush();
    return true;
  }

  /** Gives the sheet's annotations, and more entries for its dictionary. `hasColor` is about the job's own ink. */
  end(hasColor: boolean): { entries: Entries; annotations: (PageLink | number)[] } {
    const { changes, labels, output } = this.all;
    changes.isAllWhole &&= this.#copied !== undefined;
    changes.hasColor ||= hasColor;
    noteInk(this.sheet.recording, changes);
    if (this.#main && !output.settings.forPrinter) {
      labels.add(this.sheet.index, this.#main.source, this.#main.placing.page);
    }
    const annotations = this.placed.flatMap((placed) => {
      const copied = placed === this.#main ? this.#copied : undefined;
      this.#record(placed, copied !== undefined);
      return copied?.annotations ?? this.#linksOf(placed);
    });
    return { entries: { ...this.#copied?.entries, Rotate: this.#rotation || undefined }, annotations };
  }

  /** Notes where a page lies, and tells what it has lost. */
  #record({ placing, source, page, toPaper, view }: Placed, isWhole: boolean): void {
    const transform = this.base.multiply(toPaper);
    const visible = this.base.mapRect(placing.visible);
    source.addShowing(page, {
      sheet: this.sheet.id,
      transform,
      box: page.box,
      visible,
      isCropped: view.crop === "job",
    });
    if (!this.all.output.settings.forPrinter) {
      const sorted = isWhole ? this.#annotations! : sortAnnotations(source, page);
      const live = sorted.live.filter((annotation) => view.region.meets(annotation.rect("Rect") ?? page.box));
      for (const loss of lossesOf(source, page, { ...sorted, live }, isWhole)) source.lose(loss);
    }
    if (placing.isArtifact) return;
    if (!isWhole && isTagged(source)) source.lose("tags");
    if (source.printed.size === 0) {
      this.all.output.links.addTree(source.headings(), { page: this.sheet.id, title: placing.bookmark });
    }
    source.printed.add(placing.page);
    source.isCropped ||= cutsIntoPage(page, view);
  }

  #linksOf({ placing, source, page, toPaper }: Placed): PageLink[] {
    return source.navigation.links(page).flatMap(({ rect, target }) => {
      const shown = toPaper.mapRect(rect);
      if (!placing.region.meets(shown)) return [];
      const url = target instanceof Dict ? textOf(target.get("URI")) || undefined : undefined;
      if (url && url.length > this.all.output.links.maxUrl) return [];
      return [{ rect: this.base.mapRect(intersect(placing.visible, shown)), aim: source.aimOf(target), url }];
    });
  }

  #entriesOf({ source: { copier }, page: { dict, box } }: Placed, toSheet: Transform): Entries {
    const boxes = BOXES.flatMap((key): [string, Value][] => {
      const given = dict.rect(key);
      const shown = given && intersect(this.box, toSheet.mapRect(intersect(given, box)));
      return shown && !isEmpty(shown) ? [[key, edgesOf(shown)]] : [];
    });
    const keys = PAGE_KEYS.filter((key) => dict.get(key) !== null);
    const others = keys.map((key) => [key, verbatim(copier.value(dict.entries.get(key)!))]);
    return Object.fromEntries([...boxes, ...others]);
  }
}

/** Whether all of a page shows, in its own shape and around the middle of the paper, as one of several would not. */
function isWhole({ placing, view }: Placed, paper: Rect): boolean {
  const { transform, visible, isPlain } = placing;
  const { a, b, c, d } = transform;
  const isUniform = Math.hypot(a - d, b + c) <= 1e-3 * Math.hypot(a, b);
  const middle = { x: paper.x + paper.width / 2, y: paper.y + paper.height / 2, width: 0, height: 0 };
  return isPlain && view.crop !== "job" && transform.isUpright && isUniform &&
    contains(inflate(visible, -visible.width / 8, -visible.height / 8), middle);
}

/** What a sheet has beside its one page. */
function noteInk(recording: Recording, changes: Changes): void {
  let isArtifact = false;
  let hasPage = false;
  changes.hasInks ||= recording.hasInks;
  changes.hasTransparency ||= recording.blends || recording.depth > 0 ||
    recording.images.some((image) => contentOf(image).hasAlpha);
  for (const reader = new Reader(recording); reader.next();) {
    if (reader.op === Op.Mark && reader.mark.kind === "tag") isArtifact = reader.mark.text.startsWith(ARTIFACT);
    changes.hasUntaggedInk ||= reader.op === Op.Mark && reader.mark.kind === "link";
    if (!reader.isInk) continue;
    if (reader.op === Op.EmbeddedPage && !isArtifact && !hasPage) {
      hasPage = true;
      continue;
    }
    changes.hasInk = true;
    changes.hasUntaggedInk ||= !isArtifact;
    const isOpaque = !reader.usesPaint || (reader.paint.type === "solid" && reader.paint.color.alpha === 1);
    changes.hasTransparency ||= !isOpaque || reader.style.opacity < 1;
  }
}
