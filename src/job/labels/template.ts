// A label's template. Its Markdown is parsed once, with marks where its fields are. Values go into the elements that
// came of that, so no value is ever parsed.
import { ArgumentError, show } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Block } from "../../layout/blocks/blocks.ts";
import { childrenOf, type Element, textOf } from "../../base/xml/element.ts";
import type { Scope } from "../../layout/blocks/scope.ts";
import type { Box } from "../../layout/box/box.ts";
import { BLOCK, FORMULA, VALUE } from "../../read/markup/names.ts";
import { loadMarkup } from "../../read/document/load.ts";
import type { Loading, Part } from "../../read/document/markup.ts";
import { folderOf } from "../../read/references.ts";
import { type BarcodeField, columnsOf, type Field, parseFields, type TextField } from "./fields.ts";

/** What goes into a template for one row. */
export interface Filling {
  textOf(field: TextField): string;
  /** Gives nothing for an empty cell. `align` is that of the table's cell that it stands in. */
  barcodeOf(field: BarcodeField, align: Align | undefined): Block | undefined;
  /** The size of an image whose own size is given. */
  imageSizeOf(size: Size): Size;
}

export type Align = "left" | "center" | "right";

type Nodes = Element["children"];

/** A part of a line, with the inline elements around it, the innermost first. */
interface Leaf {
  readonly within: readonly Element[];
  readonly content: string | TextField | Element;
}

/** It notes the block that each element of the name `BLOCK` stands for. */
type Maker = (filling: Filling, blocks: Map<Element, Block>) => Nodes;

const PARAGRAPH = /^(p|h[1-6]|pre)$/;
const HOLDER =
  /^(div|center|section|article|header|footer|address|figure|figcaption|blockquote|[uod]l|li|d[td]|hr|style|table|caption|colgroup|col|t(head|body|foot|[rdh]))$/;
/** What is drawn as one, and can hold no field. */
const WHOLE = new RegExp(`^(svg|math|${FORMULA})$`);
const BREAK: Element = { name: "br", attributes: {}, children: [] };

/** Characters for private use, which Markdown takes for letters. */
const OPEN = "\u{f8f0}";
const CLOSE = "\u{f8f1}";
const MARK = new RegExp(`${OPEN}(\\d+)${CLOSE}`);

export class Template {
  readonly fields: Field[] = [];
  /** How many of its lines have text. */
  textLines = 0;
  readonly #marked: string;
  readonly #placed = new Set<Field>();
  readonly #parts: { part: Part; make: Maker }[] = [];

