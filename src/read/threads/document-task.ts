// The worker thread's task for a Printer's document that is too slow for the main thread.
import type { Resolution } from "../../base/page/resolution.ts";
import { PageRecorder } from "../../paint/page-recorder.ts";
import { pictureOf } from "../../devices/picture.ts";
import { loadMarkup } from "../document/load.ts";
import type { Markup, PageRules } from "../document/markup.ts";
import { type Placement, setDocument } from "../document/set.ts";
import { type PictureMessage, PictureStream, type StyleMessage, unpackStyle } from "./messages.ts";
import type { Port } from "../../host/threads/task.ts";

export interface DocumentInput {
  readonly markup: Markup;
  readonly style: StyleMessage;
  readonly resolution: Resolution;
  readonly folder: string | undefined;
}

export interface FlowMessage extends PictureMessage {
  readonly bottom: number | undefined;
}

type Job = Port<FlowMessage, {
  onRead(path: string): void;
  place(rules: PageRules | undefined): Promise<Placement>;
}>;

export async function run({ markup, style, resolution, folder }: DocumentInput, port: Job): Promise<void> {
  const loading = {
    style: unpackStyle(style),
    resolution,
    folder,
    signal: port.signal,
    onRead: (path: string) => port.tell("onRead", path),
  };
  let placement: Placement;
  const pages = setDocument((given) => loadMarkup(markup, given), loading, async (rules) => {
    placement = await port.ask("place", rules);
    return placement;
  });
  const stream = new PictureStream();
  for await (const { paint, bottom } of pages) {
    const page = new PageRecorder({ ...placement!.size, x: 0, y: 0 });
    paint(page.painter);
    const message: FlowMessage = { ...stream.pack(pictureOf({ recording: page.finish() })), bottom };
    await port.give(message);
  }
}
