// The worker thread's task for a Printer's document that is too slow for the main thread.
import type { Resolution } from "../../base/page/resolution.ts";
import type { PageOptions } from "../../options/printer.ts";
import { PageRecorder } from "../../paint/page-recorder.ts";
import { pictureOf } from "../../devices/picture.ts";
import { loadMarkup } from "../document/load.ts";
import type { Markup } from "../document/markup.ts";
import { type Placer, setDocument, sourceOf } from "../document/set.ts";
import { type PictureMessage, PictureStream, type StyleMessage, unpackStyle } from "./messages.ts";
import type { Port } from "../../host/threads/task.ts";

export interface DocumentInput {
  readonly markup: Markup;
  readonly style: StyleMessage;
  readonly resolution: Resolution;
  readonly folder: string | undefined;
  readonly fetches: boolean;
}

export interface FlowMessage extends PictureMessage {
  readonly bottom: number | undefined;
  readonly options: PageOptions | undefined;
}

type Job = Port<FlowMessage, {
  onRead(path: string): void;
  fetch(url: string): Promise<Uint8Array | string>;
  place: Placer["place"];
  paperFor: Placer["paperFor"];
}>;

export async function run({ markup, style, resolution, folder, fetches }: DocumentInput, port: Job): Promise<void> {
  const loading = {
    style: unpackStyle(style),
    resolution,
    folder,
    signal: port.signal,
    onRead: (path: string) => port.tell("onRead", path),
    fetch: fetches ? (url: string) => port.ask("fetch", url) : undefined,
  };
  const placer: Placer = {
    place: (options) => port.ask("place", options),
    paperFor: (options) => port.ask("paperFor", options),
  };
  const stream = new PictureStream();
  for await (
    const { paint, bottom, options } of setDocument(
      async (given) => sourceOf(await loadMarkup(markup, given)),
      loading,
      placer,
    )
  ) {
    const page = new PageRecorder({ ...(await placer.paperFor(options)).size, x: 0, y: 0 });
    paint(page.painter);
    const message: FlowMessage = { ...stream.pack(pictureOf({ recording: page.finish() })), bottom, options };
    await port.give(message);
  }
}
