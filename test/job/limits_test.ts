import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Image, limits, Printer, printFiles, printLabels } from "../../src/mod.ts";
import { form, manyPages, onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";

const SMALL = { format: "pwg", resolution: 72 };
const BOX = { x: 0, y: 0, width: 9, height: 9 };
const outcomeOf = (job) =>
  job.then(() => "done", ({ message }) => /"(\w+)" is (\d+)/.exec(message)?.slice(1).join(" ") ?? message);

Deno.test("jobs that run at once each keep their own limits, on any thread, and leave the process's alone", async () => {
  const objects = Array.from({ length: 8 }, (_, at) => form("/X Do", `/Resources<</XObject<</X ${at + 6} 0 R>>>>`));
  const pdf = onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [...objects, form("0 0 5 5 re f")] });
  const svg = Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${"<g>".repeat(30)}${"</g>".repeat(30)}</svg>`,
  );
  const markdown = Buffer.from(`${"> ".repeat(30)}Words`);
  const jobs = [[pdf], [svg], [markdown, "markdown"]].flatMap(([input, inputType]) =>
    [3, undefined, 4, 100].map((nesting) =>
      outcomeOf(printFiles(input, { ...SMALL, inputType, limits: nesting && { nesting } }))
    )
  );
  assert.deepEqual(await Promise.all(jobs), Array(3).fill(["nesting 3", "done", "nesting 4", "done"]).flat());
  assert.equal(limits.nesting, 64);
});

Deno.test("a job's limits lapse when it ends, even for what it began", async () => {
  let later;
  const onProgress = () =>
    later ??= job.then(() => Image.fromPixels({ width: 3, height: 3, data: new Uint8Array(36) }));
  const job = printFiles(onePage(""), { ...SMALL, onProgress, limits: { imagePixels: 4 } });
  await job;
  assert.equal((await later).width, 3);
});

Deno.test("a Printer's and labels' limits hold too, and may be above the process's", async () => {
  const printer = new Printer({ limits: { clips: 2 } });
  const painter = await printer.begin();
  await printer.newPage();
  assert.throws(() => [1, 2, 3].forEach(() => painter.clipRect(BOX)), /"clips" is 2/);
  await printer.abort();
  assert.equal(
    await outcomeOf(printLabels([{}], { stock: "2x1in", template: "a", count: 3, limits: { jobPages: 2 } })),
    "jobPages 2",
  );
  assert.equal(
    await outcomeOf(printFiles(onePage(""), { format: "ps", copies: 10_001, limits: { copies: 20_000 } })),
    "done",
  );
  for (const given of [{ nope: 1 }, { copies: 0 }, { copies: "9" }, 5]) {
    assert.throws(() => new Printer({ limits: given }), /limits/);
  }
});

Deno.test("a PDF of too many pages is refused before any is sent, and only those that print count", async () => {
  const pdf = manyPages(Array(9).fill({ content: "" }));
  let bytes = 0;
  const output = new WritableStream({ write: (part) => void (bytes += part.length) });
  assert.deepEqual([await outcomeOf(printFiles(pdf, { ...SMALL, output, limits: { jobPages: 8 } })), bytes], [
    "jobPages 8",
    0,
  ]);
  for (const options of [{ pages: "2-4" }, { nUp: 4 }]) {
    assert.equal(await outcomeOf(printFiles(pdf, { ...SMALL, ...options, limits: { jobPages: 3 } })), "done");
  }
});

Deno.test("the wait for a destination is not the job's time", async () => {
  await printFiles(onePage(""), SMALL);
  const slow = async (document) => {
    await sleep(2200);
    for await (const _ of document) await sleep(800);
  };
  const output = { settle: () => sleep(2200, {}), send: slow };
  assert.equal(await outcomeOf(printFiles(onePage(""), { ...SMALL, output, limits: { jobSeconds: 2 } })), "done");
});

Deno.test("onSend is awaited once, before anything has left, and not for a job that fails first", () =>
  inFolder(async (folder) => {
    const seen = [];
    const onSend = () => sleep(5).then(() => seen.push(existsSync(`${folder}/1.png`)));
    await printFiles(Buffer.from("a\fb"), { output: `${folder}/%d.png`, resolution: 20, onSend });
    await printFiles(Buffer.from("a"), {
      output: new WritableStream({ write: () => void seen.push("bytes") }),
      onSend,
    });
    await assert.rejects(printFiles(Buffer.from("a\fb"), { output: `${folder}/one.png`, resolution: 20, onSend }));
    await assert.rejects(printFiles(Buffer.from("a"), { printer: "socket://127.0.0.1:9", format: "pwg", onSend }));
    await printFiles(Buffer.from("a"), { dryRun: true, onSend });
    assert.deepEqual([seen.slice(0, 3), seen.filter((each) => each !== "bytes").length], [[false, true, "bytes"], 2]);
  }));
