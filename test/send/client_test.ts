import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { createServer } from "node:net";
import { IppClient } from "../../src/send/ipp/client.ts";
import { encodeMessage } from "../../src/send/ipp/codec.ts";
import { attributesOf, Group, Operation, stringsOf, Tag, values } from "../../src/send/ipp/message.ts";
import { Submission } from "../../src/send/ipp/submission.ts";
import { Printer, type PrinterOptions, type PrintResult } from "../../src/mod.ts";
import { certificate } from "../support/certificate.ts";
import { type Exchange, listen, type MockOptions, mockPrinter } from "../support/mock-printer.ts";
import { testWith } from "../support/tools.ts";

const PRINT_JOB_ONLY = { "operations-supported": values(Tag.enum, 2, 8, 9, 10, 11) };
const GZIP = { "compression-supported": values(Tag.keyword, "none", "gzip") };

/** Two pages. `between` runs once the first has been handed over. */
function print(options: PrinterOptions, between?: () => unknown): Promise<PrintResult> {
  const printer = new Printer({ resolution: 300, colorMode: "gray", ...options });
  return printer.print(async (painter) => {
    painter.fillRect({ x: 0, y: 0, width: 50, height: 50 }, "black");
    await printer.newPage();
    await between?.();
    painter.fillRect({ x: 90, y: 90, width: 20, height: 50 }, "gray");
  });
}

async function soundDocument(): Promise<Uint8Array> {
  await using mock = await mockPrinter();
  await print({ printer: mock.uri });
  assert.equal(Buffer.from(mock.documents[0].subarray(0, 7)).toString(), "UNIRAST");
  return mock.documents[0];
}
const DOCUMENT = await soundDocument();

type Handler = NonNullable<MockOptions["handle"]>;
const onDocument = (handle: Handler): Handler => (exchange, mock) =>
  exchange.hasDocument ? handle(exchange, mock) : exchange.proceed();
const on = (operation: number, handle: Handler): Handler => (exchange, mock) =>
  exchange.message.code === operation ? handle(exchange, mock) : exchange.proceed();
const http = (status: number, headers = {}, body = "") => ({ response }: Exchange) =>
  response.writeHead(status, headers).end(body);
const never = (): Promise<never> => new Promise(() => {});
function refusing(times: number, refuse: Handler): Handler {
  return onDocument((exchange, mock) => times-- > 0 ? refuse(exchange, mock) : exchange.proceed());
}
const busyAtTheEnd: Handler = ({ read, reply }) => read().then(() => reply(0x507));

const SURVIVED: Record<string, MockOptions> = {
  "has only Print-Job": { attributes: PRINT_JOB_ONLY },
  "lists Create-Job but refuses it": { handle: on(Operation.createJob, ({ reply }) => reply(0x501)) },
  "cannot validate": { handle: on(Operation.validateJob, ({ reply }) => reply(0x400)) },
  "says 100 Continue unasked": { handle: onDocument(({ response, proceed }) => (response.writeContinue(), proceed())) },
  "refuses chunks": {
    handle: (exchange) => exchange.request.headers["content-length"] ? exchange.proceed() : http(411)(exchange),
  },
  "answers in chunks": {
    handle: ({ response, proceed }) => (response.setHeader("Transfer-Encoding", "chunked"), proceed()),
  },
  "is busy twice, at once": { handle: refusing(2, ({ reply }) => reply(0x507)) },
  "is busy twice, after the upload": { attributes: PRINT_JOB_ONLY, handle: refusing(2, busyAtTheEnd) },
  "answers IPP 2.0 with HTTP 400": {
    handle: (exchange) => exchange.message.version[0] === 2 ? http(400)(exchange) : exchange.proceed(),
  },
  "takes only gzip": {
    attributes: GZIP,
    handle: onDocument(({ operation, reply, proceed }) => operation.has("compression") ? proceed() : reply(0x400)),
  },
  "cannot validate compression": {
    attributes: GZIP,
    handle: on(Operation.validateJob, (it) => it.operation.has("compression") ? it.response.destroy() : it.proceed()),
  },
  "lists gzip but fails on it": {
    attributes: GZIP,
    handle: onDocument(({ operation, reply, proceed }) => operation.has("compression") ? reply(0x410) : proceed()),
  },
  "gives odd values": {
    attributes: {
      "printer-location": values(Tag.unknown, undefined),
      "media-col-ready": values(Tag.noValue, undefined),
      "media-type-supported": values(Tag.keyword, 'plain "a" b'),
      "marker-names": values(Tag.name, "Black", "Cyan"),
      "marker-levels": values(Tag.integer, 5),
    },
  },
};
for (const [fault, options] of Object.entries(SURVIVED)) {
  Deno.test(`a printer that ${fault} gets the whole document once`, async () => {
    await using mock = await mockPrinter(options);
    const { job } = await print({ printer: mock.uri });
    assert.deepEqual(mock.documents, [DOCUMENT]);
    assert.equal((await job!.completed()).state, "completed");
  });
}

