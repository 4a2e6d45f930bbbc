// The worker thread's task for a Printer's document that is too slow for the main thread.
import type { Resolution } from "../../base/page/resolution.ts";
import { PageRecorder } from "../../paint/device.ts";
import { pictureOf } from "../../devices/picture.ts";
import { loadMarkup } from "../document/load.ts";
import type { Markup } from "../document/markup.ts";
import { type Placement, setDocument } from "../document/set.ts";
import { type PictureMessage, PictureStream, type StyleMessage, unpackStyle } from "./messages.ts";
import type { Host } from "./tasks.ts";

export interface DocumentInput {
  readonly markup: Markup;
  readonly style: StyleMessage;
  readonly resolution: Resolution;
  readonly folder: string | undefined;
}

export interface FlowMessage extends PictureMessage {
  readonly bottom: number | undefined;
}

export async function setPages({ markup, style, resolution, folder }: DocumentInput, host: Host): Promise<void> {
  const loading = {
    style: unpackStyle(style),
    resolution,
    folder,
    onRead: (path: string) => host.tell("onRead", path),
  };
  let placement: Placement;
  const pages = setDocument((given) => loadMarkup(markup, given), loading, async (rules) => {
    placement = await host.ask("place", rules);
    return placement;
  });
  const stream = new PictureStream();
  for await (const { paint, bottom } of pages) {
    const page = new PageRecorder({ ...placement!.size, x: 0, y: 0 });
    paint(page.painter);
    const message: FlowMessage = { ...stream.pack(pictureOf({ recording: page.finish() })), bottom };
    await host.give(message);
  }
}
