// Puts a job's pages into the order of sending, for every format: copies, collation, reversal and blank backs.
import { Recorder } from "../record/recorder.ts";
import { PageStore, type RecordedPage } from "./page-store.ts";

export interface Order {
  readonly copies: number;
  readonly collate: boolean;
  readonly isReversed: boolean;
  readonly isTwoSided: boolean;
}

interface NumberedPage extends RecordedPage {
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
export function countSides(pages: number, { copies, isTwoSided }: Order): number {
  return (isTwoSided ? pages + pages % 2 : pages) * copies;
}

/** Pages go out as soon as the order allows, and are kept only if they are needed again. */
export async function* orderPages(pages: AsyncIterable<PaintedPage>, order: Order): AsyncGenerator<Side> {
  const { copies, collate, isReversed } = order;
  const perSheet = order.isTwoSided ? 2 : 1;
  const passes = collate ? copies : 1;
  const repeats = collate ? 1 : copies;
  const store = isReversed || passes > 1 ? new PageStore() : undefined;
  let count = 0;
  let index = 0;
  let total: number | undefined;
  const numbers: number[] = [];
  const read = async (at: number): Promise<NumberedPage> => ({ ...await store!.read(at), number: numbers[at] });
  const side = ({ recording, layout, paperSource, number }: NumberedPage): Side => {
    return { recording, layout, paperSource, number, index: index++, total };
  };
  /** Gives a sheet's sides for each repeat, but for those `given` already. */
  function* repeat(sheet: readonly NumberedPage[], given = 0): Generator<Side> {
    const sides = sheet.length < perSheet ? [sheet[0], { ...sheet[0], recording: new Recorder().finish() }] : sheet;
    for (let place = given; place < repeats * perSheet; place++) {
      yield side(sides[isReversed ? perSheet - 1 - place % perSheet : place % perSheet]);
    }
  }

  try {
    let sheet: NumberedPage[] = [];
    for await (const page of pages) {
      count++;
      if (page.isLast) total = countSides(count, order);
      if (!isReversed) {
        yield side(page);
        if (sheet.push(page) === perSheet) {
          yield* repeat(sheet, perSheet);
          sheet = [];
        }
      }
      if (store) numbers.push(page.number);
      await store?.add(page);
    }
    total = countSides(count, order);
    if (sheet.length > 0) yield* repeat(sheet, sheet.length);

    const sheets = Math.ceil(count / perSheet);
    for (let pass = isReversed ? 0 : 1; pass < passes; pass++) {
      for (let step = 0; step < sheets; step++) {
        const first = (isReversed ? sheets - 1 - step : step) * perSheet;
        sheet = [await read(first)];
        if (perSheet === 2 && first + 1 < count) sheet.push(await read(first + 1));
        yield* repeat(sheet);
      }
    }
  } finally {
    await store?.close();
  }
}
