// A page on its way through a job.
import { free } from "../base/free.ts";
import { Owned } from "../base/owned.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Recording } from "./recording.ts";
import type { Rect } from "../base/geometry/rect.ts";

/** The boxes of a page that is to be trimmed, in points from the paper's top left corner. */
export interface PageBoxes {
  /** What is left after trimming. */
  readonly trim: Rect;
  /** How far its ink may run. */
  readonly bleed: Rect;
}

/** Whoever is given one owns it, and must release its content or hand it on. */
export interface JobPage {
  readonly content: Owned<Recording>;
  readonly layout: PageLayout;
  readonly boxes?: PageBoxes;
  readonly paperSource: string | undefined;
  /** Pages of different parts, such as files, do not share a sheet. */
  readonly part?: number;
  /** No page follows it, so it may have all the threads. */
  readonly isLast?: boolean;
}

/** For a recording that nothing else uses. Its commands are freed on release. */
export function ownedContent(recording: Recording): Owned<Recording> {
  return Owned.of("page", recording, ({ words }) => free(words));
}

/** For a recording that its maker keeps. */
export function borrowedContent(recording: Recording): Owned<Recording> {
  return Owned.of("page", recording);
}
