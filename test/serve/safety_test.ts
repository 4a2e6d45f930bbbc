import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { findPrinters, printFiles, serve } from "../../src/mod.ts";
import { decodeMessage } from "../../src/send/ipp/codec.ts";
import { Operation, Tag, values } from "../../src/send/ipp/message.ts";
import { form, manyPages, onePage } from "../pdf/support.ts";
import { testInNetwork } from "../support/private-network.ts";
import { runTool, toolText } from "../support/tools.ts";
import {
  ask,
  http,
  inbox,
  integer,
  keyword,
  label,
  named,
  numbersIn,
  print,
  rawPort,
  requestBytes,
  settled,
  until,
  withServer,
  ZPL,
} from "./support.ts";

const HELD = { "job-hold-until": keyword("indefinite") };
const basic = (login) => ({ authorization: `Basic ${btoa(login)}` });
const page = (server, parts) => http(server.statusPage, { method: "GET", ...parts });
const inNetwork = (name, needs, body) => testInNetwork(import.meta.url, name, needs, body);
const test = process.env.PLATEN_TEST_IN_NETWORK ? () => {} : Deno.test;

test("what a web page could send is refused", () =>
  withServer((folder) => ({ ...inbox(folder), hostNames: ["Labels.example.org"] }), async (server) => {
    const cases = [
      [{ origin: "http://localhost" }, 403],
      [{ origin: "null" }, 403],
      [{ "sec-fetch-site": "same-origin" }, 403],
      [{ "content-type": "text/plain" }, 415],
      [{ host: "rebound.example.org" }, 403],
      [{ host: "localhost.example.org:80" }, 403],
      [{ host: 'a"b' }, 403],
    ];
    for (const [headers, status] of cases) assert.equal((await print(server, label(1), { headers })).http, status);
    assert.deepEqual(server.jobs(), []);
    for (const host of ["labels.example.org", "till", "till.local.:631", "[::1]:9", "10.0.0.1"]) {
      assert.equal((await ask(server.uri, Operation.getJobs, { headers: { host } })).status, 0, host);
    }
    assert.equal((await page(server, { headers: { host: "rebound.example.org" } })).status, 403);
    const visit = (use) => page(server, { headers: { "sec-fetch-site": "cross-site", "sec-fetch-dest": use } });
    assert.deepEqual([(await visit("script")).status, (await visit("document")).status], [403, 200]);
  }));

test("a job's name stays text on the status page", () =>
  withServer((folder) => ({ ...inbox(folder), name: "<i>Till" }), async (server) => {
    await print(server, label(1), { user: "<b>", job: HELD, operation: { "job-name": named('</td><script a="&') } });
    const { body, headers } = await page(server);
    assert.match(`${body}`, /<td>1<\/td><td>&#60;\/td&#62;&#60;script a=&#34;&#38;<\/td><td>&#60;b&#62;<.*held/);
    assert.doesNotMatch(`${body}`, /<(script|b|i)\b/);
    assert.match(headers["content-security-policy"], /default-src 'none'/);
    assert.equal(statSync(server.spool).mode & 0o077, 0);
  }));

test("a document reads no file and no URL", async () => {
  await using web = await rawPort({ onConnection: () => assert.fail("It was fetched.") });
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  await withServer((folder) => ({ ...inbox(folder), onWarning }), async (server, folder) => {
    const picture = (await printFiles(label(1), { format: "png", resolution: 72 })).bytes;
    for (const place of [server.spool, folder]) writeFileSync(`${place}/a.png`, picture);
    const names = ["a.png", `${folder}/a.png`, `file://${folder}/a.png`, `http://127.0.0.1:${web.port}/a.png`];
    const documents = {
      "text/html": `Words ${names.map((name) => `<img src="${name}">`)}`,
      "text/markdown": `Words ${names.map((name) => `![](${name})`)}`,
      "image/svg+xml": `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${
        names.map((name) => `<image width="9" height="9" href="${name}"/>`)
      }</svg>`,
    };
    for (const [type, document] of Object.entries(documents)) {
      const { id } = await print(server, document, { type });
      assert.equal((await settled(server, id)).state, "completed");
      assert.ok(!readFileSync(`${folder}/inbox/${id}-Untitled.pdf`).includes("/Image"), type);
      assert.ok(warnings.splice(0).includes("refused-reference"), type);
    }
    const byUri = { operation: { "document-uri": values(Tag.uri, names[2]) } };
    assert.equal((await ask(server.uri, 3, byUri)).status, 0x501);
  });
});

test("a printer's own commands pass only where that is allowed", async () => {
  const zpl = "^XA^JUF^XZ";
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL }, async (server) => {
    assert.equal((await print(server, zpl, { type: "application/vnd.zebra-zpl" })).status, 0x40a);
    assert.match((await print(server, zpl)).said, /printer's own commands/);
    await settled(server, (await print(server, zpl, { type: "text/plain", operation: { "job-name": named(zpl) } })).id);
    assert.deepEqual(port.jobs.splice(0).map((job) => job.includes("^JUF")), [false]);
  });
  await withServer({ printer: port.uri, ...ZPL, allowRaw: true }, async (server) => {
    await print(server, zpl, { type: "application/vnd.zebra-zpl", job: { copies: integer(2) } });
    await settled(server, (await print(server, zpl)).id);
    const job = { "page-ranges": values(Tag.range, { low: 2, high: 2 }) };
    assert.match((await settled(server, (await print(server, zpl, { job })).id)).message, /Pages cannot be chosen/);
    assert.deepEqual(port.jobs.map(String), [zpl + zpl, zpl]);
  });
});

