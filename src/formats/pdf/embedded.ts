// Brings in what other PDFs have: their pages as forms, so that they stay as they are, and their links and bookmarks.
import type { Warning } from "../../errors.ts";
import { intersect, isEmpty, type Rect, type Size } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import { Copier } from "../../pdf/copy/copier.ts";
import { pdfOf } from "../../pdf/embedded.ts";
import { Dict } from "../../pdf/file/objects.ts";
import { type Bookmark, type Destination, Navigation, type Target } from "../../pdf/navigation.ts";
import type { PdfPage } from "../../pdf/pages.ts";
import { warnAbout } from "../../pdf/problems.ts";
import type { PdfPage as ShownPage } from "../../paint/engine/engine.ts";
import type { PlacedPdfPage } from "../format.ts";
import { type Aim, type Heading, holds, type Links, type PageLink, type Spot } from "./links.ts";
import type { ObjectStore, Painted } from "./store.ts";

/** A page of the file that is being written. */
export interface Sheet {
  readonly id: number;
  /** From the recording's coordinates to the page's default ones. */
  readonly base: Transform;
}

/** One showing of a page, in the default coordinates of its sheet. */
interface Showing {
  readonly sheet: number;
  /** From the page's own coordinates. */
  readonly transform: Transform;
  readonly box: Rect;
  /** What its clips leave of it. */
  readonly visible: Rect;
}

interface Source {
  readonly copier: Copier;
  readonly navigation: Navigation;
  /** The form for each page and size. */
  readonly forms: Map<string, number>;
  /** By the id of the page's dictionary. */
  readonly showings: Map<number, Showing[]>;
}

export class EmbeddedPages {
  readonly #store: ObjectStore;
  readonly #links: Links;
  readonly #sources = new WeakMap<ShownPage["document"], Source>();

  constructor(store: ObjectStore, links: Links) {
    this.#store = store;
    this.#links = links;
  }

  /** A form that shows the page between the origin and `size`, with y growing downward. */
  async add({ document, page: index, size }: ShownPage, warn: (warning: Warning) => void): Promise<Painted> {
    const { copier, forms } = await this.#sourceOf(document);
    const key = `${index} ${size.width} ${size.height}`;
    if (!forms.has(key)) {
      const page = copier.document.pages.page(index);
      forms.set(key, copier.page(page, fitted(page, size), warnAbout(copier.document.access.name, index, warn)));
    }
    return { id: forms.get(key)!, hasColor: true };
  }

  /** Notes where the pages of PDFs lie on a sheet, and gives their links there. */
  async linksOn(sheet: Sheet, pages: readonly PlacedPdfPage[]): Promise<PageLink[]> {
    const links: PageLink[] = [];
    for (const placed of pages) {
      const { document, page: index, size } = placed;
      const source = await this.#sourceOf(document);
      const page = source.copier.document.pages.page(index);
      const transform = sheet.base.multiply(placed.transform).multiply(fitted(page, size));
      const visible = sheet.base.mapRect(placed.visible);
      if (!source.showings.has(page.dict.id)) source.showings.set(page.dict.id, []);
      source.showings.get(page.dict.id)!.push({ sheet: sheet.id, transform, box: page.box, visible });
      for (const link of source.navigation.links(page)) {
        const rect = intersect(visible, transform.mapRect(link.rect));
        if (!isEmpty(rect)) links.push({ rect, aim: aimOf(source, link.target) });
      }
    }
    return links;
  }

  async #sourceOf(embedded: ShownPage["document"]): Promise<Source> {
    const known = this.#sources.get(embedded);
    if (known) return known;
    const { document } = await pdfOf(embedded);
    const navigation = new Navigation(document);
    const source = {
      copier: new Copier(document, this.#store.file),
      navigation,
      forms: new Map(),
      showings: new Map(),
    };
    this.#sources.set(embedded, source);
    this.#links.addTree(navigation.bookmarks().map((bookmark) => headingOf(source, bookmark)));
    return source;
  }
}

/** From a page's own coordinates to those of the command that shows it. */
function fitted(page: PdfPage, { width, height }: Size): Transform {
  return Transform.identity.scale(width / page.size.width, height / page.size.height).multiply(page.transform);
}

function headingOf(source: Source, { title, target, isOpen, children }: Bookmark): Heading {
  const aim = target && aimOf(source, target);
  return { title, aim, isOpen, children: children.map((child) => headingOf(source, child)) };
}

function aimOf({ copier, showings }: Source, target: Target): Aim {
  return target instanceof Dict ? copier.value(target) : finderOf(showings, target);
}

/** It is apart from `aimOf` so that it keeps the showings alive, and not the whole document. */
function finderOf(showings: Source["showings"], { page, point }: Destination): () => Spot | undefined {
  return () => {
    const spots = (showings.get(page) ?? []).map(({ sheet, transform, box, visible }) => {
      const corner = { x: visible.x, y: visible.y + visible.height };
      const exact = transform.mapPoint({ x: point.x ?? box.x, y: point.y ?? box.y + box.height });
      const isSeen = (point.x ?? point.y) !== undefined && holds(visible, exact);
      return { page: sheet, ...isSeen ? exact : corner, isSeen };
    });
    // A poster shows a page on several sheets.
    return spots.find(({ isSeen }) => isSeen) ?? spots[0];
  };
}
