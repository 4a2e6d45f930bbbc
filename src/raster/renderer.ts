// Paints and encodes slices. Each thread has one renderer, which paints one slice at a time.
import { free } from "../base/free.ts";
import { checkNotStopped, OutOfTime, withDeadline } from "../base/stop-flag.ts";
import { excerptOf } from "./excerpt.ts";
import { Kernel, KernelFault, type PageHost, type PixelReader } from "./kernel.ts";
import { loadProvider } from "./providers.ts";
import { type Compress, compressorFor } from "./strips.ts";
import {
  type Band,
  type PageData,
  type PagePlates,
  type PixelSource,
  type RenderFault,
  type SliceReply,
  type SliceRequest,
  strideOf,
} from "./page-data.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import type { Port } from "../host/threads/task.ts";
import type { Press } from "../image/press.ts";

/** A slice stops early once it has made this much, so that memory stays flat whatever is on the page. */
export const MAX_OUTPUT = 6 * 2 ** 20;
/** The kernel's memory never shrinks, so one that a huge page has swollen is replaced. */
const MAX_KEPT_MEMORY = 128 * 2 ** 20;

/** On the main thread, a whole slice may take this many times the patience of one step. */
const MAX_TURNS = 3;

class Renderer {
  #kernel: Kernel | undefined;
  #loadedPage = 0;
  readonly #missingFonts = new Set<string>();
  /** The last blank strip, which most of an office page repeats. */
  #blank: { key: string; data: Uint8Array; checksum?: number } | undefined;

