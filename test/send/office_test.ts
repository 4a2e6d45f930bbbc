// Finishings, PINs, holds and the queue, against printers that record what they are asked.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cancelJob, listJobs, Printer, printerInfo, printFiles, releaseJob } from "platen";
import { FINISHING_NAMES } from "../../src/send/ipp/finishings.ts";
import { Group, groupOf, numbersOf, Operation, stringsOf, Tag, values } from "../../src/send/ipp/message.ts";
import { manyPages } from "../pdf/support.ts";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { markedPages, readMarks } from "../support/marked-pages.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { preview } from "../support/preview.ts";
import { printPages } from "../support/raster.ts";
import { LIBCUPS, PYTHON, testWith, toolText } from "../support/tools.ts";

const words = (...list) => values(Tag.keyword, ...list);
const TEXT = new TextEncoder().encode("Hello");
const PDF_AND_URF = { "document-format-supported": values(Tag.mimeMediaType, "application/pdf", "image/urf") };
const TWO_SIDED = { "sides-supported": words("one-sided", "two-sided-long-edge", "two-sided-short-edge") };
const OFFICE = {
  ...TWO_SIDED,
  "urf-supported": words("W8", "RS72", "DM1"),
  "finishings-supported": values(Tag.enum, 3, 4, 8, 10, 20, 21, 74, 77),
  "job-password-supported": values(Tag.integer, 8),
  "job-hold-until-supported": words("no-hold", "indefinite"),
};
const REFUSED = { code: "unsupported-by-printer" };

const pdfOf = (count, size = "595 842") =>
  manyPages(
    Array.from(
      { length: count },
      (_, at) => ({ content: `72 400 ${10 * at + 10} 5 re f`, page: `/MediaBox[0 0 ${size}]` }),
    ),
  );
const created = ({ requests }) => requests.filter(({ message }) => message.code === Operation.createJob);
const asked = (printer, name) =>
  created(printer).map(({ message }) => groupOf(message, Group.job).get(name)?.map(({ value }) => value).join());
const formatsOf = ({ requests }) =>
  requests.filter(({ hasDocument }) => hasDocument).map(({ operation }) => stringsOf(operation, "document-format")[0]);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

testWith([LIBCUPS], "each finishing has the number that libcups gives it", async () => {
  const script = "import ctypes, sys; cups = ctypes.CDLL('libcups.so.2')\n" +
    "print(*[cups.ippEnumValue(b'finishings', name.encode()) for name in sys.argv[1:]])";
  assert.equal(
    await toolText(PYTHON, ["-c", script, ...FINISHING_NAMES.values()]),
    `${[...FINISHING_NAMES.keys()].join(" ")}\n`,
  );
});

testWith([LIBCUPS], "a staple goes where the reader's top left corner lies on the sheet", async () => {
  const cases = [
    [{}, "portrait", "top-left"],
    [{}, "landscape", "bottom-left"],
    [
      {
        "landscape-orientation-requested-preferred": values(Tag.enum, 5),
        "finishings-supported": values(Tag.enum, 20, 22),
      },
      "landscape",
      "top-right",
    ],
    // It has only one corner for such a page, so the page is turned to meet that.
    [{ "finishings-supported": values(Tag.enum, 20, 22) }, "landscape", "top-right"],
  ];
  for (const [attributes, orientation, corner] of cases) {
    await using printer = await mockPrinter({ attributes: { ...OFFICE, ...attributes } });
    await new Printer({ printer: printer.uri, orientation, finishings: "staple-top-left" }).print(markedPages(1)[0]);
    const [[mark]] = await readMarks(...printer.documents);
    assert.deepEqual([mark.corner, FINISHING_NAMES.get(+asked(printer, "finishings"))], [corner, `staple-${corner}`]);
  }
});

