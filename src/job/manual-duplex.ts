// Two sides on a printer that has one: all the fronts, and then all the backs.
//
// The stack goes back with the same edge leading, and the printer takes its top sheet first. That is the last one
// printed if the stack goes back as it came out, and the first if it must be turned over. The backs come in the order
// that leaves the finished stack in reading order, and the fronts in whichever order leads to that.
import { ArgumentError } from "../base/errors.ts";
import { Transform } from "../base/geometry/transform.ts";
import { replay } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { type NumberedPage, type Order, type PaintedPage, passesOf, type Side } from "./page-order.ts";
import { PageStore } from "../record/page-store.ts";
import { ownedContent } from "../record/page-content.ts";
import type { ManualDuplex } from "../options/description.ts";

export function planManualDuplex(options: PrinterOptions, edge: ManualDuplex["edge"]): ManualDuplex {
  const { manualDuplex, side, dryRun, output, printer, printProgram } = options;
  const hasPerson = (printer ?? printProgram) !== undefined ||
    typeof (output as { send?: unknown })?.send === "function";
  if (side === undefined && !hasPerson) {
    throw new ArgumentError(
      "invalid-option",
      'A file holds one pass of manual duplex. Give side: "fronts" or "backs".',
    );
  }
  if (side === undefined && !dryRun && typeof manualDuplex !== "function") {
    const message = "manualDuplex must be a function that resolves once the stack has been put back. Or give a side.";
    throw new ArgumentError("invalid-option", message);
  }
  const isBinFaceUp = options.pageOrder === "last-page-first";
  const { feedFace = isBinFaceUp ? "down" : "up" } = options;
  const instructions = [
    "Take the whole stack from the bin, and keep its order.",
    isTurnedOver({ isBinFaceUp, feedFace }) ? "Turn it over, and put it" : "Put it",
    `into the tray with the printed side ${feedFace === "up" ? "down" : "up"}.`,
    "The edge that came out of the printer first must go in first.",
  ].join(" ");
  return { edge, side, isBinFaceUp, feedFace, instructions };
}

function isTurnedOver({ isBinFaceUp, feedFace }: Pick<ManualDuplex, "isBinFaceUp" | "feedFace">): boolean {
  return isBinFaceUp === (feedFace === "up");
}

/** Each pass counts its sides from 0. */
export async function* orderPasses(pages: AsyncIterable<PaintedPage>, order: Order): AsyncGenerator<Side> {
  const { copies, collate } = order;
  const manual = order.manual!;
  const store = new PageStore();
  const stored: Omit<NumberedPage, "content">[] = [];
  try {
    for await (const { content, layout, paperSource, number } of pages) {
      stored.push({ layout, paperSource, number });
      await store.add(content.value);
      content.release();
    }
    const sheets = Math.ceil(stored.length / 2);
    const total = sheets * copies;
    for (const pass of passesOf(stored.length, manual)) {
      const isBack = pass === "backs";
      const rises = isBack || isTurnedOver(manual) ? manual.isBinFaceUp : !manual.isBinFaceUp;
      for (let index = 0; index < total; index++) {
        const place = rises ? index : total - 1 - index;
        const front = 2 * (collate ? place % sheets : Math.floor(place / copies));
        const at = front + Number(isBack);
        const page = stored[at] ?? stored[front];
        const recording = stored[at] ? await store.read(at) : new Recorder().finish();
        const isTurned = isBack && manual.edge === "short-edge";
        yield {
          ...page,
          content: ownedContent(isTurned ? upsideDown(recording, page.layout) : recording),
          index,
          total,
        };
      }
    }
  } finally {
    await store.close();
  }
}

function upsideDown(recording: Recording, { width, height }: NumberedPage["layout"]): Recording {
  const recorder = new Recorder();
  replay(recording, recorder, new Transform(-1, 0, 0, -1, width, height));
  return recorder.finish();
}
