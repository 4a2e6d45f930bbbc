// What both ways of making pages share: the columns of a page, how they are filled, and how they are painted.
import { maxOf } from "../../base/arithmetic.ts";
import { LimitError, OutputError, type Warning } from "../../base/errors.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { type Guard, unguarded } from "../../host/turn-guard.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { computeTextStyle, lengthOf } from "../blocks/block-style.ts";
import { COLUMN_GAP, rootScope } from "../blocks/boxes.ts";
import { type BuildContext, type Entry, newContext, type Scope } from "../blocks/scope.ts";
import { BASE_TEXT, baseOf, DEFAULT_THEME, themeWith } from "../blocks/theme.ts";
import type { Box } from "../box/box.ts";
import { FLAGS, type Fragment, walk } from "../box/fragment.ts";
import { paintFragment } from "../painting/stacking.ts";
import { TaggedPainter } from "../tagged-painter.ts";
import type { FlowOptions } from "./flow.ts";
import { NOTE_GAP } from "./footnotes.ts";
import { balancePage, contentBottomOf, type FilledPage, fillPage, type PageShape, type Rest } from "./page-filler.ts";

/** A page that has been filled, with where its columns stand. */
export interface Sheet extends FilledPage {
  readonly size: Size;
  readonly top: number;
  /** Whether its notes stand under its text, and not at its foot. */
  readonly isOpen: boolean;
}

/** In a row. A box a million pixels tall needs fewer. */
const MAX_EMPTY_PAGES = 2000;
const NOTE_RULE = { color: "#69707a", width: 0.5 };

export class Pager {
  readonly guard: Guard;
  readonly count: number;
  scope!: Scope;
  /** How many of the last pages had nothing to read. */
  #empty = 0;
  readonly #root: string;
  readonly #name: string;
  readonly #warn: BuildContext["warn"];
  readonly #text: Scope["text"];

