// Turns what a document is given as into blocks whose files are loaded.
import { resolve } from "node:path";
import { isMainThread } from "node:worker_threads";
import { checkKeys, checkText, optionError } from "../../base/check.ts";
import type { Warning } from "../../base/errors.ts";
import { sniffImageFormat } from "../../image/header.ts";
import { Image } from "../../image/image.ts";
import { describeSource, isBytes, readSource, toPath } from "../../host/files.ts";
import { type InputFile, openInput } from "../../host/input-file.ts";
import type { Guard } from "../../host/turn-guard.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { Block, DocumentStyle, ListItem, MarkupBlock } from "../../layout/flow/blocks.ts";
import { isTyped } from "../../layout/flow/blocks-to-fragments.ts";
import { Picture } from "../../devices/picture.ts";
import type { PageOptions } from "../../options/printer.ts";
import type { RunningParts } from "../../options/running-text.ts";
import { type Decoding, detectEncoding, readText } from "../encoding.ts";
import { type FileAccess, folderOf } from "../references.ts";
import type { SvgFile } from "../svg/read.ts";
import { isSvg } from "../svg/sniff.ts";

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

let markdown: typeof import("../markdown/read.ts") | undefined;
let html: typeof import("../html/read.ts") | undefined;

export async function loadMarkup(markup: Markup, loading: Loading): Promise<Loaded> {
  if (markup.kind === "html") {
    html ??= await import("../html/read.ts");
    return await html.loadHtml(markup, loading);
  }
  markdown ??= await import("../markdown/read.ts");
  return await markdown.loadMarkdown(markup, loading);
}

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
  return { kind, text, rest, name, path: path && resolve(path), folder: folderOf(path, loading) };
}

/** A file's text. A page's own encoding counts, unless one is given. */
export async function piecesOf(
  file: InputFile,
  kind: Markup["kind"],
  decoding: Decoding,
): Promise<AsyncIterable<string>> {
  if (kind !== "html" || decoding.encoding) return await readText(file, decoding);
  const { getEncoding } = await import("encoding-sniffer/sniffer");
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

/** A caller's blocks, with markup turned into blocks, and images loaded. */
export async function* loadBlocks(
  blocks: Iterable<Block> | AsyncIterable<Block>,
  loading: Loading,
  toc = false,
  depth = 0,
): AsyncGenerator<Block> {
  if (depth > 4 * limits.nesting) throw limitError("nesting", `Blocks are nested ${depth} deep`);
  const within = async (inner: readonly Block[]): Promise<Block[]> => {
    const all = [];
    for await (const block of loadBlocks(inner, loading, false, depth + 1)) all.push(block);
    return all;
  };
  if (toc) yield { type: "contents" };
  for await (const block of blocks) {
    if (!isTyped(block)) yield block;
    else if (block.type === "markdown" || block.type === "html") yield* expand(block, loading);
    else if (block.type === "image") yield { ...block, source: await loadSource(block.source, loading) };
    else if ("blocks" in block && Array.isArray(block.blocks)) yield { ...block, blocks: await within(block.blocks) };
    else if (block.type === "list" && Array.isArray(block.items)) {
      const items = [];
      for (const item of block.items) {
        const inner = (item as ListItem)?.blocks;
        items.push(Array.isArray(inner) ? { ...item as ListItem, blocks: await within(inner) } : item);
      }
      yield { ...block, items };
    } else yield block;
  }
}

async function* expand(block: MarkupBlock, loading: Loading): AsyncGenerator<Block> {
  const { type: kind, text, file } = block;
  checkKeys(`A block of the type ${kind}`, block, ["type", "text", "file"]);
  const markup = file === undefined
    ? { kind, text: checkText("text", text), name: "given as text", folder: loading.folder }
    : await textOfFile(file, kind, loading);
  const { blocks, page } = await loadMarkup(markup, loading);
  if (page) loading.warn(pageRulesWarning("it stands among other blocks"));
  yield* blocks;
}

async function loadSource(source: unknown, loading: Loading): Promise<Image | Picture> {
  if (source instanceof Image || source instanceof Picture) return source;
  const given = source as string;
  if (!(typeof source === "string" || source instanceof URL || isBytes(given))) {
    throw optionError("An image's source", source, "an Image, a Picture, or an image's or an SVG's file");
  }
  const path = isBytes(given) ? undefined : toPath(given);
  if (path !== undefined) loading.onRead?.(path);
  const bytes = await readSource(given, "image");
  if (!isDrawing(bytes)) return await Image.load(given);
  return await loadDrawing(bytes, { name: describeSource(given), folder: folderOf(path, loading) }, loading);
}

export function isDrawing(bytes: Uint8Array): boolean {
  return !sniffImageFormat(bytes) && isSvg(bytes);
}

/** A side thread reads an SVG itself. */
export async function loadDrawing(
  bytes: Uint8Array,
  { name, folder }: Pick<SvgFile, "name" | "folder">,
  { resolution, signal, folder: allowed, onRead }: Loading,
): Promise<Picture> {
  const file = { name, folder, access: { folder: allowed, onRead } };
  const choice = { fonts: [], systemFonts: true };
  if (!isMainThread) {
    const { svgPicture } = await import("../svg/read.ts");
    return await svgPicture(bytes, file, resolution, choice);
  }
  const { svgAside } = await import("../threads/read.ts");
  return await svgAside(bytes, file, resolution, choice, signal);
}
