// Puts the commands of a PDF's pages in the place of the commands that stand for them.
import type { Rect, Size } from "../base/geometry/rect.ts";
import { Reader } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";

/** A page of a PDF, in points from its top left corner. */
export interface PageContent {
  /** It has the page's warnings. */
  readonly recording: Recording;
  readonly size: Size;
  /** Whether it must be painted in a layer, since it blends in a way that tells white paper from nothing. */
  readonly needsIsolation: boolean;
}

/** Of a recording, in words. */
export interface CommandRange {
  readonly start: number;
  readonly end: number;
  /** Where the page lies. */
  readonly box: Rect;
}

export interface Spliced {
  /** It has only the warnings of the PDF's pages. */
  readonly recording: Recording;
  /** Where the commands of the PDF's pages lie among the others. */
  readonly brought?: readonly CommandRange[];
}

/** `pages` has one for each command that stands for one, in their order. */
export async function splice(recording: Recording, pages: readonly PageContent[]): Promise<Spliced> {
  const recorder = new Recorder();
  const brought: CommandRange[] = [];
  let next = 0;
  for (const reader = new Reader(recording); reader.next();) {
    recorder.transform = reader.transform;
    recorder.style = reader.style;
    if (!reader.isPdfPage) {
      reader.copyTo(recorder);
      continue;
    }
    const page = pages[next++];
    const { width, height } = reader.embedded.size;
    const { opacity, blendMode } = reader.style;
    const needsLayer = page.needsIsolation || opacity < 1 || blendMode !== "normal";
    recorder.transform = reader.transform.scale(width / page.size.width, height / page.size.height);
    if (needsLayer) recorder.beginLayer(opacity, blendMode);
    const start = recorder.offset;
    await recorder.appendInTurns(page.recording);
    brought.push({ start, end: recorder.offset, box: reader.box });
    if (needsLayer) recorder.endLayer();
    for (const warning of page.recording.warnings) recorder.warn(warning);
  }
  return { recording: recorder.finish(), brought };
}
