// Runs a job of labels: rows → labels → places on pages.
import { basename, dirname, resolve } from "node:path";
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../../check.ts";
import { ArgumentError, InputError, OutputError, show } from "../../errors.ts";
import { POINTS_PER_UNIT, toPoints } from "../../geometry/length.ts";
import { inflate, type Rect } from "../../geometry/rect.ts";
import { decodeText } from "../../io/decode.ts";
import { breathe } from "../../io/event-loop.ts";
import { isBytes, readSource, toPath } from "../../io/files.ts";
import { free } from "../../io/free.ts";
import { type Input, type InputFile, openInput } from "../../io/input-file.ts";
import { limitError, limits } from "../../limits.ts";
import type { PageLayout } from "../../page/page-layout.ts";
import { definedOf } from "../../paginate/flow/look.ts";
import { checkDocumentStyle } from "../../paginate/flow/theme.ts";
import { laidOut, paintSheet, type SourcePage } from "../../paginate/sheet.ts";
import { isCutOffAt } from "../../paint/bounds.ts";
import { PageRecorder } from "../../paint/device.ts";
import type { Painter } from "../../paint/painter.ts";
import { type Picture, pictureOf } from "../../paint/picture.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { abortUnusedStream } from "../../print/destinations/local.ts";
import { HeldPages } from "../../print/held-pages.ts";
import type { PrintResult } from "../../print/job.ts";
import { PRINTER_OPTION_NAMES } from "../../print/options.ts";
import { ownedContent } from "../../print/page.ts";
import { PageRange } from "../../print/page-range.ts";
import type { InputContext } from "../input.ts";
import { splitOptions } from "../print-files.ts";
import { printPages } from "../print-pages.ts";
import { columnsOf } from "./fields.ts";
import type { LabelSetter } from "./fit.ts";
import type { LabelData, LabelRow, PrintLabelsOptions } from "./options.ts";
import { type NumberedRow, rowsOfFile, rowsOfList, textOf } from "./rows.ts";
import { placesOn, type Stock, stockOf } from "./stock.ts";
import { Template } from "./template.ts";

const OWN_KEYS = [
  "template",
  "templateFile",
  "stock",
  "start",
  "count",
  "offset",
  "outlines",
  "padding",
  "align",
  "folder",
];
const INPUT_KEYS = ["font", "fontSize", "documentStyle", "encoding", "delimiter", "sheet"];
const PADDING = 2.5 * POINTS_PER_UNIT.mm;
/** Of a label's shorter side. */
const MOST_PADDING = 0.07;
const OUTLINE = { stroke: { color: "#808080", width: 0.5 } };
/** In points. */
const STRAY = 0.5;

export async function runLabels(data: LabelData, options: PrintLabelsOptions): Promise<PrintResult> {
  checkOptions(options);
  const stock = stockOf(options);
  const others = Object.fromEntries(Object.entries(options).filter(([name]) => !OWN_KEYS.includes(name)));
  const [printing, reading] = splitOptions("printLabels", others);
  const { count, templateFile } = options;
  const templatePath = templateFile === undefined ? undefined : toPath(templateFile);
  const folder = options.folder ?? (templatePath && dirname(templatePath));
  let file: InputFile | undefined;
  try {
    const text = templatePath === undefined ? options.template : await readTemplate(templatePath);
    const template = typeof text === "string" ? new Template(text) : undefined;
    const columns = [...template?.fields.flatMap(columnsOf) ?? [], ...typeof count === "string" ? [count] : []];
    file = isFile(data) ? await openInput(data, printing.signal) : undefined;
    const title = file?.path && basename(file.path);
    return await printPages({ title, ...printing, ...definedOf({ pageSize: stock.pageSize }) }, reading, {
      paths: [file?.path, templatePath].filter((path) => path !== undefined),
      read(context) {
        const rows = file
          ? rowsOfFile(file, { wanted: columns, mayUseAny: !template }, context)
          : rowsOfList(data as Iterable<LabelRow>, columns);
        const pages = new LabelRun({ ...options, folder }, stock, context).pages(rows, template);
        return printing.dryRun ? pages : allOrNone(pages, new PageRange(printing.pages).last, context.signal);
      },
    });
  } catch (error) {
    abortUnusedStream(printing, error);
    throw error;
  } finally {
    await file?.close();
  }
}

async function readTemplate(path: string): Promise<string> {
  const text = decodeText(await readSource(path, "template"));
  if (text.trim() === "") throw new InputError("empty-input", `The template ${show(path)} is empty. Write one in it.`);
  return text;
}

/** Gives no page until all are made, so that a bad row stops the job before any label has left. */
async function* allOrNone(
  pages: AsyncIterable<SourcePage>,
  lastPage: number,
  signal: AbortSignal,
): AsyncGenerator<SourcePage> {
  const held = new HeldPages<PageLayout>();
  try {
    for await (const { picture } of pages) {
      await held.add(ownedContent(recordingOf(picture)), picture.layout!);
      await breathe();
      signal.throwIfAborted();
      if (held.length >= lastPage) break;
    }
    for await (const [content, layout] of held.take()) {
      yield { kind: "laid-out", picture: pictureOf({ recording: content.value, layout }), area: layout.fullRect() };
    }
  } finally {
    await held.close();
  }
}

