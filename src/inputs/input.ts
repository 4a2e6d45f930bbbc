// What the readers of input files share.
import { checkBoolean, checkChoice, checkPositive, checkText } from "../check.ts";
import type { Warning } from "../errors.ts";
import type { Rect } from "../geometry/rect.ts";
import type { InputFile } from "../io/input-file.ts";
import type { PageLayout } from "../page/page-layout.ts";
import type { Resolution } from "../page/resolution.ts";
import { type Fit, FITS } from "../paginate/place.ts";
import type { Picture } from "../paint/picture.ts";
import type { PageOptions } from "../print/options.ts";
import type { Font } from "../text/font.ts";
import { settleStyle } from "../text/style.ts";

/** How input files are read and placed. */
export interface InputOptions {
  /** How an image or a page is sized to the paper. The default is "contain" for an image, and "shrink" for a page. */
  readonly fit?: Fit;
  /** Makes each page the size of its image, with no margins. */
  readonly sizeToImage?: boolean;
  /** The font of text. The default is DejaVu Sans Mono. */
  readonly font?: Font | readonly Font[];
  /** The size of text, in points. The default is 10. */
  readonly fontSize?: number;
  /** The encoding of text, such as "shift_jis". By default, UTF-8, UTF-16 and Windows-1252 are told apart. */
  readonly encoding?: string;
}

export const INPUT_CHECKS: Readonly<Record<keyof InputOptions, (name: string, value: never) => unknown>> = {
  fit: (name, value) => checkChoice(name, value, FITS),
  sizeToImage: checkBoolean,
  font: (_, font) => settleStyle({ font }),
  fontSize: checkPositive,
  encoding: checkText,
};

/** What a reader knows of the job. */
export interface InputContext {
  readonly options: InputOptions;
  /** What the caller asked of the pages, without defaults. */
  readonly wishes: PageOptions;
  /** Whether the paper is decided, by the caller or by a printer. If not, a page may keep its own size. */
  readonly hasPaper: boolean;
  readonly resolution: Resolution;
  /** The job's layout, with `defaults` for what the caller left open. */
  layout(defaults?: PageOptions): PageLayout;
  warn(warning: Warning): void;
}

/**
 * One page of an input.
 * - `laid-out`: text that was flowed into the job's own layout, which the picture has.
 * - `page`: a page with a size and margins of its own.
 * - `art`: an image or a drawing, which goes inside the job's margins.
 */
export interface InputPage {
  readonly kind: "laid-out" | "page" | "art";
  readonly picture: Picture;
  /** The part of the picture that is the page, at its actual size. */
  readonly area: Rect;
}

export type InputReader = (file: InputFile, context: InputContext) => AsyncIterable<InputPage>;

export function laidOut(picture: Picture): InputPage {
  return { kind: "laid-out", picture, area: picture.layout!.fullRect() };
}
