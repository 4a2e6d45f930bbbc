// PostScript level 3 that keeps to the Document Structuring Conventions, written a page at a time.
import type { Size } from "../../base/geometry/rect.ts";
import { latin1 } from "../../base/bytes.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../../options/format.ts";
import { fixed } from "../vector/rounding.ts";
import { textChunks } from "../vector/text-chunks.ts";
import { jobRequests, mediaRequests, requirements, trayWarning } from "./device.ts";
import { PageResources, PostScriptEngine } from "./engine.ts";
import { PROLOG } from "./prolog.ts";
import { commentText } from "./syntax.ts";

export const ps: FormatWriter = {
  makesCopies: true,
  async *write(pages, settings) {
    const papers = new Map<string, Size>();
    let count = 0;
    let setsTray = false;
    for await (const page of pages) {
      if (count++ === 0) yield latin1(header(page, settings));
      papers.set(mediaName(page.layout.pageSize), page.layout.pageSize);
      setsTray ||= page.paperSource !== undefined;
      const warning = settings.forPrinter ? undefined : trayWarning(page);
      if (warning) page.warn(warning);
      const resources = new PageResources();
      const engine = new PostScriptEngine(resources, settings);
      await page.play(engine);
      yield* textChunks([
        `%%Page: ${count} ${count}\n${pageComments(page)}%%BeginPageSetup\n`,
        // The paper is chosen outside the save, whose restore would change the device back.
        `${mediaRequests(page, setsTray)}/PageState save def\n${pageMatrix(page)} concat\n`,
        ...resources.fonts.definitions(),
        ...resources.spaces.definitions,
        ...resources.tiles,
        "%%EndPageSetup\n",
        ...engine.code,
        "PageState restore showpage\n%%PageTrailer\n",
      ]);
    }
    yield latin1(trailer(count, [...papers.values()]));
  },
};

function header(first: OutputPage, settings: JobSettings): string {
  const { title, creator } = settings;
  const needs = requirements(settings);
  return [
    "%!PS-Adobe-3.0",
    `%%Creator: ${commentText(creator ?? "Platen")}`,
    ...title ? [`%%Title: ${commentText(title)}`] : [],
    "%%LanguageLevel: 3",
    "%%DocumentData: Clean7Bit",
    "%%DocumentSuppliedResources: procset Platen 1 0",
    "%%Pages: (atend)",
    "%%BoundingBox: (atend)",
    "%%DocumentMedia: (atend)",
    "%%PageOrder: Ascend",
    `%%Orientation: ${orientation(first)}`,
    ...needs ? [`%%Requirements: ${needs}`] : [],
    "%%EndComments",
    `${PROLOG}%%BeginSetup\nPlaten begin\n${jobRequests(settings)}%%EndSetup\n`,
  ].join("\n");
}

function pageComments(page: OutputPage): string {
  const { pageSize } = page.layout;
  return `%%PageMedia: ${mediaName(pageSize)}\n%%PageOrientation: ${orientation(page)}\n` +
    `%%PageBoundingBox: ${boundingBox([pageSize])}\n`;
}

/** From the page's top left corner, with y down, to the paper as it feeds. */
function pageMatrix({ layout }: OutputPage): string {
  return layout.orientation === "landscape" ? "[0 1 1 0 0 0]" : `[1 0 0 -1 0 ${fixed(layout.height)}]`;
}

function trailer(count: number, papers: readonly Size[]): string {
  const media = papers.map((paper) => `${mediaName(paper)} ${fixed(paper.width)} ${fixed(paper.height)} 0 () ()`);
  return `%%Trailer\nend\n%%Pages: ${count}\n%%BoundingBox: ${boundingBox(papers)}\n` +
    `%%DocumentMedia: ${media.join("\n%%+ ")}\n%%EOF\n`;
}

function orientation({ layout }: OutputPage): string {
  return layout.orientation === "landscape" ? "Landscape" : "Portrait";
}

function mediaName({ width, height }: Size): string {
  return `w${fixed(width)}h${fixed(height)}`;
}

function boundingBox(papers: readonly Size[]): string {
  const longest = (side: keyof Size): number => Math.ceil(Math.max(...papers.map((paper) => fixed(paper[side]))));
  return `0 0 ${longest("width")} ${longest("height")}`;
}
