// Markdown and HTML files as pages.
import type { InputFile } from "../../host/input-file.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import { decoratePages } from "../../sheets/decoration/decorate-pages.ts";
import type { DocumentStyle } from "../../layout/flow/blocks.ts";
import type { Entry } from "../../layout/flow/contents.ts";
import { definedOf } from "../../layout/flow/computed-style.ts";
import { type FlowOptions, flowPages } from "../../layout/flow/pages.ts";
import { checkDocumentStyle, styleOnRoll } from "../../layout/flow/theme.ts";
import { laidOut, type SourcePage } from "../../sheets/sheet.ts";
import { Picture } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { lineDecoration } from "../../sheets/decoration/lines.ts";
import type { RunningText } from "../../options/running-text.ts";
import { decodingOf } from "../encoding.ts";
import type { InputReader, ReaderContext } from "../input.ts";
import type { KnownFile } from "../kinds.ts";
import { accessOf } from "../references.ts";
import { loadMarkup } from "./load.ts";
import { type Loaded, type Markup, markupOf } from "./markup.ts";

/** Parts of the paper's shorter side: 22 mm on A4, as a book's lines need more room around them than a table does. */
const MARGIN_SHARE = 0.105;
const BROWSER_SHARE = 0.058;
const WIDEST_MARGIN = 72;

export const readMarkdown: InputReader = (file, context) => readDocument(file, "markdown", context);
export const readHtml: InputReader = (file, context) => readDocument(file, "html", context);

async function* readDocument(
  file: InputFile,
  kind: Markup["kind"],
  context: ReaderContext,
): AsyncGenerator<SourcePage> {
  const { options: { toc = false }, job } = context;
  const { blocks, page, layout, style } = await open(file, kind, context);
  const { header, footer = toc || job.isNumbered ? "{page}" : undefined } = page ?? {};
  yield* withLines(unlessAllBlank(pagesOfBlocks(blocks, layout, style, context)), { header, footer }, context);
}

/** The contents of a job of several files. They have the style of the first, if that is a document. */
export async function* readContents(
  entries: readonly Entry[],
  { file, kind }: KnownFile,
  context: ReaderContext,
): AsyncGenerator<SourcePage> {
  const { layout, style, page } = kind === "markdown" || kind === "html"
    ? await open(file, kind, { ...context, warn() {} })
    : { layout: await layoutWithMargins(context, MARGIN_SHARE), style: styleOf(context), page: undefined };
  const pages = pagesOfBlocks([{ type: "contents" }], layout, style, context, entries);
  yield* withLines(pages, { header: page?.header, footer: page?.footer ?? "{page}" }, context);
}

async function open(
  file: InputFile,
  kind: Markup["kind"],
  context: ReaderContext,
): Promise<Loaded & { layout: PageLayout; style: DocumentStyle }> {
  const { options: { toc }, warn, signal, guard, resolution } = context;
  const style = styleOf(context);
  const loading = { ...accessOf(context), style, resolution, signal, guard, warn };
  const loaded = await loadMarkup({ ...await markupOf(file, kind, loading, decodingOf(context)), toc }, loading);
  const share = loaded.isDesigned ? BROWSER_SHARE : MARGIN_SHARE;
  const layout = await layoutWithMargins(context, share, loaded.page?.options);
  const language = style.language ?? loaded.language;
  return { ...loaded, layout, style: { ...layout.pageSize.isRoll ? styleOnRoll(style) : style, language } };
}

function styleOf({ options: { documentStyle = {}, font, fontSize: size }, job }: ReaderContext): DocumentStyle {
  checkDocumentStyle(documentStyle);
  const language = documentStyle.language ?? (job.isLanguageDefault ? undefined : job.language);
  return { ...documentStyle, ...definedOf({ font, size, language }) };
}

/** The job's own header and footer win. */
function withLines(
  pages: AsyncIterable<SourcePage>,
  { header, footer }: { header?: RunningText; footer?: RunningText },
  { job, signal }: ReaderContext,
): AsyncIterable<SourcePage> {
  const decorations = [
    ...header && !job.hasHeader ? [lineDecoration("header", header)] : [],
    ...footer && !job.hasFooter ? [lineDecoration("footer", footer)] : [],
  ];
  return decoratePages(pages, { decorations, title: job.title, signal }, job.pagesBefore);
}

/** The job's layout, with margins that are a share of the paper unless the caller or the file gave others. */
export async function layoutWithMargins(
  context: ReaderContext,
  share: number,
  defaults: NonNullable<Loaded["page"]>["options"] = {},
): Promise<PageLayout> {
  const paper = await context.layout({ ...defaults, margins: undefined });
  if (paper.pageSize.isRoll) return await context.layout({ ...defaults, orientation: "portrait" });
  // A label has no margins, and needs its room.
  const part = paper.margins.left === 0 ? share / 3 : share;
  const margin = Math.min(WIDEST_MARGIN, part * Math.min(paper.width, paper.height));
  const margins = { top: margin, right: margin, bottom: margin, left: margin, ...defaults.margins as object };
  return await context.layout({ ...defaults, margins });
}

/** `entries` are for contents that list other files' pages. */
export async function* pagesOfBlocks(
  blocks: Loaded["blocks"],
  layout: PageLayout,
  style: DocumentStyle,
  { options: { columns }, job, signal, guard }: ReaderContext,
  entries?: readonly Entry[],
): AsyncGenerator<SourcePage> {
  const flowOptions: FlowOptions = {
    size: layout.paintRect(),
    top: 0,
    firstNumber: (job.pagesBefore ?? 0) + 1,
    name: `${job.fileNumber ?? 0}`,
    style,
    columns,
    entries,
    defaultLanguage: job.isLanguageDefault ? job.language : undefined,
    // A roll has no foot for the notes to stand at.
    staysOpen: layout.pageSize.isRoll,
    warnings: [],
    signal,
    guard,
  };
  for await (const { paint } of flowPages(blocks, flowOptions)) {
    const picture = new Picture(layout);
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
