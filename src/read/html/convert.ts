// Elements as blocks and spans.
import { show, type WarningCode } from "../../base/errors.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { type Guard, unguarded } from "../../host/turn-guard.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { Block, BlockStyle, DocumentStyle, ListBlock, ListItem } from "../../layout/flow/blocks.ts";
import { definedOf } from "../../layout/flow/computed-style.ts";
import { isTyped, MAX_COLUMNS } from "../../layout/flow/blocks-to-fragments.ts";
import { plainTextOf, type RichText, type TextSpan } from "../../paint/spans.ts";
import { childrenOf, type Element, elementsOf } from "../../base/xml/element.ts";
import type { Declaration } from "../css/sheet.ts";
import type { Loading, Markup } from "../document/markup.ts";
import { ImageLoader } from "./art.ts";
import { textOfControl } from "./controls.ts";
import { Links } from "./links.ts";
import { SpanList } from "./spans.ts";
import type { Computed } from "./style.ts";
import { levelOf, Styler } from "./styler.ts";
import { tableBlocks } from "./table.ts";
import { CONTENTS, FOOTNOTE, IS_CHECKED, LIVE, SPAN_STYLES } from "./tags.ts";
import { integerOf, pointsOf } from "./values.ts";
import type { Image } from "../../image/image.ts";
import type { Picture } from "../../devices/picture.ts";
import { anchorBlock, BARE, isBare, isParagraph } from "./blocks.ts";

export interface Flavour {
  readonly isMarkdown?: boolean;
  /** Markdown's footnotes, by their labels. */
  readonly notes?: ReadonlyMap<string, Element>;
  /** What lies under the caller's style, for a page that was designed in a browser. */
  readonly defaults?: DocumentStyle;
}

/** An element, with all that is known of its style. */
export interface Styled {
  readonly element: Element;
  readonly style: Computed;
  /** What the inline elements around its text say. */
  readonly inline: TextSpan | undefined;
}

/** Where an element's content goes. Without `blocks`, all of it goes into the spans. */
interface Target {
  readonly spans: SpanList;
  readonly blocks?: Block[];
}

const ISOLATES: Readonly<Record<string, string>> = { ltr: "\u2066", rtl: "\u2067", auto: "\u2068" };
const END_ISOLATE = "\u2069";
const MAX_WARNINGS = 50;

export class Converter {
  readonly styler: Styler;
  readonly isDesigned: boolean;
  readonly #guard: Guard;
  readonly #links: Links;
  readonly #imageLoader: ImageLoader;
  readonly #notes = new Map<string, Block[]>();
  #noteDepth = 0;