  constructor(readonly options: FlowOptions) {
    const { top, firstNumber, style, columns = 1, warnings, defaultLanguage, guard = unguarded } = options;
    const language = style?.language ?? defaultLanguage;
    this.guard = guard;
    this.count = columns;
    this.#name = options.name ?? `${firstNumber}.${Math.round(top)}`;
    this.#root = `/Document:${this.#name}:${language ?? ""}`;
    this.#text = computeTextStyle(baseOf({ ...style, language }), BASE_TEXT);
    this.#warn = (warning: Warning): void => {
      // Nobody asked for a default language's hyphens.
      if (warning.code === "no-hyphenation" && language !== style?.language) return;
      if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
    };
    this.start();
  }

  get context(): BuildContext {
    return this.scope.context;
  }

  /** Starts the document's numbers afresh. */
  start(): void {
    const { style, guard, signal } = this.options;
    const context = newContext(this.#name, this.#warn, { notes: 0, guard, signal });
    this.scope = rootScope(context, themeWith(DEFAULT_THEME, style), this.#text, this.count > 1);
  }

  /** The size of a column of a page, and the room between two. */
  columnOf({ width, height }: Size): Size & { gap: number } {
    const gap = Math.min(lengthOf(COLUMN_GAP, this.#text.size, width), width / (2 * this.count));
    return { width: (width - (this.count - 1) * gap) / this.count, height, gap };
  }

  /** Waits until the boxes so far can be laid out. */
  async open(): Promise<void> {
    for (const open of this.context.opening.splice(0)) await open();
    await yieldIfBusy();
  }

  async close(): Promise<void> {
    for (const close of this.context.closing.splice(0)) await close();
  }

  /** The next page. If it takes all that is left and `mayEnd`, it is the last, and its columns are even. */
  async fill(rest: Rest, shape: PageShape, size: Size, mayEnd: boolean): Promise<Sheet> {
    const { signal, firstNumber, staysOpen } = this.options;
    await yieldIfBusy();
    for (;;) {
      signal?.throwIfAborted();
      const page = this.guard(() => fillPage(rest, shape));
      if (page instanceof Promise) {
        await page;
        continue;
      }
      if (page.overflows) {
        const message = `Something on page ${firstNumber + this.context.page} is taller than the ` +
          `${Math.round(size.height)} points between the margins, and would be cut off. Make it or them smaller.`;
        throw new OutputError("does-not-fit", message);
      }
      this.#empty = page.columns.some(({ text, notes }) => notes || (text && hasText(text))) ? 0 : this.#empty + 1;
      if (this.#empty > MAX_EMPTY_PAGES) {
        throw new LimitError(
          "limit-exceeded",
          `A document has over ${MAX_EMPTY_PAGES} empty pages in a row. Make its boxes less tall.`,
        );
      }
      const isLast = mayEnd && !page.flow && page.carried.length === 0;
      const even = isLast && this.count > 1 ? this.guard(() => balancePage(rest, shape)) : undefined;
      return { ...even ?? page, size, top: shape.top, isOpen: isLast && (staysOpen || even !== undefined) };
    }
  }

  /** How far down its text and notes reach. */
  bottomOf(sheet: Sheet): number {
    const bottoms = sheet.columns.map(({ text, notes }) =>
      notes ? notesTopOf(sheet, text, notes) + notes.height : sheet.top + (text ? contentBottomOf(text) : 0)
    );
    return Math.min(sheet.size.height, maxOf(bottoms, sheet.top));
  }

  /** `paint` gets a painter that tags what it is given as this document's. */
  painting(painter: Painter, paint: (tagged: TaggedPainter) => void): void {
    const tagged = new TaggedPainter(painter, this.#root);
    paint(tagged);
    tagged.end();
    for (const warning of this.options.warnings.splice(0)) recorderOf(painter).warn(warning);
  }

  paintColumns(tagged: TaggedPainter, sheet: Sheet, visible?: Rect): void {
    const { width, gap } = this.columnOf(sheet.size);
    sheet.columns.forEach(({ text, notes }, at) => {
      const x = (this.#text.direction === "rtl" ? this.count - 1 - at : at) * (width + gap);
      if (text) paintFragment(tagged, text, x, sheet.top, visible);
      if (!notes) return;
      const y = notesTopOf(sheet, text, notes);
      if (y >= NOTE_GAP) {
        tagged.artifact().drawLine({ x, y: y - NOTE_GAP / 3 }, { x: x + width / 3, y: y - NOTE_GAP / 3 }, NOTE_RULE);
      }
      paintFragment(tagged, notes, x, y - notes.y, visible);
    });
  }
}

function hasText({ line, extra, box, children }: Fragment): boolean {
  return Boolean(line ?? extra?.paint ?? box?.extra?.art) || children.some(hasText) ||
    (extra?.positioned?.some(hasText) ?? false);
}

function notesTopOf({ size, top, isOpen }: Sheet, text: Fragment | undefined, notes: Fragment): number {
  const under = text && text.children.length > 0 ? top + contentBottomOf(text) + NOTE_GAP : top;
  return Math.max(0, isOpen ? Math.min(under, size.height - notes.height) : size.height - notes.height);
}

/** Visits each box that starts on a page, and has more than most do. */
export function forEachStart({ columns }: Sheet, visit: (box: Box, fragment: Fragment, y: number) => void): void {
  for (const { text } of columns) {
    if (!text) continue;
    walk(text, (fragment, _, y) => {
      if (fragment.flags & FLAGS.repeat) return false;
      if (fragment.box?.extra && !(fragment.flags & FLAGS.openTop)) visit(fragment.box, fragment, y);
    });
  }
}

export function entriesOn(sheet: Sheet, page: number): Entry[] {
  const entries: Entry[] = [];
  forEachStart(sheet, ({ extra }) => {
    if (extra!.heading) entries.push({ ...extra!.heading, page });
  });
  return entries;
}

/** Whether a box ends on a page. */
export function endsOn({ columns }: Sheet, box: Box): boolean {
  let ends = false;
  for (const { text } of columns) {
    if (!text) continue;
    walk(text, (fragment) => {
      ends ||= fragment.box === box && !(fragment.flags & FLAGS.openBottom);
      return !ends;
    });
  }
  return ends;
}
