// What the makers of a document's boxes share.
import { checkText } from "../../base/check.ts";
import type { Warning } from "../../base/errors.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Guard } from "../../host/turn-guard.ts";
import { blockBox } from "../box/block.ts";
import { addExtra, type Box, type Heading } from "../box/box.ts";
import { paintsBox } from "../box/inline-builder.ts";
import { SOFT_BOTTOM, type Style, type TextStyle } from "../box/style.ts";
import { computeBlockStyle } from "./block-style.ts";
import type { Block, BlockBase, BlockStyle } from "./blocks.ts";
import type { Theme } from "./theme.ts";

export interface Entry extends Heading {
  /** Among the pages that follow the contents, from 0. */
  readonly page: number;
}

/** The table of contents, which is known only once the pages after it are. */
export interface Contents {
  /** What stands for it among the boxes. */
  readonly box: Box;
  /** `firstPage` is asked only when it is painted. */
  settle(entries: readonly Entry[], firstPage: () => number): void;
}

/** One for each document. */
export interface BuildContext {
  /** Makes the names of anchors differ from those of the job's other documents. */
  readonly name: string;
  /** The last key that an element got. */
  keys: number;
  /** How many footnotes it has so far. What stands in no document can have none. */
  notes: number | undefined;
  /** How many pages are done. */
  page: number;
  contents?: Contents;
  /** Whether any box gives a running string or element. */
  hasRunning?: boolean;
  /** Where its outermost blocks, and its notes, stand. */
  root?: Scope;
  /** What must be waited for before the boxes so far are laid out, and what must be closed at the end. */
  readonly opening: (() => Promise<void> | void)[];
  readonly closing: (() => Promise<unknown>)[];
  readonly guard?: Guard;
  readonly signal?: AbortSignal;
  warn(warning: Warning): void;
}

export function newContext(name: string, warn: BuildContext["warn"], more?: Partial<BuildContext>): BuildContext {
  return { name, keys: 0, notes: undefined, page: 0, opening: [], closing: [], warn, ...more };
}

/** Where a block stands. */
export interface Scope {
  readonly context: BuildContext;
  /** Makes the box of a block of any kind. */
  boxOf(block: Block, scope: Scope): Box;
  /** The element that it is in. */
  readonly tag: string;
  readonly text: TextStyle;
  readonly theme: Theme;
  /** How many lists, and how many blocks, are around it. */
  readonly lists: number;
  readonly depth: number;
  /** Whether it is in a cell, a note or a label, and whether it is in columns. */
  readonly isNested: boolean;
  readonly isInColumns: boolean;
}

/** The tag of a new element within another. */
export function tagIn({ tag, context }: Pick<Scope, "tag" | "context">, role: string, attribute?: string): string {
  return `${tag}/${role}:${++context.keys}${attribute ? `:${attribute}` : ""}`;
}

/** The box of a block, in the style `base` of its kind. `fill` gives it its content. */
export function styledBox(
  block: BlockBase,
  base: BlockStyle,
  outer: Scope,
  tag: string,
  fill: (box: Box, scope: Scope) => void,
): Box {
  if (outer.depth > 4 * jobLimits().nesting) throw limitError("nesting", `Blocks are nested ${outer.depth} deep`);
  checkNotStopped();
  const style = computeBlockStyle(base, block.style, outer.text);
  const box = framed(blockBox(style, tag));
  if (block.anchor !== undefined) addExtra(box, { anchors: [checkText("anchor", block.anchor)] });
  const { context, boxOf, theme, lists, depth, isNested, isInColumns } = outer;
  fill(box, { context, boxOf, tag, text: style.text, theme, lists, depth: depth + 1, isNested, isInColumns });
  return box;
}

/** A box of Platen's own that has a frame keeps its children's margins within that, but for a soft one at its foot. */
export function framed(box: Box): Box {
  if (!hasFrame(box.style)) return box;
  box.isRoot = true;
  return addExtra(box, { trims: SOFT_BOTTOM });
}

function hasFrame(style: Style): boolean {
  return style.paddingTop !== 0 || style.paddingBottom !== 0 || paintsBox(style);
}
