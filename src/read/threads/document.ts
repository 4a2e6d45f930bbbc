// Has a Printer's document laid out on a worker thread.
import type { FlowPage } from "../../layout/flow/pages.ts";
import type { Loading, Markup, PageRules } from "../document/markup.ts";
import type { Placement } from "../document/set.ts";
import { packStyle, PictureStream } from "./messages.ts";
import type { DocumentInput } from "./document-task.ts";
import { streamOf } from "../../host/threads/long-call.ts";
import { defineTask } from "../../host/threads/task.ts";

/** A Printer's document. */
export async function* documentOnWorker(
  markup: Markup,
  { style, resolution, folder, onRead, signal }: Omit<Loading, "warn">,
  place: (rules: PageRules | undefined) => Promise<Placement>,
): AsyncIterable<FlowPage> {
  const input: DocumentInput = { markup, style: packStyle(style), resolution, folder };
  const stream = new PictureStream();
  const task = defineTask("read/threads/document", () => import("./document-task.ts"));
  const services = { place, onRead: (path: string) => onRead?.(path) };
  for await (const sent of streamOf(task, { input, subject: `the document ${markup.name}`, services, signal })) {
    const picture = stream.unpack(sent);
    yield { paint: (painter) => painter.drawPicture({ x: 0, y: 0 }, picture), bottom: sent.bottom };
  }
}
