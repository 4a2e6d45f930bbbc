import assert from "node:assert/strict";
import { open } from "node:fs/promises";
import { Buffer } from "node:buffer";
import { createServer } from "node:net";
import { Printer, printFiles } from "platen";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { listen } from "../support/mock-printer.ts";
import { runTool, testWith } from "../support/tools.ts";
import { bytesOf } from "./support.ts";

/** By default it reads each job to its end, and then closes. */
async function rawPort(handle) {
  const port = { jobs: [], connections: 0, maxAtOnce: 0 };
  const sockets = new Set();
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.add(socket.on("error", () => {}));
    port.maxAtOnce = Math.max(port.maxAtOnce, ++port.connections - port.jobs.length);
    if (handle) return handle(socket);
    const parts = [];
    socket.on("data", (part) => parts.push(part)).on("end", () => {
      port.jobs.push(new Uint8Array(Buffer.concat(parts)));
      socket.end();
    });
  });
  const printer = `socket://127.0.0.1:${await listen(server)}`;
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  return Object.assign(port, { printer, [Symbol.asyncDispose]: close });
}

/** More than the system's buffers hold. */
const LARGE = {
  mediaType: "application/octet-stream",
  async *write(pages) {
    for await (const _ of pages) for (let part = 0; part < 40; part++) yield new Uint8Array(2 ** 20);
  },
};

Deno.test("a raw port gets the bytes that a file would, one job at a time", async () => {
  await using port = await rawPort();
  const jobs = ["zpl", "escpos", "ps", "urf"].map((format) => ({ format, resolution: 203 }));
  await Promise.all(jobs.map((options) => printFiles(bytesOf("a"), { ...options, printer: port.printer })));
  for (const options of jobs) {
    const { bytes } = await printFiles(bytesOf("a"), options);
    assert.ok(
      port.jobs.some((job) => job.length === bytes.length && (options.format === "ps" || !Buffer.compare(job, bytes))),
    );
  }
  assert.deepEqual([port.connections, port.maxAtOnce], [4, 1]);
});

Deno.test("a job that fails part-way sends nothing to a raw port", async () => {
  await using port = await rawPort();
  const printer = new Printer({ printer: port.printer, format: "zpl", resolution: 203 });
  const job = printer.print(async (painter) => {
    for (let page = 0; page < 30; page++) {
      painter.drawText({ x: 9, y: 20 }, `${page}`);
      await printer.newPage();
    }
    throw new Error("no more");
  });
  await assert.rejects(job, /no more/);
  assert.equal(port.connections, 0);
});

Deno.test("each fault of a raw port has its error, and the job is never sent again", async () => {
  const faults = [
    [(socket) => socket.pause(), "printer-timeout", LARGE],
    [(socket) => socket.once("data", () => socket.resetAndDestroy()), "upload-interrupted", LARGE],
    [(socket) => socket.resume().on("end", () => socket.resetAndDestroy()), "job-unconfirmed", "zpl"],
  ];
  for (const [handle, code, format] of faults) {
    await using port = await rawPort(handle);
    const timeout = code === "printer-timeout" ? 300 : 20_000;
    await assert.rejects(printFiles(bytesOf("a"), { printer: port.printer, format, resolution: 203, timeout }), {
      code,
      message: /not sent again/,
    });
    assert.equal(port.connections, 1);
  }
  const gone = await rawPort();
  await gone[Symbol.asyncDispose]();
  await assert.rejects(printFiles(bytesOf("a"), { printer: gone.printer, format: "zpl" }), {
    code: "printer-unreachable",
  });
});

Deno.test("a printer that talks and never closes still ends the job, and a stalled one can be aborted", async () => {
  await using talker = await rawPort((socket) => socket.resume().write("status"));
  const { pages, warnings } = await printFiles(bytesOf("a"), {
    printer: talker.printer,
    format: "escpos",
    timeout: 300,
  });
  assert.deepEqual([pages, warnings.map(({ code }) => code)], [1, ["port-not-closed"]]);
  const stop = new AbortController();
  await using stalled = await rawPort(() => stop.abort());
  await assert.rejects(printFiles(bytesOf("a"), { printer: stalled.printer, format: LARGE, signal: stop.signal }), {
    code: "aborted",
  });
});

