// Sets a template for one row, as large as fits its label.
import { OutputError, show, type Warning } from "../../base/errors.ts";
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { Block, DocumentStyle } from "../../layout/blocks/blocks.ts";
import { computeTextStyle } from "../../layout/blocks/block-style.ts";
import { rootScope } from "../../layout/blocks/boxes.ts";
import { holderOf } from "../../layout/blocks/cells.ts";
import { type BuildContext, newContext, type Scope } from "../../layout/blocks/scope.ts";
import { BLOCK } from "../../layout/box/block.ts";
import type { Fragment } from "../../layout/box/fragment.ts";
import { layOutOnce } from "../../layout/box/layout.ts";
import type { TextStyle } from "../../layout/box/style.ts";
import { paintFragment } from "../../layout/painting/stacking.ts";
import { TaggedPainter } from "../../layout/tagged-painter.ts";
import { BASE_TEXT, baseOf, DEFAULT_THEME, type Theme, themeWith } from "../../layout/blocks/theme.ts";
import { CAPTION_LINE, CAPTION_SIZE, minSizeOf } from "../../paint/barcode/draw.ts";
import { encodeBarcode } from "../../paint/barcode/encode.ts";
import { SYMBOLOGIES } from "../../paint/barcode/types.ts";
import type { Painter } from "../../paint/painter.ts";
import { type BarcodeField, columnsOf } from "./fields.ts";
import { type NumberedRow, textOf } from "./rows.ts";
import type { Align, Template } from "./template.ts";

const MM = POINTS_PER_UNIT.mm;
const SMALLEST_TEXT = 5;
/** A message's label is read from further off. */
const LARGE_LABEL = 85 * MM;
/** Each try is at least this much smaller than the last. */
const STEP = 0.93;
/** Larger barcodes scan no better. */
const LARGEST = { side: 45 * MM, bars: 25 * MM, module: 0.52 * MM };
/** GS1 wants the bars on a carton this high. */
const CARTON_BARS = 32 * MM;
const ROUNDING = 0.01;
/** In points. */
const ENDLESS = 1e7;
const TIGHT = { top: "0.15em", bottom: "0.15em" };

/** A label has no room to spare, and a thermal printer no colours. */
const LABEL_STYLE: DocumentStyle = {
  paragraph: { margin: { bottom: "0.5em" } },
  heading: { margin: TIGHT, lineHeight: 1.1 },
  rule: { margin: { top: "0.4em", bottom: "0.4em" }, border: { top: { color: "black", width: 1 } } },
  figure: { margin: TIGHT },
  table: { size: "1em", margin: TIGHT },
  cells: {
    width: "100%",
    borders: false,
    style: { padding: { top: 0, right: 2, bottom: 0, left: 2 }, verticalAlign: "middle" },
  },
};

export interface Setting {
  readonly template: Template;
  readonly style: DocumentStyle;
  /** Inside the padding. It sets the size of the text, though a label at a sheet's edge may have less. */
  readonly room: Size;
  /** A label on a roll is as long as its content, which starts at its top. */
  readonly isRoll: boolean;
  warn(warning: Warning): void;
}

export class LabelSetter {
  readonly #theme: Theme;
  readonly #text: TextStyle;
  readonly #context: BuildContext;
  readonly #scope: Scope;
  /** Of the last try. */
  readonly #warnings: Warning[] = [];

  constructor(private readonly setting: Setting) {
    this.#theme = themeWith(themeWith(DEFAULT_THEME, LABEL_STYLE), setting.style);
    const { room: { width, height }, isRoll } = setting;
    const size = !isRoll && Math.min(width, height) > LARGE_LABEL ? 14 : 10;
    this.#text = computeTextStyle(baseOf(setting.style), { ...BASE_TEXT, size, lineHeight: 1.2 });
    this.#context = newContext("", (warning) => this.#warnings.push(warning));
    this.#scope = { ...rootScope(this.#context, this.#theme, this.#text), isNested: true };
  }

