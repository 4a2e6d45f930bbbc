// Puts a job's pages into the order of sending, for every format: copies, collation, reversal and blank backs.
import { jobLimits, limitError } from "../base/limits.ts";
import { Recorder } from "../record/recorder.ts";
import type { ManualDuplex } from "../options/description.ts";
import { type JobPage, ownedContent } from "../record/page-content.ts";

export interface Order {
  readonly copies: number;
  readonly collate: boolean;
  readonly isReversed: boolean;
  readonly isTwoSided: boolean;
  /** With it, the two sides are sent in two passes. */
  readonly manual?: ManualDuplex;
}

export interface NumberedPage extends JobPage {
  /** Its place among the pages that were painted, from 1. */
  readonly number: number;
}

export interface PaintedPage extends NumberedPage {
  /** The program is known to paint no more. */
  readonly isLast: boolean;
}

export interface Side extends NumberedPage {
  /** Its place in the order of sending, from 0. */
  readonly index: number;
  /** How many sides are sent in all, if that is known by now. */
  readonly total: number | undefined;
}

/** The sides that are sent for a number of pages. Each copy has an even number when two-sided. */
export function countSides(pages: number, { copies, isTwoSided, manual }: Order): number {
  if (manual) return Math.ceil(pages / 2) * copies * passesOf(pages, manual).length;
  return (isTwoSided ? pages + pages % 2 : pages) * copies;
}

export function checkPageCount(count: number): void {
  if (count > jobLimits().jobPages) throw limitError("jobPages", `The job has ${count} pages or more`);
}

/** A job of one page has no backs to print, unless they alone are asked for. */
export function passesOf(pages: number, { side }: ManualDuplex): ("fronts" | "backs")[] {
  return side ? [side] : pages > 1 ? ["fronts", "backs"] : ["fronts"];
}

/** Pages go out as soon as the order allows, and are kept only if they are needed again. */
export async function* orderPages(pages: AsyncIterable<PaintedPage>, order: Order): AsyncGenerator<Side> {
  const { copies, collate, isReversed } = order;
  const perSheet = order.isTwoSided ? 2 : 1;
  const passes = collate ? copies : 1;
  const repeats = collate ? 1 : copies;
  const store = isReversed || passes > 1 ? new (await import("../record/page-store.ts")).PageStore() : undefined;
  const stored: Omit<NumberedPage, "content">[] = [];
  let count = 0;
  let index = 0;
  let total: number | undefined;
  const read = async (at: number): Promise<NumberedPage> => {
    return { ...stored[at], content: ownedContent(await store!.read(at)) };
  };
  const side = ({ content, layout, boxes, paperSource, number }: NumberedPage): Side => {
    return { content: content.share(), layout, boxes, paperSource, number, index: index++, total };
  };
  /** Gives a sheet's sides for each repeat, but for those `given` already. Then it releases its pages. */
  function* repeat(sheet: readonly NumberedPage[], given = 0): Generator<Side> {
    const blank = (): NumberedPage => ({ ...sheet[0], content: ownedContent(new Recorder().finish()) });
    const sides = sheet.length < perSheet ? [sheet[0], blank()] : sheet;
    for (let place = given; place < repeats * perSheet; place++) {
      yield side(sides[isReversed ? perSheet - 1 - place % perSheet : place % perSheet]);
    }
    for (const { content } of sides) content.release();
  }

  try {
    const sheet: NumberedPage[] = [];
    for await (const page of pages) {
      count++;
      if (page.isLast) total = countSides(count, order);
      if (!isReversed) yield side(page);
      if (store) {
        stored.push({ layout: page.layout, boxes: page.boxes, paperSource: page.paperSource, number: page.number });
        await store.add(page.content.value);
      }
      if (isReversed) page.content.release();
      else if (sheet.push(page) === perSheet) yield* repeat(sheet.splice(0), perSheet);
    }
    total = countSides(count, order);
    if (sheet.length > 0) yield* repeat(sheet, sheet.length);

    const sheets = Math.ceil(count / perSheet);
    for (let pass = isReversed ? 0 : 1; pass < passes; pass++) {
      for (let step = 0; step < sheets; step++) {
        const first = (isReversed ? sheets - 1 - step : step) * perSheet;
        const hasBack = perSheet === 2 && first + 1 < count;
        yield* repeat(hasBack ? [await read(first), await read(first + 1)] : [await read(first)]);
      }
    }
  } finally {
    await store?.close();
  }
}
