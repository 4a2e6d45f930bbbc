// Links and bookmarks. They may lead to pages that are yet to come, so they are written after the last one.
import { contains, inflate, type Point, type Rect } from "../../geometry/rect.ts";
import { textString } from "../../pdf/file/writer.ts";
import { edgesOf } from "./content.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import type { ObjectStore } from "./store.ts";

/** A point on a page of the file, in its default coordinates. */
export interface Spot extends Point {
  /** The page's object. */
  readonly page: number;
}

/** An action in PDF's syntax, or what finds a spot once every page is known. */
export type Aim = string | (() => Spot | undefined);

export interface PageLink {
  readonly rect: Rect;
  readonly aim: Aim;
}

export interface Heading {
  readonly title: string;
  readonly aim: Aim | undefined;
  readonly isOpen: boolean;
  readonly children: readonly Heading[];
}

/** A heading that leads somewhere, or has children that do. */
interface Item {
  readonly id: number;
  readonly entries: Entries;
  readonly isOpen: boolean;
  readonly children: readonly Item[];
}

/** Print, which PDF/A asks for. A link has no border, so nothing shows. */
const LINK_FLAGS = 4;

export class Links {
  readonly headings: Heading[] = [];
  readonly #store: ObjectStore;
  readonly #pages: { readonly list: number; readonly links: readonly PageLink[] }[] = [];

  constructor(store: ObjectStore) {
    this.#store = store;
  }

  /** Gives the entries for the page's dictionary. */
  addPage(links: readonly PageLink[]): Entries {
    if (links.length === 0) return {};
    const list = this.#store.file.reserve();
    this.#pages.push({ list, links });
    return { Annots: ref(list) };
  }

  /** Gives the entries for the catalogue. What leads to a page that was left out is dropped. */
  finish(): Entries {
    for (const { list, links } of this.#pages) {
      const annotations = links.flatMap(({ rect, aim }) => {
        const leads = entriesOf(aim);
        const entries = { Type: "Annot", Subtype: "Link", Rect: edgesOf(rect), Border: [0, 0, 0], F: LINK_FLAGS };
        return leads ? [ref(this.#store.add({ ...entries, ...leads }))] : [];
      });
      this.#store.add(annotations, list);
    }
    const items = this.#itemsOf(this.headings);
    if (items.length === 0) return {};
    const id = this.#store.file.reserve();
    this.#write({ id, entries: { Type: "Outlines" }, isOpen: true, children: items }, {});
    return { Outlines: ref(id) };
  }

  #itemsOf(headings: readonly Heading[]): Item[] {
    return headings.flatMap(({ title, aim, isOpen, children: all }) => {
      const leads = aim === undefined ? undefined : entriesOf(aim);
      const children = this.#itemsOf(all);
      if (!leads && children.length === 0) return [];
      const entries = { Title: verbatim(textString(title)), ...leads };
      return [{ id: this.#store.file.reserve(), entries, isOpen, children }];
    });
  }

  /** Gives how many items show below this one. */
  #write({ id, entries, isOpen, children }: Item, relatives: Entries): number {
    const refTo = (item: Item | undefined): Entries[string] => item && ref(item.id);
    let count = children.length;
    for (const [index, child] of children.entries()) {
      count += this.#write(child, {
        Parent: ref(id),
        Prev: refTo(children[index - 1]),
        Next: refTo(children[index + 1]),
      });
    }
    const Count = count === 0 ? undefined : isOpen ? count : -count;
    this.#store.add({ ...entries, ...relatives, First: refTo(children[0]), Last: refTo(children.at(-1)), Count }, id);
    return isOpen ? count : 0;
  }
}

/** Whether a point is in a box, give or take the rounding of its edges. */
export function holds(box: Rect, point: Point): boolean {
  return contains(inflate(box, 0.01), { ...point, width: 0, height: 0 });
}

function entriesOf(aim: Aim): Entries | undefined {
  if (typeof aim === "string") return { A: verbatim(aim) };
  const spot = aim();
  return spot && { Dest: [ref(spot.page), "XYZ", spot.x, spot.y, verbatim("null")] };
}