  /** @throws {OutputError} If the row does not fit, even with the smallest text. */
  async paint(painter: Painter, row: NumberedRow, room: Size): Promise<void> {
    const { isRoll, warn } = this.setting;
    const min = Math.min(1, SMALLEST_TEXT / this.#text.size);
    for (let scale = 1;;) {
      this.#warnings.length = 0;
      const { fragment, excess } = await this.#set(row, room, scale);
      const { height } = fragment;
      const isTooTall = height > room.height + ROUNDING;
      const isTooWide = this.#warnings.some(({ code }) => code === "shrunk-table");
      if ((isTooTall || isTooWide || excess > 1) && scale > min) {
        // Text takes room by the square of its size, at most.
        scale = Math.max(min, scale * Math.min(STEP, Math.sqrt(room.height / height), 1 / excess));
        continue;
      }
      if (isTooTall || isTooWide) {
        const why = isTooTall ? `it is ${Math.ceil((height - room.height) / MM)} mm too tall` : "its table is too wide";
        const message = `Row ${row.number} does not fit its label, even with the smallest text: ${why}. ` +
          "Shorten it, or take less padding or a larger label.";
        throw new OutputError("does-not-fit", message);
      }
      for (const warning of this.#warnings) warn(warning);
      return paintFragment(
        new TaggedPainter(painter),
        fragment,
        0,
        isRoll ? 0 : Math.max(0, (room.height - height) / 2),
      );
    }
  }

  /** `excess` is how many times too wide its longest word, or its narrowest table, is. */
  async #set(row: NumberedRow, room: Size, scale: number): Promise<{ fragment: Fragment; excess: number }> {
    const { template } = this.setting;
    const text = scale === 1 ? this.#text : { ...this.#text, size: this.#text.size * scale };
    const boxes = template.fill({ ...this.#scope, text }, {
      textOf: ({ column }) => textOf(row, column),
      barcodeOf: (field, align) => this.#barcodeOf(field, row, { room, scale, align }),
      imageSizeOf(size): Size {
        const share = scale * Math.min(1, room.width / size.width, room.height / size.height);
        return { width: size.width * share, height: size.height * share };
      },
    });
    for (const open of this.#context.opening.splice(0)) await open();
    const holder = holderOf(text, boxes);
    const excess = Math.max(1, (BLOCK.measure(holder, NaN).min - ROUNDING) / room.width);
    // A box without end keeps a barcode from shrinking below what scans.
    return {
      fragment: layOutOnce(holder, { width: room.width, height: NaN, ceiling: ENDLESS }, room.width, "own"),
      excess,
    };
  }

  /** The barcodes share the height that the lines of text leave. */
  #barcodeOf(
    field: BarcodeField,
    row: NumberedRow,
    { room, scale, align }: { room: Size; scale: number; align?: Align },
  ): Block | undefined {
    const { template, warn } = this.setting;
    const { type, parts } = field;
    const columns = columnsOf(field);
    if (columns.length > 0 && columns.every((column) => textOf(row, column) === "")) {
      const message = `Row ${row.number} has nothing in the column ${show(columns[0])}, so it has no barcode.`;
      return void warn({ code: "label-data", message });
    }
    const text = parts.map((part) => typeof part === "string" ? part : textOf(row, part.column)).join("");
    const encoded = encodeBarcode(type, text);
    const min = minSizeOf(encoded);
    const em = this.#text.size * scale;
    const isInCell = align !== undefined;
    const left = room.height -
      (isInCell
        ? 0
        : template.textLines * em * (typeof this.#text.lineHeight === "number" ? this.#text.lineHeight : 1));
    const share = scale * (left / template.fields.filter((other) => "type" in other).length - 0.4 * em);
    const widest = isInCell ? room.width / 2 : room.width - 2 * ROUNDING;
    const size = Math.min(CAPTION_SIZE, em);
    const isLinear = encoded.rows === 0;
    const growth = isLinear
      ? Math.min(widest, encoded.columns * LARGEST.module, SYMBOLOGIES[type].maxWidth ?? Infinity) / min.width
      : Math.min(widest / min.width, Math.min(share, LARGEST.side) / min.height);
    const width = Math.min(room.width, min.width * Math.max(1, growth));
    const tallest = type === "itf14" || type === "gs1-128" ? CARTON_BARS + size * CAPTION_LINE : LARGEST.bars;
    const height = isLinear
      ? Math.max(min.height + size * CAPTION_LINE, Math.min(share, tallest))
      : min.height * Math.max(1, growth);
    const barcode = { type, text, showText: isLinear, textStyle: { font: this.#text.font, size } };
    const paint = (painter: Painter): void => {
      // One that the label would cut could not be scanned.
      painter.drawBarcode({ x: 0, y: 0, width, height: Math.min(height, room.height) }, barcode);
    };
    const place = align ?? (this.#text.align === "center" || this.#text.align === "right" ? this.#text.align : "left");
    return { type: "drawing", width, height, paint, style: { place } };
  }
}
