// Puts a job's header, footer, underlay, overlay and watermark on pages that are read, and not painted.
import { NO_MARGINS } from "../../base/page/margins.ts";
import { type Picture, pictureOf } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { type Decoration, type DecorationSetting, PageDecorator, type UndecoratedPage } from "./decorator.ts";
import { borrowedContent, ownedContent } from "../../record/page-content.ts";
import type { Recording } from "../../record/recording.ts";
import type { SourcePage } from "../sheet.ts";

type Waiting = UndecoratedPage & Pick<SourcePage, "kind" | "part" | "binding"> & Pick<Picture, "layout">;

export interface Decorating extends DecorationSetting {
  readonly decorations: readonly Decoration[];
  /** How many of the job's pages come before these. */
  readonly before?: number;
}

export async function* decoratePages(
  pages: AsyncIterable<SourcePage>,
  decorating: Decorating,
): AsyncGenerator<SourcePage> {
  if (decorating.decorations.length === 0) return yield* pages;
  const decorator = new PageDecorator<Waiting>(decorating.decorations, decorating);
  const pageOf = (recording: Recording, { kind, part, file, binding, area, layout }: Waiting): SourcePage => {
    return { kind, part, file, binding, area, picture: pictureOf({ recording, layout }) };
  };
  let number = decorating.before ?? 0;
  try {
    for await (const { kind, part, file, binding, area, picture } of pages) {
      const { layout } = picture;
      const { margins = NO_MARGINS, minimumMargins = NO_MARGINS } = layout ?? {};
      const waiting = { kind, part, file, binding, area, layout, margins, minimumMargins, number: ++number };
      const decorated = await decorator.add(
        (kind === "laid-out" ? ownedContent : borrowedContent)(recordingOf(picture)),
        waiting,
      );
      if (decorated) yield pageOf(decorated, waiting);
    }
    for await (const [recording, waiting] of decorator.finish(number)) yield pageOf(recording, waiting);
  } finally {
    await decorator.close();
  }
}
