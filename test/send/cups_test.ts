// CUPS's settings and queues, against a real cupsd and beside what lp does.
import assert from "node:assert/strict";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import process from "node:process";
import { resolvePrinter } from "../../src/send/ipp/resolve.ts";
import { findPrinters, printerInfo, printFiles } from "../../src/mod.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testInNetwork } from "../support/private-network.ts";
import { toolText } from "../support/tools.ts";

const test = testInNetwork.bind(null, import.meta.url);
const shell = (script) => toolText("sh", ["-ec", script]);
const { env } = process;
const QUEUE = { queue: true };
const TEXT = new TextEncoder().encode("Hello");
const defaultUri = async () => (await resolvePrinter("default")).uri;
const marked = async () => (await findPrinters({ wait: 1000 })).filter((it) => it.isDefault).map((it) => it.name);

test("a saved default comes before the server's, and one that is gone is an error", QUEUE, async () => {
  await shell('lpadmin -p second -E -v "$PRINTER_URI" 2>&1');
  assert.match(await defaultUri(), /\/office$/);
  await writeFile("lpoptions", "Dest office copies=2\nDefault second sides=one-sided\nDefault office\n");
  assert.match(await shell("lpstat -d"), /second/);
  assert.match(await defaultUri(), /\/second$/);

  await writeFile("lpoptions", "Default gone\n");
  await assert.rejects(shell("echo Hello | lp"));
  await assert.rejects(defaultUri(), { code: "printer-not-found", message: /"gone", which .*lpoptions makes/ });
  assert.deepEqual(await marked(), []);

  await mkdir(".cups");
  await writeFile(".cups/lpoptions", "default second/draft\n");
  assert.match(await defaultUri(), /\/second$/);
  env.PRINTER = "lp";
  assert.match(await defaultUri(), /\/second$/);
  env.PRINTER = "office";
  assert.match(await defaultUri(), /\/office$/);
  env.LPDEST = "second";
  assert.match(await defaultUri(), /\/second$/);
});

test("a default in CUPS's spelling is the printer on the network", QUEUE, async () => {
  const uri = "ipps://test-printer.local:8631/ipp/print";
  await writeFile("lpoptions", "Default Test_Printer\n");
  assert.equal(await defaultUri(), uri);
  assert.deepEqual(await marked(), ["Test Printer"]);
  await rm("lpoptions");
  for (const variable of ["PRINTER", "LPDEST"]) {
    env[variable] = "Test_Printer";
    assert.equal(await defaultUri(), uri);
    env[variable] = "gone";
  }
});

