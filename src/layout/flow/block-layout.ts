// Sets blocks one under another as slices, with no thought of pages. It keeps what lies between one slice and the next.
import { checkText } from "../../base/check.ts";
import type { Warning } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Guard } from "../../host/turn-guard.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { Block, BlockBase, BlockStyle, ContentsBlock, TableBlock } from "./blocks.ts";
import {
  type BlockLook,
  blockLookOf,
  checkBlockStyle,
  lengthOf,
  mergeStyles,
  NO_BORDERS,
  type TextLook,
} from "./computed-style.ts";
import type { Notes } from "./notes.ts";
import { type Frame, type Joint, JOINTS, type Slice, type Stage } from "./fragment.ts";
import type { Theme } from "./theme.ts";

/** The room that blocks are set in. */
export interface Box {
  /** From the column's left edge. */
  readonly x: number;
  readonly width: number;
  /** The most that one slice may take. */
  readonly height: number;
  readonly frame: Frame | undefined;
  /** The element that it is. */
  readonly tag: string;
  readonly text: TextLook;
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

export type Step = Slice | Request;
export type Steps = Generator<Step, void, undefined>;

/** What all the galleys of a document share. */
export interface Shop {
  /** Sets the blocks of any kind. */
  set(galley: Galley, block: Block, box: Box): Steps;
  /** Only a document has them. */
  notes?: Notes;
  /** Makes the names of anchors differ from those of the job's other documents. */
  readonly name: string;
  /** The last key that an element got. */
  keys: number;
  readonly guard?: Guard;
  warn(warning: Warning): void;
}

/** Paints beside a slice's first line, whose baseline is at `y`. */
export type Marker = (stage: Stage, x: number, y: number) => void;

export interface Extent {
  word: number;
  whole: number;
}

/** The width of a box in which blocks are only measured. */
export const WIDE = 1e6;
/** In ems. Margins and padding shrink so that text keeps this much room, if there was as much. */
const NARROWEST = 4;
const SHARES = { left: 0, center: 0.5, right: 1 };

export class Galley {
  /** Those of the list items that have begun and have no line yet. */
  markers: Marker[] = [];
  /** Whether it is within a block that has columns of its own. */
  isInColumns = false;
  /** The room that its slices take, as if in one column. */
  height = 0;
  #gap = 0;
  #firmGap = 0;
  #joint: Joint = JOINTS.free;
  #anchors: string[] = [];
  /** Whether the next slice is within a block that is kept together, and whether it is not the first of it. */
  #together: "no" | "first" | "yes" = "no";

  /**
   * One that `isNested` is a cell's or a note's, and makes no requests. With an `extent`, it only measures its blocks,
   * in a box that is `WIDE`.
   */
  constructor(readonly shop: Shop, readonly isNested: boolean, readonly extent?: Extent) {}

  /** The room that the next slice will have above it. */
  get gap(): number {
    return this.#gap;
  }

  get firmGap(): number {
    return this.#firmGap;
  }

  /** The joint that the next slice will have. */
  get joint(): Joint {
    return this.#together === "yes" && this.#joint === JOINTS.free ? JOINTS.keep : this.#joint;
  }

