// Makes boxes of elements. What only CSS or HTML can ask for is in the subclass, which Markdown alone never loads.
import { EMPTY_RECT } from "../../base/geometry/rect.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { type Element, textOf } from "../../base/xml/element.ts";
import { headingStyleOf, markHeading } from "../../layout/blocks/boxes.ts";
import { noteBox, noteFor, type NumberedNote } from "../../layout/blocks/notes.ts";
import { framed, type Scope, tagIn } from "../../layout/blocks/scope.ts";
import { blockBox } from "../../layout/box/block.ts";
import { addExtra, type Box } from "../../layout/box/box.ts";
import { replacedBox } from "../../layout/box/replaced.ts";
import { type Art, INITIAL, isOutOfFlow, type Style, type TextStyle } from "../../layout/box/style.ts";
import { numberingOf } from "../../layout/counter-styles.ts";
import { linkMark } from "../../paint/links.ts";
import type { Mark } from "../../record/marks.ts";
import { sizeWithin } from "../../paint/art.ts";
import type { Filled } from "../document/markup.ts";
import type { Computed } from "./computed.ts";
import { Container, figures, isPhrase, type Place, TOP } from "./container.ts";
import { Counters } from "./counters.ts";
import { formulaBox } from "./formula-box.ts";
import { addItem, alignItems, beginList, labelOf, listTypeOf } from "./lists.ts";
import { BLOCK, CONTENTS, firstWordsOf, FOOTNOTE, FORMULA, isList, levelOf } from "./names.ts";
import type { Resources } from "./resources.ts";
import { figureOf, type Host, inThemedCode, themedBox, withOwnLook } from "./themed-boxes.ts";
import { ThemedTable } from "./themed-table.ts";
import { SCRIPT_SIZE, type Styler } from "./theming.ts";

// deno-fmt-ignore
const ROLES: ReadonlyMap<string, string> = new Map(Object.entries({
  p: "P", pre: "Code", blockquote: "BlockQuote", ul: "L", ol: "L", menu: "L", figcaption: "P", h1: "H1", h2: "H2",
  h3: "H3", h4: "H4", h5: "H5", h6: "H6",
}));

const raised = new WeakMap<TextStyle, Style>();

export class BoxBuilder implements Host {
  readonly counters: Counters = new Counters();
  /** How many elements are open. */
  protected depth = 0;
  #order = 0;

  constructor(
    readonly resources: Resources,
    readonly styler: Styler,
    readonly scope: Scope,
    private readonly filled?: Filled,
  ) {}

  get hasHeaders(): boolean {
    return !this.filled;
  }

  /** The box of a tree's outermost element. */
  build(tree: Element, text: TextStyle = this.scope.text): Box {
    const root = this.styler.rootOf(text);
    const container = this.containerOf(root, {
      ...TOP,
      tag: this.scope.tag,
      outerTag: this.scope.tag,
      isNested: this.scope.isNested,
    });
    this.add(tree, root, container);
    const boxes = container.children();
    return boxes.length === 1 ? boxes[0] : blockBox(root.style, this.scope.tag, boxes);
  }

  containerOf({ style }: Computed, place: Place): Container {
    return new Container(this.scope.context, style.text, place);
  }

  styleOf(element: Element, parent: Computed): Computed {
    return this.styler.styleOf(element, parent);
  }

  scopeAt({ tag, isNested }: Place, { style, inherited }: Computed): Scope {
    return { ...this.scope, tag, isNested, text: style.text, lists: inherited.lists, depth: 0 };
  }

  anchorOf({ name, attributes }: Element): string | undefined {
    const id = attributes.id ?? (name === "a" ? attributes.name : undefined);
    return id ? this.resources.links.anchorOf(id) : undefined;
  }

  addChildren(element: Element, computed: Computed, into: Container): void {
    for (const child of element.children) {
      if (typeof child === "string") this.addText(child, computed, into);
      else this.add(child, computed, into);
    }
  }

  addText(text: string, { style }: Computed, into: Container): void {
    into.inline.addText(text, style.text);
  }

  protected add(element: Element, parent: Computed, into: Container): void {
    checkNotStopped();
    const computed = this.styleOf(element, parent);
    if (computed.style.display !== "none") this.addStyled(element, computed, into);
  }

