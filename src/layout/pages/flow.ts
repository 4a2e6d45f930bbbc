// What a document is to the maker of pages, and what that gives.
import type { Warning } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Margins } from "../../base/page/margins.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import type { Guard } from "../../host/turn-guard.ts";
import type { PageOptions } from "../../options/printer.ts";
import type { Painter } from "../../paint/painter.ts";
import type { DocumentStyle } from "../blocks/blocks.ts";
import type { Entry, Scope } from "../blocks/scope.ts";
import type { Box, PageFacts, PageKind } from "../box/box.ts";
import type { Style } from "../box/style.ts";

export const FIRST_PAGE: PageKind = { name: "", index: 0, isLeft: false, isBlank: false };

export interface FlowSource {
  /** Its outermost boxes. `size` is the room on a page, and `pageOf` gives an anchor's page once that is known. */
  boxes(scope: Scope, size: Size, pageOf?: (anchor: string) => number | undefined): Iterable<Box> | AsyncIterable<Box>;
  /** A document that has any is held until its last page is known. */
  readonly rules?: PageRules;
}

/** What a document's style sheets say of its pages. */
export interface PageRules {
  /** Whether it was made for a browser. */
  readonly isDesigned: boolean;
  /** Whether it has any `@page` rule, and whether those number its pages or fill their feet. */
  readonly hasPageRules: boolean;
  readonly hasFooter: boolean;
  /** The paper and margins that it asks for, if any. */
  optionsOf(page: PageKind): PageOptions | undefined;
  /** The page's own background, border and padding. */
  styleOf(page: PageKind): Style | undefined;
  /** By their names, such as "top-left". */
  marginBoxesOf(page: PageFacts): Map<string, Box>;
  /** The background of the whole page, as the boxes that it gave last have it. */
  canvas(): Style | undefined;
  /** Whether the numbers of pages in those boxes are wrong by `pageOf`. */
  isStale(pageOf: (anchor: string) => number | undefined): boolean;
}

export interface Paper {
  /** The room inside the margins. */
  readonly size: Size;
  readonly margins: Margins;
}

/** Where a document starts. */
export interface Start extends Paper {
  /** How much of the first page is used already. */
  readonly top: number;
  /** The number of that page. */
  readonly firstNumber: number;
  readonly isRoll: boolean;
  /** The edges at which the job has a line of its own. */
  readonly taken?: readonly ("top" | "bottom")[];
}

export interface FlowOptions extends Start {
  /** For a page that asks for other paper or margins. */
  paperFor?(options: PageOptions | undefined): Promise<Paper>;
  /** Makes its anchors differ from those of the job's other documents. By default, where it starts does. */
  readonly name?: string;
  /** What its contents list before its own headings. */
  readonly entries?: readonly Entry[];
  readonly style?: DocumentStyle;
  /** For a style that names no language. */
  readonly defaultLanguage?: string;
  readonly columns?: number;
  /** Whether more may follow on the last page. Its notes then stand under the text, and not at its foot. */
  readonly staysOpen: boolean;
  /** They go with the next page. The maker of the boxes may add to them. */
  readonly warnings: Warning[];
  readonly signal?: AbortSignal;
  readonly guard?: Guard;
}

export interface FlowPage {
  paint(painter: Painter): void;
  /** The paper and margins that it asked for. */
  readonly options?: PageOptions;
  /** Where the document ended. That of the last page that has one counts. */
  readonly bottom?: number;
}

export function paperOf(layout: PageLayout): Paper {
  const { x, y, width, height } = layout.paintRect();
  return {
    size: { width, height },
    margins: { top: y, right: layout.width - x - width, bottom: layout.height - y - height, left: x },
  };
}
