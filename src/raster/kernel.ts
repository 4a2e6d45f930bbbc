// One instance of the WebAssembly kernel, and the calls that it makes back.
import { BlendSpace, Colorant, Fault, Halftone, Pixels, Plates, Rows, Setting } from "../../assembly/layout.ts";
import { checkNotStopped } from "../base/stop-flag.ts";
import type { Excerpt } from "./excerpt.ts";
import type { BandEncoding, Outlines, PageData, RasterSpec } from "./page-data.ts";
import { fromBase64 } from "../host/base64.ts";
import { KERNEL } from "./kernel.generated.ts";
import { PROCESS } from "../base/color/inks.ts";
import { isCmykFormat } from "../base/pixel-format.ts";
import type { Press } from "../image/press.ts";
import { curveFor, periodOf, screenFor } from "./screens.ts";

/** Copies a rectangle of a source's pixels, as packed rows. */
export type PixelReader = (
  source: number,
  area: { x: number; y: number; width: number; height: number },
  into: Uint8Array,
) => void;

export class KernelFault extends Error {
  constructor(readonly fault: "dashes" | "memory") {
    super(`The kernel ran out of ${fault}.`);
  }
}

interface Exports {
  readonly memory: WebAssembly.Memory;
  heapTop(): number;
  settingsSpace(): number;
  screenSpace(count: number): number;
  curveSpace(): number;
  diffusionSpace(): number;
  diffusionBytes(): number;
  pageSpace(words: number): number;
  outlineSpace(words: number): number;
  beginPage(commandWords: number, fonts: number, placementWords: number): void;
  beginSlice(top: number, bottom: number): void;
  beginStrip(): void;
  paintRows(top: number, bottom: number, skipBlank: boolean): number;
  endStrip(): number;
  outputStart(): number;
  outputLength(): number;
  adler32(start: number, length: number): number;
  outlineStroke(): number;
  outlineStart(): number;
  tileSpace(count: number): number;
  breakAxis(count: number, room: number, firstRoom: number, header: number, max: number, complete: boolean): number;
  coverAxis(extent: number, room: number, overlap: number): number;
  tileAt(index: number, across: number, down: number, downFirst: boolean): number;
}

const PIXELS = {
  black1: Pixels.Black1,
  gray8: Pixels.Gray8,
  rgb8: Pixels.Rgb8,
  rgba8: Pixels.Rgba8,
  cmyk8: Pixels.Cmyk8,
  cmyk1: Pixels.Cmyk1,
};
/** The host compresses plain rows for any other. */
const ROWS: Partial<Record<BandEncoding, Rows>> = {
  runs: Rows.Runs,
  png: Rows.PngFiltered,
  group4: Rows.Group4,
  pcl: Rows.Pcl,
};
const HALFTONES = {
  screen: Halftone.Screen,
  clustered: Halftone.Screen,
  diffusion: Halftone.Diffusion,
  threshold: Halftone.Threshold,
};

/** What the kernel asks for while it paints a page. Only a page with plates has a press. */
export interface PageHost {
  readonly readPixels?: PixelReader;
  readonly press?: Press;
}

/** V8 compiles the same bytes once for all the threads of a process. */
let module: WebAssembly.Module | undefined;

export class Kernel {
  readonly calls: Exports;
  #outlines: readonly Outlines[] = [];
  #host: PageHost = {};
  #plates: PageData["plates"];
  /** What the loaded screens were made for. */
  #screens = "";