  constructor(private readonly markup: Markup, private readonly loading: Loading, private readonly flavour: Flavour) {
    const told = new Set<string>();
    const warn = (code: WarningCode, message: string): void => {
      if (told.size < MAX_WARNINGS && !told.has(message)) loading.warn({ code, message });
      told.add(message);
    };
    const origin = { kind: "document", name: markup.name, folder: markup.folder, access: loading, warn };
    this.#guard = loading.guard ?? unguarded;
    this.styler = new Styler(origin, [flavour.defaults ?? {}, loading.style], this.#guard);
    this.isDesigned = flavour.defaults !== undefined;
    this.#links = new Links(markup);
    this.#imageLoader = new ImageLoader(origin, loading, !flavour.isMarkdown);
  }

  /** Loads what a tree refers to. */
  async prepare(tree: Element): Promise<void> {
    const elements = elementsOf(tree);
    await this.styler.prepare(tree, elements);
    for (const element of elements) {
      this.loading.signal?.throwIfAborted();
      if (element.name === "img" || element.name === "svg") {
        await this.#imageLoader.load(element);
        await yieldIfBusy();
        checkNotStopped();
      }
      const isData = element.name === "script" && /json|template/i.test(element.attributes.type ?? "");
      if (LIVE.has(element.name) && !isData) this.styler.omissions.element(element.name);
    }
  }

  /** What goes before the first block. */
  start(): Block[] {
    return this.markup.path ? [anchorBlock(this.#links.anchorOf())] : [];
  }

  blocksOf(tree: Element): Block[] {
    const element = { name: "", attributes: {}, children: [tree] };
    return this.#guard(() => this.contentOf({ element, style: this.styler.root, inline: undefined }));
  }

  hasCalled(label: string): boolean {
    return this.#notes.has(label);
  }

  finish(): void {
    for (const warning of this.styler.omissions.warningsFor(this.markup.name)) this.loading.warn(warning);
    const [missing, ...others] = this.#links.missing();
    if (missing === undefined) return;
    const places = show(`#${missing}`) + (others.length > 0 ? ` and ${others.length} more` : "");
    const message = `The document ${this.markup.name} links to ${places}, which it lacks. Such a link leads nowhere.`;
    this.loading.warn({ code: "missing-anchor", message });
  }

  /** The elements that an element holds and shows. */
  shownChildren({ element, style, inline }: Styled): Styled[] {
    return childrenOf(element).map((child) => this.#styled(child, style, inline)).filter(({ style }) =>
      style.display !== "none"
    );
  }

  /** The same for a part of a table, where text that lies loose gets a cell of its own. */
  shownParts(styled: Styled): Styled[] {
    const { element, style, inline } = styled;
    const parts: Styled[] = [];
    let loose: Element["children"][number][] = [];
    const flush = (): void => {
      const holder = { ...styled, element: { name: "", attributes: {}, children: loose } };
      const hasText = loose.some((child) => typeof child === "string" && child.trim() !== "");
      if (hasText) parts.push({ ...holder, style: { ...style, display: "table-cell", text: {}, box: {} } });
      else parts.push(...this.shownChildren(holder));
      loose = [];
    };
    for (const child of element.children) {
      const part = typeof child === "string" ? undefined : this.#styled(child, style, inline);
      if (!part || part.style.display === "inline") {
        loose.push(child);
      } else if (part.style.display !== "none") {
        flush();
        parts.push(part);
      }
    }
    flush();
    return parts;
  }

  /** What an element holds, as blocks. */
  contentOf(styled: Styled): Block[] {
    const target = { spans: new SpanList(), blocks: [] };
    this.#addChildren(styled, target);
    this.#flush(target, styled.style);
    return target.blocks;
  }

  /** What an element holds, as spans alone. */
  spansOf(styled: Styled): RichText {
    const target = { spans: new SpanList() };
    this.#addChildren(styled, target);
    return simplest(target.spans.take().spans);
  }

  anchorOf({ name, attributes }: Element): string | undefined {
    const id = attributes.id ?? (name === "a" ? attributes.name : undefined);
    return id ? this.#links.anchorOf(id) : undefined;
  }

  /** A block's own style wins over that of the inline elements around it. */
  #styled(element: Element, parent: Computed, around: TextSpan | undefined, own?: readonly Declaration[]): Styled {
    const style = this.styler.styleOf(element, parent, own);
    if (style.display === "inline") return { element, style, inline: this.#inlineStyleOf(element, style, around) };
    const link = this.#linkOf(element);
    if (!around && !link) return { element, style, inline: undefined };
    const kept = Object.entries(around ?? {}).filter(([key]) =>
      !(key in style.text) && (key !== "size" || !levelOf(element))
    );
    return { element, style, inline: { ...Object.fromEntries(kept), ...link && { link, color: style.text.color } } };
  }

  #linkOf({ name, attributes: { href } }: Element): TextSpan["link"] {
    return name === "a" && href !== undefined ? this.#links.targetOf(href) : undefined;
  }

  #inlineStyleOf(
    element: Element,
    { text, box, longhands, whiteSpace }: Computed,
    around: TextSpan | undefined,
  ): TextSpan | undefined {
    const { direction: _, align: __, lineHeight: ___, indent: ____, hyphenate: _____, ...own } = text;
    const raised = longhands?.get("vertical-align");
    const preset = whiteSpace === "pre" && element.name === "code" ? undefined : SPAN_STYLES.get(element.name);
    const link = this.#linkOf(element);
    const changes = definedOf({
      ...preset,
      ...own,
      ...(raised === "super" || raised === "sub") && { script: raised },
      background: box.background === "transparent" ? undefined : box.background,
      link,
    }) as TextSpan;
    if (Object.keys(changes).length === 0) return around;
    // A link, code and raised text have styles of their own, which those from further out must not undo.
    const { color, font, size, ...rest } = around ?? {};
    const kept = {
      color: link ? undefined : color,
      font: preset?.code ? undefined : font,
      size: changes.script ? undefined : size,
    };
    return { ...rest, ...definedOf(kept), ...changes };
  }

  #addChildren(styled: Styled, target: Target): void {
    const { element, style, inline } = styled;
    this.#addPseudo(styled, "before", target);
    for (const child of element.children) {
      if (typeof child === "string") target.spans.addText(child, style, inline);
      else this.#add(this.#styled(child, style, inline), style, target);
    }
    this.#addPseudo(styled, "after", target);
  }