Deno.test("a file's own first page decides the corner, and a finishing that is lacking is an error", async () => {
  await using printer = await mockPrinter({ attributes: OFFICE });
  const print = (input, options) => printFiles(input, { printer: printer.uri, ...options });
  await print(pdfOf(2, "842 595"), { finishings: ["staple", "Punch-Dual-Left"] });
  await print([pdfOf(1), pdfOf(1, "842 595")], { finishings: "staple-top-left", pageOrder: "last-page-first" });
  await print(pdfOf(4), { booklet: true });
  await print(pdfOf(4), { booklet: true, finishings: "fold,saddle-stitch" });
  await assert.rejects(print(TEXT, { finishings: "bind" }), { ...REFUSED, message: /staple, saddle-stitch/ });
  await assert.rejects(print(TEXT, { finishings: "staple-top-right" }), REFUSED);
  assert.deepEqual(asked(printer, "finishings"), ["21,77", "20", undefined, "10,8"]);
  assert.match(
    (await platen(["info", printer.uri])).stdout,
    /Finishings +staple, saddle-stitch.*\nPIN +up to 8.*\nHolds +indefinite/,
  );
});

Deno.test("each copy is stapled apart: by the printer for a PDF, and else as a job of its own", async () => {
  const copying = {
    ...PDF_AND_URF,
    "copies-supported": values(Tag.range, { low: 1, high: 9 }),
    "multiple-document-handling-supported": words("separate-documents-collated-copies"),
  };
  await using printer = await mockPrinter({ attributes: { ...OFFICE, ...copying } });
  const options = { printer: printer.uri, copies: 3, finishings: "staple" };
  const { jobs } = await printFiles(TEXT, options);
  const single = await printFiles(TEXT, { printer: printer.uri });
  assert.deepEqual([jobs.map(({ id }) => id), single.jobs], [[1, 2, 3], [single.job]]);
  assert.deepEqual(printer.documents.slice(0, 3), Array(3).fill(printer.documents[3]));
  assert.deepEqual(codesOf(await printFiles(pdfOf(2), { ...options, collate: false })), ["collate-changed"]);
  assert.deepEqual(asked(printer, "copies"), [...Array(4), "3"]);
  assert.equal(asked(printer, "multiple-document-handling")[4], "separate-documents-collated-copies");
  assert.equal((await printFiles(TEXT, { ...options, finishings: "punch-dual-left" })).pages, 3);
});

const ignoring = (operation, name) => ({ message, reply, proceed }) =>
  message.code === operation ? reply(1, Group.unsupported, { [name]: values(Tag.unsupported, undefined) }) : proceed();

Deno.test("a PIN or a hold that cannot be honoured sends no page", async () => {
  const cases = [
    [{}, { pin: "1234" }],
    [{}, { hold: "indefinite" }],
    [{ attributes: OFFICE }, { pin: "123456789" }],
    [{ attributes: OFFICE }, { hold: "night" }],
    [{ attributes: { ...OFFICE, "job-password-encryption-supported": words("md2") } }, { pin: "1234" }],
    [{ attributes: OFFICE, handle: ignoring(Operation.validateJob, "job-password") }, { pin: "1234" }],
    [{ attributes: OFFICE, handle: ignoring(Operation.validateJob, "job-hold-until") }, { hold: "indefinite" }],
  ];
  for (const [mock, options] of cases) {
    await using printer = await mockPrinter(mock);
    await assert.rejects(printFiles(TEXT, { printer: printer.uri, ...options }), REFUSED);
    assert.deepEqual([created(printer), formatsOf(printer)], [[], []]);
  }
  for (const place of [{}, { printProgram: "false" }, { printer: "socket://127.0.0.1:1", format: "ps" }]) {
    for (const secrecy of [{ pin: "1234" }, { hold: "indefinite" }]) {
      await assert.rejects(printFiles(TEXT, { ...place, ...secrecy }), /Only an IPP printer/);
    }
  }
  await using printer = await mockPrinter({ attributes: OFFICE });
  await assert.rejects(
    printFiles(TEXT, { printer: printer.uri, attributes: { "job-password": "1" } }),
    /Give pin instead/,
  );
});

