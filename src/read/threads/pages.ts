// Has a file read on a worker thread, where it can be stopped and holds up no other job.
import type { InputFile } from "../../host/input-file.ts";
import type { PageLayout, PageLayoutOptions } from "../../base/page/page-layout.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import type { PageOptions } from "../../options/printer.ts";
import type { InputContext } from "../input.ts";
import { isDocument, type WorkerKind } from "../readers.ts";
import { accessOf } from "../references.ts";
import { packFont, packLayout, packStyle, PictureStream } from "./messages.ts";
import type { PagesInput } from "./pages-task.ts";
import { streamOf } from "../../host/threads/long-call.ts";
import { defineTask, type Task } from "../../host/threads/task.ts";
import { expectLongCall } from "../../host/threads/pool.ts";

const READ_PAGES = defineTask("read/threads/pages", () => import("./pages-task.ts"));

export function readerOnWorker(
  kind: WorkerKind,
  file: InputFile,
): (context: InputContext) => AsyncGenerator<SourcePage> {
  // The thread starts while the job loads its format.
  expectLongCall(READ_PAGES as Task);
  return (context) => readOnWorker(kind, file, context);
}

async function* readOnWorker(kind: WorkerKind, file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const { options: { font, documentStyle, fetch: _, ...rest }, job, resolution, signal, warn, fetch } = context;
  const options = { ...rest, folder: accessOf(context).folder };
  const style = documentStyle && (isDocument(kind) || kind === "email") ? packStyle(documentStyle) : undefined;
  const { name, path, head } = file;
  const fonts = font && [font].flat().map(packFont);
  const input: PagesInput = {
    kind,
    name,
    path,
    head: head.slice(),
    options,
    style,
    job,
    fonts,
    resolution,
    fetches: fetch !== undefined,
  };
  const stream = new PictureStream();
  const layouts: PageLayout[] = [];
  const readings: AsyncIterator<Uint8Array>[] = [];
  const services = {
    warn,
    onRead: context.onRead,
    fetch: fetch!,
    layout(defaults: PageOptions | undefined): PageLayoutOptions {
      layouts.unshift(context.layout(defaults));
      return packLayout(layouts[0]);
    },
    async piece(reading: number): Promise<Uint8Array | undefined> {
      readings[reading] ??= file.pieces()[Symbol.asyncIterator]();
      // A view would be sent with all of its buffer.
      return (await readings[reading].next()).value?.slice();
    },
  };
  try {
    for await (const sent of streamOf(READ_PAGES, { input, subject: `the input ${name}`, services, signal, warn })) {
      yield { kind: sent.kind, area: sent.area, picture: stream.unpack(sent, layouts) };
    }
  } finally {
    for (const reading of readings) await reading?.return?.();
  }
}
