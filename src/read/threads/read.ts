// Has a file read on a worker thread, where it can be stopped and holds up no other job.
import type { InputFile } from "../../host/input-file.ts";
import { runAside, valueAside } from "../../host/side-task.ts";
import { expectSideTask } from "../../host/side-threads.ts";
import { NO_WORKERS } from "../../host/workers.ts";
import type { PageLayout } from "../../base/page/page-layout.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { FlowPage } from "../../layout/flow/pages.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import type { Picture } from "../../devices/picture.ts";
import type { PageOptions } from "../../options/printer.ts";
import type { Loading, Markup, PageRules } from "../document/markup.ts";
import type { Placement } from "../document/set.ts";
import type { InputContext } from "../input.ts";
import { loadReader, type WorkerKind } from "../readers.ts";
import type { FontChoice } from "../svg/fonts.ts";
import type { SvgFile } from "../svg/read.ts";
import { accessOf } from "../references.ts";
import { packFont, packLayout, packStyle, type PictureMessage, PictureStream } from "./messages.ts";
import type { DocumentInput, FlowMessage } from "./document.ts";
import type { PageMessage, PagesInput, SvgInput } from "./tasks.ts";

export function readerOnWorker(
  kind: WorkerKind,
  file: InputFile,
): (context: InputContext) => AsyncGenerator<SourcePage> {
  expectSideTask();
  return (context) => readOnWorker(kind, file, context);
}

async function* readOnWorker(kind: WorkerKind, file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const { options: { font, documentStyle, ...rest }, job, resolution, signal, warn } = context;
  const options = { ...rest, folder: accessOf(context).folder };
  const style = documentStyle && (kind === "markdown" || kind === "html") ? packStyle(documentStyle) : undefined;
  const { name, path, head } = file;
  const fonts = font && [font].flat().map(packFont);
  const input: PagesInput = { kind, name, path, head: head.slice(), options, style, job, fonts, resolution };
  const stream = new PictureStream();
  const layouts: PageLayout[] = [];
  const readings: AsyncIterator<Uint8Array>[] = [];
  const services = {
    warn,
    onRead: context.onRead,
    layout(defaults: PageOptions): unknown {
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
    yield* runAside({
      name: "pages",
      input,
      subject: `the input ${name}`,
      services,
      signal,
      adopt: (sent: PageMessage) => ({ kind: sent.kind, area: sent.area, picture: stream.unpack(sent, layouts) }),
      async *runHere() {
        warn(NO_WORKERS);
        yield* (await loadReader(kind))(file, context);
      },
    });
  } finally {
    for (const reading of readings) await reading?.return?.();
  }
}

/** A Printer's document. `runHere` is for where no thread can start. */
export function documentOnWorker(
  markup: Markup,
  { style, resolution, folder, onRead, signal }: Omit<Loading, "warn">,
  place: (rules: PageRules | undefined) => Promise<Placement>,
  runHere: () => AsyncIterable<FlowPage>,
): AsyncIterable<FlowPage> {
  const input: DocumentInput = { markup, style: packStyle(style), resolution, folder };
  const stream = new PictureStream();
  return runAside<FlowPage>({
    name: "document",
    input,
    subject: `the document ${markup.name}`,
    services: { place, onRead: (path: string) => onRead?.(path) },
    signal,
    adopt(sent: FlowMessage): FlowPage {
      const picture = stream.unpack(sent);
      return { paint: (painter) => painter.drawPicture({ x: 0, y: 0 }, picture), bottom: sent.bottom };
    },
    runHere,
  });
}

export function svgOnWorker(
  bytes: Uint8Array,
  file: SvgFile,
  resolution: Resolution,
  choice: FontChoice,
  signal: AbortSignal | undefined,
): Promise<Picture> {
  const { name, folder, access: { folder: allowed, onRead = () => {} } = {} } = file;
  const input: SvgInput = { name, folder, allowed, bytes, resolution, ...choice, fonts: choice.fonts.map(packFont) };
  return valueAside({
    name: "svg",
    input,
    subject: `the SVG ${name}`,
    services: { onRead },
    signal,
    adopt: (sent: PictureMessage) => new PictureStream().unpack(sent),
    async *runHere() {
      const { svgPicture } = await import("../svg/read.ts");
      yield await svgPicture(bytes, file, resolution, choice, [NO_WORKERS]);
    },
  });
}
