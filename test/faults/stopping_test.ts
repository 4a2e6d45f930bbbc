// A job stops when it is told to, whatever it is doing. Each of these files would take minutes.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { PDFDocument } from "pdf-lib";
import { limits, loadSvg, Picture, printFiles } from "platen";
import { runningWorkers } from "../../src/host/threads/pool.ts";
import { PLATEN } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { tuned } from "../support/raster.ts";

const svg = (body) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300">${body}</svg>`);
const ENDLESS_SVG = svg(
  '<filter id="f"><feTurbulence baseFrequency=".1" numOctaves="900"/></filter>' +
    '<rect width="300" height="300" filter="url(#f)"/>',
);

function render(cwd, ...args) {
  const options = {
    args: [...PLATEN.slice(1), "render", ...args],
    cwd,
    stdin: "piped",
    stdout: "null",
    stderr: "null",
  };
  return new Deno.Command(PLATEN[0], options).spawn();
}

Deno.test("an aborted job gives its workers back, and they are the same workers", () =>
  tuned({ workers: true }, async () => {
    const document = await PDFDocument.create();
    const content = document.context.stream("0 0 m 595 10 l 590 842 l 3 830 l f\n".repeat(30_000));
    document.addPage().node.addContentStream(document.context.register(content));
    const small = () => printFiles(Buffer.from("small"), { format: "pwg" });
    await small();
    const job = printFiles(await document.save(), { format: "pwg", signal: AbortSignal.timeout(2000) });
    await assert.rejects(job, { code: "aborted" });
    const before = runningWorkers();
    assert.equal((await small()).pages, 1);
    assert.ok(before.some((worker) => runningWorkers().includes(worker)));
  }));

Deno.test("Ctrl-C, SIGTERM and SIGHUP end a job that is reading, and leave nothing behind", {
  ignore: Deno.build.os === "windows",
}, () =>
  inFolder(async (folder) => {
    writeFileSync(`${folder}/in.svg`, ENDLESS_SVG);
    writeFileSync(`${folder}/in.txt`, "page\f".repeat(50_000));
    const runs = [["SIGINT", "in.svg", "o.pdf", 1], ["SIGTERM", "in.svg", "o.pwg", 1], [
      "SIGHUP",
      "in.txt",
      "o-%d.png",
      5,
    ]];
    for (const [signal, input, output, files] of runs) {
      const child = render(folder, input, "-o", output);
      while (readdirSync(folder).length < 2 + files) await sleep(10);
      await sleep(input === "in.svg" ? 1500 : 0);
      child.kill(signal);
      assert.equal((await child.status).code, 1);
      await child.stdin.close();
      assert.deepEqual(readdirSync(folder).sort(), ["in.svg", "in.txt"]);
    }
  }));

Deno.test("an SVG that is being read can be stopped, and holds up no other", async () => {
  const circles = svg('<circle r="3"/>'.repeat(300_000));
  const stop = new AbortController();
  const slow = [loadSvg(circles, { signal: stop.signal }), printFiles(circles, { signal: stop.signal })];
  const stopped = slow.map((job) => assert.rejects(job, { code: "aborted" }));
  await sleep(100);
  assert.equal((await loadSvg(svg(""))).boundingRect.width, 225);
  stop.abort();
  await Promise.all(stopped);
});

Deno.test("a stream that never ends can be given up", async () => {
  await assert.rejects(printFiles(new ReadableStream(), { signal: AbortSignal.timeout(50) }), { code: "aborted" });
});

Deno.test("a picture that would pass pageBytes is refused before any of it is copied", async () => {
  const part = new Picture();
  await part.print((painter) => {
    for (let x = 0; x < 100; x++) painter.fillRect({ x, y: 0, width: 1, height: 1 }, "red");
  });
  const before = limits.pageBytes;
  limits.pageBytes = part.size - 8;
  try {
    const whole = new Picture();
    await whole.print((painter) => {
      assert.throws(() => painter.drawPicture({ x: 0, y: 0 }, part), { code: "limit-exceeded" });
    });
    assert.ok(whole.isNull);
  } finally {
    limits.pageBytes = before;
  }
});