  #addPseudo({ element, style, inline }: Styled, edge: "before" | "after", target: Target): void {
    const added = element.name === "" ? undefined : this.styler.sheets?.addedTo(element, edge, style.variables);
    if (!added) return;
    const pseudo = { name: "", attributes: {}, children: [added.text] };
    this.#add(this.#styled(pseudo, style, inline, added.declarations), style, target);
  }

  #add(styled: Styled, parent: Computed, target: Target): void {
    const { spans, blocks } = target;
    const { display } = styled.style;
    if (display === "none") return;
    if (display === "inline" || !blocks || styled.element.name === "br") {
      if (display !== "inline") spans.endLine();
      this.#addInline(styled, target);
      if (display !== "inline") spans.endLine();
      return;
    }
    this.#flush(target, parent);
    for (const block of this.#blocksFor(styled)) blocks.push(block);
  }

  #addInline(styled: Styled, target: Target): void {
    const { element, style, inline } = styled;
    const { name, attributes } = element;
    const { spans } = target;
    const anchor = this.anchorOf(element);
    if (anchor) spans.addAnchor(anchor);
    if (name === "br") return spans.addBreak();
    if (name === "img" || name === "svg") return this.#addImage(styled, spans);
    const label = attributes[FOOTNOTE];
    if (label !== undefined && this.flavour.notes?.has(label)) return spans.add({ footnote: this.#noteOf(label) });
    const shown = textOfControl(element);
    if (shown !== undefined) return spans.addText(shown, style, inline);
    const isolate = ISOLATES[style.text.direction ?? (name === "bdi" ? "auto" : "")];
    const [opening, closing] = name === "q" ? ["“", "”"] : isolate ? [isolate, END_ISOLATE] : ["", ""];
    spans.addText(opening, style, inline);
    this.#addChildren(styled, target);
    spans.addText(closing, style, inline);
  }

  /** One that cannot be had leaves its alternative text. */
  #addImage({ element, style, inline }: Styled, spans: SpanList): void {
    const { alt, title } = element.attributes;
    const art = this.#imageLoader.sized(element, style, { em: style.size, rem: this.styler.rem });
    if (!art || style.isHidden) return spans.addText(alt ?? "", style, inline);
    const verticalAlign = style.longhands?.get("vertical-align") === "middle" ? "middle" : undefined;
    const span = { ...inline, image: art.source, width: art.width, height: art.height, alt, verticalAlign } as const;
    loneImages.set(span, { share: art.share, title });
    spans.add(span);
  }

  #noteOf(label: string): Block[] {
    const known = this.#notes.get(label);
    if (known) return known;
    // It is listed first, since a note may call itself.
    const blocks: Block[] = [];
    this.#notes.set(label, blocks);
    if (++this.#noteDepth > limits.nesting) {
      throw limitError("nesting", `Footnotes call one another ${this.#noteDepth} deep`);
    }
    const own = this.blocksOf(this.flavour.notes!.get(label)!);
    this.#noteDepth--;
    const [only] = own;
    blocks.push(own.length === 1 && isParagraph(only) ? { ...only, style: BARE } : { type: "group", blocks: own });
    return blocks;
  }

  /** Ends the text that waits, as a paragraph. */
  #flush({ spans: list, blocks }: Target, style: Computed): void {
    const { spans, hasContent } = list.take();
    if (hasContent) {
      blocks!.push(this.#figureOf(spans, style) ?? { type: "paragraph", text: simplest(spans), style: BARE });
    } else for (const span of spans) blocks!.push(anchorBlock((span as TextSpan).anchor!));
  }

  /** An image on its own is a figure. */
  #figureOf(spans: readonly (string | TextSpan)[], { align }: Computed): Block | undefined {
    const [span, ...others] = spans.filter((span) => span !== " ");
    const lone = typeof span === "object" && others.length === 0 && !span.link && loneImages.get(span);
    if (!lone) return undefined;
    const { image, width, height, alt } = span;
    const place = align === "center" || align === "right" ? align : align === "end" ? "right" : "left";
    const style: BlockStyle | undefined = this.isDesigned ? { margin: 0, place } : align && { place };
    const size = lone.share ? { width: lone.share } : { width, height };
    const caption = this.flavour.isMarkdown ? lone.title : undefined;
    return { type: "image", source: image as Image | Picture, ...size, alt, style, caption };
  }

  #blocksFor(styled: Styled): Block[] {
    const { element, style: { text, box, display, longhands, size } } = styled;
    const { name } = element;
    const anchor = this.anchorOf(element);
    const own: BlockStyle = { ...text, ...box };
    const style = Object.keys(own).length > 0 ? own : undefined;
    const level = levelOf(element);
    if (display === "table") return tableBlocks(styled, this);
    if (name === CONTENTS) return [{ type: "contents" }];
    if (name === "hr") return [{ type: "rule", style: style && ruleStyle(style), anchor }];
    if (name === "ul" || name === "ol" || name === "menu") return [{ ...this.#listOf(styled, own), anchor }];
    if (name === "pre") {
      return [{ type: "code", text: this.spansOf(styled), language: languageOf(element), style, anchor }];
    }
    if (name === "img" || name === "svg") return this.#imageBlocks(styled);
    if (level) {
      const spans = this.spansOf(styled);
      const slug = this.flavour.isMarkdown ? this.#links.anchorOf(this.#links.slugOf(plainTextOf(spans))) : undefined;
      return [{ type: "heading", level, text: spans, style, anchor: anchor ?? slug }];
    }
    const shown = textOfControl(element);
    const blocks = name === "figure"
      ? this.#figureBlocks(styled)
      : this.contentOf(shown === undefined ? styled : withText(styled, shown));
    const count = Math.min(MAX_COLUMNS, parseInt(longhands?.get("column-count") ?? ""));
    if (count > 1) {
      const gap = pointsOf(longhands?.get("column-gap"), { em: size, rem: this.styler.rem });
      return [{ type: "columns", count, gap, blocks, style, anchor }];
    }
    if (name === "blockquote") return [{ type: "quote", blocks, style, anchor }];
    const [only] = blocks;
    if (name === "p" && blocks.length === 1 && isBare(only)) {
      return [{ type: "paragraph", text: only.text, style, anchor }];
    }
    const spaced = name === "p" && this.isDesigned && blocks.length > 0
      ? { margin: { top: size, bottom: size }, ...style }
      : style;
    return spaced || anchor ? [{ type: "group", blocks, style: spaced, anchor }] : blocks;
  }

  #imageBlocks(styled: Styled): Block[] {
    const target = { spans: new SpanList(), blocks: [] };
    const { margin, place, breakBefore, breakAfter } = styled.style.box;
    this.#addInline(styled, target);
    this.#flush(target, { ...styled.style, align: place ?? "left" });
    return [{ type: "group", blocks: target.blocks, style: definedOf({ margin, breakBefore, breakAfter }) }];
  }

  /** A caption stays with what it is of. */
  #figureBlocks(styled: Styled): Block[] {
    const { element } = styled;
    const caption = this.shownChildren(styled).find((child) => child.element.name === "figcaption");
    const children = element.children.filter((child) => child !== caption?.element);
    const [only, ...others] = this.isDesigned || !caption
      ? []
      : this.contentOf({ ...styled, element: { ...element, children } });
    if (only && others.length === 0 && isTyped(only) && only.type === "image") {
      return [{ ...only, caption: this.spansOf(caption!) }];
    }
    return [{ type: "group", blocks: this.contentOf(styled), style: { keepTogether: true } }];
  }

  #listOf(styled: Styled, own: BlockStyle): ListBlock {
    const { element: { name, attributes, children }, style: list, inline } = styled;
    // Its marker is not for the lists within it.
    const inner = list.marker === undefined || list.marker === "none" ? list : { ...list, marker: undefined };
    const items: ListItem[] = [];
    for (const child of children) {
      const item = typeof child !== "string" && child.name === "li" ? this.#styled(child, inner, inline) : undefined;
      if (item?.style.display === "none") continue;
      const blocks = this.contentOf(
        item ?? { element: { name: "", attributes: {}, children: [child] }, style: inner, inline },
      );
      if (item) items.push(this.#itemOf(item, blocks));
      else if (blocks.length > 0) {
        // What is in no item goes with the one before it.
        const last = items.pop() ?? {};
        items.push({ ...last, blocks: [...last.blocks ?? [], ...blocks] });
      }
    }
    const start = integerOf(attributes.start);
    const isReversed = attributes.reversed !== undefined;
    const numbered = isReversed
      ? items.map((item, index) => ({ ...item, number: (start ?? items.length) - index }))
      : items;
    const marker = this.shownChildren(styled)[0]?.style.marker ?? list.marker;
    // The markers take their own room, which in CSS they would find in the padding.
    const padding = marker === "none" ? own.padding : { ...own.padding as object, left: undefined };
    const style = Object.keys(own).length > 0 ? { ...own, padding } : undefined;
    return { type: "list", items: numbered, ordered: name === "ol", start, marker, style };
  }

  #itemOf({ element, style: { text, box } }: Styled, blocks: readonly Block[]): ListItem {
    const { [IS_CHECKED]: checked, value } = element.attributes;
    const style = { ...text, ...box };
    return {
      blocks,
      checked: checked === undefined ? undefined : checked === "true",
      number: integerOf(value),
      style: Object.keys(style).length > 0 ? style : undefined,
      anchor: this.anchorOf(element),
    };
  }
}

/** What an image needs besides, should it prove to stand alone. */
const loneImages = new WeakMap<TextSpan, { share: string | undefined; title: string | undefined }>();

function withText(styled: Styled, text: string): Styled {
  return { ...styled, element: { ...styled.element, children: [text] } };
}

function simplest(spans: readonly (string | TextSpan)[]): RichText {
  return spans.length === 0 ? "" : spans.length === 1 && typeof spans[0] === "string" ? spans[0] : spans;
}

function languageOf(pre: Element): string | undefined {
  const names = [pre, ...childrenOf(pre)].map(({ attributes }) => attributes.class).join(" ");
  return /\blang(?:uage)?-(\S+)/.exec(names)?.[1];
}

/** A rule that is styled as a bar has a height and a background, and often no border. */
function ruleStyle({ minHeight, background, color, ...rest }: BlockStyle): BlockStyle {
  const paint = background ?? (rest.border ? undefined : color);
  if (typeof paint !== "string") return rest;
  const top = { color: paint, width: Math.max(0, Number(minHeight)) || 0.75 };
  return { ...rest, border: { top, right: false, bottom: false, left: false } };
}