  constructor() {
    module ??= new WebAssembly.Module(fromBase64(KERNEL));
    const host = {
      fail(fault: Fault): never {
        throw new KernelFault(fault === Fault.TooManyDashes ? "dashes" : "memory");
      },
      checkNotStopped,
      readOutline: (font: number, glyph: number): number => this.#copyOutline(this.#outlines[font], glyph),
      readPixels: (source: number, x: number, y: number, width: number, height: number, into: number): void =>
        this.#host.readPixels!(source, { x, y, width, height }, this.bytes(into)),
      separate: (color: number): number =>
        this.#host.press!.separate([0, 8, 16].map((shift) => (color >> shift & 255) / 255))
          .reduce((tones, tint, plate) => tones | Math.round(255 - 255 * tint) << 8 * plate, 0),
      readSeparations: (red: number, green: number, into: number): void =>
        this.bytes(into).set(this.#host.press!.separations(red, green)),
      readProofs: (into: number): void => this.bytes(into).set(this.#host.press!.proofs),
      readSpot: (place: number, into: number): void => {
        const { spots, isProof } = this.#plates!;
        this.bytes(into).set(this.#host.press!.rampOf(spots[place], isProof ? "look" : "plates"));
      },
    };
    this.calls = new WebAssembly.Instance(module, { host }).exports as WebAssembly.Exports & Exports;
  }

  /** A view of the kernel's memory, which is good until its next call. */
  bytes(start: number, length?: number): Uint8Array {
    return new Uint8Array(this.calls.memory.buffer, start >>> 0, length);
  }

  words(start: number, length: number): Float64Array {
    return new Float64Array(this.calls.memory.buffer, start >>> 0, length);
  }

  get output(): Uint8Array {
    return this.bytes(this.calls.outputStart(), this.calls.outputLength());
  }

  /** What error diffusion carries from one row to the next. */
  get errors(): Uint8Array {
    return this.bytes(this.calls.diffusionSpace(), this.calls.diffusionBytes());
  }

  /** With an `excerpt`, only its slice can be painted. */
  setPage(page: PageData, host: PageHost = {}, excerpt?: Excerpt): void {
    const { spec, words, outlines, placements, colors = [], plates } = page;
    this.#outlines = outlines;
    this.#host = host;
    this.#plates = plates;
    this.#loadScreens(spec);
    const settings = this.words(this.calls.settingsSpace(), Setting.End);
    settings[Setting.Width] = spec.width;
    settings[Setting.Height] = spec.height;
    settings[Setting.BandRows] = page.bandRows;
    settings.set(spec.transform, Setting.Transform);
    settings[Setting.Pixels] = PIXELS[spec.pixelFormat];
    settings[Setting.Rows] = ROWS[spec.encoding] ?? Rows.Plain;
    settings[Setting.Antialias] = Number(spec.antialias);
    settings[Setting.PaintGray] = Number(
      (spec.pixelFormat === "gray8" || spec.halftone !== undefined) && !page.blends && !plates,
    );
    settings[Setting.Halftone] = spec.halftone ? HALFTONES[spec.halftone] : Halftone.None;
    settings[Setting.ScreenPeriod] = periodOf(spec);
    settings[Setting.HasCurve] = Number(Boolean(spec.dotGain));
    settings[Setting.Plates] = plateUseOf(page);
    settings[Setting.Plate] = colorantOf(page);
    settings[Setting.Spots] = plates?.spots.length ?? 0;
    settings[Setting.BlendSpace] = plates?.blendsInInks ? BlendSpace.Inks : BlendSpace.Srgb;
    settings[Setting.Press] = host.press?.id ?? 0;
    settings[Setting.Background] = spec.background;
    settings[Setting.Grain] = spec.stripRows;
    settings[Setting.DashLimit] = page.dashLimit;
    settings[Setting.FastPaths] = Number(page.fastPaths);

    const commands = (excerpt ?? words).length;
    const length = commands + outlines.length + placements.length + colors.length;
    const space = this.words(this.calls.pageSpace(length), length);
    if (!excerpt) space.set(words);
    space.set(excerpt?.write(space) ?? placements, commands + outlines.length);
    space.set(outlines.map(({ id }) => id), commands);
    space.set(colors, length - colors.length);
    this.calls.beginPage(commands, outlines.length, placements.length);
  }

  #loadScreens(spec: RasterSpec): void {
    const { halftone, ruling, dotGain, plate = "Black", pixelFormat } = spec;
    const inks = isCmykFormat(pixelFormat) ? PROCESS.map(({ name }) => name) : [plate];
    const key = [halftone, ruling?.x, ruling?.y, dotGain, ...inks].join();
    if (key === this.#screens) return;
    this.#screens = key;
    if (dotGain) this.bytes(this.calls.curveSpace()).set(curveFor(dotGain));
    if (!halftone || HALFTONES[halftone] !== Halftone.Screen) return;
    const start = this.calls.screenSpace(inks.length);
    for (const [index, ink] of inks.entries()) {
      const screen = screenFor(spec, ink);
      this.bytes(start).set(screen, index * screen.length);
    }
  }

  #copyOutline(outlines: Outlines, glyph: number): number {
    const outline = outlines.outline(glyph);
    this.words(this.calls.outlineSpace(outline.length), outline.length).set(outline);
    return outline.length;
  }
}

function plateUseOf({ plates, spec }: PageData): Plates {
  if (!plates) return Plates.None;
  return plates.isProof ? Plates.Proof : spec.plate === undefined ? Plates.Composite : Plates.Separation;
}

function colorantOf({ spec: { plate }, plates }: PageData): number {
  const process = PROCESS.findIndex(({ name }) => name === plate);
  return process >= 0 ? process : Colorant.Spots + (plates?.spots.findIndex(({ name }) => name === plate) ?? 0);
}
