// HTTP and TLS as printers speak them.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { IppClient } from "../../src/send/ipp/client.ts";
import { encodeMessage } from "../../src/send/ipp/codec.ts";
import { Operation, stringsOf } from "../../src/send/ipp/message.ts";
import { printerInfo, printFiles } from "../../src/mod.ts";
import { certificate } from "../support/certificate.ts";
import { listen, mockPrinter } from "../support/mock-printer.ts";
import { testInNetwork } from "../support/private-network.ts";

const test = testInNetwork.bind(null, import.meta.url);
const BODY = Buffer.from(encodeMessage({ version: [2, 0], code: 1, requestId: 1, groups: [] })).toString("latin1");
const OK = "HTTP/1.1 200 OK\r\n";
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;

/** Calls `serve` with each connection and its first bytes. */
async function rawServer(serve) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    socket.setNoDelay(true).on("error", () => {}).once("data", (first) => serve(socket, first));
  });
  const port = await listen(server);
  return {
    uri: `ipp://127.0.0.1:${port}/ipp/print`,
    [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

/** Unless it `closes`, the server leaves the connection open, so the reply must show its own end. */
async function statusOf(reply, { inBytes = false, closes = false } = {}) {
  await using server = await rawServer(async (socket) => {
    for (const part of inBytes ? reply : [reply]) {
      await new Promise((resolve) => socket.write(part, "latin1", () => setImmediate(resolve)));
    }
    if (closes) socket.end();
  });
  return (await new IppClient(server.uri).request(Operation.validateJob)).code;
}

const READABLE = {
  "two equal lengths": `${OK}Content-Length: 9\r\ncontent-length: 9\r\n\r\n${BODY}`,
  "bare line feeds": `HTTP/1.1 100 Continue\n\nHTTP/1.1 200 OK\nContent-Length:9\n\n${BODY}`,
  "chunks with bare line feeds": `${CHUNKED}4;a=b\n${BODY.slice(0, 4)}\n05\n${BODY.slice(4)}\n0\n\n`,
  "chunks and a length": `${OK}Content-Length: 0\r\nTransfer-Encoding: Chunked\r\n\r\n9\r\n${BODY}\r\n0\r\n\r\n`,
  "odd fields": `\r\nHTTP/1.1 200\r\nServer: a\r\n b\r\nno colon\r\nContent-Length : 9 \r\n\r\n${BODY}`,
};
for (const [oddity, reply] of Object.entries(READABLE)) {
  Deno.test(`a reply with ${oddity} is read, however it is cut up`, async () => {
    for (const inBytes of [false, true]) assert.equal(await statusOf(reply, { inBytes }), 1);
  });
}

const UNREADABLE = {
  "no status line": "@PJL",
  "status line is damaged": "HTTP/1.1 fine\r\n",
  "Content-Length is not one number": `${OK}Content-Length: 9\r\nContent-Length: 8\r\n\r\n${BODY}`,
  "chunk has no length": `${CHUNKED}-9\r\n`,
  "head has over": "HTTP/1.1 100 Continue\r\n\r\n".repeat(3000),
};
for (const [why, reply] of Object.entries(UNREADABLE)) {
  Deno.test(`a reply that is not HTTP is refused with "${why}"`, () =>
    assert.rejects(statusOf(reply), { code: "not-ipp", message: new RegExp(why) }));
}

Deno.test("only a reply without a length may end with the connection", async () => {
  assert.equal(await statusOf(`${OK}\r\n${BODY}`, { closes: true }), 1);
  for (const cut of [OK, `${OK}Content-Length: 10\r\n\r\n${BODY}`, `${CHUNKED}9\r\n${BODY}\r\n`]) {
    await assert.rejects(statusOf(cut, { closes: true }), { code: "connection-lost" });
  }
});

Deno.test("http:// and https:// mean IPP on their own ports", async () => {
  assert.equal(new IppClient("http://printer/ipp").uri, "ipp://printer:80/ipp");
  assert.equal(new IppClient("HTTPS://ann:pw@printer:443").uri, "ipps://printer:443/");
  assert.throws(() => new IppClient("lpd://printer/"), { code: "invalid-option" });
  await using mock = await mockPrinter();
  await printerInfo(mock.uri.replace("ipp:", "http:"));
  assert.deepEqual(stringsOf(mock.requests[0].operation, "printer-uri"), [mock.uri]);
});

test("a printer that takes TLS only by an upgrade is printed to", {}, async () => {
  let passed = "";
  // It stands before the reference printer, which does the upgrade.
  await using gate = await rawServer((socket, first) => {
    if (!first.includes("OPTIONS * ")) return socket.end("HTTP/1.1 426 Upgrade Required\r\nContent-Length: 0\r\n\r\n");
    const inner = connect(8631, "127.0.0.1").on("error", () => {});
    inner.write(first);
    socket.on("data", (part) => passed += part.toString("latin1")).on("close", () => inner.destroy());
    socket.pipe(inner).pipe(socket);
  });
  const { job } = await printFiles(new TextEncoder().encode("Hello"), { printer: gate.uri });
  assert.equal((await job.completed()).state, "completed");
  assert.doesNotMatch(passed, /POST \/ipp|attributes-charset/);
  await assert.rejects(printerInfo(gate.uri, { trustCertificate: "0".repeat(64) }), { code: "certificate-changed" });
});

Deno.test("a printer that demands TLS and has none is not asked for ever", async () => {
  await using server = await rawServer((socket) => socket.end("HTTP/1.1 426 Upgrade Required\r\n\r\n"));
  await assert.rejects(printerInfo(server.uri), { code: "tls-failed" });
});

test("TLS that is too old for Deno is explained", { tools: ["openssl"] }, async () => {
  const cases = [
    ["rsa:1024", "DEFAULT:@SECLEVEL=0", /under 2048 bits.*Node.* ipp:\/\/127.0.0.1:631\/ipp\.$/],
    ["rsa:2048", "AES128-GCM-SHA256", /HandshakeFailure.*Node/],
  ];
  for (const [kind, ciphers, message] of cases) {
    await writeFile("pem", Object.values(await certificate(kind)).join(""));
    const args = `s_server -www -accept 127.0.0.1:443 -cert pem -tls1_2 -cipher ${ciphers}`.split(" ");
    await using server = new Deno.Command("openssl", { args, stdout: "piped", stderr: "null" }).spawn();
    for await (const part of server.stdout) if (Buffer.from(part).includes("ACCEPT")) break;
    await assert.rejects(printerInfo("https://127.0.0.1/ipp"), { code: "tls-failed", message });
  }
});
