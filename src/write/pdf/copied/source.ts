// One PDF whose pages are brought into the file that is being written.
import type { Warning } from "../../../base/errors.ts";
import type { Rect, Size } from "../../../base/geometry/rect.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { Copier } from "../../../pdf/copy/copier.ts";
import type { PdfDocument } from "../../../pdf/document.ts";
import { Dict } from "../../../pdf/file/objects.ts";
import { type Bookmark, type Destination, Navigation, type Target } from "../../../pdf/navigation.ts";
import type { PdfPage } from "../../../pdf/pages.ts";
import type { JobSettings } from "../../../options/format.ts";
import type { Images } from "../images.ts";
import { type Aim, type Heading, holds, type Links, type Spot } from "../links.ts";
import type { ObjectStore } from "../store.ts";
import type { Structure } from "../structure.ts";
import type { Attachments } from "../attachments.ts";

/** The parts of the file that is being written. */
export interface Output {
  readonly store: ObjectStore;
  readonly settings: JobSettings;
  readonly links: Links;
  readonly structure: Structure;
  readonly images: Images;
  readonly attachments: Attachments;
}

/** One showing of a page, in the default coordinates of its sheet. */
export interface Showing {
  readonly sheet: number;
  /** From the page's own coordinates. */
  readonly transform: Transform;
  readonly box: Rect;
  /** What its clips leave of it. */
  readonly visible: Rect;
  readonly isCropped: boolean;
}

/** What a copy may lose, and the rest of the warning that says so. */
const LOSSES = {
  fields:
    "has form fields, which only the copy of a whole page keeps (grey and PDF/A are redrawn), so they are printed and cannot be filled in",
  notes:
    "has notes or other annotations, which only the copy of a whole page keeps (grey and PDF/A are redrawn), so they are printed or left out",
  tags:
    "has tags for screen readers, which only the copy of a whole page keeps (grey and PDF/A are redrawn), so they are left out",
  signatures: "has a digital signature, which holds only for that very file, so only its look is kept",
  scripts: "has fields with scripts or actions, which a copy does not keep, so they no longer work anything out",
  xfa: "has an XFA form beside its ordinary fields, which a copy does not keep",
  media: "has sound, video or 3D, which a copy does not keep",
  attachments: "has attachments, which are left out, since they may hold what the job has cut off",
  archivedAttachments: "has attachments, of which only PDF/A-3 takes any kind, so they are left out",
  damagedAttachment: "has an attachment that is damaged, so only part of that is kept",
  invoice: "has the XML of an e-invoice, which the job's own replaces",
  intent: "has another output intent than an earlier file, and only the first is kept",
} as const;

export type Loss = keyof typeof LOSSES;

export class Source {
  readonly copier: Copier;
  readonly navigation: Navigation;
  /** By the id of the page's dictionary. */
  readonly showings = new Map<number, Showing[]>();
  /** The indexes of the pages that are shown as more than an artifact. */
  readonly printed = new Set<number>();
  /** Whether the job has cropped any of those. */
  isCropped = false;

  /** `warn` is that of the first sheet that shows it. */
  constructor(
    readonly document: PdfDocument,
    private readonly output: Output,
    private readonly warn: (warning: Warning) => void,
  ) {
    const { forPrinter, pdfVersion } = output.settings;
    // Layers came with PDF 1.5.
    const keepsLayers = !forPrinter && pdfVersion !== "1.4";
    this.copier = new Copier(document, output.store.file, { keepsLayers, isThorough: true });
    this.navigation = new Navigation(document);
  }

  get hasAllPages(): boolean {
    return this.printed.size >= this.document.pages.count;
  }

  addShowing({ dict }: PdfPage, showing: Showing): void {
    if (!this.showings.has(dict.id)) this.showings.set(dict.id, []);
    this.showings.get(dict.id)!.push(showing);
  }

  lose(loss: Loss): void {
    this.tellOfLoss(LOSSES[loss]);
  }

  /** `what` follows the file's name. Paper loses nothing. */
  tellOfLoss(what: string): void {
    if (this.output.settings.forPrinter) return;
    const message = `The PDF ${this.document.access.name} ${what}. Keep the original for that.`;
    this.warn({ code: "lost-pdf-feature", message });
  }

  headings(bookmarks: readonly Bookmark[] = this.navigation.bookmarks()): Heading[] {
    return bookmarks.map(({ title, target, isOpen, children }) => {
      return { title, aim: target && this.aimOf(target), isOpen, children: this.headings(children) };
    });
  }

  aimOf(target: Target): Aim {
    return target instanceof Dict ? this.copier.value(target) : () => this.#find(target);
  }

  /** A place that a crop has cut off is not found. */
  #find({ page, point }: Destination): Spot | undefined {
    const spots = (this.showings.get(page) ?? []).flatMap(({ sheet, transform, box, visible, isCropped }) => {
      const corner = { x: visible.x, y: visible.y + visible.height };
      const exact = transform.mapPoint({ x: point.x ?? box.x, y: point.y ?? box.y + box.height });
      const isSeen = (point.x ?? point.y) !== undefined && holds(visible, exact);
      const shown = transform.invert()?.mapRect(visible) ?? box;
      const isCutOff = isCropped && point.y !== undefined && !holds(shown, { x: shown.x, y: point.y });
      return isCutOff ? [] : [{ page: sheet, ...isSeen ? exact : corner, isSeen }];
    });
    // A poster shows a page on several sheets.
    return spots.find(({ isSeen }) => isSeen) ?? spots[0];
  }
}

/** From a page's own coordinates to those of the command that shows it. */
export function fitted(page: PdfPage, { width, height }: Size): Transform {
  return Transform.identity.scale(width / page.size.width, height / page.size.height).multiply(page.transform);
}
