// Vector PDF, streamed. Each page goes out as it comes, and the fonts follow the last one.
import { createHash } from "node:crypto";
import { optionError } from "../../check.ts";
import { parseColor } from "../../color/color.ts";
import { Transform } from "../../geometry/transform.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { FormatWriter, OutputPage } from "../format.ts";
import { Content, deviceSpace } from "./content.ts";
import type { EmbeddedPages } from "./embedded.ts";
import { PdfEngine, type Shared } from "./engine.ts";
import { PdfFile, textString } from "../../pdf/file/writer.ts";
import { Fonts } from "./fonts.ts";
import { Images } from "./images.ts";
import { Links } from "./links.ts";
import { PageMarks } from "./marks.ts";
import { archivalEntries, information, viewerPreferences } from "./metadata.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import { PageTree } from "./page-tree.ts";
import { ObjectStore } from "./store.ts";
import { Structure } from "./structure.ts";
import { Tiles } from "./brush-tiles.ts";

/** The longest side of a page, in its own units: 200 inches if they are points. */
const LONGEST_SIDE = 14400;
/** Of deflating. Level 6 would make a page's content 6% smaller, in twice the time. */
const CONTENT_LEVEL = 3;

export const pdf: FormatWriter = {
  async *write(pages, settings) {
    const isArchival = settings.pdfVersion === "a-1b";
    const version = isArchival ? "1.4" : settings.pdfVersion;
    // The high bytes tell programs that guess that the file is binary.
    const file = new PdfFile(`%PDF-${version}\n%\xe2\xe3\xcf\xd3\n`);
    const store = new ObjectStore(file);
    const tree = new PageTree(store);
    const hash = createHash("sha256");
    const links = new Links(store);
    const structure = new Structure(store);
    let embedded: EmbeddedPages | undefined;
    const shared: Shared = {
      store,
      fonts: settings.textAsOutlines ? undefined : new Fonts(store),
      images: new Images(store, !isArchival),
      tiles: new Tiles(settings),
      hasTransparency: !isArchival,
      async embeddedPages(): Promise<EmbeddedPages> {
        if (embedded) return embedded;
        const { EmbeddedPages } = await import("./embedded.ts" as string) as typeof import("./embedded.ts");
        embedded = new EmbeddedPages(store, links);
        return embedded;
      },
    };
    const take = (): Uint8Array => {
      const bytes = file.take();
      hash.update(bytes);
      return bytes;
    };

    let hasLargePage = false;
    for await (const page of pages) {
      const { width, height } = page.layout.fullRect();
      const unit = Math.ceil(Math.max(width, height) / LONGEST_SIDE);
      if (unit > 1 && isArchival) throw optionError("pdfVersion", "a-1b", '"1.6" or "1.7" for a page over 200 inches');
      hasLargePage ||= unit > 1;
      const id = file.reserve();
      tree.add(await drawPage(page, { id, unit, links, structure }, shared), id);
      await store.settle();
      yield take();
    }

    shared.fonts?.write();
    const info = store.add(information(settings));
    const language = settings.language ?? structure.language;
    const root = store.add({
      Type: "Catalog",
      // The header has gone out before a page can show that it needs UserUnit.
      Version: hasLargePage && version < "1.6" ? "1.6" : undefined,
      Pages: ref(tree.finish()),
      ...links.finish(),
      ...structure.finish(),
      Lang: language && verbatim(textString(language)),
      ViewerPreferences: viewerPreferences(settings),
      ...isArchival ? archivalEntries(store, settings) : {},
    });
    await store.settle(true);
    yield take();
    file.finish(`/Root ${root} 0 R /Info ${info} 0 R`, hash.digest("hex").slice(0, 32));
    yield file.take();
  },
};

interface Place {
  /** The page's object. */
  readonly id: number;
  /** The points in each of its units. */
  readonly unit: number;
  readonly links: Links;
  readonly structure: Structure;
}

/** Gives the entries of the page's dictionary. */
async function drawPage(page: OutputPage, { id, unit, links, structure }: Place, shared: Shared): Promise<Entries> {
  const paper = page.layout.fullRect();
  const width = inUnits(paper.width, unit);
  const height = inUnits(paper.height, unit);
  const content = new Content(shared.store, new Transform(1 / unit, 0, 0, -1 / unit, 0, height));
  const blends = shared.hasTransparency && page.blends;
  if (blends) {
    // A PDF's page is clear until it is finished, but Platen blends against white paper.
    content.setColor("fill", parseColor("white"));
    content.fillRect(paper);
  }
  const { number = id } = page;
  const marks = new PageMarks({ id, number, content, isTagged: isTagged(page) }, links, structure);
  links.pageNumber = number;
  await page.play(new PdfEngine(shared, content, paper, marks));
  marks.end();
  const { pdfPages = [] } = page;
  const embedded = pdfPages.length > 0 ? await shared.embeddedPages() : undefined;
  return {
    ...links.addPage([...await embedded?.linksOn({ id, base: content.base }, pdfPages) ?? [], ...marks.links]),
    ...structure.endPage(id),
    MediaBox: [0, 0, width, height],
    UserUnit: unit > 1 ? unit : undefined,
    Group: blends ? { S: "Transparency", CS: deviceSpace(content.hasColor) } : undefined,
    Resources: content.finish(),
    Contents: ref(shared.store.stream({}, content.out.bytes, CONTENT_LEVEL)),
  };
}

function isTagged({ picture }: OutputPage): boolean {
  const recording = recordingOf(picture);
  for (const reader = new Reader(recording); recording.hasMarks && reader.next();) {
    if (reader.op === Op.Mark && reader.mark.kind === "tag" && reader.mark.text.startsWith("/")) return true;
  }
  return false;
}

function inUnits(points: number, unit: number): number {
  return Math.round(points / unit * 1000) / 1000;
}
