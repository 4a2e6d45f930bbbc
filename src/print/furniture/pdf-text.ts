// Lets a header or a footer see the text of a PDF's pages, which are otherwise read only later, or never.
import { RasterQueue } from "../../raster/queue.ts";
import { hasPdfPages, type Recording } from "../../record/recording.ts";

/** Reading them all would take longer than most jobs do, and a PDF's own running lines are on nearly every page. */
const MOST_PAGES = 5;

export class PdfText {
  #pagesLeft = MOST_PAGES;
  #last: { readonly id: number; readonly read: Promise<Recording> } | undefined;

  constructor(private readonly signal: AbortSignal) {}

  /** The page with the commands of its PDFs in it, or else the page as it is. */
  reveal(page: Recording): Recording | Promise<Recording> {
    if (this.#last?.id === page.id) return this.#last.read;
    this.#last = undefined;
    if (this.#pagesLeft === 0 || !hasPdfPages(page)) return page;
    this.#pagesLeft--;
    this.#last = { id: page.id, read: this.#read(page) };
    return this.#last.read;
  }

  async #read(page: Recording): Promise<Recording> {
    const queue = new RasterQueue(1);
    queue.signal = this.signal;
    try {
      return (await queue.expand(page, true)).recording;
    } catch {
      // A page that cannot be read may still be copied. Where it cannot, the job says so itself.
      return page;
    } finally {
      queue.close();
    }
  }
}