const FATAL: Record<string, [code: string, uploads: number, handle: Handler]> = {
  "is silent": ["printer-timeout", 0, never],
  "is silent after the upload": ["printer-timeout", 1, onDocument(({ read }) => read())],
  "hangs up": ["connection-lost", 0, ({ response }) => response.destroy()],
  "hangs up after the upload": ["job-unconfirmed", 1, onDocument((it) => it.read().then(() => it.response.destroy()))],
  "garbles its answer to the upload": [
    "job-unconfirmed",
    1,
    onDocument((it) => it.read().then(() => it.response.end("garbled reply"))),
  ],
  "stays busy": ["printer-busy", 0, on(Operation.createJob, ({ reply }) => reply(0x507))],
  "refuses the settings": ["unsupported-by-printer", 0, on(Operation.validateJob, ({ reply }) => reply(0x40b))],
  "serves a web page": ["not-ipp", 0, http(200, { "Content-Type": "text/html" }, "<html>Welcome</html>")],
  "needs a login": ["authentication-failed", 0, http(401, { "WWW-Authenticate": 'Basic realm="x"' })],
};
for (const [fault, [code, uploads, handle]] of Object.entries(FATAL)) {
  Deno.test(`a printer that ${fault} gives ${code}`, async () => {
    await using mock = await mockPrinter({ handle });
    const timeout = /timeout|busy/.test(code) ? 600 : undefined;
    await assert.rejects(print({ printer: mock.uri, timeout }), { name: "PrinterError", code });
    assert.equal(mock.requests.filter(({ hasDocument }) => hasDocument).length, uploads);
  });
}

Deno.test("a closed port gives printer-unreachable, without the password", async () => {
  const mock = await mockPrinter();
  await mock[Symbol.asyncDispose]();
  const printer = mock.uri.replace("//", "//ann:secret@");
  await assert.rejects(print({ printer }), { code: "printer-unreachable", message: /^(?!.*secret).*refused/ });
  assert.throws(() => new IppClient("ipp://ann:sec/ret@127.0.0.1/"), { message: /^(?!.*sec)/ });
});

Deno.test("an endless reply stops at the limit", async () => {
  const handle = ({ response }: Exchange): void => {
    const more = (): unknown => response.write(new Uint8Array(2 ** 20), (error) => error || more());
    more();
  };
  await using mock = await mockPrinter({ handle });
  await assert.rejects(print({ printer: mock.uri }), { code: "limit-exceeded", message: /replyBytes/ });
});

Deno.test("a cut in the upload cancels the job, and nothing is sent again", async () => {
  await using mock = await mockPrinter({ handle: onDocument(({ response }) => response.destroy()) });
  const job = print({ printer: mock.uri }, () => mock.sees(Operation.cancelJob));
  await assert.rejects(job, { code: "upload-interrupted" });
  assert.deepEqual([mock.count(Operation.sendDocument), mock.canceled], [1, [1]]);
});