Deno.test("a job whose staple or second side would be ignored is withdrawn, and a lesser change warns", async () => {
  const attributes = { ...OFFICE, "sides-supported": words("one-sided", "two-sided-long-edge") };
  for (const [name, preference] of [["finishings", { finishings: "staple" }], ["sides", { duplex: "long-edge" }]]) {
    await using printer = await mockPrinter({ attributes, handle: ignoring(Operation.validateJob, name) });
    await assert.rejects(printFiles(TEXT, { printer: printer.uri, ...preference }), { code: "unsupported-by-printer" });
    assert.deepEqual(printer.documents, []);
    assert.deepEqual(codesOf(await printFiles(TEXT, { printer: printer.uri })), ["setting-ignored"]);
  }
});

Deno.test("a PIN goes in the operation group, as the printer wants it", async () => {
  const digests = {
    none: [...new TextEncoder().encode("0042")],
    "sha2-256": [...createHash("sha256").update("0042").digest()],
  };
  for (const [encryption, bytes] of Object.entries(digests)) {
    await using printer = await mockPrinter({
      attributes: { ...OFFICE, "job-password-encryption-supported": words(encryption) },
    });
    assert.deepEqual(codesOf(await printFiles(TEXT, { printer: printer.uri, pin: "0042" })), []);
    const [{ operation }] = created(printer);
    assert.deepEqual([...operation.get("job-password")[0].value], bytes);
    assert.deepEqual([
      stringsOf(operation, "job-password-encryption"),
      operation.get("ipp-attribute-fidelity")[0].value,
    ], [[encryption], true]);
  }
});

Deno.test("a PIN may come from a file or the environment, and is never shown", () =>
  inFolder(async (cwd) => {
    const PIN = "86420975";
    let isRefusing = false;
    const handle = ({ message, proceed, reply }) =>
      isRefusing && message.code === Operation.validateJob
        ? reply(0x40b, Group.operation, { "status-message": values(Tag.text, `Bad job-password ${PIN}.`) })
        : proceed();
    await using printer = await mockPrinter({ attributes: OFFICE, handle });
    await Deno.writeTextFile(`${cwd}/pin`, `${PIN}\r\n`);
    const run = (flags, env) =>
      platen(["print", "-", "-d", printer.uri, ...flags.split(" ")], { cwd, env, input: "a" });
    const runs = [
      await run("--pin-file pin"),
      await run("--json", { PLATEN_PIN: PIN }),
      await run(`--pin ${PIN} --dry-run`),
      await run(`--pin ${PIN} --dry-run --json`),
    ];
    runs.push(await run(`--pin ${PIN}x`), await run(`--pin ${PIN}0`), await run(`--pin-file ${PIN}`));
    isRefusing = true;
    runs.push(await run(`--pin ${PIN}`));
    assert.deepEqual(runs.map(({ status }) => status), [0, 0, 0, 0, 2, 1, 2, 1]);
    assert.doesNotMatch(JSON.stringify(runs.map(({ stdout, stderr }) => stdout + stderr)), new RegExp(PIN));
    assert.deepEqual(
      created(printer).map(({ operation }) => new TextDecoder().decode(operation.get("job-password")[0].value)),
      [PIN, PIN],
    );
    assert.match(runs[0].stdout + runs[7].stderr, /waits for its PIN[^]*Bad job-password \(hidden\)/);
    await using server = await preview("a", ["--pin", PIN], { printer: printer.uri });
    assert.match(await (await fetch(`${server.url}state?from=0`)).text(), /--pin PIN\b/);
  }));

