// Sets blocks one under another as fragments, with no thought of pages. It keeps what lies between one fragment and the next.
import { checkText } from "../../base/check.ts";
import type { Warning } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Guard } from "../../host/turn-guard.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { Block, BlockBase, BlockStyle, ContentsBlock, TableBlock } from "./blocks.ts";
import {
  checkBlockStyle,
  computeBlockStyle,
  type ComputedBlockStyle,
  type ComputedTextStyle,
  lengthOf,
  mergeStyles,
  NO_BORDERS,
} from "./computed-style.ts";
import type { Notes } from "./notes.ts";
import { BREAK_RULES, type BreakRule, type Fragment, type Frame, type TaggedPainter } from "./fragment.ts";
import type { Theme } from "./theme.ts";

/** The room that blocks are set in. */
export interface Box {
  /** From the column's left edge. */
  readonly x: number;
  readonly width: number;
  /** The maximum height of one fragment. */
  readonly height: number;
  readonly frame: Frame | undefined;
  /** The element that it is. */
  readonly tag: string;
  readonly text: ComputedTextStyle;
  readonly theme: Theme;
  /** How many lists, and how many blocks, are around it. */
  readonly lists: number;
  readonly depth: number;
}

/** What only the maker of pages can do. */
export type Request =
  | { readonly request: "table"; readonly block: TableBlock; readonly box: Box; readonly place: BlockStyle["place"] }
  | { readonly request: "columns"; readonly count: number; readonly gap: number; readonly box: Box }
  | { readonly request: "end-columns" }
  | { readonly request: "contents"; readonly block: ContentsBlock; readonly box: Box };

export type Step = Fragment | Request;
export type Steps = Generator<Step, void, undefined>;

/** What all the block layouts of a document share. */
export interface LayoutContext {
  /** Sets the blocks of any kind. */
  set(flow: BlockLayout, block: Block, box: Box): Steps;
  /** Only a document has them. */
  notes?: Notes;
  /** Makes the names of anchors differ from those of the job's other documents. */
  readonly name: string;
  /** The last key that an element got. */
  keys: number;
  readonly guard?: Guard;
  warn(warning: Warning): void;
}

/** Paints beside a fragment's first line, whose baseline is at `y`. */
export type Marker = (tagged: TaggedPainter, x: number, y: number) => void;

export interface Extent {
  word: number;
  whole: number;
}

/** The width of a box in which blocks are only measured. */
export const WIDE = 1e6;
/** In ems. Margins and padding shrink so that text keeps this much room, if there was as much. */
const NARROWEST = 4;
const SHARES = { left: 0, center: 0.5, right: 1 };

export class BlockLayout {
  /** Those of the list items that have begun and have no line yet. */
  markers: Marker[] = [];
  /** Whether it is within a block that has columns of its own. */
  isInColumns = false;
  /** The room that its fragments take, as if in one column. */
  height = 0;
  #gap = 0;
  #firmGap = 0;
  #breakRule: BreakRule = BREAK_RULES.free;
  #anchors: string[] = [];
  /** Whether the next fragment is within a block that is kept together, and whether it is not the first of it. */
  #together: "no" | "first" | "yes" = "no";

  /**
   * One that `isNested` is a cell's or a note's, and makes no requests. With an `extent`, it only measures its blocks,
   * in a box that is `WIDE`.
   */
  constructor(readonly context: LayoutContext, readonly isNested: boolean, readonly extent?: Extent) {}

  /** The room that the next fragment will have above it. */
  get gap(): number {
    return this.#gap;
  }

  get firmGap(): number {
    return this.#firmGap;
  }

  /** The break rule that the next fragment will have. */
  get breakRule(): BreakRule {
    return this.#together === "yes" && this.#breakRule === BREAK_RULES.free ? BREAK_RULES.keep : this.#breakRule;
  }

