// Blocks one under another, with their margins collapsed and their floats (CSS 2, 8.3.1 and 9.4.1).
import { checkNotStopped } from "../../base/stop-flag.ts";
import { layoutLine } from "../../text/line.ts";
import { alignedAt, isStretch } from "./alignment.ts";
import { type Box, type Containing, type Extent, type Formatting, newBox, type Sizes } from "./box.ts";
import { type Band, Floats } from "./floats.ts";
import { type Escaping, extend, FLAGS, type Fragment, isForced, newFragment, ROUNDING, stronger } from "./fragment.ts";
import { escapingAt, finish, layOut, usedHeight } from "./layout.ts";
import { layOutLines, type LineSpace, measureLines } from "./lines.ts";
import { byMargins } from "./positioned.ts";
import { across, contributionOf, down, fillsRoom, marginsOf, sizesOf, widthOf } from "./sizes.ts";
import {
  type Break,
  BREAKS,
  isKnown,
  isOutOfFlow,
  isRightToLeft,
  type Sides,
  SOFT_BOTTOM,
  SOFT_TOP,
  type Style,
} from "./style.ts";
import { metricsOfText } from "./text-metrics.ts";
import { yielding } from "./yielding.ts";

export const BLOCK: Formatting = {
  name: "block",
  measure: (box, height) => box.inline ? measureLines(box.inline, box.style.text, height) : measureBlocks(box, height),
  layOut(box, sizes) {
    const flow = new BlockFlow(box, sizes);
    flow.fill(flow.root);
    return flow.finish();
  },
};

export function blockBox(style: Style, tag: string, children?: readonly Box[]): Box {
  return newBox(BLOCK, style, tag, children);
}

function measureBlocks({ children }: Box, height: number): Extent {
  let min = 0;
  let max = 0;
  /** The floats that stand side by side so far. */
  let left = 0;
  let right = 0;
  for (const child of children) {
    const { float, clear } = child.style;
    if (isOutOfFlow(child.style)) continue;
    const own = contributionOf(child, height);
    if (clear === "left" || clear === "both") left = 0;
    if (clear === "right" || clear === "both") right = 0;
    if (float === "left") left += Math.max(0, own.max);
    if (float === "right") right += Math.max(0, own.max);
    const standsBeside = child.isRoot ||
      (child.inline !== undefined && child.style.display === "block" && child.extra?.isAnonymous);
    min = Math.max(min, own.min);
    max = Math.max(max, float !== "none" ? left + right : own.max + (standsBeside ? left + right : 0));
    if (float !== "none") continue;
    left = 0;
    right = 0;
  }
  return { min, max };
}

/** A block that is being filled. Its `top` is NaN until the margins above it are known. */
class OpenBlock implements LineSpace {
  top = NaN;
  readonly band: Band;
  readonly containing: Containing;
  readonly children: Fragment[] = [];
  readonly escaping: Escaping[] = [];
  readonly floats: Floats;
  /** What its marker takes of its content box. */
  readonly indent: number;

  constructor(private readonly flow: BlockFlow, readonly box: Box, readonly sizes: Sizes, readonly left: number) {
    const { inner, edges } = sizes;
    this.floats = flow.floats;
    this.indent = indentOf(box, inner.width);
    this.containing = this.indent > 0 ? { ...inner, width: inner.width - this.indent } : inner;
    const start = left + edges.left + (box.extra?.marker?.isRightToLeft ? 0 : this.indent);
    this.band = { left: start, right: start + this.containing.width };
  }

  prepareFloat(box: Box): { width: number; place(y: number): void } {
    const { containing } = this;
    const margins = marginsOf(box.style, containing.width);
    const own = widthOf(box, { containing, available: containing.width - across(margins) }, false);
    const fragment = layOut(box, containing, own);
    const width = own + across(margins);
    let isListed = false;
    const list = (): void => {
      if (!isListed) this.children.push(fragment);
      isListed = true;
    };
    // Among blocks it keeps its turn, even if its place is not yet known.
    if (!this.box.inline) list();
    const place = (y: number): void => {
      const corner = this.flow.floats.add(box.style, width, fragment.height + down(margins), y, this.band);
      fragment.x = corner.x + margins.left - this.left;
      fragment.y = corner.y + margins.top - (isKnown(this.top) ? this.top : y);
      fragment.flags |= FLAGS.beside | FLAGS.atomic;
      fragment.floatReach = fragment.height;
      list();
    };
    return { width, place };
  }
}