Deno.test("further attributes get the printer's own types, and the user is the one named", async () => {
  const listed = {
    "print-rendering-intent-supported": words("auto", "saturation"),
    "job-account-id-default": values(Tag.name, ""),
  };
  await using printer = await mockPrinter({ attributes: listed });
  const attributes = {
    "job-priority": "80",
    "job-account-id": 7,
    "print-rendering-intent": "saturation",
    "orientation-requested": "landscape",
    "x-flags": [true, "false"],
    "x-cover": { count: 2, word: "a b" },
  };
  await printFiles(TEXT, { printer: printer.uri, user: "ann", attributes });
  const [{ message, operation }] = created(printer);
  const job = groupOf(message, Group.job);
  assert.deepEqual(Object.keys(attributes).map((name) => job.get(name)), [
    values(Tag.integer, 80),
    values(Tag.name, "7"),
    words("saturation"),
    values(Tag.enum, 4),
    values(Tag.boolean, true, false),
    values(Tag.collection, new Map([["count", values(Tag.integer, 2)], ["word", values(Tag.name, "a b")]])),
  ]);
  assert.deepEqual(stringsOf(operation, "requesting-user-name"), ["ann"]);
  assert.deepEqual(codesOf(await printFiles(TEXT, { finishings: "staple", attributes })), [
    "unused-option",
    "unused-option",
  ]);
});

Deno.test("a printer that cannot release, or has no such job, says so", async () => {
  const statuses = { [Operation.releaseJob]: 0x501, [Operation.cancelJob]: 0x406 };
  const handle = ({ message, reply, proceed }) => statuses[message.code] ? reply(statuses[message.code]) : proceed();
  await using printer = await mockPrinter({ handle });
  await assert.rejects(releaseJob(printer.uri, 1), REFUSED);
  await assert.rejects(cancelJob(printer.uri, 9), { code: "job-not-found" });
  await assert.rejects(listJobs("socket://127.0.0.1:1"), /answers no questions/);
  assert.equal((await printerInfo(printer.uri)).longestPin, 0);
});

testWith([LIBCUPS], "two-sided, each file starts a sheet, unless they run on", async () => {
  const files = await Promise.all([3, 1, 2].map((count) => printPages({ format: "platen" }, ...markedPages(count))));
  const stacks = async (options) => {
    const { bytes } = await printFiles(files, { format: "pwg", resolution: 72, duplex: "long-edge", ...options });
    return (await readMarks(bytes))[0].map(({ number }) => options.nUp || options.booklet ? Math.sign(number) : number)
      .join("");
  };
  assert.equal(await stacks({}), "12301012");
  assert.equal(await stacks({ runOn: true }), "123112");
  assert.equal(await stacks({ duplex: "none" }), "123112");
  assert.equal(await stacks({ pages: "2-5" }), "231010");
  assert.equal(await stacks({ nUp: 2 }), "111010");
  assert.equal(await stacks({ booklet: true }), "1111");
  assert.equal((await printFiles(files, { duplex: "long-edge", footer: "{page} of {pages}" })).pages, 8);
});

Deno.test("PDFs that go together stay PDF, and a dry run describes the very job", () =>
  inFolder(async (cwd) => {
    await using printer = await mockPrinter({ attributes: { ...OFFICE, ...PDF_AND_URF } });
    await Deno.writeFile(`${cwd}/a.pdf`, pdfOf(3, "842 595"));
    await Deno.writeFile(`${cwd}/b.pdf`, pdfOf(5));
    const args = ["print", "a.pdf", "b.pdf", "-d", printer.uri, "--duplex", "book", "--finishings", "staple", "--json"];
    const dry = JSON.parse((await platen([...args, "--dry-run"], { cwd })).stdout);
    assert.deepEqual(printer.requests.filter(({ message }) => message.code !== Operation.getPrinterAttributes), []);
    const real = JSON.parse((await platen(args, { cwd })).stdout);
    assert.deepEqual([dry.pages, dry.contentType, formatsOf(printer)], [10, "application/pdf", [real.contentType]]);
    assert.deepEqual([real.pages, dry.attributes.sides, dry.attributes.finishings], [
      10,
      "two-sided-short-edge",
      "staple-bottom-left",
    ]);
    assert.deepEqual([asked(printer, "sides"), asked(printer, "finishings")], [["two-sided-short-edge"], ["21"]]);
    await printFiles(TEXT, { output: `${cwd}/none.pdf`, dryRun: true });
    assert.equal([...Deno.readDirSync(cwd)].length, 2);
  }));

