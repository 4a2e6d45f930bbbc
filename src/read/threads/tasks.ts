// What a worker thread does with a file: the same as the main thread would, with the job behind messages.
import type { Warning } from "../../base/errors.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { type InputFile, PIECE_BYTES } from "../../host/input-file.ts";
import { readSource } from "../../host/files.ts";
import { joinBytes } from "../../host/streams.ts";
import { PageLayout, type PageLayoutOptions } from "../../base/page/page-layout.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import type { InputOptions, JobFacts, ReaderContext } from "../input.ts";
import { loadReader, type WorkerKind } from "../readers.ts";
import {
  type FontMessage,
  type PictureMessage,
  PictureStream,
  type StyleMessage,
  unpackFont,
  unpackStyle,
} from "./messages.ts";

/** The main thread, as a task sees it. */
export interface Host {
  tell(service: string, argument: unknown): void;
  ask<Answer>(service: string, argument: unknown): Promise<Answer>;
  /** Resolves when there is room for it. */
  give(value: unknown, moved?: ArrayBuffer[]): Promise<void>;
}

export type Task = (input: never, host: Host) => Promise<void>;

export interface PagesInput extends Pick<InputFile, "name" | "path" | "head"> {
  readonly kind: WorkerKind;
  readonly options: Omit<InputOptions, "font" | "documentStyle">;
  readonly style: StyleMessage | undefined;
  readonly job: JobFacts;
  readonly fonts: readonly FontMessage[] | undefined;
  readonly resolution: Resolution;
}

export interface PageMessage extends PictureMessage {
  readonly kind: SourcePage["kind"];
  readonly area: Rect;
}

export interface SvgInput {
  readonly name: string;
  readonly folder: string | undefined;
  /** The other folder that it may read. */
  readonly allowed: string | undefined;
  readonly bytes: Uint8Array;
  readonly resolution: Resolution;
  readonly fonts: readonly FontMessage[];
  readonly systemFonts: boolean;
}

export async function readPages(input: PagesInput, host: Host): Promise<void> {
  const context: ReaderContext = {
    options: {
      ...input.options,
      font: input.fonts?.map(unpackFont),
      documentStyle: input.style && unpackStyle(input.style),
    },
    job: input.job,
    resolution: input.resolution,
    warn: (warning: Warning) => host.tell("warn", warning),
    onRead: (path) => host.tell("onRead", path),
    layout: async (defaults) => new PageLayout(await host.ask<PageLayoutOptions>("layout", defaults)),
  };
  const read = await loadReader(input.kind);
  const stream = new PictureStream();
  for await (const { kind, area, picture } of read(remoteFile(input, host), context)) {
    const message: PageMessage = { ...stream.pack(picture), kind, area };
    await host.give(message, movableOf(message));
  }
}

export async function readSvg(input: SvgInput, host: Host): Promise<void> {
  const { name, folder, allowed, bytes, resolution, fonts, systemFonts } = input;
  const file = { name, folder, access: { folder: allowed, onRead: (path: string) => host.tell("onRead", path) } };
  const { svgPicture } = await import("../svg/read.ts");
  const picture = await svgPicture(bytes, file, resolution, { fonts: fonts.map(unpackFont), systemFonts });
  const message = new PictureStream().pack(picture);
  await host.give(message, movableOf(message));
}

/** A later page may use the same images and tiles again. */
function movableOf({ page }: PictureMessage): ArrayBuffer[] {
  const { words } = page.recordings.at(-1)!;
  return words.length > 0 ? [words.buffer as ArrayBuffer] : [];
}

function remoteFile({ name, path, head }: PagesInput, host: Host): InputFile {
  let readings = 0;
  async function* pieces(): AsyncGenerator<Uint8Array> {
    const reading = readings++;
    for (;;) {
      const piece = await host.ask<Uint8Array | undefined>("piece", reading);
      if (!piece) return;
      yield piece;
    }
  }
  return {
    name,
    path,
    head,
    pieces,
    async bytes(): Promise<Uint8Array> {
      // Gathering the pieces would hold a large file twice.
      if (path !== undefined && head.length >= PIECE_BYTES) return await readSource(path, "file");
      const parts = [];
      for await (const piece of pieces()) parts.push(piece);
      return joinBytes(parts);
    },
    close: () => Promise.resolve(),
  };
}
