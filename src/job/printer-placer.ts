// Gives a document the pages of a Printer. What the job says of its pages wins over `@page`.
import { toPoints } from "../base/geometry/length.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import { Picture } from "../devices/picture.ts";
import { type Paper, paperOf } from "../layout/pages/flow.ts";
import type { PageOptions } from "../options/printer.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { pageRulesWarning } from "../read/document/markup.ts";
import type { Placement, Placer } from "../read/document/set.ts";
import type { FlowDocument } from "./draw-document.ts";
import { openPageOf, type Printer } from "./printer.ts";

export class PrinterPlacer implements Placer {
  /** How far from the left margin the document stands. */
  left = 0;
  readonly #base: PageLayout;
  #followsRules = true;
  #placement: Placement | undefined;

  constructor(
    private readonly printer: Printer,
    private readonly document: FlowDocument,
    private readonly columns: number,
  ) {
    this.#base = printer.layout;
  }

  /** It is asked again if the document moves to a worker thread. */
  readonly place = async (options: PageOptions | undefined): Promise<Placement> => {
    if (this.#placement) return this.#placement;
    const { printer, document, columns } = this;
    const { painter, options: { language, defaultLanguage, header, footer } } = printer;
    await this.open(options, true);
    const origin = painter.transform.mapPoint({ x: 0, y: toPoints(document.top ?? 0) });
    const { width, height } = painter.bounds;
    const top = Math.max(0, origin.y, document.top === undefined ? openPageOf(printer).page.bottom : 0);
    this.left = Math.max(0, Math.min(origin.x, width / 2));
    this.#placement = {
      ...await this.paperFor(options),
      top: Math.min(top, height),
      firstNumber: printer.pageNumber,
      columns,
      isRoll: printer.layout.pageSize.isRoll,
      taken: [...header === undefined ? [] : ["top"] as const, ...footer === undefined ? [] : ["bottom"] as const],
      language,
      defaultLanguage,
    };
    return this.#placement;
  };

  readonly paperFor = (options: PageOptions | undefined): Promise<Paper> => {
    const { size, margins } = paperOf(this.#layoutOf(options));
    return Promise.resolve({
      size: { ...size, width: size.width - this.left },
      margins: { ...margins, left: margins.left + this.left },
    });
  };

  /** Opens the page for one of the document's. The first takes the open page, which can change only while it is blank. */
  async open(options: PageOptions | undefined, isFirst: boolean): Promise<void> {
    const { printer } = this;
    const wanted = this.#layoutOf(options);
    const { pageSize, orientation, margins } = wanted;
    const isSame = wanted.isEquivalentTo(printer.layout);
    if (!isFirst) await printer.newPage(isSame ? {} : { pageSize, orientation, margins });
    else if (isSame) return;
    else if (openPageOf(printer).isBlank) await printer.addPage(new Picture(wanted));
    else if (!this.#placement) {
      this.#followsRules = false;
      recorderOf(printer.painter).warn(pageRulesWarning("it does not start on a blank page"));
    }
  }

  #layoutOf(wanted: PageOptions | undefined): PageLayout {
    const { options } = this.printer;
    const open = Object.entries(wanted ?? {}).filter(([name]) =>
      options[name as "margins"] === undefined && (name !== "pageSize" || options.printer === undefined)
    );
    return open.length > 0 && this.#followsRules ? this.#base.with(Object.fromEntries(open)) : this.#base;
  }
}
