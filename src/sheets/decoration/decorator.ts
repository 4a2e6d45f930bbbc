// Adds to finished pages what goes under and over them. From the first page that needs the count of pages, they wait.
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { wallClock } from "../../base/clock.ts";
import type { Owned } from "../../base/owned.ts";
import { unlessAborted } from "../../base/abort.ts";
import type { Margins } from "../../base/page/margins.ts";
import { PageRecorder } from "../../paint/page-recorder.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { ARTIFACT, UNTAGGED } from "../../record/marks.ts";
import type { Recording } from "../../record/recording.ts";
import { appendTransformed } from "../reach.ts";
import { HeldPages } from "../../record/held-pages.ts";
import type { PageRange } from "../../options/page-range.ts";
import { clearanceOf } from "./clearance.ts";
import type { MarginLine } from "./lines.ts";
import type { PageInfo } from "../../options/decorations.ts";
import { ownedContent } from "../../record/page-content.ts";

export interface Paper {
  /** Where it lies in the recording. */
  readonly area: Rect;
  readonly margins: Margins;
  readonly minimumMargins: Margins;
}

/** A page as a decoration sees it. Its `pages` is known only to one that counts them. */
export interface BarePage extends PageInfo, Paper {
  readonly recording: Recording;
  readonly language?: string;
}

export interface Decoration {
  readonly countsPages: boolean;
  readonly isUnder?: boolean;
  /** The painter's origin is the paper's corner. */
  paint?(painter: Painter, page: BarePage): unknown;
  /** A line for the margin, which is kept off the page's ink. */
  lineOn?(page: BarePage): MarginLine | undefined;
}

/** What decorating must know of the job. */
export interface DecorationSetting {
  /** Those of every page. */
  readonly decorations: readonly Decoration[];
  readonly title?: string;
  /** Of the lines and the watermark. */
  readonly language?: string;
  /** Whether a page must not shrink to make room for a line. */
  readonly keepsSize?: boolean;
  /** The pages that will be printed. The others only count. */
  readonly range?: PageRange;
  readonly signal?: AbortSignal;
  /** It may be left out for pages that show no PDF. */
  commandsOf?(recording: Recording): Promise<Recording>;
}

export interface UndecoratedPage extends Paper {
  /** It is taken over. */
  readonly content: Owned<Recording>;
  /** From 1. */
  readonly number: number;
  /** The name of the input that it is from. */
  readonly file?: string;
  /** Those of this page alone. */
  readonly decorations?: readonly Decoration[];
}

/** Pages keep their order. One with nothing to add passes as it is, unless an earlier one waits. */
export async function* decorate<Page extends UndecoratedPage>(
  pages: AsyncIterable<Page>,
  setting: DecorationSetting,
): AsyncGenerator<Page> {
  const held = new HeldPages<Page>();
  const date = today();
  let count = 0;
  try {
    for await (const page of pages) {
      const decorations = decorationsOf(page, setting);
      count = page.number;
      if (held.length > 0 || decorations.some(({ countsPages }) => countsPages)) await held.add(page.content, page);
      else yield decorations.length === 0 ? page : await decorated(page, setting, { date, pages: NaN });
    }
    for await (const [content, page] of held.take()) {
      yield await decorated({ ...page, content }, setting, { date, pages: count });
    }
  } finally {
    await held.close();
  }
}

function decorationsOf({ decorations = [] }: UndecoratedPage, setting: DecorationSetting): Decoration[] {
  return [...decorations, ...setting.decorations];
}

async function decorated<Page extends UndecoratedPage>(
  page: Page,
  setting: DecorationSetting,
  job: Pick<PageInfo, "date" | "pages">,
): Promise<Page> {
  const { title = "", language, range, signal } = setting;
  const { content, area, margins, minimumMargins, number, file = "" } = page;
  const { width, height } = area;
  const info = { ...job, page: number, title, file, width, height, margins };
  const bare = { ...info, area, minimumMargins, language, recording: content.value };
  const decorations = decorationsOf(page, setting);
  const lines = range?.includes(number) === false
    ? []
    : decorations.flatMap((decoration) => decoration.lineOn?.(bare) ?? []);
  const layer = (isUnder: boolean): Layer =>
    decorations.filter((decoration) => decoration.paint && isUnder === (decoration.isUnder ?? false)).map(
      (decoration) => (painter) => unlessAborted(Promise.resolve(decoration.paint!(painter, bare)), signal),
    );
  let whole: Recording;
  if (lines.length === 0) whole = await stack(area, layer(true), content.value, layer(false));
  else {
    // A letterhead's ink counts as the page's.
    const recording = layer(true).length > 0 ? await stack(area, layer(true), content.value, []) : content.value;
    const { tops, transform } = await clearanceOf({ ...bare, recording }, lines, setting);
    const margin = lines.map((line, index) => (painter: Painter) => line.paint(painter, tops[index]));
    // What lies over the page stays in register with it.
    const over = layer(false).map((paint) => (painter: Painter) => {
      painter.transform = transform;
      return paint(painter);
    });
    whole = await stack(area, [], recording, [...margin, ...over], transform);
  }
  content.release();
  return { ...page, content: ownedContent(whole) };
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