function checkOptions(options: PrintLabelsOptions): void {
  checkKeys("printLabels", options, [...OWN_KEYS, ...INPUT_KEYS, ...PRINTER_OPTION_NAMES]);
  const { template, count = 1, offset = {}, outlines = false, padding = 0, align = "left", documentStyle = {} } =
    options;
  if (options.templateFile !== undefined) {
    if (template !== undefined) throw optionError("template", template, "either it or templateFile");
  } else if (typeof template !== "function" && (typeof template !== "string" || template.trim() === "")) {
    throw optionError("template", template, 'Markdown such as "**{name}**", or a function that paints');
  }
  if (typeof count !== "string" && typeof count !== "function") checkInteger("count", count, 0, limits.copies);
  checkKeys("offset", offset, ["x", "y"]);
  checkBoolean("outlines", outlines);
  if (toPoints(padding) < 0) throw optionError("padding", padding, "a length of 0 or more");
  checkChoice("align", align, ["left", "center", "right"]);
  checkDocumentStyle(documentStyle);
}

/** A stream of bytes is told from one of rows by its kind. */
function isFile(data: LabelData): data is Input {
  if (typeof data === "string" || data instanceof URL || isBytes(data as Uint8Array)) return true;
  if (!(Symbol.iterator in Object(data) || Symbol.asyncIterator in Object(data))) {
    throw optionError("The data", data, "a CSV or XLSX file, or a list of rows");
  }
  return data instanceof ReadableStream || (data as { readableObjectMode?: boolean }).readableObjectMode === false;
}

class LabelRun {
  readonly #layout: PageLayout;
  readonly #places: readonly Rect[];
  /** Inside a label's padding, from its corner. */
  readonly #room: Rect;

  constructor(private readonly options: PrintLabelsOptions, { grid }: Stock, private readonly context: InputContext) {
    this.#layout = context.layout(context.layout().pageSize.isRoll ? {} : { margins: 0 });
    const { isRoll } = this.#layout.pageSize;
    this.#places = grid ? placesOn(this.#layout, grid) : [this.#layout.paintRect()];
    const { width, height } = this.#places[0];
    const usual = isRoll && !grid ? 0 : Math.min(PADDING, MOST_PADDING * Math.min(width, height));
    this.#room = inflate({ x: 0, y: 0, width, height }, -toPoints(options.padding ?? usual));
    if (Math.min(this.#room.width, this.#room.height) <= 0) {
      throw optionError("padding", options.padding, "less than half of the label's shorter side");
    }
  }

  async *pages(rows: AsyncIterable<NumberedRow>, template: Template | undefined): AsyncGenerator<SourcePage> {
    const start = checkInteger("start", this.options.start ?? 1, 1, this.#places.length);
    const setter = template && await this.#setterFor(template);
    const labels = new Array<Picture | undefined>(start - 1).fill(undefined);
    // Those whose last copy has its place. A page copies their commands, which the collector would be slow to free.
    const spent: Picture[] = [];
    let total = 0;
    for await (const row of rows) {
      await breathe();
      this.context.signal.throwIfAborted();
      const count = this.#countOf(row);
      const label = count > 0 ? await this.#labelOf(row, setter) : undefined;
      for (let made = 0; made < count; made++, total++) {
        if (labels.push(label) < this.#places.length) continue;
        yield await this.#pageOf(labels.splice(0));
        for (const picture of spent.splice(0)) free(recordingOf(picture).words);
      }
      if (label) spent.push(label);
    }
    if (total === 0) throw new OutputError("no-pages", "There are no rows to make labels of. Check the data.");
    if (labels.length > 0) yield await this.#pageOf(labels);
  }

  async #setterFor(template: Template): Promise<LabelSetter> {
    const { documentStyle, font, fontSize: size, align, folder, language } = this.options;
    const { resolution, signal, warn, onRead } = this.context;
    const style = { ...documentStyle, ...definedOf({ font, size, align, language }) };
    const { LabelSetter } = await import("./fit.ts" as string) as typeof import("./fit.ts");
    await template.load({ style, resolution, signal, warn, onRead, folder: folder && resolve(toPath(folder)) });
    return new LabelSetter({ template, style, room: this.#room, isRoll: this.#layout.pageSize.isRoll, warn });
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
    if (checked > limits.copies) throw limitError("copies", `Row ${row.number} asks for ${checked} labels`);
    return checked;
  }

  async #labelOf(row: NumberedRow, setter: LabelSetter | undefined): Promise<Picture> {
    const { template } = this.options;
    const { width, height } = this.#room;
    const page = new PageRecorder(this.#room);
    try {
      if (typeof template === "function") await template(page.painter, row.values, { width, height, row: row.number });
      else setter!.paint(page.painter, row);
    } catch (cause) {
      if (!(cause instanceof ArgumentError && cause.code === "invalid-barcode")) throw cause;
      throw new ArgumentError(cause.code, `Row ${row.number}: ${cause.message}`, { cause });
    }
    const recording = page.finish();
    const edge = inflate({ ...this.#places[0], x: 0, y: 0 }, STRAY);
    if (isCutOffAt(recording, edge)) {
      const message = `Row ${row.number} does not fit its label: some of its text or a barcode lies outside. ` +
        "Shorten it, or take a larger label.";
      throw new OutputError("does-not-fit", message);
    }
    return pictureOf({ recording });
  }

  async #pageOf(labels: readonly (Picture | undefined)[]): Promise<SourcePage> {
    const { offset: { x = 0, y = 0 } = {}, outlines } = this.options;
    const paint = (painter: Painter): void => {
      painter.translate(toPoints(x), toPoints(y));
      for (const [at, place] of this.#places.entries()) {
        const label = labels[at];
        painter.save();
        painter.clipRect(place);
        if (label) painter.drawPicture(place, label);
        painter.restore();
        if (outlines && !this.#layout.pageSize.isRoll) painter.drawRect(place, OUTLINE);
      }
    };
    return laidOut(await paintSheet(this.#layout, paint));
  }
}
