// The one pool, and the channel to its tasks.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Lane } from "../../src/host/threads/lane.ts";
import { resultOf, streamOf } from "../../src/host/threads/long-call.ts";
import { poolSize } from "../../src/host/threads/pool.ts";
import { defineTask } from "../../src/host/threads/task.ts";
import { InputError, printFiles } from "../../src/mod.ts";

const SAMPLE = defineTask("../test/host/sample", () => import("./sample-task.ts"));
const services = { making() {}, double: (number) => 2 * number };
const test = (name, fn) => Deno.test({ name, fn, sanitizeOps: false, sanitizeResources: false });
const long = (input, more) => ({ input, subject: "the sample", services, ...more });

async function shortCall(input, isLocal = false) {
  const lane = new Lane();
  try {
    return await lane.call(SAMPLE, { prepare: () => ({ input }), services, isLocal });
  } finally {
    lane.close();
  }
}

test("a task asks its caller, and fails with the same error, whether its call is long, short or local", async () => {
  const ways = [(input) => resultOf(SAMPLE, long(input)), shortCall, (input) => shortCall(input, true)];
  for (const [way, call] of ways.entries()) {
    const { answer, isPoolThread } = await call({ asks: 21 });
    assert.deepEqual([answer, isPoolThread], [42, way < 2]);
    await assert.rejects(call({ fails: true }), (error) => error instanceof InputError && error.code === "invalid-pdf");
  }
});

test("a stream's values and services come in order", async () => {
  const heard = [];
  const making = (value) => heard.push(`making ${value}`);
  for await (const value of streamOf(SAMPLE, long({ count: 30 }, { services: { making } }))) heard.push(value);
  assert.deepEqual(heard, Array.from({ length: 30 }, (_, value) => [`making ${value}`, value]).flat());
});

test("a busy task is stopped, and its thread serves again", async () => {
  const stop = new AbortController();
  const { thread } = await resultOf(SAMPLE, long({}));
  const spinning = resultOf(SAMPLE, long({ spins: true }, { signal: stop.signal }));
  await sleep(50);
  stop.abort(new Error("Enough."));
  await assert.rejects(spinning, /Enough/);
  // It would have been replaced by now, had it not dropped the task.
  await sleep(900);
  assert.equal((await resultOf(SAMPLE, long({}))).thread, thread);
});

test("streams that nobody reads hold their threads, and short calls still get theirs", async () => {
  const streams = Array.from({ length: poolSize() + 1 }, () => streamOf(SAMPLE, long({ count: 1e6 })));
  for (const stream of streams) assert.equal((await stream.next()).value, 0);
  assert.equal((await shortCall({})).isPoolThread, true);
  for (const stream of streams) await stream.return();
});

test("a page of a PDF that is cropped, given a footer and painted is read once", async () => {
  const { call } = Lane.prototype;
  const read = [];
  Lane.prototype.call = function (task, request) {
    if (task.name === "pdf/page") read.push(request.prepare(undefined).input.pages[0].page);
    return call.call(this, task, request);
  };
  try {
    const pdf = readFileSync(new URL("../fixtures/real/ghostscript-fonts.pdf", import.meta.url));
    await printFiles(pdf, { format: "pwg", resolution: 72, crop: "auto", footer: "{page} of {pages}" });
  } finally {
    Lane.prototype.call = call;
  }
  assert.deepEqual(read, [0, 1, 2]);
});
