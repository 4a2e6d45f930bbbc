// A document on a Printer's pages.
import { checkBoolean, checkInteger, checkKeys, checkText, optionError } from "../base/check.ts";
import { ArgumentError } from "../base/errors.ts";
import { Transform } from "../base/geometry/transform.ts";
import { toPath } from "../host/files.ts";
import { type Guard, hereOrOnWorker } from "../host/turn-guard.ts";
import type { FlowPage } from "../layout/pages/flow.ts";
import { MAX_COLUMNS } from "../layout/pages/multicol.ts";
import { sourceOfBlocks } from "../layout/pages/pages.ts";
import { checkFetch } from "../options/fetch.ts";
import { PrinterPlacer } from "./printer-placer.ts";
import { checkDocumentStyle } from "../layout/blocks/theme.ts";
import { openPageOf, type Printer } from "./printer.ts";
import { canPack } from "../read/threads/messages.ts";
import type { DocumentResult, FlowDocument } from "./draw-document.ts";
import { loadBlocks, loadMarkup } from "../read/document/load.ts";
import { type Loading, type Markup, markupKindOf, textOfFile } from "../read/document/markup.ts";
import { type Placer, setDocument, sourceOf } from "../read/document/set.ts";

const SOURCES = ["markdown", "html", "file", "blocks"] as const;
const KEYS = [...SOURCES, "folder", "fetch", "style", "toc", "columns", "top"];

export async function paintDocument(printer: Printer, document: FlowDocument): Promise<DocumentResult> {
  checkKeys("A document", document, KEYS);
  const { painter, options: { signal } } = printer;
  const { style = {}, toc = false, columns = 1 } = document;
  checkDocumentStyle(style);
  checkInteger("columns", columns, 1, MAX_COLUMNS);
  checkBoolean("toc", toc);
  const { files } = openPageOf(printer);
  const loading = {
    style,
    signal,
    resolution: printer.metrics.resolution,
    folder: document.folder === undefined ? undefined : toPath(document.folder),
    onRead: (path: string) => files.add(path),
    fetch: document.fetch === undefined
      ? undefined
      : (await import("../read/remote.ts")).remoteFiles(checkFetch("fetch", document.fetch), signal),
  };
  const placer = new PrinterPlacer(printer, document, columns);
  let count = 0;
  let bottom = 0;
  for await (const page of pagesOf(document, loading, placer)) {
    await placer.open(page.options, count++ === 0);
    const { left } = placer;
    painter.save();
    painter.transform = Transform.identity.translate(left, 0);
    if (printer.includesPage()) page.paint(painter);
    painter.restore();
    bottom = page.bottom ?? bottom;
  }
  openPageOf(printer).page.bottom = bottom;
  return { pages: count, bottom: painter.transform.invert()?.mapPoint({ x: placer.left, y: bottom }).y ?? bottom };
}

/** Blocks are the program's own. Markup may be a stranger's, so it moves to a worker thread if it proves slow. */
function pagesOf(
  document: FlowDocument,
  loading: Omit<Loading, "warn">,
  placer: Placer,
): AsyncIterable<FlowPage> {
  const given = SOURCES.filter((source) => document[source] !== undefined);
  if (given.length !== 1) {
    throw new ArgumentError("invalid-option", `A document needs just one of: ${SOURCES.join(", ")}.`);
  }
  const { blocks, toc } = document;
  if (blocks !== undefined) {
    if (
      typeof blocks !== "object" || blocks === null || !(Symbol.iterator in blocks || Symbol.asyncIterator in blocks)
    ) {
      throw optionError("blocks", blocks, "a list of blocks, or an iterable or async iterable of them");
    }
    return setDocument((own) => Promise.resolve(sourceOfBlocks(loadBlocks(blocks, own, toc))), loading, placer);
  }
  const here = (guard?: Guard): AsyncIterable<FlowPage> =>
    setDocument(
      async (own) => sourceOf(await loadMarkup(await markupIn(document, own), own)),
      { ...loading, guard },
      placer,
    );
  if (!canPack(loading.style)) return here();
  return hereOrOnWorker(here, async function* () {
    const { documentOnWorker } = await import("../read/threads/document.ts");
    yield* documentOnWorker(await markupIn(document, { ...loading, warn() {} }), loading, placer);
  });
}

async function markupIn({ file, markdown, html, toc }: FlowDocument, loading: Loading): Promise<Markup> {
  if (file !== undefined) return { ...await textOfFile(file, markupKindOf(toPath(file)), loading), toc };
  const kind = html === undefined ? "markdown" : "html";
  return { kind, text: checkText(kind, markdown ?? html), name: "given as text", folder: loading.folder, toc };
}
