// A document is cut into fragments, between any two of which a column may end. A stack of them is then painted as one.
import { Path } from "../../base/geometry/path.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { ARTIFACT, UNTAGGED } from "../../record/marks.ts";
import type { Border } from "../table/types.ts";

/** What lies between a fragment and the one before. A column ends at the weakest break rule that it can. */
export const BREAK_RULES = { free: 0, keep: 1, hold: 2, column: 3, page: 4 } as const;
export type BreakRule = typeof BREAK_RULES[keyof typeof BREAK_RULES];

export const ROUNDING = 1e-6;

export type Sides<Value> = { readonly [Side in "top" | "right" | "bottom" | "left"]: Value };

/** A block's background and border. Each column that the block reaches has a part of it. */
export interface Frame {
  readonly parent: Frame | undefined;
  readonly x: number;
  readonly width: number;
  readonly background: Brush | undefined;
  readonly borders: Sides<Required<Border> | undefined>;
  readonly radius: number;
}

export interface Heading {
  readonly title: string;
  readonly level: number;
  readonly anchor: string;
}

export interface Fragment {
  height: number;
  /** The room above it, which is dropped at the top of a column. */
  readonly gap: number;
  /** The part of that which stays at the top of a document, of a cell, or of a page that was asked for. */
  readonly firmGap: number;
  breakRule: BreakRule;
  readonly frame: Frame | undefined;
  /** It is the top or the bottom edge of its frame. */
  readonly edge?: "top" | "bottom";
  /** The fragments of the footnotes that it calls. */
  notes?: readonly Fragment[];
  /** It was cut to the room that was left, so it stays even if its notes cannot. */
  isFitted?: boolean;
  heading?: Heading;
  /** (x, y) is where the column's left edge meets the fragment's top. */
  paint?: (tagged: TaggedPainter, x: number, y: number) => void;
}

/** A painter, and the element that the tags of fragments go on from. Without one, nothing is tagged. */
export class TaggedPainter {
  /** The last path that it was given, and the tag that came of that. */
  #path: string | undefined;
  #tag = UNTAGGED;

  constructor(readonly painter: Painter, private readonly root?: string, private readonly last = { tag: UNTAGGED }) {}

  /** Says what the ink from here on belongs to. */
  tag(path: string, alternative?: string): void {
    if (this.root === undefined) return;
    if (path !== this.#path) {
      this.#path = path;
      // Joining gives one flat string, where adding would leave each reader of it a rope to flatten.
      const tag = [this.root, path].join("");
      this.#tag = tag.startsWith(ARTIFACT) || tag.startsWith(ARTIFACT, this.root.length) ? ARTIFACT : tag;
    }
    if (this.#tag !== this.last.tag) recorderOf(this.painter).tag(this.#tag, alternative);
    this.last.tag = this.#tag;
  }

  within(path: string): TaggedPainter {
    const root = this.root === undefined || path.startsWith(ARTIFACT) ? this.root && path : this.root + path;
    return new TaggedPainter(this.painter, root, this.last);
  }

  end(): void {
    if (this.last.tag !== UNTAGGED) recorderOf(this.painter).tag(UNTAGGED);
    this.last.tag = UNTAGGED;
  }
}

export function heightOfStack(fragments: readonly Fragment[]): number {
  return fragments.reduce((sum, { gap, firmGap, height }, index) => sum + (index === 0 ? firmGap : gap) + height, 0);
}

/** How many of the first fragments fit. */
export function countWithin(fragments: readonly Fragment[], room: number): number {
  let used = 0;
  const first = fragments.findIndex(({ gap, firmGap, height }, index) => {
    used += (index === 0 ? firmGap : gap) + height;
    return used > room + ROUNDING;
  });
  return first < 0 ? fragments.length : first;
}

/** The part of a frame that one stack has. */
interface Reach {
  readonly top: number;
  bottom: number;
  readonly opens: boolean;
  closes: boolean;
}

/** `y` is the top of the first fragment. */
export function paintStack(tagged: TaggedPainter, fragments: readonly Fragment[], x: number, y: number): void {
  const reaches = new Map<Frame, Reach>();
  const tops: number[] = [];
  let bottom = y;
  const extend = (frame: Frame | undefined, fragment: Fragment, top: number): void => {
    if (!frame) return;
    // The outer frames come first, so that they are painted first.
    extend(frame.parent, fragment, top);
    const edge = frame === fragment.frame ? fragment.edge : undefined;
    const reach = reaches.get(frame) ?? { top, bottom, opens: edge === "top", closes: false };
    reach.bottom = bottom;
    reach.closes = edge === "bottom";
    reaches.set(frame, reach);
  };
  for (const fragment of fragments) {
    const top = tops.length === 0 ? y : bottom + fragment.gap;
    tops.push(top);
    bottom = top + fragment.height;
    extend(fragment.frame, fragment, top);
  }
  for (const [frame, reach] of reaches) {
    tagged.tag(ARTIFACT);
    paintFrame(tagged.painter, frame, reach, x + frame.x);
  }
  fragments.forEach((fragment, index) => fragment.paint?.(tagged, x, tops[index]));
}

function paintFrame(painter: Painter, frame: Frame, { top: y, bottom, opens, closes }: Reach, x: number): void {
  const { width, background, borders, radius } = frame;
  const height = bottom - y;
  const rounded = (inset: number): Path => {
    const rect = { x: x + inset, y: y + inset, width: width - 2 * inset, height: height - 2 * inset };
    const corner = Math.max(0, Math.min(radius - inset, rect.width / 2, rect.height / 2));
    return new Path().addRoundedRect(rect, corner, corner);
  };
  const isRounded = radius > 0 && opens && closes;
  if (background !== undefined && isRounded) painter.fillPath(rounded(0), background);
  else if (background !== undefined) painter.fillRect({ x, y, width, height }, background);
  const { top, right, left, bottom: foot } = borders;
  const isEven = [right, foot, left].every((side) => side?.width === top?.width && side?.color === top?.color);
  if (isRounded && top && isEven) return painter.strokePath(rounded(top.width / 2), top);
  if (left) painter.fillRect({ x, y, width: left.width, height }, left.color);
  if (right) painter.fillRect({ x: x + width - right.width, y, width: right.width, height }, right.color);
  if (top && opens) painter.fillRect({ x, y, width, height: top.width }, top.color);
  if (foot && closes) painter.fillRect({ x, y: bottom - foot.width, width, height: foot.width }, foot.color);
}
