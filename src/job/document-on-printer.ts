// A document on a Printer's pages.
import { checkBoolean, checkInteger, checkKeys, checkText, optionError } from "../base/check.ts";
import { ArgumentError, type Warning } from "../base/errors.ts";
import { toPoints } from "../base/geometry/length.ts";
import { Transform } from "../base/geometry/transform.ts";
import { toPath } from "../host/files.ts";
import { type Guard, hereOrOnWorker } from "../host/turn-guard.ts";
import type { FlowPage } from "../layout/flow/pages.ts";
import { MAX_COLUMNS } from "../layout/flow/blocks-to-fragments.ts";
import { checkDocumentStyle } from "../layout/flow/theme.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { Picture } from "../devices/picture.ts";
import { lineDecoration } from "../sheets/decoration/lines.ts";
import { openPageOf, type Printer } from "./printer.ts";
import { canPack } from "../read/threads/messages.ts";
import type { DocumentResult, FlowDocument } from "./draw-document.ts";
import { loadBlocks, loadMarkup } from "../read/document/load.ts";
import {
  type Loading,
  type Markup,
  markupKindOf,
  type PageRules,
  pageRulesWarning,
  textOfFile,
} from "../read/document/markup.ts";
import { type Placement, setDocument } from "../read/document/set.ts";

const SOURCES = ["markdown", "html", "file", "blocks"] as const;
const KEYS = [...SOURCES, "folder", "style", "toc", "columns", "top"];

export async function paintDocument(printer: Printer, document: FlowDocument): Promise<DocumentResult> {
  checkKeys("A document", document, KEYS);
  const { painter, options: { signal, language, defaultLanguage } } = printer;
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
  };
  const warn = (warning: Warning): void => recorderOf(painter).warn(warning);
  let rules: PageRules | undefined;
  let placement: Placement | undefined;
  let left = 0;
  /** It is asked again if the document moves to a worker thread. */
  const place = async (pageRules: PageRules | undefined): Promise<Placement> => {
    if (placement) return placement;
    rules = pageRules;
    await takePageRules(printer, rules, warn);
    const origin = painter.transform.mapPoint({ x: 0, y: toPoints(document.top ?? 0) });
    const { width, height } = painter.bounds;
    const top = Math.max(0, origin.y, document.top === undefined ? openPageOf(printer).page.bottom : 0);
    left = Math.max(0, Math.min(origin.x, width / 2));
    placement = {
      size: { width: width - left, height },
      top: Math.min(top, height),
      firstNumber: printer.pageNumber,
      columns,
      isRoll: printer.layout.pageSize.isRoll,
      language,
      defaultLanguage,
    };
    return placement;
  };
  const pages = pagesOf(document, loading, place);
  let count = 0;
  let bottom = 0;
  for await (const page of pages) {
    if (count++ > 0) await printer.newPage();
    for (const edge of ["header", "footer"] as const) {
      const text = printer.options[edge] ? undefined : rules?.[edge];
      if (text) openPageOf(printer).page.decorations.set(edge, lineDecoration(edge, text));
    }
    painter.save();
    painter.transform = Transform.identity.translate(left, 0);
    if (printer.includesPage()) page.paint(painter);
    painter.restore();
    bottom = page.bottom ?? bottom;
  }
  openPageOf(printer).page.bottom = bottom;
  return { pages: count, bottom: painter.transform.invert()?.mapPoint({ x: left, y: bottom }).y ?? bottom };
}

/** Blocks are the program's own. Markup may be a stranger's, so it moves to a worker thread if it proves slow. */
function pagesOf(
  document: FlowDocument,
  loading: Omit<Loading, "warn">,
  place: (rules: PageRules | undefined) => Promise<Placement>,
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
    return setDocument((own) => Promise.resolve({ blocks: loadBlocks(blocks, own, toc) }), loading, place);
  }
  const here = (guard?: Guard): AsyncIterable<FlowPage> =>
    setDocument(async (own) => await loadMarkup(await markupIn(document, own), own), { ...loading, guard }, place);
  if (!canPack(loading.style)) return here();
  return hereOrOnWorker(here, async function* () {
    const { documentOnWorker } = await import("../read/threads/document.ts");
    yield* documentOnWorker(await markupIn(document, { ...loading, warn() {} }), loading, place);
  });
}

async function markupIn({ file, markdown, html, toc }: FlowDocument, loading: Loading): Promise<Markup> {
  if (file !== undefined) return { ...await textOfFile(file, markupKindOf(toPath(file)), loading), toc };
  const kind = html === undefined ? "markdown" : "html";
  return { kind, text: checkText(kind, markdown ?? html), name: "given as text", folder: loading.folder, toc };
}

/** What the job says of its pages wins over `@page`, which can change only a page that is still blank. */
async function takePageRules(printer: Printer, page: PageRules | undefined, warn: Loading["warn"]): Promise<void> {
  const { options, layout } = printer;
  const requested = Object.entries(page?.options ?? {}).filter(([name]) => options[name as "margins"] === undefined);
  const taken = options.printer === undefined ? requested : requested.filter(([name]) => name !== "pageSize");
  if (taken.length === 0) return;
  const wanted = layout.with(Object.fromEntries(taken));
  if (wanted.isEquivalentTo(layout)) return;
  if (openPageOf(printer).isBlank) await printer.addPage(new Picture(wanted));
  else warn(pageRulesWarning("it does not start on a blank page"));
}
