// A server as CUPS's own programs meet it.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import process from "node:process";
import { findPrinters, printFiles, serve } from "../../src/mod.ts";
import { painted, scan } from "../labels/support.ts";
import { manyPages, words, wordsIn } from "../pdf/support.ts";
import { testInNetwork } from "../support/private-network.ts";
import { runTool, toolText } from "../support/tools.ts";
import { rawPort, until, ZPL } from "./support.ts";

const SUITES = "/usr/share/cups/ipptool";
const EVERYTHING = ["-p", "8630", "-2", "-s", "10,10", "-f", "application/pdf,image/jpeg,image/pwg-raster,image/urf"];
const FOUR = manyPages(["one", "two", "three", "four"].map((word) => ({ content: words(word) })));

/** Debian leaves out the documents that the suites name. */
async function writeSuites() {
  const made = new Map();
  for (const suite of ["ipp-1.1.test", "ipp-2.0.test", "ipp-everywhere.test"]) {
    copyFileSync(`${SUITES}/${suite}`, suite);
    for (const [, name] of readFileSync(suite, "utf8").matchAll(/^\s*FILE ([^$\s]\S*)/gm)) {
      const format = { jpg: "jpeg" }[name.split(".").at(-1)] ?? name.split(".").at(-1);
      const colorMode = /black-1/.test(name) ? "mono" : /gray/.test(name) ? "gray" : "color";
      const options = { format, colorMode, resolution: 30, pages: "1" };
      if (!made.has(format + colorMode)) made.set(format + colorMode, (await printFiles(FOUR, options)).bytes);
      mkdirSync(dirname(name), { recursive: true });
      writeFileSync(name, made.get(format + colorMode));
    }
  }
}

testInNetwork(
  import.meta.url,
  "ipptool's suites fail nothing",
  { printer: EVERYTHING, tools: ["ipptool"] },
  async () => {
    await writeSuites();
    await using port = await rawPort();
    const destinations = [{ output: "inbox", twoSided: true }, { printer: port.uri, ...ZPL }, {
      printer: process.env.PRINTER_URI,
    }];
    await Promise.all(destinations.map(async (destination) => {
      await using server = await serve({ ...destination, listen: "0", announce: false });
      // The last includes the other two.
      const args = ["-I", "-t", "-V", "2.0", "-f", "document-a4.pdf", server.uri, "./ipp-everywhere.test"];
      const { stdout, stderr } = await new Deno.Command("ipptool", { args }).output();
      const said = Buffer.concat([stdout, stderr]).toString();
      assert.doesNotMatch(said, /\[FAIL\]|^ipptool:/m);
      for (const test of [/Release-Job +\[PASS/, /5100.12 .*\[PASS/, /5100.14 .*\[PASS/]) assert.match(said, test);
      assert.deepEqual(server.jobs().filter(({ state }) => state === "aborted"), []);
    }));
  },
);

const WITH_CUPS = { queue: true, printer: EVERYTHING, tools: ["ippfind", "lp", "pdftotext"] };

/** Finds a printer through Avahi, as CUPS does, and makes a queue for it. */
async function addQueue(name) {
  const find = ["-T", "20", "_ipp._tcp,_universal", "--name", `^${name}$`, "--txt-urf", "W8", "--print"];
  let uri = "";
  await until(async () => uri = (await toolText("ippfind", find).catch(() => "")).trim());
  // This stands in for the system's resolver of .local names.
  const { address } = (await findPrinters()).find((printer) => printer.name === name);
  writeFileSync("hosts", `127.0.0.1 localhost\n${address} ${new URL(uri).hostname}\n`);
  await runTool("mount", ["--bind", "hosts", "/etc/hosts"]);
  await runTool("lpadmin", ["-p", "platen", "-E", "-v", uri, "-m", "everywhere"]);
  await until(async () => /PageSize/.test(await toolText("lpoptions", ["-p", "platen", "-l"]).catch(() => "")));
}

testInNetwork(import.meta.url, "cupsd finds it, and lp of a PDF comes out as ZPL that scans", WITH_CUPS, async () => {
  await using port = await rawPort();
  await using _ = await serve({ printer: port.uri, ...ZPL, name: "Labels", listen: "0.0.0.0:8631" });
  await until(async () => /^Labels$/m.test(await toolText("lpstat", ["-e"])));
  await addQueue("Labels");
  await painted({ output: "label.pdf", pageSize: "4x6in" }, (painter) => {
    painter.drawBarcode({ x: 20, y: 40, width: 240, height: 90 }, { type: "code128", text: "PARCEL-0042" });
  });
  await runTool("lp", ["-d", "platen", "label.pdf"]);
  await until(() => port.jobs.length > 0);
  const { api } = await createRequire(import.meta.url)("zpl-renderer-js").ready;
  const [png, ...more] = await api.zplToBase64MultipleAsync(`${port.jobs[0]}`, 101.6, 152.4, 8);
  assert.deepEqual([await scan(Buffer.from(png, "base64")), more], [["PARCEL-0042"], []]);
  await until(async () => await toolText("lpstat", ["-o"]) === "");
});

testInNetwork(import.meta.url, "through a queue, ranges, copies and n-up apply once", WITH_CUPS, async () => {
  await using server = await serve({ output: "inbox", name: "Inbox", listen: "0.0.0.0:8631" });
  await addQueue("Inbox");
  writeFileSync("four.pdf", FOUR);
  const cases = [[["-P", "2-3", "-n", "2", "-o", "collate=true"], 4, "two three two three"], [
    ["-o", "number-up=2"],
    2,
    "one two three four",
  ]];
  for (const [index, [flags, pages, text]] of cases.entries()) {
    await runTool("lp", ["-d", "platen", ...flags, "four.pdf"]);
    await until(async () => await toolText("lpstat", ["-o"]) === "");
    const printed = (await wordsIn(readFileSync(`inbox/${index + 1}-four.pdf`))).join(" ");
    assert.deepEqual([server.jobs()[index].pages, printed], [pages, text]);
  }
});

testInNetwork(import.meta.url, "a name that is taken gets a number, and a server that closes is gone", {
  printer: EVERYTHING,
}, async () => {
  const names = async () => (await findPrinters({ wait: 1200 })).map(({ name }) => name).join();
  await until(async () => await names() === "Test Printer");
  {
    await using _ = await serve({ output: "inbox", name: "Test Printer", listen: "127.0.0.1:0" });
    await until(async () => await names() === "Test Printer,Test Printer (2)");
    const { job } = await printFiles(FOUR, { printer: "Test Printer (2)" });
    assert.equal((await job.completed()).state, "completed");
  }
  assert.equal(await names(), "Test Printer");
});
