// Makes each row's labels, and gives them their places on pages.
import { checkInteger, optionError } from "../../base/check.ts";
import { ArgumentError, OutputError, show } from "../../base/errors.ts";
import { POINTS_PER_UNIT, toPoints } from "../../base/geometry/length.ts";
import { contains, inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { toPath } from "../../host/files.ts";
import { free } from "../../base/free.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import { definedOf } from "../../layout/blocks/block-style.ts";
import { laidOut, paintSheet, type SourcePage } from "../../sheets/sheet.ts";
import { isCutOffAt } from "../../raster/bounds.ts";
import { PageRecorder } from "../../paint/page-recorder.ts";
import type { Painter } from "../../paint/painter.ts";
import { type Picture, pictureOf } from "../../devices/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import type { InputContext } from "../../read/input.ts";
import type { LabelSetter } from "./fit.ts";
import type { PrintLabelsOptions } from "./options.ts";
import { type NumberedRow, textOf } from "./rows.ts";
import { placesOn, type Stock } from "./stock.ts";
import type { Template } from "./template.ts";
import { absolutePath } from "../../host/paths.ts";

const PADDING = 2.5 * POINTS_PER_UNIT.mm;
/** Of a label's shorter side. */
const MAX_PADDING = 0.07;
const OUTLINE = { stroke: { color: "#808080", width: 0.5 } };
/** In points. */
const STRAY = 0.5;

/** Both are measured from the label's corner. */
interface Areas {
  /** What can be printed of the label. */
  readonly printable: Rect;
  /** That part of it which is inside the padding. */
  readonly room: Rect;
}

export class LabelRun {
  readonly #layout: PageLayout;
  /** On the paper, with the offset. */
  readonly #places: readonly Rect[];
  /** Of a label that is wholly within the printer's reach. */
  readonly #whole: Areas;
  /** For each place. */
  readonly #areas: readonly Areas[];

  constructor(private readonly options: PrintLabelsOptions, { grid }: Stock, private readonly context: InputContext) {
    const layout = context.layout(context.layout().pageSize.isRoll ? {} : { margins: 0 });
    const { isRoll } = layout.pageSize;
    const [right, down] = [options.offset?.x ?? 0, options.offset?.y ?? 0].map(toPoints);
    this.#layout = layout;
    this.#places = (grid ? placesOn(layout, grid) : [layout.paintRect()])
      .map((place) => ({ ...place, x: place.x + right, y: place.y + down }));
    const label = { ...this.#places[0], x: 0, y: 0 };
    const defaultPadding = isRoll && !grid ? 0 : Math.min(PADDING, MAX_PADDING * Math.min(label.width, label.height));
    const room = inflate(label, -toPoints(options.padding ?? defaultPadding));
    if (isEmpty(room)) throw optionError("padding", options.padding, "less than half of the label's shorter side");
    this.#whole = { printable: label, room };
    const reach = layout.with({ margins: layout.minimumMargins }).paintRect();
    this.#areas = this.#places.map((place) => {
      if (contains(inflate(reach, STRAY), place)) return this.#whole;
      const printable = intersect(label, { ...reach, x: reach.x - place.x, y: reach.y - place.y });
      return { printable, room: intersect(room, printable) };
    });
  }

  async *pages(rows: AsyncIterable<NumberedRow>, template: Template | undefined): AsyncGenerator<SourcePage> {
    const start = checkInteger("start", this.options.start ?? 1, 1, this.#places.length);
    const setter = template && await this.#setterFor(template);
    const labels = new Array<Picture | undefined>(start - 1).fill(undefined);
    // Those whose last copy has its place. A page copies their commands, which the collector would be slow to free.
    const spent: Picture[] = [];
    let total = 0;
    for await (const row of rows) {
      await yieldIfBusy();
      this.context.signal.throwIfAborted();
      const made = new Map<Areas, Picture>();
      for (let left = this.#countOf(row); left > 0; left--, total++) {
        const areas = this.#areas[labels.length];
        if (!made.has(areas)) made.set(areas, await this.#labelOf(row, areas, setter));
        if (labels.push(made.get(areas)) < this.#places.length) continue;
        yield await this.#pageOf(labels.splice(0));
        for (const picture of spent.splice(0)) free(recordingOf(picture).words);
      }
      spent.push(...made.values());
    }
    if (total === 0) throw new OutputError("no-pages", "There are no rows to make labels of. Check the data.");
    if (labels.length > 0) yield await this.#pageOf(labels);
  }

  async #setterFor(template: Template): Promise<LabelSetter> {
    const { documentStyle, font, fontSize: size, align, folder, language } = this.options;
    const { resolution, signal, warn, onRead } = this.context;
    const style = { ...documentStyle, ...definedOf({ font, size, align, language }) };
    const { LabelSetter } = await import("./fit.ts");
    await template.load({ style, resolution, signal, warn, onRead, folder: folder && absolutePath(toPath(folder)) });
    return new LabelSetter({ template, style, room: this.#whole.room, isRoll: this.#layout.pageSize.isRoll, warn });
  }

  #countOf(row: NumberedRow): number {
    const { count: given = 1 } = this.options;
    const cell = typeof given === "string" ? textOf(row, given) : undefined;
    if (cell === "") {
      const message = `Row ${row.number} has no count in ${show(given)}, so it gets one label.`;
      this.context.warn({ code: "label-data", message });
    }
    const written = cell !== undefined && /^\d*([.,]00?)?$/.test(cell) ? parseInt(cell || "1") : cell;
    const count = typeof given === "function" ? given(row.values) : written ?? given;
    const checked = checkInteger(`The count of row ${row.number}`, count, 0);
    if (checked > jobLimits().copies) throw limitError("copies", `Row ${row.number} asks for ${checked} labels`);
    return checked;
  }

  async #labelOf(row: NumberedRow, { printable, room }: Areas, setter: LabelSetter | undefined): Promise<Picture> {
    const { template } = this.options;
    const { width, height } = room;
    try {
      if (isEmpty(room)) throw new OutputError("does-not-fit", `Row ${row.number} has no room on its label.`);
      const page = new PageRecorder(room);
      if (typeof template === "function") await template(page.painter, row.values, { width, height, row: row.number });
      else await setter!.paint(page.painter, row, room);
      const recording = page.finish();
      if (!isCutOffAt(recording, inflate(printable, STRAY))) return pictureOf({ recording });
      const message = `Row ${row.number} does not fit its label: some of its text or a barcode lies outside. ` +
        "Shorten it, or take a larger label.";
      throw new OutputError("does-not-fit", message);
    } catch (cause) {
      const edge = printable === this.#whole.printable ? "" : " Part of that label lies beyond the printer's reach.";
      if (cause instanceof ArgumentError && cause.code === "invalid-barcode") {
        throw new ArgumentError(cause.code, `Row ${row.number}: ${cause.message}${edge}`, { cause });
      }
      const isMisfit = cause instanceof OutputError && cause.code === "does-not-fit";
      throw isMisfit && edge ? new OutputError(cause.code, cause.message + edge) : cause;
    }
  }

  async #pageOf(labels: readonly (Picture | undefined)[]): Promise<SourcePage> {
    const paint = (painter: Painter): void => {
      for (const [at, place] of this.#places.entries()) {
        const label = labels[at];
        painter.save();
        painter.clipRect(place);
        if (label) painter.drawPicture(place, label);
        painter.restore();
        if (this.options.outlines && !this.#layout.pageSize.isRoll) painter.drawRect(place, OUTLINE);
      }
    };
    return laidOut(await paintSheet(this.#layout, paint));
  }
}
