// Turns a page of a PDF into a recording, in points from its top left corner.
import { inflate } from "../../base/geometry/rect.ts";
import { withDeadline } from "../../base/stop-flag.ts";
import { annotationLayer } from "../annotations/layer.ts";
import type { PdfDocument } from "../document.ts";
import { unmetered } from "../file/meter.ts";
import type { PdfPage } from "../pages.ts";
import { isDamage, type Problems, Unsupported, warnAbout } from "../problems.ts";
import { Canvas } from "./canvas.ts";
import { narrow, rectOutline } from "./clip.ts";
import { DocumentStores, PageContext, PageJpegs } from "./context.ts";
import { Interpreter } from "./interpreter.ts";
import { contentOf } from "./operations.ts";
import { GraphicsState } from "./state.ts";
import { hasTooManyOperators } from "./survey.ts";
import { withKernel } from "../kernel.ts";
import { limits } from "../../base/limits.ts";
import type { PageContent } from "../splice.ts";

const stores = new WeakMap<PdfDocument, DocumentStores>();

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
  if (!stores.has(document)) stores.set(document, new DocumentStores(document));
  const jpegs = new PageJpegs();
  const read = (): PageContent =>
    withDeadline(
      patience,
      () =>
        unmetered(patience !== undefined, () =>
          withKernel((kernel) => {
            kernel.calls.beginPage(keepsText, limits.clips, limits.pathSegments);
            return readPage(stores.get(document)!, index, keepsText, jpegs);
          })),
    );
  const first = read();
  if (!jpegs.areWanted) return first;
  await jpegs.decode().catch(() => {
    throw new Unsupported("a JPEG image, whose decoder is not installed");
  });
  return read();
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
  const context = new PageContext(stores, { problems, keepsText, jpegs });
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
  const state = GraphicsState.initial(page.transform, clip, context);
  const interpreter = new Interpreter(context, canvas, state, [page.resources]);
  if (page.isMissing) context.problems.damaged("the page itself is missing");
  const content = contentOf(page.dict, context.problems);
  context.willOverrun = () => hasTooManyOperators(context, content, page.resources);
  interpreter.run(content);
  const annotations = annotationLayer(context.stores.document, page, context.problems);
  if (annotations) interpreter.runNested(annotations, canvas, state);
}
