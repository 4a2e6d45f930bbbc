import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createReadStream, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { deflateRawSync, gzipSync } from "node:zlib";
import { cancelJob, listJobs, printerInfo, printFiles, releaseJob, serve } from "../../src/mod.ts";
import { attributesOf, Group, Operation, Tag, values } from "../../src/send/ipp/message.ts";
import { manyPages, words, wordsIn } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { runTool, testWith } from "../support/tools.ts";
import {
  ask,
  inbox,
  integer,
  keyword,
  label,
  named,
  numbersIn,
  print,
  rawPort,
  settled,
  until,
  withServer,
  ZPL,
} from "./support.ts";

const FOUR = manyPages(["one", "two", "three", "four"].map((word) => ({ content: words(word) })));

Deno.test("a label printer's port is advertised as it is, and its head is asked for once", async () => {
  let questions = 0;
  const onConnection = (socket) =>
    void socket.on(
      "data",
      (part) => `${part}`.startsWith("~HI") && ++questions && socket.write("ZT410,V75.1,12,8176KB,"),
    );
  await using port = await rawPort({ onConnection });
  await withServer({ printer: port.uri, format: "zpl", pageSize: "2x1in" }, async (server) => {
    const { media, color, sides, rasters } = await printerInfo(server.uri);
    assert.deepEqual(media.map(({ width, height }) => [width, height]), [[5080, 2540]]);
    assert.deepEqual([color, sides, rasters.urf.resolutions], [false, ["none"], [{ x: 300, y: 300 }]]);
    for (const number of [1, 2]) {
      assert.equal((await settled(server, (await print(server, label(number))).id)).pages, 1);
    }
    assert.equal(port.jobs.filter((job) => job.includes("^PW600")).length, 2);
    assert.equal(questions, 1);
  });
});

Deno.test("it takes each kind of document, packed or not, and keeps their order", async () => {
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL }, async (server) => {
    const made = async (format) => (await printFiles(label(1), { format, resolution: 203 })).bytes;
    const documents = {
      "image/pwg-raster": await made("pwg"),
      "image/urf": await made("urf"),
      "image/jpeg": await made("jpeg"),
      "image/png": await made("png"),
      "image/svg+xml": await made("svg"),
      "text/plain; charset=utf-8": "a,b\n1,2\n",
      "text/csv": "a,b\n1,2\n",
      "text/markdown": "# Title",
      "text/html": "<p>Words",
    };
    for (const [type, document] of Object.entries(documents)) {
      const { state, pages } = await settled(server, (await print(server, document, { type })).id);
      assert.deepEqual([type, state, pages], [type, "completed", 1]);
    }
    assert.deepEqual(numbersIn(port.jobs.splice(0)).slice(0, 2), [1, 1]);
    let last;
    for (
      const [index, [compression, pack]] of [["none", Buffer.from], ["gzip", gzipSync], ["deflate", deflateRawSync]]
        .entries()
    ) {
      last = await print(server, pack(label(index)), { operation: { compression: keyword(compression) } });
    }
    await settled(server, last.id);
    assert.deepEqual(numbersIn(port.jobs), [0, 1, 2]);
  });
});

testWith(
  ["pdftotext"],
  "it does what its printer cannot: ranges, copies and n-up",
  () =>
    withServer(inbox, async (server, folder) => {
      const printed = async (job) => {
        const { id, status } = await print(server, FOUR, { job, operation: { "job-name": named("../a b/%d.pdf") } });
        assert.equal(status, 0);
        const { pages } = await settled(server, id);
        return [pages, (await wordsIn(readFileSync(`${folder}/inbox/${id}-d.pdf`))).join(" ")];
      };
      const ranges = values(Tag.range, { low: 2, high: 3 });
      assert.deepEqual(await printed({ "page-ranges": ranges, copies: integer(2) }), [4, "two three two three"]);
      const uncollated = { "multiple-document-handling": keyword("separate-documents-uncollated-copies") };
      assert.deepEqual(await printed({ "page-ranges": ranges, copies: integer(2), ...uncollated }), [
        4,
        "two two three three",
      ]);
      assert.deepEqual(await printed({ "number-up": integer(2) }), [2, "one two three four"]);
      writeFileSync(`${folder}/inbox/4-Untitled.pdf`, "kept");
      await settled(server, (await print(server, FOUR)).id);
      assert.equal(readFileSync(`${folder}/inbox/4-Untitled.pdf`, "utf8"), "kept");
      assert.ok(readdirSync(`${folder}/inbox`).includes("4-Untitled.2.pdf"));
    }),
);