  join(breakRule: BreakRule): void {
    if (breakRule > this.#breakRule) this.#breakRule = breakRule;
  }

  /** Forgets a break rule of this strength or more, as a break that has been made. */
  loosen(from: BreakRule): void {
    if (this.#breakRule >= from) this.#breakRule = BREAK_RULES.free;
  }

  space(gap: number, isFirm = false): void {
    this.#gap = Math.max(this.#gap, gap);
    if (isFirm) this.#firmGap = Math.max(this.#firmGap, gap);
  }

  /** Names the top of the next fragment. */
  anchor(name: string): void {
    this.#anchors.push(checkText("anchor", name));
  }

  /** The tag of a new element within a box's. */
  tagIn({ tag }: Box, role: string, attribute?: string): string {
    return `${tag}/${role}:${++this.context.keys}${attribute ? `:${attribute}` : ""}`;
  }

  /** Notes what something in a box needs. */
  need(box: Box, word: number, whole: number): void {
    const extent = this.extent!;
    extent.word = Math.max(extent.word, word + WIDE - box.width);
    extent.whole = Math.max(extent.whole, whole + WIDE - box.width);
  }

  /** What percentages are of. While measuring, that is not known. */
  wholeOf(box: Box): number {
    return this.extent ? 0 : box.width;
  }

  /** The next fragment. One that has a `baseline` takes the markers that wait. */
  fragment(box: Box, height: number, paint?: Fragment["paint"], baseline?: number, edge?: Fragment["edge"]): Fragment {
    checkNotStopped();
    const markers = baseline !== undefined && this.markers.length > 0 ? this.markers.splice(0) : undefined;
    const anchors = this.#anchors.length > 0 ? this.#anchors.splice(0) : undefined;
    const withExtras: Fragment["paint"] = (tagged, x, y) => {
      for (const name of anchors ?? []) tagged.painter.addAnchor({ x: x + box.x, y }, name);
      for (const marker of markers ?? []) marker(tagged, x, y + baseline!);
      paint?.(tagged, x, y);
    };
    const fragment = {
      height,
      gap: this.#gap,
      firmGap: this.#firmGap,
      breakRule: this.breakRule,
      frame: box.frame,
      edge,
      notes: undefined,
      isFitted: false,
      heading: undefined,
      paint: markers || anchors ? withExtras : paint,
    };
    this.height += this.#gap + height;
    this.#gap = 0;
    this.#firmGap = 0;
    this.#breakRule = BREAK_RULES.free;
    if (this.#together === "first") this.#together = "yes";
    return fragment;
  }

  /** A last fragment for the anchors and the firm margin that wait, if any do. */
  *finish(box: Box): Steps {
    if (this.#anchors.length === 0 && !(this.isNested && this.#firmGap > 0)) return;
    this.#gap = this.isNested ? this.#firmGap : 0;
    this.#breakRule = BREAK_RULES.hold;
    yield this.fragment(box, 0);
  }

  /**
   * Sets what `fill` gives within a block's margins, border and padding. `base` is the style of its kind. For a common
   * block, `fill` is not itself a generator function: V8 makes a new class for each of those.
   */
  *boxed(
    block: BlockBase,
    base: BlockStyle,
    outer: Box,
    tag: string,
    fill: (box: Box, style: ComputedBlockStyle) => Iterable<Step>,
  ): Steps {
    if (outer.depth > 4 * limits.nesting) throw limitError("nesting", `Blocks are nested ${outer.depth} deep`);
    checkNotStopped();
    const own = block.style;
    if (own !== undefined) checkBlockStyle(own);
    const style = computeBlockStyle(mergeStyles(base, own), outer.text, this.wholeOf(outer), own === undefined);
    const { margin } = style;
    const { box, above, below } = this.#open(style, outer, tag);

    if (style.breakBefore) this.join(BREAK_RULES[style.breakBefore]);
    this.space(Math.min(margin.top, outer.height / 2), hasMargin(own, "top"));
    if (block.anchor !== undefined) this.anchor(block.anchor);
    const startsKeeping = style.keepTogether && this.#together === "no";
    if (startsKeeping) this.#together = "first";
    const isFramed = box.frame !== outer.frame;
    const hasEdges = isFramed || above + below > 0;
    const start = this.height + this.#gap;
    if (hasEdges) {
      const top = this.fragment(box, above, undefined, undefined, isFramed ? "top" : undefined);
      this.join(BREAK_RULES.hold);
      yield* this.#under(top, fill(box, style));
    } else yield* fill(box, style);
    const min = Math.min(outer.height, style.minHeight);
    if (hasEdges || (min > 0 && this.height < start + min)) {
      // A break after the last block within it comes after its edge.
      const breakRule = this.#breakRule;
      const isEmpty = this.height <= start + above;
      this.#gap = hasEdges ? this.#firmGap : this.#gap;
      this.#breakRule = isEmpty && !hasEdges ? breakRule : BREAK_RULES.hold;
      const height = Math.max(below, start + min - this.height - this.#gap);
      yield this.fragment(box, height, undefined, undefined, isFramed ? "bottom" : undefined);
      if (breakRule >= BREAK_RULES.column && !isEmpty) this.join(breakRule);
    }
    if (startsKeeping) this.#together = "no";
    this.space(Math.min(margin.bottom, outer.height / 2), hasMargin(own, "bottom"));
    if (style.keepWithNext) this.join(BREAK_RULES.hold);
    if (style.breakAfter) this.join(BREAK_RULES[style.breakAfter]);
  }

  /** A block's top edge, and then what it holds. A break before the first of that comes before the edge. */
  *#under(top: Fragment, within: Iterable<Step>): Steps {
    let waiting: Fragment | undefined = top;
    for (const step of within) {
      if (waiting) {
        const breakRule = "request" in step ? this.#breakRule : step.breakRule;
        if (breakRule >= BREAK_RULES.column) {
          top.breakRule = Math.max(top.breakRule, breakRule) as BreakRule;
          if ("request" in step) this.#breakRule = BREAK_RULES.hold;
          else step.breakRule = BREAK_RULES.hold;
        }
        yield waiting;
        waiting = undefined;
      }
      yield step;
    }
    if (waiting) yield waiting;
  }

  /** The box within a block, and the depth of its top and bottom edges. */
  #open(style: ComputedBlockStyle, outer: Box, tag: string): { box: Box; above: number; below: number } {
    const { text, margin, padding, borders, background } = style;
    const wanted = Math.min(style.width, style.maxWidth);
    const em = text.size;
    const left = padding.left + (borders.left?.width ?? 0);
    const right = padding.right + (borders.right?.width ?? 0);
    const spare = Math.max(0, outer.width - NARROWEST * em);
    const squeeze = Math.min(1, spare / (margin.left + margin.right + left + right) || 0);
    const room = outer.width - squeeze * (margin.left + margin.right);
    const inset = squeeze * (left + right);
    if (this.extent && style.width < Infinity) this.need(outer, wanted, wanted);
    const width = this.extent ? room : Math.min(room, Math.max(wanted, inset + em));
    const x = outer.x + squeeze * margin.left + (room - width) * shareOf(style.place);
    const radius = style.radius === undefined ? 0 : lengthOf(style.radius, em, width);
    const hasInk = background !== undefined || (borders !== NO_BORDERS && Object.values(borders).some(Boolean));
    const frame = hasInk ? { parent: outer.frame, x, width, background, borders, radius } : outer.frame;
    const above = Math.min(padding.top + (borders.top?.width ?? 0), outer.height / 4);
    const below = Math.min(padding.bottom + (borders.bottom?.width ?? 0), outer.height / 4);
    const { theme, lists } = outer;
    const depth = outer.depth + 1;
    const height = outer.height - above - below;
    const box = { x: x + squeeze * left, width: width - inset, height, frame, tag, text, theme, lists, depth };
    return { box, above, below };
  }
}

function hasMargin(style: BlockStyle | undefined, side: "top" | "bottom"): boolean {
  return (typeof style?.margin === "object" ? style.margin[side] : style?.margin) !== undefined;
}

/** How much of the spare room goes before something that is narrower than its box. */
export function shareOf(place: BlockStyle["place"]): number {
  return SHARES[place ?? "left"];
}

/** The fragments of a block layout that makes no requests. */
export function fragmentsOf(steps: Iterable<Step>): Fragment[] {
  return [...steps] as Fragment[];
}
