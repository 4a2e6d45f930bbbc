// The way of a Printer's pages into its job: straight, or through a dresser once any page needs one.
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Recording } from "../record/recording.ts";
import type { Job } from "./job.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { type JobPage, ownedContent } from "../record/page-content.ts";
import type { JobStop } from "../base/abort.ts";
import { Dresser, type Fitting, type Paper, type Undressed } from "../sheets/decoration/decorator.ts";

/** What tables and documents keep about a Printer's open page. */
export class OpenPage {
  /** A later one of a name takes an earlier one's place. */
  readonly fittings: Map<string, Fitting>;
  /** Where the last table or document on it ended, down from the top margin. */
  bottom = 0;

  /** `lasting` are the fittings of each later page. */
  constructor(readonly lasting = new Map<string, Fitting>()) {
    this.fittings = new Map(lasting);
  }
}

type Waiting = Undressed & Omit<JobPage, "content">;

export class Intake {
  open: OpenPage = new OpenPage();
  #dresser: Dresser<Waiting> | undefined;
  #count = 0;
  #turn = Promise.resolve();

  constructor(
    private readonly job: Job,
    private readonly stop: JobStop,
    private readonly fittings: readonly Fitting[],
    private readonly options: PrinterOptions,
  ) {}

  /** Resolves when there is room for another page. */
  add(page: JobPage, isLast: boolean): Promise<void> {
    const fittings = [...this.open.fittings.values()];
    const number = ++this.#count;
    this.open = new OpenPage(this.open.lasting);
    if (!this.#dresser && fittings.length + this.fittings.length === 0) return this.job.add(page, isLast);
    const dresser = this.#dresser ?? this.#startDresser();
    const { content, layout, paperSource } = page;
    const waiting = { ...paperOf(layout), number, fittings, layout, paperSource };
    this.#turn = this.#turn.then(() => this.#pass(dresser, content, waiting, isLast));
    return this.#turn;
  }

  #startDresser(): Dresser<Waiting> {
    const dresser = new Dresser<Waiting>(this.fittings, {
      title: this.options.title,
      language: this.options.language ?? this.options.defaultLanguage,
      range: this.job.range,
      signal: this.stop.signal,
    });
    this.stop.signal.addEventListener("abort", () => dresser.close());
    this.#dresser = dresser;
    return dresser;
  }

  async #pass(dresser: Dresser<Waiting>, content: JobPage["content"], page: Waiting, isLast: boolean): Promise<void> {
    const hand = (dressed: Recording, { layout, paperSource, number }: Waiting): Promise<void> =>
      this.job.add({ content: ownedContent(dressed), layout, paperSource }, isLast && number === page.number);
    try {
      this.stop.signal.throwIfAborted();
      const dressed = await dresser.add(content, page);
      if (dressed) await hand(dressed, page);
      if (!isLast) return;
      for await (const [late, its] of dresser.finish(page.number)) await hand(late, its);
      await dresser.close();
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
