// How colours become inks and tones become dots, as callers say it to a Printer, a Bitmap or `bands`.
import { checkChoice, checkNumber, optionError } from "../base/check.ts";
import { RENDERING_INTENTS, type RenderingIntent } from "../base/color/inks.ts";
import type { Resolution } from "../base/page/resolution.ts";
import { describeSource, isBytes, readSource, type Source } from "../host/files.ts";
import type { PressSetting } from "../image/press.ts";
import type { Halftone, Inking } from "../raster/page-data.ts";

/** How colours become inks, and tones become dots. */
export interface InkOptions {
  /** The ICC profile of the press, as a file or bytes. The default is a PDF's output intent, and else Platen's own. */
  readonly outputProfile?: Source;
  /** How colours are brought into the press's range. The default is "relative". */
  readonly renderingIntent?: RenderingIntent;
  /** How one bit shows tones. The default is "screen", or "clustered" in PCL and TIFF. With it, each ink of CMYK has one bit. */
  readonly halftone?: Halftone;
  /** The rows of clustered dots to an inch. The default follows the resolution: 106 at 600 dpi, and 150 at 1200. */
  readonly screenFrequency?: number;
  /** What a tone of 50% gains on paper, such as 0.15 if it prints as 65%. Tones are lightened to make up for it. */
  readonly dotGain?: number;
}

const HALFTONES: readonly Halftone[] = ["screen", "clustered", "diffusion", "threshold"];
const MAX_DOT_GAIN = 0.45;
/** In pixels, from one row of dots to the next: by default, at least, and at most. */
const PITCH = { usual: 4 * Math.SQRT2, min: 2.5, max: 64 };

export const INK_CHECKS: Readonly<Record<keyof InkOptions, (name: string, value: never) => unknown>> = {
  outputProfile(name, value: unknown) {
    if ((typeof value === "string" && value !== "") || value instanceof URL || isBytes(value)) return;
    throw optionError(name, value, "an ICC profile, as a path, a file URL or bytes");
  },
  renderingIntent: (name, value) => checkChoice(name, value, RENDERING_INTENTS),
  halftone: (name, value) => checkChoice(name, value, HALFTONES),
  screenFrequency: (name, value) => checkNumber(name, value, 1),
  dotGain: (name, value) => checkNumber(name, value, 0, MAX_DOT_GAIN),
};

/** @throws {ArgumentError} If the resolution cannot show so fine or so coarse a screen. */
export function screenFrequencyFor({ screenFrequency }: InkOptions, { x, y }: Resolution): number {
  const coarser = Math.min(x, y);
  if (screenFrequency === undefined) {
    return Math.max(Math.max(x, y) / PITCH.max, Math.min(coarser / PITCH.usual, coarser < 2400 ? 150 : 175));
  }
  const [min, max] = [Math.ceil(Math.max(x, y) / PITCH.max), Math.floor(coarser / PITCH.min)];
  if (screenFrequency >= min && screenFrequency <= max) return screenFrequency;
  throw optionError("screenFrequency", screenFrequency, `from ${min} to ${max} at this resolution`);
}

export function rulingOf(screenFrequency: number, { x, y }: Resolution): Inking["ruling"] {
  return { x: screenFrequency / x, y: screenFrequency / y };
}

/** @throws {InputError} If the profile cannot be read, is damaged, or is of the wrong kind. */
export async function pressFor({ outputProfile: source, renderingIntent: intent }: InkOptions): Promise<PressSetting> {
  if (source === undefined) return { intent };
  const { profileOf } = await import("../image/press.ts");
  return { profile: profileOf(await readSource(source, "profile"), `The profile ${describeSource(source)}`), intent };
}
