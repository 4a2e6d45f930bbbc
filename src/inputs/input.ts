// What the readers of input files share.
import { checkBoolean, checkPositive, checkText } from "../check.ts";
import type { Size } from "../geometry/rect.ts";
import type { InputFile } from "../io/input-file.ts";
import { PLACING_CHECKS, type PlacingOptions } from "../paginate/impose.ts";
import type { SourcePage, Stock } from "../paginate/sheet.ts";
import type { Font } from "../text/font.ts";
import { settleStyle } from "../text/style.ts";

/** How input files are read and placed. */
export interface InputOptions extends PlacingOptions {
  /** Opens a locked PDF. */
  readonly password?: string;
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
  ...PLACING_CHECKS,
  password(name, value) {
    if (typeof value !== "string") checkText(name, null);
  },
  sizeToImage: checkBoolean,
  font: (_, font) => settleStyle({ font }),
  fontSize: checkPositive,
  encoding: checkText,
};

/** What a reader knows of the job. */
export interface InputContext extends Stock {
  readonly options: InputOptions;
  /** Offers a PDF, with the sizes of its pages, to be sent as it is if nothing has to change. */
  offerOriginal?(bytes: Uint8Array, sizes: readonly Size[]): void;
}

export type InputReader = (file: InputFile, context: InputContext) => AsyncIterable<SourcePage>;
