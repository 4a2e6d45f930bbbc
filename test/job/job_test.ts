// Deno fails a test file on an unhandled rejection, so each test here also shows that there is none.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate as turn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Image, type Painter, Printer } from "../../src/mod.ts";
import { poolSize, runningWorkers } from "../../src/host/threads/pool.ts";
import { onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { assertSameBytes, printPages, tuned } from "../support/raster.ts";
import { scene } from "../support/scenes.ts";
import { toolText } from "../support/tools.ts";
import { killWorkers } from "../support/deaths.ts";

const SMALL = { format: "pwg", pageSize: "100x100pt", resolution: 100 } as const;
const blank = () => {};
const square = (painter: Painter) => painter.fillRect({ x: 5, y: 5, width: 20, height: 20 }, "black");

/** A stream that says how it ended. */
function sink(write: () => void | Promise<void> = blank) {
  const ends: unknown[] = [];
  const output = new WritableStream<Uint8Array>({
    write,
    close: () => void ends.push("closed"),
    abort: (reason) => void ends.push(reason),
  });
  return { output, ends };
}

async function until(isDone: () => boolean): Promise<void> {
  while (!isDone()) await turn();
}

/** Runs a program in a process of its own, which must end by itself, and gives what it printed. */
async function runProgram(code: string): Promise<string> {
  const url = (path: string) => import.meta.resolve(`../../${path}`);
  const imports = `import { Printer } from "${url("src/mod.ts")}";
    import { runningWorkers, warmUp } from "${url("src/host/threads/pool.ts")}";
    import { PAINT } from "${url("src/raster/paint-call.ts")}";`;
  return (await toolText(Deno.execPath(), ["eval", "--config", fileURLToPath(url("deno.json")), imports + code]))
    .trim();
}

Deno.test("begin() opens the first page, so a newPage() before any painting gives a blank one", async () => {
  const printer = new Printer(SMALL);
  const painter = await printer.begin();
  await printer.newPage();
  square(painter);
  const { bytes, ...result } = await printer.end();
  assert.deepEqual(result, { pages: 2, warnings: [], fallbacks: [], contentType: "image/pwg-raster" });
  const lines = async (paint: typeof square) => (await printPages(SMALL, paint)).subarray(1800);
  const first = await lines(blank);
  assertSameBytes(bytes!.subarray(1800, 1800 + first.length), first);
  assertSameBytes(bytes!.subarray(1800 + first.length + 1796), await lines(square));
  assert.throws(() => square(painter), { code: "not-active" });
});

Deno.test("newPage() resets the transform, clip and opacity", async () => {
  const disturb = (painter: Painter) => {
    painter.translate(9, 9);
    painter.clipRect({ x: 0, y: 0, width: 1, height: 1 });
    painter.opacity = 0.5;
  };
  assertSameBytes(await printPages(SMALL, disturb, square), await printPages(SMALL, blank, square));
});

Deno.test("calls out of turn are refused, and do the job no harm", async () => {
  const printer = new Printer(SMALL);
  await assert.rejects(printer.end(), { code: "not-active" });
  await printer.begin();
  await assert.rejects(printer.begin(), { code: "already-active" });
  await assert.rejects(printer.newPage({ pageSize: "no such size" }), { code: "invalid-page-size" });
  assert.equal((await printer.end()).pages, 1);
  await assert.rejects(printer.newPage(), { code: "not-active" });
});

for (const workers of [false, true]) {
  Deno.test(`a throw in print() leaves no file, and the next job works ${workers ? "on workers" : "locally"}`, () =>
    inFolder((folder) =>
      tuned({ workers }, async () => {
        const output = join(folder, "out.pwg");
        const printer = new Printer({ ...SMALL, output });
        const error = new Error("Oops");
        const failing = printer.print(async (painter) => {
          for (let page = 0; page < 9; page++) await (scene(page)(painter), printer.newPage());
          throw error;
        });
        await assert.rejects(failing, (thrown) => thrown === error);
        assert.deepEqual(await readdir(folder), []);
        await printer.print(square);
        assertSameBytes(await readFile(output), await printPages(SMALL, square));
      })
    ));
}

Deno.test("disposal without end() aborts, and keeps the file that was there", () =>
  inFolder(async (folder) => {
    const output = join(folder, "out.pwg");
    await writeFile(output, "old");
    {
      await using printer = new Printer({ ...SMALL, output });
      square(await printer.begin());
      await printer.newPage();
    }
    assert.deepEqual([await readdir(folder), await readFile(output, "utf8")], [["out.pwg"], "old"]);
  }));

Deno.test("a missing folder fails at begin()", () =>
  inFolder(async (folder) => {
    for (const name of ["out.pwg", "%d.png"]) {
      await assert.rejects(new Printer({ output: join(folder, "missing", name) }).begin(), { code: "write-failed" });
    }
    assert.deepEqual(await readdir(folder), []);
  }));

Deno.test("a full disk ends in an OutputError", { ignore: !existsSync("/dev/full") }, async () => {
  for (const count of [1, 30]) {
    const printing = printPages({ ...SMALL, output: "/dev/full" }, ...new Array(count).fill(square));
    await assert.rejects(printing, { name: "OutputError", code: "write-failed" });
  }
});

Deno.test("a stream is closed on success and aborted on failure", async () => {
  const good = sink();
  const bad = sink();
  await printPages({ ...SMALL, output: good.output }, square);
  assert.deepEqual(good.ends, ["closed"]);
  await assert.rejects(printPages({ ...SMALL, output: bad.output }, square, () => assert.fail("Oops")), /Oops/);
  assert.deepEqual(bad.ends.map((reason) => (reason as Error).name), ["AbortError"]);
});

Deno.test("a stream's failure in the background surfaces at the next awaited call", async () => {
  const printer = new Printer({ ...SMALL, output: sink(() => Promise.reject(new Error("Jammed"))).output });
  await printer.begin();
  await printer.newPage().catch(blank);
  await until(() => printer.state === "error");
  await assert.rejects(printer.newPage(), { code: "write-failed", message: /Jammed/ });
  await assert.rejects(printer.end(), { code: "write-failed" });
});

Deno.test("an image that fails to decode on a later page leaves no file", async () => {
  const png = await printPages({ ...SMALL, format: "png" }, scene(1));
  const broken = await Image.load(png.slice(0, png.length / 2));
  await inFolder(async (folder) => {
    const pages = [square, (painter: Painter) => painter.drawImage(painter.bounds, broken), square, square];
    await assert.rejects(printPages({ ...SMALL, output: join(folder, "out") }, ...pages), { code: "invalid-image" });
    assert.deepEqual(await readdir(folder), []);
  });
});

Deno.test("a stalled stream holds the painting back until it flows", async () => {
  const { promise, resolve } = Promise.withResolvers<void>();
  const printer = new Printer({ ...SMALL, threads: 1, output: sink(() => promise).output });
  const printing = printer.print(async () => {
    for (let page = 1; page < 60; page++) await printer.newPage();
  });
  for (let turns = 0; turns < 500; turns++) await turn();
  assert.ok(printer.pageNumber > 1 && printer.pageNumber < 12, `It reached page ${printer.pageNumber}`);
  resolve();
  assert.equal((await printing).pages, 60);
});

Deno.test("a signal stops a job whose stream has stalled", async () => {
  const stop = new AbortController();
  const { output } = sink(() => (stop.abort(), new Promise(blank)));
  await assert.rejects(printPages({ ...SMALL, output, signal: stop.signal }, square, square), { code: "aborted" });
});

Deno.test("jobs at once give the bytes that each gives alone, even if one fails", async () => {
  const print = (job: number) =>
    printPages({ ...SMALL, threads: 1 + job % 2 }, ...[0, 1, 2, 3].map((page) => scene(job * 4 + page)));
  const jobs = [0, 1, 2, 3, 4];
  const alone = [];
  for (const job of jobs) alone.push(await print(job));
  for (const workers of [false, true]) {
    const [, ...together] = await tuned({ workers, sliceStrips: 1 }, () =>
      Promise.all([
        assert.rejects(printPages(SMALL, scene(1), scene(2), () => assert.fail("Oops")), /Oops/),
        ...jobs.map(print),
      ]));
    for (const job of jobs) assertSameBytes(together[job], alone[job]);
  }
});

Deno.test("the event loop has a turn between the starts of two workers", { ignore: poolSize() < 2 }, async () => {
  const counts = await runProgram(`
    warmUp(PAINT, 2);
    const atOnce = runningWorkers().length;
    while (runningWorkers().length < 2) await new Promise((resolve) => setTimeout(resolve));
    console.log(JSON.stringify([atOnce, runningWorkers().length]));`);
  assert.deepEqual(JSON.parse(counts), [1, 2]);
});

Deno.test("a worker's death costs no job its pages", () =>
  tuned({ workers: true }, async () => {
    const pages = Array.from({ length: 12 }, (_, seed) => scene(seed));
    const expected = await printPages(SMALL, ...pages);
    const kill = () => void runningWorkers()[0].terminate();
    const dying = pages.with(5, (painter) => (kill(), pages[5](painter)));
    assertSameBytes(await printPages(SMALL, ...dying), expected);
  }));

Deno.test("a page that kills every worker that takes it fails its job, and the next job works", () =>
  tuned({ workers: true }, async () => {
    const expected = await printPages(SMALL, square);
    const spare = killWorkers(() => true);
    try {
      await assert.rejects(printPages(SMALL, square), { name: "OutputError", code: "render-failed" });
    } finally {
      spare();
    }
    assertSameBytes(await printPages(SMALL, square), expected);
  }));

Deno.test("a small job starts no worker, a large one does, and the process ends by itself", async () => {
  const printed = await runProgram(`
    await new Printer({ format: "pwg", pageSize: "4x6in", resolution: 203 })
      .print((p) => p.drawText({ x: 9, y: 20 }, "Label"));
    const afterSmall = runningWorkers().length, printer = new Printer({ format: "pwg", threads: 1 });
    let inLarge;
    const { pages } = await printer.print(async () => {
      for (let page = 1; page < 200; page++) await printer.newPage();
      inLarge = runningWorkers().length;
    });
    console.log([afterSmall, inLarge, pages].join());
    // A job that is never ended must not keep the process alive either.
    await printer.begin();
    await printer.newPage();`);
  assert.equal(printed, "0,1,200");
});

/** Prints three long jobs in turn, and gives for each how many workers are running, and how many have been started. */
async function workersOfJobs(setup: string): Promise<string> {
  return await runProgram(`
    ${setup}
    const started = new Set();
    for (let job = 0; job < 3; job++) {
      const printer = new Printer({ format: "pwg", threads: 2 });
      await printer.print(async () => {
        for (let page = 1; page < 200; page++) await printer.newPage();
      });
      runningWorkers().forEach((worker) => started.add(worker));
      console.log(runningWorkers().length, started.size);
    }`);
}

Deno.test(
  "a young process paints with its main thread and one worker, which stays",
  { ignore: poolSize() < 2 },
  async () => {
    assert.equal(await workersOfJobs("performance.now = () => 0;"), "1 1\n1 1\n1 1");
  },
);

Deno.test("an older process leaves all the painting of a long job to workers", { ignore: poolSize() < 2 }, async () => {
  const printed = await workersOfJobs(`
    performance.now = () => 60_000;
    const { renderer } = await import("${import.meta.resolve("../../src/raster/renderer.ts")}");
    const { render } = renderer;
    let here = 0;
    renderer.render = (...values) => (here++, render.apply(renderer, values));
    addEventListener("unload", () => console.log(here < 0.5 * 3 * 200));`);
  assert.equal(printed, "2 2\n2 2\n2 2\ntrue");
});

Deno.test("a first job that has workers and is never ended lets the process end", async () => {
  const printed = await runProgram(`
    const printer = new Printer({ format: "pwg", threads: 1 });
    await printer.begin();
    for (let page = 1; page < 200; page++) await printer.newPage();
    console.log(runningWorkers().length);`);
  assert.equal(printed, "1");
});

Deno.test("a short PDF starts no worker, unless its page is slow to read, and the pages are the same", async () => {
  const pdf = onePage("BT /F 30 Tf 20 100 Td (Invoice) Tj ET 0 0 1 rg " + "20 20 90 40 re f ".repeat(500));
  const outcome = async (clockStep: number) =>
    (await runProgram(`
      import { createHash } from "node:crypto";
      import { printFiles } from "${import.meta.resolve("../../src/mod.ts")}";
      let time = 0, started = 0;
      performance.now = () => time += ${clockStep};
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (...args) {
        started = 1;
        postMessage.apply(this, args);
      };
      const { bytes } = await printFiles(new Uint8Array([${pdf}]), { format: "pwg" });
      console.log([started, createHash("md5").update(bytes).digest("hex")].join());`)).split(",");
  const [quick, slow] = [await outcome(0), await outcome(150)];
  assert.deepEqual([quick[0], slow[0]], ["0", "1"]);
  assert.equal(slow[1], quick[1]);
});
