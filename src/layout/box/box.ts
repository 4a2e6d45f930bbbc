// The box tree. Blocks, Markdown, HTML and labels all build it, and each kind of box measures and lays out its own.
import type { Warning } from "../../base/errors.ts";
import type { Point, Rect, Size } from "../../base/geometry/rect.ts";
import type { Painter } from "../../paint/painter.ts";
import type { SpanPiece } from "../../paint/spans.ts";
import type { Mark } from "../../record/marks.ts";
import type { Line } from "../../text/line-breaker.ts";
import type { Fragment } from "./fragment.ts";
import type { Art, ImageValue, Sides, Style, TextStyle } from "./style.ts";

/** The min-content and max-content widths. */
export interface Extent {
  readonly min: number;
  readonly max: number;
}

/** A containing block. Its height is NaN if that depends on what it holds. */
export interface Containing extends Size {
  /** How tall something that cannot be cut may be. */
  readonly ceiling: number;
}

/** What is settled of a box before its content is laid out. Sizes are of the border box. */
export interface Sizes {
  readonly containing: Containing;
  readonly width: number;
  /** NaN if its content decides. */
  readonly height: number;
  readonly minHeight: number;
  readonly maxHeight: number;
  /** Whether it keeps its height when a page break moves its content down. */
  readonly isFixed: boolean;
  /** Whether its content may make it taller than `height`. */
  readonly fitsContent: boolean;
  /** Its border and padding. */
  readonly edges: Sides;
  /** Its content box, as its children's containing block. */
  readonly inner: Containing;
}

/** A way to lay out a box's content. */
export interface Formatting {
  readonly name: "block" | "replaced" | "flex" | "grid" | "table" | "columns" | "other";
  /** Of the content box, which is `height` tall. */
  measure(box: Box, height: number): Extent;
  layOut(box: Box, sizes: Sizes): Fragment;
}

export interface Heading {
  readonly title: string;
  readonly level: number;
  readonly anchor: string;
}

/** What a box says beside its ink, where it starts. */
export interface Marks {
  anchors?: readonly string[];
  heading?: Heading;
  link?: Mark;
  /** An empty one marks an ornament. */
  alt?: string;
  /** What running headers take from it, by name: text, or a box. */
  strings?: ReadonlyMap<string, string | Box>;
}

/** What the rules for a page go by. */
export interface PageKind {
  readonly name: string;
  /** In its document, from 0. */
  readonly index: number;
  readonly isLeft: boolean;
  readonly isBlank: boolean;
}

export interface PageFacts extends PageKind {
  readonly number: number;
  /** That of the document's last page. */
  readonly lastNumber: number;
  /** A running string or element. `which` is "first", "start", "last" or "first-except". */
  running(name: string, which: string): string | Box | undefined;
}

/** What stands beside the first line of a list's item, of a note or of a line of code. */
export interface Marker {
  readonly label: string;
  readonly image?: ImageValue;
  readonly text: TextStyle;
  readonly tag: string;
  /** Between it and what it marks. */
  readonly gap: number;
  /** The room that its box makes for it. Without any, it hangs outside. */
  readonly indent: number;
  readonly isRightToLeft: boolean;
}

/** An element within a line. Its measures are from the line's baseline, and take in those of its ancestors. */
export interface InlineBox {
  readonly style: Style;
  readonly parent: InlineBox | undefined;
  readonly rise: number;
  readonly above: number;
  readonly below: number;
  /** What relative positions add. */
  readonly offset: Point;
  readonly opacity: number;
  /** Whether it or an ancestor paints a background or a border. */
  readonly isDecorated: boolean;
}

export interface InlinePiece extends SpanPiece {
  /** A block's own spans have neither. */
  readonly text?: TextStyle;
  readonly within?: InlineBox;
  /** An image, an inline block, or another box that a line holds whole. */
  readonly atom?: Box;
  /** It is the margin, border and padding at one end of `within`. */
  readonly edge?: "start" | "end";
  /** It takes the room that its line has to spare, and fills that with this text. */
  readonly leader?: string;
}

/** A float, a positioned box, a clearing line break or some marks, at an offset in the text. */
export interface Aside {
  readonly at: number;
  readonly box: Box;
  readonly within: InlineBox | undefined;
}

export interface InlineContent {
  readonly text: string;
  /** There is at least one. */
  readonly pieces: readonly InlinePiece[];
  readonly asides: readonly Aside[];
  /** Whether any piece is a box, or has a style that asks for more than plain lines. */
  readonly isRich: boolean;
  /** Whether it only goes on after a block, so that its first line has no indent. */
  readonly isContinued?: boolean;
  /** Where its lines start in the text, if the earlier ones were set at another width. */
  readonly from?: number;
  /** For code: how far the rest of a wrapped line is set in, and its mark there. */
  readonly wrapping?: {
    indentIn(width: number): number;
    paint(painter: Painter, start: Point, width: number): void;
  };
  warn(warning: Warning): void;
  /** Its only line, if it was measured and has just one. */
  whole?: Line;
}

/** A footnote. Its box stands under the first line that calls it. */
export interface Note {
  box(): Box;
}

export interface Box {
  readonly formatting: Formatting;
  style: Style;
  children: readonly Box[];
  /** Only a block without children has it. */
  inline: InlineContent | undefined;
  /** Whether it keeps its floats and its children's margins to itself. */
  isRoot: boolean;
  /** The element of a tagged PDF that its own ink belongs to. */
  readonly tag: string;
  /** Its place in the document, which orders the boxes of one layer. */
  order: number;
  extra: BoxExtra | undefined;
  /** What has been worked out. */
  extent: Extent | undefined;
  laid: Map<string, Fragment> | undefined;
}

/** What few boxes have. */
export interface BoxExtra extends Marks {
  marker?: Marker;
  art?: Art;
  /** Paints over its content box. */
  overlay?(painter: Painter, rect: Rect): void;
  columnSpan?: number;
  rowSpan?: number;
  /** The soft margins of its first and last child that it drops. */
  trims?: number;
  /** Whether it only holds the text between its parent's blocks. */
  isAnonymous?: boolean;
  /** Whether it was inline before it was positioned. */
  wasInline?: boolean;
  /** Whether it is a form's control, which is as wide as its content unless it is told otherwise. */
  isControl?: boolean;
  /** The name of the kind of page that it stands on. */
  page?: string;
  /** Whether it, or any box in it, names one. */
  hasPages?: boolean;
  /** Whether it is the picture of a figure. */
  isFigure?: boolean;
  /** For one that shows a page's number or its running text: the box as it is on a page. */
  onPage?(page: PageFacts): Box;
  /** Its extents, by the height that they were measured at. */
  extents?: Map<number, Extent>;
}

export const NO_ASIDES: readonly Aside[] = [];
export const NO_BOXES: readonly Box[] = [];

export function newBox(formatting: Formatting, style: Style, tag: string, children = NO_BOXES): Box {
  const isRoot = formatting.name !== "block";
  return {
    formatting,
    style,
    children,
    inline: undefined,
    isRoot,
    tag,
    order: 0,
    extra: undefined,
    extent: undefined,
    laid: undefined,
  };
}

export function addExtra(box: Box, extra: BoxExtra): Box {
  box.extra = box.extra ? Object.assign(box.extra, extra) : extra;
  return box;
}