  /** `path` is that of its file, if it has one. */
  constructor(text: string, private readonly path?: string) {
    this.#marked = parseFields(text.replaceAll(OPEN, "")).map((part) => {
      return typeof part === "string" ? part : `${OPEN}${this.fields.push(part) - 1}${CLOSE}`;
    }).join("");
  }

  async load(loading: Loading): Promise<void> {
    const markup = {
      kind: "markdown",
      text: this.#marked,
      name: "given as a template",
      folder: folderOf(this.path, loading),
      isTemplate: true,
    } as const;
    for await (const part of (await loadMarkup(markup, loading)).parts({})) {
      this.#parts.push({ part, make: this.#block(part.tree) });
    }
    const lost = this.fields.find((field) => !this.#placed.has(field));
    if (!lost) return;
    const name = show(columnsOf(lost).join(", "));
    const message = `The field ${name} stands where the template has no text, as in an address or a tag. ` +
      "Move it into the text, or paint the label with a callback.";
    throw new ArgumentError("invalid-option", message);
  }

  fill(scope: Scope, filling: Filling): Box[] {
    return this.#parts.map(({ part, make }) => {
      const blocks = new Map<Element, Block>();
      const [tree = { ...part.tree, children: [] }] = make(filling, blocks) as Element[];
      return part.boxIn(scope, {
        tree,
        blockOf: (element) => blocks.get(element) ?? "",
        imageSizeOf: filling.imageSizeOf,
      });
    });
  }

  /** `align` is that of the cell that it is in. */
  #block(element: Element, around?: Align): Maker {
    const { name, attributes, children } = element;
    const align = name === "td" || name === "th"
      ? /^(center|right)$/.exec(attributes.align ?? "")?.[0] as Align ?? "left"
      : around;
    if (PARAGRAPH.test(name)) {
      return this.#text(children, (filled) => [{ name, attributes, children: filled }], align, name === "pre");
    }
    if (name === "style") return () => [element];
    const makers: Maker[] = [];
    let run: Nodes = [];
    const flush = (): void => {
      if (run.length > 0) makers.push(this.#text(run, (filled) => filled, align));
      run = [];
    };
    for (const child of children) {
      if (typeof child === "string" || !isBlock(child)) run.push(child);
      else {
        flush();
        makers.push(this.#block(child, align));
      }
    }
    flush();
    return (filling, blocks) => [{ name, attributes, children: makers.flatMap((make) => make(filling, blocks)) }];
  }

  /** A barcode is a block between those of the text around it. A line whose fields are all empty is left out. */
  #text(nodes: Nodes, wrap: (filled: Nodes) => Nodes, align: Align | undefined, isCode = false): Maker {
    const lines = this.#linesOf(nodes, isCode);
    const hasText = ({ content }: Leaf): boolean =>
      typeof content === "string" ? content.trim() !== "" : "column" in content;
    this.textLines += lines.filter((line) => Array.isArray(line) && line.some(hasText)).length;
    return (filling, blocks) => {
      const all: Nodes = [];
      let filled: Nodes = [];
      const flush = (): void => {
        if (filled.length > 0) all.push(...wrap(filled));
        filled = [];
      };
      for (const line of lines) {
        if (!Array.isArray(line)) {
          const barcode = filling.barcodeOf(line, align);
          if (!barcode) continue;
          flush();
          all.push({ name: BLOCK, attributes: {}, children: [] });
          blocks.set(all.at(-1) as Element, barcode);
          continue;
        }
        const own = fillLine(line, filling);
        const isBlank = own.every((node) => (typeof node === "string" ? node : textOf(node)).trim() === "") &&
          !line.some(({ content }) => isElement(content));
        if (!isBlank) filled.push(...filled.length > 0 ? [BREAK] : [], ...own);
      }
      flush();
      return all;
    };
  }

  #linesOf(nodes: Nodes, isCode: boolean): (Leaf[] | BarcodeField)[] {
    let line: Leaf[] = [];
    const lines: (Leaf[] | BarcodeField)[] = [line];
    const startLine = (...between: BarcodeField[]): void => {
      line = [];
      lines.push(...between, line);
    };
    const visit = (node: Nodes[number], within: readonly Element[]): void => {
      if (typeof node !== "string") {
        if (node.name === "br") startLine();
        else if (node.children.length === 0 || WHOLE.test(node.name)) line.push({ within, content: node });
        else visitAll(node.children, [node, ...within]);
        return;
      }
      node.split(MARK).forEach((piece, index) => {
        const field = index % 2 === 1 ? this.fields[Number(piece)] : undefined;
        if (field) this.#placed.add(field);
        if (field && "type" in field) return startLine(field);
        if (field) return void line.push({ within, content: field });
        for (const [at, content] of (isCode ? piece.split("\n") : [piece]).entries()) {
          if (at > 0) startLine();
          if (content !== "") line.push({ within, content });
        }
      });
    };
    const visitAll = (all: Nodes, within: readonly Element[]): void => all.forEach((node) => visit(node, within));
    visitAll(nodes, []);
    return lines;
  }
}

function isBlock(element: Element): boolean {
  return PARAGRAPH.test(element.name) || HOLDER.test(element.name) || childrenOf(element).some(isBlock);
}

function isElement(content: Leaf["content"]): content is Element {
  return typeof content === "object" && "children" in content;
}

function fillLine(line: readonly Leaf[], filling: Filling): Nodes {
  const nodes: Nodes = [];
  let inner: Nodes = [];
  line.forEach(({ within, content }, at) => {
    const own = typeof content === "string" || isElement(content) ? content : valueOf(filling.textOf(content));
    inner.push(own);
    if (line[at + 1]?.within === within) return;
    // A link on a label keeps only its look.
    for (const { name, attributes } of within) {
      inner = [{ name, attributes: name === "a" ? { ...attributes, href: "" } : attributes, children: inner }];
    }
    nodes.push(...inner.splice(0));
  });
  return nodes;
}

function valueOf(text: string): Nodes[number] {
  return /[^\S ]| {2}|^ | $/.test(text) ? { name: VALUE, attributes: {}, children: [text] } : text;
}