  protected addStyled(element: Element, computed: Computed, into: Container): void {
    const { name, attributes } = element;
    const { style } = computed;
    this.counters.enter(element, computed, ++this.depth);
    const label = attributes[FOOTNOTE];
    if (label !== undefined && this.resources.notes.has(label)) this.#addNote(label, into);
    else if (name === "br") this.addBreak(computed, into);
    else if (style.display === "contents" || (style.display === "inline" && !this.isAtom(element, computed))) {
      this.addInline(element, computed, into);
    } else this.#addBox(element, computed, into);
    this.counters.leave(this.depth--);
  }

  protected addBreak({ style }: Computed, into: Container): void {
    into.inline.addBreak(style.text);
  }

  /** Whether it is one box even where it is inline. An image that cannot be had leaves its alternative text. */
  protected isAtom(element: Element, _: Computed): boolean {
    return this.resources.arts.has(element) || this.resources.formulas.has(element);
  }

  protected addInline(element: Element, given: Computed, into: Container): void {
    const { inline } = into;
    const computed = given.inherited.isInCell && element.name === "code" ? inThemedCode(element, given) : given;
    const { style } = computed;
    const anchor = this.anchorOf(element);
    if (anchor) inline.anchors.push(anchor);
    const { link } = inline;
    inline.link = this.linkOf(element) ?? link;
    inline.open(style.display === "contents" ? { ...INITIAL, text: style.text } : style);
    this.addContent(element, computed, into);
    inline.close();
    inline.link = link;
  }

  /** What stands within an element's own box. */
  protected addContent(element: Element, computed: Computed, into: Container): void {
    if (element.name === "img") this.addText(element.attributes.alt ?? "", computed, into);
    else if (element.name === FORMULA) this.addText(`$${textOf(element)}$`, computed, into);
    else this.addChildren(element, computed, into);
  }

  protected linkOf({ name, attributes: { href } }: Element): Mark | undefined {
    const target = name === "a" && href !== undefined ? this.resources.links.targetOf(href) : undefined;
    return target ? linkMark(EMPTY_RECT, target) : undefined;
  }