Deno.test("what the printer lacks is named, and refused if the client insists or the job would be another", () =>
  withServer(inbox, async (server) => {
    const job = { sides: keyword("two-sided-long-edge"), constructor: integer(1) };
    const lenient = await print(server, FOUR, { job });
    assert.deepEqual([lenient.status, lenient.unsupported], [1, ["sides", "constructor"]]);
    const exact = { "ipp-attribute-fidelity": values(Tag.boolean, true) };
    const pin = { "job-password": values(Tag.octetString, Buffer.from("1234")) };
    for (const parts of [{ job, operation: exact }, { job: { copies: integer(1e6) } }, { operation: pin }]) {
      assert.equal((await print(server, FOUR, parts)).status, 0x40b);
    }
    assert.equal(server.jobs().length, 1);
    const night = await print(server, FOUR, { job: { "job-hold-until": keyword("night") } });
    assert.equal((await settled(server, night.id)).state, "held");
  }));

Deno.test("a document that is not what it says, or is broken, fails with the cause and prints nothing", async () => {
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL }, async (server) => {
    const page = await print(server, "<html>502 Bad Gateway", { type: "application/pdf" });
    assert.deepEqual([page.status, /not application\/pdf/.test(page.said)], [0x411, true]);
    assert.equal((await print(server, "")).status, 0x400);
    assert.equal((await print(server, "%!PS", { type: "application/postscript" })).status, 0x40a);
    const cut = gzipSync(label(1)).subarray(0, 60);
    assert.equal((await print(server, cut, { operation: { compression: keyword("gzip") } })).status, 0x410);
    const raster = (await printFiles(FOUR, { format: "urf", resolution: 100 })).bytes;
    const { state, message } = await settled(server, (await print(server, raster.subarray(0, -3))).id);
    assert.deepEqual([state, /^Page 4 of the raster "Untitled" .*cut short/.test(message)], ["aborted", true]);
    assert.deepEqual(port.jobs, []);
  });
});

Deno.test("jobs are held, released, listed and cancelled, also while they are being sent", async () => {
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL }, async (server) => {
    const held = async (number) =>
      (await printFiles(label(number), { printer: server.uri, hold: "indefinite" })).job.id;
    const ids = [await held(1), await held(2)];
    assert.deepEqual((await listJobs(server.uri)).map(({ state }) => state), ["held", "held"]);
    await cancelJob(server.uri, ids[0]);
    await releaseJob(server.uri, ids[1]);
    await settled(server, ids[1]);
    const { id } = await ask(server.uri, Operation.createJob);
    assert.equal((await ask(server.uri, Operation.holdJob, { id })).status, 0);
    const send = (isLast, document) =>
      ask(server.uri, Operation.sendDocument, {
        id,
        document,
        operation: { "last-document": values(Tag.boolean, isLast) },
      });
    assert.deepEqual([(await send(false, label(3))).status, (await send(true, label(4))).status], [0, 0x509]);
    assert.equal((await send(true)).status, 0);
    assert.ok(await server.release(id));
    await settled(server, id);
    assert.equal((await ask(server.uri, Operation.cancelJob, { id })).status, 0x404);
    assert.deepEqual(server.jobs().map(({ state }) => state), ["canceled", "completed", "completed"]);
    assert.equal(port.jobs.length, 2);
    assert.equal(numbersIn(port.jobs)[1], 3);
  });
});

