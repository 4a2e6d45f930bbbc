// A document as a series of pages that are ready to paint.
//
//   blocks  →  block layout: fragments  →  columns: stacks  →  pages
import { ArgumentError, OutputError, type Warning } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { type Guard, unguarded } from "../../host/turn-guard.ts";
import { PageRecorder } from "../../paint/page-recorder.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { pictureOf } from "../../devices/picture.ts";
import { HeldPages } from "../../record/held-pages.ts";
import { ownedContent } from "../../record/page-content.ts";
import { ARTIFACT } from "../../record/marks.ts";
import type { Block, DocumentStyle } from "./blocks.ts";
import { Columns, NOTE_GAP, type Shape, type Stack } from "./columns.ts";
import { type Entry, setContents } from "./contents.ts";
import { BlockLayout, type Box, type LayoutContext, type Request, type Steps } from "./block-layout.ts";
import { computeTextStyle } from "./computed-style.ts";
import { Notes } from "./notes.ts";
import { columnsIn, rootBox, setBlock } from "./blocks-to-fragments.ts";
import { BREAK_RULES, type Fragment, paintStack, TaggedPainter } from "./fragment.ts";
import { isShort, longTableFragments, shortTableFragments, type TableColumns, type TableRequest } from "./table.ts";
import { BASE_TEXT, baseOf, DEFAULT_THEME, themeWith } from "./theme.ts";

export interface FlowOptions {
  /** The room inside the margins. */
  readonly size: Size;
  /** How much of the first page is used already. */
  readonly top: number;
  /** The number of that page. */
  readonly firstNumber: number;
  /** Makes its anchors differ from those of the job's other documents. By default, where it starts does. */
  readonly name?: string;
  /** What its contents list before its own headings. */
  readonly entries?: readonly Entry[];
  readonly style?: DocumentStyle;
  /** For a style that names no language. */
  readonly defaultLanguage?: string;
  readonly columns?: number;
  /** Whether more may follow on the last page. Its notes then stand under the text, and not at its foot. */
  readonly staysOpen: boolean;
  /** They go with the next page. The maker of the blocks may add to them. */
  readonly warnings: Warning[];
  readonly signal?: AbortSignal;
  readonly guard?: Guard;
}

export interface FlowPage {
  paint(painter: Painter): void;
  /** Where the document ended, on its last page alone. */
  readonly bottom?: number;
}

/** In lines: the minimum room in which a block's own columns start. */
const MIN_LINES = 3;
const NOTE_RULE = { color: "#69707a", width: 0.5 };

export async function* flowPages(
  blocks: Iterable<Block> | AsyncIterable<Block>,
  options: FlowOptions,
): AsyncGenerator<FlowPage> {
  const paginator = new Paginator(options);
  try {
    for await (const block of blocks) {
      const steps = paginator.stepsOf(block);
      const stop = paginator.fill(steps);
      if (stop) yield* paginator.goOn(stop, steps);
      options.signal?.throwIfAborted();
    }
    yield* paginator.finish();
  } finally {
    await paginator.close();
  }
}

/** An anchor alone takes none, and is worth no page. */
function takesRoom(stacks: readonly Stack[]): boolean {
  return stacks.some(({ fragments }) => fragments.some(({ height }) => height > 0));
}

const FULL = { request: "page" } as const;
type Stop = Request | typeof FULL;

/** A table of contents, which waits for all the pages after it. */
interface Waiting {
  readonly request: Extract<Request, { request: "contents" }>;
  /** As they were where it stands. */
  readonly columns: Columns;
  readonly flow: BlockLayout;
  readonly pages: HeldPages<undefined>;
  readonly entries: Entry[];
}

class Paginator {
  readonly #context: LayoutContext;
  readonly #flow: BlockLayout;
  readonly #box: Box;
  readonly #shape: Shape;
  readonly #root: string;
  #columns: Columns;
  #waiting: Waiting | undefined;
  /** How many pages have been given. */
  #count = 0;

