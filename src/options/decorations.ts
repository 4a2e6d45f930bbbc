// What a job puts on each of its pages, as callers give it.
import { checkText, optionError } from "../base/check.ts";
import type { Size } from "../base/geometry/rect.ts";
import { Image } from "../image/image.ts";
import { isBytes, type Source } from "../host/files.ts";
import type { Margins } from "../base/page/margins.ts";
import type { Painter } from "../paint/painter.ts";
import { Picture } from "../devices/picture.ts";
import { partsOf, type RunningText } from "./running-text.ts";

/** A page of a job, as the callbacks of its header, footer, underlay and overlay see it. The size is its paper's. */
export interface PageInfo extends Size {
  /** Its number, from 1. */
  readonly page: number;
  /** How many pages the whole job has. */
  readonly pages: number;
  /** The job's title. It is empty if there is none. */
  readonly title: string;
  /** The name of the file that it is from. It is empty for a page that is painted. */
  readonly file: string;
  /** The day that the job began, such as "2025-03-31". */
  readonly date: string;
  /** Its margins, in points. */
  readonly margins: Margins;
}

/** A PDF, SVG, image or `.platen` file, a Picture, an Image, or a callback that paints from the paper's corner. */
export type PageArt = Source | Picture | Image | ((painter: Painter, page: PageInfo) => unknown);

/** What goes on each page of a job. With `{pages}` or a callback, the pages wait until the last is painted. */
export interface DecorationOptions {
  /** A line in the top margin, as "left|centre|right", with `{page}`, `{pages}`, `{title}`, `{file}` and `{date}`. */
  readonly header?: RunningText | ((page: PageInfo) => RunningText | undefined);
  /** The same in the bottom margin. */
  readonly footer?: RunningText | ((page: PageInfo) => RunningText | undefined);
  /** What lies under each page, such as a letterhead. Of a file of several pages, the last serves all the rest. */
  readonly underlay?: PageArt;
  /** What lies over each page, such as a stamp. */
  readonly overlay?: PageArt;
  /** Large, pale, slanted text over each page. */
  readonly watermark?: string;
}

function checkLine(name: string, value: DecorationOptions["header"]): void {
  if (typeof value !== "function") partsOf(name, value!);
}

function checkArt(name: string, value: unknown): void {
  const isFile = (typeof value === "string" && value !== "") || value instanceof URL || isBytes(value as Source);
  if (isFile || value instanceof Picture || value instanceof Image || typeof value === "function") return;
  throw optionError(name, value, "a PDF, SVG or image file, a Picture, an Image, or a function that paints");
}

export const DECORATION_CHECKS: Readonly<Record<keyof DecorationOptions, (name: string, value: never) => unknown>> = {
  header: checkLine,
  footer: checkLine,
  underlay: checkArt,
  overlay: checkArt,
  watermark: checkText,
};

export function hasDecorations(options: DecorationOptions): boolean {
  return Object.keys(DECORATION_CHECKS).some((name) => options[name as keyof DecorationOptions]);
}

export interface ArtLoading {
  readonly signal: AbortSignal;
  /** Opens a locked PDF. */
  readonly password?: string;
  /** Hears of each further file that the art reads. */
  onRead(path: string): void;
}

/** SVG is read by a later folder, which puts its loader here. */
export const artLoaders: {
  svg?: (
    source: Source,
    head: Uint8Array,
    signal: AbortSignal,
    onRead: ArtLoading["onRead"],
  ) => Promise<Picture | undefined>;
} = {};
