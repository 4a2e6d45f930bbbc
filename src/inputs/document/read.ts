// Markdown and HTML files as pages.
import type { Warning } from "../../errors.ts";
import type { InputFile } from "../../io/input-file.ts";
import type { PageLayout } from "../../page/page-layout.ts";
import { dressPages } from "../../paginate/dress.ts";
import type { Block, DocumentStyle } from "../../paginate/flow/blocks.ts";
import { definedOf } from "../../paginate/flow/look.ts";
import { flowPages } from "../../paginate/flow/pages.ts";
import { checkDocumentStyle, styleOnRoll } from "../../paginate/flow/theme.ts";
import { laidOut, type SourcePage } from "../../paginate/sheet.ts";
import { Picture } from "../../paint/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { lineFitting } from "../../print/furniture/lines.ts";
import type { InputReader, ReaderContext } from "../input.ts";
import { type Loaded, loadMarkup, type Markup, markupOf, pageRulesWarning } from "./load.ts";

export interface DocumentFile {
  readonly file: InputFile;
  readonly kind: Markup["kind"];
}

/** Parts of the paper's shorter side: 22 mm on A4, as a book's lines need more room around them than a table does. */
const MARGIN_SHARE = 0.105;
const BROWSER_SHARE = 0.058;
const WIDEST_MARGIN = 72;

export const readMarkdown: InputReader = (file, context) => readDocuments([{ file, kind: "markdown" }], context);
export const readHtml: InputReader = (file, context) => readDocuments([{ file, kind: "html" }], context);

/** Several files are one document, with one table of contents. Each starts a page. */
export async function* readDocuments(
  files: readonly DocumentFile[],
  context: ReaderContext,
): AsyncGenerator<SourcePage> {
  const { options, job, warn, signal, resolution } = context;
  const { documentStyle = {}, font, fontSize: size, toc = false, encoding } = options;
  checkDocumentStyle(documentStyle);
  const style = { ...documentStyle, ...definedOf({ font, size }) };
  const load = async ({ file, kind }: DocumentFile, toc: boolean): Promise<Loaded> =>
    await loadMarkup({ ...await markupOf(file, kind, warn, encoding), toc }, { style, resolution, signal, warn });
  const first = await load(files[0], toc && files.length === 1);
  async function* all(): AsyncGenerator<Block> {
    if (toc) yield { type: "contents" };
    for (const [index, file] of files.entries()) {
      const { blocks, page } = index === 0 ? first : await load(file, false);
      if (page && index > 0) warn(pageRulesWarning("it follows another document under one table of contents"));
      yield { type: "page-break" };
      yield* blocks;
    }
  }

  const layout = await layoutWithMargins(context, first.isDesigned ? BROWSER_SHARE : MARGIN_SHARE, first.page?.options);
  const language = style.language ?? job.language ?? first.language;
  const pages = pagesOfBlocks(
    files.length > 1 ? all() : first.blocks,
    layout,
    { ...layout.pageSize.isRoll ? styleOnRoll(style) : style, language },
    files[0].file,
    context,
  );
  const { header, footer = toc ? "{page}" : undefined } = first.page ?? {};
  const fittings = [
    ...header && !job.hasHeader ? [lineFitting("header", header)] : [],
    ...footer && !job.hasFooter ? [lineFitting("footer", footer)] : [],
  ];
  yield* dressPages(pages, { fittings, title: job.title, before: job.pagesBefore });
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
  const usual = paper.margins.left === 0 ? share / 3 : share;
  const margin = Math.min(WIDEST_MARGIN, usual * Math.min(paper.width, paper.height));
  const margins = { top: margin, right: margin, bottom: margin, left: margin, ...defaults.margins as object };
  return await context.layout({ ...defaults, margins });
}

export async function* pagesOfBlocks(
  blocks: Loaded["blocks"],
  layout: PageLayout,
  style: DocumentStyle,
  { name }: InputFile,
  { options: { columns }, job, warn, signal }: ReaderContext,
): AsyncGenerator<SourcePage> {
  const warnings: Warning[] = [];
  const firstNumber = (job.pagesBefore ?? 0) + 1;
  // A roll has no foot for the notes to stand at.
  const staysOpen = layout.pageSize.isRoll;
  const flowing = { size: layout.paintRect(), top: 0, firstNumber, style, columns, staysOpen, warnings, signal };
  let isBlank = true;
  for await (const { paint } of flowPages(blocks, flowing)) {
    const picture = new Picture(layout);
    await picture.print(paint);
    isBlank &&= recordingOf(picture).box.width === 0;
    yield laidOut(picture);
  }
  if (isBlank) warn({ code: "empty-input", message: `The input ${name} has nothing to print, so its page is blank.` });
}
