// Makes boxes of what only HTML and CSS can ask for: every display, generated content, controls and ruby.
import { childrenOf, type Element, textOf } from "../../base/xml/element.ts";
import { addNoteMarker, noteFor } from "../../layout/blocks/notes.ts";
import { type Scope, tagIn } from "../../layout/blocks/scope.ts";
import { BLOCK, blockBox } from "../../layout/box/block.ts";
import { addExtra, type Box, type Formatting, type PageFacts } from "../../layout/box/box.ts";
import { paintsBox } from "../../layout/box/inline-builder.ts";
import { replacedBox } from "../../layout/box/replaced.ts";
import {
  anonymousStyle,
  type Art,
  type ImageValue,
  INITIAL,
  PIXEL,
  resolve,
  SOFT_BOTTOM,
  SOFT_TOP,
  type Style,
} from "../../layout/box/style.ts";
import { metricsOfText } from "../../layout/box/text-metrics.ts";
import { urlOf } from "../css/tokens.ts";
import { BoxBuilder } from "../markup/builder.ts";
import type { Computed } from "../markup/computed.ts";
import { Container, type Place, TOP } from "../markup/container.ts";
import { firstWordsOf, integerOf } from "../markup/names.ts";
import { rowSpanOf, spanOf } from "../markup/themed-table.ts";
import { boxOfDisplay } from "./containers.ts";
import {
  artOfControl,
  CONTROL,
  paintArrow,
  plainTextOfControl,
  sizeOfControl,
  valueOf,
  withOwnFrame,
} from "./controls.ts";
import { Generator, leaderOf } from "./generated.ts";
import { sourceOfSvg } from "./inline-svg.ts";
import type { Targets } from "./targets.ts";
import type { Resources } from "../markup/resources.ts";
import type { Filled } from "../document/markup.ts";
import type { CssStyler } from "./styler.ts";

const PSEUDO = "::";
const EMBEDDED = /^(iframe|video|canvas|embed|object)$/;
const FIRST_LETTER = /^(\s*\p{P}*[\p{L}\p{N}]\p{M}*\p{P}*)(.*)$/su;
/** What opens and closes a stretch of each kind, by its direction. */
const BIDI_CONTROLS: ReadonlyMap<string, readonly [ltr: string, rtl: string, end: string]> = new Map(Object.entries(
  {
    "embed": ["\u202a", "\u202b", "\u202c"],
    "isolate": ["\u2066", "\u2067", "\u2069"],
    "bidi-override": ["\u202d", "\u202e", "\u202c"],
    "isolate-override": ["\u2066\u202d", "\u2067\u202e", "\u202c\u2069"],
    "plaintext": ["\u2068", "\u2068", "\u2069"],
  } as const,
));

/** The page, to the maker of its boxes. */
export interface Page {
  readonly resources: Resources;
  readonly targets: Targets;
  imageAt(url: string): ImageValue;
  drawingOf(source: string): ImageValue;
  /** Has an image loaded before the boxes are laid out. */
  want(image: ImageValue | undefined): void;
}

export class HtmlBoxBuilder extends BoxBuilder {
  readonly #generator: Generator;
  /** The element that each pseudo-element is of. */
  readonly #owners = new WeakMap<Element, Element>();
  /** Whether what is being made shows something of its page. */
  #usesPage = false;
  /** The background of the whole page. */
  canvas: Style | undefined;

