// Paints a sheet in the thread that read its pages, so that no command crosses to another.
import type { Rect } from "../base/geometry/rect.ts";
import { contentOf } from "../image/image.ts";
import type { Band, SliceRequest } from "../raster/page-data.ts";
import { Placer } from "../raster/placements.ts";
import { estimate, isHuge, outputBytes } from "../raster/plan.ts";
import { type PageSettings, preparePage } from "../raster/prepare-page.ts";
import { MAX_OUTPUT, renderer } from "../raster/renderer.ts";
import type { EmbeddedDocument, Recording } from "../record/recording.ts";
import { type PageContent, splice } from "./splice.ts";
import type { Port } from "../host/threads/task.ts";

export interface SheetRequest {
  /** It has no resources but some PDFs, which are only counted. */
  readonly recording: Recording;
  readonly documents: number;
  readonly settings: PageSettings;
  /** A sheet with ink outside this is left unpainted, and so is one that would take more milliseconds. */
  readonly reach: Rect | undefined;
  readonly maxCost: number;
}

const SOME_PDF: EmbeddedDocument = { provider: "pdf", bytes: new Uint8Array(), digest: "" };
/** Gradients and small images take far less than their area, so a sheet is tried up to this many times a slice's. */
const HOPEFUL = 4;

/** Gives the bands from the top that it painted. The queue does the rest, and tells of any fault. */
export async function paintInPlace(
  { recording: sheet, documents, settings, reach, maxCost }: SheetRequest,
  pages: readonly PageContent[],
  given: Pick<SliceRequest, "spare" | "patience">,
  port: Pick<Port, "signal">,
): Promise<Band[]> {
  const { spec } = settings;
  if (pages.some(({ recording }) => isHuge(recording) || needsMainThread(recording))) return [];
  const { recording } = await splice({ ...sheet, documents: Array(documents).fill(SOME_PDF) }, pages);
  if (estimate(recording, spec) > maxCost || outputBytes(recording, spec) > HOPEFUL * MAX_OUTPUT) return [];
  if (reach && (await import("../raster/bounds.ts")).reachesOutside(recording, reach, "ink")) return [];
  const placer = new Placer(spec);
  try {
    await placer.place(recording, () => false);
    const page = preparePage(recording, settings, placer.table);
    const reply = await renderer.render(page, { top: 0, bottom: spec.height, ...given }, port);
    if (!("bands" in reply)) return [];
    // The rest could not go on from its errors.
    return reply.errors && reply.bands.reduce((rows, { height }) => rows + height, 0) < spec.height ? [] : reply.bands;
  } finally {
    placer.release();
  }
}

/** It has the decoder of image files, and the pool that paints a pattern's tile. */
export function needsMainThread({ images, pictures }: Recording): boolean {
  return pictures.length > 0 || images.some((image) => contentOf(image).kind === "encoded");
}
