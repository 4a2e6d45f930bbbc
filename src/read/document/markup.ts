// A document's text, and what its readers take and give.
import type { Warning } from "../../base/errors.ts";
import { toPath } from "../../host/files.ts";
import { type InputFile, openInput } from "../../host/input-file.ts";
import type { Guard } from "../../host/turn-guard.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Element } from "../../base/xml/element.ts";
import type { Block, DocumentStyle, MarkupBlock } from "../../layout/blocks/blocks.ts";
import type { Scope } from "../../layout/blocks/scope.ts";
import type { Box } from "../../layout/box/box.ts";
import type { PageRules } from "../../layout/pages/flow.ts";
import { type Decoding, readText } from "../encoding.ts";
import { type FileAccess, folderOf } from "../references.ts";
import { absolutePath } from "../../host/paths.ts";

export interface Loading extends FileAccess {
  /** The caller's own. */
  readonly style: DocumentStyle;
  /** For the filters of SVGs. */
  readonly resolution: Resolution;
  readonly signal?: AbortSignal;
  readonly guard?: Guard;
  /** The room that media queries see. */
  paper?(): Promise<Size>;
  warn(warning: Warning): void;
}

export interface Markup {
  readonly kind: MarkupBlock["type"];
  readonly text: string;
  /** What follows `text` in a long Markdown file. As UTF-8 it takes up to half the room, and none of it in the heap. */
  readonly rest?: Uint8Array[];
  /** Follows "the document" in a message. */
  readonly name: string;
  readonly path?: string;
  /** What its references start from. */
  readonly folder?: string;
  /** Whether it gets a table of contents. */
  readonly toc?: boolean;
  /** In a label's template, each line of Markdown stays a line, and a dollar sign starts no formula. */
  readonly isTemplate?: boolean;
  /** HTML that stands above its body, as the headers of a mail do. */
  readonly heading?: string;
  /** The files that come with it, by their URLs. */
  readonly embedded?: ReadonlyMap<string, Uint8Array>;
}

/** What a label puts into its template. */
export interface Filled {
  /** It stands in for the part's own. */
  readonly tree: Element;
  /** For an element of the name `BLOCK`. */
  blockOf(element: Element): Block;
  /** The size of an image whose own size is given. */
  imageSizeOf(size: Size): Size;
}

/** An outermost element, with all that it refers to. */
export interface Part {
  readonly tree: Element;
  boxIn(scope: Scope, filled?: Filled): Box;
}

/** What is known of the pages when the parts are asked for. */
export interface View {
  readonly size?: Size;
  readonly scope?: Scope;
  pageOf?(anchor: string): number | undefined;
}

export interface Loaded {
  /** Only one that has rules may be asked twice. */
  parts(view: View): AsyncIterable<Part>;
  readonly language?: string;
  readonly rules?: PageRules;
}

/** In characters. */
export const LONG_TEXT = 2 ** 21;

export function markupKindOf(path: string): Markup["kind"] {
  return /\.x?html?$/i.test(path) ? "html" : "markdown";
}

export async function markupOf(
  file: InputFile,
  kind: Markup["kind"],
  loading: Loading,
  decoding: Decoding = loading,
): Promise<Markup> {
  const { name, path } = file;
  let text = "";
  const rest = [];
  for await (const piece of await piecesOf(file, kind, decoding)) {
    if (kind === "html" || text.length < LONG_TEXT) text += piece;
    else rest.push(new TextEncoder().encode(piece));
  }
  return { kind, text, rest, name, path: path && absolutePath(path), folder: folderOf(path, loading) };
}

/** A file's text. A page's own encoding counts, unless one is given. */
export async function piecesOf(
  file: InputFile,
  kind: Markup["kind"],
  decoding: Decoding,
): Promise<AsyncIterable<string>> {
  if (kind !== "html" || decoding.encoding) return await readText(file, decoding);
  const { ResultType, Sniffer } = await import("npm:encoding-sniffer@1.0.2/sniffer");
  const sniffer = new Sniffer();
  sniffer.write(file.head);
  return await readText(file, {
    ...decoding,
    encoding: sniffer.resultType === ResultType.DEFAULT ? undefined : sniffer.encoding,
  });
}

export async function textOfFile(path: string | URL, kind: Markup["kind"], loading: Loading): Promise<Markup> {
  loading.onRead?.(toPath(path));
  const file = await openInput(path);
  return await markupOf(file, kind, loading).finally(() => file.close());
}

export function pageRulesWarning(why: string): Warning {
  return { code: "ignored-css", message: `A document's @page rule is passed over, since ${why}.` };
}
