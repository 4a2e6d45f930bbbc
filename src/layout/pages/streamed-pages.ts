// Pages that go out as soon as they are full. Only those after a table of contents wait, as recordings.
import { pictureOf } from "../../devices/picture.ts";
import { PageRecorder } from "../../paint/page-recorder.ts";
import type { Painter } from "../../paint/painter.ts";
import { HeldPages } from "../../record/held-pages.ts";
import { ownedContent } from "../../record/page-content.ts";
import { TOKEN_HEIGHT } from "../blocks/contents.ts";
import type { Entry } from "../blocks/scope.ts";
import { Feed } from "./feed.ts";
import type { FlowPage, FlowSource } from "./flow.ts";
import { Footnotes } from "./footnotes.ts";
import type { PageShape, Rest } from "./page-filler.ts";
import { endsOn, entriesOn, type Pager, type Sheet } from "./pager.ts";
import { isSpent } from "./parts.ts";

/** A table of contents, with what was left when its page began. */
interface Waiting {
  readonly rest: Rest;
  readonly sheet: Sheet;
  readonly pages: HeldPages<undefined>;
  readonly entries: Entry[];
}

export class StreamedPages {
  #rest: Rest = { flow: undefined, carried: [] };
  #shape: PageShape;
  #waiting: Waiting | undefined;
  /** How many pages have been given. */
  #given = 0;

  constructor(private readonly pager: Pager) {
    const { size, top } = pager.options;
    const footnotes = new Footnotes({ width: pager.columnOf(size).width, height: NaN, ceiling: size.height });
    this.#shape = { count: pager.count, height: size.height, top, hasColumns: true, footnotes };
  }

  async *pagesOf(source: FlowSource): AsyncGenerator<FlowPage> {
    const { pager } = this;
    const { size, top, signal } = pager.options;
    const feed = new Feed(pager.scope.text, pager.columnOf(size), top === 0 || pager.count > 1);
    const isFull = (): boolean => feed.depthIn(this.#rest.flow) > pager.count * (size.height - this.#shape.top);
    const take = (isLast: boolean): void => {
      this.#rest = { ...this.#rest, flow: pager.guard(() => feed.take(this.#rest.flow, isLast)) };
    };
    try {
      for await (const box of source.boxes(pager.scope, size)) {
        if (pager.context.opening.length > 0) await pager.open();
        pager.guard(() => feed.add(box));
        signal?.throwIfAborted();
        if (!isFull()) continue;
        take(false);
        while (isFull()) {
          const sheet = await pager.fill(this.#rest, this.#shape, size, false);
          if (!sheet.flow || isSpent(sheet.flow)) break;
          yield* this.#pass(sheet, false);
        }
      }
      take(true);
      for (let isLast = false; !isLast;) {
        const sheet = await pager.fill(this.#rest, this.#shape, size, true);
        isLast = !sheet.flow && sheet.carried.length === 0;
        yield* this.#pass(sheet, isLast);
      }
    } finally {
      await this.#waiting?.pages.close();
    }
  }

  async *#pass(sheet: Sheet, isLast: boolean): AsyncGenerator<FlowPage> {
    const { pager } = this;
    const { contents } = pager.context;
    const bottom = pager.bottomOf(sheet);
    const rest = this.#rest;
    this.#advance(sheet);
    if (this.#waiting) {
      const { pages, entries } = this.#waiting;
      entries.push(...entriesOn(sheet, pages.length));
      const page = new PageRecorder({ ...sheet.size, x: 0, y: 0 });
      this.#pageOf(sheet).paint(page.painter);
      await pages.add(ownedContent(page.finish()), undefined);
    } else if (contents && endsOn(sheet, contents.box)) {
      this.#waiting = { rest, sheet, pages: new HeldPages(), entries: [...pager.options.entries ?? []] };
    } else {
      this.#given++;
      yield { ...this.#pageOf(sheet), bottom };
    }
    if (isLast && this.#waiting) yield* this.#release(this.#waiting, bottom);
  }

  #advance(sheet: Sheet): void {
    this.#shape.footnotes.markPlaced(sheet.notes);
    this.#shape = { ...this.#shape, top: 0 };
    this.#rest = { flow: sheet.flow, carried: sheet.carried };
    this.pager.context.page++;
  }

  /** Makes the page of the contents again, with them, and then gives the pages that waited. */
  async *#release({ rest, sheet: first, pages, entries }: Waiting, bottom: number): AsyncGenerator<FlowPage> {
    const { pager } = this;
    const { box, settle } = pager.context.contents!;
    let firstPage = 0;
    settle(entries, () => firstPage);
    this.#rest = rest;
    this.#shape = { ...this.#shape, top: first.top };
    this.#shape.footnotes.markPlaced(first.notes, false);
    const own: Sheet[] = [];
    while (own.length === 0 || !endsOn(own.at(-1)!, box)) {
      own.push(await pager.fill(this.#rest, this.#shape, first.size, true));
      this.#advance(own.at(-1)!);
    }
    // Contents with nothing to list take no page.
    if (pager.bottomOf(own.at(-1)!) <= 2 * TOKEN_HEIGHT && this.#given + own.length + pages.length > 1) own.pop();
    firstPage = pager.options.firstNumber + this.#given + own.length;
    for (const sheet of own) yield { ...this.#pageOf(sheet), bottom: pager.bottomOf(sheet) };
    for await (const [content] of pages.take()) {
      const recording = content.value;
      const paint = (painter: Painter): void => painter.drawPicture({ x: 0, y: 0 }, pictureOf({ recording }));
      yield { paint, bottom };
      content.release();
    }
  }

  #pageOf(sheet: Sheet): FlowPage {
    const { pager } = this;
    return { paint: (painter) => pager.painting(painter, (tagged) => pager.paintColumns(tagged, sheet)) };
  }
}
