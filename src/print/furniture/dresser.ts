// Adds to finished pages what goes under and over them. From the first page that needs the count of pages, they wait.
import type { Rect } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import { wallClock } from "../../io/clock.ts";
import type { Owned } from "../../io/owned.ts";
import type { Margins } from "../../page/margins.ts";
import { PageRecorder } from "../../paint/device.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { ARTIFACT, UNTAGGED } from "../../record/marks.ts";
import { replay } from "../../record/reader.ts";
import type { Recording } from "../../record/recording.ts";
import { HeldPages } from "../held-pages.ts";
import { type FurnitureOptions, hasFurniture, type PageInfo } from "./options.ts";

export interface Paper {
  /** Where it lies in the recording. */
  readonly area: Rect;
  readonly margins: Margins;
  readonly minimumMargins: Margins;
}

/** A page as a fitting sees it. Its `pages` is known only to one that counts them. */
export interface BarePage extends PageInfo, Paper {
  readonly recording: Recording;
}

export interface Fitting {
  readonly countsPages: boolean;
  readonly isUnder?: boolean;
  /** The painter's origin is the paper's corner. */
  paint(painter: Painter, page: BarePage): unknown;
}

export interface Undressed extends Paper {
  /** From 1. */
  readonly number: number;
  /** Those of this page alone. */
  readonly fittings?: readonly Fitting[];
}

export class Dresser<Page extends Undressed> {
  readonly #held = new HeldPages<Page>();
  readonly #date = today();

  constructor(private readonly fittings: readonly Fitting[], private readonly title = "") {}

  /** Takes over the content, and gives a new recording at once, unless the page must wait. */
  async add(content: Owned<Recording>, page: Page): Promise<Recording | undefined> {
    const waits = this.#held.length > 0 || this.#fittingsOf(page).some(({ countsPages }) => countsPages);
    if (!waits) return await this.#dress(content, page, NaN);
    await this.#held.add(content, page);
  }

  /** Gives the pages that waited. */
  async *finish(pages: number): AsyncGenerator<[Recording, Page]> {
    for await (const [content, page] of this.#held.take()) yield [await this.#dress(content, page, pages), page];
  }

  close(): Promise<void> {
    return this.#held.close();
  }

  #fittingsOf({ fittings = [] }: Page): Fitting[] {
    return [...fittings, ...this.fittings];
  }

  async #dress(content: Owned<Recording>, page: Page, pages: number): Promise<Recording> {
    const recording = content.value;
    const fittings = this.#fittingsOf(page);
    const { area, margins, minimumMargins, number } = page;
    const { width, height } = area;
    const info = { page: number, pages, title: this.title, date: this.#date, width, height, margins };
    const sheet = new PageRecorder(area);
    const { painter } = sheet;
    const paint = async (chosen: readonly Fitting[]): Promise<void> => {
      if (chosen.length === 0) return;
      recorderOf(painter).tag(ARTIFACT);
      for (const fitting of chosen) {
        painter.save();
        await fitting.paint(painter, { ...info, area, minimumMargins, recording });
        painter.restore();
      }
      recorderOf(painter).tag(UNTAGGED);
    };
    await paint(fittings.filter(({ isUnder }) => isUnder));
    const recorder = recorderOf(painter);
    recorder.transform = Transform.identity;
    if (recording.hasCosmeticPens) replay(recording, recorder);
    else await recorder.appendInTurns(recording);
    for (const warning of recording.warnings) recorder.warn(warning);
    await paint(fittings.filter(({ isUnder }) => !isUnder));
    content.release();
    return sheet.finish();
  }
}

function today(): string {
  return wallClock().toISOString().slice(0, 10);
}

/** @throws {InputError} If a file that an option names cannot be read. */
export async function fittingsFor(options: FurnitureOptions, signal: AbortSignal): Promise<Fitting[]> {
  if (!hasFurniture(options)) return [];
  const { loadFittings } = await import("./fittings.ts" as string) as typeof import("./fittings.ts");
  return await loadFittings(options, signal);
}