  #addBox(element: Element, computed: Computed, into: Container): void {
    const { style } = computed;
    const isAside = style.float !== "none" || isOutOfFlow(style);
    const isInline = !isAside && style.display.startsWith("inline");
    const box = this.boxOf(element, computed, into.placeOf(isInline));
    if (isAside) into.inline.addAside(box);
    else if (isInline) into.inline.addAtom(box);
    else into.addBlock(box);
  }

  boxOf(element: Element, computed: Computed, outer: Place): Box {
    const order = ++this.#order;
    const { name } = element;
    const level = levelOf(name);
    const link = this.linkOf(element);
    const place = this.placeIn(element, computed, outer, link !== undefined);
    const { context } = this.scope;
    const { keys } = context;
    const label = computed.style.display === "list-item" ? this.labelOf(element, computed, outer) : undefined;
    const box = this.ownBoxOf(element, computed, place);
    box.order = order;
    const { links, isMarkdown } = this.resources;
    const anchor = this.anchorOf(element) ??
      (level && isMarkdown ? links.anchorOf(links.slugOf(textOf(element))) : undefined);
    if (anchor) addExtra(box, { anchors: [anchor, ...box.extra?.anchors ?? []] });
    if (link) addExtra(box, { link });
    else if (outer.link && box.extra?.art && !computed.style.display.startsWith("inline")) {
      addExtra(box, { link: outer.link });
    }
    const bookmark = computed.own.bookmarkLevel ?? level;
    if (bookmark) {
      markHeading(box, this.shownTextOf(element, computed), bookmark, {
        ...context,
        keys: level ? keys : ++context.keys,
      });
    }
    if (level && computed.style.text.isThemed) {
      box.style = headingStyleOf(box.style, computed.given?.has("text-align") ?? false);
    }
    if (label !== undefined) addItem(box, label, computed, { host: this, place, items: outer.items });
    return box;
  }

  protected labelOf(element: Element, computed: Computed, { items }: Place): string {
    return labelOf(element, computed, this, items);
  }

  /** For a bookmark. */
  protected shownTextOf(element: Element, _: Computed): string {
    return textOf(element);
  }

  /** The box of an element, with its content. */
  protected ownBoxOf(element: Element, computed: Computed, place: Place): Box {
    const { name, attributes } = element;
    const { style } = computed;
    const art = this.resources.arts.get(element);
    if (art) {
      const box = replacedBox(
        this.#scaled(style, art),
        tagIn({ ...this.scope, tag: place.tag }, "Figure"),
        art,
        attributes.alt,
      );
      if (style.text.isThemed) figures.set(box, (at) => figureOf(element, { ...computed, style: box.style }, at, this));
      return box;
    }
    const formula = this.resources.formulas.get(element);
    if (formula) return formulaBox(formula, style, tagIn({ ...this.scope, tag: place.tag }, "Figure"));
    if (name === CONTENTS) return this.scope.boxOf({ type: "contents" }, this.scopeAt(place, computed));
    if (name === BLOCK && this.filled) {
      return this.scope.boxOf(this.filled.blockOf(element), this.scopeAt(place, computed));
    }
    if (name === "table" && style.text.isThemed) return new ThemedTable({ element, computed }, place, this).box();
    const own = style.text.isThemed ? themedBox(element, computed, place, this) : undefined;
    const box = own ?? this.blockBoxOf(element, computed, place);
    if (isList(name)) alignItems(box, place.items!, firstWordsOf(element));
    return style.text.isThemed && !own ? withOwnLook(framed(box), element) : box;
  }

  /** A label gives its images another size. */
  #scaled(style: Style, art: Art): Style {
    if (!this.filled || typeof style.width === "object") return style;
    const [width, height] = [style.width, style.height].map((it) => typeof it === "number" ? it : undefined);
    const size = sizeWithin({ width: art.width || 100, height: art.height || 100 }, { width, height }, {
      width: Infinity,
      height: Infinity,
    });
    return { ...style, ...this.filled.imageSizeOf(size) };
  }

  protected blockBoxOf(element: Element, computed: Computed, place: Place): Box {
    const container = this.containerOf(computed, place);
    this.addContent(element, computed, container);
    return container.fill((tag) => blockBox(computed.style, tag));
  }

  /** Where the content of an element's box stands. */
  protected placeIn(element: Element, computed: Computed, outer: Place, isLink: boolean): Place {
    const { name } = element;
    const { context } = this.scope;
    const items = isList(name)
      ? beginList(element, computed)
      : computed.style.display === "list-item"
      ? undefined
      : outer.items;
    let { tag, role: around } = outer;
    // All that a list holds is in its items.
    if (around === "L") {
      tag = tagIn({ context, tag: tagIn({ context, tag }, "LI") }, "LBody");
      around = "LBody";
    }
    const role = isLink ? "Link" : isPhrase(around) ? undefined : this.roleOf(element, computed, around);
    if (role === undefined && around === outer.role && items === outer.items) return outer;
    const attribute = role === "L" ? numberingOf(listTypeOf(element, computed)) : undefined;
    const own = role === undefined ? tag : tagIn({ context, tag }, role, attribute);
    const outerTag = isPhrase(role ?? around) ? isPhrase(around) ? outer.outerTag : tag : own;
    return { ...outer, tag: own, role: role ?? around, outerTag, items, link: isLink ? undefined : outer.link };
  }

  protected roleOf({ name }: Element, { style }: Computed, _around: string): string | undefined {
    return name === "table" && style.text.isThemed ? "Table" : ROLES.get(name);
  }

  #addNote(label: string, into: Container): void {
    const { context } = this.scope;
    const { notes, called } = this.resources;
    const tree = notes.get(label)!;
    called.add(label);
    if (context.notes === undefined) return;
    const fill = (box: Box, scope: Scope): string => {
      const [only, more] = tree.children.filter((child) => typeof child !== "string" || child.trim() !== "");
      const isBare = !more && typeof only === "object" && only.name === "p";
      const root = this.styler.rootOf(scope.text);
      const container = this.containerOf(root, { ...TOP, tag: scope.tag, outerTag: scope.tag, isNested: true });
      this.addChildren(isBare ? only : tree, root, container);
      box.children = container.children();
      return firstWordsOf(tree);
    };
    this.addCall(
      noteFor(tree, context, (note) => noteBox(note, context, fill)),
      into.inline.within?.style.text ?? into.text,
      into,
    );
  }

  /** The number of a note, in the text. */
  protected addCall(note: NumberedNote, around: TextStyle, { inline }: Container): void {
    if (!raised.has(around)) {
      const lineHeight = around.isThemed ? around.lineHeight : 0;
      raised.set(around, {
        ...INITIAL,
        verticalAlign: "super",
        text: { ...around, size: SCRIPT_SIZE * around.size, lineHeight },
      });
    }
    const style = raised.get(around)!;
    const { link, isAfterNote } = inline;
    inline.link = linkMark(EMPTY_RECT, { anchor: note.anchor });
    inline.open(style);
    // Two numbers in a row would read as one.
    if (isAfterNote) inline.addText(",", style.text);
    inline.addText(note.label, style.text, note);
    inline.close();
    inline.link = link;
  }
}
