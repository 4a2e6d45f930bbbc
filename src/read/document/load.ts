// Turns what a document is given as into blocks whose files are loaded.
import { checkKeys, checkText, optionError } from "../../base/check.ts";
import { Image } from "../../image/image.ts";
import { describeSource, isBytes, readSource, toPath } from "../../host/files.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import type { Block, ListItem, MarkupBlock } from "../../layout/blocks/blocks.ts";
import { isTyped, ReadBlock } from "../../layout/blocks/boxes.ts";
import { Picture } from "../../devices/picture.ts";
import { folderOf } from "../references.ts";
import { type Loaded, type Loading, type Markup, pageRulesWarning, textOfFile } from "./markup.ts";
import { isDrawing } from "../svg/sniff.ts";
import { loadDrawing } from "./drawing.ts";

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

/** A caller's blocks, with markup turned into blocks, and images loaded. */
export async function* loadBlocks(
  blocks: Iterable<Block> | AsyncIterable<Block>,
  loading: Loading,
  toc = false,
  depth = 0,
): AsyncGenerator<Block> {
  if (depth > 4 * jobLimits().nesting) throw limitError("nesting", `Blocks are nested ${depth} deep`);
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
  const { parts, rules } = await loadMarkup(markup, loading);
  if (rules?.hasPageRules) loading.warn(pageRulesWarning("it stands among other blocks"));
  for await (const part of parts({})) yield new ReadBlock((scope) => part.boxIn(scope)) as unknown as Block;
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