Deno.test("a server that speaks HTTP/1.0 is told the document's length", async () => {
  const heads: string[] = [];
  const document = Uint8Array.of(1, 2, 3);
  const server = createServer((socket) =>
    socket.on("error", () => {}).on("data", (data) => {
      if (data.includes("POST")) heads.push(data.toString("latin1"));
      if (data.at(-1) !== 3 || socket.writableEnded) return;
      socket.write("HTTP/1.0 200 OK\r\n\r\n");
      socket.end(encodeMessage({ version: [1, 1], code: 0, requestId: 1, groups: [] }));
    })
  );
  const client = new IppClient(`ipp://127.0.0.1:${await listen(server)}/`);
  await client.request(Operation.validateJob);
  await client.request(Operation.printJob, { document: { read: () => ReadableStream.from([document]) } });
  await new Promise((resolve) => server.close(resolve));
  const [bare, whole] = heads.map((head) => Number(/content-length: (\d+)/i.exec(head)![1]));
  assert.equal(whole, bare + document.length);
});

for (const status of [0x400, 0x500, 0]) {
  Deno.test(`capabilities are asked for apart after status ${status} to the pair`, async () => {
    const parts: Record<string, Record<string, ReturnType<typeof values>>> = {
      all: { "document-format-supported": values(Tag.mimeMediaType, "image/urf") },
      "media-col-database": { "media-col-database": values(Tag.collection, new Map()) },
    };
    await using mock = await mockPrinter({
      handle({ operation, reply }) {
        const part = parts[stringsOf(operation, "requested-attributes").join()];
        reply(part ? 0 : status, Group.printer, part);
      },
    });
    const expected = attributesOf({ ...parts.all, ...parts["media-col-database"] });
    assert.deepEqual(await new IppClient(mock.uri).getPrinterAttributes(), expected);
  });
}

Deno.test("a title arrives intact, or cut between characters", async () => {
  await using mock = await mockPrinter();
  for (const title of ["Größe 报告", `a${"报".repeat(300)}`]) await print({ printer: mock.uri, title });
  const created = mock.requests.filter(({ message }) => message.code === Operation.createJob);
  assert.deepEqual(created.flatMap((it) => stringsOf(it.operation, "job-name")), ["Größe 报告", `a${"报".repeat(79)}`]);
  assert.equal(mock.count(Operation.getPrinterAttributes), 1, "capabilities are cached");
});

const md5 = (text: string): string => createHash("md5").update(text).digest("hex");
const LOGINS: Record<string, (header: string, path: string) => boolean> = {
  'Basic realm="r"': (header) => header === `Basic ${btoa("ann:p@ss")}`,
  'Digest realm="r, s", nonce="n", qop="auth,auth-int", algorithm=SHA-256': (header, path) => {
    const hash = (text: string): string => createHash("sha256").update(text).digest("hex");
    const [count, cnonce] = [/nc=(\w+)/, /cnonce="(\w+)"/].map((pattern) => pattern.exec(header)?.[1]);
    return header.includes(hash(`${hash("ann:r, s:p@ss")}:n:${count}:${cnonce}:auth:${hash(`POST:${path}`)}`));
  },
  'Digest realm="old", nonce="n"': (header, path) =>
    header.includes(`response="${md5(`${md5("ann:old:p@ss")}:n:${md5(`POST:${path}`)}`)}"`),
  'Digest realm="r", nonce="n", qop="auth", opaque="o", algorithm=MD5': (header, path) => {
    const [count, cnonce] = [/nc=(\w+)/, /cnonce="(\w+)"/].map((pattern) => pattern.exec(header)?.[1]);
    const response = md5(`${md5("ann:r:p@ss")}:n:${count}:${cnonce}:auth:${md5(`POST:${path}`)}`);
    return header.includes(`response="${response}"`) && header.includes('opaque="o"');
  },
};
for (const [challenge, isRight] of Object.entries(LOGINS)) {
  Deno.test(`${challenge} takes the right password only`, async () => {
    await using mock = await mockPrinter({
      handle: (exchange) =>
        isRight(exchange.request.headers.authorization ?? "", exchange.request.url!)
          ? exchange.proceed()
          : http(401, { "WWW-Authenticate": challenge })(exchange),
    });
    await print({ printer: mock.uri.replace("//", "//ann:p%40ss@") });
    const wrong = print({ printer: mock.uri, credentials: { username: "ann", password: "guess" } });
    await assert.rejects(wrong, { code: "authentication-failed", message: /^(?!.*guess)/ });
    assert.deepEqual(mock.documents, [DOCUMENT]);
    for (const { operation } of mock.requests) assert.deepEqual(stringsOf(operation, "printer-uri"), [mock.uri]);
  });
}