/** Where the room is narrow a label comes nearer, but never lies over the text. */
function indentOf({ extra }: Box, width: number): number {
  if (!extra?.marker?.indent) return 0;
  const { indent, label, text } = extra.marker;
  if (indent <= width / 3) return indent;
  const own = layoutLine(label, metricsOfText(text).resolved, 0);
  return Math.min(indent, Math.max(width / 3, Math.min(own + text.size / 4, width - text.size)));
}

/** One block formatting context. Places are from the corner of its root. */
export class BlockFlow {
  readonly floats: Floats = new Floats();
  readonly root: OpenBlock;
  /** The foot of the last thing that was placed. */
  y: number;
  /** The margins that adjoin there. `firm` is the largest that is not soft. */
  #positive = 0;
  #negative = 0;
  #firm = 0;
  /** Until the next thing is placed: whether soft margins are dropped, and whether all are, as after clearance. */
  #dropsSoft: boolean;
  #dropsAll = false;
  /** How many times the margins have ended. */
  #placed = 0;
  /** What empty boxes have left for the next. */
  readonly #anchors: string[] = [];
  #break: Break = BREAKS.free;
  #waiting: OpenBlock[] = [];
  #waitingFloats: { readonly side: Style["float"]; place(y: number): void }[] = [];

  constructor(box: Box, sizes: Sizes) {
    this.root = new OpenBlock(this, box, sizes, 0);
    this.root.top = 0;
    this.y = sizes.edges.top;
    this.#dropsSoft = ((box.extra?.trims ?? 0) & SOFT_TOP) !== 0;
  }

  fill(block: OpenBlock): void {
    const { box } = block;
    if (box.inline) {
      this.#resolve();
      this.y = layOutLines(box, block, this.y);
    } else for (const child of box.children) this.add(block, child);
  }

