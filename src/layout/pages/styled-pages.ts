// The pages of a document that has style sheets. All are cut before any is painted, since each may show how many there
// are, or where something stands.
import { inflate, type Rect, type Size } from "../../base/geometry/rect.ts";
import type { PageOptions } from "../../options/printer.ts";
import { ARTIFACT } from "../../record/marks.ts";
import type { Box, PageFacts, PageKind } from "../box/box.ts";
import { type Escaping, FLAGS, type Fragment, newFragment, NO_EDGES } from "../box/fragment.ts";
import { place } from "../box/layout.ts";
import { across, down, edgesOf } from "../box/sizes.ts";
import { BREAKS, isRightToLeft, PIXEL, type Style } from "../box/style.ts";
import { paintBackground } from "../painting/backgrounds.ts";
import { paintBorder } from "../painting/borders.ts";
import { borderShape } from "../painting/shapes.ts";
import { paintFragment } from "../painting/stacking.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import { childAt, countOf } from "./cut-stack.ts";
import { Feed } from "./feed.ts";
import { FIRST_PAGE, type FlowPage, type FlowSource, type PageRules, type Paper } from "./flow.ts";
import { Footnotes } from "./footnotes.ts";
import { layOutMargins } from "./margin-boxes.ts";
import { MAX_SHRINK, shrinkOf } from "./overflow.ts";
import type { Rest } from "./page-filler.ts";
import { endsOn, entriesOn, type Pager, type Sheet } from "./pager.ts";
import { rebase } from "./rebase.ts";
import { pagesOfAnchors, runningValues } from "./running.ts";

interface PageBox extends Paper {
  readonly options: PageOptions | undefined;
  readonly style: Style | undefined;
  /** Inside its border and padding, from the corner of its margins. */
  readonly area: Rect;
}

interface StyledSheet extends Sheet {
  readonly kind: PageKind;
  readonly page: PageBox;
  readonly fixed: readonly Escaping[];
}

/** The document at one size of page. */
interface Layout {
  readonly flow: Fragment;
  readonly fixed: readonly Escaping[];
}

/** The numbers of pages change the lines that they stand in, which may change the pages again. */
const MAX_PASSES = 4;

export class StyledPages {
  #boxes: Box[] = [];
  /** How many times as large as the paper its pages are laid out. */
  #shrink = 1;
  readonly #layouts = new Map<number, Layout>();
  readonly #papers = new Map<string, Paper>();

  constructor(private readonly pager: Pager, private readonly source: FlowSource, private readonly rules: PageRules) {}

