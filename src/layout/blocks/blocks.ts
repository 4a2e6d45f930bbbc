// What a caller says about a document.
import type { Length } from "../../base/geometry/length.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Image } from "../../image/image.ts";
import type { Source } from "../../host/files.ts";
import type { MarginsLike } from "../../base/page/margins.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import type { Picture } from "../../devices/picture.ts";
import type { RichText, SpanStyle } from "../../paint/spans.ts";
import type { Font } from "../../text/font.ts";
import type { TextBoxStyle } from "../../text/style.ts";
import type { Border, CellBorders, Table } from "../table/types.ts";

/** The style of a block's text, which the blocks within it inherit. A length may also be in ems, as in "1.5em". */
export interface BlockTextStyle extends Omit<SpanStyle, "font" | "size" | "background"> {
  /** A font, a list to fall back through, or a family's name. */
  readonly font?: Font | readonly Font[] | string;
  /** The height of the em. In ems, it is of the size around it. */
  readonly size?: Length;
  /** The direction of paragraphs. */
  readonly direction?: TextBoxStyle["direction"];
  /** Where lines stand. */
  readonly align?: TextBoxStyle["align"];
  /** The distance between baselines, as a multiple of the size. */
  readonly lineHeight?: number;
  /** How far a paragraph's first line is set in. A negative length sets in all the others. */
  readonly indent?: Length;
  /** Breaks words by the rules of `language`, or of English if there is none. */
  readonly hyphenate?: boolean;
}

/** The style of a block. A length across may also be a percentage of the room. */
export interface BlockStyle extends BlockTextStyle {
  /** The room around it. Between two blocks, the larger margin holds. */
  readonly margin?: MarginsLike;
  /** The room inside its border. */
  readonly padding?: MarginsLike;
  /** One border for all sides, or one for each of some. */
  readonly border?: Border | CellBorders | string | false;
  /** Rounds the corners of its background, and of a border that is the same all round. */
  readonly radius?: Length;
  /** What is painted behind it. */
  readonly background?: Brush;
  /** Its width, with its border. By default it fills the room. */
  readonly width?: Length;
  /** Its maximum width. */
  readonly maxWidth?: Length;
  /** Its minimum height, with its border. */
  readonly minHeight?: Length;
  /** Where it stands if it is narrower than the room. */
  readonly place?: "left" | "center" | "right";
  /** Keeps it in one column, if one can hold it. */
  readonly keepTogether?: boolean;
  /** Keeps its end in the column where the next block starts. */
  readonly keepWithNext?: boolean;
  /** Starts a page or a column with it. */
  readonly breakBefore?: "page" | "column";
  /** Starts a page or a column with the next block. */
  readonly breakAfter?: "page" | "column";
}

/** The default style of a table among text. */
export type TableStyle = Pick<Table, "style" | "headerStyle" | "footerStyle" | "stripes" | "borders" | "width">;

/** The style of a whole document: of its text, and of each kind of block. What it leaves out stays as it is. */
export interface DocumentStyle extends BlockTextStyle {
  /** Of paragraphs. */
  readonly paragraph?: BlockStyle;
  /** Of all headings, under each level's own. */
  readonly heading?: BlockStyle;
  /** Of the headings of each level, from the first. */
  readonly headings?: readonly (BlockStyle | undefined)[];
  /** Of lists. */
  readonly list?: BlockStyle;
  /** Of each item of a list. */
  readonly item?: BlockStyle;
  /** Of quotes. */
  readonly quote?: BlockStyle;
  /** Of blocks of code. */
  readonly code?: BlockStyle;
  /** Of rules, which are a top border. */
  readonly rule?: BlockStyle;
  /** Of images and drawings, with their captions. */
  readonly figure?: BlockStyle;
  /** Of captions. */
  readonly caption?: BlockStyle;
  /** Of footnotes. */
  readonly footnote?: BlockStyle;
  /** Of the room that a table stands in, and of its text. */
  readonly table?: BlockStyle;
  /** Of a table's cells and rules. */
  readonly cells?: TableStyle;
  /** Of links. */
  readonly link?: BlockTextStyle & Pick<SpanStyle, "background">;
  /** Of code within a line. */
  readonly inlineCode?: BlockTextStyle & Pick<SpanStyle, "background">;
}

/** What any block may have. */
export interface BlockBase {
  /** Its style, over the document's style for its kind. */
  readonly style?: BlockStyle;
  /** Names its start, for links to "#name". */
  readonly anchor?: string;
}

/** Text that wraps. */
export interface ParagraphBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "paragraph";
  /** Text or spans. A line end in it starts a new line. */
  readonly text: RichText;
}

/** A heading, which is also a bookmark and an entry of the contents. */
export interface HeadingBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "heading";
  /** From 1, the default, to 6. */
  readonly level?: number;
  /** Text or spans. */
  readonly text: RichText;
}

