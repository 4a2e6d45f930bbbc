// The same against CUPS's reference printer and a real queue, beside what lp asks for the same wish.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { cancelJob, listJobs, printFiles, releaseJob } from "platen";
import { splitMessage } from "../../src/send/ipp/codec.ts";
import { Operation } from "../../src/send/ipp/message.ts";
import { manyPages } from "../pdf/support.ts";
import { platen } from "../support/cli.ts";
import { markedPages, readMarks } from "../support/marked-pages.ts";
import { listen } from "../support/mock-printer.ts";
import { testInNetwork } from "../support/private-network.ts";
import { printPages } from "../support/raster.ts";
import { LIBCUPS, toolText } from "../support/tools.ts";

const test = testInNetwork.bind(null, import.meta.url);
const { env } = process;
const PRINTER = ["-vv", "-a", fileURLToPath(new URL("../support/office-printer.conf", import.meta.url))];
// A queue lists PDF only where CUPS's filters are installed.
const FILTERS = ["test", "-x", "/usr/lib/cups/filter/pdftopdf"];
const QUEUE = { queue: true, printer: PRINTER, driver: ["-m", "everywhere"], tools: [FILTERS] };
const PDF = manyPages([{ content: "72 72 9 9 re f", page: "/MediaBox[0 0 595 842]" }]);
const spooled = () => readdirSync(env.SPOOL).filter((name) => !name.endsWith(".prn")).sort();

/** Stands before cupsd, and keeps what is said to it. */
async function tap() {
  const heard = [];
  const sockets = [];
  const server = createServer((socket) => {
    const inner = connect(8632, "127.0.0.1");
    for (const end of [socket, inner]) sockets.push(end.on("error", () => {}));
    socket.on("data", (part) => heard.push(part)).pipe(inner).pipe(socket);
  });
  const host = `127.0.0.1:${await listen(server)}`;
  /** The attributes of the last Create-Job, each with its group. */
  const lastJob = () => {
    const bytes = Buffer.concat(heard);
    const { message } = splitMessage(bytes.subarray(bytes.lastIndexOf(Buffer.from([2, 0, 0, Operation.createJob]))));
    return new Map(
      message.groups.flatMap(({ tag, attributes }) => [...attributes].map(([name, list]) => [name, { tag, list }])),
    );
  };
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  return { host, lastJob, [Symbol.asyncDispose]: close };
}

test("a queue is asked what lp would ask it", QUEUE, async () => {
  await using line = await tap();
  await Deno.writeFile("a.pdf", PDF);
  const theirs = "-U ann -H hold -n 2 -o finishings=20,74 -q 80 -o job-account-id=A7 -o job-password=1234";
  const ours = "--user ann --hold indefinite -n 2 --finishings staple-top-left,punch-dual-left " +
    "--attribute job-priority=80 --attribute job-account-id=A7 --pin 1234";
  await toolText("lp", ["-h", line.host, "-d", "office", ...theirs.split(" "), "a.pdf"]);
  const wanted = line.lastJob();
  const { status, stderr } = await platen([
    "print",
    "a.pdf",
    "-d",
    `ipp://${line.host}/printers/office`,
    ...ours.split(" "),
  ]);
  assert.equal(status, 0, stderr);
  for (
    const name of [
      "requesting-user-name",
      "job-hold-until",
      "copies",
      "finishings",
      "job-priority",
      "job-account-id",
      "job-password",
    ]
  ) {
    assert.deepEqual([name, line.lastJob().get(name)], [name, wanted.get(name) ?? "missing"]);
  }
  await toolText("cancel", ["-a"]);
});

test("held jobs of any process are listed, released and cancelled", QUEUE, async () => {
  const states = async (options) =>
    (await listJobs("office", options)).map(({ id, state, user }) => `${id} ${state} ${user}`);
  await Deno.writeFile("a.pdf", PDF);
  await toolText("lp", ["-U", "bo", "-H", "hold", "-t", "From lp", "a.pdf"]);
  assert.match((await platen(["print", "a.pdf", "--hold", "indefinite", "--user", "bo"])).stdout, /platen release 2/);
  const { job } = await printFiles(PDF, { printer: "office", hold: "indefinite", user: "bo" });
  assert.deepEqual([await states({ user: "bo" }), spooled()], [["1 held bo", "2 held bo", "3 held bo"], []]);
  assert.match((await platen(["jobs", "--user", "bo"])).stdout, /^1 +held +bo +From lp/);

  await toolText("lpadmin", ["-p", "second", "-E", "-v", env.PRINTER_URI]);
  await assert.rejects(cancelJob("second", 1), { code: "job-not-found" });
  const { status, stdout, stderr } = await platen(["cancel", "99", "office-1", "2"]);
  assert.deepEqual([status, stdout, /no job 99/.test(stderr)], [1, "Cancelled job 1\nCancelled job 2\n", true]);
  assert.equal((await platen(["release", "3"])).stdout, "Released job 3\n");
  assert.deepEqual([(await job.completed()).state, spooled().length], ["completed", 1]);
  assert.deepEqual(await states({ user: "bo", all: true }), ["1 canceled bo", "2 canceled bo", "3 completed bo"]);
  await assert.rejects(releaseJob("office", 3), { code: "printer-refused", message: /The job is done/ });
});

