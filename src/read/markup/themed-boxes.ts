// The elements that Platen's own look lays out in its own way: code, figures, quotes and tables.
import { childrenOf, type Element, textOf } from "../../base/xml/element.ts";
import type { BlockStyle } from "../../layout/blocks/blocks.ts";
import { setCode } from "../../layout/blocks/code.ts";
import { figureBox } from "../../layout/blocks/figure.ts";
import { framed, type Scope } from "../../layout/blocks/scope.ts";
import { blockBox } from "../../layout/box/block.ts";
import type { Box } from "../../layout/box/box.ts";
import { BREAKS, type Style } from "../../layout/box/style.ts";
import { sizeWithin } from "../../paint/art.ts";
import type { RichText } from "../../paint/spans.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import type { Computed } from "./computed.ts";
import type { Container, Place } from "./container.ts";
import type { Counters } from "./counters.ts";
import { firstWordsOf } from "./names.ts";
import type { Resources } from "./resources.ts";

/** The builder, to its helpers. */
export interface Host {
  readonly resources: Resources;
  readonly scope: Scope;
  readonly counters: Counters;
  /** Whether a table's first row is its header, as it is but on a label. */
  readonly hasHeaders?: boolean;
  styleOf(element: Element, parent: Computed): Computed;
  scopeAt(place: Place, computed: Computed): Scope;
  anchorOf(element: Element): string | undefined;
  containerOf(computed: Computed, place: Place): Container;
  addChildren(element: Element, computed: Computed, into: Container): void;
}

/** It is undefined for one that is an ordinary block. */
export function themedBox(element: Element, computed: Computed, place: Place, host: Host): Box | undefined {
  const { name } = element;
  if (name === "figure") return captioned(element, computed, place, host);
  if (name !== "pre" || computed.style.display !== "block") return undefined;
  const box = framed(blockBox(computed.style, place.tag));
  const names = [element, ...childrenOf(element)].map(({ attributes }) => attributes.class).join(" ");
  setCode(
    box,
    { text: spansOf(element, computed, host), language: /\blang(?:uage)?-(\S+)/.exec(names)?.[1] },
    host.scopeAt(place, computed),
  );
  return box;
}

/** It is plain text unless the elements in it say more. */
function spansOf(element: Element, computed: Computed, host: Host): RichText {
  const spans = element.children.map((child): RichText => {
    if (typeof child === "string") return child;
    const own = host.styleOf(child, computed);
    if (child.name === "br" || own.style.display === "none") return child.name === "br" ? "\n" : "";
    const inner = spansOf(child, own, host);
    const text = own.style.display === "block" ? [inner, "\n"] : inner;
    const { href } = child.attributes;
    const link = child.name === "a" && href !== undefined ? host.resources.links.targetOf(href) : undefined;
    const anchor = host.anchorOf(child);
    const background = own.style.background === "transparent" ? undefined : own.style.background;
    const { color, bold, italic, underline, strikeOut } = own.style.text;
    const changes = Object.entries({ color, bold, italic, underline, strikeOut }).filter(([key, value]) =>
      value !== computed.style.text[key as "bold"]
    );
    return changes.length > 0 || link || anchor || background
      ? { ...Object.fromEntries(changes), link, anchor, background, text }
      : text;
  });
  return spans.every((span) => typeof span === "string") ? spans.join("") : spans;
}

/** An image on its own. In Markdown, its title is its caption. */
export function figureOf(
  image: Element,
  computed: Computed,
  place: Place,
  host: Host,
  caption?: (box: Box, scope: Scope) => void,
): Box {
  const { alt, title } = image.attributes;
  const art = host.resources.arts.get(image)!;
  const { style } = computed;
  const [width, height, maxWidth, maxHeight] = [style.width, style.height, style.maxWidth, style.maxHeight].map((it) =>
    typeof it === "number" && it > 0 ? it : undefined
  );
  const share = typeof style.width === "object" && style.width.percent > 0 && !maxWidth
    ? `${style.width.percent}%`
    : undefined;
  const natural = { width: art.width || 100, height: art.height || 100 / (art.ratio || 1) };
  const size = sizeWithin(natural, { width: typeof style.width === "object" ? maxWidth : width, height }, {
    width: maxWidth ?? Infinity,
    height: maxHeight ?? Infinity,
  });
  const { align } = style.text;
  const side: BlockStyle["place"] = align === host.scope.text.align && !computed.inherited.isInCell
    ? undefined
    : align === "center" || align === "right"
    ? align
    : align === "end"
    ? "right"
    : "left";
  const fill = caption ??
    (host.resources.isMarkdown && title
      ? (box: Box, scope: Scope) => fillCaption(box, scope, { ...image, children: [title] }, computed, place, host)
      : undefined);
  const figure = {
    ...share ? { width: share } : size,
    alt,
    style: side && { place: side },
    caption: fill,
    drawer: () => ({ natural: size, draw: art.paint }),
  } as const;
  return figureBox(figure, { ...host.scopeAt(place, computed), tag: place.outerTag });
}

/** Gives a caption's box the content of an element. */
export function fillCaption(
  box: Box,
  scope: Scope,
  element: Element,
  computed: Computed,
  place: Place,
  host: Host,
): void {
  const own = { ...computed, style: { ...computed.style, text: scope.text } };
  const container = host.containerOf(own, { ...place, tag: scope.tag, role: "Caption" });
  host.addChildren(element, own, container);
  container.fill(() => box);
}

function captioned(element: Element, computed: Computed, place: Place, host: Host): Box | undefined {
  const [caption] = childrenOf(element, "figcaption");
  const [image, more] = element.children.filter((child) =>
    child !== caption && (typeof child !== "string" || child.trim() !== "")
  );
  if (!caption || more || typeof image !== "object" || !host.resources.arts.has(image)) return undefined;
  const fill = (box: Box, scope: Scope): void =>
    fillCaption(box, scope, caption, host.styleOf(caption, computed), place, host);
  return figureOf(image, host.styleOf(image, computed), place, host, fill);
}

const kept = new WeakMap<Style, Style>();

/** What depends on a block's text: a quote's rule is at the side where it starts, and a line that ends in a colon leads on. */
export function withOwnLook(box: Box, element: Element): Box {
  const { style, inline } = box;
  if (element.name === "p" && inline && /[:：]$/.test(inline.text.slice(-1)) && style.breakAfter === BREAKS.free) {
    if (!kept.has(style)) kept.set(style, { ...style, breakAfter: BREAKS.keep });
    box.style = kept.get(style)!;
  } else if (element.name === "blockquote" && isRightToLeft(firstWordsOf(element), style.text.direction)) {
    // deno-fmt-ignore
    box.style = {
      ...style, paddingLeft: style.paddingRight, paddingRight: style.paddingLeft,
      borderLeftWidth: style.borderRightWidth, borderLeftStyle: style.borderRightStyle, borderLeftColor: style.borderRightColor,
      borderRightWidth: style.borderLeftWidth, borderRightStyle: style.borderLeftStyle, borderRightColor: style.borderLeftColor,
    };
  }
  return box;
}

const unbroken = new WeakMap<Computed, Computed>();

/** In a narrow cell, a name in code would break at its hyphen, and nothing would tell that from a hyphen that was added. */
export function inThemedCode(element: Element, computed: Computed): Computed {
  const { style } = computed;
  if (!style.text.isThemed || /\s/.test(textOf(element))) return computed;
  if (!unbroken.has(computed)) {
    unbroken.set(computed, { ...computed, style: { ...style, text: { ...style.text, wraps: false } } });
  }
  return unbroken.get(computed)!;
}
