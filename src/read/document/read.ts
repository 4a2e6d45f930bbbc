// Markdown and HTML files as pages.
import type { InputFile } from "../../host/input-file.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import { decoratePages } from "../../sheets/decoration/decorate-pages.ts";
import type { DocumentStyle } from "../../layout/blocks/blocks.ts";
import type { Entry } from "../../layout/blocks/scope.ts";
import { definedOf } from "../../layout/blocks/block-style.ts";
import { FIRST_PAGE, type FlowOptions, type FlowSource, paperOf } from "../../layout/pages/flow.ts";
import { flowPages, sourceOfBlocks } from "../../layout/pages/pages.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { checkDocumentStyle, styleOnRoll } from "../../layout/blocks/theme.ts";
import { laidOut, type SourcePage } from "../../sheets/sheet.ts";
import { Picture } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { lineDecoration } from "../../sheets/decoration/lines.ts";
import type { PageOptions } from "../../options/printer.ts";
import { decodingOf } from "../encoding.ts";
import type { InputReader, ReaderContext } from "../input.ts";
import type { KnownFile } from "../kinds.ts";
import { accessOf } from "../references.ts";
import { loadMarkup } from "./load.ts";
import { type Loading, type Markup, markupOf } from "./markup.ts";
import { type Source, sourceOf } from "./set.ts";

/** Parts of the paper's shorter side: 22 mm on A4, as a book's lines need more room around them than a table does. */
const MARGIN_SHARE = 0.105;
const BROWSER_SHARE = 0.0476;
const WIDEST_MARGIN = 72;
/** In points. */
const ROOM_FOR_NUMBER = 24;

export const readMarkdown: InputReader = (file, context) => readDocument(file, "markdown", context);
export const readHtml: InputReader = (file, context) => readDocument(file, "html", context);

async function* readDocument(
  file: InputFile,
  kind: Markup["kind"],
  context: ReaderContext,
): AsyncGenerator<SourcePage> {
  const loading = loadingOf(context);
  yield* pagesOfMarkup(await markupOf(file, kind, loading, decodingOf(context)), context);
}

export async function* pagesOfMarkup(markup: Markup, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { options: { toc }, job } = context;
  const { source, style, layout } = await open({ ...markup, toc }, context);
  const pages = unlessAllBlank(pagesOfSource(source, style, context));
  const { isDesigned, hasFooter } = source.rules ?? {};
  if (job.hasFooter || hasFooter) yield* pages;
  else if (toc || job.isNumbered) yield* numbered(pages, context);
  // A label or a roll has no room for a number.
  else if (isDesigned || layout.pageSize.isRoll || layout.margins.bottom < ROOM_FOR_NUMBER) yield* pages;
  else yield* numberedIfSeveral(pages, context);
}

/** The contents of a job of several files. They have the paper and style of the first, if that is a document. */
export async function* readContents(
  entries: readonly Entry[],
  { file, kind }: KnownFile,
  context: ReaderContext,
): AsyncGenerator<SourcePage> {
  const quiet = { ...context, warn() {} };
  const first = kind === "markdown" || kind === "html"
    ? await open(await markupOf(file, kind, loadingOf(quiet), decodingOf(quiet)), quiet)
    : undefined;
  const setting = { entries, layout: first?.layout };
  const pages = pagesOfSource(
    sourceOfBlocks([{ type: "contents" }]),
    first?.style ?? styleOf(context),
    context,
    setting,
  );
  yield* context.job.hasFooter ? pages : numbered(pages, context);
}

function loadingOf(context: ReaderContext): Loading {
  const { warn, signal, guard, resolution } = context;
  const paper = async (): Promise<Size> => (await context.layout({ margins: 0 })).paintRect();
  return { ...accessOf(context), style: styleOf(context), resolution, signal, guard, paper, warn };
}

async function open(
  markup: Markup,
  context: ReaderContext,
): Promise<{ source: Source; layout: PageLayout; style: DocumentStyle }> {
  const loading = loadingOf(context);
  const source = sourceOf(await loadMarkup(markup, loading));
  const layout = await layoutFor(source, context, source.rules?.optionsOf(FIRST_PAGE));
  const { style } = loading;
  const language = style.language ?? source.language;
  return { source, layout, style: { ...layout.pageSize.isRoll ? styleOnRoll(style) : style, language } };
}

