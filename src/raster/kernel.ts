// One instance of the WebAssembly kernel, and the calls that it makes back.
import { Fault, Pixels, Rows, Setting } from "../../assembly/layout.ts";
import { checkNotStopped } from "../base/stop-flag.ts";
import type { Excerpt } from "./excerpt.ts";
import type { Outlines, PageData } from "./page-data.ts";
import { fromBase64 } from "../host/base64.ts";
import { KERNEL, SCREEN } from "./kernel.generated.ts";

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
  screenSpace(): number;
  pageSpace(words: number): number;
  outlineSpace(words: number): number;
  beginPage(commandWords: number, fonts: number): void;
  beginSlice(top: number, bottom: number): void;
  beginStrip(): void;
  paintRows(top: number, bottom: number, skipBlank: boolean): number;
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

const PIXELS = { black1: Pixels.Black1, gray8: Pixels.Gray8, rgb8: Pixels.Rgb8, rgba8: Pixels.Rgba8 };

/** V8 compiles the same bytes once for all the threads of a process. */
let module: WebAssembly.Module | undefined;

export class Kernel {
  readonly calls: Exports;
  #outlines: readonly Outlines[] = [];
  #readPixels: PixelReader | undefined;

  constructor() {
    module ??= new WebAssembly.Module(fromBase64(KERNEL));
    const host = {
      fail(fault: Fault): never {
        throw new KernelFault(fault === Fault.TooManyDashes ? "dashes" : "memory");
      },
      checkNotStopped,
      readOutline: (font: number, glyph: number): number => this.#copyOutline(this.#outlines[font], glyph),
      readPixels: (source: number, x: number, y: number, width: number, height: number, into: number): void =>
        this.#readPixels!(source, { x, y, width, height }, this.bytes(into)),
    };
    this.calls = new WebAssembly.Instance(module, { host }).exports as WebAssembly.Exports & Exports;
    this.bytes(this.calls.screenSpace()).set(fromBase64(SCREEN));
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

  /** With an `excerpt`, only its slice can be painted. */
  setPage(page: PageData, readPixels?: PixelReader, excerpt?: Excerpt): void {
    const { spec, words, outlines, placements } = page;
    this.#outlines = outlines;
    this.#readPixels = readPixels;
    const settings = this.words(this.calls.settingsSpace(), Setting.End);
    settings[Setting.Width] = spec.width;
    settings[Setting.Height] = spec.height;
    settings[Setting.BandRows] = page.bandRows;
    settings.set(spec.transform, Setting.Transform);
    settings[Setting.Pixels] = PIXELS[spec.pixelFormat];
    settings[Setting.Rows] = spec.encoding === "runs"
      ? Rows.Runs
      : spec.encoding === "png"
      ? Rows.PngFiltered
      : Rows.Plain;
    settings[Setting.Antialias] = Number(spec.antialias);
    settings[Setting.PaintGray] = Number((spec.pixelFormat === "gray8" || spec.halftone !== undefined) && !page.blends);
    settings[Setting.Bilevel] = Number(spec.halftone !== undefined);
    settings[Setting.Screened] = Number(spec.halftone === "screen");
    settings[Setting.Background] = spec.background;
    settings[Setting.Grain] = spec.stripRows;
    settings[Setting.DashLimit] = page.dashLimit;
    settings[Setting.FastPaths] = Number(page.fastPaths);

    const commands = (excerpt ?? words).length;
    const length = commands + outlines.length + placements.length;
    const space = this.words(this.calls.pageSpace(length), length);
    if (!excerpt) space.set(words);
    space.set(excerpt?.write(space) ?? placements, commands + outlines.length);
    space.set(outlines.map(({ id }) => id), commands);
    this.calls.beginPage(commands, outlines.length);
  }

  #copyOutline(outlines: Outlines, glyph: number): number {
    const outline = outlines.outline(glyph);
    this.words(this.calls.outlineSpace(outline.length), outline.length).set(outline);
    return outline.length;
  }
}
