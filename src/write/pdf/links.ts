// Links and bookmarks. Those that may lead to pages yet to come are written after the last one.
import { contains, edgesOf, inflate, type Point, type Rect } from "../../base/geometry/rect.ts";
import { textString } from "../../pdf/file/writer.ts";
import { type Entries, ref, type Value, verbatim } from "./objects.ts";
import { formatNumber } from "./operators.ts";
import type { ObjectStore } from "./store.ts";
import { checkCount } from "./standard.ts";

/** A point on a page of the file, in its default coordinates. */
export interface Spot extends Point {
  /** The page's object. */
  readonly page: number;
}

/** An action in PDF's syntax, or what finds a spot or an action once every page is known. */
export type Aim = string | (() => Spot | string | undefined);

export interface PageLink {
  readonly rect: Rect;
  readonly aim: Aim;
  /** What a screen reader says for it. */
  readonly description?: string;
  /** Where it leads, if that is out of the file and it comes from another PDF. */
  readonly url?: string;
  /** For a link that is copied, all of its dictionary but where it leads. */
  readonly entries?: string;
  /** Puts the link's object, if it is kept, into the tree of tags, and gives its key there. */
  readonly adopt?: (annotation: number | undefined) => number | undefined;
}

/** A bookmark that was painted. */
export interface Bookmark {
  readonly title: string;
  readonly level: number;
  readonly spot: Spot;
  /** Its page's place among those that were painted, and its own on that page. */
  readonly number: number;
  readonly index: number;
}

export interface Heading {
  readonly title: string;
  readonly aim: Aim | undefined;
  readonly isOpen: boolean;
  readonly children: readonly Heading[];
}

/** The painted bookmark that a PDF's own belong under, such as its file's name. */
interface Parent {
  /** Its page's object. */
  readonly page: number;
  readonly title: string | undefined;
}

interface Tree {
  readonly number: number;
  readonly headings: readonly Heading[];
  readonly parent?: Parent;
}

/** A link, or the number of any other annotation. */
type Annotation = PageLink | number;

/** A heading that leads somewhere, or has children that do. */
interface Item {
  readonly id: number;
  readonly entries: string;
  readonly isOpen: boolean;
  readonly children: readonly Item[];
}

/** Print, which PDF/A asks for. A link has no border, so nothing shows. */
const LINK_FLAGS = 4;
/** Levels of the outline. Deeper bookmarks stand beside their parents. */
const MAX_DEPTH = 32;

export class Links {
  readonly anchors = new Map<string, Spot>();
  /** The trees of the PDFs that were brought in, each with the number of the page that first showed it. */
  readonly #trees: Tree[] = [];
  readonly #bookmarks = new Map<string, Bookmark>();
  /** The number of the page in hand. */
  pageNumber = 0;
  readonly #store: ObjectStore;
  readonly #pages: { readonly list: number; readonly links: readonly Annotation[] }[] = [];

  constructor(store: ObjectStore) {
    this.#store = store;
  }

  /** In bytes. */
  get maxUrl(): number {
    return 2 * this.#store.standard.maxText;
  }

  addAnchor(name: string, spot: Spot): void {
    if (!this.anchors.has(name)) this.anchors.set(name, spot);
  }