  join(joint: Joint): void {
    if (joint > this.#joint) this.#joint = joint;
  }

  /** Forgets a joint of this strength or more, as a break that has been made. */
  loosen(from: Joint): void {
    if (this.#joint >= from) this.#joint = JOINTS.free;
  }

  space(gap: number, isFirm = false): void {
    this.#gap = Math.max(this.#gap, gap);
    if (isFirm) this.#firmGap = Math.max(this.#firmGap, gap);
  }

  /** Names the top of the next slice. */
  anchor(name: string): void {
    this.#anchors.push(checkText("anchor", name));
  }

  /** The tag of a new element within a box's. */
  tagIn({ tag }: Box, role: string, attribute?: string): string {
    return `${tag}/${role}:${++this.shop.keys}${attribute ? `:${attribute}` : ""}`;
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

  /** The next slice. One that has a `baseline` takes the markers that wait. */
  slice(box: Box, height: number, paint?: Slice["paint"], baseline?: number, edge?: Slice["edge"]): Slice {
    checkNotStopped();
    const markers = baseline !== undefined && this.markers.length > 0 ? this.markers.splice(0) : undefined;
    const anchors = this.#anchors.length > 0 ? this.#anchors.splice(0) : undefined;
    const withExtras: Slice["paint"] = (stage, x, y) => {
      for (const name of anchors ?? []) stage.painter.addAnchor({ x: x + box.x, y }, name);
      for (const marker of markers ?? []) marker(stage, x, y + baseline!);
      paint?.(stage, x, y);
    };
    const slice = {
      height,
      gap: this.#gap,
      firmGap: this.#firmGap,
      joint: this.joint,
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
    this.#joint = JOINTS.free;
    if (this.#together === "first") this.#together = "yes";
    return slice;
  }

  /** A last slice for the anchors and the firm margin that wait, if any do. */
  *finish(box: Box): Steps {
    if (this.#anchors.length === 0 && !(this.isNested && this.#firmGap > 0)) return;
    this.#gap = this.isNested ? this.#firmGap : 0;
    this.#joint = JOINTS.hold;
    yield this.slice(box, 0);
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
    fill: (box: Box, style: BlockLook) => Iterable<Step>,
  ): Steps {
    if (outer.depth > 4 * limits.nesting) throw limitError("nesting", `Blocks are nested ${outer.depth} deep`);
    checkNotStopped();
    const own = block.style;
    if (own !== undefined) checkBlockStyle(own);
    const style = blockLookOf(mergeStyles(base, own), outer.text, this.wholeOf(outer), own === undefined);
    const { margin } = style;
    const { box, above, below } = this.#open(style, outer, tag);

    if (style.breakBefore) this.join(JOINTS[style.breakBefore]);
    this.space(Math.min(margin.top, outer.height / 2), hasMargin(own, "top"));
    if (block.anchor !== undefined) this.anchor(block.anchor);
    const startsKeeping = style.keepTogether && this.#together === "no";
    if (startsKeeping) this.#together = "first";
    const isFramed = box.frame !== outer.frame;
    const hasEdges = isFramed || above + below > 0;
    const start = this.height + this.#gap;
    if (hasEdges) {
      const top = this.slice(box, above, undefined, undefined, isFramed ? "top" : undefined);
      this.join(JOINTS.hold);
      yield* this.#under(top, fill(box, style));
    } else yield* fill(box, style);
    const least = Math.min(outer.height, style.minHeight);
    if (hasEdges || (least > 0 && this.height < start + least)) {
      // A break after the last block within it comes after its edge.
      const joint = this.#joint;
      const isEmpty = this.height <= start + above;
      this.#gap = hasEdges ? this.#firmGap : this.#gap;
      this.#joint = isEmpty && !hasEdges ? joint : JOINTS.hold;
      const height = Math.max(below, start + least - this.height - this.#gap);
      yield this.slice(box, height, undefined, undefined, isFramed ? "bottom" : undefined);
      if (joint >= JOINTS.column && !isEmpty) this.join(joint);
    }
    if (startsKeeping) this.#together = "no";
    this.space(Math.min(margin.bottom, outer.height / 2), hasMargin(own, "bottom"));
    if (style.keepWithNext) this.join(JOINTS.hold);
    if (style.breakAfter) this.join(JOINTS[style.breakAfter]);
  }

  /** A block's top edge, and then what it holds. A break before the first of that comes before the edge. */
  *#under(top: Slice, within: Iterable<Step>): Steps {
    let waiting: Slice | undefined = top;
    for (const step of within) {
      if (waiting) {
        const joint = "request" in step ? this.#joint : step.joint;
        if (joint >= JOINTS.column) {
          top.joint = Math.max(top.joint, joint) as Joint;
          if ("request" in step) this.#joint = JOINTS.hold;
          else step.joint = JOINTS.hold;
        }
        yield waiting;
        waiting = undefined;
      }
      yield step;
    }
    if (waiting) yield waiting;
  }

  /** The box within a block, and the depth of its top and bottom edges. */
  #open(style: BlockLook, outer: Box, tag: string): { box: Box; above: number; below: number } {
    const { text, margin, padding, borders, background, width: wish, maxWidth: most } = style;
    const em = text.size;
    const left = padding.left + (borders.left?.width ?? 0);
    const right = padding.right + (borders.right?.width ?? 0);
    const spare = Math.max(0, outer.width - NARROWEST * em);
    const squeeze = Math.min(1, spare / (margin.left + margin.right + left + right) || 0);
    const room = outer.width - squeeze * (margin.left + margin.right);
    const inset = squeeze * (left + right);
    if (this.extent && wish < Infinity) this.need(outer, Math.min(wish, most), Math.min(wish, most));
    const width = this.extent ? room : Math.min(room, Math.max(Math.min(wish, most), inset + em));
    const x = outer.x + squeeze * margin.left + (room - width) * SHARES[style.place ?? "left"];
    const radius = style.radius === undefined ? 0 : lengthOf(style.radius, em, width);
    const hasInk = background !== undefined || (borders !== NO_BORDERS && Object.values(borders).some(Boolean));
    const frame = hasInk ? { parent: outer.frame, x, width, background, borders, radius } : outer.frame;
    const above = Math.min(padding.top + (borders.top?.width ?? 0), outer.height / 4);
    const below = Math.min(padding.bottom + (borders.bottom?.width ?? 0), outer.height / 4);
    const { theme, lists, depth } = outer;
    const height = outer.height - above - below;
    const box = {
      x: x + squeeze * left,
      width: width - inset,
      height,
      frame,
      tag,
      text,
      theme,
      lists,
      depth: depth + 1,
    };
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

/** The slices of a galley that makes no requests. */
export function slicesOf(steps: Iterable<Step>): Slice[] {
  return [...steps] as Slice[];
}
