// Has a Printer's document laid out on a worker thread.
import type { FlowPage } from "../../layout/pages/flow.ts";
import type { Loading, Markup } from "../document/markup.ts";
import type { Placer } from "../document/set.ts";
import { packStyle, PictureStream } from "./messages.ts";
import type { DocumentInput } from "./document-task.ts";
import { streamOf } from "../../host/threads/long-call.ts";
import { defineTask } from "../../host/threads/task.ts";

/** A Printer's document. */
export async function* documentOnWorker(
  markup: Markup,
  { style, resolution, folder, onRead, fetch, signal }: Omit<Loading, "warn">,
  placer: Placer,
): AsyncIterable<FlowPage> {
  const input: DocumentInput = { markup, style: packStyle(style), resolution, folder, fetches: fetch !== undefined };
  const stream = new PictureStream();
  const task = defineTask("read/threads/document", () => import("./document-task.ts"));
  const services = { ...placer, fetch: fetch!, onRead: (path: string) => onRead?.(path) };
  for await (const sent of streamOf(task, { input, subject: `the document ${markup.name}`, services, signal })) {
    const picture = stream.unpack(sent);
    yield {
      paint: (painter) => painter.drawPicture({ x: 0, y: 0 }, picture),
      bottom: sent.bottom,
      options: sent.options,
    };
  }
}
