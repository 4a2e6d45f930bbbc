// Turns the marks of one page into its links, its places in the outline, and its tagged stretches.
import { ARTIFACT, isLiveUrl, type Mark, UNTAGGED } from "../../record/marks.ts";
import type { Content } from "./content.ts";
import type { Links, PageLink } from "./links.ts";
import type { Element, Structure } from "./structure.ts";

export interface MarkedPage {
  /** The page's object. */
  readonly id: number;
  /** Its place among the pages that were painted. */
  readonly number: number;
  readonly content: Content;
  readonly isTagged: boolean;
}

export class PageMarks {
  readonly links: PageLink[] = [];
  #element: Element | undefined;
  #isOpen = false;
  #isLoose = false;
  #bookmarks = 0;
  #looseParagraphs = 0;

  constructor(private readonly page: MarkedPage, private readonly all: Links, private readonly structure: Structure) {}

  /** A layer's content is a stream of its own, which may be shared, so it has no tags. */
  take(mark: Mark, isInLayer: boolean): void {
    const { kind, area, text, detail } = mark;
    if (kind === "tag") return isInLayer ? undefined : this.#tag(text, detail);
    const { id, content } = this.page;
    const spot = { page: id, ...content.base.mapPoint(area) };
    if (kind === "anchor") return this.all.addAnchor(text, spot);
    if (kind === "link") return this.#link(mark);
    const [level, number = this.page.number] = detail.split(" ").map(Number);
    this.all.addBookmark({ title: text, level, spot, number, index: this.#bookmarks++ });
  }

  /** Text that a program paints beside a document is read as a paragraph. */
  beforeText(): void {
    if (this.#isOpen || !this.page.isTagged) return;
    this.#tag(`/P:${this.page.id}.${this.#looseParagraphs++}`, "");
    this.#isLoose = true;
  }

  /** Such a paragraph must not reach into or out of a clip. */
  beforeClip(): void {
    if (this.#isLoose) this.end();
  }

  end(): void {
    this.#tag(UNTAGGED, "");
  }

  #link({ area, text: url, detail: anchor }: Mark): void {
    const action = isLiveUrl(url.trim()) ? `<</S/URI/URI(${asLiteral(url.trim())})>>` : undefined;
    const { anchors } = this.all;
    const element = this.#element?.role === "Link" ? this.#element : undefined;
    this.links.push({
      rect: this.page.content.base.mapRect(area),
      aim: anchor === "" && action ? action : finderOf(anchors, anchor, action),
      adopt: element && this.structure.expectAnnotation(element, this.page.id),
    });
  }

  #tag(tag: string, alternative: string): void {
    const { id, content } = this.page;
    if (!this.#isOpen && tag === UNTAGGED) return;
    content.endText();
    if (this.#isOpen) content.out.put("EMC\n");
    this.#isOpen = tag !== UNTAGGED;
    this.#isLoose = false;
    this.#element = undefined;
    if (!this.#isOpen) return;
    if (tag.startsWith(ARTIFACT)) return content.out.put("/Artifact BMC\n");
    this.#element = this.structure.element(tag, id, alternative);
    const { out } = content;
    out.put("/");
    out.put(this.#element.role);
    out.put("<</MCID ");
    out.digits(this.structure.addContent(this.#element, id));
    out.put(">>BDC\n");
  }
}

/** It is apart so that a link keeps only the anchors alive, and not its page. */
function finderOf(anchors: Links["anchors"], anchor: string, action: string | undefined): PageLink["aim"] {
  // As on the web, a file's top needs no anchor of its own.
  return () =>
    (anchor === "" ? undefined : anchors.get(anchor) ?? anchors.get(anchor.replace(/#top$/i, "#"))) ?? action;
}

/** It is ASCII, and no character of it can end a string. */
function asLiteral(url: string): string {
  return url.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent).replace(/[()\\]/g, "\\$&");
}