function styleOf({ options: { documentStyle = {}, font, fontSize: size }, job }: ReaderContext): DocumentStyle {
  checkDocumentStyle(documentStyle);
  const language = documentStyle.language ?? (job.isLanguageDefault ? undefined : job.language);
  return { ...documentStyle, ...definedOf({ font, size, language }) };
}

function numbered(pages: AsyncIterable<SourcePage>, { job, signal }: ReaderContext): AsyncIterable<SourcePage> {
  return decoratePages(pages, { decorations: [lineDecoration("footer", "{page}")], signal }, job.pagesBefore);
}

async function* numberedIfSeveral(
  pages: AsyncGenerator<SourcePage>,
  context: ReaderContext,
): AsyncGenerator<SourcePage> {
  const held: SourcePage[] = [];
  async function* all(): AsyncGenerator<SourcePage> {
    yield* held.splice(0);
    yield* pages;
  }
  try {
    for (let next = await pages.next(); !next.done; next = await pages.next()) {
      if (held.push(next.value) > 1) return yield* numbered(all(), context);
    }
    yield* held;
  } finally {
    await pages.return(undefined);
  }
}

function layoutFor({ rules }: FlowSource, context: ReaderContext, options?: PageOptions): Promise<PageLayout> {
  return layoutWithMargins(context, rules?.isDesigned ? BROWSER_SHARE : MARGIN_SHARE, options);
}

/** The job's layout, with margins that are a share of the paper unless the caller or the file gave others. */
export async function layoutWithMargins(
  context: ReaderContext,
  share: number,
  defaults: PageOptions = {},
): Promise<PageLayout> {
  const paper = await context.layout({ ...defaults, margins: undefined });
  if (paper.pageSize.isRoll) return await context.layout({ ...defaults, orientation: "portrait" });
  // A label has no margins, and needs its room.
  const part = paper.margins.left === 0 ? share / 3 : share;
  const margin = Math.min(WIDEST_MARGIN, part * Math.min(paper.width, paper.height));
  const margins = { top: margin, right: margin, bottom: margin, left: margin, ...defaults.margins as object };
  return await context.layout({ ...defaults, margins });
}

/** `entries` are for contents that list other files' pages. With `layout`, all pages have that. */
export async function* pagesOfSource(
  source: FlowSource,
  style: DocumentStyle,
  context: ReaderContext,
  { entries, layout: given }: { entries?: readonly Entry[]; layout?: PageLayout } = {},
): AsyncGenerator<SourcePage> {
  const { options: { columns }, job, signal, guard } = context;
  const layouts = new Map<string, PageLayout>();
  const layoutOf = async (options?: PageOptions): Promise<PageLayout> => {
    const key = JSON.stringify(options);
    if (!layouts.has(key)) layouts.set(key, given ?? await layoutFor(source, context, options));
    return layouts.get(key)!;
  };
  const first = await layoutOf(source.rules?.optionsOf(FIRST_PAGE));
  const { isRoll } = first.pageSize;
  const flowOptions: FlowOptions = {
    ...paperOf(first),
    paperFor: async (options) => paperOf(await layoutOf(options)),
    top: 0,
    firstNumber: (job.pagesBefore ?? 0) + 1,
    isRoll,
    taken: [...job.hasHeader ? ["top"] as const : [], ...job.hasFooter ? ["bottom"] as const : []],
    name: `${job.fileNumber ?? 0}`,
    style,
    columns,
    entries,
    defaultLanguage: job.isLanguageDefault ? job.language : undefined,
    // A roll has no foot for the notes to stand at.
    staysOpen: isRoll,
    warnings: [],
    signal,
    guard,
  };
  for await (const { paint, options } of flowPages(source, flowOptions)) {
    const picture = new Picture(await layoutOf(options));
    await picture.print(paint);
    yield laidOut(picture);
  }
}

/** Blank pages wait until one is not. */
async function* unlessAllBlank(pages: AsyncIterable<SourcePage>): AsyncGenerator<SourcePage> {
  let waiting: SourcePage[] | undefined = [];
  for await (const page of pages) {
    if (waiting && recordingOf(page.picture).box.width === 0) {
      waiting.push(page);
      continue;
    }
    yield* waiting ?? [];
    waiting = undefined;
    yield page;
  }
}