test("one user cannot change another's job, nor without the password be that user", async () => {
  await withServer(inbox, async (server) => {
    const { id } = await print(server, label(1), { job: HELD });
    for (const code of [Operation.cancelJob, Operation.releaseJob, Operation.holdJob, Operation.closeJob]) {
      assert.equal((await ask(server.uri, code, { id, user: "eve" })).status, 0x403);
    }
    await ask(server.uri, Operation.cancelMyJobs, { user: "eve" });
    assert.equal(server.jobs()[0].state, "held");
    await ask(server.uri, Operation.cancelMyJobs);
    assert.equal(server.jobs()[0].state, "canceled");
  });
  await withServer((folder) => ({ ...inbox(folder), users: { ada: "one", eve: "two" } }), async (server) => {
    assert.equal((await ask(server.uri, Operation.getPrinterAttributes)).status, 0);
    for (const headers of [{}, basic("ada:two"), basic("bob:one"), basic("constructor:x"), basic("ada:")]) {
      assert.equal((await print(server, label(1), { headers })).http, 401);
    }
    assert.equal((await page(server)).status, 401);
    const { id } = await print(server, label(1), { job: HELD, user: "nobody", headers: basic("ada:one") });
    assert.equal((await ask(server.uri, Operation.cancelJob, { id, headers: basic("eve:two") })).status, 0x403);
    assert.equal((await ask(server.uri, Operation.cancelJob, { id, headers: basic("ada:one") })).status, 0);
    for (let guess = 0; guess < 10; guess++) await page(server, { headers: basic(`eve:${guess}`) });
    assert.equal((await page(server, { headers: basic("eve:two") })).status, 403);
    assert.equal((await page(server, { headers: basic("ada:one") })).status, 200);
  });
});

test("a job has limits of size, pages and time", async () => {
  await withServer((folder) => ({ ...inbox(folder), limits: { inputBytes: 1e5, jobPages: 3 } }), async (server) => {
    const large = Buffer.alloc(2e5, "a");
    assert.equal((await print(server, large)).status, 0x408);
    assert.equal((await print(server, gzipSync(large), { operation: { compression: keyword("gzip") } })).status, 0x408);
    const long = await print(server, manyPages(Array(4).fill({ content: "" })));
    assert.match((await settled(server, long.id)).message, /"jobPages" is 3/);
    await until(() => !readdirSync(server.spool).some((name) => name.startsWith("job-")));
  });
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL, limits: { jobSeconds: 0.3, pageOperators: 1e12 } }, async (server) => {
    assert.match((await settled(server, (await print(server, endlessPdf())).id)).message, /"jobSeconds" is 0.3/);
  });
});

test("a job that is never done lets others pass, and another client's first", async () => {
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL, limits: { pageOperators: 1e12 } }, async (server) => {
    await print(server, endlessPdf());
    const own = await print(server, label(2));
    await print(server, label(1), { user: "bob" });
    await settled(server, own.id);
    assert.deepEqual([server.jobs()[0].state, numbersIn(port.jobs)], ["processing", [1, 2]]);
  });
});

test("markup that would not fit into a job's memory is refused as it arrives", () =>
  withServer((folder) => ({ ...inbox(folder), limits: { jobMemory: 32e6 } }), async (server) => {
    const { status, said } = await print(server, Buffer.alloc(1e6 + 1, "a"), { type: "text/html" });
    assert.equal(status, 0x408);
    assert.match(said, /"jobMemory" allows 1000000/);
  }));

function endlessPdf() {
  const objects = Array.from(
    { length: 32 },
    (_, at) => form("/X Do /X Do", `/Resources<</XObject<</X ${at + 6} 0 R>>>>`),
  );
  return onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [...objects, form("q Q")] });
}

