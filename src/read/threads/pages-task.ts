// What a worker thread does with a file: the same as the main thread would, with the job behind messages.
import type { Warning } from "../../base/errors.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { type InputFile, PIECE_BYTES } from "../../host/input-file.ts";
import { readSource } from "../../host/files.ts";
import { joinBytes } from "../../base/bytes.ts";
import { PageLayout, type PageLayoutOptions } from "../../base/page/page-layout.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import type { InputOptions, JobFacts, ReaderContext } from "../input.ts";
import { loadReader, type WorkerKind } from "../readers.ts";
import {
  type FontMessage,
  movableOf,
  type PictureMessage,
  PictureStream,
  type StyleMessage,
  unpackFont,
  unpackStyle,
} from "./messages.ts";
import type { Port } from "../../host/threads/task.ts";
import type { PageOptions } from "../../options/printer.ts";

export interface PagesInput extends Pick<InputFile, "name" | "path" | "head"> {
  readonly kind: WorkerKind;
  readonly options: Omit<InputOptions, "font" | "documentStyle" | "fetch">;
  readonly fetches: boolean;
  readonly style: StyleMessage | undefined;
  readonly job: JobFacts;
  readonly fonts: readonly FontMessage[] | undefined;
  readonly resolution: Resolution;
}

export interface PageMessage extends PictureMessage {
  readonly kind: SourcePage["kind"];
  readonly area: Rect;
}

type Job = Port<PageMessage, {
  warn(warning: Warning): void;
  onRead(path: string): void;
  fetch(url: string): Promise<Uint8Array | string>;
  layout(defaults: PageOptions | undefined): PageLayoutOptions;
  /** The next piece of the file, in one of its readings. */
  piece(reading: number): Promise<Uint8Array | undefined>;
}>;

export async function run(input: PagesInput, port: Job): Promise<void> {
  const context: ReaderContext = {
    options: {
      ...input.options,
      font: input.fonts?.map(unpackFont),
      documentStyle: input.style && unpackStyle(input.style),
    },
    job: input.job,
    resolution: input.resolution,
    signal: port.signal,
    warn: (warning: Warning) => port.tell("warn", warning),
    onRead: (path) => port.tell("onRead", path),
    fetch: input.fetches ? (url) => port.ask("fetch", url) : undefined,
    layout: async (defaults) => new PageLayout(await port.ask("layout", defaults)),
  };
  const read = await loadReader(input.kind);
  const stream = new PictureStream();
  for await (const { kind, area, picture } of read(remoteFile(input, port), context)) {
    const message: PageMessage = { ...stream.pack(picture), kind, area };
    port.move(movableOf(message));
    await port.give(message);
  }
}

function remoteFile({ name, path, head }: PagesInput, port: Job): InputFile {
  let readings = 0;
  async function* pieces(): AsyncGenerator<Uint8Array> {
    const reading = readings++;
    for (;;) {
      const piece = await port.ask("piece", reading);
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