test("the server is found by its socket, by client.conf and by IPP_PORT", QUEUE, async () => {
  const reaches = async (uri, socketPath) => {
    assert.match(await shell("lpstat -v office"), /office/);
    const target = await resolvePrinter("office");
    assert.deepEqual([target.uri, target.socketPath], [`${uri}/printers/office`, socketPath]);
  };
  delete env.CUPS_SERVER;
  await reaches("ipp://localhost", "/run/cups/cups.sock");
  await printFiles(TEXT, { printer: "office" });
  assert.match(await shell("lpstat -W all -o"), /office-1/);
  await writeFile(
    "client.conf",
    "ServerName 127.0.0.1:9\nservername 127.0.0.1:8632/version=1.1 # new\n#ServerName a\n",
  );
  env.IPP_PORT = "9";
  await reaches("ipp://127.0.0.1:8632");
  await writeFile("client.conf", "ServerName 127.0.0.1\n");
  env.IPP_PORT = "8632";
  await reaches("ipp://127.0.0.1:8632");
  env.CUPS_SERVER = "/run/cups/cups.sock";
  await reaches("ipp://localhost", "/run/cups/cups.sock");
  env.CUPS_SERVER = "127.0.0.1:port";
  await assert.rejects(defaultUri(), { code: "invalid-option", message: /"127.0.0.1:port.*CUPS_SERVER/ });
  await rm("client.conf");
});

test("a client that is set to demand TLS uses it", QUEUE, async () => {
  await writeFile("client.conf", "Encryption Never\nEncryption Required\n");
  const { job } = await printFiles(TEXT, { printer: "office" });
  assert.equal(job.printerUri, "ipps://127.0.0.1:8632/printers/office");
  env.CUPS_ENCRYPTION = "IfRequested";
  assert.match(await defaultUri(), /^ipp:/);
  env.CUPS_ENCRYPTION = "always";
  assert.match(await defaultUri(), /^ipps:/);

  const [stored] = await readdir(".config/platen/certificates");
  await writeFile(`.config/platen/certificates/${stored}`, "0".repeat(64));
  const { code, message } = await printerInfo().catch((error) => error);
  assert.equal(code, "certificate-changed");
  const trustCertificate = /--trust-certificate (\w+)/.exec(message)[1];
  assert.match((await printerInfo("office", { trustCertificate })).uri, /^ipps:.*office$/);

  await using plain = await mockPrinter();
  env.CUPS_SERVER = `127.0.0.1:${plain.port}`;
  await assert.rejects(defaultUri(), { code: "tls-failed" });
  assert.deepEqual(plain.requests, []);
  await rm("client.conf");
});

test("a job has the same owner as one from lp", QUEUE, async () => {
  const owners = async () => {
    await printFiles(TEXT, { printer: "office" });
    const listed = await shell("echo Hello | lp -s -d office; lpstat -o; cancel -a office");
    return listed.trim().split("\n").map((line) => line.split(/ +/)[1]);
  };
  await shell("cupsdisable office; lpadmin -p office -u allow:root,ann,bob");
  assert.deepEqual(await owners(), ["root", "root"]);
  env.USER = "nobody";
  assert.deepEqual(await owners(), ["root", "root"]);
  await writeFile("client.conf", "User carol\nUser ann\n");
  assert.deepEqual(await owners(), ["ann", "ann"]);
  env.CUPS_USER = "bob";
  assert.deepEqual(await owners(), ["bob", "bob"]);
});

test("a job whose filter fails is a failure, with CUPS's own words", QUEUE, async () => {
  await mkdir("/run/filters");
  const filters = {
    fails: ["exit 1", "finished with errors"],
    crashes: ["ulimit -c 0; kill -SEGV $$", "a filter of CUPS crashed"],
  };
  for (const [name, [ending, reason]] of Object.entries(filters)) {
    await writeFile(`/run/filters/${name}`, `#!/bin/sh\necho "ERROR: No font" >&2\n${ending}\n`, { mode: 0o755 });
    const ppd = [
      'PPD-Adobe: "4.3"',
      `cupsFilter2: "application/pdf application/x-test 0 /run/filters/${name}"`,
      "OpenUI *PageSize: PickOne",
      "DefaultPageSize: A4",
      'PageSize A4: ""',
      "CloseUI: *PageSize",
      'ImageableArea A4: "0 0 595 842"',
      'PaperDimension A4: "595 842"',
    ];
    await writeFile("ppd", ppd.map((line) => `*${line}\n`).join(""));
    await shell(`lpadmin -p ${name} -E -v file:///dev/null -P ppd 2>&1`);
    const { job } = await printFiles(TEXT, { printer: name });
    const message = new RegExp(`^The job has stopped: ${reason} \\("(No font|Filter failed)"\\)`);
    await assert.rejects(job.completed({ signal: AbortSignal.timeout(20_000) }), { code: "job-failed", message });
    assert.equal(await job.cancel(), true);
  }
});

test("a job in a paused queue gives the reason for the pause", QUEUE, async () => {
  await shell("cupsdisable -r 'Back on Monday' office");
  const { job } = await printFiles(TEXT, { printer: "office" });
  const { message } = await job.status();
  await job.cancel();
  assert.equal(message, 'The job is waiting: printer paused ("Back on Monday").');
});
