// A document's text, and what its readers take and give.
import type { Warning } from "../../base/errors.ts";
import { toPath } from "../../host/files.ts";
import { type InputFile, openInput } from "../../host/input-file.ts";
import type { Guard } from "../../host/turn-guard.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { Block, DocumentStyle, MarkupBlock } from "../../layout/flow/blocks.ts";
import type { PageOptions } from "../../options/printer.ts";
import type { RunningParts } from "../../options/running-text.ts";
import { type Decoding, detectEncoding, readText } from "../encoding.ts";
import { type FileAccess, folderOf } from "../references.ts";
import { absolutePath } from "../../host/paths.ts";

export interface Loading extends FileAccess {
  /** The caller's own. */
  readonly style: DocumentStyle;
  /** For the filters of SVGs. */
  readonly resolution: Resolution;
  readonly signal?: AbortSignal;
  readonly guard?: Guard;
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
  /** Whether each line of Markdown stays a line. */
  readonly keepsLines?: boolean;
}

/** What `@page` says. */
export interface PageRules {
  readonly options: PageOptions;
  readonly header?: RunningParts;
  readonly footer?: RunningParts;
}

export interface Loaded {
  readonly blocks: Iterable<Block> | AsyncIterable<Block>;
  readonly language?: string;
  readonly page?: PageRules;
  /** Whether it was made for a browser, which prints with narrow margins. */
  readonly isDesigned?: boolean;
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
  const { getEncoding } = await import("npm:encoding-sniffer@1.0.2/sniffer");
  const encoding = getEncoding(file.head, { defaultEncoding: await detectEncoding(file) });
  return await readText(file, { ...decoding, encoding });
}

export async function textOfFile(path: string | URL, kind: Markup["kind"], loading: Loading): Promise<Markup> {
  loading.onRead?.(toPath(path));
  const file = await openInput(path);
  return await markupOf(file, kind, loading).finally(() => file.close());
}

export function pageRulesWarning(why: string): Warning {
  return { code: "ignored-css", message: `A document's @page rule is passed over, since ${why}.` };
}