testWith([["openssl", "version"]], "TLS follows a 426, and a new certificate must be trusted first", async () => {
  const handle: Handler = (it) => "encrypted" in it.request.socket ? it.proceed() : http(426)(it);
  const folder = await Deno.makeTempDir();
  const before = Deno.env.get("XDG_CONFIG_HOME");
  Deno.env.set("XDG_CONFIG_HOME", folder);
  try {
    const first = await mockPrinter({ tls: await certificate(), handle });
    await print({ printer: first.uri }).finally(() => first[Symbol.asyncDispose]());
    await using second = await mockPrinter({ tls: await certificate(), handle, port: first.port });
    const printer = second.uri.replace("ipp:", "ipps:");
    const refusal = await print({ printer }).catch((error) => error);
    const [old, now, toTrust] = refusal.message.match(/[\da-f]{64}/g);
    assert.deepEqual([refusal.code, second.requests, old === now, toTrust], ["certificate-changed", [], false, now]);
    await print({ printer, trustCertificate: toTrust });
    await print({ printer });
    assert.deepEqual([...first.documents, ...second.documents], [DOCUMENT, DOCUMENT, DOCUMENT]);
  } finally {
    before === undefined ? Deno.env.delete("XDG_CONFIG_HOME") : Deno.env.set("XDG_CONFIG_HOME", before);
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("a failed handshake names ipp://, and does not fall back to it", async () => {
  await using mock = await mockPrinter();
  await assert.rejects(print({ printer: mock.uri.replace("ipp:", "ipps:") }), { code: "tls-failed", message: /ipp:/ });
  assert.deepEqual(mock.requests, []);
});

for (const [operation, attributes] of [[Operation.sendDocument, {}], [Operation.printJob, PRINT_JOB_ONLY]] as const) {
  Deno.test(`page 1 is on its way before page 2 is painted, and an abort cancels operation ${operation}`, async () => {
    await using mock = await mockPrinter({ attributes });
    const stop = new AbortController();
    const sent = Promise.withResolvers<void>();
    const onProgress: PrinterOptions["onProgress"] = (progress) => void (progress.sent === 1 && sent.resolve());
    const job = print({ printer: mock.uri, signal: stop.signal, onProgress }, async () => {
      await Promise.all([sent.promise, mock.sees(operation)]);
      stop.abort();
    });
    await assert.rejects(job, { code: "aborted" });
    assert.deepEqual([mock.canceled, mock.documents], [[1], []]);
  });
}

Deno.test("a printer that is out of paper holds the document back, and is waited for", async () => {
  const refilled = Promise.withResolvers<void>();
  const total = 48;
  await using mock = await mockPrinter({ handle: onDocument(({ proceed }) => refilled.promise.then(proceed)) });
  mock.attributes["printer-state-reasons"] = values(Tag.keyword, "media-empty-error");
  let made = 0;
  let madeWhenStalled = total;
  let warning = "";
  async function* megabytes(): AsyncGenerator<Uint8Array> {
    while (made++ < total) yield new Uint8Array(2 ** 20);
  }
  await new Submission(new IppClient(mock.uri, { timeout: 500 }), {
    ...{ name: "", documentFormat: "image/urf", compression: undefined, attributes: new Map(), operations: [] },
    warn({ message }) {
      [madeWhenStalled, warning] = [Math.min(made, madeWhenStalled), message];
      refilled.resolve();
    },
  }, megabytes()).run();
  assert.match(warning, /out of paper/);
  assert.ok(madeWhenStalled < total / 2);
  assert.equal(mock.documents[0].length, total * 2 ** 20);
});

Deno.test("jobs for one printer wait their turn", async () => {
  await using mock = await mockPrinter();
  await Promise.all([1, 2, 3, 4].map(() => print({ printer: mock.uri })));
  assert.deepEqual(mock.requests.map(({ message }) => message.code), [11, 4, 5, 6, 4, 5, 6, 4, 5, 6, 4, 5, 6]);
  assert.deepEqual(mock.documents, Array(4).fill(DOCUMENT));
});

Deno.test("a job that is printed in the middle of another does not wait for ever", async () => {
  await using mock = await mockPrinter();
  const options = { printer: mock.uri, timeout: 2000 };
  await print(options, () => mock.sees(Operation.sendDocument).then(() => print(options)));
  assert.deepEqual(mock.documents, [DOCUMENT, DOCUMENT]);
});

const inStates = (...states: number[]): Handler =>
  on(Operation.getJobAttributes, ({ reply }) => reply(0, Group.job, { "job-state": values(Tag.enum, states.shift()) }));

Deno.test("a job is followed to its end, with reasons in plain words", async () => {
  await using mock = await mockPrinter({ handle: inStates(6, 6, 9) });
  const { job } = await print({ printer: mock.uri });
  const seen: string[] = [];
  mock.attributes["printer-state-reasons"] = values(Tag.keyword, "media-jam-error", "media-jam", "cover-open");
  await job!.completed({ onStatus: ({ message }) => seen.push(message) });
  assert.deepEqual(seen, ["The job has stopped: paper jam, cover open.", "The job is done."]);
});

Deno.test("a job that is cancelled or given up is a failure", async () => {
  await using mock = await mockPrinter({ handle: inStates(7, 8) });
  for (const code of ["job-canceled", "job-failed"]) {
    await assert.rejects((await print({ printer: mock.uri })).job!.completed(), { code });
  }
});

const stoppedFor = (reason: string, ...states: number[]): Handler =>
  on(Operation.getJobAttributes, ({ operation, reply }) => {
    const isAsked = stringsOf(operation, "requested-attributes").includes("job-state-message");
    reply(0, Group.job, {
      "job-state": values(Tag.enum, states.shift() ?? 9),
      "job-state-reasons": values(Tag.keyword, reason),
      "job-state-message": isAsked ? values(Tag.text, "Page 2\nis bad") : undefined,
    });
  });

for (const reason of ["job-completed-with-errors", "cups-filter-crashed", "document-password-error"]) {
  Deno.test(`a job that has stopped with ${reason} is a failure, and can still be cancelled`, async () => {
    await using mock = await mockPrinter({ handle: stoppedFor(reason, 6) });
    const { job } = await print({ printer: mock.uri });
    await assert.rejects(job!.completed(), { code: "job-failed", message: /stopped: \w.* \("Page 2 is bad"\).*job 1/ });
    assert.equal(await job!.cancel(), true);
  });
}

Deno.test("a job that is done is not said to be being cancelled", async () => {
  await using mock = await mockPrinter({ handle: stoppedFor("processing-to-stop-point", 9) });
  assert.equal((await (await print({ printer: mock.uri })).job!.completed()).message, "The job is done.");
});

Deno.test("a job that is held or given up says why, in the printer's words too", async () => {
  await using mock = await mockPrinter({ handle: stoppedFor("cups-held-for-authentication", 4, 8) });
  const { job } = await print({ printer: mock.uri });
  const why = 'CUPS needs a login for the printer ("Page 2 is bad").';
  assert.equal((await job!.status()).message, `The job is held: ${why}`);
  await assert.rejects(job!.completed(), ({ message }) => message.startsWith(`The job failed: ${why} Look`));
});

Deno.test("cancel() and the signal of completed() cancel at the printer", async () => {
  await using mock = await mockPrinter({ handle: inStates(5) });
  const stop = new AbortController();
  const { job } = await print({ printer: mock.uri });
  await assert.rejects(job!.completed({ signal: stop.signal, onStatus: () => stop.abort() }), { code: "aborted" });
  assert.equal(await job!.cancel(), true);
  assert.deepEqual(mock.canceled, [1, 1]);
});

Deno.test("a job whose end the printer will not tell is no failure", async () => {
  const statuses = [0x400, 0x404, 0x406];
  await using mock = await mockPrinter({ handle: on(Operation.getJobAttributes, (it) => it.reply(statuses.pop()!)) });
  const { job } = await print({ printer: mock.uri });
  while (statuses.length > 0) {
    assert.equal((await job!.completed()).message, "The job was accepted, and its end is unknown.");
  }
});
