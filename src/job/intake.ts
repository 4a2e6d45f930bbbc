// The way of a Printer's pages into its job: straight, or through a decorator once any page needs one.
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Recording } from "../record/recording.ts";
import type { Job } from "./job.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { type JobPage, ownedContent } from "../record/page-content.ts";
import type { JobStop } from "../base/abort.ts";
import { type Decoration, PageDecorator, type Paper, type UndecoratedPage } from "../sheets/decoration/decorator.ts";

/** What tables and documents keep about a Printer's open page. */
export class OpenPage {
  /** A later one of a name takes an earlier one's place. */
  readonly decorations: Map<string, Decoration>;
  /** Where the last table or document on it ended, down from the top margin. */
  bottom = 0;

  /** `lasting` are the decorations of each later page. */
  constructor(readonly lasting = new Map<string, Decoration>()) {
    this.decorations = new Map(lasting);
  }
}

type Waiting = UndecoratedPage & Omit<JobPage, "content">;

export class Intake {
  open: OpenPage = new OpenPage();
  #decorator: PageDecorator<Waiting> | undefined;
  #count = 0;
  #turn = Promise.resolve();

  constructor(
    private readonly job: Job,
    private readonly stop: JobStop,
    private readonly decorations: readonly Decoration[],
    private readonly options: PrinterOptions,
  ) {}

  /** Resolves when there is room for another page. */
  add(page: JobPage, isLast: boolean): Promise<void> {
    const decorations = [...this.open.decorations.values()];
    const number = ++this.#count;
    this.open = new OpenPage(this.open.lasting);
    if (!this.#decorator && decorations.length + this.decorations.length === 0) return this.job.add(page, isLast);
    const decorator = this.#decorator ?? this.#startDecorator();
    const { content, layout, paperSource } = page;
    const waiting = { ...paperOf(layout), number, decorations, layout, paperSource };
    this.#turn = this.#turn.then(() => this.#pass(decorator, content, waiting, isLast));
    return this.#turn;
  }

  #startDecorator(): PageDecorator<Waiting> {
    const decorator = new PageDecorator<Waiting>(this.decorations, {
      title: this.options.title,
      language: this.options.language ?? this.options.defaultLanguage,
      range: this.job.range,
      signal: this.stop.signal,
    });
    this.stop.signal.addEventListener("abort", () => decorator.close());
    this.#decorator = decorator;
    return decorator;
  }

  async #pass(
    decorator: PageDecorator<Waiting>,
    content: JobPage["content"],
    page: Waiting,
    isLast: boolean,
  ): Promise<void> {
    const hand = (decorated: Recording, { layout, paperSource, number }: Waiting): Promise<void> =>
      this.job.add({ content: ownedContent(decorated), layout, paperSource }, isLast && number === page.number);
    try {
      this.stop.signal.throwIfAborted();
      const decorated = await decorator.add(content, page);
      if (decorated) await hand(decorated, page);
      if (!isLast) return;
      for await (const [late, its] of decorator.finish(page.number)) await hand(late, its);
      await decorator.close();
    } catch (error) {
      this.stop.abort(error);
      await this.job.stopped();
      throw this.stop.signal.reason;
    }
  }
}

export function paperOf(layout: PageLayout): Paper {
  return { area: layout.fullRect(), margins: layout.margins, minimumMargins: layout.minimumMargins };
}
