// Adds to finished pages what goes under and over them. From the first page that needs the count of pages, they wait.
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { wallClock } from "../../base/clock.ts";
import type { Owned } from "../../base/owned.ts";
import { unlessAborted } from "../../host/streams.ts";
import type { Margins } from "../../base/page/margins.ts";
import { PageRecorder } from "../../paint/device.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { ARTIFACT, UNTAGGED } from "../../record/marks.ts";
import type { Recording } from "../../record/recording.ts";
import { appendTransformed } from "../reach.ts";
import { HeldPages } from "../../record/held-pages.ts";
import type { PageRange } from "../../options/page-range.ts";
import type { JobPlan } from "../../job/plan.ts";
import { Clearer } from "./clearance.ts";
import type { MarginLine } from "./lines.ts";
import { hasFurniture, type PageInfo } from "../../options/decorations.ts";

export interface Paper {
  /** Where it lies in the recording. */
  readonly area: Rect;
  readonly margins: Margins;
  readonly minimumMargins: Margins;
}

/** A page as a fitting sees it. Its `pages` is known only to one that counts them. */
export interface BarePage extends PageInfo, Paper {
  readonly recording: Recording;
  readonly language?: string;
}

export interface Fitting {
  readonly countsPages: boolean;
  readonly isUnder?: boolean;
  /** The painter's origin is the paper's corner. */
  paint?(painter: Painter, page: BarePage): unknown;
  /** A line for the margin, which is kept off the page's ink. */
  lineOn?(page: BarePage): MarginLine | undefined;
}

/** What a dresser knows of the job. */
export interface DressSetting {
  readonly title?: string;
  /** Of the lines and the watermark. */
  readonly language?: string;
  /** Whether a page must not shrink to make room for a line. */
  readonly keepsSize?: boolean;
  /** The pages that will be printed. The others only count. */
  readonly range?: PageRange;
  readonly signal?: AbortSignal;
}

export interface Undressed extends Paper {
  /** From 1. */
  readonly number: number;
  /** The name of the input that it is from. */
  readonly file?: string;
  /** Those of this page alone. */
  readonly fittings?: readonly Fitting[];
}

export class Dresser<Page extends Undressed> {
  readonly #held = new HeldPages<Page>();
  readonly #date = today();
  readonly #clearer: Clearer;

  constructor(private readonly fittings: readonly Fitting[], private readonly setting: DressSetting) {
    this.#clearer = new Clearer(setting.keepsSize ?? false, setting.signal);
  }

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
    this.#clearer.close();
    return this.#held.close();
  }

  #fittingsOf({ fittings = [] }: Page): Fitting[] {
    return [...fittings, ...this.fittings];
  }

  async #dress(content: Owned<Recording>, page: Page, pages: number): Promise<Recording> {
    const { title = "", language, range, signal } = this.setting;
    const { area, margins, minimumMargins, number, file = "" } = page;
    const { width, height } = area;
    const info = { page: number, pages, title, file, date: this.#date, width, height, margins };
    const bare = { ...info, area, minimumMargins, language, recording: content.value };
    const fittings = this.#fittingsOf(page);
    const lines = range?.includes(number) === false ? [] : fittings.flatMap((fitting) => fitting.lineOn?.(bare) ?? []);
    const layer = (isUnder: boolean): Layer =>
      fittings.filter((fitting) => fitting.paint && isUnder === (fitting.isUnder ?? false)).map(
        (fitting) => (painter) => unlessAborted(Promise.resolve(fitting.paint!(painter, bare)), signal),
      );
    let dressed: Recording;
    if (lines.length === 0) dressed = await stack(area, layer(true), content.value, layer(false));
    else {
      // A letterhead's ink counts as the page's.
      const recording = layer(true).length > 0 ? await stack(area, layer(true), content.value, []) : content.value;
      const { tops, transform } = await this.#clearer.clear({ ...bare, recording }, lines);
      const margin = lines.map((line, index) => (painter: Painter) => line.paint(painter, tops[index]));
      // What lies over the page stays in register with it.
      const over = layer(false).map((paint) => (painter: Painter) => {
        painter.transform = transform;
        return paint(painter);
      });
      dressed = await stack(area, [], recording, [...margin, ...over], transform);
    }
    content.release();
    return dressed;
  }
}

/** Each paints from the paper's corner. */
type Layer = readonly ((painter: Painter) => unknown)[];

/** `transform` is for the page alone. */
async function stack(
  area: Rect,
  under: Layer,
  page: Recording,
  over: Layer,
  transform = Transform.identity,
): Promise<Recording> {
  const sheet = new PageRecorder(area);
  const { painter } = sheet;
  const paint = async (layer: Layer): Promise<void> => {
    if (layer.length === 0) return;
    recorderOf(painter).tag(ARTIFACT);
    for (const paintOne of layer) {
      painter.save();
      await paintOne(painter);
      painter.restore();
    }
    recorderOf(painter).tag(UNTAGGED);
  };
  await paint(under);
  const recorder = recorderOf(painter);
  const fromCorner = Transform.identity.translate(area.x, area.y).multiply(transform).translate(-area.x, -area.y);
  await appendTransformed(recorder, page, fromCorner);
  for (const warning of page.warnings) recorder.warn(warning);
  await paint(over);
  return sheet.finish();
}

function today(): string {
  return wallClock().toISOString().slice(0, 10);
}

/** @throws {InputError} If a file that an option names cannot be read. */
export async function fittingsFor(
  { options, files }: JobPlan,
  signal: AbortSignal,
  password?: string,
): Promise<Fitting[]> {
  if (!hasFurniture(options)) return [];
  const { loadFittings } = await import("./decorations.ts");
  return await loadFittings(options, { signal, password, onRead: (path) => files.add(path) });
}
