// Where a PDF's links and bookmarks lead.
import type { Point, Rect } from "../base/geometry/rect.ts";
import { latin1 } from "../base/bytes.ts";
import { isLiveUrl } from "../record/marks.ts";
import { shownAnnotations } from "./annotations/selection.ts";
import type { PdfDocument } from "./document.ts";
import { charactersOf, Dict, dictOf, type Entry, resolve, type Value } from "./file/objects.ts";
import { textOf } from "./file/text-string.ts";
import { pairsOf } from "./file/trees.ts";
import type { PdfPage } from "./pages.ts";

/** A place in the document. */
export interface Destination {
  /** The id of its page's dictionary. */
  readonly page: number;
  /** In the page's own coordinates. What is not stated is at the page's edge. */
  readonly point: Partial<Point>;
}

/** A place in the document, or an action that leads out of it. */
export type Target = Destination | Dict;

export interface Link {
  /** In the page's own coordinates. */
  readonly rect: Rect;
  readonly target: Target;
}

export interface Bookmark {
  readonly title: string;
  readonly target: Target | undefined;
  readonly isOpen: boolean;
  readonly children: readonly Bookmark[];
}

/** Other named actions work the reader's menus. */
const PAGE_TURNS = new Set(["NextPage", "PrevPage", "FirstPage", "LastPage"]);
const MAX_DEPTH = 64;
/** For each way of showing a destination, where its x and its y are among its items. */
const COORDINATES = new Map<Value, readonly [x?: number, y?: number]>([
  ["XYZ", [2, 3]],
  ["FitH", [undefined, 2]],
  ["FitBH", [undefined, 2]],
  ["FitV", [2]],
  ["FitBV", [2]],
  ["FitR", [2, 5]],
]);

export class Navigation {
  readonly #document: PdfDocument;
  #names: Map<string, Entry> | undefined;

  constructor(document: PdfDocument) {
    this.#document = document;
  }

  links(page: PdfPage): Link[] {
    return shownAnnotations(this.#document, page).flatMap((annotation) => {
      const rect = annotation.rect("Rect");
      const target = annotation.name("Subtype") === "Link" ? this.targetOf(annotation) : undefined;
      return rect && target ? [{ rect, target }] : [];
    });
  }

  bookmarks(): Bookmark[] {
    const seen = new Set<number>();
    const childrenOf = (parent: Dict | undefined, depth: number): Bookmark[] => {
      const children: Bookmark[] = [];
      for (
        let item = parent?.dict("First");
        item && !seen.has(item.id) && depth < MAX_DEPTH;
        item = item.dict("Next")
      ) {
        seen.add(item.id);
        children.push({
          title: textOf(item.get("Title")),
          target: this.targetOf(item),
          isOpen: (item.number("Count") ?? 0) > 0,
          children: childrenOf(item, depth + 1),
        });
      }
      return children;
    };
    return childrenOf(this.#document.catalog.dict("Outlines"), 0);
  }

  /** Where a link, a button or a bookmark leads, if a copy may lead there too. */
  targetOf(owner: Dict): Target | undefined {
    const action = owner.dict("A");
    if (!action || action.name("S") === "GoTo") return this.#destinationOf(action?.get("D") ?? owner.get("Dest"));
    const turn = action.name("N") ?? "";
    if (action.name("S") === "Named" && PAGE_TURNS.has(turn)) return dictOf({ S: "Named", N: turn });
    const url = action.name("S") === "URI" ? this.#urlOf(action) : "";
    return isLiveUrl(url) ? dictOf({ S: "URI", URI: latin1(url) }) : undefined;
  }

  /** Each character is one byte. */
  #urlOf(action: Dict): string {
    const given = action.string("URI") ?? new Uint8Array();
    const url = (given[0] === 0xfe ? textOf(given).replace(/[^ -~]+/gu, escaped) : charactersOf(given)).trim();
    const base = textOf(this.#document.catalog.dict("URI")?.get("Base") ?? null);
    return !isLiveUrl(url) && URL.canParse(url, base) ? new URL(url, base).href : url;
  }

  #destinationOf(given: Value): Destination | undefined {
    const named = given instanceof Uint8Array ? charactersOf(given) : given;
    const found = typeof named === "string" ? resolve(this.#allNames().get(named)) : named;
    const list = found instanceof Dict ? found.get("D") : found;
    if (!Array.isArray(list)) return undefined;
    const items = list.map(resolve);
    const { pages } = this.#document;
    const [first] = items;
    const isIndex = typeof first === "number" && Number.isInteger(first) && first >= 0 && first < pages.count;
    const page = isIndex ? pages.page(first).dict : first;
    if (!(page instanceof Dict)) return undefined;
    const [x, y] = (COORDINATES.get(items[1]) ?? []).map((at) => {
      const value = items[at ?? -1];
      return typeof value === "number" ? value : undefined;
    });
    return { page: page.id, point: { x, y } };
  }

  #allNames(): Map<string, Entry> {
    if (this.#names) return this.#names;
    const { catalog } = this.#document;
    const names = new Map(catalog.dict("Dests")?.entries);
    for (const [name, entry] of pairsOf(catalog.dict("Names")?.get("Dests") ?? null, "Names")) {
      if (name instanceof Uint8Array) names.set(charactersOf(name), entry);
    }
    this.#names = names;
    return names;
  }
}

function escaped(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}
