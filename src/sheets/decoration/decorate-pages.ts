// Puts headers, footers, underlays, overlays and watermarks on pages that are read, and not painted.
import { NO_MARGINS } from "../../base/page/margins.ts";
import { type Picture, pictureOf } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { borrowedContent, ownedContent } from "../../record/page-content.ts";
import type { SourcePage } from "../sheet.ts";
import { decorate, type DecorationSetting, type UndecoratedPage } from "./decorator.ts";

type Undecorated =
  & UndecoratedPage
  & Pick<SourcePage, "kind" | "part" | "binding" | "bleed" | "boxes">
  & Pick<Picture, "layout">;

/** `before` is how many of the job's pages come before these. */
export async function* decoratePages(
  pages: AsyncIterable<SourcePage>,
  setting: DecorationSetting,
  before = 0,
): AsyncGenerator<SourcePage> {
  if (setting.decorations.length === 0) return yield* pages;
  for await (
    const { kind, part, file, binding, bleed, boxes, area, layout, content } of decorate(
      numbered(pages, before),
      setting,
    )
  ) {
    yield { kind, part, file, binding, bleed, boxes, area, picture: pictureOf({ recording: content.value, layout }) };
  }
}

async function* numbered(pages: AsyncIterable<SourcePage>, number: number): AsyncGenerator<Undecorated> {
  for await (const { kind, part, file, binding, bleed, boxes, area, picture } of pages) {
    const { layout } = picture;
    const { margins = NO_MARGINS, minimumMargins = NO_MARGINS } = layout ?? {};
    const content = (kind === "laid-out" ? ownedContent : borrowedContent)(recordingOf(picture));
    yield { content, kind, part, file, binding, bleed, boxes, area, layout, margins, minimumMargins, number: ++number };
  }
}