test("slow, huge and broken requests hold up no other, and half a document is not printed", async () => {
  await using port = await rawPort();
  await withServer({ printer: port.uri, ...ZPL }, async (server) => {
    const open = async (bytes) => {
      const socket = connect(Number(new URL(server.uri).port), "127.0.0.1").on("error", () => {}).resume();
      await once(socket, "connect");
      socket.write(bytes);
      return socket;
    };
    const head =
      "POST /ipp/print HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/ipp\r\nContent-Length: 99999\r\n\r\n";
    const half = await open(
      Buffer.concat([Buffer.from(head), requestBytes(Operation.printJob, { document: label(9) })]),
    );
    await until(() => server.jobs().length === 1);
    await ask(server.uri, Operation.createJob);
    const idle = [];
    for (let count = 0; count < 450; count++) idle.push(await open(["", "POST /", "\x16\x03", "\0\0"][count % 4]));
    const huge = requestBytes(Operation.printJob, { job: { a: keyword(...Array(9000).fill("12345678")) } });
    const statuses = [];
    for (const body of [huge, huge.subarray(0, 30), "not IPP at all"]) {
      statuses.push(decodeMessage((await http(server.uri, { body })).body).code);
    }
    assert.deepEqual(statuses, [0x408, 0x400, 0x400]);
    await settled(server, (await print(server, label(1))).id);
    assert.deepEqual([server.jobs()[0].state, half.destroyed], ["pending", false]);
    for (const socket of [half, ...idle]) socket.destroy();
    assert.equal((await settled(server, 1)).state, "aborted");
    assert.deepEqual(numbersIn(port.jobs), [1]);
  });
});

const ELSEWHERE = { printer: ["-p", "8630", "-f", "image/urf"] };

inNetwork("by default it is on loopback alone, and is not announced", ELSEWHERE, async () => {
  await using server = await serve({ output: "inbox", name: "Quiet" });
  assert.equal(server.uri, "ipp://localhost:8631/ipp/print");
  assert.match(await toolText("ss", ["-Hltn", "sport = :8631"]), /^\S+ +\d+ +\d+ +127\.0\.0\.1:8631 .*\n$/);
  assert.deepEqual((await findPrinters()).map(({ name }) => name), ["Test Printer"]);
});

inNetwork("over a network, a password needs TLS, and a name counts only with its machine", {
  ...ELSEWHERE,
  tools: ["openssl", "ipptool"],
}, async () => {
  for (const host of [1, 2, 3]) await runTool("ip", ["address", "add", `192.0.2.${host}/24`, "dev", "lo"]);
  await withServer({ output: "inbox", listen: "192.0.2.1:0" }, async (server) => {
    const [ada, eve] = [{ from: "192.0.2.2" }, { from: "192.0.2.3" }];
    const { id } = await print(server, label(1), { ...ada, job: HELD, operation: { "job-name": named("Salaries") } });
    assert.equal((await ask(server.uri, Operation.cancelJob, { id, ...eve })).status, 0x403);
    const nameFor = async (client) =>
      (await ask(server.uri, Operation.getJobAttributes, { id, ...client })).jobs[0]["job-name"];
    assert.deepEqual([await nameFor(ada), await nameFor(eve)], [["Salaries"], ["Private"]]);
    assert.deepEqual([
      (await page(server, ada)).body.includes("Salaries"),
      (await page(server, eve)).body.includes("Salaries"),
    ], [true, false]);
  });
  await withServer({ output: "inbox", listen: "192.0.2.1:0", users: { "*": "sesame" } }, async (server) => {
    assert.equal((await print(server, label(1), { headers: basic("ada:sesame") })).http, 426);
    assert.match((await page(server)).headers.location, /^https:/);
    const credentials = { username: "ada", password: "sesame" };
    const { job } = await printFiles(label(1), {
      printer: server.uri,
      credentials,
      trustCertificate: server.fingerprint,
    });
    assert.equal((await job.completed()).state, "completed");
    // libcups, with TLS from the start and after an upgrade.
    for (const scheme of ["ipps", "ipp"]) {
      await runTool("ipptool", [
        "-T",
        "20",
        "-t",
        server.uri.replace("ipp://", `${scheme}://ada:sesame@`),
        "get-jobs.test",
      ]);
    }
    const path = `${server.spool}/certificate.pem`;
    await runTool("openssl", ["verify", "-check_ss_sig", "-purpose", "sslserver", "-CAfile", path, path]);
    assert.ok(
      new X509Certificate(readFileSync(path, "utf8").replace(/^[^]*(?=-----BEGIN CERT)/, "")).checkHost("localhost"),
    );
  });
});