  add(parent: OpenBlock, given: Box): void {
    checkNotStopped();
    const box = given.style.yields ? yielding(given, parent.containing) : given;
    if (isOutOfFlow(box.style)) this.#addPositioned(parent, box);
    else if (box.style.float !== "none") this.#addFloat(parent, box);
    else {
      const margins = marginsOf(box.style, parent.containing.width);
      const hasClearance = box.style.clear !== "none" && this.#clear(box, parent.containing.width);
      this.#addMargin(margins.top, box.style.softMargins & SOFT_TOP);
      const fragment = box.isRoot
        ? this.#addRoot(parent, box, margins)
        : this.#addBlock(parent, box, margins, hasClearance);
      const [first] = fragment.children;
      const inner = !box.isRoot && first?.y === 0 ? first.firmMargin : 0;
      fragment.firmMargin = Math.max(box.style.softMargins & SOFT_TOP ? 0 : margins.top, inner);
      if (!this.#carries(fragment)) parent.children.push(fragment);
      this.#addMargin(margins.bottom, box.style.softMargins & SOFT_BOTTOM);
    }
  }

  /** Gives the root the anchors that nothing has followed. */
  placeAnchors(): void {
    if (this.#anchors.length === 0) return;
    const holder = extend(newFragment(undefined, this.root.box.style, 0, 0), { anchors: this.#anchors.splice(0) });
    holder.y = this.y;
    holder.before = BREAKS.hold;
    this.root.children.push(holder);
  }

  finish(): Fragment {
    const { root } = this;
    this.placeAnchors();
    this.#endMargins(root.box);
    const natural = Math.max(this.y, this.floats.bottom, root.sizes.edges.top) + root.sizes.edges.bottom;
    const { alignContent } = root.box.style.arrangement;
    const free = alignContent === "normal" ? 0 : Math.max(0, usedHeight(root.sizes, natural) - natural);
    const fragment = this.#fragmentOf(root, natural, free && alignedAt(alignContent, free));
    fragment.after = stronger(fragment.after, this.#break);
    return fragment;
  }

  /** Among Platen's own text, an empty box hands its anchors and its break to what follows, so that no page is blank. */
  #carries(fragment: Fragment): boolean {
    const { box, style, height, children, extra } = fragment;
    if (style.text.isThemed && height === 0 && children.length === 0 && !extra && !box!.extra?.strings) {
      this.#anchors.push(...box!.extra?.anchors ?? []);
      const rule = stronger(fragment.before, fragment.after);
      if (isForced(rule)) this.#break = stronger(this.#break, rule);
      return true;
    }
    if (this.#anchors.length > 0) extend(fragment, { anchors: this.#anchors.splice(0) });
    fragment.before = stronger(fragment.before, this.#break);
    this.#break = BREAKS.free;
    return false;
  }

  #addMargin(margin: number, isSoft: number): void {
    if (margin === 0 || this.#dropsAll || (isSoft && this.#dropsSoft)) return;
    if (margin < 0) this.#negative = Math.min(this.#negative, margin);
    else this.#positive = Math.max(this.#positive, margin);
    if (!isSoft) this.#firm = Math.max(this.#firm, margin);
  }

  get #margin(): number {
    return this.#positive + this.#negative;
  }

  /** Ends the margins that adjoin, which settles the top of each block that waited for that. */
  #resolve(): void {
    this.#placed++;
    this.y += this.#margin;
    this.#positive = 0;
    this.#negative = 0;
    this.#firm = 0;
    this.#dropsSoft = false;
    this.#dropsAll = false;
    if (this.#waiting.length > 0) { for (const block of this.#waiting.splice(0)) block.top = this.y; }
    if (this.#waitingFloats.length > 0) { for (const float of this.#waitingFloats.splice(0)) float.place(this.y); }
  }

  #endMargins({ extra }: Box): void {
    if ((extra?.trims ?? 0) & SOFT_BOTTOM) this.#positive = this.#firm;
    this.#resolve();
  }

  #addFloat(parent: OpenBlock, box: Box): void {
    const { place } = parent.prepareFloat(box);
    if (isKnown(parent.top)) place(this.y + this.#margin);
    else this.#waitingFloats.push({ side: box.style.float, place });
  }

  #addPositioned(parent: OpenBlock, box: Box): void {
    const y = this.y + this.#margin;
    const { text } = parent.box.style;
    const isInline = box.extra?.wasInline;
    const { left, right } = isInline ? this.floats.bandAt(y, y, parent.band) : parent.band;
    const area = { x: left - parent.left, y: isKnown(parent.top) ? y - parent.top : 0, width: right - left, height: 0 };
    const isReversed = text.direction === "rtl";
    const along = isInline ? alignedAt(text.align, 1, false, isReversed) : 0;
    // It takes no room in its line, so it starts where that is aligned.
    const x = area.x + (isReversed ? 1 - along : along) * area.width;
    parent.escaping.push(escapingAt(box, isInline ? { ...area, x, width: 0 } : area, Number(isReversed)));
  }

  /** Moves down past the floats that a box clears, if it would not lie below them anyway. Says whether it did. */
  #clear(box: Box, baseWidth: number): boolean {
    const { clear } = box.style;
    const isForced = this.#waitingFloats.some(({ side }) => clear === "both" || clear === side);
    if (!isForced) {
      const own = leadingMargins(box, baseWidth);
      const wouldBe = this.y + Math.max(this.#positive, ...own) + Math.min(this.#negative, ...own);
      if (wouldBe >= this.floats.clearanceOf(clear) - ROUNDING) return false;
    }
    this.#resolve();
    this.y = this.floats.clearanceOf(clear);
    this.#dropsAll = true;
    return true;
  }

  /** It stands clear of floats, and has a formatting context of its own. */
  #addRoot(parent: OpenBlock, box: Box, margins: Sides): Fragment {
    const { containing, band: outer } = parent;
    this.#resolve();
    for (let height = 0;;) {
      const band = this.floats.bandAt(this.y, this.y + height, outer);
      const left = band.left > outer.left ? Math.max(band.left, outer.left + margins.left) : outer.left + margins.left;
      const right = band.right < outer.right
        ? Math.min(band.right, outer.right - margins.right)
        : outer.right - margins.right;
      const width = widthIn(box, containing, right - left);
      // Text that is squeezed into a sliver would overflow, perhaps off the page.
      const isSqueezed = band !== outer && width < 2 * box.style.text.size && box.style.width === "auto" &&
        contributionOf(box, NaN).min > width + ROUNDING;
      if (isSqueezed || (band !== outer && width > right - left + ROUNDING)) {
        this.y = this.floats.nextBelow(this.y);
        height = 0;
        continue;
      }
      const fragment = layOut(box, containing, width);
      const taller = fragment.height > height ? this.floats.bandAt(this.y, this.y + fragment.height, outer) : band;
      height = fragment.height;
      if (taller.left !== band.left || taller.right !== band.right) continue;
      fragment.x = left + leadOf(box.style, parent.box.style, right - left - width) - parent.left;
      fragment.y = this.y - parent.top;
      this.y += fragment.height;
      return fragment;
    }
  }

  #addBlock(parent: OpenBlock, box: Box, margins: Sides, hasClearance: boolean): Fragment {
    const { containing, band } = parent;
    const available = containing.width - across(margins);
    const width = widthIn(box, containing, available);
    const sizes = sizesOf(box, containing, width, "own", NaN);
    const { edges } = sizes;
    const block = new OpenBlock(
      this,
      box,
      sizes,
      band.left + margins.left + leadOf(box.style, parent.box.style, available - width),
    );
    const placed = this.#placed;
    this.#waiting.push(block);
    if (edges.top > 0) {
      this.#resolve();
      this.y += edges.top;
    }
    if ((box.extra?.trims ?? 0) & SOFT_TOP) this.#dropsSoft = true;
    this.fill(block);

    const hasContent = this.#placed > placed;
    const isEmpty = !hasContent && edges.bottom === 0 && usedHeight(sizes, 0) === 0 && !hasClearance;
    let natural = 0;
    if (isEmpty) this.#passThrough(block, parent);
    else {
      if (!hasContent) this.#resolve();
      natural = Math.max(this.y - block.top, edges.top) + edges.bottom;
      // Its last child's margin lies outside it only if that child decides where it ends.
      if (edges.bottom > 0 || isKnown(sizes.height) || usedHeight(sizes, natural) !== natural) {
        this.#endMargins(box);
        natural = Math.max(this.y - block.top, edges.top) + edges.bottom;
      }
    }
    const fragment = this.#fragmentOf(block, natural, 0);
    if (!isEmpty) this.y = block.top + fragment.height;
    fragment.x = block.left - parent.left;
    fragment.y = isKnown(parent.top) ? block.top - parent.top : 0;
    return fragment;
  }

  /** The margins of an empty block collapse through it. Its floats settle its top, and that of the blocks around it. */
  #passThrough(block: OpenBlock, parent: OpenBlock): void {
    if (isKnown(block.top)) return;
    if (!isKnown(parent.top) && this.#waitingFloats.length === 0) return void this.#waiting.pop();
    for (const open of this.#waiting.splice(0)) open.top = this.y + this.#margin;
    for (const float of this.#waitingFloats.splice(0)) float.place(block.top);
  }

  #fragmentOf(block: OpenBlock, natural: number, slack: number): Fragment {
    const { box, sizes, escaping, indent } = block;
    // A list that has grown keeps room for sixteen more.
    const children = box.inline ? block.children.slice() : block.children;
    let baseline = NaN;
    let lastBaseline = NaN;
    for (const child of children) {
      if (child.flags & FLAGS.beside || !isKnown(child.baseline)) continue;
      if (!isKnown(baseline)) baseline = child.y + child.baseline;
      if (child.box?.formatting.name !== "table") lastBaseline = child.y + child.lastBaseline;
    }
    const flags = box.style.text.isThemed ? FLAGS.snug : 0;
    const fragment = finish(box, sizes, { children, natural, baseline, lastBaseline, escaping, slack, flags });
    const marker = box.extra?.marker;
    if (!marker) return fragment;
    const band = indent > 0
      ? block.band
      : this.floats.bandAt(block.top, block.top, { left: block.left, right: block.left + sizes.width });
    return extend(fragment, { markerX: (marker.isRightToLeft ? band.right : band.left) - block.left });
  }
}

function widthIn(box: Box, containing: Containing, available: number): number {
  const { style } = box;
  const { justifySelf } = style.arrangement;
  const fills = fillsRoom(box) && (justifySelf === "auto" || style.yields || isStretch(justifySelf));
  const width = widthOf(box, { containing, available }, fills);
  return style.yields ? Math.min(width, Math.max(0, available)) : width;
}

/** How much of the spare room goes to the left of a block. */
function leadOf(style: Style, parent: Style, free: number): number {
  if (free === 0) return 0;
  const isReversed = isRightToLeft(parent);
  if (free < 0) return isReversed ? free : 0;
  const byAuto = byMargins(style.marginLeft, style.marginRight, free);
  if (byAuto !== undefined) return byAuto;
  const fromStart = alignedAt(
    parent.text.alignsBlocks ? parent.text.align : style.arrangement.justifySelf,
    free,
    false,
    isReversed,
  );
  return isReversed ? free - fromStart : fromStart;
}

/** The top margins that adjoin a block's own. */
function leadingMargins(box: Box, baseWidth: number): number[] {
  const margins = [];
  for (let next: Box | undefined = box; next;) {
    const style: Style = next.style;
    margins.push(marginsOf(style, baseWidth).top);
    if (next.isRoot || style.borderTopWidth > 0 || style.paddingTop !== 0) break;
    next = next.children.find((child) => child.style.float === "none" && !isOutOfFlow(child.style));
  }
  return margins;
}
