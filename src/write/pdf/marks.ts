// Turns the marks of one page into its links, its places in the outline, and its tagged stretches.
import { ARTIFACT, isLiveUrl, type Mark, NEW_KEY, UNTAGGED } from "../../record/marks.ts";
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
  /** Whether all its ink and links must have tags, as in PDF/UA. */
  readonly isAccessible: boolean;
}

export class PageMarks {
  readonly links: PageLink[] = [];
  #element: Element | undefined;
  #isOpen = false;
  /** What is open for ink that came with no tag. */
  #loose: "text" | "ornament" | undefined;
  #bookmarks = 0;
  #newElements = 0;
  /** What each link's element says. */
  readonly #words = new Map<Element, string>();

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

  /** Text that has no tag is read as a paragraph, and any other such ink is an ornament. */
  beforeInk(isText: boolean): void {
    const { isTagged, isAccessible } = this.page;
    const kind = isText ? "text" : "ornament";
    if (!(isAccessible || (isTagged && isText)) || (this.#isOpen && (this.#loose ?? kind) === kind)) return;
    this.#tag(isText ? `/P:${NEW_KEY}` : ARTIFACT, "");
    this.#loose = kind;
  }

  noteText(text: string): void {
    const element = this.#element;
    if (this.page.isAccessible && element?.role === "Link") {
      this.#words.set(element, (this.#words.get(element) ?? "") + text);
    }
  }

  /** A stretch of untagged ink must not reach into or out of a clip. */
  beforeClip(): void {
    if (this.#loose) this.end();
  }

  end(): void {
    this.#tag(UNTAGGED, "");
  }

  /** Gives a tag, if it needs one, to the link of a PDF that is redrawn, such as a letterhead. */
  adopted(link: PageLink): PageLink {
    const { id, isAccessible } = this.page;
    if (!isAccessible) return link;
    const adopt = this.structure.expectAnnotation(this.structure.element(`/Link:${this.#newKey()}`, id), id);
    return { ...link, adopt, description: link.url ?? "Link" };
  }

  #link({ area, text: url, detail: anchor }: Mark): void {
    const { id, content, isAccessible } = this.page;
    const literal = asLiteral(url.trim());
    const action = isLiveUrl(url.trim()) && literal.length <= this.all.maxUrl
      ? `<</S/URI/URI(${literal})>>`
      : undefined;
    const { anchors } = this.all;
    const own = this.#element?.role === "Link" ? this.#element : undefined;
    const element = own ??
      (isAccessible ? this.structure.element(`${this.#element?.tag ?? ""}/Link:${this.#newKey()}`, id) : undefined);
    this.links.push({
      rect: content.base.mapRect(area),
      aim: anchor === "" && action ? action : finderOf(anchors, anchor, action),
      adopt: element && this.structure.expectAnnotation(element, id),
      description: isAccessible ? this.#words.get(element!)?.trim() || url || anchor : undefined,
    });
  }

  #newKey(): string {
    return `${this.page.id}.${this.#newElements++}`;
  }

  #tag(tag: string, alternative: string): void {
    const { id, content } = this.page;
    if (!this.#isOpen && tag === UNTAGGED) return;
    content.endText();
    if (this.#isOpen) content.out.put("EMC\n");
    this.#isOpen = tag !== UNTAGGED;
    this.#loose = undefined;
    this.#element = undefined;
    if (!this.#isOpen) return;
    if (tag.startsWith(ARTIFACT)) return content.out.put("/Artifact BMC\n");
    this.#element = this.structure.element(
      tag.endsWith(`:${NEW_KEY}`) ? tag.slice(0, -NEW_KEY.length) + this.#newKey() : tag,
      id,
      alternative,
    );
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
