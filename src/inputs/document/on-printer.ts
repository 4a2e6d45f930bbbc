// A document on a Printer's pages.
import { checkBoolean, checkInteger, checkKeys, checkText, optionError } from "../../check.ts";
import { ArgumentError, type Warning } from "../../errors.ts";
import { toPoints } from "../../geometry/length.ts";
import { Transform } from "../../geometry/transform.ts";
import { toPath } from "../../io/files.ts";
import { flowPages } from "../../paginate/flow/pages.ts";
import { MOST_COLUMNS } from "../../paginate/flow/set.ts";
import { checkDocumentStyle, styleOnRoll } from "../../paginate/flow/theme.ts";
import { Picture } from "../../paint/picture.ts";
import { lineFitting } from "../../print/furniture/lines.ts";
import { openPageOf, type Printer } from "../../print/printer.ts";
import type { DocumentResult, FlowDocument } from "./draw.ts";
import {
  loadBlocks,
  type Loaded,
  type Loading,
  loadMarkup,
  markupKindOf,
  pageRulesWarning,
  textOfFile,
} from "./load.ts";

const SOURCES = ["markdown", "html", "file", "blocks"] as const;
const KEYS = [...SOURCES, "folder", "style", "toc", "columns", "top"];

export async function paintDocument(printer: Printer, document: FlowDocument): Promise<DocumentResult> {
  checkKeys("A document", document, KEYS);
  const { painter, options: { signal, language } } = printer;
  const { style = {}, toc = false, columns = 1 } = document;
  checkDocumentStyle(style);
  checkInteger("columns", columns, 1, MOST_COLUMNS);
  const warnings: Warning[] = [];
  const loading = {
    style,
    signal,
    resolution: printer.metrics.resolution,
    folder: document.folder === undefined ? undefined : toPath(document.folder),
    warn: (it: Warning) => void warnings.push(it),
  };
  const loaded = await load(document, checkBoolean("toc", toc), loading);
  await takePageRules(printer, loaded, warnings);

  const own = painter.transform;
  const origin = own.mapPoint({ x: 0, y: toPoints(document.top ?? 0) });
  const { width, height } = painter.bounds;
  const left = Math.max(0, Math.min(origin.x, width / 2));
  const top = Math.max(0, origin.y, document.top === undefined ? openPageOf(printer).page.bottom : 0);
  const pages = flowPages(loaded.blocks, {
    size: { width: width - left, height },
    top: Math.min(top, height),
    firstNumber: printer.pageNumber,
    style: {
      ...printer.layout.pageSize.isRoll ? styleOnRoll(style) : style,
      language: style.language ?? loaded.language ?? language,
    },
    columns,
    staysOpen: true,
    warnings,
    signal,
  });
  let count = 0;
  let bottom = top;
  for await (const page of pages) {
    if (count++ > 0) await printer.newPage();
    for (const edge of ["header", "footer"] as const) {
      const text = printer.options[edge] ? undefined : loaded.page?.[edge];
      if (text) openPageOf(printer).page.fittings.set(edge, lineFitting(edge, text));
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

async function load(document: FlowDocument, toc: boolean, loading: Loading): Promise<Loaded> {
  const given = SOURCES.filter((source) => document[source] !== undefined);
  if (given.length !== 1) {
    throw new ArgumentError("invalid-option", `A document needs just one of: ${SOURCES.join(", ")}.`);
  }
  const { blocks, file } = document;
  const { folder } = loading;
  if (file !== undefined) {
    const kind = markupKindOf(toPath(file));
    return await loadMarkup({ ...await textOfFile(file, kind, loading), toc }, loading);
  }
  const [kind] = given;
  if (kind === "markdown" || kind === "html") {
    return await loadMarkup(
      { kind, text: checkText(kind, document[kind]), name: "given as text", folder, toc },
      loading,
    );
  }
  if (typeof blocks !== "object" || blocks === null || !(Symbol.iterator in blocks || Symbol.asyncIterator in blocks)) {
    throw optionError("blocks", blocks, "a list of blocks, or an iterable or async iterable of them");
  }
  return { blocks: loadBlocks(blocks, loading, toc) };
}

/** What the job says of its pages wins over `@page`, which can change only a page that is still blank. */
async function takePageRules(printer: Printer, { page }: Loaded, warnings: Warning[]): Promise<void> {
  const { options, layout } = printer;
  const wishes = Object.entries(page?.options ?? {}).filter(([name]) => options[name as "margins"] === undefined);
  const taken = options.printer === undefined ? wishes : wishes.filter(([name]) => name !== "pageSize");
  if (taken.length === 0) return;
  const wanted = layout.with(Object.fromEntries(taken));
  if (wanted.isEquivalentTo(layout)) return;
  if (openPageOf(printer).isBlank) await printer.addPage(new Picture(wanted));
  else warnings.push(pageRulesWarning("it does not start on a blank page"));
}