  async *pages(): AsyncGenerator<FlowPage> {
    const { pager, rules } = this;
    const { firstNumber } = pager.options;
    let sheets = await this.#run();
    for (let pass = 1; pass < MAX_PASSES; pass++) {
      let anchors: Map<string, number> | undefined;
      const known = sheets;
      const pageOf = (anchor: string): number | undefined => {
        anchors ??= pagesOfAnchors(known);
        return anchors.has(anchor) ? firstNumber + anchors.get(anchor)! : undefined;
      };
      if (!rules.isStale(pageOf)) break;
      pager.start();
      sheets = await this.#run(pageOf);
    }
    const runningOn = runningValues();
    const lastNumber = firstNumber + sheets.length - 1;
    for (const [index, sheet] of sheets.entries()) {
      let running: PageFacts["running"] = () => undefined;
      if (pager.context.hasRunning) running = runningOn(sheet);
      const facts = { ...sheet.kind, number: firstNumber + index, lastNumber, running };
      const bottom = index === sheets.length - 1 ? sheet.page.area.y + pager.bottomOf(sheet) / this.#shrink : undefined;
      yield {
        options: sheet.page.options,
        bottom,
        paint: (painter) => pager.painting(painter, (tagged) => this.#paint(tagged, sheet, facts)),
      };
    }
  }

  async #run(pageOf?: (anchor: string) => number | undefined): Promise<StyledSheet[]> {
    const { pager, source, rules } = this;
    const { area } = await this.#pageOf({ ...FIRST_PAGE, index: 2 });
    this.#boxes = [];
    this.#shrink = 1;
    this.#layouts.clear();
    for await (const box of source.boxes(pager.scope, this.#viewOf(area), pageOf)) this.#boxes.push(box);
    await pager.open();
    if (rules.isDesigned && pager.count === 1) await this.#fitWidth();
    const sheets = await this.#cut();
    const { contents } = pager.context;
    const at = contents ? sheets.findIndex((sheet) => endsOn(sheet, contents.box)) : -1;
    if (at < 0) return sheets;
    const entries = sheets.slice(at + 1).flatMap(entriesOn);
    let firstPage = 0;
    contents!.settle([...pager.options.entries ?? [], ...entries], () => firstPage);
    const settled = await this.#cut();
    firstPage = pager.options.firstNumber + settled.findIndex((sheet) => endsOn(sheet, contents!.box)) + 1;
    return settled;
  }

  async #fitWidth(): Promise<void> {
    const { area } = await this.#pageOf({ ...FIRST_PAGE, name: nameOfBoxes(this.#boxes) });
    const { flow } = this.#layoutAt(this.#sizeOf(area));
    const { shrink, cutsText } = this.pager.guard(() => shrinkOf(flow));
    this.#shrink = shrink;
    if (!cutsText) return;
    const message = `Some text lies beyond the page's edge, even at ${
      Math.round(100 / MAX_SHRINK)
    }% of its size. Give it a wider page.`;
    this.pager.context.warn({ code: "cut-text", message });
  }

  async #cut(): Promise<StyledSheet[]> {
    const { pager, rules } = this;
    const sheets: StyledSheet[] = [];
    const isMirrored = this.#boxes.some(({ style }) => isRightToLeft(style));
    let rest: Rest | undefined;
    let layout: Layout | undefined;
    let footnotes: Footnotes | undefined;
    for (let index = 0; !rest || rest.flow || rest.carried.length > 0; index++) {
      const isLeft = (pager.options.firstNumber + index) % 2 === Number(isMirrored);
      const wanted = sheets.at(-1)?.forced;
      const isBlank = wanted === (isLeft ? BREAKS.right : BREAKS.left);
      const name = !rest ? nameOfBoxes(this.#boxes) : rest.flow ? nameOf(rest.flow) : sheets.at(-1)!.kind.name;
      const kind = { name, index, isLeft, isBlank };
      const page = await this.#pageOf(kind);
      const size = this.#sizeOf(page.area);
      const own = this.#layoutAt(size);
      const flow = !rest
        ? own.flow
        : rest.flow && own !== layout
        ? pager.guard(() => rebase(rest!.flow!, own.flow))
        : rest.flow;
      rest = { flow, carried: rest?.carried ?? [] };
      layout = own;
      footnotes ??= new Footnotes({ width: pager.columnOf(size).width, height: NaN, ceiling: size.height });
      const top = index === 0 ? pager.options.top * this.#shrink : 0;
      const shape = {
        count: pager.count,
        height: size.height,
        top,
        hasColumns: !rules.isDesigned || pager.count > 1,
        footnotes,
      };
      const sheet = await pager.fill(isBlank ? { flow: undefined, carried: [] } : rest, shape, size, true);
      sheets.push({ ...sheet, kind, page, fixed: own.fixed });
      footnotes.markPlaced(sheet.notes);
      if (!isBlank) rest = sheet;
    }
    return sheets;
  }

  async #pageOf(kind: PageKind): Promise<PageBox> {
    const { rules, pager: { options: start } } = this;
    const options = rules.optionsOf(kind);
    const key = JSON.stringify(options);
    if (!this.#papers.has(key)) this.#papers.set(key, await start.paperFor?.(options) ?? start);
    const { size, margins } = this.#papers.get(key)!;
    const style = rules.styleOf(kind);
    const edges = style ? edgesOf(style, size.width) : NO_EDGES;
    const area = {
      x: edges.left,
      y: edges.top,
      width: Math.max(size.width / 8, size.width - across(edges)),
      height: Math.max(size.height / 8, size.height - down(edges)),
    };
    return { size, margins, options, style, area };
  }

  /** A browser's page is a whole number of pixels. */
  #sizeOf({ width, height }: Size): Size {
    const snap = (length: number): number =>
      this.rules.isDesigned ? Math.ceil(length * this.#shrink / PIXEL - 0.01) * PIXEL : length;
    return { width: snap(width), height: snap(height) };
  }

  /** What percentages of the page are of. A roll has no height, so it is taken to have a sheet's shape. */
  #viewOf(area: Size): Size {
    const { width, height } = this.#sizeOf(area);
    return { width, height: this.pager.options.isRoll ? Math.SQRT2 * width : height };
  }