Deno.test("the command needs a format for a raw port, and says that nothing was confirmed", async () => {
  await using port = await rawPort();
  const refused = await platen(["print", "-d", port.printer], { input: "a" });
  assert.deepEqual([refused.status, /Give the format/.test(refused.stderr), port.connections], [2, true, 0]);
  const { stdout } = await platen(["print", "-d", port.printer, "-f", "ps", "--duplex", "long-edge"], { input: "a" });
  assert.match(stdout, /Sent 2 pages to socket:.*\nA raw port does not say whether/);
});

Deno.test("a setting that a raw port cannot be told is an error", async () => {
  await using port = await rawPort();
  const requested = [["pdf", { duplex: "long-edge" }], ["ps", { quality: "high" }], ["urf", { finishings: "staple" }]];
  for (const [format, preference] of requested) {
    await assert.rejects(printFiles(bytesOf("a"), { printer: port.printer, format, ...preference }), {
      code: "invalid-option",
      message: new RegExp(`cannot be told ${Object.keys(preference)}`),
    });
  }
  assert.equal(port.connections, 0);
});

const formatOfLength = (length) => ({
  mediaType: "application/octet-stream",
  async *write(pages) {
    for await (const _ of pages) yield new Uint8Array(length);
  },
});

Deno.test("a slow printer that reports its status gets the whole job", async () => {
  // The system takes all of it at once, and the printer then needs many times the timeout.
  const length = 600_000;
  let received = 0;
  await using port = await rawPort((socket) => {
    socket.on("end", () => socket.end()).on("data", (part) => {
      received += part.length;
      socket.pause();
      setTimeout(() => socket.resume().write("\x14\0\0\0"), part.length / 200);
    });
  });
  const options = { printer: port.printer, format: formatOfLength(length), timeout: 1500 };
  const { warnings } = await printFiles(bytesOf("a"), options);
  assert.deepEqual([received, warnings], [length, []]);
});

Deno.test(
  { name: "a port that stops reading, or closes early, fails the job", ignore: Deno.build.os !== "linux" },
  async () => {
    const faults = [
      [(socket) => socket.pause(), /^printer-timeout$/],
      [(socket) => socket.pause().end(), /^(upload-interrupted|job-unconfirmed)$/],
    ];
    for (const [handle, code] of faults) {
      await using port = await rawPort(handle);
      const options = { printer: port.printer, format: formatOfLength(400_000), timeout: 300 };
      await assert.rejects(printFiles(bytesOf("a"), options), { code });
    }
  },
);

Deno.test("a label has the dots of the head that the printer names, on one connection", async () => {
  const widths = { 8: 812, 12: 1200, 24: 2400, silent: 812 };
  await Promise.all(
    Object.entries(widths).map(async ([dots, width]) => {
      let heard = "";
      await using port = await rawPort((socket) => {
        socket.on("end", () => socket.end()).on("data", (part) => {
          if (part.includes("~HI") && dots !== "silent") socket.write(`\x02ZT410-x,V75.20.01Z,${dots},8192KB\x03\r\n`);
          heard += part;
        });
      });
      const { warnings } = await printFiles(bytesOf("a"), { printer: port.printer, format: "zpl" });
      assert.match(heard, new RegExp(`^~HI\r\n\\^XA\\^PW${width}\\^`));
      assert.deepEqual(warnings.map(({ code }) => code), dots === "silent" ? ["resolution-assumed"] : []);
      assert.equal(port.connections, 1);
    }),
  );
});

testWith(["mkfifo"], "a job that is stuck on a device can be aborted", () =>
  inFolder(async (folder) => {
    const output = `${folder}/lp0`;
    await runTool("mkfifo", [output]);
    const stop = new AbortController();
    // It is far more than a pipe holds.
    const job = printFiles(bytesOf("many words ".repeat(800)), { output, format: "pwg", signal: stop.signal });
    const device = await open(output);
    await device.read(new Uint8Array(1));
    setTimeout(() => stop.abort(), 300);
    await assert.rejects(job, { code: "aborted" });
    await device.close();
  }));

testWith(["mkfifo"], "a device is written in place", () =>
  inFolder(async (folder) => {
    await runTool("mkfifo", [`${folder}/lp0`]);
    const [read] = await Promise.all([
      runTool("cat", [`${folder}/lp0`]),
      printFiles(bytesOf("a"), { output: `${folder}/lp0`, format: "zpl" }),
    ]);
    assert.deepEqual(read, (await printFiles(bytesOf("a"), { format: "zpl" })).bytes);
  }));
