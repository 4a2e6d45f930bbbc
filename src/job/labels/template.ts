// A label's template. Its Markdown is parsed once, with marks where its fields are. Values go into the blocks that
// came of that, so no value is ever parsed.
import { ArgumentError, show } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Block } from "../../layout/flow/blocks.ts";
import { plainTextOf, type RichText, type TextSpan } from "../../paint/spans.ts";
import { loadMarkup } from "../../read/document/load.ts";
import type { Loading } from "../../read/document/markup.ts";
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

/** A part of a line: text and fields in turn, in one style. */
interface TemplatePart {
  readonly style: TextSpan | undefined;
  readonly parts: readonly (string | TextField)[];
}

type Maker<Made> = (filling: Filling) => Made;
// deno-lint-ignore no-explicit-any
type Node = Readonly<Record<string, any>>;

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
  #make: Maker<Block[]> = () => [];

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
      keepsLines: true,
    } as const;
    const blocks = [];
    for await (const block of (await loadMarkup(markup, loading)).blocks) blocks.push(block);
    this.#make = this.#blocks(blocks);
    const lost = this.fields.find((field) => !this.#placed.has(field));
    if (!lost) return;
    const name = show(columnsOf(lost).join(", "));
    const message = `The field ${name} stands where the template has no text, as in an address or a tag. ` +
      "Move it into the text, or paint the label with a callback.";
    throw new ArgumentError("invalid-option", message);
  }

  fill(filling: Filling): Block[] {
    return this.#make(filling);
  }

  #blocks(blocks: readonly Block[], align?: Align): Maker<Block[]> {
    const makers = blocks.map((block) => this.#block(block as Node, align));
    return (filling) => makers.flatMap((make) => make(filling));
  }

  #block(block: Node, align: Align | undefined): Maker<Block[]> {
    const { type = "paragraph", text = block, blocks, items, rows } = block;
    if (/^(paragraph|heading|code)$/.test(type)) {
      return this.#text(text, (filled) => ({ ...block.type && block, type, text: filled }), align);
    }
    if (blocks) {
      const make = this.#blocks(blocks, align);
      return (filling) => [{ ...block, blocks: make(filling) } as Block];
    }
    if (items) {
      const makers = (items as Node[]).map((item) => this.#holder(item));
      return (filling) => [{ ...block, items: makers.map((make) => make(filling)) } as Block];
    }
    if (type === "image" && typeof block.width === "number") {
      return (filling) => [{ ...block, ...filling.imageSizeOf(block as Size) } as Block];
    }
    if (!rows) return () => [block as Block];
    const makers = (rows as Node[]).map((row) =>
      (row.cells as Node[]).map((cell) => this.#holder({ ...cell, style: { ...cell.style, bold: false } }))
    );
    // Markdown's tables must have a header, but on a label they only place things side by side.
    return (filling) => {
      const filled = makers.map((cells, at) => ({ ...rows[at], cells: cells.map((make) => make(filling)) }));
      return [{ ...block, rows: filled, headerRows: 0 } as Block];
    };
  }

  /** An item of a list, or a cell. */
  #holder(holder: Node): Maker<Node> {
    const bare = { type: "paragraph", text: holder.text, style: { margin: 0 } } as const;
    const make = this.#blocks([...holder.text ? [bare] : [], ...holder.blocks ?? []], holder.style?.align);
    return (filling) => ({ ...holder, text: undefined, blocks: make(filling) });
  }

  /** A barcode is a block between those of the text around it. A line whose fields are all empty is left out. */
  #text(text: RichText, blockOf: (text: RichText) => Block, align: Align | undefined): Maker<Block[]> {
    const lines = this.#linesOf(text);
    this.textLines += lines.filter((line) => !("type" in line) && line.some(({ parts }) => parts.some(Boolean))).length;
    return (filling) => {
      const blocks: Block[] = [];
      let spans: RichText[] = [];
      const flush = (): void => {
        if (spans.length > 0) blocks.push(blockOf(spans));
        spans = [];
      };
      for (const line of lines) {
        if ("type" in line) {
          const barcode = filling.barcodeOf(line, align);
          if (barcode) flush();
          if (barcode) blocks.push(barcode);
          continue;
        }
        const filled = line.map((part) => fillPart(part, filling));
        if (plainTextOf(filled).trim() === "" && !line.some(({ style }) => style?.image)) continue;
        spans.push(...spans.length > 0 ? ["\n"] : [], ...filled);
      }
      flush();
      return blocks;
    };
  }

  #linesOf(text: RichText): (TemplatePart[] | BarcodeField)[] {
    let line: TemplatePart[] = [];
    const lines: (TemplatePart[] | BarcodeField)[] = [line];
    for (const span of [text].flat() as (string | TextSpan)[]) {
      const style = typeof span === "string" ? undefined : span;
      let parts: (string | TextField)[] = [];
      line.push({ style, parts });
      const startLine = (...between: BarcodeField[]): void => {
        parts = [];
        line = [{ style, parts }];
        lines.push(...between, line);
      };
      plainTextOf(span).split(MARK).forEach((piece, index) => {
        const field = index % 2 === 1 ? this.fields[Number(piece)] : undefined;
        if (field) this.#placed.add(field);
        if (field && "type" in field) return startLine(field);
        if (field) return void parts.push(field);
        for (const [at, words] of piece.split("\n").entries()) {
          if (at > 0) startLine();
          parts.push(words);
        }
      });
    }
    return lines;
  }
}

function fillPart({ style, parts }: TemplatePart, filling: Filling): RichText {
  if (style?.image && style.width && style.height) {
    return { ...style, ...filling.imageSizeOf(style as Size) };
  }
  if (style && style.text === undefined) return style;
  const text = parts.map((part) => typeof part === "string" ? part : filling.textOf(part)).join("");
  return style ? { ...style, link: undefined, text } : text;
}