  #layoutAt(size: Size): Layout {
    const { pager } = this;
    const known = this.#layouts.get(size.width);
    if (known) return known;
    const { top, isRoll } = pager.options;
    const feed = new Feed(
      this.#boxes[0]?.style.text ?? pager.scope.text,
      pager.columnOf(size),
      top === 0 || pager.count > 1,
      isRoll,
    );
    const layout = pager.guard(() => {
      for (const box of this.#boxes) feed.add(box);
      return { flow: feed.take(undefined, true), fixed: feed.fixed };
    });
    this.#layouts.set(size.width, layout);
    return layout;
  }

  #paint(tagged: TaggedPainter, sheet: StyledSheet, facts: PageFacts): void {
    const { pager, rules } = this;
    const { painter } = tagged;
    const { page: { size, margins, style, area }, top, fixed } = sheet;
    if (style) {
      const frame = newFragment(undefined, style, size.width, size.height);
      const paper = {
        x: -margins.left,
        y: -margins.top,
        width: size.width + across(margins),
        height: size.height + down(margins),
      };
      paintBackground(tagged.artifact(), frame, paper, paper);
      paintBorder(painter, frame, borderShape(frame, { x: 0, y: 0, ...size }));
    }
    const whole = { x: 0, y: 0, ...sheet.size };
    painter.save();
    painter.translate(area.x, area.y);
    if (this.#shrink > 1) painter.scale(1 / this.#shrink);
    const canvas = rules.canvas();
    const used = pager.options.isRoll ? pager.bottomOf(sheet) : whole.height;
    if (canvas) {
      paintBackground(tagged.artifact(), newFragment(undefined, canvas, 0, 0), whole, {
        ...whole,
        y: top,
        height: used - top,
      });
    }
    const visible = rules.isDesigned ? inflate(whole, PIXEL) : undefined;
    if (visible) painter.clipRect(visible);
    const holder = newFragment(undefined, this.#boxes[0]?.style ?? sheet.columns[0].text!.style, whole.width, used);
    place(
      holder,
      fixed.map((it) => ({ ...it, box: it.box.extra?.onPage?.(facts) ?? it.box })),
      () => true,
      () => ({ ...whole, height: used }),
    );
    const layers = holder.extra?.positioned?.toSorted((a, b) => zOf(a) - zOf(b)) ?? [];
    const repeated = facts.index > 0 ? tagged.within(ARTIFACT) : tagged;
    for (const layer of layers) if (zOf(layer) < 0) paintFragment(repeated, layer, 0, 0, visible);
    pager.paintColumns(tagged, sheet, visible);
    for (const layer of layers) if (zOf(layer) >= 0) paintFragment(repeated, layer, 0, 0, visible);
    painter.restore();
    const boxes = rules.marginBoxesOf(facts);
    for (const name of boxes.keys()) if (pager.options.taken?.some((edge) => name.startsWith(edge))) boxes.delete(name);
    for (
      const fragment of layOutMargins(
        boxes,
        pager.options.isRoll ? { ...size, height: used / this.#shrink } : size,
        margins,
      )
    ) paintFragment(tagged.within(ARTIFACT), fragment, 0, 0);
  }
}

function zOf({ style: { zIndex } }: Fragment): number {
  return zIndex === "auto" ? 0 : zIndex;
}

/** The name of the page that the first thing in a flow asks for. */
function nameOf(flow: Fragment): string {
  let name = "";
  for (let next: Fragment | undefined = flow; next;) {
    const parent: Fragment = next;
    name = parent.box?.extra?.page ?? name;
    next = undefined;
    for (let at = 0; at < countOf(parent) && !next && !(parent.flags & FLAGS.row); at++) {
      const child = childAt(parent, at, 0);
      if (!(child.flags & (FLAGS.beside | FLAGS.spent | FLAGS.repeat))) next = child;
    }
  }
  return name;
}

function nameOfBoxes(boxes: readonly Box[]): string {
  const first = boxes.find(({ style }) =>
    style.float === "none" && style.position !== "absolute" && style.position !== "fixed"
  );
  return first ? nameOfBoxes(first.children) || first.extra?.page || "" : "";
}
