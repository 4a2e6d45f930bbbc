// Puts a job's header, footer, underlay, overlay and watermark on pages that are read, and not painted.
import { NO_MARGINS } from "../../base/page/margins.ts";
import { type Picture, pictureOf } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { Dresser, type DressSetting, type Fitting, type Undressed } from "./decorator.ts";
import { borrowedContent, ownedContent } from "../../record/page-content.ts";
import type { Recording } from "../../record/recording.ts";
import type { SourcePage } from "../sheet.ts";

type Waiting = Undressed & Pick<SourcePage, "kind" | "part" | "binding"> & Pick<Picture, "layout">;

export interface Dressing extends DressSetting {
  readonly fittings: readonly Fitting[];
  /** How many of the job's pages come before these. */
  readonly before?: number;
}

export async function* dressPages(pages: AsyncIterable<SourcePage>, dressing: Dressing): AsyncGenerator<SourcePage> {
  if (dressing.fittings.length === 0) return yield* pages;
  const dresser = new Dresser<Waiting>(dressing.fittings, dressing);
  const pageOf = (recording: Recording, { kind, part, file, binding, area, layout }: Waiting): SourcePage => {
    return { kind, part, file, binding, area, picture: pictureOf({ recording, layout }) };
  };
  let number = dressing.before ?? 0;
  try {
    for await (const { kind, part, file, binding, area, picture } of pages) {
      const { layout } = picture;
      const { margins = NO_MARGINS, minimumMargins = NO_MARGINS } = layout ?? {};
      const waiting = { kind, part, file, binding, area, layout, margins, minimumMargins, number: ++number };
      const dressed = await dresser.add(
        (kind === "laid-out" ? ownedContent : borrowedContent)(recordingOf(picture)),
        waiting,
      );
      if (dressed) yield pageOf(dressed, waiting);
    }
    for await (const [recording, waiting] of dresser.finish(number)) yield pageOf(recording, waiting);
  } finally {
    await dresser.close();
  }
}
