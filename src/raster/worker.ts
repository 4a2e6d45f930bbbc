// A thread of the pool. It imports little, since its start-up is on the way of every large job.
import { parentPort, workerData } from "node:worker_threads";
import { free } from "../io/free.ts";
import { beginTask } from "../io/stop-flag.ts";
import type { PdfRequest } from "../pdf/task.ts";
import { Renderer } from "./renderer.ts";
import { loadPdfReader, ownArrays, type PageData, type SliceRequest } from "./task.ts";

const port = parentPort!;
const renderer = new Renderer(workerData.code);
let page: PageData;
let previous: Promise<void> = Promise.resolve();

async function read(request: PdfRequest): Promise<void> {
  const { answerPdf, movableOf } = await loadPdfReader();
  const reply = await answerPdf(request);
  port.postMessage(new Set([reply]), movableOf(reply));
}

async function paint(request: SliceRequest): Promise<void> {
  if (request.page && page) ownArrays(page).forEach(free);
  page = request.page ?? page;
  const reply = await renderer.render(page, request);
  port.postMessage(new Set([reply]), "bands" in reply ? reply.bands.map(({ data }) => data.buffer as ArrayBuffer) : []);
}

// Replies carry no id, so they go in the order of the requests.
port.on("message", ([request]: Set<SliceRequest | PdfRequest>) => {
  previous = previous.then(() => {
    beginTask(workerData.stops);
    return "access" in request ? read(request) : paint(request);
  });
});
port.postMessage(new Set(["ready"]));
