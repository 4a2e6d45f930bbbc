// One job's way from recordings to pixels: the commands of its PDFs' pages, and then its bands.
import type { Warning } from "../base/errors.ts";
import type { Rect, Size } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import { Lane } from "../host/threads/lane.ts";
import type { CommandOptions, Expansion, PageCommands } from "../pdf/page-commands.ts";
import type { Band, Inking } from "../raster/page-data.ts";
import { type RasterOptions, rasterSpec } from "../raster/plan.ts";
import { type PageRequest, RasterQueue } from "../raster/queue.ts";
import { hasPdfPages, type Recording } from "../record/recording.ts";
import { TRANSPARENT } from "../base/color/color.ts";

export interface RasterListener {
  /** The maximum number of workers. */
  readonly threads?: number;
  /** The work is dropped when it fires. */
  readonly signal?: AbortSignal;
  /** Hears of what came out differently, perhaps more than once. What it throws fails the page. */
  readonly warn?: (warning: Warning) => void;
  /** Hears why PDFium had a hand in a page. */
  readonly onFallback?: (reason: string) => void;
}

/** The tiles of one page's picture brushes, those within tiles included. */
interface TileCount {
  count: number;
  bytes: number;
}

/** It must be closed. */
export class Rasterizer {
  readonly #lane: Lane;
  readonly #queue: RasterQueue;
  readonly #onAbort = (): void => this.close();
  #pdfPages: Promise<PageCommands> | undefined;

  constructor(private readonly listener: RasterListener, private readonly tiles?: TileCount) {
    const { threads, signal, warn } = listener;
    this.#lane = new Lane(threads);
    this.#queue = new RasterQueue(this.#lane, warn);
    if (signal?.aborted) this.close();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  get threads(): number {
    return this.#lane.threads;
  }

  /** For a destination that is done with each band before it asks for the next. */
  reuseBands(): void {
    this.#queue.spares.areKept = true;
  }

  /** The recording, with the commands of its PDFs' pages in it. */
  async commandsOf(recording: Recording, options: CommandOptions = {}): Promise<Expansion> {
    if (!hasPdfPages(recording)) return { recording, fallbacks: [] };
    this.#pdfPages ??= import("../pdf/page-commands.ts").then(({ PageCommands }) => {
      return new PageCommands(this.#lane, this.listener.warn);
    });
    return await (await this.#pdfPages).of(recording, options);
  }

  /** The same, but if it can be, it is painted where it is read. `reach` is where its ink must lie for that. */
  commandsOrBandsOf(recording: Recording, options: RasterOptions, isLast: boolean, reach?: Rect): Promise<Expansion> {
    const painting = { spec: rasterSpec(options), isLast, reach, spares: this.#queue.spares };
    return this.commandsOf(recording, { painting });
  }

  /** As `commandsOf`, but its warnings and fallbacks go to the listener. */
  async commandsAndTell(given: Recording, options?: CommandOptions): Promise<Recording> {
    if (!hasPdfPages(given)) return given;
    const { recording, fallbacks } = await this.commandsOf(given, options);
    for (const warning of recording.warnings) this.listener.warn?.(warning);
    for (const reason of fallbacks) this.listener.onFallback?.(reason);
    return recording;
  }

  /** Starts on what `commandsOf` gave. The bands of pages must be read in the order of these calls. */
  bandsOf(recording: Recording, options: RasterOptions, request: Omit<PageRequest, "paintTile">): AsyncGenerator<Band> {
    const tiles = this.tiles ?? { count: 0, bytes: 0 };
    return this.#queue.add(recording, rasterSpec(options), {
      ...request,
      paintTile: (...tile) => paintTile(this.listener, tiles, ...tile),
    });
  }

  close(): void {
    this.listener.signal?.removeEventListener("abort", this.#onAbort);
    this.#queue.close();
  }
}

/** The bands of one recording, as a job of its own. */
export async function* rasterize(
  recording: Recording,
  options: RasterOptions,
  listener: RasterListener = {},
  tiles?: TileCount,
): AsyncGenerator<Band> {
  const rasterizer = new Rasterizer(listener, tiles);
  try {
    yield* rasterizer.bandsOf(await rasterizer.commandsAndTell(recording), options, { isLast: true });
  } finally {
    rasterizer.close();
  }
}

/** Tiles within tiles multiply, so their count is bounded as well as their depth. */
const TILES_PER_LEVEL = 256;

async function paintTile(
  listener: RasterListener,
  tiles: TileCount,
  tile: Recording,
  transform: Transform,
  size: Size,
  antialias: boolean,
  inking?: Inking,
): Promise<Uint8Array> {
  if (tile.pictures.length > 0 && ++tiles.count > jobLimits().nesting * TILES_PER_LEVEL) {
    throw limitError("nesting", "Picture brushes within picture brushes need too many tiles");
  }
  const bytes = size.width * size.height * 4;
  tiles.bytes += bytes;
  if (tiles.bytes > jobLimits().pageBytes) {
    throw limitError("pageBytes", "The tiles of a page's patterns take more bytes");
  }
  const data = new Uint8Array(bytes);
  const options = {
    ...size,
    ...inking,
    transform,
    antialias,
    pixelFormat: "rgba8",
    encoding: "plain",
    background: TRANSPARENT,
  } as const;
  for await (const band of rasterize(tile, options, listener, tiles)) {
    data.set(band.data, band.y * band.stride);
  }
  return data;
}