  /** It never rejects: a failure is a reply too. */
  async render(page: PageData, slice: SliceRequest, port: Pick<Port, "signal">): Promise<SliceReply> {
    try {
      checkNotStopped();
      const compress = await compressorFor(page.spec);
      const readers = await Promise.all(page.sources.map(async (source) => {
        return "provider" in source
          ? await loadProvider(source, (message) => this.#missingFonts.add(message))
          : copierOf(source);
      }));
      this.#missingFonts.clear();
      const readPixels: PixelReader = (source, area, into) => readers[source](source, area, into);
      const press = page.plates && await pressOf(page.plates);
      const steps = this.#paint(page, slice, compress, { readPixels, press });
      for (const start = performance.now();;) {
        const step = withDeadline(slice.patience, () => steps.next());
        if (step.done) {
          const errors = page.spec.halftone === "diffusion" ? this.#kernel!.errors.slice() : undefined;
          return { bands: step.value, missingFonts: [...this.#missingFonts], errors };
        }
        if (slice.patience === undefined) continue;
        await yieldIfBusy();
        port.signal.throwIfAborted();
        if (performance.now() - start > MAX_TURNS * slice.patience) throw new OutOfTime();
      }
    } catch (error) {
      this.#kernel = undefined;
      return faultOf(error);
    }
  }

  /** It pauses before each strip. */
  *#paint(
    page: PageData,
    { top, bottom, spare, errors }: SliceRequest,
    compress: Compress | undefined,
    host: PageHost,
  ): Generator<void, Band[]> {
    if (this.#loadedPage !== page.id || !this.#kernel) {
      if (this.#kernel && this.#kernel.calls.heapTop() >>> 0 > MAX_KEPT_MEMORY) this.#kernel = undefined;
      this.#kernel ??= new Kernel();
      this.#loadedPage = 0;
      this.#kernel.setPage(page, host, page.isExcerpted ? excerptOf(page, { top, bottom }) : undefined);
      if (!page.isExcerpted) this.#loadedPage = page.id;
    }
    const kernel = this.#kernel;
    const { calls } = kernel;
    const { spec } = page;
    const stride = strideOf(spec.width, spec.pixelFormat);
    calls.beginSlice(top, bottom);
    if (errors) kernel.errors.set(errors);
    else if (spec.halftone === "diffusion") kernel.errors.fill(0);
    const endStrip = (): Pick<Band, "inkTotals"> => {
      const totals = kernel.words(calls.endStrip(), spec.plate === undefined ? 4 : 1);
      return page.plates?.isProof === false ? { inkTotals: Array.from(totals, (total) => total / 255) } : {};
    };
    let y = top;
    if (spec.encoding === "runs") {
      let blank = true;
      calls.beginStrip();
      while (y < bottom && calls.outputLength() < MAX_OUTPUT) {
        yield;
        const end = Math.min(bottom, y + spec.stripRows);
        if (calls.paintRows(y, end, false)) blank = false;
        y = end;
      }
      return [{ y: top, height: y - top, stride, ...endStrip(), data: copyOf(kernel.output, spare), blank }];
    }

    const bands: Band[] = [];
    for (let bytes = 0; y < bottom && bytes < MAX_OUTPUT; y += spec.stripRows) {
      yield;
      const height = Math.min(spec.stripRows, bottom - y);
      const key = [spec.encoding, spec.pixelFormat, spec.width, height, spec.background, spec.halftone, spec.compact]
        .join();
      const known = page.fastPaths && this.#blank?.key === key ? this.#blank : undefined;
      calls.beginStrip();
      const blank = !calls.paintRows(y, y + height, known !== undefined);
      const totals = endStrip();
      const { data, checksum } = blank && known ? known : this.#encode(kernel, page, compress);
      if (blank && height === spec.stripRows) this.#blank = { key, data, checksum };
      bands.push({ y, height, stride, data: blank ? data.slice() : data, blank, checksum, ...totals });
      bytes += data.length;
    }
    return bands;
  }

  #encode(kernel: Kernel, { spec }: PageData, compress: Compress | undefined): { data: Uint8Array; checksum?: number } {
    const { output } = kernel;
    const checksum = spec.encoding === "png" ? kernel.calls.adler32(output.byteOffset, output.length) >>> 0 : undefined;
    return { data: compress ? compress(output) : output.slice(), checksum };
  }
}

/** A page that only has to look right does not fail for a damaged output intent. */
async function pressOf({ press, isProof }: PagePlates): Promise<Press> {
  const { Press } = await loadPress();
  return isProof && !Press.of(press).isSound ? Press.of() : Press.of(press);
}

let pressModule: typeof import("../image/press.ts") | undefined;

/** It is kept, since even a second `import()` waits for a turn of the event loop. */
export async function loadPress(): Promise<typeof import("../image/press.ts")> {
  pressModule ??= await import("../image/press.ts");
  return pressModule;
}

export const renderer: Renderer = new Renderer();

function copyOf(bytes: Uint8Array, spare: ArrayBuffer | undefined): Uint8Array {
  if (!spare) return bytes.slice();
  if (spare.byteLength < bytes.length) {
    free(new Uint8Array(spare));
    // The new one has room for a larger slice, which costs nothing until it is written.
    spare = new ArrayBuffer(Math.min(3 * bytes.length, bytes.length + MAX_OUTPUT / 2));
  }
  const copy = new Uint8Array(spare, 0, bytes.length);
  copy.set(bytes);
  return copy;
}

export function faultOf(error: unknown): RenderFault {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof OutOfTime) return { fault: "late", message };
  if (error instanceof KernelFault) return { fault: error.fault, message };
  // The kernel's allocator traps when its memory cannot grow.
  return {
    fault: error instanceof WebAssembly.RuntimeError && /unreachable/.test(message) ? "memory" : "other",
    message,
  };
}

function copierOf({ width, channels, data }: PixelSource): PixelReader {
  return (_, area, into) => {
    const stride = width * channels;
    const bytes = area.width * channels;
    const start = area.y * stride + area.x * channels;
    if (bytes === stride) return into.set(data.subarray(start, start + area.height * stride));
    for (let row = 0, from = start; row < area.height; row++, from += stride) {
      into.set(data.subarray(from, from + bytes), row * bytes);
    }
  };
}