  /** With `facts`, it makes what stands on that page alone. */
  constructor(
    private readonly page: Page,
    override readonly styler: CssStyler,
    scope: Scope,
    private readonly facts?: PageFacts,
    filled?: Filled,
  ) {
    super(page.resources, styler, scope, filled);
    this.#generator = new Generator({
      counters: this.counters,
      page: facts,
      onPageUse: () => {
        this.#usesPage = true;
      },
      targetCounter: (href, name) => page.targets.counterAt(href, name),
      targetText: (href) => page.targets.textAt(href),
    });
  }

  /** A box in a page's margin. */
  marginBoxOf(computed: Computed): Box {
    const { verticalAlign, arrangement } = computed.style;
    const alignContent = verticalAlign === "top" ? "start" : verticalAlign === "bottom" ? "end" : "center";
    const style = { ...computed.style, arrangement: { ...arrangement, alignContent } };
    return this.boxOf({ name: PSEUDO, attributes: {}, children: [] }, { ...computed, style }, TOP);
  }

  override containerOf(computed: Computed, place: Place): Container {
    const { style: { display, text }, own, pseudos } = computed;
    const isHeld = place.isHeld || own.holdsItems || display === "table-cell";
    const keepsBlanks = !own.holdsItems && !/^(inline-)?table($|-(row|header|footer|column))/.test(display);
    const container = new Container(
      this.scope.context,
      text,
      isHeld === place.isHeld ? place : { ...place, isHeld },
      keepsBlanks,
    );
    container.firstLetter = pseudos?.get("first-letter");
    return container;
  }

  override addText(given: string, computed: Computed, into: Container): void {
    const { transform, toSigns } = computed.inherited;
    const { text: style } = computed.style;
    if (!into.hasText && (!into.keepsBlanks || style.whiteSpace === "collapse") && !/[^ \t\n\r\f]/.test(given)) return;
    const [, letter, rest] = into.firstLetter && !into.hasText ? FIRST_LETTER.exec(given) ?? [] : [];
    if (letter) {
      const { firstLetter } = into;
      into.firstLetter = undefined;
      this.addStyled({ name: "span", attributes: {}, children: [letter] }, firstLetter!, into);
      return this.addText(rest, computed, into);
    }
    let text = given;
    if (transform === "uppercase") text = text.toLocaleUpperCase(casingOf(style));
    else if (transform === "lowercase") text = text.toLocaleLowerCase(casingOf(style));
    else if (transform === "capitalize") {
      text = text.replace(
        /(?<![\p{L}\p{N}\p{M}'’])\p{Ll}/gu,
        (first, at) => at > 0 || into.inline.isAtWordStart ? first.toUpperCase() : first,
      );
    }
    into.inline.addText(toSigns ? toSigns(text) : text, style);
  }

  protected override addStyled(element: Element, given: Computed, into: Container): void {
    const { name } = element;
    for (const image of given.style.effects.images) this.page.want(image);
    if (given.style.display === "list-item") this.page.want(given.inherited.listImage);
    const computed = name === "html" || name === "body" ? this.#asRoot(element, given) : given;
    const { running, isFootnote } = computed.own;
    const { context } = this.scope;
    if (name === "wbr") into.inline.addText("\u200b", { ...computed.style.text, wraps: true });
    else if (running !== undefined) {
      into.setString(
        running,
        this.boxOf(element, { ...computed, style: { ...computed.style, display: blockOf(computed.style) } }, TOP),
      );
    } else if (isFootnote && context.notes !== undefined) {
      const note = noteFor(element, context, ({ label, anchor }) => {
        const tag = tagIn({ context, tag: "" }, "Note");
        const box = addNoteMarker(
          this.boxOf(element, computed, { ...TOP, tag, outerTag: tag }),
          label,
          tagIn({ context, tag }, "Lbl"),
          firstWordsOf(element),
        );
        return addExtra(box, { anchors: [anchor, ...box.extra?.anchors ?? []] });
      });
      // Its images are loaded with those of the text.
      note.box();
      this.addCall(note, into.inline.within?.style.text ?? into.text, into);
    } else super.addStyled(element, computed, into);
  }

  /** The background of the root, or else of the body, is the page's. So is their overflow. */
  #asRoot({ name }: Element, computed: Computed): Computed {
    const { style } = computed;
    const isCanvas = !this.canvas && !style.text.isThemed &&
      (style.background !== "transparent" || style.effects.images.length > 0);
    if (isCanvas) this.canvas = { ...style, effects: { ...style.effects, shadows: [] } };
    const bare = isCanvas ? { background: "transparent", effects: { ...style.effects, images: [] } } : {};
    const display = name === "html" && style.display === "block" && !style.text.isThemed ? "flow-root" : style.display;
    return { ...computed, style: { ...style, ...bare, display, overflowX: "visible", overflowY: "visible" } };
  }

  protected override addBreak(computed: Computed, into: Container): void {
    const { style } = computed;
    if (style.clear !== "none") {
      into.inline.addAside(blockBox({ ...anonymousStyle(style.text), clear: style.clear }, ""));
    }
    super.addBreak(computed, into);
  }

  protected override isAtom(element: Element, computed: Computed): boolean {
    const { name, children } = element;
    const { text, width, height } = computed.style;
    if (name === "svg" || super.isAtom(element, computed)) return true;
    if (text.isThemed) return false;
    if (name === "img") return width !== "auto" && height !== "auto";
    return CONTROL.test(name) || name === "iframe" ||
      (EMBEDDED.test(name) &&
        children.every((child) => typeof child === "string" ? child.trim() === "" : child.name === "source"));
  }

  protected override addInline(element: Element, computed: Computed, into: Container): void {
    const { text } = computed.style;
    const controls = BIDI_CONTROLS.get(computed.own.bidi);
    if (controls) into.inline.addControl(controls[Number(text.direction === "rtl")], text);
    super.addInline(element, computed, into);
    if (controls) into.inline.addControl(controls[2], text);
  }

  protected override addContent(element: Element, computed: Computed, into: Container): void {
    const { name, attributes } = element;
    const { pseudos, style, inherited, own } = computed;
    if (name === PSEUDO) return this.#addGenerated(this.#owners.get(element) ?? element, computed, into);
    if (attributes.id !== undefined) this.page.targets.pass(attributes.id, this.counters);
    for (const [key, content] of own.strings) into.setString(key, this.#generator.joined(content, element, computed));
    if (style.display === "list-item" && inherited.listPosition === "inside") {
      const label = this.labelOf(element, computed, into.place);
      if (label !== "") this.addText(`${label}\u00a0`, pseudos?.get("marker") ?? computed, into);
    }
    if (pseudos) this.#addPseudo(element, pseudos.get("before"), into);
    const shown = CONTROL.test(name) ? (style.text.isThemed ? plainTextOfControl : valueOf)(element) : undefined;
    if (shown !== undefined) this.#addValue(element, shown, computed, into);
    else if (name === "ruby") this.#addRuby(element, computed, into);
    else if (name === "details" && attributes.open === undefined && !this.resources.isMarkdown) {
      this.addChildren({ ...element, children: childrenOf(element, "summary").slice(0, 1) }, computed, into);
    } else super.addContent(element, computed, into);
    if (pseudos) this.#addPseudo(element, pseudos.get("after"), into);
  }

  #addPseudo(owner: Element, computed: Computed | undefined, into: Container): void {
    if (!computed) return;
    const element = { name: PSEUDO, attributes: {}, children: [] };
    this.#owners.set(element, owner);
    this.addStyled(element, computed, into);
  }

  #addGenerated(owner: Element, computed: Computed, into: Container): void {
    const { text } = computed.style;
    for (const token of computed.own.content ?? []) {
      const url = urlOf(token);
      if (url !== undefined) {
        const image = this.page.imageAt(url);
        this.page.want(image);
        into.inline.addAtom(replacedBox({ ...INITIAL, text }, into.textTag, lateArt(() => image.art), ""));
      } else if (token.name === "leader") into.inline.addLeader(leaderOf(token));
      else if (token.name === "element") {
        const running = this.facts?.running(token.args[0]?.text, token.args[2]?.name ?? "first");
        if (typeof running === "object") into.addBlock(running.extra?.onPage?.(this.facts!) ?? running);
      } else this.addText(this.#generator.textOf(token, owner, computed), computed, into);
    }
  }

  #addValue({ name, attributes }: Element, value: string, computed: Computed, into: Container): void {
    const isEmpty = value === "" && attributes.placeholder !== undefined;
    const { text } = (isEmpty && computed.pseudos?.get("placeholder") || computed).style;
    if (text.isThemed) return this.addText(value, computed, into);
    // Even an empty one has a line.
    into.inline.addText((isEmpty ? attributes.placeholder : value) || "\u200b", {
      ...text,
      whiteSpace: "preserve",
      wraps: name === "textarea",
    });
  }

  /** Each reading stands above the text before it, and the two are one box in the line. */
  #addRuby(element: Element, computed: Computed, into: Container): void {
    const centred = (own: Computed): Computed => ({
      ...own,
      style: anonymousStyle({ ...own.style.text, align: "center", indent: 0, wraps: false }),
    });
    const lineOf = (holder: Element, own: Computed): Box => {
      const container = this.containerOf(own, into.placeOf(true));
      this.addChildren(holder, own, container);
      return container.fill((tag) => blockBox(own.style, tag));
    };
    let base: Element["children"] = [];
    for (const child of element.children) {
      const reading = typeof child !== "string" && child.name === "rt" ? this.styleOf(child, computed) : undefined;
      if (!reading || reading.style.display === "none") {
        base.push(child);
        continue;
      }
      const { text } = computed.style;
      const below = lineOf({ ...element, children: base }, centred(computed));
      const above = lineOf(child as Element, centred(reading));
      const { strut, ascent } = metricsOfText(text);
      above.style = { ...above.style, marginBottom: Math.min(0, ascent - strut.baseline) };
      const box = blockBox({ ...anonymousStyle(text), display: "inline-block" }, into.textTag, [above, below]);
      box.isRoot = true;
      into.inline.addAtom(box);
      base = [];
    }
    this.addChildren({ ...element, children: base }, computed, into);
  }

  protected override labelOf(element: Element, computed: Computed, place: Place): string {
    const content = computed.pseudos?.get("marker")?.own.content;
    return content ? this.#generator.joined(content, element, computed) : super.labelOf(element, computed, place);
  }

  protected override shownTextOf(element: Element, computed: Computed): string {
    const shown = (child: Element | string): string => {
      const own = typeof child === "string" ? undefined : this.styleOf(child, computed);
      if (!own) return child as string;
      return own.style.display === "none" || own.own.isFootnote
        ? ""
        : (child as Element).name === "br"
        ? " "
        : this.shownTextOf(child as Element, own);
    };
    return computed.style.text.visibility === "visible" ? element.children.map(shown).join("") : "";
  }

  override boxOf(element: Element, computed: Computed, outer: Place): Box {
    const { style, own } = computed;
    const usedPage = this.#usesPage;
    this.#usesPage = false;
    const box = super.boxOf(element, computed, outer);
    if (this.#usesPage && !this.facts && (style.position === "fixed" || own.running !== undefined)) {
      addExtra(box, {
        onPage: (facts) =>
          new HtmlBoxBuilder(this.page, this.styler, this.scope, facts).boxOf(element, computed, outer),
      });
    }
    this.#usesPage ||= usedPage;
    if (own.wasInline) addExtra(box, { wasInline: true });
    if (own.page !== undefined) addExtra(box, { page: own.page, hasPages: true });
    else if (box.children.some(({ extra }) => extra?.hasPages)) addExtra(box, { hasPages: true });
    return box;
  }

  protected override ownBoxOf(element: Element, computed: Computed, place: Place): Box {
    const { name, attributes } = element;
    const { style, own } = computed;
    const figure = (art: Art, alt: string | undefined): Box =>
      replacedBox(style, tagIn({ ...this.scope, tag: place.tag }, "Figure"), art, alt);
    if (name === "svg") {
      const image = this.page.drawingOf(
        sourceOfSvg(element, computed, {
          declarationsOf: (it) => this.styler.declarationsOf(it),
          elementById: (id) => this.page.targets.elementAt(id),
        }),
      );
      this.page.want(image);
      return figure(
        lateArt(() => image.art),
        attributes["aria-label"] ?? (textOf(childrenOf(element, "title")[0]).trim() || undefined) ??
          (attributes["aria-hidden"] === "true" ? "" : undefined),
      );
    }
    if (style.text.isThemed) return super.ownBoxOf(element, computed, place);
    if (EMBEDDED.test(name) && this.isAtom(element, computed)) {
      const [width, height] = [integerOf(attributes.width) ?? 300, integerOf(attributes.height) ?? 150].map((pixels) =>
        Math.max(0, pixels) * PIXEL
      );
      return figure({
        width,
        height,
        ratio: name === "canvas" && width * height > 0 ? width / height : NaN,
        paint() {},
      }, "");
    }
    if (CONTROL.test(name)) {
      const art = own.appearance === "none" && name === "input" ? undefined : artOfControl(element);
      return art ? figure(art, attributes.checked === undefined ? "" : "☑") : this.#controlOf(element, computed, place);
    }
    return super.ownBoxOf(element, computed, place);
  }

  #controlOf(element: Element, computed: Computed, place: Place): Box {
    const { name } = element;
    const { style: given, own } = computed;
    const { width, height } = sizeOfControl(element, given.text);
    const isCentred = name !== "textarea" && given.arrangement.alignContent === "normal" && !own.holdsItems;
    const style: Style = {
      ...withOwnFrame(given),
      display: given.display === "inline" ? "inline-block" : given.display,
      arrangement: isCentred ? { ...given.arrangement, alignContent: "safe center" } : given.arrangement,
      ...height !== undefined && given.height === "auto" &&
        { height, boxSizing: given.width === "auto" ? "content-box" : given.boxSizing },
    };
    const box = addExtra(this.blockBoxOf(element, { ...computed, style }, place), {
      isControl: name !== "textarea" || given.width !== "auto",
    });
    if (name === "select" && own.appearance !== "none") addExtra(box, { overlay: paintArrow });
    const formatting: Formatting = { ...BLOCK, measure: () => ({ min: width!, max: width! }) };
    return width !== undefined && box.formatting === BLOCK ? { ...box, formatting, isRoot: true } : box;
  }

  protected override blockBoxOf(element: Element, computed: Computed, place: Place): Box {
    const { name, attributes } = element;
    const { style } = computed;
    const container = this.containerOf(computed, place);
    this.addContent(element, computed, container);
    const isBroken = name === "img" && !style.text.isThemed;
    const box = boxOfDisplay(
      isBroken
        ? {
          ...style,
          display: style.display === "inline" ? "inline-block" : style.display,
          overflowX: "hidden",
          overflowY: "hidden",
        }
        : style,
      container,
    );
    // Paper does not scroll, so a table keeps all its columns, and the page shrinks if it must.
    if (computed.own.scrolls && box.children.some(({ formatting }) => formatting.name === "table")) {
      box.style = { ...box.style, overflowX: "visible" };
    }
    if (name === "td" || name === "th") {
      if (attributes.colspan ?? attributes.rowspan) {
        addExtra(box, { columnSpan: spanOf(attributes.colspan), rowSpan: rowSpanOf(element) });
      }
      if (style.text.isQuirky) addExtra(box, { trims: SOFT_TOP | SOFT_BOTTOM });
    } else if (name === "col" || name === "colgroup") addExtra(box, { columnSpan: spanOf(attributes.span) });
    else if (name === "body" && style.text.isQuirky) addExtra(box, { trims: SOFT_TOP });
    else if (name === "legend") legends.add(box);
    else if (name === "fieldset" && !style.text.isThemed) raiseLegend(box);
    return box;
  }

  protected override roleOf(element: Element, computed: Computed, around: string): string | undefined {
    const { name } = element;
    const { display, text } = computed.style;
    if (text.isThemed) return super.roleOf(element, computed, around);
    if (name === "table") {
      return display.endsWith("table") && element.attributes.role !== "presentation" ? "Table" : undefined;
    }
    if (around === "Table") return display === "table-row" ? "TR" : display === "table-caption" ? "Caption" : undefined;
    return around === "TR" && display === "table-cell"
      ? name === "th" ? "TH" : "TD"
      : super.roleOf(element, computed, around);
  }
}

