// Turns a page of a PDF into a recording, in points from its top left corner.
import { inflate } from "../../base/geometry/rect.ts";
import { OutOfTime, withDeadline } from "../../base/stop-flag.ts";
import type { PdfDocument } from "../document.ts";
import { unmetered } from "../file/meter.ts";
import type { PdfPage } from "../pages.ts";
import { isDamage, type Problems, Unsupported, warnAbout } from "../problems.ts";
import type { StandIn } from "../fonts/stand-ins.ts";
import { Canvas } from "./canvas.ts";
import { narrow, rectOutline } from "./clip.ts";
import { DocumentStores, PageContext, PageJpegs } from "./context.ts";
import { Interpreter } from "./interpreter.ts";
import { contentOf } from "./operations.ts";
import { GraphicsState } from "./state.ts";
import { hasTooManyOperators } from "./survey.ts";
import { type PdfKernel, withPdfKernel } from "../kernel.ts";
import { jobLimits } from "../../base/limits.ts";
import type { PageContent } from "../splice.ts";
import type { StandInMaker } from "../fonts/pdf-font.ts";
import type { Stream } from "../file/objects.ts";
import { mayShowAnnotations } from "../annotations/selection.ts";
import { outputIntentOf } from "../color/output-intent.ts";
import { blendSpaceOf } from "./groups.ts";

const stores = new WeakMap<PdfDocument, DocumentStores>();

// Most pages need neither of these, and they are a third of the code. The kernel cannot wait for an import, so a page
// that finds one missing is read again.
let annotations: typeof import("../annotations/layer.ts") | undefined;
let standIns: typeof import("../fonts/stand-ins.ts") | undefined;

class NotLoaded extends Error {
  constructor(readonly load: () => Promise<void>) {
    super("a module is not loaded");
  }
}

function standInFor(...font: Parameters<StandInMaker>): StandIn {
  if (standIns) return standIns.standInFor(...font);
  throw new NotLoaded(async () => {
    standIns = await import("../fonts/stand-ins.ts");
  });
}

function annotationsOf(document: PdfDocument, page: PdfPage, problems: Problems): Stream | undefined {
  if (!mayShowAnnotations(document, page)) return undefined;
  if (annotations) return annotations.annotationLayer(document, page, problems);
  throw new NotLoaded(async () => {
    annotations = await import("../annotations/layer.ts");
  });
}

/**
 * With `keepsText`, each run has what it reads as, and invisible text is there.
 *
 * @throws {Unsupported} If the page needs what the interpreter lacks.
 * @throws {LimitError} If it is past a limit.
 * @throws {OutOfTime} If it would hold the thread for more than `patience` milliseconds.
 */
export async function interpretPage(
  document: PdfDocument,
  index: number,
  keepsText: boolean,
  patience?: number,
): Promise<PageContent> {
  const jpegs = new PageJpegs();
  const run = (kernel: PdfKernel): PageContent => {
    if (!stores.has(document)) stores.set(document, new DocumentStores(document));
    kernel.calls.beginPage(keepsText, jobLimits().clips, jobLimits().pathSegments);
    return readPage(stores.get(document)!, index, keepsText, jpegs);
  };
  const read = async (): Promise<PageContent> => {
    try {
      return withDeadline(patience, () => unmetered(patience !== undefined, () => withPdfKernel(run)));
    } catch (error) {
      // They may hold what was half read.
      if (error instanceof OutOfTime) stores.delete(document);
      if (!(error instanceof NotLoaded)) throw error;
      await error.load();
      return await read();
    }
  };
  const first = await read();
  if (!jpegs.areWanted) return first;
  await jpegs.decode().catch(() => {
    throw new Unsupported("a JPEG image, whose decoder is not installed");
  });
  return await read();
}

function readPage(stores: DocumentStores, index: number, keepsText: boolean, jpegs: PageJpegs): PageContent {
  const page = stores.document.pages.page(index);
  const canvas = new Canvas(inflate({ x: 0, y: 0, ...page.size }, 1));
  const problems: Problems = {
    ...warnAbout(stores.document.access.name, index, (warning) => canvas.recorder.warn(warning)),
    unsupported(feature): never {
      throw new Unsupported(feature);
    },
  };
  const context = new PageContext(stores, { problems, keepsText, jpegs, standInFor });
  try {
    drawPage(context, canvas, page);
  } catch (error) {
    if (!isDamage(error)) throw error;
    problems.damaged("part of its content cannot be read");
  } finally {
    stores.images.endPage();
  }
  const recording = canvas.finish();
  return { recording, size: page.size, needsIsolation: context.needsIsolation && recording.blends };
}

function drawPage(context: PageContext, canvas: Canvas, page: PdfPage): void {
  const clip = narrow(canvas.outermost, rectOutline({ x: 0, y: 0, ...page.size }));
  const intent = outputIntentOf(context.stores.document);
  const space = blendSpaceOf(page.dict.dict("Group"), page.resources) ?? (intent ? "inks" : "auto");
  const state = GraphicsState.initial(page.transform, clip, context).blendingIn(space);
  canvas.recorder.inks.outputIntent = intent;
  const interpreter = new Interpreter(context, canvas, state, [page.resources]);
  if (page.isMissing) context.problems.damaged("the page itself is missing");
  const layer = annotationsOf(context.stores.document, page, context.problems);
  const content = contentOf(page.dict, context.problems);
  context.willOverrun = () => hasTooManyOperators(context, content, page.resources);
  interpreter.run(content);
  if (layer) interpreter.runNested(layer, canvas, state);
}