Deno.test("a PDF past the printer's size or version goes as a raster, unless its format was named", async () => {
  const limits = [{ "pdf-k-octets-supported": values(Tag.range, { low: 0, high: 1 }) }, {
    "pdf-versions-supported": words("adobe-1.3", "iso-19005-1_2005"),
  }];
  for (const limit of limits) {
    await using printer = await mockPrinter({ attributes: { ...OFFICE, ...PDF_AND_URF, ...limit } });
    const print = (options) => printFiles(pdfOf(20), { printer: printer.uri, ...options }).then(codesOf);
    assert.deepEqual([await print({}), await print({ format: "pdf" })], [["sent-as-raster"], ["pdf-past-limit"]]);
    assert.deepEqual(formatsOf(printer), ["image/urf", "application/pdf"]);
  }
});

Deno.test("a PDF that the printer cannot read goes again as a raster, but only if none of it was printed", async () => {
  const failed = (pages) => ({
    "job-state": values(Tag.enum, 8),
    "job-state-reasons": words("document-format-error"),
    "job-impressions-completed": pages === undefined ? undefined : values(Tag.integer, pages),
  });
  const atOnce = async ({ hasDocument, operation, read, reply, proceed }) =>
    hasDocument && stringsOf(operation, "document-format")[0].endsWith("pdf")
      ? reply(0x411, await read() && Group.job)
      : proceed();
  const later = (pages) => ({ message, operation, reply, proceed }) =>
    message.code === Operation.getJobAttributes && numbersOf(operation, "job-id")[0] === 1
      ? reply(0, Group.job, failed(pages))
      : proceed();
  for (
    const [handle, isResent, options] of [[atOnce, true], [later(0), true], [later(1)], [later()], [atOnce, false, {
      strict: true,
    }]]
  ) {
    await using printer = await mockPrinter({ attributes: { ...OFFICE, ...PDF_AND_URF }, handle });
    const heard = [];
    const print = async () => {
      const result = await printFiles(ReadableStream.from([pdfOf(2)]), {
        printer: printer.uri,
        onWarning: ({ code }) => heard.push(code),
        ...options,
      });
      return [(await result.job.completed()).state, result.job.id, codesOf(result), heard];
    };
    if (isResent) assert.deepEqual(await print(), ["completed", 2, ["sent-as-raster"], ["sent-as-raster"]]);
    else await assert.rejects(print(), { code: options ? "strict-warning" : "job-failed" });
    assert.deepEqual(formatsOf(printer), ["application/pdf", ...isResent ? ["image/urf"] : []]);
  }
});

testWith([LIBCUPS], "the first line of a turned back stays where the printer reaches", async () => {
  const margins = { top: 300, right: 300, bottom: 1430, left: 300 };
  const listed = Object.entries(margins).map((
    [side, length],
  ) => [`media-${side}-margin-supported`, values(Tag.integer, length)]);
  const attributes = { ...TWO_SIDED, ...Object.fromEntries(listed), "urf-supported": words("W8", "RS72", "DM3") };
  for (const options of [{ duplex: "long-edge" }, { duplex: "short-edge", side: "backs" }]) {
    await using printer = await mockPrinter({ attributes });
    await printPages({ printer: printer.uri, margins: 0, ...options }, ...markedPages(2));
    const { at: [, top], corner, header } = (await readMarks(...printer.documents))[0].at(-1);
    assert.deepEqual([corner, header.height - top - 5 >= 40], ["bottom-right", true]);
  }
});

Deno.test("the preview shows labels", async () => {
  await using server = await preview("Name\nAnn\nBo\n", ["--stock", "2x1in", "--template", "{name}"], {
    name: "a.csv",
  });
  let state;
  do state = await (await fetch(`${server.url}state?from=0`)).json(); while (!state.isComplete);
  assert.deepEqual(state.sheets.map(({ width, height }) => [width, height]), [[144, 72], [144, 72]]);
  assert.match(JSON.stringify(state), /platen.{1,3}labels/);
});