/** Only these languages have their own rules of case. The runtime would refuse a tag such as "en_US". */
function casingOf({ language }: Style["text"]): string {
  return /^(tr|az|lt|el)(?![a-z])/i.exec(language ?? "")?.[0] ?? "en";
}

function blockOf({ display }: Style): Style["display"] {
  return /^(inline(-block)?|contents|table-.*)$/.test(display)
    ? "block"
    : display.replace("inline-", "") as Style["display"];
}

/** An image that is loaded once all boxes are made. One that cannot be had takes no room. */
function lateArt(artOf: () => Art | undefined): Art {
  return {
    get width() {
      return artOf()?.width ?? 0;
    },
    get height() {
      return artOf()?.height ?? 0;
    },
    get ratio() {
      return artOf()?.ratio ?? NaN;
    },
    paint: (painter, rect) => artOf()?.paint(painter, rect),
  };
}

const legends = new WeakSet<Box>();

/** A legend stands on its fieldset's top border, and hides that. */
function raiseLegend(fieldset: Box): void {
  const { style, children: [legend] } = fieldset;
  fieldset.isRoot = true;
  if (!legends.has(legend) || legend.style.float !== "none") return;
  const half = Math.max(0, metricsOfText(legend.style.text).strut.height - style.borderTopWidth) / 2;
  const padding = resolve(style.paddingTop, 0);
  const background = paintsBox(legend.style) || style.borderTopWidth === 0
    ? legend.style.background
    : style.background === "transparent"
    ? "white"
    : style.background;
  const width = legend.style.width === "auto" ? "fit-content" : legend.style.width;
  legend.style = {
    ...legend.style,
    width,
    background,
    marginTop: -(padding + style.borderTopWidth + half),
    marginBottom: (resolve(legend.style.marginBottom, 0) || 0) + padding,
  };
  fieldset.style = { ...style, marginTop: (resolve(style.marginTop, 0) || 0) + half };
}