/** An item of a list that has more than text. */
export interface ListItem extends BlockBase {
  /** Text or spans. */
  readonly text?: RichText;
  /** What follows the text, such as another list. */
  readonly blocks?: readonly Block[];
  /** Gives it a box, ticked or empty, in the place of its marker. */
  readonly checked?: boolean;
  /** Its number, from which the later items count on. */
  readonly number?: number;
}

/** What stands before each item of a list. */
// deno-fmt-ignore
export type ListMarker =
  | "disc" | "circle" | "square" | "decimal" | "lower-alpha" | "upper-alpha" | "lower-roman" | "upper-roman" | "none";

/** Items with bullets or numbers. */
export interface ListBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "list";
  /** Its items. */
  readonly items: readonly (RichText | ListItem)[];
  /** Numbers the items. */
  readonly ordered?: boolean;
  /** The first number. The default is 1. */
  readonly start?: number;
  /** By default it is "decimal" in an ordered list, and else a bullet that suits its depth. */
  readonly marker?: ListMarker;
}

/** Blocks that share a style or a frame. */
export interface GroupBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "group" | "quote";
  /** What it holds. */
  readonly blocks: readonly Block[];
  /** Restyles the blocks within it. */
  readonly documentStyle?: DocumentStyle;
}

/** Blocks in columns of equal depth, between text of the full width. */
export interface ColumnsBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "columns";
  /** How many columns. */
  readonly count: number;
  /** The room between two columns. The default is "1.8em". */
  readonly gap?: Length;
  /** What it holds. */
  readonly blocks: readonly Block[];
}

/** Lines as they were typed. One that is too long wraps, with a mark. */
export interface CodeBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "code";
  /** Text, or spans that have their own colours. */
  readonly text: RichText;
  /** A programming language's name or suffix, such as "python" or "ts", to colour it by. */
  readonly language?: string;
  /** Numbers the lines. A number is that of the first. */
  readonly lineNumbers?: boolean | number;
  /** The minimum width of a line's number, in digits. */
  readonly digits?: number;
}

/** What images and drawings have. */
export interface FigureBase extends BlockBase {
  /** By default it keeps its aspect, or has its own size. It shrinks to fit its column. */
  readonly width?: Length;
  /** By default it keeps its aspect. */
  readonly height?: Length;
  /** Text under it. */
  readonly caption?: RichText;
  /** What a screen reader says for it. An empty one marks a mere ornament. */
  readonly alt?: string;
}

/** An image, an SVG or a Picture. */
export interface ImageBlock extends FigureBase {
  /** The kind of block. */
  readonly type: "image";
  /** An Image, a Picture, or an image's or an SVG's file. In a cell or a footnote, it must be loaded already. */
  readonly source: Image | Picture | Source;
}

/** Room for a program to paint in, such as a chart on a `Canvas`. */
export interface DrawingBlock extends FigureBase {
  /** The kind of block. */
  readonly type: "drawing";
  /** Its height. Its width is by default that of the column. */
  readonly height: Length;
  /** Paints at once, with the origin at the drawing's top left corner. */
  readonly paint: (painter: Painter, size: Size) => void;
}

/** A table. It shrinks to the width of its column, unless it has `pagesWide` or `columnsPerPage`. */
export interface TableBlock extends Omit<Table, "top" | "caption" | "pageHeader" | "pageFooter" | "tileOrder"> {
  /** The kind of block. */
  readonly type: "table";
  /** Text above it. */
  readonly caption?: RichText;
  /** The room that it stands in. Its `style` is that of its cells. */
  readonly blockStyle?: BlockStyle;
  /** Names its start, for links to "#name". */
  readonly anchor?: string;
}

/** A table of the headings that follow it, with their pages. It ends its page. */
export interface ContentsBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "contents";
  /** Its heading. The default is "Contents", and "" leaves it out. */
  readonly title?: string;
  /** How many levels it lists. The default is 3. */
  readonly depth?: number;
}

/** A line across the column, or the end of a page or a column. */
export interface BreakBlock extends BlockBase {
  /** The kind of block. */
  readonly type: "rule" | "page-break" | "column-break";
}

/** Markdown or HTML among other blocks. It cannot stand in a cell or a footnote. */
export interface MarkupBlock {
  /** The kind of block. */
  readonly type: "markdown" | "html";
  /** Its source, unless it has a `file`. */
  readonly text?: string;
  /** The file to read it from, whose folder has its images. */
  readonly file?: string | URL;
}

/** A block that says what kind it is. */
export type TypedBlock =
  | ParagraphBlock
  | HeadingBlock
  | ListBlock
  | GroupBlock
  | ColumnsBlock
  | CodeBlock
  | ImageBlock
  | DrawingBlock
  | TableBlock
  | ContentsBlock
  | BreakBlock
  | MarkupBlock;

/** A part of a document. Text or spans on their own are a paragraph. */
export type Block = RichText | TypedBlock;