Deno.test("a job follows its IPP printer's state, and is cancelled there", async () => {
  let state = 5;
  const attributes = {
    "sides-supported": keyword("one-sided", "two-sided-long-edge"),
    "media-source-supported": keyword("tray-1", "tray-2"),
    "media-col-supported": keyword("media-size", "media-source"),
    "output-bin-supported": keyword("face-up"),
  };
  await using printer = await mockPrinter({
    attributes,
    async handle({ message, read, reply, proceed }) {
      if (message.code !== Operation.getJobAttributes) return proceed();
      await read();
      reply(0, Group.job, { "job-state": values(Tag.enum, state), "job-impressions-completed": integer(3) });
    },
  });
  await withServer({ printer: printer.uri }, async (server) => {
    const info = await printerInfo(server.uri);
    assert.deepEqual([info.sides, info.paperSources], [["none", "long-edge"], ["auto", "tray-1", "tray-2"]]);
    assert.deepEqual(info.outputBins, [{ name: "auto", isFaceUp: false }]);
    const column = values(Tag.collection, attributesOf({ "media-source": keyword("tray-2") }));
    const { id } = await print(server, FOUR, { job: { sides: keyword("two-sided-long-edge"), "media-col": column } });
    await until(() => server.jobs()[0].pages === 3);
    // Two sides over the long edge, from the second tray.
    assert.deepEqual([printer.documents[0][14], printer.documents[0][17]], [3, 21]);
    printer.attributes["printer-state-reasons"] = keyword("media-empty-error");
    assert.match((await settled(server, id)).message, /out of paper/);
    await until(async () => (await printerInfo(server.uri)).stateReasons.includes("media-empty-error"));
    assert.ok(await server.cancel(id));
    assert.equal(printer.canceled[0], 1);
    printer.attributes["printer-state-reasons"] = keyword("none");
    for (const [code, end] of [[9, "completed"], [7, "canceled"], [8, "aborted"]]) {
      state = code;
      assert.equal((await settled(server, (await print(server, FOUR)).id)).state, end);
    }
    state = 5;
    await print(server, FOUR);
    await until(() => server.jobs().at(-1).pages === 3);
    const before = printer.canceled.length;
    await server.close();
    assert.deepEqual([server.jobs().at(-1).state, printer.canceled.length], ["completed", before]);
  });
});

testWith(
  ["mkfifo"],
  "a device gets whole jobs, and is waited for while it is unplugged",
  () =>
    inFolder(async (outer) => {
      const device = `${outer}/lp0`;
      await runTool("mkfifo", [device]);
      await withServer({ output: device, format: "escpos" }, async (server) => {
        await Deno.remove(device);
        const { id } = await print(server, "One coffee\n", { job: { media: keyword("custom_80x297mm_80x297mm") } });
        await until(() => /There is no/.test(server.jobs()[0].message));
        assert.deepEqual(readdirSync(outer), []);
        await runTool("mkfifo", [device]);
        const bytes = await buffer(createReadStream(device));
        assert.deepEqual(
          bytes,
          Buffer.from((await printFiles(Buffer.from("One coffee\n"), { format: "escpos" })).bytes),
        );
        assert.equal((await settled(server, id)).state, "completed");
      });
    }),
);

Deno.test("a wrong setup is refused at the start, with the cause", () =>
  withServer(inbox, async (server, folder) => {
    const base = { spool: `${folder}/other`, listen: "localhost:0", announce: false };
    const cases = [
      [{}, /one destination/],
      [{ printer: "socket://127.0.0.1:9" }, /Give the format/],
      [{ printer: "socket://127.0.0.1:9", ...ZPL, twoSided: true }, /cannot be told duplex/],
      [{ ...inbox(folder), folder: "." }, /cannot have the option folder/],
      [{ ...inbox(folder), nope: 1 }, /nope/],
      [{ ...inbox(folder), users: {} }, /at least one name/],
      [{ ...inbox(folder), listen: "a b" }, /HOST:PORT/],
      [{ ...inbox(folder), listen: new URL(server.uri).host }, /another program has that port/],
      [{ ...inbox(folder), spool: server.spool }, /Another server/],
      [{ ...inbox(folder), spool: folder }, /has other files/],
      [{ output: `${server.spool}/uuid` }, /is a file/],
    ];
    for (const [options, message] of cases) await assert.rejects(serve({ ...base, ...options }), message);
  }));

testWith(["pdftotext"], "text is read in the charset that its client names", async () => {
  await withServer(inbox, async (server, folder) => {
    // In Latin-1 these bytes are text too, so no guess can tell.
    const { id } = await print(server, [0x31, 0x30, 0x20, 0xa4], { type: 'text/plain; charset="ISO-8859-15"' });
    await settled(server, id);
    const [name] = readdirSync(`${folder}/inbox`);
    assert.deepEqual(await wordsIn(readFileSync(`${folder}/inbox/${name}`)), ["10", "€"]);
  });
});