test(
  "the reference printer staples each copy, takes a PIN over TLS, and cannot hold",
  { printer: PRINTER },
  async () => {
    const options = { printer: env.PRINTER_TLS_URI, finishings: "staple-top-left", pin: "1234", user: "ann" };
    const { jobs, warnings } = await printFiles(new TextEncoder().encode("a"), {
      ...options,
      copies: 2,
      orientation: "landscape",
    });
    await jobs[1].completed();
    assert.deepEqual([warnings, spooled().length], [[], 2]);
    assert.match(
      readFileSync(env.PRINTER_LOG, "utf8"),
      /job-password \(octetString\) 1234[^]*finishings \(enum\) staple-bottom-left/,
    );
    assert.deepEqual((await listJobs(env.PRINTER_URI, { all: true })).map(({ state, user }) => state + user), [
      "completedann",
      "completedann",
    ]);
    await assert.rejects(cancelJob(env.PRINTER_URI, 1), { code: "printer-refused" });
    await assert.rejects(printFiles(PDF, { ...options, hold: "indefinite" }), { code: "unsupported-by-printer" });
  },
);

test(
  "the command prints both sides by hand on a one-sided printer",
  { printer: PRINTER, tools: [LIBCUPS] },
  async () => {
    await Deno.writeFile("in.platen", await printPages({ format: "platen" }, ...markedPages(5)));
    const print = (flags, input) =>
      platen(["print", "in.platen", "-d", env.PRINTER_URI, ...flags.split(" ")], { input });
    assert.match((await print("--duplex long-edge")).stderr, /--manual-duplex/);
    const { status, stderr } = await print("--manual-duplex", "\n");
    assert.deepEqual([status, /fronts of 3 sheets are out.*printed side down/.test(stderr)], [0, true]);
    assert.match((await print("--manual-duplex")).stderr, /only the fronts were printed/);
    assert.match((await print("--side fronts -P 1-2")).stdout, /Then print with --side backs/);
    const stacks = await readMarks(...spooled().map((name) => readFileSync(`${env.SPOOL}/${name}`)));
    assert.deepEqual(stacks.map((pages) => pages.map(({ number }) => number).join("")), ["135", "042", "135", "1"]);
  },
);

test("a queue takes both passes, and PDFs together, as PDF", QUEUE, async () => {
  const seen = [];
  const manualDuplex = () => seen.push(spooled().length);
  const { jobs, contentType, pages } = await printFiles([PDF, PDF], { printer: "office", manualDuplex });
  await jobs[1].completed();
  assert.deepEqual([seen, spooled().length, contentType, pages], [[1], 2, "application/pdf", 4]);
});

test("lp and lpr pass the settings on to the printer", { ...QUEUE, tools: [FILTERS, "lpr"] }, async () => {
  await using line = await tap();
  for (const printProgram of [["lp", "-h", line.host], ["lpr", "-H", line.host]]) {
    await printFiles(PDF, {
      ...{ printProgram, printer: "office", duplex: "short-edge", paperSource: "tray-2", pageSize: "A4", copies: 2 },
      ...{ finishings: "staple-top-left", quality: "high", user: "ann", attributes: { "job-account-id": "A 7, x=y" } },
    });
    const asked = line.lastJob();
    const names = ["sides", "media", "copies", "finishings", "print-quality", "requesting-user-name", "job-account-id"];
    assert.deepEqual(
      names.map((name) => asked.get(name)?.list.map(({ value }) => value).join()),
      ["two-sided-short-edge", "iso_a4_210x297mm", "2", "20", "5", "ann", "A 7, x=y"],
    );
    assert.equal(asked.get("media-col").list[0].value.get("media-source")[0].value, "tray-2");
  }
});

test("all of a queue's ended jobs are listed", { queue: true }, async () => {
  await Deno.writeTextFile("a.txt", "a");
  await toolText("sh", ["-c", "for n in $(seq 520); do lp -d office -H hold a.txt; done; cancel $(seq 520)"]);
  const jobs = await listJobs("office", { all: true });
  assert.deepEqual([jobs.length, [...new Set(jobs.map(({ state }) => state))]], [520, ["canceled"]]);
});
