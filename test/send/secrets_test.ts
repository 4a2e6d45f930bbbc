// A password or a PIN takes TLS, or does not go.
import assert from "node:assert/strict";
import { listJobs, printFiles } from "platen";
import { Group, Operation, Tag, values } from "../../src/send/ipp/message.ts";
import { certificate } from "../support/certificate.ts";
import { platen } from "../support/cli.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testInNetwork } from "../support/private-network.ts";
import { runTool } from "../support/tools.ts";

const test = testInNetwork.bind(null, import.meta.url);
const NEEDS = { tools: ["openssl"] };
const TEXT = new TextEncoder().encode("Hello");
const TAKES_PIN = { "job-password-supported": values(Tag.integer, 8) };
const LISTS_TLS = { ...TAKES_PIN, "uri-security-supported": values(Tag.keyword, "none", "tls") };
const LOGIN = { credentials: { username: "ann", password: "hunter2" } };

const wantsLogin = (isOpen) => ({ request, response, message, proceed }) =>
  request.headers.authorization || isOpen(message.code)
    ? proceed()
    : response.writeHead(401, { "WWW-Authenticate": 'Basic realm="r"' }).end();
const FOR_JOBS = wantsLogin((code) => code === Operation.getPrinterAttributes);
const FOR_ALL = wantsLogin(() => false);

/** For each request that had a secret, whether it came over TLS. */
function waysOfSecrets({ requests }) {
  const secret = requests.filter((it) => it.request.headers.authorization || it.operation.has("job-password"));
  return [...new Set(secret.map(({ request }) => "encrypted" in request.socket ? "tls" : "plain"))];
}

test("a secret moves the job to TLS", NEEDS, async () => {
  const tls = await certificate();
  for (const [handle, options] of [[undefined, { pin: "4711" }], [FOR_JOBS, LOGIN], [FOR_ALL, LOGIN]]) {
    await using printer = await mockPrinter({ attributes: LISTS_TLS, tls, handle });
    const { job } = await printFiles(TEXT, { printer: printer.uri, ...options });
    await job.completed();
    if (handle) await listJobs(printer.uri, options);
    assert.deepEqual([waysOfSecrets(printer), printer.documents.length], [["tls"], 1]);
  }
});

test("TLS on another port is taken at the host that was reached", NEEDS, async () => {
  await using secure = await mockPrinter({ tls: await certificate() });
  await using plain = await mockPrinter({ attributes: LISTS_TLS });
  const uris = [plain.uri, secure.uri.replace("ipp:", "ipps:")].map((uri) =>
    uri.replace("127.0.0.1", "printer.invalid")
  );
  plain.attributes["printer-uri-supported"] = values(Tag.uri, ...uris);
  await printFiles(TEXT, { printer: plain.uri, pin: "4711" });
  assert.deepEqual([waysOfSecrets(plain), waysOfSecrets(secure), secure.documents.length], [[], ["tls"], 1]);
});

Deno.test("a job fails with the TLS that its printer lists", async () => {
  for (const options of [{ pin: "4711" }, LOGIN, { pin: "4711", allowPlaintext: true }]) {
    await using printer = await mockPrinter({ attributes: LISTS_TLS, handle: FOR_JOBS });
    await assert.rejects(printFiles(TEXT, { printer: printer.uri, ...options }), { code: "tls-failed" });
    assert.deepEqual([waysOfSecrets(printer), printer.documents], [[], []]);
  }
});

test("without TLS, a secret leaves this machine only if that is allowed", NEEDS, async () => {
  // In this network of the test's own, the address stands for another machine.
  const host = "192.0.2.7";
  await runTool("ip", ["address", "add", `${host}/32`, "dev", "lo"]);
  for (const [handle, options] of [[undefined, { pin: "4711" }], [FOR_JOBS, LOGIN], [FOR_ALL, LOGIN]]) {
    await using printer = await mockPrinter({ attributes: TAKES_PIN, handle, host });
    await assert.rejects(printFiles(TEXT, { printer: printer.uri, ...options }), {
      code: "tls-required",
      message: /--allow-plaintext/,
    });
    assert.deepEqual([waysOfSecrets(printer), printer.documents], [[], []]);
    await printFiles(TEXT, { printer: printer.uri, ...options, allowPlaintext: true });
    assert.deepEqual([waysOfSecrets(printer), printer.documents.length], [["plain"], 1]);
  }
  await using unlisted = await mockPrinter({ attributes: TAKES_PIN, tls: await certificate(), host });
  await printFiles(TEXT, { printer: unlisted.uri, pin: "4711" });
  assert.deepEqual(waysOfSecrets(unlisted), ["tls"]);
});

Deno.test("what a printer quotes of a secret is in no message", async () => {
  const handle = (exchange) =>
    exchange.message.code === Operation.getJobAttributes
      ? exchange.reply(0, Group.job, {
        "job-state": values(Tag.enum, 8),
        "job-state-reasons": values(Tag.keyword, "bad-pin-4711"),
        "job-state-message": values(Tag.text, "Wrong: 4711, hunter2"),
      })
      : FOR_JOBS(exchange);
  await using printer = await mockPrinter({ attributes: TAKES_PIN, handle });
  const uri = printer.uri.replace("//", "//ann:hunter2@");
  const { status, stdout, stderr } = await platen(["print", "-d", uri, "--pin", "4711", "--wait"], { input: "a" });
  assert.equal(status, 1);
  assert.match(stderr, /Wrong: \(hidden\), \(hidden\)/);
  assert.doesNotMatch((stdout + stderr).replaceAll(`${printer.port}`, ""), /4711|hunter2/);
});