  constructor(private readonly options: FlowOptions) {
    const { size, top, firstNumber, style, columns: count = 1, warnings, defaultLanguage } = options;
    const language = style?.language ?? defaultLanguage;
    const theme = themeWith(DEFAULT_THEME, style);
    const whole = rootBox(size, theme, computeTextStyle(baseOf({ ...style, language }), BASE_TEXT));
    const [gap, width] = columnsIn(whole, count);
    const name = options.name ?? `${firstNumber}.${Math.round(top)}`;
    const warn = (warning: Warning): void => {
      // Nobody asked for a default language's hyphens.
      if (warning.code === "no-hyphenation" && language !== style?.language) return;
      if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
    };
    this.#box = { ...whole, width };
    this.#context = { set: setBlock, name, keys: 0, warn, guard: options.guard };
    this.#context.notes = new Notes(this.#context, this.#box);
    this.#flow = new BlockLayout(this.#context, false);
    this.#flow.isInColumns = count > 1;
    this.#shape = { x: 0, count, width, gap, height: size.height };
    this.#columns = new Columns(this.#shape, top);
    this.#root = `/Document:${name}:${whole.text.language ?? ""}`;
  }

  stepsOf(block: Block): Steps {
    return setBlock(this.#flow, block, this.#box);
  }

  /** Adds fragments until they end, or until something must be waited for. Most blocks need no more than this. */
  fill(steps: Steps): Stop | undefined {
    return (this.options.guard ?? unguarded)(() => this.#fill(steps));
  }

  #fill(steps: Steps): Stop | undefined {
    for (let { value: step } = steps.next(); step; step = steps.next().value) {
      if (!("request" in step)) this.#columns.add(step);
      else if (step.request === "table" && isShort(step)) this.#addShortTable(step);
      else return step;
      if (this.#columns.pages.length > 0) return FULL;
    }
  }

  /** Does what `fill` stopped for, and then the rest of the steps. */
  async *goOn(first: Stop | undefined, steps: Steps): AsyncGenerator<FlowPage> {
    for (let stop = first; stop; stop = this.fill(steps)) {
      if (stop.request === "table") {
        for await (const fragment of longTableFragments(this.#flow, stop, this.#beginTable())) {
          this.#columns.add(fragment);
          yield* this.#take();
        }
      } else if (stop.request === "contents") yield* this.#wait(stop);
      else if (stop.request !== "page") yield* this.#reshape(stop);
      if (this.#columns.pages.length > 0) yield* this.#take();
    }
  }

  async *finish(): AsyncGenerator<FlowPage> {
    const steps = this.#flow.finish(this.#box);
    yield* this.goOn(this.fill(steps), steps);
    const { stacks, bottom } = this.#columns.finish(!this.options.staysOpen);
    const waiting = this.#waiting;
    if (waiting && takesRoom(stacks)) this.#columns.pages.push(stacks);
    yield* this.#take();
    if (waiting) yield* this.#release(waiting, bottom);
    else yield { ...this.#pageOf(stacks), bottom };
  }

  async close(): Promise<void> {
    await this.#waiting?.pages.close();
  }

  #addShortTable(request: TableRequest): void {
    for (const fragment of shortTableFragments(this.#flow, request, this.#beginTable())) {
      this.#columns.add(fragment);
    }
  }

  #beginTable(): TableColumns {
    const flow = this.#flow;
    const columns = this.#columns;
    this.#breakIfAsked();
    return {
      height: columns.shape.height,
      signal: this.options.signal,
      pager: { used: () => columns.usedBefore(flow), turn: (isTall) => columns.turn(flow.breakRule, isTall) },
      endColumn: () => columns.endColumn(),
    };
  }

  #breakIfAsked(): void {
    const { breakRule } = this.#flow;
    if (breakRule >= BREAK_RULES.column) this.#columns.breakFor(breakRule);
  }

  /** Ends the columns in hand, and starts others under them. */
  async *#reshape(request: Extract<Request, { request: "columns" | "end-columns" }>): AsyncGenerator<FlowPage> {
    const flow = this.#flow;
    let shape = this.#shape;
    let gap = 0;
    if (request.request === "columns") {
      const { count, box } = request;
      const line = box.text.size * (box.text.lineHeight ?? 1.2);
      const width = (box.width - (count - 1) * request.gap) / count;
      shape = { x: box.x, count, width, gap: request.gap, height: shape.height, frame: box.frame };
      this.#breakIfAsked();
      flow.loosen(BREAK_RULES.column);
      if (this.#columns.usedBefore(flow) + MIN_LINES * line > shape.height) {
        this.#columns.turn(flow.breakRule, false);
      }
      gap = flow.gap;
    }
    const { stacks, bottom } = this.#columns.finish(false);
    yield* this.#take();
    this.#columns = new Columns(shape, bottom > 0 ? Math.min(shape.height, bottom + gap) : 0, stacks);
    this.#context.notes!.box = { ...this.#box, width: shape.width };
  }

  async *#wait(request: Waiting["request"]): AsyncGenerator<FlowPage> {
    if (this.#waiting) {
      throw new ArgumentError("invalid-option", "A document has one table of contents. Remove the second.");
    }
    const flow = new BlockLayout(this.#context, false);
    flow.join(this.#flow.breakRule);
    flow.space(this.#flow.gap);
    yield* this.#take();
    const entries = [...this.options.entries ?? []];
    this.#waiting = { request, columns: this.#columns, flow, pages: new HeldPages(), entries };
    this.#columns = new Columns(this.#columns.shape, 0);
  }

  /** Sets the contents where they were asked for, and then gives the pages that waited. */
  async *#release({ request, columns, flow, pages, entries }: Waiting, bottom: number): AsyncGenerator<FlowPage> {
    let firstPage = 0;
    const steps = setContents(flow, request.block, request.box, { entries, firstPage: () => firstPage });
    for (const fragment of steps) columns.add(fragment as Fragment);
    const last = columns.finish(true);
    // Contents with nothing to list take no page.
    const isSpare = !takesRoom(last.stacks) && columns.pages.length + pages.length > 0;
    const own = isSpare ? columns.pages : [...columns.pages, last.stacks];
    let left = own.length + pages.length;
    firstPage = this.options.firstNumber + this.#count + own.length;
    for (const stacks of own) yield { ...this.#pageOf(stacks), bottom: --left === 0 ? last.bottom : undefined };
    for await (const [content] of pages.take()) {
      const recording = content.value;
      const paint = (painter: Painter): void => painter.drawPicture({ x: 0, y: 0 }, pictureOf({ recording }));
      yield { paint, bottom: --left === 0 ? bottom : undefined };
      content.release();
    }
  }

  /** The pages that are full. */
  async *#take(): AsyncGenerator<FlowPage> {
    if (this.#columns.overflows) {
      const message = `Something on page ${this.options.firstNumber + this.#count} is taller than the ` +
        `${Math.round(this.#shape.height)} points between the margins, and would be cut off. Make it or them smaller.`;
      throw new OutputError("does-not-fit", message);
    }
    for (const stacks of this.#columns.pages.splice(0)) {
      await yieldIfBusy();
      this.options.signal?.throwIfAborted();
      if (this.#waiting) await this.#hold(stacks, this.#waiting);
      else {
        this.#count++;
        yield this.#pageOf(stacks);
      }
    }
  }

  async #hold(stacks: readonly Stack[], { pages, entries }: Waiting): Promise<void> {
    for (const { heading } of stacks.flatMap(({ fragments, notesWidth }) => notesWidth ? [] : fragments)) {
      if (heading) entries.push({ ...heading, page: pages.length });
    }
    const page = new PageRecorder({ ...this.options.size, x: 0, y: 0 });
    this.#pageOf(stacks).paint(page.painter);
    await pages.add(ownedContent(page.finish()), undefined);
  }

  #pageOf(stacks: readonly Stack[]): FlowPage {
    return {
      paint: (painter) => {
        const tagged = new TaggedPainter(painter, this.#root);
        for (const { x, y, fragments, notesWidth } of stacks) {
          if (notesWidth && y >= NOTE_GAP) {
            tagged.tag(ARTIFACT);
            painter.drawLine({ x, y: y - NOTE_GAP / 3 }, { x: x + notesWidth / 3, y: y - NOTE_GAP / 3 }, NOTE_RULE);
          }
          paintStack(tagged, fragments, x, y);
        }
        tagged.end();
        for (const warning of this.options.warnings.splice(0)) recorderOf(painter).warn(warning);
      },
    };
  }
}
