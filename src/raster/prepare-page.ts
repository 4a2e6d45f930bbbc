// Gathers all that a renderer needs of a page.
import { jobLimits } from "../base/limits.ts";
import type { Recording } from "../record/recording.ts";
import { type ListedOutlines, outlinesFor } from "./outlines.ts";
import type { PageData, RasterSpec } from "./page-data.ts";
import type { PlacementTable } from "./placement-table.ts";
import { bandRowsFor, isHuge, platesFor, tuning } from "./plan.ts";

/** What the main thread decides. */
export type PageSettings = Pick<PageData, "id" | "spec" | "bandRows" | "fastPaths">;

export interface PreparedPage extends PageData {
  readonly outlines: readonly ListedOutlines[];
}

let lastId = 0;

export function settingsFor(spec: RasterSpec): PageSettings {
  return { id: ++lastId, spec, bandRows: bandRowsFor(spec), fastPaths: tuning.fastPaths };
}

export function preparePage(
  recording: Recording,
  settings: PageSettings,
  { fields, sources, colors }: PlacementTable,
): PreparedPage {
  return {
    ...settings,
    words: recording.words,
    outlines: outlinesFor(recording),
    placements: Float64Array.from(fields),
    colors: Float64Array.from(colors),
    plates: platesFor(recording, settings.spec),
    sources,
    blends: recording.blends,
    dashLimit: jobLimits().dashes,
    isExcerpted: tuning.excerpts ?? isHuge(recording),
  };
}