  /** A second copy of a page adds nothing. */
  addBookmark(bookmark: Bookmark): void {
    const key = `${bookmark.number} ${bookmark.index}`;
    if (!this.#bookmarks.has(key)) this.#bookmarks.set(key, bookmark);
  }

  addTree(headings: readonly Heading[], parent: Parent): void {
    if (headings.length > 0) this.#trees.push({ number: this.pageNumber, headings, parent });
  }

  /** Gives the entries for the page's dictionary. */
  addPage(links: readonly Annotation[]): Entries {
    if (links.length === 0) return {};
    checkCount(this.#store.standard, links.length, "maxItems", "a page's list of links");
    if (links.every((link) => typeof link === "number" || typeof link.aim === "string")) {
      return { Annots: this.#annotationsOf(links) };
    }
    const list = this.#store.file.reserve();
    this.#pages.push({ list, links });
    return { Annots: ref(list) };
  }

  /** Gives the entries for the catalogue. What leads to a page that was left out is dropped. */
  finish(): Entries {
    for (const { list, links } of this.#pages) this.#store.add(this.#annotationsOf(links), list);
    const items = this.#itemsOf(this.#outline());
    if (items.length === 0) return {};
    const id = this.#store.file.reserve();
    this.#write({ id, entries: "/Type/Outlines", isOpen: true, children: items }, "");
    return { Outlines: ref(id) };
  }

  #annotationsOf(links: readonly Annotation[]): Value {
    const { file } = this.#store;
    const ids = links.flatMap((link) => {
      if (typeof link === "number") return `${link} 0 R`;
      const { rect, aim, adopt, description } = link;
      const leads = syntaxOf(aim);
      const id = leads === undefined ? undefined : file.reserve();
      const key = adopt?.(id);
      if (id === undefined) return [];
      const entries = link.entries ??
        `/Type/Annot/Subtype/Link/Rect[${edgesOf(rect).map(formatPlace).join(" ")}]/Border[0 0 0]/F ${LINK_FLAGS}` +
          (description ? `/Contents${textString(description)}` : "");
      return `${file.object(`<<${entries}${leads}${key === undefined ? "" : `/StructParent ${key}`}>>`, id)} 0 R`;
    });
    return verbatim(`[${ids.join(" ")}]`);
  }

  /** In the order of the document, whatever the order of sending. */
  #outline(): Heading[] {
    const trees = [...this.#trees];
    const above: { level: number; children: Heading[] }[] = [];
    for (const { title, level, spot, number } of [...this.#bookmarks.values()].sort((a, b) => a.number - b.number)) {
      while (above.length > 0 && !(above.at(-1)!.level < level && above.length < MAX_DEPTH)) above.pop();
      const own = trees.findIndex(({ parent }) => parent?.page === spot.page && parent.title === title);
      const children = own < 0 ? [] : [...trees.splice(own, 1)[0].headings];
      const heading = { title, aim: () => spot, isOpen: above.length === 0, children };
      if (above.length > 0) above.at(-1)!.children.push(heading);
      else trees.push({ number, headings: [heading] });
      above.push({ level, children });
    }
    return trees.sort((a, b) => a.number - b.number).flatMap(({ headings }) => headings);
  }

  #itemsOf(headings: readonly Heading[]): Item[] {
    return headings.flatMap(({ title, aim, isOpen, children: all }) => {
      const leads = aim === undefined ? undefined : syntaxOf(aim);
      const children = this.#itemsOf(all);
      // The title of a heading on a page that was left out is part of that page.
      if (!leads && (aim !== undefined || children.length === 0)) return children;
      const entries = `/Title${textString(title.slice(0, this.#store.standard.maxText))}${leads ?? ""}`;
      return [{ id: this.#store.file.reserve(), entries, isOpen, children }];
    });
  }

  /** Gives how many items show below this one. */
  #write({ id, entries, isOpen, children }: Item, relatives: string): number {
    const refTo = (key: string, item: Item | undefined): string => item ? `/${key} ${item.id} 0 R` : "";
    let count = children.length;
    for (const [index, child] of children.entries()) {
      count += this.#write(
        child,
        `/Parent ${id} 0 R${refTo("Prev", children[index - 1])}${refTo("Next", children[index + 1])}`,
      );
    }
    const below = count === 0
      ? ""
      : `${refTo("First", children[0])}${refTo("Last", children.at(-1))}/Count ${isOpen ? count : -count}`;
    this.#store.file.object(`<<${entries}${relatives}${below}>>`, id);
    return isOpen ? count : 0;
  }
}

/** Whether a point is in a box, give or take the rounding of its edges. */
export function holds(box: Rect, point: Point): boolean {
  return contains(inflate(box, 0.01), { ...point, width: 0, height: 0 });
}

/** The entry that says where something leads. */
function syntaxOf(aim: Aim): string | undefined {
  const spot = typeof aim === "string" ? aim : aim();
  if (typeof spot === "string") return `/A ${spot}`;
  return spot && `/Dest[${spot.page} 0 R/XYZ ${formatPlace(spot.x)} ${formatPlace(spot.y)} null]`;
}

function formatPlace(points: number): string {
  return formatNumber(Math.round(points * 1000) / 1000, Infinity);
}
