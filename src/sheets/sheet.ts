// What the ways of putting pages onto sheets share.
import type { Warning } from "../base/errors.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { Painter } from "../paint/painter.ts";
import { Picture, pictureOf } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import type { PageOptions } from "../options/printer.ts";
import { cutToContent } from "./roll.ts";
import type { Content } from "./fit.ts";
import type { Recording } from "../record/recording.ts";
import type { PageBoxes } from "../record/page-content.ts";

/** The side of a book's spine. */
export type Binding = "left" | "right";

/**
 * One page of an input.
 * - `laid-out`: text that was flowed into the job's own layout, which the picture has.
 * - `page`: a page with a size and margins of its own.
 * - `art`: an image or a drawing, which goes inside the job's margins.
 */
export interface SourcePage extends Content {
  readonly kind: "laid-out" | "page" | "art";
  /** Pages of different parts, such as files, do not share a sheet of a two-sided job. */
  readonly part?: number;
  /** The name of the input that it is from. */
  readonly file?: string;
  /** The side at which its document says that it is bound. */
  readonly binding?: Binding;
  /** Where it says that it is trimmed. */
  readonly boxes?: PageBoxes;
  /** It was cropped to its ink, and so has no white around it. */
  readonly isInk?: boolean;
  /** The caller has said which way up it goes. */
  readonly isTurned?: boolean;
}

/** What is known of the job that the pages are for. */
export interface SheetSetting {
  /** The page options that the caller requested, without defaults. */
  readonly requested: PageOptions;
  /** Whether the paper is decided, by the caller or by a printer. If not, a page may keep its own size. */
  readonly hasPaper: boolean;
  /** The paper is only the format's guess, which a page of a label's size overrules. */
  readonly guessesPaper?: boolean;
  readonly signal?: AbortSignal;
  readonly resolution: Resolution;
  /** As the caller gave them. The bleed is in points. */
  readonly bleed?: number;
  readonly marks?: boolean;
  /** The job's layout, with `defaults` for what the caller left open. */
  layout(defaults?: PageOptions): PageLayout;
  warn(warning: Warning): void;
  /** A page with the commands of its PDFs in it, for a look at its ink. */
  commandsOf(recording: Recording): Promise<Recording>;
}

export function isTrimmed({ bleed, marks }: SheetSetting): boolean {
  return bleed !== undefined || marks === true;
}

/** On a roll, the page ends where its content does. `source` is the first of the pages that the sheet shows. */
export function laidOut(given: Picture, source?: SourcePage): SourcePage {
  const recording = recordingOf(given);
  const layout = cutToContent(given.layout!, recording);
  const picture = layout === given.layout ? given : pictureOf({ recording, layout });
  return { kind: "laid-out", part: source?.part, file: source?.file, picture, area: picture.layout!.fullRect() };
}

/** The painter's origin is the paper's corner. */
export async function paintSheet(
  layout: PageLayout,
  paint: (painter: Painter) => void | Promise<void>,
): Promise<Picture> {
  const sheet = new Picture(layout);
  const { x, y } = layout.paintRect();
  await sheet.print((painter) => {
    painter.translate(-x, -y);
    return paint(painter);
  });
  return sheet;
}

/** The job's paper both ways round, or just the way that the caller chose. */
export function bothWays(setting: SheetSetting, defaults: PageOptions): PageLayout[] {
  return (["portrait", "landscape"] as const).map((orientation) => setting.layout({ ...defaults, orientation }));
}

/** A page has its own margins, so it gets only those that the printer forces or the caller gave. */
export function roomFor({ kind }: SourcePage, layout: PageLayout, { requested }: SheetSetting): Rect {
  const isBare = kind !== "art" && requested.margins === undefined;
  return (isBare ? layout.with({ margins: layout.minimumMargins }) : layout).paintRect();
}

/** The first of the choices with the best score. A later one must be clearly better, not just by rounding. */
export function best<T>(choices: readonly T[], score: (choice: T) => number): T {
  return choices.reduce((leader, choice) => score(choice) > score(leader) * 1.001 ? choice : leader);
}
